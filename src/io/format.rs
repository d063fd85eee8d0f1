//! The formats, and telling them apart.

use std::{fmt, path::Path, str::FromStr};

use super::{
    error::{FileError, Result, malformed, quoted, unsupported},
    foreign, swc_rows, text,
};

/// A kind of curve file. It displays as its name, and parses from its name or an extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// splinecast's own JSON, which holds everything.
    Scene,
    /// Scalable Vector Graphics.
    Svg,
    /// AutoCAD's exchange format, as text or binary.
    Dxf,
    /// Points in rows: CSV, TSV or white space.
    Table,
    /// An MRtrix tractogram.
    Tck,
    /// A TrackVis tractogram.
    Trk,
    /// Cem Yuksel's hair strands.
    Hair,
    /// Wavefront lines and free-form curves.
    Obj,
    /// The text of the BCurve library.
    BCurve,
    /// A TRX tractogram, zipped or as a folder.
    Trx,
    /// VTK's lines, in the legacy syntax or as XML. They are written as VTP.
    Vtk,
    /// Universal Scene Description, as text, binary or a package. Reading it needs the `usd` feature.
    Usd,
    /// GPS tracks and routes.
    Gpx,
    /// GeoJSON lines and polygons.
    GeoJson,
    /// A neuron's branches.
    Swc,
}

/// Each format's name, and then its extensions.
const NAMES: [(Format, &[&str]); 15] = [
    (Format::Scene, &["scene", "json"]),
    (Format::Svg, &["svg", "svgz"]),
    (Format::Dxf, &["dxf"]),
    (Format::Table, &["table", "csv", "tsv", "dat", "xy", "xyz"]),
    (Format::Tck, &["tck"]),
    (Format::Trk, &["trk"]),
    (Format::Hair, &["hair"]),
    (Format::Obj, &["obj"]),
    (Format::BCurve, &["bcurve", "txt"]),
    (Format::Trx, &["trx"]),
    (Format::Vtk, &["vtk", "vtp", "vtu"]),
    (Format::Usd, &["usd", "usda", "usdc", "usdz"]),
    (Format::Gpx, &["gpx"]),
    (Format::GeoJson, &["geojson", "geojsonl", "geojsons"]),
    (Format::Swc, &["swc"]),
];

impl Format {
    /// The format that a path's extension stands for, in any letter case and before any `.gz`.
    ///
    /// `.txt` gives BCurve text, but such a file is read as a table if its content is one.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
        name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1.parse().ok()
    }

    /// The format that curves are saved in under this path, if there is one. Of VTK's files, only `.vtp` is written.
    pub fn for_writing(path: impl AsRef<Path>) -> Option<Self> {
        let is_vtp = path.as_ref().to_string_lossy().to_ascii_lowercase().trim_end_matches(".gz").ends_with(".vtp");
        Self::from_path(&path).filter(|&format| format.is_writable() && (format != Self::Vtk || is_vtp))
    }

    /// Whether curves can be written in this format.
    pub fn is_writable(self) -> bool {
        !matches!(self, Self::Table | Self::Hair | Self::Usd | Self::Gpx | Self::GeoJson | Self::Swc)
    }

    /// Whether curves that are written in this format keep their values.
    pub fn holds_values(self) -> bool {
        matches!(self, Self::Scene | Self::Trk | Self::Trx | Self::Vtk)
    }

    /// The content decides. The extension only says whose error a damaged file gets.
    pub(super) fn recognise(bytes: &[u8], by_extension: Option<Self>) -> Result<Self> {
        let binary = bytes.iter().take(1000).any(|&byte| byte == 0);
        let signatures: [(&[u8], Self); 5] = [
            (b"mrtrix tracks", Self::Tck),
            (b"AutoCAD Binary DXF", Self::Dxf),
            (b"PXR-USDC", Self::Usd),
            (b"TRACK", Self::Trk),
            (b"HAIR", Self::Hair),
        ];
        // A table's header may well start with one of the short signatures.
        if let Some((_, format)) =
            signatures.iter().find(|(mark, _)| bytes.starts_with(mark) && (binary || mark.len() > 5))
        {
            return Ok(*format);
        }
        if let Some(format) = packaged(bytes, by_extension) {
            return Ok(format);
        }
        if let Some(advice) = foreign::by_signature(bytes, binary) {
            return Err(unsupported(advice));
        }
        let head = text::decode(&bytes[..bytes.len().min(1 << 16)]);
        let start = head.trim_start();
        if start.is_empty() && bytes.len() <= 1 << 16 {
            return Err(malformed("the file is empty"));
        }
        let root = root_element(start).unwrap_or("");
        if let Some(advice) = foreign::by_root(root) {
            return Err(unsupported(advice));
        }
        Ok(match by_extension {
            _ if root == "gpx" => Self::Gpx,
            _ if root == "VTKFile" || start.starts_with("# vtk DataFile") => Self::Vtk,
            _ if start.starts_with("#usda") => Self::Usd,
            _ if is_geojson(start, by_extension) => Self::GeoJson,
            _ if is_scene(start) => Self::Scene,
            _ if start.starts_with('<') && ["<svg", ":svg", "<?xml"].iter().any(|mark| start.contains(mark)) => {
                Self::Svg
            }
            _ if is_dxf(start) => Self::Dxf,
            Some(Self::Swc) => Self::Swc,
            None | Some(Self::BCurve) if swc_rows::is_likely(start) => Self::Swc,
            _ if is_obj(start) => Self::Obj,
            _ if super::bcurve::read::is_likely(start, || text::decode(bytes)) => Self::BCurve,
            // An empty set is also a table of one point.
            Some(Self::BCurve) if start.split_whitespace().skip(1).eq(["0"]) => Self::BCurve,
            Some(format) if !matches!(format, Self::Table | Self::BCurve) => format,
            _ if start.contains('\0') => {
                return Err(unsupported(format!("this binary file is in none of the formats {}", Self::names())));
            }
            _ => Self::Table,
        })
    }

    fn names() -> String {
        NAMES.map(|(_, names)| names[0]).join(", ")
    }
}

/// Whether a file in a package is one of its layers.
pub(super) fn is_usd_layer(name: &str) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, end)| ["usd", "usda", "usdc"].iter().any(|known| end.eq_ignore_ascii_case(known)))
}

/// The format of a ZIP archive, by the names of its first files.
fn packaged(bytes: &[u8], by_extension: Option<Format>) -> Option<Format> {
    if is_usd_layer(foreign::first_member(bytes)?) {
        return Some(Format::Usd);
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 12)]);
    let is_trx =
        ["header.json", "positions.3.", "offsets.uint", "dpv/", "dps/", "dpg/"].iter().any(|name| head.contains(name));
    is_trx.then_some(Format::Trx).or(by_extension.filter(|format| matches!(format, Format::Trx | Format::Usd)))
}

/// The name of an XML text's first element, without its prefix.
fn root_element(start: &str) -> Option<&str> {
    let tag = start.strip_prefix('<')?.split('<').find(|tag| tag.starts_with(char::is_alphabetic))?;
    tag.split(|letter: char| letter.is_whitespace() || matches!(letter, '>' | '/')).next()?.rsplit(':').next()
}

/// A JSON file is whatever its first telling key says.
fn is_geojson(start: &str, by_extension: Option<Format>) -> bool {
    const KEYS: [&str; 6] = ["curves", "features", "geometry", "geometries", "coordinates", "arcs"];
    if !start.starts_with(['{', '\x1e']) {
        return false;
    }
    let mut keys = start.split(':').filter_map(|before| Some(before.trim_end().strip_suffix('"')?.rsplit_once('"')?.1));
    let is_typed = || ["\"Feature\"", "\"FeatureCollection\""].iter().any(|kind| start.contains(kind));
    keys.find(|key| KEYS.contains(key))
        .map_or_else(|| by_extension == Some(Format::GeoJson) || is_typed(), |key| key != "curves")
}

fn is_scene(start: &str) -> bool {
    let is_object = start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}', '/']));
    is_object || (start.starts_with(['/', '#']) && start.contains("\"curves\":"))
}

fn is_dxf(start: &str) -> bool {
    let mut lines = text::lines(start).map(|(_, line)| line.trim());
    let mut groups = std::iter::from_fn(|| lines.next().zip(lines.next()));
    groups.find(|&(code, _)| code != "999") == Some(("0", "SECTION"))
}

/// A table may have a row that is labelled v, so the lines round the first vertex must be statements too.
fn is_obj(start: &str) -> bool {
    const KEYWORDS: &str = "v vt vn vp p l f o g s mg mtllib usemtl cstype deg bmat step curv curv2 surf parm end";
    let lines = text::lines(start).map(|(_, line)| line.trim()).filter(|line| line.starts_with(char::is_alphabetic));
    let statements: Vec<Vec<&str>> = lines.take(20).map(|line| line.split_whitespace().collect()).collect();
    let is_vertex =
        |words: &Vec<&str>| words[0] == "v" && words.iter().filter_map(|word| text::number(word)).count() >= 3;
    let unknown = statements.iter().filter(|words| !KEYWORDS.split(' ').any(|keyword| keyword == words[0])).count();
    statements.iter().any(is_vertex)
        && 5 * unknown <= statements.len()
        && KEYWORDS.split(' ').any(|keyword| keyword == statements[0][0])
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(NAMES.iter().find(|(format, _)| format == self).map_or("", |(_, names)| names[0]))
    }
}

impl FromStr for Format {
    type Err = FileError;

    fn from_str(name: &str) -> Result<Self> {
        let found = NAMES.iter().find(|(_, names)| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
        found
            .map(|&(format, _)| format)
            .ok_or_else(|| unsupported(format!("{} is none of the formats {}", quoted(name), Self::names())))
    }
}

//! The formats, and telling them apart.

use std::{fmt, path::Path, str::FromStr};

use super::{
    error::{FileError, Result, malformed, quoted, unsupported},
    text,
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
}

/// Each format's name, and then its extensions.
const NAMES: [(Format, &[&str]); 9] = [
    (Format::Scene, &["scene", "json"]),
    (Format::Svg, &["svg", "svgz"]),
    (Format::Dxf, &["dxf"]),
    (Format::Table, &["table", "csv", "tsv", "dat", "xy", "xyz"]),
    (Format::Tck, &["tck"]),
    (Format::Trk, &["trk"]),
    (Format::Hair, &["hair"]),
    (Format::Obj, &["obj"]),
    (Format::BCurve, &["bcurve", "txt"]),
];

/// Files that people try, with what to do about them.
const FOREIGN: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "this is a ZIP archive or a workbook: unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "this is an Office document: save the sheet as CSV"),
    (b"AC10", "this is a DWG drawing: save it as DXF"),
    (b"%PDF-", "this is a PDF: export the page as SVG"),
    (b"\x89PNG", "this is a PNG picture, which holds no curves"),
    (b"\xff\xd8\xff", "this is a JPEG picture, which holds no curves"),
];

impl Format {
    /// The format that a path's extension stands for, in any letter case and before any `.gz`.
    ///
    /// `.txt` gives BCurve text, but such a file is read as a table if its content is one.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
        name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1.parse().ok()
    }

    /// The content decides. The extension only says whose error a damaged file gets.
    pub(super) fn recognise(bytes: &[u8], by_extension: Option<Self>) -> Result<Self> {
        let binary = bytes.iter().take(1000).any(|&byte| byte == 0);
        let signatures: [(&[u8], Self); 4] = [
            (b"mrtrix tracks", Self::Tck),
            (b"AutoCAD Binary DXF", Self::Dxf),
            (b"TRACK", Self::Trk),
            (b"HAIR", Self::Hair),
        ];
        // A table's header may well start with one of the short signatures.
        if let Some((_, format)) =
            signatures.iter().find(|(mark, _)| bytes.starts_with(mark) && (binary || mark.len() > 5))
        {
            return Ok(*format);
        }
        if let Some((_, advice)) =
            FOREIGN.iter().find(|(mark, _)| bytes.starts_with(mark) && (binary || *mark != b"AC10"))
        {
            return Err(unsupported(*advice));
        }
        let head = text::decode(&bytes[..bytes.len().min(1 << 16)]);
        let start = head.trim_start();
        if start.is_empty() && bytes.len() <= 1 << 16 {
            return Err(malformed("the file is empty"));
        }
        Ok(match by_extension {
            _ if is_scene(start) => Self::Scene,
            _ if start.starts_with('<') && ["<svg", ":svg", "<?xml"].iter().any(|mark| start.contains(mark)) => {
                Self::Svg
            }
            _ if is_dxf(start) => Self::Dxf,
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

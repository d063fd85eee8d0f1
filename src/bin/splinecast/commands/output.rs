//! Where results go: a file that is written whole or not at all, or standard output.

use std::{
    ffi::OsStr,
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::Context;
use splinecast::{
    Curve,
    io::{AtomicFile, Document, FileError, Format, Item, RowWriter, WriteOptions},
};

use crate::report::Usage;

/// The formats that hold curves.
const CURVE_FORMATS: [Format; 5] = [Format::Scene, Format::Svg, Format::Dxf, Format::Obj, Format::BCurve];

#[derive(Clone, clap::Args)]
pub struct OutputFlags {
    /// The file to write, in the format of its extension; `-` is standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format, whatever the extension: csv, tsv, json, svg, dxf, obj or bcurve
    #[arg(long, value_name = "FORMAT", value_parser = format_name)]
    output_format: Option<String>,
}

/// The name is kept, since `csv` and `tsv` are one [`Format`].
fn format_name(name: &str) -> Result<String, FileError> {
    name.parse::<Format>().map(|_| name.to_lowercase())
}

impl OutputFlags {
    /// Where curves go: by default, a scene file on standard output.
    pub fn for_curves(&self) -> anyhow::Result<Destination> {
        let advice =
            "curves are written as .json, .svg, .dxf, .obj or .txt (BCurve); `tessellate` and `sample` write .csv";
        self.destination(Format::Scene, advice)
    }

    /// Where vertices go: by default, CSV on standard output.
    pub fn for_vertices(&self) -> anyhow::Result<Destination> {
        self.destination(Format::Table, "vertices are written as .csv, .json, .svg, .dxf or .obj")
    }

    pub fn is_given(&self) -> bool {
        self.output.is_some() || self.output_format.is_some()
    }

    fn destination(&self, default: Format, advice: &str) -> anyhow::Result<Destination> {
        let file = self.output.clone().filter(|path| path != Path::new("-"));
        let name: String = file.iter().flat_map(|path| path.file_name()).map(|name| name.to_string_lossy()).collect();
        let name: String = name.to_lowercase();
        let extension: Option<&str> = Path::new(name.trim_end_matches(".gz")).extension().and_then(OsStr::to_str);
        let kind: Option<&str> = self.output_format.as_deref().or(extension);
        let format: Option<Format> = match kind {
            None => Some(default),
            // For vertices, a text file is meant to be a table.
            Some("txt") if default == Format::Table => Some(default),
            Some(kind) => kind.parse().ok(),
        };
        match format {
            Some(format) if format == default || CURVE_FORMATS.contains(&format) => {
                Ok(Destination { file, format, has_tabs: kind == Some("tsv"), is_packed: name.ends_with(".gz") })
            }
            _ => Err(Usage(format!("{}: {advice}", file.unwrap_or("standard output".into()).display())).into()),
        }
    }
}

pub struct Destination {
    file: Option<PathBuf>,
    format: Format,
    has_tabs: bool,
    is_packed: bool,
}

impl Destination {
    pub fn save(&self, document: &Document, options: WriteOptions) -> anyhow::Result<()> {
        let options = options.with_format(self.format);
        let notices = match &self.file {
            Some(file) => document.save_with(file, &options)?,
            None => document.write(io::stdout().lock(), &options)?,
        };
        notices.iter().for_each(|notice| log::warn!("{}: {notice}", self.name()));
        Ok(())
    }

    /// Writes the strips that `produce` makes of a document's curves: as rows while they come, or
    /// as polylines with their curves' strokes, names and layers.
    pub fn save_strips(
        &self,
        source: &Document,
        produce: impl FnOnce(&mut Strips<'_>) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let dimension = source.items().iter().map(|item| item.curve().dimension()).max().unwrap_or(0);
        if self.format != Format::Table {
            let mut strips = Strips { source, name: self.name(), rows: None, gathered: Vec::new() };
            produce(&mut strips)?;
            let mut document = Document::new()
                .with_units(source.units())
                .with_y_down(source.y_down())
                .with_orientation(source.orientation());
            for (index, coordinates) in strips.gathered {
                document.push(polyline(&source.items()[index], &coordinates)?);
            }
            return self.save(&document, WriteOptions::default());
        }
        let Self { has_tabs, is_packed, .. } = *self;
        let write = |out: &mut dyn Write| -> anyhow::Result<()> {
            let out: &mut dyn Write = &mut *out;
            let rows =
                Some(if has_tabs { RowWriter::tab_separated(out, dimension) } else { RowWriter::new(out, dimension) }?);
            let mut strips = Strips { source, name: self.name(), rows, gathered: Vec::new() };
            produce(&mut strips)?;
            strips.rows.map(RowWriter::finish).transpose().with_context(|| self.name()).map(drop)
        };
        let mut file = self.file.as_ref().map(AtomicFile::create).transpose()?;
        match &mut file {
            Some(file) if is_packed => {
                let mut packer = flate2::write::GzEncoder::new(file, flate2::Compression::fast());
                write(&mut packer)?;
                packer.finish().with_context(|| self.name())?;
            }
            Some(file) => write(file)?,
            None => write(&mut io::stdout().lock())?,
        }
        Ok(file.map_or(Ok(()), AtomicFile::commit)?)
    }

    fn name(&self) -> String {
        self.file.as_ref().map_or("standard output".into(), |file| file.display().to_string())
    }
}

/// Takes the vertices of a document's curves.
pub struct Strips<'a> {
    source: &'a Document,
    name: String,
    rows: Option<RowWriter<&'a mut dyn Write>>,
    /// Without `rows`: each strip's curve and coordinates.
    gathered: Vec<(usize, Vec<f64>)>,
}

impl Strips<'_> {
    pub fn begin(&mut self, curve: usize) {
        match &mut self.rows {
            Some(rows) => rows.begin_strip(curve as u64),
            None => self.gathered.push((curve, Vec::new())),
        }
    }

    pub fn vertex(&mut self, t: f64, point: &[f64]) -> anyhow::Result<()> {
        if let Some((curve, coordinates)) = self.gathered.last_mut() {
            coordinates.extend_from_slice(&point[..self.source.items()[*curve].curve().dimension()]);
        }
        self.rows.as_mut().map_or(Ok(()), |rows| rows.vertex(t, point)).with_context(|| self.name.clone())
    }
}

fn polyline(source: &Item, coordinates: &[f64]) -> anyhow::Result<Item> {
    let points: Vec<&[f64]> = coordinates.chunks(source.curve().dimension()).collect();
    let curve = match points.as_slice() {
        [first, rest @ ..] if rest.iter().all(|point| point == first) => Curve::bezier([*first])?,
        [ring @ .., last] if source.curve().is_closed() && ring[0] == *last => {
            Curve::polyline(ring.iter().copied())?.with_closed(true)?
        }
        _ => Curve::polyline(points)?,
    };
    let mut item = source.clone();
    item.set_curve(curve);
    Ok(item)
}

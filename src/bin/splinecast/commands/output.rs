//! Where curves and vertices go, and in which format.

use std::{
    ffi::OsStr,
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::Context;
use flate2::{Compression, write::GzEncoder};
use splinecast::io::{Document, FileError, Format, Space, WriteOptions};

use super::target::Target;
use crate::report::Usage;

/// The formats that hold curves.
pub const CURVE_FORMATS: [Format; 9] = [
    Format::Scene,
    Format::Svg,
    Format::Dxf,
    Format::Obj,
    Format::BCurve,
    Format::Tck,
    Format::Trk,
    Format::Trx,
    Format::Vtk,
];

#[derive(Clone, clap::Args)]
pub struct OutputFlags {
    /// The file to write, in the format of its extension; `-` is standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format, whatever the extension: csv, tsv, json, svg, dxf, obj, bcurve, tck, trk, trx or vtp
    #[arg(long, value_name = "FORMAT", value_parser = format_name)]
    output_format: Option<String>,
    /// The NIfTI volume or tractogram whose space a .trk or .trx states, where the source has none
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
}

/// The name is kept, since `csv` and `tsv` are one [`Format`].
fn format_name(name: &str) -> Result<String, FileError> {
    name.parse::<Format>().map(|_| name.to_lowercase())
}

impl OutputFlags {
    pub fn to(file: &Path) -> Self {
        Self { output: Some(file.to_owned()), output_format: None, reference: None }
    }

    /// Where curves go: by default, a scene file on standard output.
    pub fn for_curves(&self) -> anyhow::Result<Destination> {
        let advice = "curves are written as .json, .svg, .dxf, .obj, .tck, .trk, .trx, .vtp or .txt (BCurve); `tessellate` and `sample` write .csv";
        self.destination(Format::Scene, advice)
    }

    /// Where curves go, for a command that has no default.
    pub fn required_for_curves(&self) -> anyhow::Result<Destination> {
        if self.output.is_none() && self.output_format.is_none() {
            return Err(Usage("say where to write with -o OUT; `-o -` prints a scene file".into()).into());
        }
        self.for_curves()
    }

    /// Where vertices go: by default, CSV on standard output.
    pub fn for_vertices(&self) -> anyhow::Result<Destination> {
        self.destination(
            Format::Table,
            "vertices are written as .csv, .json, .svg, .dxf, .obj, .tck, .trk, .trx or .vtp",
        )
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
            // VTK would take such a file for its legacy syntax, or for a grid.
            Some("vtk" | "vtu") if self.output_format.is_none() => None,
            Some(kind) => kind.parse().ok(),
        };
        match format {
            Some(format) if format == default || CURVE_FORMATS.contains(&format) => {
                if self.reference.is_some() && !matches!(format, Format::Trk | Format::Trx) {
                    log::warn!("--reference has no effect, since only a .trk or a .trx states a space");
                }
                let reference = self.reference.as_ref().map(Space::open).transpose()?;
                let target = Target::open(file.as_deref().unwrap_or(Path::new("-")))?;
                let is_packed = name.ends_with(".gz") || name.ends_with(".svgz");
                Ok(Destination { target, format, has_tabs: kind == Some("tsv"), is_packed, reference })
            }
            _ => Err(Usage(format!("{}: {advice}", file.unwrap_or("standard output".into()).display())).into()),
        }
    }
}

pub struct Destination {
    pub target: Target,
    pub format: Format,
    pub has_tabs: bool,
    is_packed: bool,
    reference: Option<Space>,
}

impl Destination {
    /// Takes off the values that the format cannot hold, with a notice. Lines then join into one polyline.
    pub fn remove_values_not_held(&self, document: &mut Document) {
        if !self.format.holds_values()
            && !matches!(self.format, Format::Table | Format::Tck)
            && let Some(notice) = document.remove_values()
        {
            log::warn!("{}: {notice}", self.target.name);
        }
    }

    pub fn save(mut self, document: &Document, options: WriteOptions) -> anyhow::Result<()> {
        self.write(document, options)?;
        self.target.commit()
    }

    /// [`save`](Self::save) without the commit.
    pub fn write(&mut self, document: &Document, options: WriteOptions) -> anyhow::Result<()> {
        let options =
            self.reference.iter().cloned().fold(options.with_format(self.format), WriteOptions::with_reference);
        self.write_noting(|out| document.write(out, &options))
    }

    /// Runs a writer of the library, and prints what it could not keep.
    pub fn write_noting(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> Result<Vec<splinecast::Message>, FileError>,
    ) -> anyhow::Result<()> {
        let name = self.target.name.clone();
        let notices = self.write_with(|out| Ok(write(out).map_err(|error| error.in_file(&name))?))?;
        notices.iter().for_each(|notice| log::warn!("{name}: {notice}"));
        Ok(())
    }

    /// Runs a writer, whose bytes are packed if the file's name asks for that.
    pub fn write_with<T>(&mut self, write: impl FnOnce(&mut dyn Write) -> anyhow::Result<T>) -> anyhow::Result<T> {
        let name = self.target.name.clone();
        let result = if self.is_packed {
            // Rows can run to gigabytes.
            let level = if self.format == Format::Table { Compression::fast() } else { Compression::default() };
            let mut packer = GzEncoder::new(&mut self.target, level);
            let result = write(&mut packer)?;
            packer.finish().with_context(|| name.clone())?;
            result
        } else {
            write(&mut self.target)?
        };
        self.target.flush().context(name).map(|()| result)
    }
}

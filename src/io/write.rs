//! From a document to a file.

use std::{
    borrow::Cow,
    io::{BufWriter, Write},
    path::Path,
};

use super::{
    AtomicFile, Document, FileError, Format, Space, bcurve, dxf, error::unsupported, obj, scene_file, svg, tract_write,
    trx, vtk,
};
use crate::{Curve, Message, Paint};

/// How to write a file.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct WriteOptions {
    format: Option<Format>,
    tolerance: Option<f64>,
    reference: Option<Space>,
}

impl WriteOptions {
    /// Sets the format. By default a path's extension picks it, and a stream gets a scene file.
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets how far, in world units, a format may stray from a curve that it cannot hold exactly. The
    /// default is 1e-6 of that curve's size for SVG, and 1e-4 for the formats of polylines.
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Sets the space that a `.trk` or `.trx` states, where the curves' source has none.
    pub fn with_reference(self, space: Space) -> Self {
        Self { reference: Some(space), ..self }
    }
}

impl Document {
    /// Saves the document in the format of the path's extension, whole or not at all.
    ///
    /// It returns a sentence for each thing that the format could not hold.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<Message>, FileError> {
        self.save_with(path, &WriteOptions::default())
    }

    /// [`save`](Self::save) with options. A name that ends in `.gz` or `.svgz` is gzipped.
    pub fn save_with(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<Vec<Message>, FileError> {
        let path = path.as_ref();
        let save = || -> Result<Vec<Message>, FileError> {
            let format = options.format.or(Format::for_writing(path)).ok_or_else(|| unsupported(WRITABLE))?;
            let options = options.clone().with_format(format);
            let mut file = AtomicFile::create(path)?;
            let notices =
                if path.extension().is_some_and(|end| ["gz", "svgz"].iter().any(|gz| end.eq_ignore_ascii_case(gz))) {
                    let mut packer = flate2::write::GzEncoder::new(&mut file, flate2::Compression::default());
                    let notices = self.write(&mut packer, &options)?;
                    packer.finish()?;
                    notices
                } else {
                    self.write(&mut file, &options)?
                };
            file.commit().map(|()| notices)
        };
        save().map_err(|error| error.in_file(path))
    }

    /// Writes the document to a stream, which needs no buffer. It returns what [`save`](Self::save) does.
    pub fn write(&self, mut out: impl Write, options: &WriteOptions) -> Result<Vec<Message>, FileError> {
        let format = options.format.unwrap_or(Format::Scene);
        // These writers name what they leave out, and must not copy millions of curves.
        let is_streamed = matches!(format, Format::Tck | Format::Trk | Format::Trx | Format::Vtk);
        if !is_streamed && !format.holds_values() && self.has_values() {
            // A value that jumps would otherwise break the spline that a path is written as.
            let mut bare = self.clone();
            let notice = bare.remove_values();
            return Ok(bare.write(out, options)?.into_iter().chain(notice.map(Message::from)).collect());
        }
        let mut out: BufWriter<&mut dyn Write> = BufWriter::with_capacity(1 << 16, &mut out);
        let document = self.in_file_colors();
        let notices = match format {
            Format::Scene => scene_file::write(&document, &mut out).map(|()| Vec::from_iter(document.pale_notice())),
            Format::Svg => {
                svg::write(&document, options.tolerance, |index| Ok([self.items[index].curve.clone()]), &mut out)
            }
            Format::Dxf => dxf::write(&document, &mut out),
            Format::Obj => obj::write(&document, &mut out),
            Format::BCurve => bcurve::write::write(&document, &mut out),
            Format::Tck => tract_write::tck(self, options.tolerance, &mut out),
            Format::Trk => tract_write::trk(self, options.tolerance, options.reference.as_ref(), &mut out),
            Format::Trx => trx::write(self, options.tolerance, options.reference.as_ref(), &mut out),
            Format::Vtk => vtk::write(self, options.tolerance, &mut out),
            _ => Err(unsupported(WRITABLE)),
        }?;
        out.flush()?;
        Ok(notices)
    }

    /// Writes SVG in which each item is drawn as the curves that `curves_of` gives for its index. Only
    /// one item's are in memory at a time, and the page is laid out round the items' own curves.
    pub fn write_svg_with(
        &self,
        mut out: impl Write,
        curves_of: impl FnMut(usize) -> Result<Vec<Curve>, FileError>,
    ) -> Result<Vec<Message>, FileError> {
        let mut out: BufWriter<&mut dyn Write> = BufWriter::with_capacity(1 << 16, &mut out);
        let notices = svg::write(&self.in_file_colors(), None, curves_of, &mut out)?;
        out.flush()?;
        Ok(notices)
    }

    /// The document with the colours that reading replaced so that they would show.
    fn in_file_colors(&self) -> Cow<'_, Self> {
        let mut document = Cow::Borrowed(self);
        for (index, item) in self.items.iter().enumerate() {
            if let Some(color) = item.source.color.filter(|_| item.stroke.paint() == Paint::Automatic) {
                document.to_mut().items[index].stroke = item.stroke.clone().with_color(color);
            }
        }
        document
    }

    pub(super) fn require_dimensions(&self, most: usize) -> Result<(), FileError> {
        let Some(index) = self.items.iter().position(|item| item.curve.dimension() > most) else { return Ok(()) };
        let dimension = self.items[index].curve.dimension();
        Err(unsupported(format!("it has {dimension} dimensions, and the limit here is {most}")).in_curve(index))
    }

    /// The document for a format with three axes and y up, and a notice if that changes it.
    pub(super) fn in_space(&self) -> Result<(Cow<'_, Self>, Vec<Message>), FileError> {
        self.require_dimensions(3)?;
        if !self.y_down {
            return Ok((Cow::Borrowed(self), Vec::new()));
        }
        let mut upright = self.clone().with_y_down(false);
        for item in &mut upright.items {
            item.curve = item.curve.scaled(&[1.0, -1.0, 1.0][..item.curve.dimension()])?;
        }
        Ok((
            Cow::Owned(upright),
            vec!["y points up in this format, so it is negated and the drawing is not mirrored".into()],
        ))
    }
}

const WRITABLE: &str = "curves can be written as .json, .svg, .dxf, .obj, .tck, .trk, .trx, .vtp or .txt (BCurve), and points as .csv by `tessellate` and `sample`";

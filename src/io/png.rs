//! Pictures as PNG files.

use std::{
    fmt,
    io::{Cursor, Write},
    path::Path,
};

use png::{ColorType, Transformations};

use super::{
    AtomicFile, FileError,
    error::{Result, malformed, within},
    originals,
};
use crate::{Image, Viewport, scene::error::require};

/// What a PNG states besides its pixels. The default is a still picture with no size in print.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct PngOptions {
    dpi: Option<f64>,
    /// The frames, and how many of them show in a second.
    animation: Option<(u32, f64)>,
}

impl PngOptions {
    /// Sets the dots per inch, from 1 to a million. The pixels stay as they are.
    pub fn with_dpi(self, dpi: f64) -> Self {
        Self { dpi: Some(dpi), ..self }
    }

    /// Makes it an animated PNG of so many frames, which loops at 0.01 to 1000 of them a second.
    pub fn with_animation(self, frames: u32, per_second: f64) -> Self {
        Self { animation: Some((frames, per_second)), ..self }
    }

    /// Checks the values, as [`PngWriter::new`] does.
    pub fn validate(&self) -> Result<(), FileError> {
        if let Some(dpi) = self.dpi {
            require((1.0..=1e6).contains(&dpi), "the dpi", dpi, "from 1 to 1e6")?;
        }
        if let Some((frames, rate)) = self.animation {
            require(frames > 0, "the number of frames", frames, "at least 1")?;
            require((0.01..=1000.0).contains(&rate), "the frame rate", rate, "from 0.01 to 1000")?;
        }
        Ok(())
    }
}

/// Writes a PNG one frame at a time, so that an animation is never in memory as a whole.
pub struct PngWriter<W: Write> {
    writer: png::Writer<W>,
    size: [u32; 2],
    frames_left: u32,
}

impl<W: Write> PngWriter<W> {
    /// Writes the header, for pictures of this width and height.
    pub fn new(out: W, size: [u32; 2], options: &PngOptions) -> Result<Self, FileError> {
        const INCH: f64 = 0.0254;
        options.validate()?;
        Viewport::new(size).validate()?;
        let mut encoder = png::Encoder::new(out, size[0], size[1]);
        encoder.set_color(ColorType::Rgba);
        // On dense pictures this is about 7 times as fast as zlib's default, and at most a quarter larger. It also
        // takes under half the work of zlib's fastest levels, which bands on several threads would need.
        encoder.set_compression(png::Compression::Fast);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let per_metre = options.dpi.map(|dpi| (dpi / INCH).round() as u32);
        encoder.set_pixel_dims(per_metre.map(|dots| png::PixelDimensions {
            xppu: dots,
            yppu: dots,
            unit: png::Unit::Meter,
        }));
        if let Some((frames, rate)) = options.animation {
            // A frame's time is a fraction of two 16-bit numbers.
            let numerator: u16 = if rate <= 65.0 { 1000 } else { 50 };
            encoder.set_animated(frames, 0).map_err(unwritten)?;
            encoder.set_frame_delay(numerator, (rate * f64::from(numerator)).round() as u16).map_err(unwritten)?;
        }
        let frames_left = options.animation.map_or(1, |(frames, _)| frames);
        Ok(Self { writer: encoder.write_header().map_err(unwritten)?, size, frames_left })
    }

    /// Writes the picture, or the next frame.
    pub fn write(&mut self, image: &Image) -> Result<(), FileError> {
        if image.size() != self.size {
            return Err(malformed(format!("a picture of {:?} does not fit a PNG of {:?}", image.size(), self.size)));
        }
        self.frames_left = self.frames_left.checked_sub(1).ok_or_else(|| malformed("the PNG has all its frames"))?;
        self.writer.write_image_data(image.data()).map_err(unwritten)
    }

    /// Ends the file. It fails if frames are missing.
    pub fn finish(self) -> Result<(), FileError> {
        match self.frames_left {
            0 => self.writer.finish().map_err(unwritten),
            missing => Err(malformed(format!("the PNG lacks {missing} of its frames"))),
        }
    }
}

impl<W: Write> fmt::Debug for PngWriter<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("PngWriter").field("size", &self.size).finish_non_exhaustive()
    }
}

fn unwritten(error: png::EncodingError) -> FileError {
    match error {
        png::EncodingError::IoError(error) => error.into(),
        other => malformed(other.to_string()),
    }
}

impl Image {
    /// Saves the picture as a PNG, whole or not at all.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        let mut file = AtomicFile::create(&path)?;
        self.write_png(&mut file).map_err(|error| error.in_file(&path))?;
        file.commit()
    }

    /// Writes the picture as a PNG.
    pub fn write_png(&self, out: impl Write) -> Result<(), FileError> {
        let mut png = PngWriter::new(out, self.size(), &PngOptions::default())?;
        png.write(self)?;
        png.finish()
    }

    /// Reads a PNG file of any colour type, with its values taken as sRGB.
    pub fn open_png(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let read = || Self::from_png(&originals::read(&path)?);
        read().map_err(|error| error.in_file(&path))
    }

    /// Reads the content of a PNG file.
    pub fn from_png(bytes: &[u8]) -> Result<Self, FileError> {
        let damaged = |error: png::DecodingError| malformed(format!("the PNG is damaged: {error}"));
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(Transformations::ALPHA | Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(damaged)?;
        let (width, height) = reader.info().size();
        within(Self::MAX_PIXELS as usize, "pixels", (width as usize).saturating_mul(height as usize))?;
        let mut data: Vec<u8> = vec![0; reader.output_buffer_size().unwrap_or(0)];
        if reader.next_frame(&mut data).map_err(damaged)?.color_type == ColorType::GrayscaleAlpha {
            data = data.as_chunks().0.iter().flat_map(|&[grey, alpha]| [grey, grey, grey, alpha]).collect();
        }
        Ok(Self::from_rgba([width, height], data)?)
    }
}

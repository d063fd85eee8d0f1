//! Pictures as PNG files.

use std::{
    io::{Cursor, Write},
    path::Path,
};

use png::{ColorType, Transformations};

use super::{
    AtomicFile, FileError,
    error::{Result, malformed, within},
};
use crate::Image;

impl Image {
    /// Saves the picture as a PNG, whole or not at all.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        let mut file = AtomicFile::create(&path)?;
        self.write_png(&mut file).map_err(|error| error.in_file(&path))?;
        file.commit()
    }

    /// Writes the picture as a PNG.
    pub fn write_png(&self, out: impl Write) -> Result<(), FileError> {
        let [width, height] = self.size();
        let mut encoder = png::Encoder::new(out, width, height);
        encoder.set_color(ColorType::Rgba);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(self.data())?;
            writer.finish()
        });
        written.map_err(|error| match error {
            png::EncodingError::IoError(error) => error.into(),
            other => malformed(other.to_string()),
        })
    }

    /// Reads a PNG file of any colour type, with its values taken as sRGB.
    pub fn open_png(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let read = || Self::from_png(&std::fs::read(&path)?);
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

//! Pictures from files of either kind that can lie under the curves.

use std::path::Path;

use zune_jpeg::{
    JpegDecoder,
    zune_core::{bytestream::ZCursor, colorspace::ColorSpace, options::DecoderOptions},
};

use super::{
    error::{FileError, malformed},
    originals,
};
use crate::Image;

impl Image {
    /// Reads a PNG or a JPEG file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let read = || Self::from_bytes(&originals::read(&path)?);
        read().map_err(|error| error.in_file(&path))
    }

    /// Reads the content of a PNG or a JPEG file. A JPEG has at most 16,384 pixels along a side.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        if !bytes.starts_with(b"\xff\xd8") {
            return Self::from_png(bytes);
        }
        let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGB).set_strict_mode(true);
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
        let channels = decoder.decode().map_err(|error| malformed(format!("the JPEG cannot be read: {error}")))?;
        let (width, height) = decoder.dimensions().unwrap_or_default();
        // A grey picture may come with one channel.
        let pixels = channels.chunks_exact((channels.len() / (width * height).max(1)).max(1));
        let opaque = |pixel: &[u8]| [pixel[0], pixel[1 % pixel.len()], pixel[2 % pixel.len()], u8::MAX];
        Ok(Self::from_rgba([width as u32, height as u32], pixels.flat_map(opaque).collect())?)
    }
}

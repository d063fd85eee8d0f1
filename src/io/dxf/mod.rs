//! DXF, read from its group codes: the model space's curves, with blocks expanded.

mod clips;
mod entity;
mod expand;
mod extended;
mod geometry;
mod groups;
mod layers;
mod line_types;
mod palette;
mod recognise;
mod sections;
mod skeleton;
mod strings;
mod write;

use self::groups::{BINARY_MARK, Records};
pub(super) use self::write::write;
use super::{Document, ReadOptions, error::Result, text};

pub(super) fn read(file: &[u8], options: &ReadOptions) -> Result<Document> {
    // A text editor may have saved it.
    let is_unicode = encoding_rs::Encoding::for_bom(file).is_some();
    let resaved = (is_unicode && !file.starts_with(BINARY_MARK)).then(|| text::decode(file));
    let file = resaved.as_ref().map_or(file, |text| text.as_bytes());
    let drawing = sections::read(Records::new(file), resaved.is_some(), options.meter(file.len()))?;
    expand::document(&drawing, options)
}

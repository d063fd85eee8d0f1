//! What drawing and tessellating give.

mod image;
pub(crate) mod polylines;

pub use image::{Image, ImageDifference};
pub use polylines::{Polylines, Strip};

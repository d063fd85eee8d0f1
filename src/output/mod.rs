//! What drawing and tessellating give.

#[cfg(feature = "raster")]
mod colorbar;
mod image;
pub(crate) mod polylines;

#[cfg(feature = "raster")]
pub use colorbar::Colorbar;
pub use image::{Image, ImageDifference};
pub use polylines::{Polylines, Strip};

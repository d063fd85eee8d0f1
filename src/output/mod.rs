//! What drawing and tessellating give.

#[cfg(feature = "raster")]
pub(crate) mod colorbar;
#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod density;
pub(crate) mod drawn;
mod image;
#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod memory;
#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod occlusion;
pub(crate) mod polylines;
#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod resolve;

#[cfg(feature = "raster")]
pub use colorbar::Colorbar;
pub use image::{Image, ImageDifference};
pub use polylines::{Polylines, Strip};

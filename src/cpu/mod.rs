//! The f64 path: the reference tessellator, the picture without an adapter, and immediate queries.
//!
//! `pieces` decides how a curve is cut, `horner` evaluates a piece, and `tessellate` runs both
//! over a scene. The picture and the hit test start from the same pieces.

mod bounds;
mod detail;
mod framing;
mod hit;
mod horner;
mod image;
mod overlays;
mod parallel;
pub(crate) mod pieces;
mod polylines;
mod prefetch;
#[cfg(feature = "raster")]
pub(crate) mod raster;
mod screen;
pub(crate) mod tessellate;
mod validation;

pub use detail::Detail;
pub use framing::{Framing, Side};
pub use hit::{Hit, Selection};
pub use image::{Image, ImageDifference};
pub use polylines::{Polylines, Strip};
pub use validation::Validation;

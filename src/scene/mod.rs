//! Curves with styles behind stable ids, the camera, and how finely to tessellate.

mod camera;
mod color;
pub(crate) mod hull;
mod live;
mod projection;
mod settings;
mod store;
mod stroke;

pub use camera::{Camera, DepthDirection};
pub use color::Color;
pub use live::LiveCurves;
#[cfg(feature = "gpu")]
pub(crate) use live::{LiveBatch, LiveSlot};
pub(crate) use projection::{Margin, Projection};
pub use settings::{DrawOptions, Lines, Quality, Viewport};
pub(crate) use store::Entry;
#[cfg(feature = "gpu")]
pub(crate) use store::unique;
pub use store::{CurveId, Scene};
pub use stroke::{Arrows, Cap, Join, Paint, Stroke, Units};

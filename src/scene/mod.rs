//! Curves with strokes behind stable ids.

pub(crate) mod block;
mod bounds;
pub(crate) mod boxes;
pub(crate) mod capsule;
mod color;
mod entry;
pub(crate) mod error;
pub(crate) mod extremes;
mod id;
pub(crate) mod index;
mod labels;
mod live;
mod live_points;
pub(crate) mod names;
mod overlays;
mod overrides;
pub(crate) mod parallel;
mod store;
mod stroke;
pub(crate) mod tree;
mod values;

pub use color::Color;
pub(crate) use entry::Entry;
#[cfg(feature = "io")]
pub(crate) use entry::Labels;
pub use error::Error;
pub use id::CurveId;
pub use live::LiveCurves;
#[cfg(feature = "gpu")]
pub(crate) use live_points::{LiveBatch, LiveSlot};
#[cfg(feature = "raster")]
pub(crate) use overrides::Restyler;
pub use overrides::StyleOverrides;
pub use store::Scene;
#[cfg(feature = "gpu")]
pub(crate) use store::unique;
pub use stroke::{Arrows, Cap, Join, Paint, Stroke, Units};

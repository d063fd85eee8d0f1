//! Curves with strokes behind stable ids.

pub(crate) mod bounds;
mod color;
pub(crate) mod error;
mod id;
mod labels;
mod live;
mod live_points;
pub(crate) mod names;
mod overlays;
mod overrides;
pub(crate) mod parallel;
mod store;
mod stroke;
mod values;

pub use color::Color;
pub use error::Error;
pub use id::CurveId;
#[cfg(feature = "io")]
pub(crate) use labels::Labels;
pub use live::LiveCurves;
#[cfg(feature = "gpu")]
pub(crate) use live_points::{LiveBatch, LiveSlot};
pub use overrides::StyleOverrides;
pub(crate) use store::Entry;
pub use store::Scene;
#[cfg(feature = "gpu")]
pub(crate) use store::unique;
pub use stroke::{Arrows, Cap, Join, Paint, Stroke, Units};

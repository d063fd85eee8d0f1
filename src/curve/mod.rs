//! Curve maths in f64. Every family ends as a run of polynomial or rational Bézier spans.

mod arc;
pub(crate) mod basis;
mod bernstein;
mod bounds;
mod construct;
mod convert;
mod definition;
mod error;
mod evaluate;
mod interpolate;
mod measure;
mod minimum;
mod nearest;
mod point;
mod redefine;
pub(crate) mod span;
mod spans;
mod transform;

pub use arc::EllipticalArc;
pub use bounds::Bounds;
pub use definition::{Curve, Family};
pub(crate) use definition::{Form, Shape};
pub use error::CurveError;
pub use nearest::Nearest;
pub use point::Point;
pub(crate) use point::xyz;
pub(crate) use redefine::pool_of;
pub(crate) use span::Span;

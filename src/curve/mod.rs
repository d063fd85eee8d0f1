//! Curve maths in f64. Every family ends as a run of polynomial or rational Bézier spans.

pub(crate) mod basis;
mod construct;
mod definition;
mod error;
mod point;
mod redefine;
pub(crate) mod span;
mod spans;

pub use definition::{Curve, Family};
pub(crate) use definition::{Form, Shape};
pub use error::CurveError;
pub use point::Point;
pub(crate) use point::xyz;
pub(crate) use redefine::pool_of;
pub(crate) use span::Span;

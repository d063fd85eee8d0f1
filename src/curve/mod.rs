//! Curve maths in f64. Every family ends as a run of polynomial or rational Bézier spans.

mod arc;
mod axes;
mod ball;
pub(crate) mod basis;
mod bernstein;
mod bounds;
pub(crate) mod box_tree;
mod bulk;
mod construct;
mod convert;
mod dates;
mod defects;
mod definition;
mod display;
mod edit;
mod error;
mod evaluate;
mod evaluate_many;
pub mod fit;
mod flatten;
mod interpolate;
mod intersect;
mod lift;
mod measure;
mod minimum;
mod nearest;
mod nearest_cubic;
mod net;
mod offset;
mod point;
mod pool;
mod redefine;
mod retag;
mod sample;
#[cfg(feature = "serde")]
mod serial;
mod shape;
pub(crate) mod span;
mod spans;
mod stretch;
#[cfg(any(feature = "io", feature = "serde"))]
pub(crate) mod syntax;
pub(crate) mod tags;
#[cfg(feature = "io")]
mod through_rows;
mod transform;
mod value_spans;
pub(crate) mod values;

pub use arc::EllipticalArc;
pub(crate) use ball::squared_distance_to_line;
pub use bounds::Bounds;
pub use bulk::Coordinate;
#[cfg(feature = "io")]
pub(crate) use bulk::are_finite;
pub use dates::DateScale;
pub use defects::{CheckOptions, Defect, DefectKind, defects};
pub use definition::Definition;
pub use error::CurveError;
pub use intersect::{Intersection, IntersectionKind, intersections};
pub use measure::{LengthOptions, LengthStop, Measurement};
pub use nearest::Nearest;
pub use offset::{Corners, OffsetOptions, offsets};
pub use point::Point;
pub(crate) use point::xyz;
pub(crate) use pool::Stored;
pub(crate) use redefine::pool_of;
pub use sample::{Sample, Sampling};
pub(crate) use shape::{Column, Form, Shape};
pub use shape::{Curve, Family};
pub(crate) use span::Span;

#[cfg(doctest)]
#[doc = include_str!("../../docs/curves.md")]
#[doc = include_str!("../../docs/toolkit.md")]
#[doc = include_str!("../../docs/migrating.md")]
struct Manual;

//! Where curves meet each other, themselves, a line or a plane.

mod assemble;
mod contact;
mod cubics;
mod joints;
mod lines;
mod meetings;
mod queries;
mod search;
mod side_by_side;
mod sides;
mod spans;
mod traces;

pub(super) use assemble::{Manner, Meeting};
pub use queries::{Intersection, IntersectionKind, intersections};
pub(super) use traces::{Link, Place, Trace, Traces, rounding};

//! Longitude and latitude: projecting them, and the faults that tracks on a globe have.

mod antimeridian;
mod fixes;
pub(super) mod map;
mod project;

pub use fixes::clear_missing_fixes;
pub(super) use fixes::is_unfixed;
pub use map::Projection;
pub(super) use project::check_place;

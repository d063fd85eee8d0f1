//! Groups of flags that several commands share, to be included with `#[command(flatten)]`.

mod camera;
mod input;
mod join;
mod look;
mod quality;
pub mod values;

pub use camera::{CameraFlags, Orientation};
pub use input::{InputFlags, name_of};
pub use join::JoinFlags;
pub use look::{DrawFlags, StyleFlags};
pub use quality::{BackendFlag, QualityFlags};

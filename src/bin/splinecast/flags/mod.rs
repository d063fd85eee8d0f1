//! Groups of flags that several commands share, to be included with `#[command(flatten)]`.

mod backend;
mod camera;
mod input;
mod join;
mod look;
mod mapping;
mod quality;
mod turntable;
mod typed;
pub mod values;

pub use backend::BackendFlag;
pub use camera::CameraFlags;
pub use input::{InputFlags, name_of, read_all};
pub use join::JoinFlags;
pub use look::{DrawFlags, StyleFlags};
pub use mapping::{FILE, MappingFlags, WIDTHS};
pub use quality::QualityFlags;
pub use turntable::TurntableFlags;
pub use typed::{Typed, quoted};

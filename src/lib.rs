//! Draws splines on the GPU: every common family, in 2D and 3D, within a quarter pixel.

mod cpu;
mod curve;
mod error;
#[cfg(feature = "gpu")]
pub mod gpu;
mod headless;
#[cfg(feature = "io")]
pub mod io;
mod scene;

pub use cpu::*;
pub use curve::*;
pub use error::Error;
pub use headless::*;
pub use scene::*;

//! Meshes, slices and images, and how they meet the curves.
//!
//! ```text
//! surface -> triangle -> raster -> layers: one for all that is opaque, and one for each mesh of glass
//! layer   -> a floor of nearness -> a back end draws the curves in front of it -> composite
//! ```
//!
//! The layers are drawn on the CPU, so they are the same on both back ends.

mod composite;
mod files;
mod options;
mod raster;
mod slice;
mod surface;
mod texture;
mod triangle;

pub use files::ContextFiles;
pub use options::ContextOptions;
pub use slice::Slice;
pub use surface::Context;

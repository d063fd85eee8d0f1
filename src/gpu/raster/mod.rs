//! The tile rasteriser: turns a tessellation's pages into a picture in f32, from front to back.
//!
//! ```text
//! if the pool holds all segments   pages -> [merge, setup] -> the pool -> [bin] -> counts
//! if it does not                   pages -> [merge, bound] -> boxes
//!     and in each turn             boxes -> [band, scan, setup_band] -> the pool -> [bin] -> counts
//! in each turn                     counts -> [scan] -> [bin] -> entries -> [sort] -> [fine] -> the picture
//! the picture -> [resolve], for density or occlusion -> [composite] -> a pass
//! ```
//!
//! A turn draws the next tiles in row order: as many as the pool and the buffer of entries have room for.
//! The GPU decides where each turn ends, so all turns are the same dispatches, and none waits for a count.
//!
//! Slabs of depth, as on the CPU, could pass over what is hidden. But they would have to keep every pixel's
//! state, and could not divide a drawing that lies at one depth.

mod bands;
mod composite;
mod frames;
mod lists;
mod plan;
mod pool;
mod resolve;
mod stage;

pub use frames::{Frames, Request};
pub use lists::{Area, Lists};
pub use plan::{Limits, Plan};
pub use pool::Pool;
pub use stage::{Stages, Variant, Work};

//! The tile rasteriser: turns a tessellation's pages into a picture in f32, from front to back.
//!
//! ```text
//! a small scene   pages -> [merge, setup] -> the pool -> [bin] -> counts
//! a large one     pages -> [merge, cluster] -> capsules -> [project] -> sights, ink
//!   each round    ink, saved pixels -> [rounds] -> windows; windows, sights -> [bound] -> boxes
//!   each turn     boxes -> [band, scan, setup_band] -> the pool -> [bin] -> counts
//! each turn       counts -> [scan] -> [bin] -> entries -> [sort] -> [fine] -> the picture
//! the picture -> [resolve], for density or occlusion -> [composite] -> a pass
//! ```
//!
//! A round draws one window of depth in each tile. A flat view has a single one. Within a round, a turn draws the next
//! tiles in row order: as many as the pool and the buffer of entries have room for. The GPU decides where each
//! ends, so all turns are the same dispatches, and none waits for a count.

mod bands;
mod composite;
mod frames;
mod lists;
mod plan;
mod pool;
mod resolve;
mod rounds;
mod stage;

pub use frames::{Frames, Request};
pub use lists::{Area, Lists};
pub use plan::{Limits, Plan, SEGMENTS, STYLE_WORDS, is_too_large};
pub use pool::Pool;
pub use stage::{Stages, Variant, Work};

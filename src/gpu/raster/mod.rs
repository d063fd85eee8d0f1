//! The tile rasteriser: turns a tessellation's pages into a picture in f32, from front to back.
//!
//! ```text
//! pages -> [merge, setup] -> segments, in one arena or several
//! segments -> [bin] -> counts -> [scan] -> where each tile's list lies
//! in each turn:  segments -> [bin] -> entries -> [sort] -> [gather] -> [fine] -> the picture
//! the picture -> [resolve], for density or occlusion -> [composite] -> a pass
//! ```
//!
//! The lists of all tiles follow each other in one row of positions. A turn draws one window of it, so
//! no buffer has to hold them all, and a list that a window cuts goes on from saved pixels.

mod arenas;
mod composite;
mod frames;
mod lists;
mod plan;
mod resolve;
mod stage;

pub use arenas::Arenas;
pub use frames::{Frames, Request};
pub use lists::{Area, Lists, Work};
pub use plan::{Limits, Plan};
pub use stage::{Stages, Variant};

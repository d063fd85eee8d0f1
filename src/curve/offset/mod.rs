//! Curves at a distance from plane curves, without loops.
//!
//! Each source is offset edge by edge into one closed *raw* loop, with the free side on its left.
//! The loops are cut where they cross, and followed from cut to cut, always onto the branch that
//! leaves to the free side. Of the cycles that close, those at the full distance are the result.

mod boxes;
mod circular;
mod convex;
mod cycles;
mod drawing;
mod edge;
mod group;
mod job;
mod network;
mod options;
mod queries;
mod raw;
mod strips;

pub use options::{Corners, OffsetOptions};
pub use queries::offsets;

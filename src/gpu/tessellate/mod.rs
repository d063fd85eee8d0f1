//! Turns an uploaded scene into the vertices of one view.
//!
//! ```text
//! parts -> [spans] -> control points of each span                             when geometry changes
//! spans, view -> [count, walk] -> [scan] -> [indirect_args, emit, walk, arc_length]   when either does
//! ```
//!
//! It ends at [`Tessellation::pages`]. Whatever draws or searches the vertices starts from those.

pub mod capacity;
mod page;
mod patch;
mod setup;
mod stages;
mod state;
mod stats;
mod values;

pub use page::{EmittedPage, Page};
pub use setup::{Setup, reachable};
pub use state::Tessellation;
pub use stats::{Report, Reported, Stats};

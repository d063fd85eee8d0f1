//! Scenes that are generated in code.

mod catalog;
mod classic;
mod contours;
mod exhibit;
mod graph;
mod groom;
mod hair;
mod map;
mod palette;

pub use catalog::{DEMOS, Demo};
pub use exhibit::{Exhibit, Recipe, Sign};
pub use groom::Groom;

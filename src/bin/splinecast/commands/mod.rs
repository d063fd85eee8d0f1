//! The commands that work on files and demos.

pub mod check;
mod check_plot;
pub mod convert;
pub mod demo;
pub mod film;
pub mod fit;
mod fit_summary;
pub mod info;
pub mod intersect;
mod listing;
mod npy;
pub mod offset;
pub mod output;
pub mod picture;
pub mod render;
pub mod sample;
mod strips;
pub mod target;
pub mod tessellate;
pub mod validate;

//! The commands that work on files.

pub mod convert;
pub mod fit;
pub mod info;
mod output;
pub mod render;
pub mod sample;
pub mod tessellate;
pub mod validate;

//! The commands that work on files.

pub mod convert;
pub mod info;
mod output;
pub mod render;
pub mod tessellate;
pub mod validate;

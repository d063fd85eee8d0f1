//! The commands that work on files and demos.

pub mod convert;
pub mod demo;
pub mod fit;
pub mod info;
mod output;
mod picture;
pub mod render;
pub mod sample;
pub mod tessellate;
pub mod validate;

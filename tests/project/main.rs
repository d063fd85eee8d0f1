//! Rules for the source tree itself.

mod doctests;
mod imports;
mod layers;
mod shaders;
mod tree;

//! The GPU's strokes in every style, held to vello_cpu's stroker, to geometry and to the CPU fallback.
//!
//! A failing comparison leaves its pictures in `target/tmp/strokes`, if the `io` feature is on.

#![cfg(all(feature = "gpu", feature = "raster"))]

#[path = "../support/mod.rs"]
mod support;

mod dashes;
mod degenerate;
mod looks;
mod outlines;
mod picture;
mod reference;
mod space;
mod translucency;

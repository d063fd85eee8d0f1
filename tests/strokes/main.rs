//! Strokes in every style, from each of the three rasterisers, held to vello_cpu's stroker and to geometry.
//!
//! A failing comparison leaves its pictures in `target/tmp/strokes`, if the `io` feature is on.

#![cfg(all(feature = "gpu", feature = "raster"))]
#![allow(clippy::duplicate_mod, reason = "the same tests run on each rasteriser")]

#[path = "../support/mod.rs"]
mod support;

mod picture;
mod reference;

use splinecast::Raster;

use picture::Easel;

/// The tests that every rasteriser has to pass. They get theirs from `easel`.
macro_rules! every_style {
    () => {
        mod degenerate;
        mod looks;
        mod outlines;
        mod space;
        mod translucency;
    };
}

#[path = "."]
mod tiles {
    mod compositing;
    mod dashes;
    mod fallback;
    mod shapes;
    every_style!();

    /// The CPU's rasteriser is the twin of this one, so only rounding parts them.
    const FROM_THE_CPU: f64 = 0.02;

    fn easel() -> Option<super::Easel> {
        super::Easel::gpu(super::Raster::Tiles)
    }
}

#[path = "."]
mod triangles {
    mod depth_buffer;
    mod fallback;
    every_style!();

    /// Triangles find their coverage in another way than the CPU's tiles do.
    const FROM_THE_CPU: f64 = 0.25;

    fn easel() -> Option<super::Easel> {
        super::Easel::gpu(super::Raster::Triangles)
    }
}

#[path = "."]
mod cpu {
    mod compositing;
    mod dashes;
    mod shapes;
    every_style!();

    fn easel() -> Option<super::Easel> {
        Some(super::Easel::cpu())
    }
}

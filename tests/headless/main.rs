//! The headless API on both back ends: vertices, pictures, framing and hit tests.

mod accuracy;
#[cfg(all(feature = "gpu", feature = "raster"))]
mod asynchronous;
mod batches;
#[cfg(feature = "raster")]
mod colorbar;
mod colormaps;
mod curves;
#[cfg(feature = "raster")]
mod defaults;
#[cfg(feature = "raster")]
mod density;
mod fallback;
mod framing;
mod hits;
mod images;
mod large;
#[cfg(all(feature = "io", feature = "raster"))]
mod lighting;
mod navigation;
#[cfg(feature = "raster")]
mod occlusion;
#[cfg(feature = "raster")]
mod passing_over;
mod pixel_bound;
#[cfg(feature = "raster")]
mod previews;
#[cfg(feature = "raster")]
mod short_cuts;
#[cfg(feature = "raster")]
mod strokes;
#[cfg(feature = "raster")]
mod subdivision;
#[path = "../support/mod.rs"]
mod support;
#[cfg(feature = "raster")]
mod values;

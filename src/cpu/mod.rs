//! The back end without an adapter.

mod prefetch;
#[cfg(feature = "raster")]
pub(crate) mod raster;
pub(crate) mod tessellate;

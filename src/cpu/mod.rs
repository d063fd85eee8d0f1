//! The back end without an adapter.

#[cfg(feature = "raster")]
pub(crate) mod raster;
pub(crate) mod tessellate;

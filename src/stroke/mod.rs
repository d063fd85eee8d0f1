//! A stroke resolved for drawing, by rules that hold on every back end.

#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod arcs;
#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod frame;
#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod layout;
pub(crate) mod mapping;
pub(crate) mod quantities;
#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod shared;
#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod style;
pub(crate) mod tracer;
pub(crate) mod width;

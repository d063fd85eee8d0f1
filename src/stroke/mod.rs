//! A stroke resolved for drawing, by rules that hold on every back end.

#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod arcs;
#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod frame;
#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod layout;
#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod shared;
#[cfg(any(feature = "gpu", feature = "raster"))]
pub(crate) mod style;
pub(crate) mod width;

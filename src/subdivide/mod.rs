//! Spans in f64: their hulls, and clipping, cutting, reducing and evaluating them.

pub(crate) mod clip;
pub(crate) mod horner;
pub(crate) mod hull;
pub(crate) mod pieces;
#[cfg(feature = "gpu")]
pub(crate) mod reduce;
pub(crate) mod sight;

//! The BCurve library's text: numbers between white space.
//!
//! A curve is its degree and dimension, then each point as its dimension and its coordinates. A
//! set is its dimension and count, then each curve.

pub(super) mod read;
pub(super) mod write;

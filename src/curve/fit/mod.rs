//! Curves from data, in any dimension.
//!
//! | function | result |
//! |---|---|
//! | [`spline`] | a cubic spline within a distance of every point, for data of any length |
//! | [`bezier`] | the least-squares Bézier, of a given or chosen degree |
//! | [`bezier_through`] | the single Bézier through a few points |
//!
//! [`Curve::spline_through`](crate::Curve::spline_through) passes through any number of points.

mod bezier;
mod data;
mod error;
mod knots;
mod least_squares;
mod options;
mod spline;
mod summary;

pub use bezier::{bezier, bezier_through};
pub use data::fill_missing;
pub use error::FitError;
pub use knots::spline;
pub use options::{BezierOptions, Parameters};
pub use summary::{AxisFit, BezierFit, SplineFit, Stop};

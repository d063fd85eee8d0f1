//! Curves from data, in any dimension.
//!
//! | function | result |
//! |---|---|
//! | [`spline`], [`spline_closed`] | a cubic spline within a distance of every point, for data of any length |
//! | [`spline_by_axis`] | such a spline for a series, within a share of each axis's extent |
//! | [`bezier`] | the least-squares Bézier, of a given or chosen degree |
//! | [`bezier_through`] | the single Bézier through a few points |
//!
//! [`Curve::spline_through`](crate::Curve::spline_through) passes through any number of points.

mod bezier;
mod by_axis;
mod coordinates;
mod data;
mod error;
mod knots;
mod least_squares;
mod options;
mod spline;
mod summary;
mod within;

pub use bezier::{bezier, bezier_through};
pub use by_axis::spline_by_axis;
#[cfg(feature = "io")]
pub(crate) use data::fill_gaps;
pub use data::fill_missing;
pub use error::FitError;
pub use options::{BezierOptions, Parameters};
pub use summary::{AxisFit, BezierFit, SplineFit, Stop};
pub use within::{spline, spline_closed};

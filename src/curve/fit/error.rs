//! Why a fit failed.

use crate::curve::CurveError;

/// Why no curve could be fitted. Indices count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum FitError {
    #[error(transparent)]
    Curve(#[from] CurveError),
    #[error("this fit needs at least {needed} points, but there are {found}")]
    TooFewPoints { needed: usize, found: usize },
    #[error("{found} points are too many for one Bézier to pass through accurately: fit a spline to a tolerance")]
    TooManyPoints { found: usize },
    #[error("point {index} has no value on axis {axis}")]
    MissingValue { index: usize, axis: usize },
    #[error("the system is singular: {control_points} control points cannot be found from {distinct} distinct points")]
    Singular { control_points: usize, distinct: usize },
}

//! The choices in a least-squares fit.

use std::ops::RangeInclusive;

use crate::curve::{Curve, CurveError, error::require};

/// The parameter at which each point should lie on the curve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parameters {
    /// Equal steps, as for samples taken at a steady rate.
    #[default]
    Even,
    /// Steps in proportion to the distance between the points.
    Chord,
}

/// How [`bezier`](super::bezier) fits.
///
/// The default tries 3 to 20 control points at even parameters with free ends, for all axes
/// together, until more of them improve the residual standard error by under 1%.
#[derive(Clone, Debug, PartialEq)]
pub struct BezierOptions {
    pub(super) control_points: RangeInclusive<usize>,
    pub(super) max_rse: Option<f64>,
    min_improvement: Option<f64>,
    pub(super) parameters: Parameters,
    pub(super) fixed_ends: bool,
    pub(super) per_axis: bool,
}

impl Default for BezierOptions {
    fn default() -> Self {
        Self {
            control_points: 3..=20,
            max_rse: None,
            min_improvement: None,
            parameters: Parameters::Even,
            fixed_ends: false,
            per_axis: false,
        }
    }
}

impl BezierOptions {
    /// Fits with exactly `degree + 1` control points.
    #[must_use]
    pub fn with_degree(self, degree: usize) -> Self {
        self.with_control_points(degree.saturating_add(1)..=degree.saturating_add(1))
    }

    /// Chooses the fewest control points in this range that meet a rule for stopping. A range of
    /// more than one number may reach 100.
    #[must_use]
    pub fn with_control_points(self, control_points: RangeInclusive<usize>) -> Self {
        Self { control_points, ..self }
    }

    /// Stops when no axis has a larger residual standard error. This turns off the default rule
    /// on improvement, but not one that is asked for.
    #[must_use]
    pub fn with_max_rse(self, max_rse: f64) -> Self {
        Self { max_rse: Some(max_rse), ..self }
    }

    /// Stops when neither one nor two more control points lower the residual standard error by
    /// this share of it. Two are tried because every other one is of no use to symmetric data.
    #[must_use]
    pub fn with_min_improvement(self, share: f64) -> Self {
        Self { min_improvement: Some(share), ..self }
    }

    /// Places the points on the curve by this rule.
    #[must_use]
    pub fn with_parameters(self, parameters: Parameters) -> Self {
        Self { parameters, ..self }
    }

    /// Whether the curve must start at the first point and end at the last.
    #[must_use]
    pub fn with_fixed_ends(self, fixed_ends: bool) -> Self {
        Self { fixed_ends, ..self }
    }

    /// Whether each axis chooses its own number of control points.
    #[must_use]
    pub fn with_per_axis(self, per_axis: bool) -> Self {
        Self { per_axis, ..self }
    }

    pub(super) fn min_improvement(&self) -> Option<f64> {
        self.min_improvement.or(self.max_rse.is_none().then_some(0.01))
    }

    pub(super) fn check(&self) -> Result<(), CurveError> {
        let (fewest, most) = self.control_points.clone().into_inner();
        require(fewest >= 1, "the number of control points", 0.0, "at least 1")?;
        require(fewest >= 2 || !self.fixed_ends, "the number of control points", 1.0, "at least 2 with fixed ends")?;
        if fewest > Curve::MAX_DEGREE + 1 {
            return Err(CurveError::DegreeOutOfRange { degree: fewest - 1, least: 0 });
        }
        let is_usable = most == fewest || (fewest..=100).contains(&most);
        require(is_usable, "the end of the range of control points", most as f64, "from its start to 100")?;
        let (rse, share) = (self.max_rse.unwrap_or(0.0), self.min_improvement.unwrap_or(0.0));
        require(rse >= 0.0, "the residual standard error", rse, "at least 0")?;
        require((0.0..=1.0).contains(&share), "the share of improvement", share, "from 0 to 1")
    }
}

//! The results of fitting, and their printed summaries.

use std::fmt::{self, Display, Formatter};

use crate::curve::{Curve, display::write_numbers};

/// The result of [`bezier`](super::bezier). It displays as a summary of several lines.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BezierFit {
    /// One Bézier, of the highest degree that an axis needs.
    pub curve: Curve,
    /// How each axis was fitted.
    pub axes: Vec<AxisFit>,
    /// The largest distance from a point to the nearest point of the curve.
    pub max_distance: f64,
}

/// One axis of a [`BezierFit`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AxisFit {
    /// The control points' coordinates, at this axis's own degree.
    pub control_values: Vec<f64>,
    /// The residual standard error: the root of the sum of squared residuals, over the number of
    /// points less the number of control points (or over 1, if they are equal).
    pub rse: f64,
    /// Why no more control points were used.
    pub stop: Stop,
}

/// Why a least-squares fit used no more control points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The number was given.
    Fixed,
    /// The residual standard error is as small as was asked for.
    ReachedRse,
    /// The residuals are only rounding.
    Exact,
    /// More would improve the residual standard error too little.
    NoImprovement,
    /// The range of control points, or the number of points, allows no more. No rule was met.
    MostControlPoints,
}

/// The result of [`spline`](super::spline). It displays as a summary of one line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SplineFit {
    /// A cubic NURBS curve without weights; or a dot, if all points are the same.
    pub curve: Curve,
    /// No point is farther from the curve than this, which is within the tolerance.
    pub max_distance: f64,
}

impl Display for Stop {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Fixed => "the number of control points was given",
            Self::ReachedRse => "the residual standard error was reached",
            Self::Exact => "the fit is exact",
            Self::NoImprovement => "more control points improve too little",
            Self::MostControlPoints => "no more control points are allowed",
        })
    }
}

/// Four significant digits, whatever the units.
fn short(value: f64) -> String {
    if (1e-3..1e4).contains(&value) {
        format!("{value:.*}", (3.0 - value.log10().floor()) as usize)
    } else if value == 0.0 {
        "0".to_owned()
    } else {
        format!("{value:.3e}")
    }
}

impl Display for BezierFit {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "least-squares Bézier of degree {}", self.curve.degree())?;
        for (index, AxisFit { control_values, rse, stop }) in self.axes.iter().enumerate() {
            let (count, rse) = (control_values.len(), short(*rse));
            writeln!(formatter, "axis {index}: residual standard error {rse}; stopped because {stop}")?;
            write!(formatter, "  {count} control point{}: ", if count == 1 { "" } else { "s" })?;
            write_numbers(formatter, control_values)?;
            writeln!(formatter)?;
        }
        write!(formatter, "largest distance from a point: {}", short(self.max_distance))
    }
}

impl Display for SplineFit {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let (count, distance) = (self.curve.point_count(), short(self.max_distance));
        let plural = if count == 1 { "" } else { "s" };
        write!(formatter, "spline of {count} control point{plural}; largest distance from a point: {distance}")
    }
}

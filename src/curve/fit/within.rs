//! A spline within a distance of every point.

use std::ops::Range;

use glam::DVec3;

use super::{
    FitError, SplineFit,
    coordinates::Coordinates,
    data::Data,
    knots::LAPS,
    spline::{Spline, Track},
};
use crate::curve::{Curve, CurveError, Point, error::require, point::magnitude};

/// A smooth cubic spline with few control points that passes within `tolerance` of every point,
/// in their order. It starts at the first point and ends at the last.
///
/// A tolerance above the data's noise smooths the noise away. Time is linear in the number of points.
///
/// ```
/// let wave = (0..1000).map(|i| [f64::from(i), 20.0 * (f64::from(i) / 100.0).sin()]);
/// let found = splinecast::fit::spline(wave, 0.1)?;
/// assert!(found.max_distance <= 0.1 && found.curve.point_count() < 20);
/// # Ok::<(), splinecast::fit::FitError>(())
/// ```
pub fn spline(points: impl IntoIterator<Item = impl Into<Point>>, tolerance: f64) -> Result<SplineFit, FitError> {
    within(&Data::new(points)?, tolerance, false)
}

/// [`spline`], closed and just as smooth where its ends meet, which is near the first point. The
/// last point may repeat the first.
pub fn spline_closed(
    points: impl IntoIterator<Item = impl Into<Point>>,
    tolerance: f64,
) -> Result<SplineFit, FitError> {
    let mut data = Data::new(points)?;
    data.coordinates.extend_from_within(..data.dimension);
    within(&data, tolerance, true)
}

fn within(data: &Data, tolerance: f64, closed: bool) -> Result<SplineFit, FitError> {
    if data.dimension <= 3 {
        within_as::<DVec3>(data, tolerance, closed)
    } else {
        within_as::<Point>(data, tolerance, closed)
    }
}

fn within_as<P: Coordinates>(data: &Data, tolerance: f64, closed: bool) -> Result<SplineFit, FitError> {
    require(tolerance > 0.0 && tolerance.is_finite(), "the tolerance", tolerance, "finite and above 0")?;
    let (origin, rounding) =
        (data.point(0), f64::EPSILON * magnitude(&data.coordinates) * (data.dimension as f64).sqrt());
    let mut track = Track::<P>::new(&data.offsets(), tolerance - (8.0 * rounding).min(tolerance / 2.0));
    let length: f64 = track.end();
    if length == 0.0 {
        return Ok(SplineFit { curve: Curve::bezier([origin])?, max_distance: 0.0 });
    }
    let least = 16.0 * rounding + 256.0 * f64::EPSILON * length;
    let too_fine = |least: f64| CurveError::TooFine { name: "the tolerance", value: tolerance, least };
    if tolerance < least {
        return Err(too_fine(least).into());
    }
    let mut spline = Spline::following(&track);
    let mut spans: Range<usize> = spline.spans();
    if closed {
        track = track.repeated(LAPS);
        (spline, spans) = spline.periodic(&track);
    }
    let max_distance = spline.reach(&track, spans.clone()) + 4.0 * rounding;
    if max_distance > tolerance {
        return Err(too_fine(max_distance).into());
    }
    let mut control: Vec<Point> = spline
        .control
        .drain(spans.start - 3..spans.end)
        .map(|offset| offset.to_point(data.dimension).plus(1.0, origin))
        .collect();
    if !closed {
        control[spans.end - 1] = data.last().into();
    }
    let knots = spline.knots[spans.start - 3..spans.end + 4].iter().map(|knot| knot - spline.knots[spans.start]);
    Ok(SplineFit { curve: Curve::nurbs(3, control, knots)?.with_closed(closed)?, max_distance })
}

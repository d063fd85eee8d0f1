//! One Bézier curve near or through points.

use std::ops::Range;

use nalgebra::DMatrix;

use super::{
    AxisFit, BezierFit, BezierOptions, FitError, Parameters, Stop,
    data::Data,
    least_squares::{Problem, Solution},
};
use crate::curve::{
    Bounds, Curve, Point,
    bernstein::bernstein,
    point::{dot, magnitude, norm},
    span::distance,
};

/// The Bézier that makes the sum of squared distances least, between each point and the curve's
/// point at its parameter.
///
/// ```
/// use splinecast::fit::{self, BezierOptions, Stop};
///
/// let parabola = (0..=10).map(|x| [x, x * x]);
/// let found = fit::bezier(parabola, &BezierOptions::default())?;
/// assert_eq!((found.curve.degree(), found.axes[1].stop), (2, Stop::Exact));
/// # Ok::<(), fit::FitError>(())
/// ```
pub fn bezier(
    points: impl IntoIterator<Item = impl Into<Point>>,
    options: &BezierOptions,
) -> Result<BezierFit, FitError> {
    options.check()?;
    let (data, (fewest, most)) = (Data::new(points)?, options.control_points.clone().into_inner());
    if data.count() < fewest {
        return Err(FitError::TooFewPoints { needed: fewest, found: data.count() });
    }
    let parameters = parameters_of(&data, options.parameters);
    let distinct = parameters.chunk_by(|a, b| a == b).count();
    if distinct < fewest {
        return Err(FitError::Singular { control_points: fewest, distinct });
    }
    let (offsets, most) = (data.offsets(), most.min(distinct));
    let problem = Problem::new(&offsets, &parameters, most, options.fixed_ends);
    let mut search = Search { problem, options, most, solutions: Vec::new(), data: &data };
    let together = if options.per_axis { 1 } else { data.dimension };
    let mut axes: Vec<AxisFit> = Vec::new();
    for first in (0..data.dimension).step_by(together) {
        let (count, stop) = search.choose(first..first + together)?;
        let solution = search.solution(count)?;
        for axis in first..first + together {
            let column = solution.control.column(axis);
            let mut control_values: Vec<f64> = column.iter().map(|offset| data.point(0)[axis] + offset).collect();
            if options.fixed_ends {
                control_values[count - 1] = data.last()[axis];
            }
            axes.push(AxisFit { control_values, rse: solution.rse[axis], stop });
        }
    }
    let curve = Curve::bezier_by_axis(axes.iter().map(|axis| axis.control_values.iter().copied()))?;
    Ok(BezierFit { max_distance: max_distance(&curve, &data, &parameters)?, curve, axes })
}

/// The single Bézier through the points, at parameters in proportion to the distances between them.
///
/// A point that repeats the one before is passed once. The curve swings more with every point, so
/// this is for a few. It is refused for over 64, or if rounding makes it miss one by more than
/// 1e-9 of their box.
pub fn bezier_through(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Curve, FitError> {
    let data = Data::new(points)?;
    let size = Bounds::around(&data.coordinates, data.dimension).diagonal();
    let allowed = 1e-9 * size + 8.0 * f64::EPSILON * magnitude(&data.coordinates);
    let mut sites: Vec<(f64, &[f64])> =
        parameters_of(&data, Parameters::Chord).into_iter().zip(data.points()).collect();
    sites.dedup_by(|next, kept| distance(next.1, kept.1) <= allowed / 2.0);
    let (count, origin) = (sites.len(), data.point(0));
    let too_many = FitError::TooManyPoints { found: data.count() };
    if count > 64 {
        return Err(too_many);
    } else if count == 1 {
        return Ok(Curve::bezier([origin])?);
    }
    sites[count - 1] = (1.0, data.last());
    let basis = DMatrix::from_row_iterator(count, count, sites.iter().flat_map(|site| bernstein(count - 1, site.0)));
    let offsets = DMatrix::from_fn(count, data.dimension, |row, axis| sites[row].1[axis] - origin[axis]);
    let control = basis.lu().solve(&offsets).ok_or(too_many.clone())?;
    let inner = (1..count - 1).map(|row| control.row(row).iter().copied().collect::<Point>().plus(1.0, origin));
    let curve = Curve::bezier([origin.into()].into_iter().chain(inner).chain([data.last().into()])).ok();
    curve.filter(|curve| sites.iter().all(|&(t, point)| distance(&curve.point(t), point) <= allowed)).ok_or(too_many)
}

/// From 0 to 1. Points that are all the same get even steps.
fn parameters_of(data: &Data, rule: Parameters) -> Vec<f64> {
    let lengths = if rule == Parameters::Chord { data.chord_lengths() } else { Vec::new() };
    match lengths.last() {
        Some(&total) if total > 0.0 => lengths.iter().map(|length| length / total).collect(),
        _ => (0..data.count()).map(|index| index as f64 / (data.count() - 1).max(1) as f64).collect(),
    }
}

/// Solves for more and more control points, as far as some axis needs.
struct Search<'a> {
    problem: Problem,
    options: &'a BezierOptions,
    most: usize,
    /// From the fewest control points up.
    solutions: Vec<Solution>,
    data: &'a Data,
}

impl Search<'_> {
    fn solution(&mut self, count: usize) -> Result<&Solution, FitError> {
        let fewest = *self.options.control_points.start();
        for next in fewest + self.solutions.len()..=count {
            self.solutions.push(self.problem.solve(next)?);
        }
        Ok(&self.solutions[count - fewest])
    }

    /// The number of control points for these axes, and why.
    fn choose(&mut self, axes: Range<usize>) -> Result<(usize, Stop), FitError> {
        let (fewest, most) = self.options.control_points.clone().into_inner();
        if fewest == most {
            return Ok((fewest, Stop::Fixed));
        }
        let largest = self.data.points().map(|point| magnitude(&point[axes.clone()])).fold(0.0, f64::max);
        for count in fewest..=self.most {
            let rse = self.solution(count)?.rse[axes.clone()].to_vec();
            if self.options.max_rse.is_some_and(|most| magnitude(&rse) <= most) {
                return Ok((count, Stop::ReachedRse));
            } else if magnitude(&rse) <= 64.0 * f64::EPSILON * largest {
                return Ok((count, Stop::Exact));
            }
            if let Some(share) = self.options.min_improvement().filter(|_| count < self.most) {
                let mut best = f64::INFINITY;
                for more in count + 1..=self.most.min(count + 2) {
                    best = best.min(norm(&self.solution(more)?.rse[axes.clone()]));
                }
                if best > (1.0 - share) * norm(&rse) {
                    return Ok((count, Stop::NoImprovement));
                }
            }
        }
        Ok((self.most, Stop::MostControlPoints))
    }
}

/// The largest distance from a point to the curve. Upper bounds spare most points the full search.
fn max_distance(curve: &Curve, data: &Data, parameters: &[f64]) -> Result<f64, FitError> {
    let ((origin, span), mut largest) = (curve.local_span(0), 0.0);
    let offset = |index: usize| Point::between(&origin, data.point(index));
    let residual = |(index, &t): (usize, &f64)| (distance(&span.position_at(t), &offset(index)), index);
    let mut bounds: Vec<(f64, usize)> = parameters.iter().enumerate().map(residual).collect();
    bounds.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let (noise, mut worst_at) = (span.noise(), 0.0);
    for (bound, index) in bounds {
        if bound <= largest + noise {
            break;
        }
        let comes_near = |mut t: f64| {
            (0..4).any(|_| {
                let found = span.derivatives_at(t, 1);
                let gap = Point::between(&found[0], &offset(index));
                t = 1f64.min(0f64.max(t + dot(&gap, &found[1]) / dot(&found[1], &found[1])));
                norm(&gap) <= largest + noise
            })
        };
        if !comes_near(parameters[index]) && !comes_near(worst_at) {
            let nearest = curve.nearest(data.point(index))?;
            (largest, worst_at) = (nearest.distance.max(largest), nearest.t);
        }
    }
    Ok(largest)
}

//! Cutting curves where they leave one side of a world map and enter the other.

use std::sync::Arc;

use crate::{Curve, CurveError, Definition, Family, curve::Column};

/// A point of a polyline: the index of a vertex, and the share of the way to the next.
type Stop = (usize, f64);

/// The parts of a curve in degrees, each with its longitudes from -180 to 180. Neighbouring points are joined the
/// short way round. Only a polyline is cut: any other curve runs on past the edge.
pub(super) fn cut(curve: &Curve) -> Result<Vec<Curve>, CurveError> {
    let count: usize = curve.point_count();
    let is_polyline = curve.family() == Family::Polyline;
    let given = curve.control_points().map(|point| point[0]);
    // A line or a box from one edge to the other is meant to span the map.
    if given.clone().all(|east| east.abs() == 180.0) {
        return Ok(vec![curve.clone()]);
    }
    let easts = unwrapped(given.clone().chain(given.clone().take(usize::from(is_polyline && curve.is_closed()))));
    let mut parts: Vec<(f64, Vec<Stop>)> = vec![(first_lap(&easts), vec![(0, 0.0)])];
    for (index, step) in easts.windows(2).enumerate().filter(|_| is_polyline) {
        let last = parts.len() - 1;
        let (lap, stops) = &mut parts[last];
        let side = (step[1] - *lap).signum();
        if (step[1] - *lap).abs() <= 180.0 {
            stops.push((index + 1, 0.0));
            continue;
        }
        let crossing: Stop = (index, (*lap + 180.0 * side - step[0]) / (step[1] - step[0]));
        stops.extend((crossing.1 > 0.0).then_some(crossing));
        let next = (*lap + 360.0 * side, vec![crossing, (index + 1, 0.0)]);
        parts.push(next);
    }
    if let [(lap, _)] = *parts {
        let mut coordinates: Vec<f64> = curve.coordinates().to_vec();
        let own = coordinates.iter_mut().step_by(curve.dimension());
        own.zip(&easts[..count]).for_each(|(own, east)| *own = east - lap);
        return Ok(vec![curve.with_coordinates(&coordinates)?]);
    }
    parts.iter().filter(|(_, stops)| stops.len() > 1).map(|(lap, stops)| part(curve, &easts, *lap, stops)).collect()
}

/// The longitudes with whole turns added, so that no step is over 180.
fn unwrapped(easts: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut all: Vec<f64> = Vec::new();
    for east in easts {
        let turns = all.last().map_or(0.0, |last| ((last - east) / 360.0).round_ties_even());
        all.push(east + 360.0 * turns);
    }
    all
}

/// The longitude of the middle of the copy of the map that the curve starts in. A point on an edge is in two.
fn first_lap(easts: &[f64]) -> f64 {
    let inside = easts.iter().find(|east| east.rem_euclid(360.0) != 180.0).unwrap_or(&easts[0]);
    360.0 * (inside / 360.0).round()
}

fn part(curve: &Curve, easts: &[f64], lap: f64, stops: &[Stop]) -> Result<Curve, CurveError> {
    let dimension = curve.dimension();
    let coordinates: &[f64] = curve.coordinates();
    let mut points: Vec<f64> = Vec::with_capacity(stops.len() * dimension);
    for &stop in stops {
        points.push((at(easts, 1, stop) - lap).clamp(-180.0, 180.0));
        points.extend((1..dimension).map(|axis| at(&coordinates[axis..], dimension, stop)));
    }
    let column =
        |(name, numbers): (&Arc<str>, &[f64])| Column::of_rows(name, stops.iter().map(|&stop| at(numbers, 1, stop)));
    let line = Definition::new(Family::Polyline, dimension, points).into_curve()?;
    Ok(line.with_columns(curve.own_values().map(column).collect()).with_tags_of(curve))
}

/// The number at a stop, where each vertex has one every `stride`. A closed polyline's last stop is its first.
fn at(numbers: &[f64], stride: usize, (index, share): Stop) -> f64 {
    let count = numbers.len().div_ceil(stride);
    let [from, to] = [index, index + 1].map(|vertex| numbers[vertex % count * stride]);
    if share == 0.0 { from } else { from + (to - from) * share }
}

//! The place 0, 0, which receivers log while they have no fix.

use super::map::{RADIUS, normal};

/// A place is far from its track if it is this many times the longest of the track's steps there.
const FAR: f64 = 3.0;
/// How many steps on either side are looked at.
const STEPS: usize = 8;
/// Any track may take a step of this many metres.
const LEAST_STEP: f64 = 3e3;
/// This many metres stand in for the step of a track that has only one other place.
const UNKNOWN_STEP: f64 = 5e5;

pub(in crate::io) fn is_unfixed(point: &[f64]) -> bool {
    point[0] == 0.0 && point[1] == 0.0
}

/// Sets to NaN the points of one track that are at exactly 0, 0 and far from the rest of it. Each point has
/// `dimension` coordinates, of which the first two are its longitude and latitude in degrees.
///
/// ```
/// let mut hike = [0.0, 0.0, 8.2, 47.1, 8.2, 47.2];
/// splinecast::io::clear_missing_fixes(&mut hike, 2);
/// assert!(hike[0].is_nan() && hike[2] == 8.2);
/// ```
pub fn clear_missing_fixes(coordinates: &mut [f64], dimension: usize) {
    if dimension < 2 || !coordinates.chunks_exact(dimension).any(is_unfixed) {
        return;
    }
    let is_place = |point: &[f64]| !is_unfixed(point) && !point[0].is_nan() && !point[1].is_nan();
    let places: Vec<[f64; 2]> =
        coordinates.chunks_exact(dimension).filter(|point| is_place(point)).map(|point| [point[0], point[1]]).collect();
    let mut before: usize = 0;
    for point in coordinates.chunks_exact_mut(dimension) {
        if is_place(point) {
            before += 1;
        } else if is_unfixed(point) && is_far(&places[..before], &places[before..]) {
            point[..2].fill(f64::NAN);
        }
    }
}

fn is_far(before: &[[f64; 2]], after: &[[f64; 2]]) -> bool {
    let metres = |from: [f64; 2], to: [f64; 2]| RADIUS * normal(from).distance(normal(to));
    let neighbours = before.last().into_iter().chain(after.first());
    let Some(nearest) = neighbours.map(|&place| metres(place, [0.0; 2])).reduce(f64::min) else { return false };
    let steps = before.windows(2).rev().take(STEPS).chain(after.windows(2).take(STEPS));
    let longest = steps.map(|step| metres(step[0], step[1])).reduce(f64::max);
    nearest > FAR * longest.unwrap_or(UNKNOWN_STEP).max(LEAST_STEP)
}

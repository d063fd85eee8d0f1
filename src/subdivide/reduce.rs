//! Cuts a span that f32 forward differencing cannot follow into pieces that it can.

use glam::{DVec4, Vec4Swizzles};
use smallvec::smallvec;

use super::hull::Hull;

/// The highest degree that the shaders take.
pub const HIGHEST_DEGREE: usize = 5;
/// The largest ratio between the weights of a span that the shaders take.
pub const WEIGHT_RATIO: f64 = 10.0;
/// How far a quintic may stray from the piece that it stands for, as a share of the span's size.
pub const ACCURACY: f64 = 1e-7;

/// Calls `found` with each piece in order, and its node in the heap of halvings.
pub fn reduce(hull: &Hull, found: &mut impl FnMut(u32, Hull)) {
    halve(hull, 1, ACCURACY * hull.size(), found);
}

fn halve(hull: &Hull, node: u32, allowed: f64, found: &mut impl FnMut(u32, Hull)) {
    let lowered: Hull = if hull.degree() > HIGHEST_DEGREE { osculating_quintic(hull) } else { hull.clone() };
    let at_max_depth = node.leading_zeros() == 0;
    if at_max_depth || (has_even_weights(lowered.weights()) && distance_bound(&lowered, hull) <= allowed) {
        return found(node, lowered);
    }
    let (left, right) = hull.split(0.5);
    halve(&left, 2 * node, allowed, found);
    halve(&right, 2 * node + 1, allowed, found);
}

pub fn has_even_weights(weights: impl Iterator<Item = f64> + Clone) -> bool {
    weights.clone().fold(0.0, f64::max) <= WEIGHT_RATIO * weights.fold(f64::INFINITY, f64::min)
}

/// The quintic with the same value and first two derivatives at both ends.
fn osculating_quintic(hull: &Hull) -> Hull {
    let (degree, p) = (hull.degree(), &hull.points);
    let (first, second) = (degree as f64 / 5.0, (degree * (degree - 1)) as f64 / 20.0);
    let from_end = |a: DVec4, b: DVec4, c: DVec4| -> [DVec4; 3] {
        [a, a + first * (b - a), a + 2.0 * first * (b - a) + second * ((c - b) - (b - a))]
    };
    let ([q0, q1, q2], [q5, q4, q3]) = (from_end(p[0], p[1], p[2]), from_end(p[degree], p[degree - 1], p[degree - 2]));
    Hull { origin: hull.origin, points: smallvec![q0, q1, q2, q3, q4, q5] }
}

/// Bounds the distance at equal parameters, by comparing control points at equal degree.
fn distance_bound(lowered: &Hull, hull: &Hull) -> f64 {
    let raised = (lowered.degree()..hull.degree()).fold(lowered.clone(), |raised, _| raised.elevated());
    let (start, size) = (hull.points[0].xyz() / hull.points[0].w, hull.size());
    let errors = raised.points.iter().zip(&hull.points).map(|(a, b)| *a - *b);
    let worst = errors.map(|error| (error.xyz() - start * error.w).length() + size * error.w.abs()).fold(0.0, f64::max);
    worst / lowered.weights().fold(f64::INFINITY, f64::min)
}

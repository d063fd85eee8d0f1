//! Cubics within a tolerance of a span that SVG cannot hold.

use glam::DVec2;

use crate::curve::{Span, xyz};

/// Rounding stops the halving from converging long before this.
const MAX_DEPTH: u32 = 48;

/// Halves the span until one cubic with its ends and end velocities fits each part.
pub(super) fn approximate(span: &Span, tolerance: f64, cubics: &mut Vec<[DVec2; 4]>) {
    let mut parts: Vec<(Span, u32)> = vec![(span.clone(), 0)];
    while let Some((mut left, depth)) = parts.pop() {
        even_out(&mut left);
        let cubic = hermite(&left);
        if depth == MAX_DEPTH || distance_bound(&left, &cubic) <= tolerance {
            cubics.push(cubic);
            continue;
        }
        let (mut right, degree) = (left.clone(), left.degree());
        for level in 1..=degree {
            (level..=degree).rev().for_each(|index| left.blend(index, index - 1, 0.5));
            (0..=degree - level).for_each(|index| right.blend(index, index, 0.5));
        }
        parts.extend([(right, depth + 1), (left, depth + 1)]);
    }
}

/// Gives both ends one weight. The shape stays, and its speed is more like a cubic's.
fn even_out(span: &mut Span) {
    let degree = span.degree();
    let ratio = span.weight(0) / span.weight(degree);
    for (index, weight) in span.weights.iter_mut().enumerate() {
        *weight *= ratio.powf(index as f64 / degree as f64);
    }
}

fn point(span: &Span, index: usize) -> DVec2 {
    xyz(&span.coordinates[index * span.dimension..][..span.dimension]).truncate()
}

fn hermite(span: &Span) -> [DVec2; 4] {
    let degree = span.degree();
    let handle = |end: usize, inner: usize| {
        point(span, end)
            + (point(span, inner) - point(span, end)) * (degree as f64 / 3.0 * span.weight(inner) / span.weight(end))
    };
    [point(span, 0), handle(0, 1), handle(degree, degree - 1), point(span, degree)]
}

/// The difference is a rational Bézier of three degrees more, which lies within its control points.
fn distance_bound(span: &Span, cubic: &[DVec2; 4]) -> f64 {
    let degree = span.degree();
    let falling = |from: usize, count: usize| -> f64 { (0..count).map(|step| (from - step) as f64).product() };
    let control_distance = |k: usize| {
        let (mut offset, mut total) = (DVec2::ZERO, 0.0);
        for j in k.saturating_sub(degree)..=k.min(3) {
            let share = [1.0, 3.0, 3.0, 1.0][j] * falling(k, j) * falling(degree + 3 - k, 3 - j) * span.weight(k - j);
            (offset, total) = (offset + (point(span, k - j) - cubic[j]) * share, total + share);
        }
        offset.length() / total
    };
    (0..=degree + 3).map(control_distance).fold(0.0, f64::max)
}

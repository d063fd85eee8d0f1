//! The nearest point of a polynomial span of at most degree 3, which most spans are.
//!
//! The distance is least at an end, or where the quintic `position · velocity` rises through 0. That
//! has no more roots in a range than its Bézier coefficients there have changes of sign.

use glam::DVec3;

use super::{Span, minimum::Minimum, xyz};

/// Lowers `best` to the span's least squared distance from the origin, if that is less.
pub(super) fn approach_origin(span: &Span, best: &mut Minimum) {
    let at = |index: usize| xyz(&span.coordinates[index * span.dimension..][..span.dimension]);
    let third = |from: usize, to: usize| at(from) + (at(to) - at(from)) / 3.0;
    let points @ [a, b, c, d]: [DVec3; 4] = match span.degree() {
        0 => [at(0); 4],
        1 => [at(0), third(0, 1), third(1, 0), at(1)],
        2 => [at(0), third(1, 0), third(1, 2), at(2)],
        _ => [at(0), at(1), at(2), at(3)],
    };
    let mut consider = |t: f64| {
        let value = bezier_at(points, t)[0].length_squared();
        if value < best.value {
            *best = Minimum { value, at: t };
        }
    };
    consider(0.0);
    consider(1.0);
    let [u, v, w] = [b - a, c - b, d - c];
    let slopes = [
        a.dot(u),
        (3.0 * b.dot(u) + 2.0 * a.dot(v)) / 5.0,
        (3.0 * c.dot(u) + 6.0 * b.dot(v) + a.dot(w)) / 10.0,
        (d.dot(u) + 6.0 * c.dot(v) + 3.0 * b.dot(w)) / 10.0,
        (2.0 * d.dot(v) + 3.0 * c.dot(w)) / 5.0,
        d.dot(w),
    ];
    rising_roots(slopes, [0.0, 1.0], &mut consider);
}

/// Visits each place in a range at which a quintic with these coefficients rises through 0.
fn rising_roots(mut values: [f64; 6], [start, end]: [f64; 2], visit: &mut impl FnMut(f64)) {
    // A root at the start belongs to the range before. There is one wherever the span stands still.
    let first = values.iter().position(|&value| value != 0.0).unwrap_or(5);
    let mut changes = (first..5).filter(|&index| (values[index] < 0.0) != (values[index + 1] < 0.0));
    let (Some(change), is_only) = (changes.next(), changes.next().is_none()) else { return };
    if is_only {
        if values[change] < 0.0 {
            let guess = (change as f64 + values[change] / (values[change] - values[change + 1])) / 5.0;
            visit(start + (end - start) * only_root(values, guess));
        }
    } else if end - start <= 1e-12 {
        visit(start);
    } else {
        let mut before = values;
        for (level, point) in before.iter_mut().enumerate().skip(1) {
            (0..6 - level).for_each(|index| values[index] = 0.5 * (values[index] + values[index + 1]));
            *point = values[0];
        }
        let middle = 0.5 * (start + end);
        rising_roots(before, [start, middle], visit);
        rising_roots(values, [middle, end], visit);
    }
}

/// Newton's method within a bracket, for a quintic that rises through 0 once.
fn only_root(values: [f64; 6], mut t: f64) -> f64 {
    let [mut low, mut high] = [0.0, 1.0];
    for _ in 0..100 {
        let [value, slope] = bezier_at(values, t);
        *if value < 0.0 { &mut low } else { &mut high } = t;
        let next = t - value / slope;
        if (next - t).abs() < 1e-9 {
            return next.clamp(low, high);
        }
        t = if next > low && next < high { next } else { 0.5 * (low + high) };
    }
    t
}

/// The value and the derivative, by de Casteljau's algorithm.
#[inline]
fn bezier_at<T, const N: usize>(mut values: [T; N], t: f64) -> [T; 2]
where
    T: Copy + std::ops::Add<Output = T> + std::ops::Sub<Output = T> + std::ops::Mul<f64, Output = T>,
{
    for level in 1..N - 1 {
        for index in 0..N - level {
            values[index] = values[index] * (1.0 - t) + values[index + 1] * t;
        }
    }
    [values[0] * (1.0 - t) + values[1] * t, (values[1] - values[0]) * (N - 1) as f64]
}

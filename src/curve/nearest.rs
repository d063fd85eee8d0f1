//! The point of a curve that is nearest to another.

use super::{
    Bounds, Curve, CurveError, Point, Span,
    bernstein::{Values, binomials},
    construct::{check_coordinates, expect_count},
    minimum::Minimum,
    point::{dot, norm},
};

/// The result of [`Curve::nearest`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// The curve's parameter there. Before a jump, it is the last that lies on this side.
    pub t: f64,
    /// The point on the curve.
    pub point: Point,
    /// Its distance from the point that was asked about.
    pub distance: f64,
}

impl Curve {
    /// The nearest point of the whole curve, to rounding; of equally near ones, any.
    ///
    /// It fails if `point` has another dimension or is not finite.
    pub fn nearest(&self, point: impl Into<Point>) -> Result<Nearest, CurveError> {
        let point: Point = point.into();
        expect_count("coordinates", self.dimension(), point.len())?;
        check_coordinates(&point, point.len())?;
        let seen_from_point = |index: usize| -> Span {
            let (origin, mut span) = self.local_span(index);
            span.shift(1.0, &Point::between(&point, &origin));
            span
        };
        // The nearest end of a span rules out most spans, whatever their order.
        let (mut reach, mut candidates): (f64, Vec<(f64, usize)>) = (f64::INFINITY, Vec::new());
        for index in 0..self.span_count() {
            let span = seen_from_point(index);
            let least = Bounds::around(&span.coordinates, span.dimension).distance_from_origin();
            reach = reach.min(norm(span.start()));
            if least <= reach || index == 0 {
                candidates.push((least, index));
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut best, mut best_span) = (Minimum { value: f64::INFINITY, at: 0.0 }, 0);
        for (least, index) in candidates {
            let before = best.value;
            if least * least >= before {
                break;
            }
            seen_from_point(index).approach_origin(&mut best);
            if best.value < before {
                best_span = index;
            }
        }
        let (local, distance) = seen_from_point(best_span).polish_approach(best.at);
        let mut t = self.parameter(best_span, local);
        if self.locate(t).0 > best_span && self.jumps_before(best_span + 1) {
            t = t.next_down();
        }
        Ok(Nearest { t, point: self.span(best_span).position_at(local), distance })
    }
}

impl Span {
    /// Lowers `best` to the least squared distance from the origin, if that is less.
    pub(super) fn approach_origin(self, best: &mut Minimum) {
        let noise = self.noise();
        best.search(self, Self::squared_distances, |squared| noise * (2.0 * squared.sqrt() + noise));
    }

    /// The Bézier coefficients of the squared distance from the origin.
    fn squared_distances(&self) -> Values {
        let degree = self.degree();
        // The scale keeps products of two binomials in range.
        let scale = 0.5f64.powi(degree as i32 / 2);
        let factors: Values = binomials(degree).enumerate().map(|(i, own)| own * scale * self.weight(i)).collect();
        let point = |index: usize| &self.coordinates[index * self.dimension..][..self.dimension];
        let coefficient = |sum: usize| -> f64 {
            let pairs = (sum.saturating_sub(degree)..=sum.min(degree)).map(|i| (i, factors[i] * factors[sum - i]));
            let total: f64 = pairs.clone().map(|(_, factor)| factor).sum();
            pairs.map(|(i, factor)| factor / total * dot(point(i), point(sum - i))).sum()
        };
        (0..=2 * degree).map(coefficient).collect()
    }

    /// Distances fix the parameter to only half its digits. Newton's method finds the rest.
    fn polish_approach(&self, t: f64) -> (f64, f64) {
        let found = self.derivatives_at(t, 2);
        let step = dot(&found[0], &found[1]) / (dot(&found[1], &found[1]) + dot(&found[0], &found[2]));
        let (before, moved) = (norm(&found[0]), if step.abs() < 1e-4 { (t - step).clamp(0.0, 1.0) } else { t });
        let after = norm(&self.position_at(moved));
        if after <= before + self.noise() { (moved, after) } else { (t, before) }
    }
}

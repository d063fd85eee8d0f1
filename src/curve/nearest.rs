//! The point of a curve that is nearest to another.

use smallvec::SmallVec;

use super::{
    Bounds, Curve, CurveError, Point, Span,
    bernstein::{Values, binomials},
    box_tree::{Aabb, BoxTree},
    construct::{check_coordinates, expect_count},
    minimum::Minimum,
    nearest_cubic,
    point::{dot, norm, xyz},
};
use crate::platform::Sort;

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
        let point = self.checked_point(point.into())?;
        let seen_from_point = |index: usize| seen_from(&point, self.local_span(index));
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
        candidates.stable_sort_by(|a, b| a.0.total_cmp(&b.0));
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
        Ok(self.nearest_in(best_span, &seen_from_point(best_span), best.at))
    }

    /// The [`nearest`](Self::nearest) point for each of many. They share a tree of the spans, so that
    /// each takes a time that grows only with the logarithm of the curve's size.
    pub fn nearest_to_each(
        &self,
        points: impl IntoIterator<Item = impl Into<Point>>,
    ) -> impl Iterator<Item = Result<Nearest, CurveError>> {
        let mut points = points.into_iter();
        let is_single = points.size_hint().1 == Some(1);
        let mut index: Option<SpanIndex> = None;
        std::iter::from_fn(move || {
            let point: Point = points.next()?.into();
            if is_single {
                return Some(self.nearest(point));
            }
            let index = index.get_or_insert_with(|| SpanIndex::of(self));
            Some(self.checked_point(point).map(|point| index.nearest(self, &point)))
        })
    }

    fn checked_point(&self, point: Point) -> Result<Point, CurveError> {
        expect_count("coordinates", self.dimension(), point.len())?;
        check_coordinates(&point, point.len())?;
        Ok(point)
    }

    /// The result for a place near `local` in a span, which `seen` gives in offsets from the point.
    fn nearest_in(&self, span: usize, seen: &Span, local: f64) -> Nearest {
        let (local, distance) = seen.polish_approach(local);
        let mut t = self.parameter(span, local);
        if t == self.span_range(span)[1] && span + 1 < self.span_count() && self.jumps_before(span + 1) {
            t = t.next_down();
        }
        Nearest { t, point: self.span(span).position_at(local), distance }
    }
}

/// A span in offsets from a point.
#[inline]
fn seen_from(point: &Point, (origin, mut span): (Point, Span)) -> Span {
    span.shift(1.0, &Point::between(point, &origin));
    span
}

/// The spans of a curve, with a tree of their boxes. Those have three dimensions, which still bound
/// the distance in more.
struct SpanIndex {
    spans: Vec<(Point, Span)>,
    tree: BoxTree,
}

impl SpanIndex {
    fn of(curve: &Curve) -> Self {
        let spans: Vec<(Point, Span)> = (0..curve.span_count()).map(|index| curve.local_span(index)).collect();
        let bounds = |(origin, span): &(Point, Span)| {
            let bounds = Aabb::around(span.points().map(|point| xyz(origin) + xyz(point)));
            bounds.grown(f64::EPSILON * bounds.magnitude())
        };
        Self { tree: BoxTree::new(spans.iter().map(bounds)), spans }
    }

    fn nearest(&self, curve: &Curve, point: &Point) -> Nearest {
        let seen = |index: usize| {
            let (origin, span) = &self.spans[index];
            // Unlike a clone, these copy all the numbers at once.
            let coordinates = SmallVec::from_slice(&span.coordinates);
            let copy = Span { dimension: span.dimension, coordinates, weights: SmallVec::from_slice(&span.weights) };
            seen_from(point, (origin.clone(), copy))
        };
        let mut best = Minimum { value: f64::INFINITY, at: 0.0 };
        let mut best_span: usize = 0;
        self.tree.nearest(xyz(point), f64::INFINITY, |index| {
            let before = best.value;
            seen(index).approach_origin(&mut best);
            if best.value < before {
                best_span = index;
            }
            best.value
        });
        curve.nearest_in(best_span, &seen(best_span), best.at)
    }
}

impl Span {
    /// Lowers `best` to the least squared distance from the origin, if that is less.
    pub(super) fn approach_origin(self, best: &mut Minimum) {
        if !self.is_rational() && self.degree() <= 3 && self.dimension <= 3 {
            return nearest_cubic::approach_origin(&self, best);
        }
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

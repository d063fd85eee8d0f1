//! Boxes round a curve.

use super::{Curve, Point, Span, bernstein::Values, minimum::Minimum, span::distance};

/// A box with sides along the axes, in any dimension. It holds at least one point.
#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    min: Point,
    max: Point,
}

impl Bounds {
    /// The least coordinate on each axis.
    pub fn min(&self) -> &Point {
        &self.min
    }

    /// The greatest coordinate on each axis.
    pub fn max(&self) -> &Point {
        &self.max
    }

    /// The distance between opposite corners.
    pub fn diagonal(&self) -> f64 {
        distance(&self.min, &self.max)
    }

    /// The smallest box that holds both. A box of fewer dimensions lies at 0 on the other axes.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let dimension = self.min.len().max(other.min.len());
        let merged = |a: &Point, b: &Point, pick: fn(f64, f64) -> f64| -> Point {
            (0..dimension).map(|axis| pick(*a.get(axis).unwrap_or(&0.0), *b.get(axis).unwrap_or(&0.0))).collect()
        };
        Self { min: merged(&self.min, &other.min, f64::min), max: merged(&self.max, &other.max, f64::max) }
    }

    /// The box round one or more points.
    pub(crate) fn around(coordinates: &[f64], dimension: usize) -> Self {
        let first = Point::from(&coordinates[..dimension]);
        let mut bounds = Self { min: first.clone(), max: first };
        coordinates.chunks_exact(dimension).skip(1).for_each(|point| bounds.include(point));
        bounds
    }

    /// The distance from the origin to the nearest point in the box.
    pub(super) fn distance_from_origin(&self) -> f64 {
        self.min.iter().zip(&*self.max).map(|(min, max)| min.max(-max).max(0.0).powi(2)).sum::<f64>().sqrt()
    }

    #[inline]
    fn include(&mut self, point: &[f64]) {
        for ((min, max), value) in self.min.iter_mut().zip(self.max.iter_mut()).zip(point) {
            (*min, *max) = (min.min(*value), max.max(*value));
        }
    }

    fn include_span(&mut self, span: &Span) {
        self.include(span.start());
        self.include(span.end());
        for axis in 0..span.dimension {
            let values = span.points().map(|point| point[axis]);
            if values.clone().any(|value| value < self.min[axis]) {
                self.min[axis] = least(values.clone().collect(), span, self.min[axis]);
            }
            if values.clone().any(|value| value > self.max[axis]) {
                self.max[axis] = -least(values.map(|value| -value).collect(), span, -self.max[axis]);
            }
        }
    }
}

/// The minimum of one coordinate of a span, or `known` if that is less. It covers the span's ends.
fn least(values: Values, span: &Span, known: f64) -> f64 {
    let first = values[0];
    let lower = match *values {
        [a, b, c] if !span.is_rational() => cubic_minimum([2.0 * (b - a), c - b - (b - a), 0.0]),
        [a, b, c, d] if !span.is_rational() => {
            cubic_minimum([3.0 * (b - a), 3.0 * (c - b - (b - a)), d - a - 3.0 * (c - b)])
        }
        _ => {
            let coordinates = values.iter().map(|value| value - first).collect();
            let axis = Span { dimension: 1, coordinates, weights: span.weights.clone() };
            let (noise, mut minimum) = (axis.noise(), Minimum { value: known - first, at: 0.0 });
            minimum.search(axis, |part| Values::from_slice(&part.coordinates), |_| noise);
            minimum.value
        }
    };
    if lower < known - first { known.min(first + lower) } else { known }
}

/// The local minimum of a·t + b·t² + c·t³ between 0 and 1, or 0 if there is none.
fn cubic_minimum([a, b, c]: [f64; 3]) -> f64 {
    let root = (b * b - 3.0 * a * c).sqrt();
    let t = if b >= 0.0 { -a / (b + root) } else { (root - b) / (3.0 * c) };
    if t > 0.0 && t < 1.0 { t * (a + t * (b + t * c)) } else { 0.0 }
}

impl Curve {
    /// The smallest box that holds the curve itself.
    pub fn bounds(&self) -> Bounds {
        if self.family() == super::Family::Polyline {
            return self.control_bounds();
        }
        let first = self.span(0);
        let mut bounds = Bounds::around(first.start(), first.dimension);
        bounds.include_span(&first);
        (1..self.span_count()).for_each(|index| bounds.include_span(&self.span(index)));
        bounds
    }

    /// The smallest box that holds the control points. A curve that passes through its points,
    /// such as a Catmull-Rom spline, may leave it.
    pub fn control_bounds(&self) -> Bounds {
        let dimension = self.dimension();
        if dimension > 3 {
            return Bounds::around(&self.copied_coordinates(), dimension);
        }
        let corners = self.stored().box_of(0..self.point_count(), dimension);
        let [min, max] = corners.map(|corner| Point::from(&corner.to_array()[..dimension]));
        Bounds { min, max }
    }
}

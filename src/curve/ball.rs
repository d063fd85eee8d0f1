//! Whether a curve passes through a ball.

use glam::DVec3;

use super::{Curve, Form, Span, minimum::Minimum, xyz};

impl Curve {
    /// Whether the curve itself comes within `radius` of `centre`, to rounding. It is how a bundle is
    /// picked from a tractogram, and much quicker than [`nearest`](Self::nearest).
    ///
    /// The curve's first three axes count, and those that it lacks are 0.
    pub fn passes_through(&self, centre: [f64; 3], radius: f64) -> bool {
        let (centre, squared) = (DVec3::from(centre), radius * radius);
        radius >= 0.0 && centre.is_finite() && self.pieces().iter().any(|piece| piece.comes_within(centre, squared))
    }

    fn comes_within(&self, centre: DVec3, squared: f64) -> bool {
        if self.shape.form == Form::Polyline {
            let points = self.positions_in(0..self.point_count()).map(|point| point - centre);
            let ends = points.clone().skip(1).chain(points.clone().take(usize::from(self.is_closed())));
            return points.zip(ends).any(|(start, end)| squared_distance_to_line(start, end) <= squared);
        }
        (0..self.span_count()).any(|index| {
            let (origin, span) = self.local_span(index);
            let offset = xyz(&origin) - centre;
            let points = span.points().map(|point| xyz(point) + offset);
            let (min, max) = points.clone().fold((DVec3::MAX, DVec3::MIN), |(min, max), at| (min.min(at), max.max(at)));
            if DVec3::ZERO.clamp(min, max).length_squared() > squared {
                return false;
            }
            let coordinates = points.flat_map(|point| point.to_array()).collect();
            let mut nearest = Minimum { value: f64::MAX, at: 0.0 };
            Span { dimension: 3, coordinates, weights: span.weights }.approach_origin(&mut nearest);
            nearest.value <= squared
        })
    }
}

/// From the origin to the line between two points.
pub(crate) fn squared_distance_to_line(start: DVec3, end: DVec3) -> f64 {
    let step = end - start;
    match (-start.dot(step), step.length_squared()) {
        (along, _) if along <= 0.0 => start.length_squared(),
        (along, whole) if along >= whole => end.length_squared(),
        (along, whole) => (start + step * (along / whole)).length_squared(),
    }
}

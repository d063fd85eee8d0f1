//! Lines that follow a curve to a tolerance.

use super::{
    Curve, CurveError, Point, Sample, Span,
    error::require,
    minimum::Minimum,
    point::{dot, magnitude},
    span::distance,
    stretch::{Stretch, check_sample_count},
};

impl Curve {
    /// Whether all of the curve lies within `tolerance` of the line segment between its ends.
    pub fn is_straight(&self, tolerance: f64) -> bool {
        let (start, end) = self.domain().into_inner();
        let ends = [self.point(start), self.point(end)];
        let stays_near = |index: usize| -> bool {
            let (origin, span) = self.local_span(index);
            let [from, to] = ends.each_ref().map(|end| Point::between(&origin, end));
            let noise = span.noise() + 8.0 * f64::EPSILON * magnitude(&from).max(magnitude(&to));
            let limit = -(tolerance + noise);
            // Distance from a segment is convex, so the control points bound it.
            let closeness = |part: &Span| part.points().map(|point| -distance_to_segment(point, &from, &to)).collect();
            let mut least = Minimum { value: limit, at: 0.0 };
            least.search(span, closeness, |value| if value < limit { f64::INFINITY } else { -1e-9 * limit });
            least.value == limit
        };
        tolerance >= 0.0 && (0..self.span_count()).all(stays_near)
    }

    /// The vertices of a polyline that is within `tolerance` of the curve, made one at a time.
    ///
    /// They lie on the curve, and include the ends of every span. A tolerance is refused if
    /// rounding would exceed it, or if it needs about [`MAX_SAMPLES`](Self::MAX_SAMPLES) points.
    pub fn flatten(&self, tolerance: f64) -> Result<impl Iterator<Item = Sample>, CurveError> {
        require(tolerance > 0.0, "the tolerance", tolerance, "above 0")?;
        let range = self.checked_range(&None)?;
        let (mut least, mut estimate): (f64, f64) = (0.0, 0.0);
        for Stretch { origin, span, .. } in self.stretches(range) {
            least = least.max(4.0 * span.noise() + 2.0 * f64::EPSILON * magnitude(&origin));
            estimate += (span.degree() as f64 * span.deviation() / tolerance).sqrt();
        }
        if tolerance < least {
            return Err(CurveError::TooFine { name: "the tolerance", value: tolerance, least });
        }
        check_sample_count(estimate)?;
        let mut strip: usize = 0;
        Ok(self.stretches(range).flat_map(move |stretch| {
            let jumps = self.jumps_before(stretch.index);
            strip += usize::from(jumps);
            let (strip, start) = (strip, (jumps || stretch.index == 0).then_some((0.0, 0.0)));
            start.into_iter().chain(stretch.span.clone().flat_parts(tolerance)).map(move |(local, error)| Sample {
                t: stretch.parameter(local),
                point: stretch.point(self, local),
                error,
                strip,
            })
        }))
    }

    /// The lines between the vertices of [`flatten`](Self::flatten). None crosses a jump.
    pub fn lines(&self, tolerance: f64) -> Result<impl Iterator<Item = [Point; 2]>, CurveError> {
        let mut last: Option<Sample> = None;
        Ok(self.flatten(tolerance)?.filter_map(move |next| {
            let before = last.replace(next.clone()).filter(|before| before.strip == next.strip)?;
            Some([before.point, next.point])
        }))
    }
}

impl Span {
    /// A bound on the distance from the span to its chord.
    fn deviation(&self) -> f64 {
        let inner = self.points().take(self.degree()).skip(1);
        let farthest = inner.map(|point| distance_to_segment(point, self.start(), self.end())).fold(0.0, f64::max);
        // The two ends of a polynomial span always have at least this share.
        let ends = if self.is_rational() { 0.0 } else { 0.5f64.powi(self.degree().max(1) as i32 - 1) };
        farthest * (1.0 - ends)
    }

    /// The local parameter at the end of each part that is flat enough, and its deviation.
    fn flat_parts(self, tolerance: f64) -> impl Iterator<Item = (f64, f64)> {
        let mut waiting: Vec<(Self, f64, f64)> = vec![(self, 0.0, 1.0)];
        std::iter::from_fn(move || {
            let (mut part, start, mut end) = waiting.pop()?;
            loop {
                let deviation = part.deviation();
                if deviation <= tolerance {
                    return Some((end, deviation));
                }
                // Deviation falls with the square of the length, so this cuts between equal parts.
                let parts = (deviation / tolerance).sqrt().ceil().max(2.0);
                let cut = (parts / 2.0).floor() / parts;
                let middle = start + (end - start) * cut;
                waiting.push((part.clone().after(cut), middle, end));
                (part, end) = (part.before(cut), middle);
            }
        })
    }
}

fn distance_to_segment(point: &[f64], start: &[f64], end: &[f64]) -> f64 {
    let (offset, chord) = (Point::between(start, point), Point::between(start, end));
    let share = 1f64.min(0f64.max(dot(&offset, &chord) / dot(&chord, &chord)));
    distance(&offset, &chord.times(share))
}

//! Walking over the spans in a range of the parameter.

use std::ops::RangeInclusive;

use super::{Curve, CurveError, Point, Span, error::require};

/// The part of one span that lies in a range.
pub(super) struct Stretch {
    pub index: usize,
    /// The curve's parameters at its ends.
    pub range: [f64; 2],
    pub origin: Point,
    /// In offsets from `origin`.
    pub span: Span,
}

impl Stretch {
    /// The curve's parameter at a local one. Both ends are exact.
    pub fn parameter(&self, local: f64) -> f64 {
        let [start, end] = self.range;
        if local >= 1.0 { end } else { (start + (end - start) * local).min(end) }
    }

    /// The point at a local parameter, in world coordinates.
    pub fn point(&self, curve: &Curve, local: f64) -> Point {
        // Adding the origin back would round the ends of a span, which are often given points.
        match curve.span_range(self.index) {
            [start, _] if local <= 0.0 && start == self.range[0] => curve.span(self.index).start().into(),
            [_, end] if local >= 1.0 && end == self.range[1] => {
                let is_seam = curve.is_closed() && self.index + 1 == curve.span_count();
                if is_seam { curve.span(0).start().into() } else { curve.span(self.index).end().into() }
            }
            _ => self.span.position_at(local).plus(1.0, &self.origin),
        }
    }
}

impl Curve {
    /// The nearest parameter in the domain. NaN gives the start.
    pub(super) fn clamped(&self, t: f64) -> f64 {
        let (start, end) = self.domain().into_inner();
        end.min(start.max(t))
    }

    /// A caller's range, clamped to the domain. No range is the whole domain.
    pub(super) fn checked_range(&self, range: &Option<RangeInclusive<f64>>) -> Result<[f64; 2], CurveError> {
        let (start, end) = range.clone().unwrap_or_else(|| self.domain()).into_inner();
        require(!start.is_nan(), "the start of the range", start, "a number")?;
        require(start <= end, "the end of the range", end, "a number that is not below its start")?;
        Ok([start, end].map(|t| self.clamped(t)))
    }

    /// The indices of the first and last span that a range in the domain covers.
    pub(super) fn spans_in(&self, [start, end]: [f64; 2]) -> [usize; 2] {
        let (first, last) = (self.locate(start).0, self.locate(end).0);
        [first, last - usize::from(last > first && self.span_range(last)[0] == end)]
    }

    /// One stretch for each span that a range in the domain covers. There is at least one.
    pub(super) fn stretches(&self, range: [f64; 2]) -> impl ExactSizeIterator<Item = Stretch> {
        let [first, last] = self.spans_in(range);
        (first..last + 1).map(move |index| self.stretch(index, range))
    }

    pub(super) fn stretch(&self, index: usize, [start, end]: [f64; 2]) -> Stretch {
        let ((origin, span), [low, high]) = (self.local_span(index), self.span_range(index));
        let range = [start.max(low), end.min(high)];
        let [from, to] = range.map(|t| (t - low) / (high - low));
        Stretch { index, range, origin, span: span.part(from, to) }
    }
}

/// Refuses more points than [`Curve::MAX_SAMPLES`].
pub(super) fn check_sample_count(requested: f64) -> Result<(), CurveError> {
    if requested <= Curve::MAX_SAMPLES as f64 { Ok(()) } else { Err(CurveError::TooManySamples { requested }) }
}

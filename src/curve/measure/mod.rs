//! Arc length, and the parameter at a distance.

mod options;
mod piece;
mod planar;
mod quadrature;

use super::{Curve, CurveError, Form, Point, Span, error::require, span::distance, stretch::check_sample_count};
pub use options::{LengthOptions, LengthStop, Measurement};
pub(super) use quadrature::Meter;
use quadrature::{ACCURACY, FINEST};

impl Curve {
    /// The arc length, to 1e-9 relative. A jump has no length.
    pub fn length(&self) -> f64 {
        match &self.shape.form {
            Form::Polyline => self.control_polygon_length(),
            Form::Path { pieces, .. } => pieces.iter().map(Self::length).sum(),
            _ => (0..self.span_count()).map(|index| self.with_local_span(index, Span::measured_length)).sum(),
        }
    }

    /// The arc length between two parameters in either order, to 1e-9 relative, but no finer than
    /// 2e-15 of the size of a span that is cut. They are clamped to the domain.
    pub fn length_between(&self, a: f64, b: f64) -> f64 {
        let [a, b] = [a, b].map(|t| self.clamped(t));
        self.stretches([a.min(b), a.max(b)]).map(|stretch| stretch.span.measured_length()).sum()
    }

    /// The arc length to a chosen accuracy under a cap on work, with an account of both.
    ///
    /// ```
    /// # use splinecast::{Curve, LengthOptions, LengthStop};
    /// let curve = Curve::bezier([[0, 0], [1, 4], [2, 2]])?;
    /// let found = curve.measure(&LengthOptions::default().with_range(0.3..=0.8).with_accuracy(1e-12))?;
    /// assert!((found.length - 1.433894809584).abs() < 1e-11);
    /// assert_eq!(found.stop, LengthStop::Accurate);
    /// # Ok::<(), splinecast::CurveError>(())
    /// ```
    pub fn measure(&self, options: &LengthOptions) -> Result<Measurement, CurveError> {
        require(options.accuracy > 0.0, "the accuracy", options.accuracy, "above 0")?;
        let stretches = self.stretches(self.checked_range(&options.range)?);
        let (mut meter, mut waiting, mut cutting) = (Meter::new(options.accuracy), stretches.len(), 0.0);
        for stretch in stretches {
            waiting -= 1;
            meter.max_steps = options.max_steps.saturating_sub(waiting);
            meter.add(&stretch.span);
            // Cutting a span rounds at the size of the whole.
            if stretch.range != self.span_range(stretch.index) && stretch.range[0] < stretch.range[1] {
                cutting += self.local_span(stretch.index).1.noise();
            }
        }
        let error = (meter.error + cutting).max(FINEST / 2.0 * meter.length);
        let stop = match error <= options.accuracy * meter.length || error == 0.0 {
            true => LengthStop::Accurate,
            false if meter.ran_out => LengthStop::StepLimit,
            false => LengthStop::Rounding,
        };
        Ok(Measurement { length: meter.length, error, steps: meter.steps, stop })
    }

    /// The parameter at which the curve has covered `distance` from its start, to 1e-9 of the
    /// curve's length, or as near as an f64 parameter can say. The distance is clamped between 0 and the length.
    ///
    /// It measures the curve up to there. For many distances use [`sample`](Self::sample).
    pub fn parameter_at_length(&self, distance: f64) -> f64 {
        let mut left = distance.max(0.0);
        for index in 0..self.span_count() {
            let mut found: Option<f64> = None;
            let within = |length: f64| (left <= length).then_some(left);
            left -= self.with_local_span(index, |span| span.locate_distances(ACCURACY, within, |t, _| found = Some(t)));
            if let Some(local) = found {
                return self.parameter(index, local);
            }
        }
        *self.domain().end()
    }

    /// The length of the polyline through `count` points at even steps of the parameter, ends
    /// included. It stops at a jump and goes on from the other side.
    pub fn polyline_length(&self, count: usize) -> Result<f64, CurveError> {
        require(count >= 2, "the number of points", count as f64, "at least 2")?;
        check_sample_count(count as f64)?;
        let (start, end) = self.domain().into_inner();
        let mut parameters =
            (1..count - 1).map(|step| start + (end - start) * (step as f64 / (count - 1) as f64)).peekable();
        let (mut length, mut last): (f64, Option<(Point, Point)>) = (0.0, None);
        for index in 0..self.span_count() {
            let ((origin, span), [low, high]) = (self.local_span(index), self.span_range(index));
            let ends_strip = index + 1 == self.span_count() || self.jumps_before(index + 1);
            let first = last.is_none().then_some(0.0);
            let inner = std::iter::from_fn(|| parameters.next_if(|&t| t <= high)).map(|t| (t - low) / (high - low));
            for local in first.into_iter().chain(inner).chain(ends_strip.then_some(1.0)) {
                let offset = span.position_at(local);
                if let Some((last_origin, last_offset)) = &last {
                    length += distance(&Point::between(last_origin, &origin).plus(1.0, &offset), last_offset);
                }
                last = Some((origin.clone(), offset));
            }
            last.take_if(|_| ends_strip);
        }
        Ok(length)
    }

    /// Calls `measure` with a span that has lost no detail to the curve's distance from the origin.
    #[inline]
    fn with_local_span<T>(&self, index: usize, measure: impl FnOnce(&Span) -> T) -> T {
        match self.shape.form {
            // Its spans are its own control points, so there is no rounding to avoid.
            Form::Bezier { .. } => measure(&self.span(index)),
            _ => measure(&self.local_span(index).1),
        }
    }

    /// The length of the lines between the control points, all the way round if the curve wraps
    /// round them. A path gives the sum over its pieces.
    pub fn control_polygon_length(&self) -> f64 {
        if let Form::Path { pieces, .. } = &self.shape.form {
            return pieces.iter().map(Self::control_polygon_length).sum();
        }
        let coordinates = self.copied_coordinates();
        let points = coordinates.chunks_exact(self.dimension());
        let wraps = self.is_closed() && self.shape.form.wraps_when_closed();
        let ends = points.clone().skip(1).chain(points.clone().take(usize::from(wraps)));
        points.zip(ends).fold(0.0, |sum, (start, end)| sum + distance(start, end))
    }
}

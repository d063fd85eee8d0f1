//! Points and derivatives at many parameters, into one array.

use super::{Curve, CurveError, Point, Span, construct::expect_count, error::require};

/// A span that is ready to be evaluated many times.
struct Prepared {
    range: [f64; 2],
    /// The derivative itself if the span is a polynomial, and otherwise the span.
    span: Span,
    /// The order of the derivative that is still to be taken.
    order: usize,
}

impl Curve {
    /// Writes the [`derivative`](Self::derivative) at each parameter into `out`, point by point. Order 0
    /// gives the points. This is many times as fast as a call for each, in any order of the parameters.
    ///
    /// It fails as `derivative` does, or unless `out` has `dimension` numbers for each parameter.
    pub fn evaluate_into(&self, parameters: &[f64], order: usize, out: &mut [f64]) -> Result<(), CurveError> {
        require(order <= Self::MAX_DEGREE, "the derivative's order", order as f64, "at most 512")?;
        expect_count("numbers for the result", parameters.len() * self.dimension(), out.len())?;
        // A few parameters on a long curve share one slot, so that their cost does not grow with it.
        let slot_count = if self.span_count() <= parameters.len() { self.span_count() } else { 1 };
        let mut slots: Vec<Option<(usize, Prepared)>> = (0..slot_count).map(|_| None).collect();
        let mut done: usize = 0;
        while let Some(&first) = parameters.get(done) {
            let index = self.locate(first).0;
            let slot = &mut slots[index % slot_count];
            slot.take_if(|(held, _)| *held != index);
            let prepared = &slot.get_or_insert_with(|| (index, self.prepared(index, order))).1;
            let [start, end] = prepared.range;
            let count = 1 + parameters[done + 1..].iter().take_while(|&&t| t >= start && t < end).count();
            let run = &mut out[done * self.dimension()..][..count * self.dimension()];
            prepared.evaluate(&parameters[done..done + count], run);
            if order > 0 && !run.iter().fold(true, |all, value| all & value.is_finite()) {
                return Err(CurveError::Overflow { what: "the derivative" });
            }
            done += count;
        }
        Ok(())
    }

    fn prepared(&self, index: usize, order: usize) -> Prepared {
        let range = self.span_range(index);
        let mut span = if order == 0 { self.span(index) } else { self.local_span(index).1 };
        if span.is_rational() {
            return Prepared { range, span, order };
        }
        for _ in 0..order.min(span.degree() + 1) {
            let (degree, dimension) = (span.degree(), span.dimension);
            let values = &mut span.coordinates;
            for at in 0..degree * dimension {
                values[at] = (values[at + dimension] - values[at]) * degree as f64 / (range[1] - range[0]);
            }
            values.truncate(degree * dimension);
            values.resize(degree.max(1) * dimension, 0.0);
        }
        Prepared { range, span, order: 0 }
    }
}

impl Prepared {
    #[inline]
    fn local(&self, t: f64) -> f64 {
        1f64.min(0f64.max((t - self.range[0]) / (self.range[1] - self.range[0])))
    }

    fn evaluate(&self, parameters: &[f64], out: &mut [f64]) {
        match (self.order, self.span.degree()) {
            (0, 1) => self.blend([1.0, 1.0], parameters, out),
            (0, 2) => self.blend([1.0, 2.0, 1.0], parameters, out),
            (0, 3) => self.blend([1.0, 3.0, 3.0, 1.0], parameters, out),
            (0, 4) => self.blend([1.0, 4.0, 6.0, 4.0, 1.0], parameters, out),
            (0, 5) => self.blend([1.0, 5.0, 10.0, 10.0, 5.0, 1.0], parameters, out),
            _ => {
                let width = self.range[1] - self.range[0];
                for (&t, out) in parameters.iter().zip(out.chunks_exact_mut(self.span.dimension)) {
                    let by_local: Point = self.span.derivatives_at(self.local(t), self.order).swap_remove(self.order);
                    let by_t = by_local.iter().map(|&value| (0..self.order).fold(value, |value, _| value / width));
                    out.iter_mut().zip(by_t).for_each(|(out, value)| *out = value);
                }
            }
        }
    }

    /// [`Span::position_at`] for a degree that the compiler knows, with this row of Pascal's triangle.
    #[inline]
    fn blend<const N: usize>(&self, binomials: [f64; N], parameters: &[f64], out: &mut [f64]) {
        let (dimension, is_rational) = (self.span.dimension, self.span.is_rational());
        let factors: [f64; N] = std::array::from_fn(|point| binomials[point] * self.span.weight(point));
        let points: [&[f64]; N] = std::array::from_fn(|point| &self.span.coordinates[point * dimension..][..dimension]);
        for (&t, out) in parameters.iter().zip(out.chunks_exact_mut(dimension)) {
            let local = self.local(t);
            let mut shares = factors;
            let [mut rising, mut falling] = [1.0; 2];
            for point in 1..N {
                rising *= local;
                falling *= 1.0 - local;
                shares[point] *= rising;
                shares[N - 1 - point] *= falling;
            }
            if is_rational {
                let total: f64 = shares.iter().sum();
                shares = shares.map(|share| share / total);
            }
            let anchor = points[if local < 0.5 { 0 } else { N - 1 }];
            for (axis, (out, anchor)) in out.iter_mut().zip(anchor).enumerate() {
                *out = anchor + (0..N).map(|point| shares[point] * (points[point][axis] - anchor)).sum::<f64>();
            }
        }
    }
}

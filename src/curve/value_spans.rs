//! How a value runs along a curve: as one more coordinate would, with the curve's basis and weights.

use smallvec::{SmallVec, smallvec};

use super::{Curve, Form, Span, basis, spans};

type Numbers = SmallVec<[f64; 18]>;

impl Curve {
    /// A named value at `t`, which is clamped to the domain. It is `None` if the curve has no such
    /// value, or inside a span that uses a missing number.
    ///
    /// A value runs as one more coordinate would, with the curve's own basis and weights. On a
    /// Hermite curve it is linear between the points.
    pub fn value_at(&self, name: &str, t: f64) -> Option<f64> {
        let (index, local) = self.locate(t);
        let (piece, index) = self.piece_of_span(index);
        let value: f64 = match piece.values(name)? {
            &[constant] => constant,
            numbers => match piece.value_span(index, numbers) {
                span if local == 0.0 => span.start()[0],
                span if local == 1.0 => span.end()[0],
                span => span.position_at(local)[0],
            },
        };
        (!value.is_nan()).then_some(value)
    }

    /// One span of a value that has a number for each control point, on a curve that is no path.
    ///
    /// If the span uses a missing number, its inner points are NaN, and so is an end that depends on it.
    pub(crate) fn value_span(&self, index: usize, numbers: &[f64]) -> Span {
        let window = self.value_window(index, numbers);
        if !window.iter().any(|number| number.is_nan()) {
            return self.span_of_window(index, window);
        }
        let mask = self.span_of_window(index, window.iter().map(|number| f64::from(number.is_nan())).collect());
        let known = window.iter().map(|&number| if number.is_nan() { 0.0 } else { number });
        let mut span = self.span_of_window(index, known.collect());
        let degree = span.degree();
        for (point, (number, mask)) in span.coordinates.iter_mut().zip(mask.coordinates).enumerate() {
            if mask != 0.0 || (1..degree).contains(&point) {
                *number = f64::NAN;
            }
        }
        span
    }

    /// The numbers that a span's basis applies to, in the order of [`cubic_window`](Self::cubic_window).
    pub(super) fn value_window(&self, span: usize, numbers: &[f64]) -> Numbers {
        let count = numbers.len();
        let run = |first: usize, degree: usize| (first..=first + degree).map(|at| numbers[at % count]).collect();
        match &self.shape.form {
            Form::Polyline => run(span, 1),
            Form::Bezier { degree } => run(span * degree, *degree),
            Form::Nurbs { degree, intervals, .. } => run(intervals[span] - degree, *degree),
            Form::Basis { step, .. } => run(span * step, 3),
            // With the chord as both tangents, the cubic is a line.
            Form::Hermite { .. } => {
                let [start, end] = [numbers[span], numbers[span + 1]];
                smallvec![start, end, end - start, end - start]
            }
            Form::CatmullRom { through_ends: true, .. } if !self.is_closed() => {
                let [start, end] = [numbers[span], numbers[span + 1]];
                let before = span.checked_sub(1).map_or(start + (start - end), |at| numbers[at]);
                smallvec![before, start, end, numbers.get(span + 2).copied().unwrap_or(end + (end - start))]
            }
            _ => run(span, 3),
        }
    }

    fn span_of_window(&self, index: usize, window: Numbers) -> Span {
        let four = || -> [f64; 4] { std::array::from_fn(|at| window[at]) };
        let cubic: [f64; 4] = match &self.shape.form {
            Form::Polyline | Form::Path { .. } => {
                return Span { dimension: 1, coordinates: window, weights: smallvec![] };
            }
            Form::Bezier { degree } => {
                return Span { dimension: 1, coordinates: window, weights: self.span_weights(index * degree, *degree) };
            }
            Form::Nurbs { degree, knots, intervals } => {
                let knot = intervals[index];
                let mut span =
                    Span { dimension: 1, coordinates: window, weights: self.span_weights(knot - degree, *degree) };
                span.clamp_knots(&knots[knot + 1 - degree..=knot + degree]);
                return span;
            }
            Form::Hermite { .. } => spans::hermite_axis(four()),
            Form::CatmullRom { alpha, .. } => {
                spans::catmull_rom_axis(four(), Self::catmull_rom_handles(&self.cubic_window(index), *alpha))
            }
            Form::BSpline | Form::Beta { .. } | Form::Basis { .. } => {
                let rows = basis::bezier_rows(&self.basis_matrix().unwrap_or_default());
                spans::matrix_axis(four(), &rows, basis::is_affine(&rows))
            }
        };
        Span { dimension: 1, coordinates: Numbers::from_slice(&cubic), weights: smallvec![] }
    }
}

impl Span {
    /// A value's span at a local parameter. It is NaN throughout if the span uses a missing number.
    pub(crate) fn value_at(&self, local: f64) -> f64 {
        if self.coordinates.iter().any(|number| number.is_nan()) { f64::NAN } else { self.position_at(local)[0] }
    }

    /// What bounds one coordinate's second derivative in Wang's formula: a step of `h` leaves the
    /// coordinate within `bend·h²/8` of a line.
    pub(crate) fn bend(&self, axis: usize) -> f64 {
        let (degree, number) = (self.degree(), |index: usize| self.coordinates[index * self.dimension + axis]);
        let offsets = (0..=degree).map(|index| number(index) - number(0));
        let radius = offsets.fold(0.0, |most: f64, offset| most.max(offset.abs()));
        let second = |of: &dyn Fn(usize) -> f64, index: usize| (of(index) - 2.0 * of(index - 1) + of(index - 2)).abs();
        let (weight, weighted) = (|index| self.weight(index), |index| self.weight(index) * (number(index) - number(0)));
        let most =
            (2..=degree).map(|index| second(&weighted, index) + radius * second(&weight, index)).fold(0.0, f64::max);
        (degree * degree.saturating_sub(1)) as f64 * most / (0..=degree).map(weight).fold(f64::INFINITY, f64::min)
    }
}

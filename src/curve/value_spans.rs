//! How a value runs along a curve: as one more coordinate would, with the curve's basis and weights.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::{Curve, Form, Shape, Span, basis, spans};

type Numbers = SmallVec<[f64; 18]>;

/// A named value of one curve, in the form that drawing takes.
#[derive(Clone, Debug)]
#[allow(dead_code, reason = "only drawing by value reads it")]
pub(crate) enum ValueCurve {
    /// The curve has no such value, or none of its numbers is known.
    Missing,
    Constant(f64),
    Varying {
        /// One-dimensional, with the spans and the domain of the curve, and finite everywhere.
        curve: Curve,
        /// For each span, whether the value is missing there. Empty if it is nowhere.
        missing: Vec<bool>,
    },
}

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

    /// A named value as a curve of its own. Where no number is missing, that reads the value's pool
    /// in place, except on a path or a Catmull-Rom curve that is not uniform.
    #[allow(dead_code, reason = "only drawing by value calls it")]
    pub(crate) fn value_curve(&self, name: &str) -> ValueCurve {
        let pieces = self.pieces();
        let mut all = pieces.iter().flat_map(|piece| piece.values(name).unwrap_or(&[f64::NAN]));
        let Some(&known) = all.clone().find(|number| !number.is_nan()) else { return ValueCurve::Missing };
        if pieces.iter().all(|piece| piece.values(name) == Some(&[known])) {
            return ValueCurve::Constant(known);
        }
        let mut missing: Vec<bool> = Vec::new();
        if all.any(|number| number.is_nan()) {
            for piece in pieces {
                missing.extend((0..piece.span_count()).map(|index| match piece.values(name).unwrap_or(&[f64::NAN]) {
                    [constant] => constant.is_nan(),
                    numbers => piece.value_window(index, numbers).iter().any(|number| number.is_nan()),
                }));
            }
        }
        let curve = match self.shape.form {
            Form::Path { .. } => Self::joined(pieces.iter().map(|piece| piece.piece_value_curve(name, known))),
            _ => self.piece_value_curve(name, known),
        };
        ValueCurve::Varying { curve, missing }
    }

    /// For a curve that is no path, with `filler` in place of missing numbers.
    fn piece_value_curve(&self, name: &str, filler: f64) -> Self {
        let filled = |&number: &f64| if number.is_nan() { filler } else { number };
        let Some((pool, range)) = self.column(name).filter(|(_, range)| range.len() > 1) else {
            let constant = self.values(name).map_or(filler, |numbers| filled(&numbers[0]));
            return Self::derived(Form::Polyline, 1, &vec![constant; self.span_count() + 1], None);
        };
        let numbers: &[f64] = &pool[range.clone()];
        let form: Form = match &self.shape.form {
            // Its basis comes from the distances between its points.
            Form::CatmullRom { alpha, .. } if *alpha != 0.0 => {
                let numbers: Vec<f64> = numbers.iter().map(filled).collect();
                let spans = (0..self.span_count()).map(|index| self.value_span(index, &numbers).coordinates);
                let chain = spans.enumerate().flat_map(|(index, span)| span.into_iter().skip(index.min(1)));
                return Self::derived(Form::Bezier { degree: 3 }, 1, &chain.collect::<Vec<f64>>(), None);
            }
            Form::Hermite { .. } => Form::Polyline,
            form => form.clone(),
        };
        let closed = self.is_closed() && self.shape.form.wraps_when_closed();
        let weights = self.shape.weights.clone();
        let shape = Arc::new(Shape { form, dimension: 1, point_count: numbers.len(), closed, weights });
        if numbers.iter().any(|number| number.is_nan()) {
            return Self::on(shape, &numbers.iter().map(filled).collect(), 0);
        }
        Self::on(shape, pool, range.start)
    }

    /// One span of a value that has a number for each control point, on a curve that is no path.
    ///
    /// If the span uses a missing number, its inner points are NaN, and so is an end that depends on it.
    pub(super) fn value_span(&self, index: usize, numbers: &[f64]) -> Span {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_curve_has_the_same_spans_and_values() {
        let points = [[0, 0], [1, 5], [2, 1], [9, 4], [7, 7], [3, 8], [0, 0]];
        let families = [
            Curve::polyline(points).and_then(|curve| curve.with_closed(true)),
            Curve::hermite(points, points).and_then(|curve| curve.with_closed(true)),
            Curve::bspline(points),
            Curve::catmull_rom_through(points).and_then(|curve| curve.with_alpha(0.5)),
            Curve::nurbs_clamped(2, points).and_then(|curve| curve.with_weights([1, 2, 3, 1, 2, 3, 1])),
        ];
        for first in [2.0, f64::NAN] {
            let numbers = [first, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0];
            let mut curves = families.clone().map(|curve| curve.unwrap().with_values("v", &numbers).unwrap()).to_vec();
            let plain = [curves[4].without_values(), curves[4].with_values("v", &[3]).unwrap()];
            assert!(matches!(plain[0].value_curve("v"), ValueCurve::Missing));
            assert!(matches!(plain[1].value_curve("v"), ValueCurve::Constant(3.0)));
            assert!(!plain[0].is_clone_of(&curves[4]) && !plain[1].is_clone_of(&curves[4]));
            curves.push(Curve::path(curves.iter().chain(&plain).cloned()).unwrap());
            for source in curves {
                let ValueCurve::Varying { curve, missing } = source.value_curve("v") else { panic!("{source}") };
                assert_eq!((curve.span_count(), curve.domain()), (source.span_count(), source.domain()));
                for span in 0..curve.span_count() {
                    let t = source.parameter(span, 0.3);
                    let (found, expected) = (curve.point(t)[0], source.value_at("v", t));
                    assert_eq!(missing.get(span) == Some(&true), expected.is_none());
                    assert!((found - expected.unwrap_or(found)).abs() < 1e-12, "{source}");
                }
            }
        }
    }
}

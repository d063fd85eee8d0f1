//! Carrying values through a change of control points, as further axes of the points.

use std::{collections::BTreeMap, sync::Arc};

use super::{Column, Curve, Form, Span, point::magnitude, shape::Tags};
use crate::platform::inserted;

/// The values of a curve, split into those that stay as they are and those that become axes.
pub(super) struct Lift {
    dimension: usize,
    constants: Vec<Column>,
    /// The names of the axes after the curve's own.
    axes: Vec<Arc<str>>,
    tags: Option<Arc<Tags>>,
}

impl Lift {
    pub fn of(curve: &Curve) -> Self {
        let mut lift = Self {
            dimension: curve.dimension(),
            constants: Vec::new(),
            axes: Vec::new(),
            tags: curve.tags_to_pass_on(),
        };
        let named: BTreeMap<&Arc<str>, &[f64]> = inserted(curve.pieces().iter().flat_map(Curve::own_values));
        for (name, numbers) in named {
            let is_same = |piece: &Curve| match piece.values(name) {
                Some([own]) => own.to_bits() == numbers[0].to_bits(),
                _ => false,
            };
            if curve.pieces().iter().all(is_same) {
                lift.constants.push(Column::of_curve(name, numbers));
            } else {
                lift.axes.push(Arc::clone(name));
            }
        }
        lift
    }

    /// One span of the curve, with the further axes.
    pub fn span(&self, curve: &Curve, index: usize) -> Span {
        let (piece, index) = curve.piece_of_span(index);
        self.with_axes(piece.span(index), piece, |numbers| piece.value_span(index, numbers).coordinates.to_vec())
    }

    /// All control points of a curve that is no path, with the further axes, held as if they were one span's.
    pub fn control_points(&self, curve: &Curve) -> Span {
        let (coordinates, weights) = (curve.coordinates().into(), curve.weights().unwrap_or_default().into());
        self.with_axes(Span { dimension: self.dimension, coordinates, weights }, curve, <[f64]>::to_vec)
    }

    fn with_axes(&self, span: Span, piece: &Curve, at_points: impl Fn(&[f64]) -> Vec<f64>) -> Span {
        if self.axes.is_empty() {
            return span;
        }
        let axis = |name: &Arc<str>| match piece.values(name).unwrap_or(&[f64::NAN]) {
            &[constant] => vec![constant; span.degree() + 1],
            numbers => at_points(numbers),
        };
        let axes: Vec<Vec<f64>> = self.axes.iter().map(axis).collect();
        let points = span.points().enumerate();
        let lifted = points.flat_map(|(at, point)| point.iter().copied().chain(axes.iter().map(move |axis| axis[at])));
        Span { dimension: self.dimension + axes.len(), coordinates: lifted.collect(), weights: span.weights }
    }

    /// Whether the last point so far can be the first of `next` too, without a change to any value.
    /// If so, it takes the numbers that only `next` knows.
    pub fn merge(&self, coordinates: &mut [f64], next: &Span) -> bool {
        let last = coordinates.len() - next.dimension;
        let (end, start) = (&mut coordinates[last + self.dimension..], &next.start()[self.dimension..]);
        let agree = |(axis, (end, start)): (usize, (&f64, &f64))| match [end.is_nan(), start.is_nan()] {
            [true, true] => true,
            [false, false] => {
                let around = next.points().map(|point| point[self.dimension + axis] - start);
                let reach = around.fold(0.0, |reach: f64, offset| reach.max(offset.abs()));
                (end - start).abs() <= 1e-9 * reach + 64.0 * f64::EPSILON * magnitude(&[*end, *start])
            }
            // The span in which it is missing needs an inner point to stay so.
            _ => next.degree() > 1,
        };
        let merges = end.iter().zip(start).enumerate().all(agree);
        if merges {
            end.iter_mut().zip(start).filter(|(end, _)| end.is_nan()).for_each(|(end, start)| *end = *start);
        }
        merges
    }

    /// The curve on points that have the further axes, with those as its values again.
    pub fn lower(&self, form: Form, coordinates: &[f64], weights: Option<Vec<f64>>) -> Curve {
        let mut columns = self.constants.clone();
        let on = |own: &[f64]| {
            let mut curve = Curve::derived(form, self.dimension, own, weights);
            curve.set_tags(self.tags.clone());
            curve
        };
        if self.axes.is_empty() {
            return on(coordinates).with_columns(columns);
        }
        let points = coordinates.chunks_exact(self.dimension + self.axes.len());
        columns.extend((self.dimension..).zip(&self.axes).map(|(axis, name)| {
            Column::of_curve(name, points.clone().map(|point| point[axis]).collect::<Arc<[f64]>>())
        }));
        let own: Vec<f64> = points.flat_map(|point| &point[..self.dimension]).copied().collect();
        on(&own).with_columns(columns)
    }

    /// A span that has the further axes, as a Bézier curve.
    pub fn bezier(&self, span: Span) -> Curve {
        let weights = span.is_rational().then(|| span.weights.to_vec());
        self.lower(Form::Bezier { degree: span.degree() }, &span.coordinates, weights)
    }

    /// The point of a curve at `t`, with its values there.
    pub fn dot(&self, curve: &Curve, t: f64) -> Curve {
        let values = self.axes.iter().map(|name| curve.value_at(name, t).unwrap_or(f64::NAN));
        let point: Vec<f64> = curve.point(t).iter().copied().chain(values).collect();
        self.lower(Form::Bezier { degree: 0 }, &point, None)
    }
}

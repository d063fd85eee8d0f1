//! The same curve in another family, or run backwards.

use super::{Curve, Form, Point, basis::Matrix, lift::Lift};

/// Spans of one degree, laid end to end.
struct Chain {
    lift: Lift,
    /// With the axes that `lift` adds.
    coordinates: Vec<f64>,
    weights: Vec<f64>,
    /// For each span, whether it has a first point of its own.
    starts_anew: Vec<bool>,
}

impl Chain {
    /// Neighbours share a point unless the curve or a value jumps, or `share_weights` is off and they
    /// differ in weight there.
    fn new(curve: &Curve, degree: usize, share_weights: bool) -> Self {
        let mut chain =
            Self { lift: Lift::of(curve), coordinates: Vec::new(), weights: Vec::new(), starts_anew: Vec::new() };
        let mut last: usize = 0;
        for index in 0..curve.span_count() {
            let span = chain.lift.span(curve, index).raised_to(degree);
            let scale = chain.weights.last().map_or(1.0, |last| last / span.weight(0));
            let anew = index == 0 || curve.jumps_before(index) || !(share_weights || scale == 1.0);
            let anew = anew || !chain.lift.merge(&mut chain.coordinates, &span);
            let (skipped, scale) = if anew { (0, 1.0) } else { (1, scale) };
            chain.coordinates.extend_from_slice(&span.coordinates[skipped * span.dimension..]);
            chain.weights.extend((skipped..=degree).map(|point| span.weight(point) * scale));
            chain.starts_anew.push(anew);
            last = chain.coordinates.len() - span.dimension;
        }
        if curve.is_closed() {
            chain.coordinates.copy_within(..curve.dimension(), last);
        }
        chain
    }

    fn weights_are_in_range(&self) -> bool {
        let least = self.weights.iter().copied().fold(f64::INFINITY, f64::min);
        self.weights.iter().all(|weight| weight / least <= Curve::MAX_WEIGHT_RATIO)
    }

    fn into_curve(self, form: Form, like: &Curve) -> Curve {
        let weights = self.weights.iter().any(|&weight| weight != self.weights[0]).then_some(self.weights);
        self.lift.lower(form, &self.coordinates, weights).closed_if(like.is_closed())
    }
}

impl Curve {
    /// Each span as a Bézier curve of its own, rational where it needs to be.
    pub fn to_beziers(&self) -> Vec<Self> {
        let lift = Lift::of(self);
        (0..self.span_count()).map(|index| lift.bezier(lift.span(self, index))).collect()
    }

    /// The same points at the same parameters, as one NURBS curve.
    ///
    /// A NURBS curve comes back as it is. Any other gets clamped knots, each inner one repeated
    /// `degree` times, and once more where the curve or a value jumps.
    pub fn to_nurbs(&self) -> Self {
        match self.shape.form {
            Form::Nurbs { .. } => self.clone(),
            _ => self.as_nurbs(self.degree().max(1)),
        }
    }

    /// A NURBS curve of Bézier spans, of a degree from 1 that is no lower than the curve's.
    pub(super) fn as_nurbs(&self, degree: usize) -> Self {
        let mut chain = Chain::new(self, degree, true);
        if !chain.weights_are_in_range() {
            chain = Chain::new(self, degree, false);
        }
        let mut knots: Vec<f64> = Vec::new();
        for (index, &anew) in chain.starts_anew.iter().enumerate() {
            knots.extend(std::iter::repeat_n(self.span_range(index)[0], degree + usize::from(anew)));
        }
        knots.extend(std::iter::repeat_n(*self.domain().end(), degree + 1));
        chain.into_curve(Form::nurbs(degree, knots), self)
    }

    /// A chain of Béziers, of a degree from 1 that is no lower than the curve's. Where one chain
    /// cannot hold the curve, as at a jump, it is a NURBS curve.
    pub(super) fn as_chain(&self, degree: usize) -> Self {
        let chain = Chain::new(self, degree, true);
        if chain.starts_anew[1..].contains(&true) || !chain.weights_are_in_range() {
            return self.as_nurbs(degree);
        }
        chain.into_curve(Form::Bezier { degree }, self)
    }

    /// The curve run backwards over the same domain. It keeps its family where that can hold it.
    ///
    /// Knots so close that mirroring would round them together are negated instead, and the domain with them.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let (dimension, count) = (self.dimension(), self.shape.point_count);
        let form: Form = match &self.shape.form {
            Form::Path { pieces, .. } => {
                return Self::joined(pieces.iter().rev().map(Self::reversed)).closed_if(self.is_closed());
            }
            Form::Hermite { tangents } => {
                Form::Hermite { tangents: tangents.rchunks_exact(dimension).flatten().map(|value| -value).collect() }
            }
            &Form::Beta { bias, tension } => {
                let (bias, tension) = (1.0 / bias, tension / bias.powi(3));
                if self.with_bias_and_tension(bias, tension).is_err() {
                    return self.as_chain(3).reversed();
                }
                Form::Beta { bias, tension }
            }
            Form::Basis { .. } if self.basis_matrix().is_some_and(|matrix| !is_symmetric(&matrix)) => {
                return self.as_chain(3).reversed();
            }
            Form::Nurbs { degree, knots, .. } => Form::nurbs(*degree, mirrored(knots, self.domain().into_inner())),
            form => form.clone(),
        };
        // A loop must still start at the same place.
        let turn = if self.is_closed() && form.wraps_when_closed() { self.degree() % count } else { 0 };
        let backwards = |numbers: &[f64], each: usize| -> Vec<f64> {
            let mut numbers: Vec<f64> = numbers.rchunks_exact(each).flatten().copied().collect();
            numbers.rotate_right(turn * each);
            numbers
        };
        let weights = self.weights().map(|weights| backwards(weights, 1));
        Self::derived(form, dimension, &backwards(&self.copied_coordinates(), dimension), weights)
            .with_values_mapped(self, |numbers| backwards(numbers, 1))
            .closed_if(self.is_closed())
    }

    /// An open path of at least one piece, all of one dimension and none a path.
    pub(super) fn joined(pieces: impl Iterator<Item = Self>) -> Self {
        let pieces: Vec<Self> = pieces.collect();
        let coordinates: Vec<f64> = pieces.iter().flat_map(Self::coordinates).copied().collect();
        let mut first_spans: Vec<usize> = vec![0];
        pieces.iter().for_each(|piece| first_spans.push(first_spans[first_spans.len() - 1] + piece.span_count()));
        let dimension = pieces[0].dimension();
        Self::derived(Form::Path { pieces, first_spans }, dimension, &coordinates, None)
    }
}

/// Whether the matrix gives the same span backwards from its window backwards.
fn is_symmetric(matrix: &Matrix) -> bool {
    let rows = super::basis::bezier_rows(matrix);
    let flat = rows.as_flattened();
    Point::between(flat, &flat.iter().rev().copied().collect::<Point>()).iter().all(|gap| gap.abs() <= 1e-15)
}

/// Knots reflected within their domain; or about 0, if rounding would merge two of them.
fn mirrored(knots: &[f64], (start, end): (f64, f64)) -> Vec<f64> {
    let reflect = |&knot: &f64| if knot - start < end - knot { end - (knot - start) } else { start + (end - knot) };
    let within: Vec<f64> = knots.iter().rev().map(reflect).collect();
    let keeps_order = |(new, old): (&[f64], &[f64])| new[0].partial_cmp(&new[1]) == old[0].partial_cmp(&old[1]);
    if within.windows(2).zip(knots.windows(2).rev()).all(keeps_order) {
        within
    } else {
        knots.iter().rev().map(|knot| 0.0 - knot).collect()
    }
}

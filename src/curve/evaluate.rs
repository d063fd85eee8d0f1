//! What a curve is like at one parameter.

use smallvec::SmallVec;

use super::{
    Curve, CurveError, Form, Point, Span, basis,
    bernstein::binomials,
    error::require,
    point::{dot, magnitude, norm},
    span::distance,
};

impl Curve {
    /// The point at `t`, which is clamped to the [`domain`](Self::domain). NaN gives the start.
    ///
    /// Where two spans meet, this and the other queries describe the later one.
    pub fn point(&self, t: f64) -> Point {
        let (index, local) = self.locate(t);
        self.span(index).position_at(local)
    }

    /// The point at each parameter. Neighbours in one span share the work of finding it.
    pub fn points(&self, parameters: impl IntoIterator<Item = f64>) -> impl Iterator<Item = Point> {
        let mut current: Option<(usize, Span)> = None;
        parameters.into_iter().map(move |t| {
            let (index, local) = self.locate(t);
            current.take_if(|(held, _)| *held != index);
            current.get_or_insert_with(|| (index, self.span(index))).1.position_at(local)
        })
    }

    /// A derivative by `t`: order 1 is the velocity, and order 0 the point.
    ///
    /// It fails if the order is above [`MAX_DEGREE`](Self::MAX_DEGREE), or the result overflows.
    pub fn derivative(&self, t: f64, order: usize) -> Result<Point, CurveError> {
        require(order <= Self::MAX_DEGREE, "the derivative's order", order as f64, "at most 512")?;
        if order == 0 {
            return Ok(self.point(t));
        }
        let (index, local) = self.locate(t);
        let [start, end] = self.span_range(index);
        let by_local = self.local_span(index).1.derivatives_at(local, order).swap_remove(order);
        finite(
            "the derivative",
            by_local.iter().map(|&value| (0..order).fold(value, |v, _| v / (end - start))).collect(),
        )
    }

    /// The direction of travel at `t`, of length 1, or `None` in a span that does not move.
    ///
    /// At a cusp it is the direction in which the curve leaves, or at its end arrives.
    pub fn tangent(&self, t: f64) -> Option<Point> {
        let (index, local) = self.locate(t);
        let span = self.local_span(index).1;
        if let Some(velocity) = span.moving_derivatives(local).and_then(|found| found[1].unit()) {
            return Some(velocity);
        }
        let noise = span.noise();
        let (ahead, behind) = (span.clone().after(local), span.before(local));
        let leaving = ahead.points().find(|point| distance(point, ahead.start()) > noise);
        let arriving = behind.points().rfind(|point| distance(point, behind.end()) > noise);
        let leaving = leaving.map(|point| Point::between(ahead.start(), point));
        leaving.or(arriving.map(|point| Point::between(point, behind.end())))?.unit()
    }

    /// One over the radius of the circle that fits best at `t`, or `None` where the curve stands
    /// still, as at a cusp. In two dimensions it is negative in a turn from y towards x.
    pub fn curvature(&self, t: f64) -> Option<f64> {
        let (index, local) = self.locate(t);
        let found = self.local_span(index).1.moving_derivatives(local)?;
        let (along, speed, acceleration) = (found[1].unit()?, norm(&found[1]), &found[2]);
        let across = match *along {
            [x, y] => x * acceleration[1] - y * acceleration[0],
            _ => norm(&acceleration.clone().plus(-dot(acceleration, &along), &along)),
        };
        Some(across / speed / speed).filter(|curvature| curvature.is_finite())
    }

    /// The share that each control point has in the point at `t`: the values of the basis
    /// functions, with a rational curve's weights applied.
    ///
    /// A Hermite curve's tangents add to the sum of the points' shares, and are not listed.
    pub fn basis_values(&self, t: f64) -> Vec<f64> {
        let (index, local) = self.locate(t);
        let (piece, inner) = self.piece_of_span(index);
        let earlier = self.pieces().iter().take_while(|other| !std::ptr::eq(*other, piece));
        let first: usize = earlier.map(|other| other.shape.point_count).sum();
        let mut values: Vec<f64> = vec![0.0; self.shape.point_count];
        piece.add_basis_values(inner, local, &mut values[first..][..piece.shape.point_count]);
        values
    }

    fn add_basis_values(&self, index: usize, local: f64, values: &mut [f64]) {
        let count = values.len();
        let cubic = |rows: basis::Matrix| -> [f64; 4] {
            let shares = super::bernstein::bernstein(3, local);
            std::array::from_fn(|column| rows.iter().zip(&shares).map(|(row, share)| row[column] * share).sum())
        };
        let (first, shares): (usize, Vec<f64>) = match &self.shape.form {
            Form::Polyline => (index, vec![1.0 - local, local]),
            Form::Bezier { degree } => (index * degree, self.span(index).shares_at(local).to_vec()),
            Form::Nurbs { degree, knots, intervals } => {
                let first = intervals[index] - degree;
                let mut shares = basis::bspline_values(knots, *degree, intervals[index], self.parameter(index, local));
                if let Some(weights) = self.weights().map(|weights| &weights[first..=first + degree]) {
                    let largest = magnitude(weights);
                    shares.iter_mut().zip(weights).for_each(|(share, weight)| *share *= weight / largest);
                }
                let total: f64 = shares.iter().sum();
                (first, shares.iter().map(|share| share / total).collect())
            }
            Form::Hermite { .. } => (index, cubic(basis::bezier_rows(&basis::HERMITE))[..2].to_vec()),
            &Form::CatmullRom { alpha, through_ends } => {
                let [(before, leaving), (after, arriving)] =
                    Self::catmull_rom_handles(&self.cubic_window(index), alpha);
                let mut shares = cubic([
                    [0.0, 1.0, 0.0, 0.0],
                    [-before, 1.0 + before - leaving, leaving, 0.0],
                    [0.0, arriving, 1.0 + after - arriving, -after],
                    [0.0, 0.0, 1.0, 0.0],
                ]);
                let added_ends = through_ends && !self.is_closed();
                for (is_added, added, end, inner) in [(index == 0, 0, 1, 2), (index + 2 == count, 3, 2, 1)] {
                    if added_ends && is_added {
                        let share = std::mem::take(&mut shares[added]);
                        shares[end] += 2.0 * share;
                        shares[inner] -= share;
                    }
                }
                (index + count - usize::from(added_ends), shares.to_vec())
            }
            form => {
                let step = if let Form::Basis { step, .. } = form { *step } else { 1 };
                (
                    index * step,
                    self.basis_matrix().iter().flat_map(|matrix| cubic(basis::bezier_rows(matrix))).collect(),
                )
            }
        };
        for (offset, share) in shares.into_iter().enumerate() {
            values[(first + offset) % count] += share;
        }
    }

    /// One span as a polynomial in its own parameter from 0 to 1: a point for each power, the
    /// highest first, as in a basis matrix.
    ///
    /// If the span has unequal weights the points are homogeneous: one more coordinate, by which
    /// the others are divided. Power coefficients lose about half a digit per degree.
    pub fn power_coefficients(&self, span: usize) -> Result<Vec<Point>, CurveError> {
        let count = self.span_count();
        if span >= count {
            return Err(CurveError::IndexOutOfRange { what: "span", index: span, count });
        }
        let (origin, span) = self.local_span(span);
        let homogeneous = |(index, point): (usize, &[f64])| -> Point {
            point.iter().chain(&[1.0]).map(|value| value * span.weight(index)).collect()
        };
        let mut rows: Vec<Point> = span.points().enumerate().map(homogeneous).collect();
        let mut coefficients: Vec<Point> = Vec::new();
        for binomial in binomials(span.degree()) {
            let row = rows[0].clone().plus(rows[0][span.dimension], &origin).times(binomial);
            coefficients.push(finite("a coefficient", row[..span.dimension + usize::from(span.is_rational())].into())?);
            rows = rows.windows(2).map(|pair| Point::between(&pair[0], &pair[1])).collect();
        }
        coefficients.reverse();
        Ok(coefficients)
    }
}

impl Span {
    /// How far rounding can move a point that is computed from this span.
    pub(super) fn noise(&self) -> f64 {
        8.0 * f64::EPSILON * magnitude(&self.coordinates)
    }

    /// The position and two derivatives, unless the velocity is lost in rounding.
    fn moving_derivatives(&self, t: f64) -> Option<SmallVec<[Point; 3]>> {
        let found = self.derivatives_at(t, 2);
        let weights = self.weights.iter().copied();
        let slowest = weights.clone().fold(1.0, f64::min) / weights.reduce(f64::max).unwrap_or(1.0);
        (norm(&found[1]) > self.noise() * self.degree() as f64 * slowest).then_some(found)
    }
}

fn finite(what: &'static str, point: Point) -> Result<Point, CurveError> {
    if point.iter().all(|value| value.is_finite()) { Ok(point) } else { Err(CurveError::Overflow { what }) }
}

//! A curve with one part of its definition replaced.

use std::sync::Arc;

use super::{
    Curve, CurveError, Form, Point, Shape,
    construct::{check_coordinates, expect_count},
    pool::Pool,
    span::gap_between,
};

impl Curve {
    /// The curve closed or opened.
    ///
    /// Closing a polyline, B-spline, Catmull-Rom or beta-spline wraps it round its points. The
    /// ends of any other curve must already meet, and then get a join instead of caps.
    pub fn with_closed(&self, closed: bool) -> Result<Self, CurveError> {
        self.reshaped(|shape| shape.closed = closed)
    }

    /// A Bézier or NURBS curve with one positive weight per control point.
    pub fn with_weights(&self, weights: impl IntoIterator<Item = impl Into<f64>>) -> Result<Self, CurveError> {
        self.reshaped(|shape| shape.weights = Some(weights.into_iter().map(Into::into).collect()))
    }

    /// A NURBS curve with another knot vector.
    pub fn with_knots(&self, knots: impl IntoIterator<Item = impl Into<f64>>) -> Result<Self, CurveError> {
        let Form::Nurbs { degree, .. } = self.shape.form else { return Err(self.lacks("knots")) };
        self.reformed(Form::nurbs(degree, knots.into_iter().map(Into::into).collect()))
    }

    /// A Catmull-Rom curve with another knot exponent: 0 is uniform, 0.5 centripetal and 1 chordal.
    pub fn with_alpha(&self, alpha: f64) -> Result<Self, CurveError> {
        let Form::CatmullRom { through_ends, .. } = self.shape.form else { return Err(self.lacks("alpha")) };
        self.reformed(Form::CatmullRom { alpha, through_ends })
    }

    /// A beta-spline, or a uniform B-spline made one, with this bias and tension.
    pub fn with_bias_and_tension(&self, bias: f64, tension: f64) -> Result<Self, CurveError> {
        let (Form::Beta { .. } | Form::BSpline) = self.shape.form else { return Err(self.lacks("bias and tension")) };
        self.reformed(Form::Beta { bias, tension })
    }

    /// The same windows of points under another basis matrix, for a curve that has one.
    ///
    /// The result is a [`basis`](Self::basis) curve. It lists the points that a closed curve
    /// wraps round, the end points that a Catmull-Rom curve adds, and a Hermite curve's tangents.
    pub fn with_basis_matrix(&self, matrix: [[f64; 4]; 4]) -> Result<Self, CurveError> {
        self.basis_matrix().ok_or_else(|| self.lacks("basis matrix"))?;
        let step: usize = match self.shape.form {
            Form::Basis { step, .. } => return self.reformed(Form::Basis { matrix: Box::new(matrix), step }),
            Form::Bezier { .. } => 3,
            Form::Hermite { .. } => 4,
            _ => 1,
        };
        let (spans, shared) = (0..self.span_count(), |span: usize| if span == 0 { 0 } else { 4 - step });
        let points = spans.clone().flat_map(|span| self.cubic_window(span).into_iter().skip(shared(span)));
        let open = Self::basis(points, matrix, step)?.with_values_mapped(self, |numbers| {
            spans.clone().flat_map(|span| self.value_window(span, numbers).into_iter().skip(shared(span))).collect()
        });
        Ok(open.with_closed(self.is_closed()).unwrap_or(open))
    }

    /// The curve with one control point moved.
    ///
    /// An end point that two pieces of a path share, or the two ends of a closed curve, move
    /// together. If the ends of a closed curve part all the same, it opens.
    pub fn with_control_point(&self, index: usize, point: impl Into<Point>) -> Result<Self, CurveError> {
        let (point, dimension, count): (Point, usize, usize) = (point.into(), self.dimension(), self.shape.point_count);
        if index >= count {
            return Err(CurveError::IndexOutOfRange { what: "control point", index, count });
        } else if point.len() != dimension {
            return Err(CurveError::MixedDimensions { index, expected: dimension, found: point.len() });
        }
        let mut coordinates: Vec<f64> = self.copied_coordinates().into_owned();
        for moved in self.joined_with(index) {
            coordinates[moved * dimension..][..dimension].copy_from_slice(&point);
        }
        self.with_coordinates(&coordinates)
    }

    /// The curve with all its control points replaced, given as [`coordinates`](Self::coordinates)
    /// gives them. If the ends of a closed curve part, it opens.
    pub fn with_coordinates(&self, coordinates: &[impl Into<f64> + Copy]) -> Result<Self, CurveError> {
        expect_count("coordinates", self.point_count() * self.dimension(), coordinates.len())?;
        self.on_pool(&pool_of(coordinates), 0)
    }

    /// Many curves like this one, each on its own run of `coordinates`.
    ///
    /// They share one allocation, and this curve's knots, weights, values and other parameters.
    pub fn repeated_on<T: Into<f64> + Copy>(&self, coordinates: &[T]) -> Result<Vec<Self>, CurveError> {
        let each = self.point_count() * self.dimension();
        expect_count("coordinates for whole curves", coordinates.len().next_multiple_of(each), coordinates.len())?;
        let pool = pool_of(coordinates);
        let starts = (0..pool.len()).step_by(each);
        // Only a path's pieces and a seam depend on the points.
        let is_plain = !matches!(self.shape.form, Form::Path { .. }) && !self.is_closed();
        if !is_plain || check_coordinates(&pool, self.dimension()).is_err() {
            return starts.map(|start| self.on_pool(&pool, start)).collect();
        }
        let pool = Pool::Double(pool);
        Ok(starts.map(|start| Self::on(Arc::clone(&self.shape), &pool, start).with_values_of(self)).collect())
    }

    /// Whether [`repeated_on`](Self::repeated_on) would make `other` of its coordinates, but for its values.
    /// A path is like only an equal one.
    #[inline]
    pub fn is_like(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shape, &other.shape) || self.shape == other.shape
    }

    /// This curve on the coordinates that `pool` holds from `start` on.
    pub(crate) fn on_pool(&self, pool: &Arc<[f64]>, start: usize) -> Result<Self, CurveError> {
        let mut moved = Self::on(Arc::clone(&self.shape), &Pool::Double(Arc::clone(pool)), start).with_values_of(self);
        check_coordinates(moved.coordinates(), self.dimension())?;
        if matches!(self.shape.form, Form::Path { .. })
            && let Form::Path { pieces, .. } = &mut Arc::make_mut(&mut moved.shape).form
        {
            let mut next = start;
            for piece in pieces {
                *piece = piece.on_pool(pool, next)?;
                next += piece.coordinates().len();
            }
        }
        if moved.gap_at_seam().is_some() {
            Arc::make_mut(&mut moved.shape).closed = false;
        }
        Ok(moved)
    }

    /// A control point, and all that seams join to it.
    fn joined_with(&self, index: usize) -> Vec<usize> {
        let point = |index: usize| -> &[f64] { self.control_point(index).unwrap_or_default() };
        let (mut joined, mut next): (Vec<usize>, usize) = (vec![index], 0);
        while let Some(&own) = joined.get(next) {
            for [end, start] in self.seams().filter(|seam| seam.contains(&own)) {
                let (twin, around) = (end + start - own, [end.saturating_sub(1), start + 1].map(point));
                if !joined.contains(&twin) && gap_between(point(end), point(start), around.into_iter()).is_none() {
                    joined.push(twin);
                }
            }
            next += 1;
        }
        joined
    }

    /// The last and first control points at which pieces, or the ends of a closed curve or piece, may meet.
    fn seams(&self) -> impl Iterator<Item = [usize; 2]> {
        let (count, mut end): (usize, usize) = (self.shape.point_count, 0);
        self.pieces().iter().flat_map(move |piece| {
            let start: usize = end;
            end += piece.shape.point_count;
            let onward = (end < count || self.is_closed()).then_some([end - 1, end % count]);
            onward.into_iter().chain(piece.is_closed().then_some([end - 1, start]))
        })
    }

    fn reformed(&self, form: Form) -> Result<Self, CurveError> {
        self.reshaped(|shape| shape.form = form)
    }

    fn reshaped(&self, change: impl FnOnce(&mut Shape)) -> Result<Self, CurveError> {
        let mut shape = Shape::clone(&self.shape);
        change(&mut shape);
        let curve =
            Self::assemble(shape.form, shape.dimension, &*self.copied_coordinates(), shape.weights, shape.closed)?;
        Ok(curve.with_values_of(self))
    }

    fn lacks(&self, property: &'static str) -> CurveError {
        CurveError::NotInFamily { family: self.family(), property }
    }
}

/// Coordinates that many curves can share.
pub(crate) fn pool_of(coordinates: &[impl Into<f64> + Copy]) -> Arc<[f64]> {
    coordinates.iter().map(|&value| value.into()).collect()
}

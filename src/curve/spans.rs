//! Each family as a run of Bézier spans.

use smallvec::SmallVec;

use super::{
    Curve, Form, Point, Span,
    basis::{self, Matrix},
    span::distance,
};

impl Curve {
    /// The number of polynomial or rational pieces. It is at least 1.
    #[inline]
    pub fn span_count(&self) -> usize {
        let points = self.shape.point_count;
        match &self.shape.form {
            Form::Bezier { degree } if degree + 1 == points => 1,
            Form::Bezier { degree } => (points - 1) / degree,
            form if self.shape.closed && form.wraps_when_closed() => points,
            Form::Polyline | Form::Hermite { .. } | Form::CatmullRom { through_ends: true, .. } => points - 1,
            Form::BSpline | Form::CatmullRom { .. } | Form::Beta { .. } => points - 3,
            Form::Basis { step, .. } => (points - 4) / step + 1,
            Form::Nurbs { intervals, .. } => intervals.len(),
            Form::Path { first_spans, .. } => first_spans[first_spans.len() - 1],
        }
    }

    /// The first and last parameter: the knots' for a NURBS curve, otherwise 0 and the span count.
    pub fn domain(&self) -> std::ops::RangeInclusive<f64> {
        self.span_range(0)[0]..=self.span_range(self.span_count() - 1)[1]
    }

    /// The parameters at which a span starts and ends.
    #[inline]
    pub(crate) fn span_range(&self, index: usize) -> [f64; 2] {
        match &self.shape.form {
            Form::Nurbs { knots, intervals, .. } => [knots[intervals[index]], knots[intervals[index] + 1]],
            _ => [index as f64, (index + 1) as f64],
        }
    }

    /// The parameter at `local`, from 0 to 1, in a span. Both ends are exact.
    #[inline]
    pub(crate) fn parameter(&self, span: usize, local: f64) -> f64 {
        let [start, end] = self.span_range(span);
        if local >= 1.0 { end } else { (start + (end - start) * local).min(end) }
    }

    /// The span that holds `t`, clamped to the domain, and the local parameter there.
    pub(crate) fn locate(&self, t: f64) -> (usize, f64) {
        let index: usize = match &self.shape.form {
            Form::Nurbs { knots, intervals, .. } => {
                intervals.partition_point(|&knot| knots[knot] <= t).saturating_sub(1)
            }
            _ => (t as usize).min(self.span_count() - 1),
        };
        let [start, end] = self.span_range(index);
        // Unlike `clamp`, this maps NaN into the domain too.
        (index, 1f64.min(0f64.max((t - start) / (end - start))))
    }

    /// The piece that holds a span, and the span's index in it.
    pub(crate) fn piece_of_span(&self, index: usize) -> (&Self, usize) {
        let Form::Path { pieces, first_spans } = &self.shape.form else { return (self, index) };
        let piece = first_spans.partition_point(|&first| first <= index) - 1;
        (&pieces[piece], index - first_spans[piece])
    }

    /// Whether the curve jumps between this span and the one before.
    #[inline]
    pub(crate) fn jumps_before(&self, index: usize) -> bool {
        let possible = match &self.shape.form {
            _ if index == 0 => false,
            Form::Nurbs { degree, intervals, .. } => intervals[index] - intervals[index - 1] > *degree,
            Form::Basis { .. } => true,
            Form::Path { .. } => match self.piece_of_span(index) {
                (_, 0) => true,
                (piece, inner) => return piece.jumps_before(inner),
            },
            _ => false,
        };
        possible && self.span(index - 1).gap_to(&self.span(index)).is_some()
    }

    /// The gap between the ends of a curve that claims to be closed, if they do not meet.
    pub(super) fn gap_at_seam(&self) -> Option<f64> {
        let claimed = self.is_closed() && !self.shape.form.wraps_when_closed();
        claimed.then(|| self.span(self.span_count() - 1).gap_to(&self.span(0))).flatten()
    }

    pub(crate) fn spans(&self) -> impl ExactSizeIterator<Item = Span> + DoubleEndedIterator {
        (0..self.span_count()).map(|index| self.span(index))
    }

    /// One span in Bézier form.
    pub(crate) fn span(&self, index: usize) -> Span {
        match &self.shape.form {
            Form::Polyline if index + 1 == self.shape.point_count => {
                self.polynomial([index, 0].into_iter().flat_map(|point| self.point_at_index(point)).copied().collect())
            }
            Form::Polyline => self.run_of_points(index, 1),
            Form::Bezier { degree } => self.run_of_points(index * degree, *degree),
            Form::Nurbs { degree, knots, intervals } => {
                let knot = intervals[index];
                let mut span = self.run_of_points(knot - degree, *degree);
                span.clamp_knots(&knots[knot + 1 - degree..=knot + degree]);
                span
            }
            Form::Path { .. } => {
                let (piece, inner) = self.piece_of_span(index);
                piece.span(inner)
            }
            Form::Hermite { .. } => {
                let [start, end, leaving, arriving] = self.cubic_window(index);
                self.cubic_by_axis(|i| [start[i], start[i] + leaving[i] / 3.0, end[i] - arriving[i] / 3.0, end[i]])
            }
            Form::CatmullRom { alpha, .. } => self.catmull_rom_span(index, *alpha),
            Form::BSpline => self.matrix_span(index, &basis::beta(1.0, 0.0)),
            Form::Beta { bias, tension } => self.matrix_span(index, &basis::beta(*bias, *tension)),
            Form::Basis { matrix, .. } => self.matrix_span(index, matrix),
        }
    }

    /// The four points, or two points and two tangents, that a cubic span's matrix applies to.
    pub(crate) fn cubic_window(&self, span: usize) -> [Point; 4] {
        let count = self.shape.point_count;
        let point = |index: usize| -> Point { self.point_at_index(index).into() };
        let mirrored = |end: usize, inner: usize| -> Point {
            self.point_at_index(end)
                .iter()
                .zip(self.point_at_index(inner))
                .map(|(end, inner)| end + (end - inner))
                .collect()
        };
        std::array::from_fn(|i| match &self.shape.form {
            Form::Hermite { .. } if i < 2 => point(span + i),
            Form::Hermite { tangents } => tangents[(span + i - 2) * self.dimension()..][..self.dimension()].into(),
            Form::Bezier { .. } => point(3 * span + i),
            Form::Basis { step, .. } => point(span * step + i),
            Form::CatmullRom { through_ends: true, .. } if !self.is_closed() => match span + i {
                0 => mirrored(0, 1),
                past if past > count => mirrored(count - 1, count - 2),
                next => point(next - 1),
            },
            _ => point((span + i) % count),
        })
    }

    fn point_at_index(&self, index: usize) -> &[f64] {
        &self.coordinates()[index * self.dimension()..][..self.dimension()]
    }

    fn polynomial(&self, coordinates: SmallVec<[f64; 18]>) -> Span {
        Span { dimension: self.dimension(), coordinates, weights: SmallVec::new() }
    }

    fn run_of_points(&self, first: usize, degree: usize) -> Span {
        let dimension = self.dimension();
        let mut span =
            self.polynomial(SmallVec::from_slice(&self.coordinates()[first * dimension..][..(degree + 1) * dimension]));
        if let Some(weights) = self.weights().map(|weights| &weights[first..=first + degree])
            && weights.iter().any(|&weight| weight != weights[0])
        {
            let largest = weights.iter().copied().fold(0.0, f64::max);
            span.weights = weights.iter().map(|weight| weight / largest).collect();
        }
        span
    }

    fn cubic_by_axis(&self, axis_values: impl Fn(usize) -> [f64; 4]) -> Span {
        let dimension = self.dimension();
        let mut span = self.polynomial(SmallVec::from_elem(0.0, 4 * dimension));
        for axis in 0..dimension {
            for (point, value) in axis_values(axis).into_iter().enumerate() {
                span.coordinates[point * dimension + axis] = value;
            }
        }
        span
    }

    fn matrix_span(&self, index: usize, matrix: &Matrix) -> Span {
        let (window, rows) = (self.cubic_window(index), basis::bezier_rows(matrix));
        let affine = basis::is_affine(&rows);
        self.cubic_by_axis(|axis| {
            let origin = if affine { window[1][axis] } else { 0.0 };
            rows.map(|row| {
                origin + row.iter().zip(&window).map(|(share, point)| share * (point[axis] - origin)).sum::<f64>()
            })
        })
    }

    fn catmull_rom_span(&self, index: usize, alpha: f64) -> Span {
        let [a, b, c, d] = self.cubic_window(index);
        let interval =
            |from: &Point, to: &Point| -> f64 { if alpha == 0.0 { 1.0 } else { distance(from, to).powf(alpha) } };
        let own = interval(&b, &c);
        let (before, leaving) = basis::catmull_rom_handle(interval(&a, &b), own);
        let (after, arriving) = basis::catmull_rom_handle(interval(&c, &d), own);
        self.cubic_by_axis(|i| {
            let chord = c[i] - b[i];
            [
                b[i],
                b[i] + (before * (b[i] - a[i]) + leaving * chord),
                c[i] - (after * (d[i] - c[i]) + arriving * chord),
                c[i],
            ]
        })
    }
}

//! Each family as a run of Bézier spans.

use smallvec::SmallVec;

use super::{
    Curve, Form, Point, Span, Stored,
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
        self.span_from(index, &[])
    }

    /// A point near a span, and the span in offsets from it. Unlike [`span`](Self::span), this
    /// keeps all the detail of a small curve far from the origin.
    pub(crate) fn local_span(&self, index: usize) -> (Point, Span) {
        let (piece, index) = self.piece_of_span(index);
        let near: usize = match &piece.shape.form {
            Form::Basis { matrix, .. } if !basis::is_affine(&basis::bezier_rows(matrix)) => {
                return (Point::zero(self.dimension()), piece.span(index));
            }
            Form::Bezier { degree: step } | Form::Basis { step, .. } => index * step,
            Form::Nurbs { degree, intervals, .. } => intervals[index] - degree.div_ceil(2),
            Form::CatmullRom { through_ends: true, .. } | Form::Polyline | Form::Hermite { .. } => index,
            _ => (index + 1) % piece.shape.point_count,
        };
        let origin = piece.point_at_index(near);
        let span = piece.span_from(index, &origin);
        (origin, span)
    }

    /// A span in offsets from `origin`. An empty origin gives world coordinates.
    #[inline]
    fn span_from(&self, index: usize, origin: &[f64]) -> Span {
        match &self.shape.form {
            Form::Polyline if index + 1 == self.shape.point_count => {
                let ends = [index, 0].map(|point| self.offset_of_point(point, origin));
                self.polynomial(ends.iter().flat_map(|end| end.iter().copied()).collect())
            }
            Form::Polyline => self.run_of_points(index, 1, origin),
            Form::Bezier { degree } => self.run_of_points(index * degree, *degree, origin),
            Form::Nurbs { degree, knots, intervals } => {
                let knot = intervals[index];
                let mut span = self.run_of_points(knot - degree, *degree, origin);
                span.clamp_knots(&knots[knot + 1 - degree..=knot + degree]);
                span
            }
            Form::Path { .. } => {
                let (piece, inner) = self.piece_of_span(index);
                piece.span_from(inner, origin)
            }
            Form::Hermite { .. } => {
                let window = self.window_from(index, origin);
                self.cubic_by_axis(|axis| hermite_axis(on_axis(&window, axis)))
            }
            Form::CatmullRom { alpha, .. } => self.catmull_rom_span(index, origin, *alpha),
            Form::BSpline => self.matrix_span(index, origin, &basis::beta(1.0, 0.0)),
            Form::Beta { bias, tension } => self.matrix_span(index, origin, &basis::beta(*bias, *tension)),
            Form::Basis { matrix, .. } => self.matrix_span(index, origin, matrix),
        }
    }

    /// The four points, or two points and two tangents, that a cubic span's matrix applies to.
    pub(crate) fn cubic_window(&self, span: usize) -> [Point; 4] {
        self.window_from(span, &[])
    }

    fn window_from(&self, span: usize, origin: &[f64]) -> [Point; 4] {
        let count = self.shape.point_count;
        let point = |index: usize| -> Point { self.offset_of_point(index, origin) };
        let mirrored = |end: usize, inner: usize| -> Point {
            point(end).iter().zip(point(inner).iter()).map(|(end, inner)| end + (end - inner)).collect()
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

    fn point_at_index(&self, index: usize) -> Point {
        self.stored().part(index * self.dimension()..(index + 1) * self.dimension()).collect()
    }

    fn offset_of_point(&self, index: usize, origin: &[f64]) -> Point {
        self.point_at_index(index).plus(-1.0, origin)
    }

    fn polynomial(&self, coordinates: SmallVec<[f64; 18]>) -> Span {
        Span { dimension: self.dimension(), coordinates, weights: SmallVec::new() }
    }

    fn run_of_points(&self, first: usize, degree: usize, origin: &[f64]) -> Span {
        let dimension = self.dimension();
        let mut span = self.polynomial(match self.stored().part(first * dimension..(first + degree + 1) * dimension) {
            Stored::Double(numbers) => SmallVec::from_slice(numbers),
            singles => singles.collect(),
        });
        if !origin.is_empty() {
            span.shift(-1.0, origin);
        }
        if self.shape.weights.is_some() {
            span.weights = self.span_weights(first, degree);
        }
        span
    }

    /// The weights of a run of points, as a [`Span`] holds them.
    pub(super) fn span_weights(&self, first: usize, degree: usize) -> SmallVec<[f64; 6]> {
        let weights: &[f64] = self.weights().map_or(&[], |weights| &weights[first..=first + degree]);
        if weights.iter().all(|&weight| weight == weights[0]) {
            return SmallVec::new();
        }
        let largest = weights.iter().copied().fold(0.0, f64::max);
        weights.iter().map(|weight| weight / largest).collect()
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

    fn matrix_span(&self, index: usize, origin: &[f64], matrix: &Matrix) -> Span {
        let (window, rows) = (self.window_from(index, origin), basis::bezier_rows(matrix));
        let affine = basis::is_affine(&rows);
        self.cubic_by_axis(|axis| matrix_axis(on_axis(&window, axis), &rows, affine))
    }

    /// [`basis::catmull_rom_handle`] at both ends of a window's span.
    pub(super) fn catmull_rom_handles([a, b, c, d]: &[Point; 4], alpha: f64) -> [(f64, f64); 2] {
        let interval =
            |from: &Point, to: &Point| -> f64 { if alpha == 0.0 { 1.0 } else { distance(from, to).powf(alpha) } };
        let own = interval(b, c);
        [interval(a, b), interval(c, d)].map(|beyond| basis::catmull_rom_handle(beyond, own))
    }

    fn catmull_rom_span(&self, index: usize, origin: &[f64], alpha: f64) -> Span {
        let window = self.window_from(index, origin);
        let handles = Self::catmull_rom_handles(&window, alpha);
        self.cubic_by_axis(|axis| catmull_rom_axis(on_axis(&window, axis), handles))
    }
}

#[inline]
fn on_axis([a, b, c, d]: &[Point; 4], axis: usize) -> [f64; 4] {
    [a[axis], b[axis], c[axis], d[axis]]
}

/// One axis of a Hermite span's window as Bézier points.
#[inline]
pub(super) fn hermite_axis([start, end, leaving, arriving]: [f64; 4]) -> [f64; 4] {
    [start, start + leaving / 3.0, end - arriving / 3.0, end]
}

/// One axis of a window as Bézier points, under the [`basis::bezier_rows`] of a matrix.
#[inline]
pub(super) fn matrix_axis(window: [f64; 4], rows: &Matrix, affine: bool) -> [f64; 4] {
    let anchor = if affine { window[1] } else { 0.0 };
    rows.map(|row| anchor + row.iter().zip(window).map(|(share, point)| share * (point - anchor)).sum::<f64>())
}

/// One axis of a Catmull-Rom span's window as Bézier points.
#[inline]
pub(super) fn catmull_rom_axis([a, b, c, d]: [f64; 4], handles: [(f64, f64); 2]) -> [f64; 4] {
    let ([(before, leaving), (after, arriving)], chord) = (handles, c - b);
    [b, b + (before * (b - a) + leaving * chord), c - (after * (d - c) + arriving * chord), c]
}

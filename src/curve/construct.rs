//! A constructor for each family, and the one place that validates them.

use std::sync::Arc;

use super::{Curve, CurveError, Form, Point, Shape, basis, error::require, pool::Pool};

impl Curve {
    /// Straight lines through two or more points.
    pub fn polyline(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        Self::open(Form::Polyline, points)
    }

    /// One Bézier curve, of degree one less than the number of points. One point is a dot.
    pub fn bezier(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        let (dimension, coordinates) = flatten(points)?;
        let degree = (coordinates.len() / dimension).saturating_sub(1);
        Self::assemble(Form::Bezier { degree }, dimension, coordinates, None, false)
    }

    /// A chain of Béziers of one degree, in which neighbours share their end point.
    pub fn bezier_chain(degree: usize, points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        Self::open(Form::Bezier { degree }, points)
    }

    /// Cubics through the points, with one tangent per point.
    pub fn hermite(
        points: impl IntoIterator<Item = impl Into<Point>>,
        tangents: impl IntoIterator<Item = impl Into<Point>>,
    ) -> Result<Self, CurveError> {
        let (dimension, coordinates) = flatten(points)?;
        let (found, tangents) = flatten(tangents)?;
        if found != dimension && !tangents.is_empty() && !coordinates.is_empty() {
            return Err(CurveError::WrongCount { what: "coordinates per tangent", expected: dimension, found });
        }
        Self::assemble(Form::Hermite { tangents }, dimension, coordinates, None, false)
    }

    /// The uniform cubic B-spline on four or more points.
    pub fn bspline(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        Self::open(Form::BSpline, points)
    }

    /// The uniform cubic B-spline that wraps round three or more points.
    pub fn bspline_closed(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        Self::wrapped(Form::BSpline, points)
    }

    /// The uniform Catmull-Rom spline from the second point to the last but one.
    ///
    /// [`with_alpha`](Self::with_alpha) makes it centripetal or chordal.
    pub fn catmull_rom(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        Self::open(Form::CatmullRom { alpha: 0.0, through_ends: false }, points)
    }

    /// The uniform Catmull-Rom spline through all of two or more points.
    ///
    /// It adds the point 2·P0 − P1 before the first, and likewise after the last.
    pub fn catmull_rom_through(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        Self::open(Form::CatmullRom { alpha: 0.0, through_ends: true }, points)
    }

    /// The uniform Catmull-Rom spline that wraps round three or more points.
    pub fn catmull_rom_closed(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        Self::wrapped(Form::CatmullRom { alpha: 0.0, through_ends: false }, points)
    }

    /// The cubic beta-spline. Bias 1 and tension 0 give the B-spline.
    pub fn beta(
        points: impl IntoIterator<Item = impl Into<Point>>,
        bias: f64,
        tension: f64,
    ) -> Result<Self, CurveError> {
        Self::open(Form::Beta { bias, tension }, points)
    }

    /// Cubics from a matrix with rows for t³, t², t and 1, on windows of four points `step` apart.
    pub fn basis(
        points: impl IntoIterator<Item = impl Into<Point>>,
        matrix: [[f64; 4]; 4],
        step: usize,
    ) -> Result<Self, CurveError> {
        Self::open(Form::Basis { matrix: Box::new(matrix), step }, points)
    }

    /// A B-spline with `points + degree + 1` knots: clamped, unclamped or repeated.
    ///
    /// [`with_weights`](Self::with_weights) makes it rational.
    pub fn nurbs(
        degree: usize,
        points: impl IntoIterator<Item = impl Into<Point>>,
        knots: impl IntoIterator<Item = impl Into<f64>>,
    ) -> Result<Self, CurveError> {
        Self::open(Form::nurbs(degree, knots.into_iter().map(Into::into).collect()), points)
    }

    /// A B-spline whose knots are clamped, and uniform from 0 to 1.
    pub fn nurbs_clamped(
        degree: usize,
        points: impl IntoIterator<Item = impl Into<Point>>,
    ) -> Result<Self, CurveError> {
        let (dimension, coordinates) = flatten(points)?;
        let form = Form::nurbs_clamped(degree, coordinates.len() / dimension);
        Self::assemble(form, dimension, coordinates, None, false)
    }

    /// Curves of any families and one dimension, stroked as one. The parameter counts spans.
    ///
    /// Where a piece does not start at the end of the one before, the path jumps: no line
    /// crosses the gap, and it has no length.
    pub fn path(pieces: impl IntoIterator<Item = Self>) -> Result<Self, CurveError> {
        let mut flat: Vec<Self> = Vec::new();
        for piece in pieces {
            flat.extend_from_slice(piece.pieces());
        }
        let dimension = flat.first().ok_or(CurveError::EmptyPath)?.dimension();
        let (mut coordinates, mut first_spans): (Vec<f64>, Vec<usize>) = (Vec::new(), vec![0]);
        for piece in &flat {
            if piece.dimension() != dimension {
                let index = coordinates.len() / dimension;
                return Err(CurveError::MixedDimensions { index, expected: dimension, found: piece.dimension() });
            }
            coordinates.extend_from_slice(piece.coordinates());
            first_spans.push(first_spans[first_spans.len() - 1] + piece.span_count());
        }
        Self::assemble(Form::Path { pieces: flat, first_spans }, dimension, coordinates, None, false)
    }

    fn open(form: Form, points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        let (dimension, coordinates) = flatten(points)?;
        Self::assemble(form, dimension, coordinates, None, false)
    }

    fn wrapped(form: Form, points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        let (dimension, coordinates) = flatten(points)?;
        Self::assemble(form, dimension, coordinates, None, true)
    }

    /// Validates a definition. `dimension` is at least 1 and divides the number of coordinates.
    pub(crate) fn assemble(
        form: Form,
        dimension: usize,
        coordinates: impl Into<Arc<[f64]>>,
        weights: Option<Vec<f64>>,
        closed: bool,
    ) -> Result<Self, CurveError> {
        let pool: Arc<[f64]> = coordinates.into();
        let mut shape = Shape { form, dimension, point_count: pool.len() / dimension, closed, weights };
        shape.check_parameters()?;
        shape.check_point_count()?;
        shape.index_knots()?;
        shape.check_weights()?;
        check_coordinates(&pool, dimension)?;
        let curve = Self { shape: Arc::new(shape), pool: Pool::Double(pool), start: 0, slot: 0, values: None };
        match curve.gap_at_seam() {
            Some(gap) => Err(CurveError::EndsDoNotMeet { gap }),
            None => Ok(curve),
        }
    }
}

impl Curve {
    /// A curve derived from a valid one, with no check that rounding could make it fail.
    pub(super) fn derived(form: Form, dimension: usize, coordinates: &[f64], weights: Option<Vec<f64>>) -> Self {
        let mut shape = Shape { form, dimension, point_count: coordinates.len() / dimension, closed: false, weights };
        shape.list_intervals();
        Self { shape: Arc::new(shape), pool: Pool::Double(coordinates.into()), start: 0, slot: 0, values: None }
    }

    /// This curve, closed if that is asked for and its ends meet.
    pub(super) fn closed_if(mut self, closed: bool) -> Self {
        if closed && !self.is_closed() {
            Arc::make_mut(&mut self.shape).closed = true;
            let meets = self.gap_at_seam().is_none();
            Arc::make_mut(&mut self.shape).closed = meets;
        }
        self
    }
}

impl Form {
    /// [`Curve::assemble`] finds the intervals.
    pub fn nurbs(degree: usize, knots: Vec<f64>) -> Self {
        Self::Nurbs { degree, knots, intervals: Vec::new() }
    }

    /// Clamped knots, uniform from 0 to 1.
    pub fn nurbs_clamped(degree: usize, point_count: usize) -> Self {
        let spans = point_count.saturating_sub(degree);
        // A degree that validation will refuse must not size the knot vector.
        let count = if spans == 0 { 0 } else { point_count + degree + 1 };
        Self::nurbs(degree, (0..count).map(|i| i.saturating_sub(degree).min(spans) as f64 / spans as f64).collect())
    }
}

impl Shape {
    fn check_parameters(&self) -> Result<(), CurveError> {
        match &self.form {
            Form::Bezier { degree } => check_degree(*degree, usize::from(self.point_count > 1)),
            Form::Nurbs { degree, .. } => check_degree(*degree, 1),
            Form::Hermite { tangents } => {
                expect_count("tangents", self.point_count, tangents.len() / self.dimension)?;
                tangents.iter().try_for_each(|&value| {
                    require(
                        value.abs() <= Curve::MAX_COORDINATE,
                        "a tangent's coordinate",
                        value,
                        "finite and within ±1e100",
                    )
                })
            }
            Form::CatmullRom { alpha, .. } => require((0.0..=1.0).contains(alpha), "alpha", *alpha, "from 0 to 1"),
            &Form::Beta { bias, tension } => {
                require((0.0..=1e30).contains(&bias), "the bias", bias, "from 0 to 1e30")?;
                require(tension.abs() <= 1e90, "the tension", tension, "finite and within ±1e90")?;
                let terms = basis::beta_divisor_terms(bias, tension);
                let cancelled = terms.iter().sum::<f64>().abs() <= 1e-9 * tension.abs();
                if cancelled { Err(CurveError::SingularBeta { bias, tension }) } else { Ok(()) }
            }
            Form::Basis { matrix, step } => {
                require(*step >= 1, "the step", *step as f64, "at least 1")?;
                matrix.as_flattened().iter().try_for_each(|&entry| {
                    require(entry.abs() <= 1e9, "an entry of the basis matrix", entry, "finite and within ±1e9")
                })
            }
            Form::Polyline | Form::BSpline | Form::Path { .. } => Ok(()),
        }
    }

    fn check_point_count(&self) -> Result<(), CurveError> {
        let (first, step): (usize, usize) = match self.form {
            Form::Polyline | Form::Hermite { .. } => (2, 1),
            Form::Bezier { degree } => (degree + 1, degree.max(1)),
            Form::BSpline | Form::CatmullRom { .. } | Form::Beta { .. } if self.closed => (3, 1),
            Form::CatmullRom { through_ends: true, .. } => (2, 1),
            Form::BSpline | Form::CatmullRom { .. } | Form::Beta { .. } => (4, 1),
            Form::Basis { step, .. } => (4, step),
            Form::Nurbs { degree, .. } => (degree + 1, 1),
            Form::Path { .. } => (1, 1),
        };
        let points = self.point_count;
        match points.checked_sub(first).map(|rest| rest % step) {
            None => Err(CurveError::TooFewPoints { family: self.form.family(), needed: first, found: points }),
            Some(0) => Ok(()),
            Some(left_over) => Err(CurveError::PointsLeftOver { points, left_over, first, step }),
        }
    }

    /// Checks the knots, and lists their non-empty intervals.
    fn index_knots(&mut self) -> Result<(), CurveError> {
        let Form::Nurbs { degree, knots, .. } = &self.form else { return Ok(()) };
        expect_count("knots (points + degree + 1)", self.point_count + *degree + 1, knots.len())?;
        let mut previous: f64 = -Curve::MAX_COORDINATE;
        for (index, &value) in knots.iter().enumerate() {
            if !(previous..=Curve::MAX_COORDINATE).contains(&value) {
                return Err(CurveError::BadKnot { index, value });
            }
            previous = value;
        }
        if knots[*degree] == knots[self.point_count] {
            return Err(CurveError::EmptyDomain { knot: knots[*degree] });
        }
        self.list_intervals();
        Ok(())
    }

    fn list_intervals(&mut self) {
        if let Form::Nurbs { degree, knots, intervals } = &mut self.form {
            *intervals = (*degree..self.point_count).filter(|&i| knots[i] < knots[i + 1]).collect();
        }
    }

    fn check_weights(&self) -> Result<(), CurveError> {
        let Some(weights) = &self.weights else { return Ok(()) };
        if !matches!(self.form, Form::Bezier { .. } | Form::Nurbs { .. }) {
            return Err(CurveError::NotInFamily { family: self.form.family(), property: "weights" });
        }
        expect_count("weights", self.point_count, weights.len())?;
        if let Some(index) = weights.iter().position(|weight| !(weight.is_finite() && *weight > 0.0)) {
            return Err(CurveError::BadWeight { index, value: weights[index] });
        }
        let ratio = weights.iter().copied().fold(0.0, f64::max) / weights.iter().copied().fold(f64::INFINITY, f64::min);
        // Weights that are derived from a curve at the limit may round past it.
        let is_within = ratio <= Curve::MAX_WEIGHT_RATIO * (1.0 + 1e-12);
        if is_within { Ok(()) } else { Err(CurveError::WeightsTooFarApart { ratio }) }
    }
}

/// The dimension and all coordinates of some points. No points count as one-dimensional.
pub(crate) fn flatten(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<(usize, Vec<f64>), CurveError> {
    let mut dimension: Option<usize> = None;
    let mut coordinates: Vec<f64> = Vec::new();
    for (index, point) in points.into_iter().map(Into::into).enumerate() {
        let (expected, found) = (*dimension.get_or_insert(point.len()), point.len());
        if found == 0 {
            return Err(CurveError::NoCoordinates);
        } else if found != expected {
            return Err(CurveError::MixedDimensions { index, expected, found });
        }
        coordinates.extend_from_slice(&point);
    }
    Ok((dimension.unwrap_or(1), coordinates))
}

pub(super) fn check_coordinates(coordinates: &[f64], dimension: usize) -> Result<(), CurveError> {
    // Without an early exit, this test takes a vector at a time.
    if coordinates.iter().fold(true, |all, value| all & (value.abs() <= Curve::MAX_COORDINATE)) {
        return Ok(());
    }
    match coordinates.iter().position(|value| value.is_nan() || value.abs() > Curve::MAX_COORDINATE) {
        Some(at) => Err(CurveError::CoordinateOutOfRange { index: at / dimension, value: coordinates[at] }),
        None => Ok(()),
    }
}

fn check_degree(degree: usize, least: usize) -> Result<(), CurveError> {
    if (least..=Curve::MAX_DEGREE).contains(&degree) {
        Ok(())
    } else {
        Err(CurveError::DegreeOutOfRange { degree, least })
    }
}

pub(crate) fn expect_count(what: &'static str, expected: usize, found: usize) -> Result<(), CurveError> {
    if expected == found { Ok(()) } else { Err(CurveError::WrongCount { what, expected, found }) }
}

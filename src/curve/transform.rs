//! Affine maps.

use glam::DMat3;

use super::{
    Curve, CurveError, Form, Point, basis,
    construct::{expect_count, flatten},
    error::require,
    point::{dot, norm, xyz},
};

/// `rows`, each of `dimension` entries, and one offset for each.
struct Affine {
    rows: Vec<f64>,
    dimension: usize,
    offset: Point,
}

impl Affine {
    fn linear(&self, vector: &[f64]) -> impl Iterator<Item = f64> {
        self.rows.chunks_exact(self.dimension).map(move |row| dot(row, vector))
    }

    /// Whether the sides of the control polygon all grow by one factor.
    fn keeps_proportions(&self, curve: &Curve) -> bool {
        let points = curve.control_points();
        let sides = points.clone().zip(points.cycle().skip(1)).map(|(start, end)| Point::between(start, end));
        let factors = sides.map(|side| norm(&self.linear(&side).collect::<Point>()) / norm(&side));
        // A side of no length gives NaN, which `min` and `max` pass over.
        let (least, most) = factors.fold((f64::MAX, 0f64), |(least, most), own| (least.min(own), most.max(own)));
        most - least <= 1e-14 * most
    }

    fn apply(&self, curve: &Curve) -> Result<Curve, CurveError> {
        let form: Form = match &curve.shape.form {
            Form::Path { pieces, .. } => {
                let pieces = pieces.iter().map(|piece| self.apply(piece)).collect::<Result<Vec<Curve>, _>>()?;
                return Ok(Curve::joined(pieces.into_iter()).closed_if(curve.is_closed()));
            }
            // These two do not follow their control points under such a map.
            Form::CatmullRom { alpha, .. } if *alpha != 0.0 && !self.keeps_proportions(curve) => {
                return self.apply(&curve.as_chain(3));
            }
            Form::Basis { matrix, .. }
                if self.offset.iter().any(|&step| step != 0.0) && !basis::is_affine(&basis::bezier_rows(matrix)) =>
            {
                return self.apply(&curve.as_chain(3));
            }
            Form::Hermite { tangents } => Form::Hermite {
                tangents: tangents.chunks_exact(self.dimension).flat_map(|tangent| self.linear(tangent)).collect(),
            },
            form => form.clone(),
        };
        let mut coordinates: Vec<f64> = Vec::with_capacity(curve.shape.point_count * self.offset.len());
        for point in curve.copied_coordinates().chunks_exact(curve.dimension()) {
            coordinates.extend(self.linear(point).zip(&*self.offset).map(|(value, offset)| value + offset));
        }
        let wraps = curve.is_closed() && form.wraps_when_closed();
        let moved = Curve::assemble(form, self.offset.len(), coordinates, curve.shape.weights.clone(), wraps)?;
        Ok(moved.with_values_of(curve).closed_if(curve.is_closed()))
    }
}

impl Curve {
    /// The exact image under `matrix · point + offset`, at the same parameters.
    ///
    /// The matrix has one row for each axis of the result, which may have another dimension. The
    /// curve keeps its family, except where that cannot hold the image: a centripetal or chordal
    /// Catmull-Rom spline that is stretched, or a moved basis curve whose shares do not sum to 1,
    /// becomes Béziers. glam's matrices list columns, so transpose those first.
    ///
    /// ```
    /// # use splinecast::Curve;
    /// let line = Curve::polyline([[0.0, 0.0], [1.0, 1.0]])?;
    /// let sheared = line.transformed([[1.0, 2.0], [0.0, 1.0]], [10.0, 0.0])?;
    /// assert_eq!(*sheared.point(1.0), [13.0, 1.0]);
    /// # Ok::<(), splinecast::CurveError>(())
    /// ```
    pub fn transformed(
        &self,
        matrix: impl IntoIterator<Item = impl Into<Point>>,
        offset: impl Into<Point>,
    ) -> Result<Self, CurveError> {
        let ((dimension, rows), offset): (_, Point) = (flatten(matrix)?, offset.into());
        if rows.is_empty() {
            return Err(CurveError::NoCoordinates);
        }
        expect_count("entries in each row of the matrix", self.dimension(), dimension)?;
        expect_count("coordinates in the offset", rows.len() / dimension, offset.len())?;
        for &entry in rows.iter().chain(&*offset) {
            require(entry.is_finite(), "an entry of the transformation", entry, "finite")?;
        }
        Affine { rows, dimension, offset }.apply(self)
    }

    /// The curve moved by `offset`.
    pub fn translated(&self, offset: impl Into<Point>) -> Result<Self, CurveError> {
        self.transformed(matrix(self.dimension(), self.dimension(), identity), offset)
    }

    /// The curve scaled about the origin, by one factor or by one for each axis.
    pub fn scaled(&self, factors: impl Into<Point>) -> Result<Self, CurveError> {
        let factors: Point = factors.into();
        if factors.len() != 1 {
            expect_count("scale factors", self.dimension(), factors.len())?;
        }
        self.mapped(self.dimension(), |row, column| if row == column { factors[row % factors.len()] } else { 0.0 })
    }

    /// The curve turned about the origin, by an angle in radians from x towards y. A curve of one
    /// dimension gains the second.
    pub fn rotated(&self, angle: f64) -> Result<Self, CurveError> {
        self.turned(2, glam::DVec3::Z, angle)
    }

    /// The curve turned by the right-hand rule about an axis through the origin, in radians. A
    /// curve of fewer than three dimensions gains the others.
    pub fn rotated_about_axis(&self, axis: impl Into<Point>, angle: f64) -> Result<Self, CurveError> {
        let axis: Point = axis.into();
        expect_count("coordinates of the axis", 3, axis.len())?;
        let axis = axis.unit().ok_or(CurveError::NoDirection { what: "the axis of rotation" })?;
        self.turned(3, xyz(&axis), angle)
    }

    /// The curve with axes added at 0, or with its last axes dropped.
    pub fn with_dimension(&self, dimension: usize) -> Result<Self, CurveError> {
        require(dimension <= 1 << 16, "the dimension", dimension as f64, "at most 65,536")?;
        if dimension == self.dimension() { Ok(self.clone()) } else { self.mapped(dimension, identity) }
    }

    fn turned(&self, axes: usize, axis: glam::DVec3, angle: f64) -> Result<Self, CurveError> {
        require(angle.is_finite(), "the angle", angle, "finite")?;
        let turn = DMat3::from_axis_angle(axis, angle);
        let entry =
            |row, column| if row < axes && column < axes { turn.col(column)[row] } else { identity(row, column) };
        self.mapped(self.dimension().max(axes), entry)
    }

    fn mapped(&self, rows: usize, entry: impl Fn(usize, usize) -> f64) -> Result<Self, CurveError> {
        self.transformed(matrix(rows, self.dimension(), entry), Point::zero(rows))
    }
}

fn identity(row: usize, column: usize) -> f64 {
    f64::from(row == column)
}

fn matrix(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> impl Iterator<Item = Point> {
    (0..rows).map(move |row| (0..columns).map(|column| entry(row, column)).collect())
}

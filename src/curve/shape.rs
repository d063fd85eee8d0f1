//! What a curve is made of, and reading it back.

use std::{borrow::Cow, collections::BTreeMap, fmt, ops::Range, sync::Arc};

use glam::DVec3;

use super::{
    DateScale,
    basis::{self, Matrix},
    pool::{Pool, Stored},
};

/// A spline of any family and dimension, evaluated in f64. A curve that exists is valid.
///
/// Clones share their data, so they are cheap. Two curves are equal if they define the same points in the
/// same way, whatever [values](Self::with_values) they carry.
#[derive(Clone)]
pub struct Curve {
    pub(crate) shape: Arc<Shape>,
    /// Holds the coordinates from `start` on. Curves made in bulk share one pool.
    pub(super) pool: Pool,
    pub(super) start: u32,
    /// Its place among the curves that share `values`.
    pub(super) slot: u32,
    pub(super) values: Option<Arc<ValuePool>>,
}

/// What is known of a curve's values beyond their numbers, by name.
pub(super) type Tags = BTreeMap<Arc<str>, Tag>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Tag {
    /// The value is this text, and has no numbers.
    Text(Arc<str>),
    /// The value's numbers are dates.
    Dates(DateScale),
}

/// The named values of one curve or of many.
#[derive(Clone, Debug, Default)]
pub(super) struct ValuePool {
    /// In the order of their names, which differ.
    pub columns: Vec<Column>,
    /// For each curve, how many control points come before its own. Empty where that is not needed.
    pub starts: Arc<[usize]>,
    /// They hold for all its curves. Curves with other tags have a copy of the pool, which shares the numbers.
    pub tags: Option<Arc<Tags>>,
}

/// One value of all the curves of a pool. NaN is a missing number.
#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub name: Arc<str>,
    /// Whether there is a number for each control point, or else for each curve.
    pub per_point: bool,
    pub numbers: Arc<[f64]>,
}

/// All that defines a curve except where its points are.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shape {
    pub form: Form,
    pub dimension: usize,
    pub point_count: usize,
    pub closed: bool,
    pub weights: Option<Vec<f64>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Polyline,
    Bezier {
        degree: usize,
    },
    Hermite {
        tangents: Vec<f64>,
    },
    BSpline,
    CatmullRom {
        alpha: f64,
        through_ends: bool,
    },
    Beta {
        bias: f64,
        tension: f64,
    },
    Basis {
        matrix: Box<Matrix>,
        step: usize,
    },
    Nurbs {
        degree: usize,
        knots: Vec<f64>,
        /// For each span, the index of the knot at its start.
        intervals: Vec<usize>,
    },
    /// No piece is itself a path. The path's own points are those of its pieces, in order.
    Path {
        pieces: Vec<Curve>,
        /// The index of each piece's first span, and last the number of spans.
        first_spans: Vec<usize>,
    },
}

/// The kind of a [`Curve`]. It displays as its `type` in a scene file, and parses from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Straight lines between the points.
    Polyline,
    /// One Bézier curve or a chain of them, rational or not.
    Bezier,
    /// Cubics through points with given tangents.
    Hermite,
    /// The uniform cubic B-spline.
    BSpline,
    /// Cubics through the points: uniform, centripetal or chordal.
    CatmullRom,
    /// The cubic beta-spline, with bias and tension.
    Beta,
    /// Cubics from the caller's own basis matrix.
    Basis,
    /// A B-spline with a knot vector, rational or not.
    Nurbs,
    /// Curves of other families, end to end.
    Path,
}

impl Family {
    pub(super) const ALL: [Self; 9] = [
        Self::Bezier,
        Self::Polyline,
        Self::Hermite,
        Self::BSpline,
        Self::CatmullRom,
        Self::Beta,
        Self::Basis,
        Self::Nurbs,
        Self::Path,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Polyline => "polyline",
            Self::Bezier => "bezier",
            Self::Hermite => "hermite",
            Self::BSpline => "bspline",
            Self::CatmullRom => "catmull-rom",
            Self::Beta => "beta",
            Self::Basis => "basis",
            Self::Nurbs => "nurbs",
            Self::Path => "path",
        }
    }

    /// The fields of its geometry in a scene file.
    pub(super) fn fields(self) -> &'static [&'static str] {
        match self {
            Self::Polyline | Self::BSpline => &["points"],
            Self::Bezier => &["points", "degree", "weights"],
            Self::Hermite => &["points", "tangents"],
            Self::CatmullRom => &["points", "alpha", "ends"],
            Self::Beta => &["points", "bias", "tension"],
            Self::Basis => &["points", "matrix", "step"],
            Self::Nurbs => &["points", "degree", "knots", "weights"],
            Self::Path => &["pieces"],
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl Form {
    #[inline]
    pub fn family(&self) -> Family {
        match self {
            Self::Polyline => Family::Polyline,
            Self::Bezier { .. } => Family::Bezier,
            Self::Hermite { .. } => Family::Hermite,
            Self::BSpline => Family::BSpline,
            Self::CatmullRom { .. } => Family::CatmullRom,
            Self::Beta { .. } => Family::Beta,
            Self::Basis { .. } => Family::Basis,
            Self::Nurbs { .. } => Family::Nurbs,
            Self::Path { .. } => Family::Path,
        }
    }

    /// Whether closing the curve adds spans that wrap round its points.
    pub fn wraps_when_closed(&self) -> bool {
        matches!(self, Self::Polyline | Self::BSpline | Self::CatmullRom { .. } | Self::Beta { .. })
    }
}

impl Curve {
    /// The highest degree of a span.
    pub const MAX_DEGREE: usize = 512;
    /// The largest magnitude of a coordinate.
    pub const MAX_COORDINATE: f64 = 1e100;
    /// The largest ratio between two weights of one curve.
    pub const MAX_WEIGHT_RATIO: f64 = 1e9;
    /// The most points that sampling or flattening one curve may give.
    pub const MAX_SAMPLES: usize = 10_000_000;

    /// A curve without values on the coordinates that `pool` holds from `start` on.
    #[inline(always)]
    pub(super) fn on(shape: Arc<Shape>, pool: &Pool, start: usize) -> Self {
        // Half a word for the start keeps a curve small. Past 32 GiB it gets a pool of its own.
        let (pool, start) = match u32::try_from(start) {
            Ok(start) => (pool.clone(), start),
            Err(_) => (Pool::Double(pool.stored(start..start + shape.point_count * shape.dimension).collect()), 0),
        };
        Self { shape, pool, start, slot: 0, values: None }
    }

    /// Which kind of spline this is.
    #[inline]
    pub fn family(&self) -> Family {
        self.shape.form.family()
    }

    /// The number of coordinates of each point.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.shape.dimension
    }

    /// The degree of the spans; for a path, the highest.
    pub fn degree(&self) -> usize {
        match &self.shape.form {
            Form::Polyline => 1,
            Form::Bezier { degree } | Form::Nurbs { degree, .. } => *degree,
            Form::Path { pieces, .. } => pieces.iter().map(Self::degree).max().unwrap_or(0),
            _ => 3,
        }
    }

    /// Whether the curve ends where it starts, with a join instead of caps.
    pub fn is_closed(&self) -> bool {
        self.shape.closed
    }

    /// The number of control points. A path counts those of all its pieces.
    #[inline]
    pub fn point_count(&self) -> usize {
        self.shape.point_count
    }

    /// The control points as one slice, point by point. A path gives those of all its pieces.
    ///
    /// A polyline that was [made from f32](Self::polylines) makes an f64 copy for this, and keeps it. To read
    /// millions of those, use [`positions`](Self::positions) or [`copied_coordinates`](Self::copied_coordinates).
    #[inline]
    pub fn coordinates(&self) -> &[f64] {
        self.pool.doubles(self.range_in_pool())
    }

    /// The same as [`coordinates`](Self::coordinates), but any copy that it takes is the caller's alone.
    #[inline]
    pub fn copied_coordinates(&self) -> Cow<'_, [f64]> {
        match self.stored() {
            Stored::Double(numbers) => Cow::Borrowed(numbers),
            singles => Cow::Owned(singles.collect()),
        }
    }

    /// The coordinates of a polyline that holds them as f32.
    #[inline]
    pub fn single_coordinates(&self) -> Option<&[f32]> {
        if let Stored::Single(numbers) = self.stored() { Some(numbers) } else { None }
    }

    /// The first three axes of each control point. Those that the curve lacks are 0.
    #[inline]
    pub fn positions(&self) -> impl ExactSizeIterator<Item = [f64; 3]> + DoubleEndedIterator + Clone {
        self.positions_in(0..self.point_count()).map(|point| point.to_array())
    }

    /// The control points with these indices.
    #[inline(always)]
    pub(crate) fn positions_in(
        &self,
        indices: Range<usize>,
    ) -> impl ExactSizeIterator<Item = DVec3> + DoubleEndedIterator + Clone {
        let (stored, dimension) = (self.stored(), self.dimension());
        indices.map(move |index| stored.position(index, dimension))
    }

    #[inline(always)]
    pub(crate) fn stored(&self) -> Stored<'_> {
        self.pool.stored(self.range_in_pool())
    }

    #[inline(always)]
    fn range_in_pool(&self) -> Range<usize> {
        let start = self.start as usize;
        start..start + self.shape.point_count * self.shape.dimension
    }

    /// The control points, each a slice of [`dimension`](Self::dimension) coordinates.
    pub fn control_points(&self) -> impl ExactSizeIterator<Item = &[f64]> + DoubleEndedIterator + Clone {
        self.coordinates().chunks_exact(self.dimension())
    }

    /// One control point, if there is one at `index`.
    pub fn control_point(&self, index: usize) -> Option<&[f64]> {
        self.control_points().nth(index)
    }

    /// One weight per control point, if the curve is rational. A path's pieces have their own.
    pub fn weights(&self) -> Option<&[f64]> {
        self.shape.weights.as_deref()
    }

    /// The knot vector of a NURBS curve.
    pub fn knots(&self) -> Option<&[f64]> {
        match &self.shape.form {
            Form::Nurbs { knots, .. } => Some(knots),
            _ => None,
        }
    }

    /// The tangents of a Hermite curve, one per control point.
    pub fn hermite_tangents(&self) -> Option<impl ExactSizeIterator<Item = &[f64]>> {
        match &self.shape.form {
            Form::Hermite { tangents } => Some(tangents.chunks_exact(self.dimension())),
            _ => None,
        }
    }

    /// The bias and tension of a beta-spline.
    pub fn bias_and_tension(&self) -> Option<(f64, f64)> {
        match self.shape.form {
            Form::Beta { bias, tension } => Some((bias, tension)),
            _ => None,
        }
    }

    /// A Catmull-Rom curve's knot exponent: 0 is uniform, 0.5 centripetal and 1 chordal.
    pub fn alpha(&self) -> Option<f64> {
        match self.shape.form {
            Form::CatmullRom { alpha, .. } => Some(alpha),
            _ => None,
        }
    }

    /// The one basis matrix of all spans, if there is one: rows for t³, t², t and 1.
    ///
    /// A Hermite curve's columns are both end points and then both tangents.
    pub fn basis_matrix(&self) -> Option<[[f64; 4]; 4]> {
        match &self.shape.form {
            Form::Bezier { degree: 3 } if self.weights().is_none() => Some(basis::BEZIER),
            Form::Hermite { .. } => Some(basis::HERMITE),
            Form::BSpline => Some(basis::beta(1.0, 0.0)),
            Form::CatmullRom { alpha: 0.0, .. } => Some(basis::CATMULL_ROM),
            Form::Beta { bias, tension } => Some(basis::beta(*bias, *tension)),
            Form::Basis { matrix, .. } => Some(**matrix),
            _ => None,
        }
    }

    /// The pieces of a path. Any other curve is its own only piece.
    pub fn pieces(&self) -> &[Self] {
        match &self.shape.form {
            Form::Path { pieces, .. } => pieces,
            _ => std::slice::from_ref(self),
        }
    }

    /// Its texts and its marks of dates. A path's pieces have their own.
    pub(super) fn tags(&self) -> Option<&Arc<Tags>> {
        self.values.as_ref()?.tags.as_ref()
    }

    /// Replaces the tags of a curve that is no path.
    pub(super) fn set_tags(&mut self, tags: Option<Arc<Tags>>) {
        if self.tags() != tags.as_ref() {
            let pool = ValuePool { tags, ..self.values.as_deref().cloned().unwrap_or_default() };
            self.values = (pool.tags.is_some() || !pool.columns.is_empty()).then(|| Arc::new(pool));
        }
    }

    /// Whether both are clones of one curve with its values: a test that reads no number.
    pub(crate) fn is_clone_of(&self, other: &Self) -> bool {
        let values = |curve: &Self| (curve.slot, curve.values.as_ref().map(Arc::as_ptr));
        self.shares_points_with(other) && values(self) == values(other)
    }

    /// Whether both are clones of one curve, whatever values they have since been given.
    pub(crate) fn shares_points_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shape, &other.shape) && self.pool.is(&other.pool) && self.start == other.start
    }
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        self.is_clone_of(other)
            || (self.shape == other.shape && self.copied_coordinates() == other.copied_coordinates())
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Curve");
        fields.field("shape", &self.shape).field("coordinates", &self.copied_coordinates());
        if self.values.is_some() {
            fields.field("values", &self.own_values().collect::<Vec<_>>());
        }
        if let Some(tags) = self.tags() {
            fields.field("tags", tags);
        }
        fields.finish()
    }
}

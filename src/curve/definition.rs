//! What a curve is made of, and reading it back.

use std::{fmt, sync::Arc};

use super::basis::{self, Matrix};

/// A spline of any family and dimension, in f64. A curve that exists is valid.
///
/// Clones share their data, so they are cheap.
#[derive(Clone)]
pub struct Curve {
    pub(crate) shape: Arc<Shape>,
    /// Holds the coordinates from `start` on. Curves made in bulk share one pool.
    pub(super) pool: Arc<[f64]>,
    pub(super) start: usize,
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

/// The kind of a [`Curve`]. It displays as its `type` in a scene file.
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

impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Polyline => "polyline",
            Self::Bezier => "bezier",
            Self::Hermite => "hermite",
            Self::BSpline => "bspline",
            Self::CatmullRom => "catmull-rom",
            Self::Beta => "beta",
            Self::Basis => "basis",
            Self::Nurbs => "nurbs",
            Self::Path => "path",
        })
    }
}

impl Form {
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

    /// Which kind of spline this is.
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

    /// The control points as one slice, point by point. A path gives those of all its pieces.
    #[inline]
    pub fn coordinates(&self) -> &[f64] {
        &self.pool[self.start..][..self.shape.point_count * self.shape.dimension]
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

    /// Whether both are clones of one curve: a test of equality that reads no coordinate.
    pub(crate) fn is_clone_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shape, &other.shape) && Arc::ptr_eq(&self.pool, &other.pool) && self.start == other.start
    }
}

impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        self.is_clone_of(other) || (self.shape == other.shape && self.coordinates() == other.coordinates())
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Curve").field("shape", &self.shape).field("coordinates", &self.coordinates()).finish()
    }
}

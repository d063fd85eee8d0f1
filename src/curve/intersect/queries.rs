//! The public calls for intersections, and their results.

use std::fmt;

use glam::{DVec2, DVec3};

use super::{
    assemble::{Manner, Meeting},
    cubics::plain_crossings,
    traces::{Place, Traces, check_tolerance},
};
use crate::curve::{
    Curve, CurveError, Point,
    construct::{check_coordinates, expect_count},
    xyz,
};

/// How two curves meet. It displays as `crossing`, `touch` or `overlap`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntersectionKind {
    /// One curve passes to the other side of the other. Curves that share no plane there cross
    /// if they pass through each other at an angle.
    Crossing,
    /// The curves meet at a point without crossing, or one of them ends there.
    Touch,
    /// The curves share a stretch.
    Overlap,
}

impl fmt::Display for IntersectionKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Crossing => "crossing",
            Self::Touch => "touch",
            Self::Overlap => "overlap",
        })
    }
}

/// A point or a stretch that two curves share.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersection {
    /// The indices of the curves, in rising order. They are the same for a curve that meets itself.
    pub curves: [usize; 2],
    /// How they meet.
    pub kind: IntersectionKind,
    /// The parameter on each curve; for an overlap, at its start.
    pub t: [f64; 2],
    /// The parameters at the end of an overlap. The first is above `t[0]`, and the second is below
    /// `t[1]` if the curves run opposite ways.
    pub t_end: Option<[f64; 2]>,
    /// The first curve's point at `t[0]`.
    pub point: Point,
}

/// Where each of the curves meets itself and the others, in the order of `curves` and then of `t`.
///
/// The rules are those of [`Curve::intersections`].
pub fn intersections<'a>(
    curves: impl IntoIterator<Item = &'a Curve>,
    tolerance: f64,
) -> Result<Vec<Intersection>, CurveError> {
    let curves: Vec<&Curve> = curves.into_iter().collect();
    let traces = Traces::of(&curves, tolerance)?;
    let meetings = traces.all_meetings(&traces.tree(0..traces.links.len()));
    Ok(meetings.iter().map(|meeting| traces.describe(meeting, &curves)).collect())
}

impl Curve {
    /// Where this curve meets another, in the order of its own parameter.
    ///
    /// Curves meet where they come within `tolerance` of each other. Places between which they stay
    /// within twice that are one intersection. A tolerance of 0 stands for the least that rounding
    /// allows: 1e-12 of the larger curve's size, plus 2e-15 of its largest coordinate.
    ///
    /// An overlap is cut in two where either curve passes its seam or turns back. It fails for
    /// curves of more than three dimensions; missing coordinates are 0.
    ///
    /// ```
    /// use splinecast::{Curve, IntersectionKind};
    ///
    /// let arch = Curve::bezier([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// let found = arch.intersections(&Curve::polyline([[0.0, 1.0], [2.0, 1.0]])?, 0.0)?;
    /// assert_eq!((found.len(), found[0].kind), (1, IntersectionKind::Touch));
    /// # Ok::<(), splinecast::CurveError>(())
    /// ```
    pub fn intersections(&self, other: &Self, tolerance: f64) -> Result<Vec<Intersection>, CurveError> {
        check_tolerance(tolerance)?;
        let mut found: Vec<Intersection> = Vec::new();
        let add = |t: [f64; 2], point: DVec2| {
            let point = Point::from(&point.to_array()[..]);
            found.push(Intersection { curves: [0, 1], kind: IntersectionKind::Crossing, t, t_end: None, point });
        };
        if plain_crossings([self, other], tolerance, add) {
            return Ok(found);
        }
        let traces = Traces::of(&[self, other], tolerance)?;
        Ok(traces.meetings_of_two().iter().map(|meeting| traces.describe(meeting, &[self, other])).collect())
    }

    /// Where this curve meets itself, other than at its seam, by the rules of [`intersections`](Self::intersections).
    pub fn self_intersections(&self, tolerance: f64) -> Result<Vec<Intersection>, CurveError> {
        intersections([self], tolerance)
    }

    /// Where this curve meets the endless line `point + t[1]·direction`, by the rules of
    /// [`intersections`](Self::intersections).
    pub fn line_intersections(
        &self,
        point: impl Into<Point>,
        direction: impl Into<Point>,
        tolerance: f64,
    ) -> Result<Vec<Intersection>, CurveError> {
        let (point, direction): (Point, Point) = (point.into(), direction.into());
        check_tolerance(tolerance)?;
        let axis = self.checked_direction(&point, &direction, "the line")?;
        let bounds = self.bounds();
        let centre = xyz(bounds.min()).midpoint(xyz(bounds.max()));
        let middle = (centre - xyz(&point)).dot(axis);
        let half = bounds.diagonal() + 16.0 * tolerance.min(1e98) + 1e-9 * middle.abs() + 1e-12 * centre.length();
        let ends = [middle - half, middle + half].map(|along| (xyz(&point) + axis * along).to_array());
        let line = Self::polyline(ends.iter().map(|end| &end[..self.dimension()]))?;
        let on_line = |t: f64| (middle + half * (2.0 * t - 1.0)) / xyz(&direction).dot(axis);
        let mut found = self.intersections(&line, tolerance.max(2.0 * f64::EPSILON * middle.abs()))?;
        for each in &mut found {
            each.t[1] = on_line(each.t[1]);
            each.t_end = each.t_end.map(|[own, other]| [own, on_line(other)]);
        }
        Ok(found)
    }

    /// Where this curve meets the plane through `point`, by the rules of [`intersections`](Self::intersections).
    /// An overlap is a stretch that lies in the plane. The second parameter is always 0.
    pub fn plane_intersections(
        &self,
        point: impl Into<Point>,
        normal: impl Into<Point>,
        tolerance: f64,
    ) -> Result<Vec<Intersection>, CurveError> {
        let point: Point = point.into();
        let normal = self.checked_direction(&point, &normal.into(), "the plane's normal")?;
        let curves = [self, &Self::bezier([point])?];
        let traces = Traces::of(&curves, tolerance)?;
        Ok(traces.meetings_with_plane(normal).iter().map(|meeting| traces.describe(meeting, &curves)).collect())
    }

    fn checked_direction(&self, point: &Point, direction: &Point, what: &'static str) -> Result<DVec3, CurveError> {
        if self.dimension() > 3 {
            return Err(CurveError::TooManyDimensions { found: self.dimension() });
        }
        for vector in [point, direction] {
            expect_count("coordinates", self.dimension(), vector.len())?;
            check_coordinates(vector, vector.len())?;
        }
        direction.unit().map(|unit| xyz(&unit)).ok_or(CurveError::NoDirection { what })
    }
}

impl Traces {
    /// The meeting in the parameters of the curves that the traces were made of.
    pub(in crate::curve) fn describe(&self, meeting: &Meeting, curves: &[&Curve]) -> Intersection {
        let indices = meeting.places.map(|place| self.links[place.link].trace);
        let parameters = |places: [Place; 2]| [0, 1].map(|side| self.parameter(curves[indices[side]], places[side]));
        let (kind, t_end) = match meeting.manner {
            Manner::Crossing { .. } => (IntersectionKind::Crossing, None),
            Manner::Touch => (IntersectionKind::Touch, None),
            Manner::Overlap { end } => (IntersectionKind::Overlap, Some(parameters(end))),
        };
        let dimension = curves[indices[0]].dimension().max(curves[indices[1]].dimension());
        let point = Point::from(&self.point(meeting.places[0]).to_array()[..dimension]);
        Intersection { curves: indices, kind, t: parameters(meeting.places), t_end, point }
    }
}

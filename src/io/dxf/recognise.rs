//! Telling which curves are lines, circles, ellipses and polylines with arcs.
//!
//! Cutters and mills drive these with moves of their own, and chop a spline into short lines.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DMat3, DVec3};

use super::geometry::axes;
use crate::{
    Curve, Family,
    curve::{Span, xyz},
    io::outline::{self, Arc, rounding_of},
};

pub(super) enum Shape {
    Line([DVec3; 2]),
    Conic(Conic),
    Flat(FlatPolyline),
    Spatial(Vec<DVec3>),
}

/// It runs anticlockwise about its normal, which is +z if it is level: many programs ignore any other.
pub(super) struct Conic {
    pub normal: DVec3,
    pub centre: DVec3,
    /// For a circle, along its plane's x axis.
    pub major: DVec3,
    /// `None` for a circle.
    pub ratio: Option<f64>,
    pub start: f64,
    /// `None` for a whole turn.
    pub sweep: Option<f64>,
    /// Whether the curve runs the other way.
    pub is_reversed: bool,
}

pub(super) struct FlatPolyline {
    pub normal: DVec3,
    /// In the plane's coordinates, each with the bulge that follows it.
    pub vertices: Vec<(DVec3, f64)>,
}

/// `None` needs a spline. A NURBS curve always stays one, with its knots.
pub(super) fn shape(curve: &Curve, is_polyline: bool) -> Option<Shape> {
    let points = || curve.positions().map(DVec3::from);
    let first = points().next()?;
    let is_level = points().all(|point| point.z == first.z);
    if curve.family() == Family::Polyline {
        return Some(straight(points().collect(), is_level, is_polyline || curve.is_closed()));
    } else if curve.degree() == 0 && curve.span_count() == 1 {
        return Some(straight(vec![first; 2], true, true));
    } else if curve.family() == Family::Nurbs || curve.degree() > 2 {
        return None;
    }
    let tolerance = rounding_of(curve);
    let segment = |(index, span): (usize, Span)| Segment::of(&span, tolerance).filter(|_| !curve.jumps_before(index));
    let segments: Vec<Segment> = curve.spans().enumerate().map(segment).collect::<Option<_>>()?;
    let closed = curve.is_closed();
    if segments.iter().all(|segment| segment.arc.is_none()) {
        let last = (!closed || segments.len() == 1).then_some(segments[segments.len() - 1].to);
        let points: Vec<DVec3> = segments.iter().map(|segment| segment.from).chain(last).collect();
        return Some(straight(points, is_level, is_polyline || closed));
    }
    let as_conic = || conic(&segments, closed, is_level, tolerance).map(Shape::Conic);
    let as_polyline = || bulged(&segments, closed, is_level, tolerance).map(Shape::Flat);
    if is_polyline { as_polyline().or_else(as_conic) } else { as_conic().or_else(as_polyline) }
}

fn straight(points: Vec<DVec3>, is_level: bool, is_polyline: bool) -> Shape {
    match *points {
        [from, to] if !is_polyline => Shape::Line([from, to]),
        _ if is_level => Shape::Flat(FlatPolyline {
            normal: DVec3::Z,
            vertices: points.into_iter().map(|point| (point, 0.0)).collect(),
        }),
        _ => Shape::Spatial(points),
    }
}

struct Segment {
    from: DVec3,
    to: DVec3,
    /// With the angle 0 at its middle.
    arc: Option<Arc>,
    is_elliptic: bool,
}

impl Segment {
    fn of(span: &Span, tolerance: f64) -> Option<Self> {
        let (from, to) = (xyz(span.start()), xyz(span.end()));
        match span.degree() {
            1 if span.weight(0) == span.weight(1) => Some(Self { from, to, arc: None, is_elliptic: false }),
            2 => {
                let (points, weights) = ([from, xyz(span.points().nth(1)?), to], [0, 1, 2].map(|i| span.weight(i)));
                let outline::Conic { arc, is_elliptic } = outline::Conic::of(points, weights, tolerance)?;
                Some(Self { from, to, arc: Some(arc), is_elliptic })
            }
            _ => None,
        }
    }

    /// The arc drawn on through this segment, if that lies on it.
    fn continuing(&self, arc: Arc, tolerance: f64) -> Option<Arc> {
        let own = self.arc?;
        let further = Arc { start: arc.start + arc.sweep, sweep: own.sweep, ..arc };
        (further.at(0.5).distance(own.at(0.5)) <= tolerance && further.at(1.0).distance(self.to) <= tolerance)
            .then_some(Arc { sweep: arc.sweep + own.sweep, ..arc })
    }
}

fn conic(segments: &[Segment], closed: bool, is_level: bool, tolerance: f64) -> Option<Conic> {
    let arc = segments[1..].iter().try_fold(segments[0].arc?, |arc, segment| segment.continuing(arc, tolerance))?;
    let Arc { centre, u, v, .. } = arc;
    // Readers take nearly a whole turn for one, and a very distant centre leaves the ends too few digits.
    let fits = if closed { (arc.sweep - TAU).abs() < 1e-4 } else { arc.sweep < TAU - 1e-4 };
    if !fits || 1e-15 * u.length().max(v.length()) > tolerance {
        return None;
    }
    let own_normal = u.cross(v).try_normalize()?;
    let normal = if is_level { DVec3::Z } else { own_normal };
    let is_reversed = own_normal.dot(normal) < 0.0;
    let (major, ratio, start) = if segments.iter().any(|segment| segment.is_elliptic) {
        let (major, minor, turn) = arc.axes();
        // Either end of the axis would do. Files mostly name the one towards +x.
        let side = major[major.abs().max_position()].signum();
        let start = arc.start - turn + if side < 0.0 { TAU / 2.0 } else { 0.0 };
        // CAD programs refuse a thinner one.
        let ratio = Some((minor.length() / major.length()).min(1.0)).filter(|&ratio| ratio >= 1e-6)?;
        (major * side, Some(ratio), if is_reversed { -start } else { start })
    } else {
        let (plane, radius) = (axes(normal), segments[0].from - centre);
        (plane.x_axis * radius.length(), None, (plane.transpose() * radius).truncate().to_angle())
    };
    let start = if is_reversed && !closed { start - arc.sweep } else { start };
    Some(Conic { normal, centre, major, ratio, start, sweep: (!closed).then_some(arc.sweep), is_reversed })
}

fn bulged(segments: &[Segment], closed: bool, is_level: bool, tolerance: f64) -> Option<FlatPolyline> {
    if segments.iter().any(|segment| segment.is_elliptic) {
        return None;
    }
    let widest = segments.iter().filter_map(|segment| segment.arc).max_by(|a, b| a.sweep.total_cmp(&b.sweep))?;
    let normal = if is_level { DVec3::Z } else { widest.u.cross(widest.v).try_normalize()? };
    let plane_from_world: DMat3 = axes(normal).transpose();
    let is_in_plane = |point: DVec3| (point - segments[0].from).dot(normal).abs() <= tolerance;
    let is_flat = |segment: &Segment| is_in_plane(segment.to) && segment.arc.is_none_or(|arc| is_in_plane(arc.at(0.5)));
    if !is_level && !segments.iter().all(is_flat) {
        return None;
    }
    let (mut vertices, mut rest): (Vec<(DVec3, f64)>, &[Segment]) = (Vec::new(), segments);
    while let Some(segment) = rest.first() {
        let count = parts_of_one_arc(rest, tolerance);
        let bulge = |arc: Arc| (count as f64 * arc.sweep / 4.0).tan().copysign(arc.u.cross(arc.v).dot(normal));
        vertices.push((plane_from_world * segment.from, segment.arc.map_or(0.0, bulge)));
        rest = &rest[count..];
    }
    vertices.extend((!closed).then(|| (plane_from_world * segments[segments.len() - 1].to, 0.0)));
    Some(FlatPolyline { normal, vertices })
}

/// Reading cuts an arc into the fewest equal parts of up to a quarter turn. This undoes it for the first.
fn parts_of_one_arc(segments: &[Segment], tolerance: f64) -> usize {
    let Some(first) = segments[0].arc else { return 1 };
    let longer = segments[1..].iter().take(3).scan(first, |arc: &mut Arc, segment| {
        segment.arc.filter(|own| (own.sweep - first.sweep).abs() < 1e-9)?;
        *arc = segment.continuing(*arc, tolerance)?;
        Some(())
    });
    match 1 + longer.count() {
        // One bulge cannot hold a whole turn.
        count if count as f64 * first.sweep > TAU - 1e-4 => count / 2,
        count if count as f64 * first.sweep > (count - 1) as f64 * FRAC_PI_2 + 1e-9 => count,
        _ => 1,
    }
    .max(1)
}

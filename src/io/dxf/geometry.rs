//! The entities that are curves, in the coordinates of their block. `None` is one without extent.

use std::f64::consts::TAU;

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::{extended::Extended, groups::Record};
use crate::{
    Curve,
    curve::Form,
    io::{
        error::{Result, malformed},
        outline::{Arc, Outline},
    },
};

const CLOSED: i64 = 1;
const PERIODIC: i64 = 2;
const POLYLINE_3D: i64 = 8;
const FRAME_VERTEX: i64 = 16;

/// The axes of the plane with this normal, by the format's arbitrary axis algorithm.
pub(super) fn axes(normal: DVec3) -> DMat3 {
    let near_z = normal.truncate().abs().max_element() < 1.0 / 64.0;
    let x = if near_z { DVec3::Y } else { DVec3::Z }.cross(normal).normalize();
    DMat3::from_cols(x, normal.cross(x), normal)
}

pub(super) fn plane(record: &Record<'_>) -> Result<DAffine3> {
    Ok(DAffine3::from_mat3(axes(record.point(210)?.normalize_or(DVec3::Z))))
}

pub(super) fn line(record: &Record<'_>) -> Result<Option<Curve>> {
    Ok(Some(Curve::polyline([record.point(10)?, record.point(11)?])?))
}

/// A CIRCLE has no angles.
pub(super) fn arc(record: &Record<'_>, extended: &Extended) -> Result<Option<Curve>> {
    let (radius, start, end) = (record.number(40, 0.0)?.abs(), record.number(50, 0.0)?, record.number(51, 360.0)?);
    if radius == 0.0 || start == end {
        return Ok(None);
    }
    let (u, v, sweep) = (DVec3::X * radius, DVec3::Y * radius, sweep((end - start).to_radians(), 1e-5));
    conic(Arc { centre: record.point(10)?, u, v, start: start.to_radians(), sweep }, &plane(record)?, extended)
}

pub(super) fn ellipse(record: &Record<'_>, extended: &Extended) -> Result<Option<Curve>> {
    let (u, start) = (record.point(11)?, record.number(41, 0.0)?);
    let Some(across) = plane(record)?.matrix3.z_axis.cross(u).try_normalize() else { return Ok(None) };
    let (v, sweep) = (across * u.length() * record.number(40, 1.0)?, sweep(record.number(42, TAU)? - start, 1e-2));
    conic(Arc { centre: record.point(10)?, u, v, start, sweep }, &DAffine3::IDENTITY, extended)
}

/// The anticlockwise turn for a difference of angles. In radians, files round a whole turn up by
/// as much as `rounding`.
fn sweep(difference: f64, rounding: f64) -> f64 {
    let turn = difference.rem_euclid(TAU);
    if turn == 0.0 || (-1e-5..rounding).contains(&(difference - TAU)) { TAU } else { turn }
}

fn conic(mut arc: Arc, plane: &DAffine3, extended: &Extended) -> Result<Option<Curve>> {
    let is_whole = arc.sweep == TAU;
    arc.start += if is_whole { extended.start } else { 0.0 };
    if extended.is_reversed {
        (arc.start, arc.sweep) = (arc.start + arc.sweep % TAU, -arc.sweep);
    }
    Ok(Some(Outline::of_arc(arc).finish(is_whole, plane, 3)?))
}

pub(super) fn light_polyline(record: &Record<'_>) -> Result<Option<Curve>> {
    let elevation = record.number(38, 0.0)?;
    let mut vertices: Vec<(DVec3, f64)> = Vec::new();
    for group in &record.groups {
        match (group.code, vertices.last_mut()) {
            (10, _) => vertices.push((DVec3::new(group.number()?, 0.0, elevation), 0.0)),
            (20, Some((point, _))) => point.y = group.number()?,
            (42, Some((_, bulge))) => *bulge = group.number()?,
            _ => {}
        }
    }
    bulged(&vertices, record.integer(70, 0)? & CLOSED != 0, &plane(record)?)
}

pub(super) fn polyline(record: &Record<'_>, vertex_records: &[Record<'_>]) -> Result<Option<Curve>> {
    let (flags, elevation) = (record.integer(70, 0)?, record.number(30, 0.0)?);
    let is_flat = flags & POLYLINE_3D == 0;
    let mut vertices: Vec<(DVec3, f64)> = Vec::new();
    for vertex in vertex_records {
        if vertex.integer(70, 0)? & FRAME_VERTEX == 0 {
            let point = vertex.point(10)?;
            let z = if is_flat && elevation != 0.0 { elevation } else { point.z };
            vertices.push((point.with_z(z), if is_flat { vertex.number(42, 0.0)? } else { 0.0 }));
        }
    }
    bulged(&vertices, flags & CLOSED != 0, &if is_flat { plane(record)? } else { DAffine3::IDENTITY })
}

/// A vertex's bulge is the tangent of a quarter of the arc from it to the next.
fn bulged(vertices: &[(DVec3, f64)], closed: bool, plane: &DAffine3) -> Result<Option<Curve>> {
    let Some(first) = vertices.first() else { return Ok(None) };
    let mut outline = Outline::new(first.0);
    for (&(from, bulge), &(to, _)) in vertices.iter().zip(vertices[1..].iter().chain(closed.then_some(first))) {
        let chord = (to - from).truncate();
        if bulge.abs() > 1e-12 && chord != DVec2::ZERO {
            let u = (-chord / 2.0 - chord.perp() * (1.0 / bulge - bulge) / 4.0).extend(0.0);
            outline
                .arc_to(Arc { centre: from - u, u, v: DVec3::Z.cross(u), start: 0.0, sweep: 4.0 * bulge.atan() }, to);
        } else if from != to {
            outline.line_to(to);
        }
    }
    Ok(Some(outline.finish(closed, plane, 3)?))
}

pub(super) fn spline(record: &Record<'_>, extended: &Extended) -> Result<Option<Curve>> {
    let closed = record.integer(70, 0)? & (CLOSED | PERIODIC) != 0;
    let mut points = record.points(10)?;
    if points.is_empty() {
        return through_fit_points(record, closed);
    }
    let (mut knots, mut weights, count) = (record.numbers(40)?, record.numbers(41)?, points.len());
    let implied = knots.len().checked_sub(count + 1).filter(|&degree| degree > 0).unwrap_or(3.min(count - 1));
    let degree = match record.integer(71, 0)? {
        0 => implied,
        degree => usize::try_from(degree).ok().filter(|&degree| degree <= Curve::MAX_DEGREE).ok_or_else(|| {
            malformed(format!("the spline's degree is {degree}, but must be from 1 to {}", Curve::MAX_DEGREE))
        })?,
    };
    if [1.0, 0.0, -1.0].iter().any(|none| weights.iter().all(|weight| weight == none)) {
        weights.clear();
    }
    if closed && degree <= count && (knots.is_empty() || knots.len() == count + 1) {
        knots = periodic_knots(&knots, count, degree);
    }
    if closed && degree <= count && knots.len() == count + 2 * degree + 1 {
        points.extend_from_within(..degree);
        weights.extend_from_within(..degree.min(weights.len()));
    } else if let ([first, .., last], true) = (knots.as_slice(), knots.len() + 1 == count + degree) {
        // Rhino's convention leaves out the two outer knots, which have no effect.
        knots = [&[*first], knots.as_slice(), &[*last]].concat();
    }
    for index in 1..knots.len() {
        // Rounding can put equal knots out of order.
        if (0.0..=1e-10 * knots[index].abs().max(1.0)).contains(&(knots[index - 1] - knots[index])) {
            knots[index] = knots[index - 1];
        }
    }
    let form = match count {
        1 => Form::Bezier { degree: 0 },
        _ if knots.is_empty() => Form::nurbs_clamped(degree, count),
        _ => Form::nurbs(degree, knots),
    };
    let coordinates: Vec<f64> = points.iter().flat_map(DVec3::to_array).collect();
    let open = Curve::assemble(form, 3, coordinates, Some(weights).filter(|weights| !weights.is_empty()), false)?;
    // The flag is often set on curves whose ends are apart, and missing on those whose ends meet.
    Ok(Some(open.with_closed(count > 1 && !extended.is_open).unwrap_or(open)))
}

/// One period of knots, or none for even ones, continued by `degree` at both ends.
fn periodic_knots(period: &[f64], count: usize, degree: usize) -> Vec<f64> {
    let knot = |index: usize| period.get(index).copied().unwrap_or(index as f64);
    let length = knot(count) - knot(0);
    let before = (count - degree..count).map(|index| knot(index) - length);
    before.chain((0..=count).map(knot)).chain((1..=degree).map(|index| knot(index) + length)).collect()
}

fn through_fit_points(record: &Record<'_>, closed: bool) -> Result<Option<Curve>> {
    let points = record.points(11)?;
    Ok(Some(match points.as_slice() {
        [] => return Ok(None),
        [only] => Curve::bezier([*only])?,
        _ if closed => Curve::spline_through_closed(points)?,
        _ => {
            Curve::spline_through_with_tangents(points, Some(record.point(12)?.into()), Some(record.point(13)?.into()))?
        }
    }))
}

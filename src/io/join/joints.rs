//! Making the end of one curve meet the start of the next.

use glam::DVec3;

use super::ends::end_points;
use crate::{
    Curve, CurveError, Family,
    curve::{Column, xyz},
};

/// Each cut leaves a smaller gap. Two settle a right angle, and a slanted corner takes a few more.
const MOST_CUTS: usize = 6;

/// Closes the gap after the piece at `before`. Ends that have passed each other are cut back, since a
/// line between them would be a spike. It returns the line that bridges any other gap.
pub(super) fn mend(pieces: &mut [Curve], before: usize, after: usize) -> Result<Option<Curve>, CurveError> {
    let mut is_cut = false;
    for _ in 0..MOST_CUTS {
        if meet(&pieces[before], &pieces[after]) {
            break;
        }
        let (end, start) = (end_points(&pieces[before])[1], end_points(&pieces[after])[0]);
        let cuts = [(before, cut_back(&pieces[before], 1, start)), (after, cut_back(&pieces[after], 0, end))];
        let possible = cuts.into_iter().filter_map(|(index, cut)| Some((index, cut?)));
        let Some((index, cut)) = possible.min_by(|a, b| a.1.gap.total_cmp(&b.1.gap)) else { break };
        // At a sharp corner, the bridge may simply draw one curve on to the other's end.
        let direction = (start - end).normalize_or_zero();
        let runs_on = |curve: &Curve, side: usize| tangent_at(curve, side).dot(direction) > 0.999;
        if runs_on(&pieces[before], 1) || runs_on(&pieces[after], 0) {
            break;
        }
        pieces[index] = cut.curve;
        is_cut = true;
    }
    let (end, start) = (end_points(&pieces[before])[1], end_points(&pieces[after])[0]);
    let (dimension, is_met) = (pieces[before].dimension(), meet(&pieces[before], &pieces[after]));
    if end == start {
        return Ok(None);
    }
    // A line takes up what is left of an overlap, or of rounding. An arc would stop being one.
    let lines = [(after, 0, end), (before, pieces[before].point_count() - 1, start)];
    let line = lines.into_iter().find(|&(index, ..)| pieces[index].family() == Family::Polyline);
    if let Some((index, control_point, to)) = line.filter(|_| is_cut || is_met) {
        pieces[index] = pieces[index].with_control_point(control_point, &to.to_array()[..dimension])?;
        return Ok(None);
    } else if is_met {
        return Ok(None);
    }
    let bridge = Curve::polyline([&end.to_array()[..dimension], &start.to_array()[..dimension]])?;
    Ok(Some(bridge.with_columns(values_between(&pieces[before], &pieces[after]))))
}

/// Whether a path of the two would not jump.
fn meet(before: &Curve, after: &Curve) -> bool {
    before.span(before.span_count() - 1).gap_to(&after.span(0)).is_none()
}

/// `side` is 0 for the start and 1 for the end.
fn tangent_at(curve: &Curve, side: usize) -> DVec3 {
    let t = [*curve.domain().start(), *curve.domain().end()][side];
    curve.tangent(t).map_or(DVec3::ZERO, |tangent| xyz(&tangent))
}

struct Cut {
    curve: Curve,
    /// From its new end to the point that it was cut for.
    gap: f64,
}

/// The curve without what one of its ends reaches past a point, if that is a small part of it.
fn cut_back(curve: &Curve, side: usize, point: DVec3) -> Option<Cut> {
    let offset = point - end_points(curve)[side];
    let overshoot = offset.dot(tangent_at(curve, side)) * [1.0, -1.0][side];
    if overshoot <= 0.01 * offset.length() {
        return None;
    }
    let length = Some(curve.length()).filter(|&length| length > 2.0 * overshoot)?;
    let (first, last) = curve.domain().into_inner();
    let range = match side {
        0 => curve.parameter_at_length(overshoot)..=last,
        _ => first..=curve.parameter_at_length(length - overshoot),
    };
    let curve = curve.section(range).ok()?;
    Some(Cut { gap: end_points(&curve)[side].distance(point), curve })
}

/// The values of a line from the end of one curve to the start of the next.
fn values_between(curve: &Curve, next: &Curve) -> Vec<Column> {
    let ends = [(curve, *curve.domain().end()), (next, *next.domain().start())];
    let column = |name: &str| {
        let numbers = ends.map(|(curve, t)| curve.value_at(name, t).unwrap_or(f64::NAN));
        Column::of_rows(&name.into(), numbers.into_iter())
    };
    curve.value_names().into_iter().map(column).collect()
}

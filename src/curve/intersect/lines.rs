//! Where two line segments, or the tangents of two spans, come nearest.

use super::contact::Contact;
use crate::curve::net::{Vector, lower, upper};

/// Unlike `f64::clamp`, this maps NaN into the range.
#[inline]
fn clamp(value: f64, low: f64, high: f64) -> f64 {
    lower(upper(value, low), high)
}

/// How many of each direction lead to where the lines cross, if the second starts `apart` from the first.
#[inline]
pub(super) fn crossing<V: Vector>([a, b]: [V; 2], apart: V) -> [f64; 2] {
    let normal = a.normal(b);
    let scale = 1.0 / a.area(b, normal);
    [apart.area(b, normal) * scale, apart.area(a, normal) * scale]
}

/// The parameters from 0 to 1 at which two lines are nearest. At `from` they lie `apart`.
#[inline(always)]
pub(super) fn nearest<V: Vector>([a, b]: [V; 2], apart: V, from: [f64; 2]) -> [f64; 2] {
    let steps = crossing([a, b], apart);
    let free = [from[0] + steps[0], from[1] + steps[1]];
    if free.iter().all(|t| (0.0..=1.0).contains(t)) {
        return free;
    }
    projected([a, b], apart, from, clamp(free[0], 0.0, 1.0))
}

/// The nearest parameter on the second line to `s` on the first, and the nearest to that on the first.
#[inline]
fn projected<V: Vector>([a, b]: [V; 2], apart: V, from: [f64; 2], s: f64) -> [f64; 2] {
    let free = from[1] + (a * (s - from[0]) - apart).dot(b) / b.square();
    let t = clamp(free, 0.0, 1.0);
    if t == free {
        return [s, t];
    }
    [clamp(from[0] + (apart + b * (t - from[1])).dot(a) / a.square(), 0.0, 1.0), t]
}

/// The parameters from 0 to 1 at which `start + t·step` is no longer than `reach`.
pub(super) fn within<V: Vector>(start: V, step: V, reach: f64) -> Option<[f64; 2]> {
    if step.square() <= 1e-20 * reach * reach {
        return (start.norm() <= reach).then_some([0.0, 1.0]);
    }
    let middle = -start.dot(step) / step.square();
    let half = ((reach * reach - (start + step * middle).square()) / step.square()).sqrt();
    (middle - half <= 1.0 && middle + half >= 0.0).then(|| [upper(middle - half, 0.0), lower(middle + half, 1.0)])
}

/// The least area between two chords at which their angle is clear: the zones of a crossing are
/// then shorter than the chords.
#[inline]
pub(super) fn clear_area<V: Vector>([a, b]: [V; 2], reach: f64) -> f64 {
    8.0 * reach * upper(a.square(), b.square()).sqrt()
}

/// The contact of two lines that pass at a clear angle.
#[inline]
pub(super) fn passing<V: Vector>([a, b]: [V; 2], at: [f64; 2], distance: f64, reach: f64) -> Contact {
    let normal = a.normal(b);
    let scale = reach / normal.length();
    let halves = [scale * b.norm(), scale * a.norm()];
    let zone = |side: usize| [upper(at[side] - halves[side], 0.0), lower(at[side] + halves[side], 1.0)];
    let zones = [zone(0), zone(1)];
    Contact { at, distance: distance / reach, zones, heads_left: Some(normal.z > 0.0), overlap: None }
}

/// The contact of two segments, which may be parallel or have no length.
pub(super) fn between_segments<V: Vector>(chords @ [a, b]: [V; 2], apart: V, reach: f64) -> Option<Contact> {
    let is_clear = a.normal(b).length() > clear_area(chords, reach);
    let distance_at = |[s, t]: [f64; 2]| (apart + b * t - a * s).norm();
    let mut at = nearest(chords, apart, [0.0; 2]);
    // At a small angle rounding moves the two parameters of a crossing apart.
    if distance_at(at) > reach / 64.0 {
        at = projected(chords, apart, [0.0; 2], at[0]);
    }
    let distance = distance_at(at);
    if distance > reach {
        return None;
    } else if is_clear {
        return Some(passing(chords, at, distance, reach));
    }
    let zones = [zone(apart * -1.0, a, b, at[0], reach), zone(apart, b, a, at[1], reach)];
    Some(Contact { at, distance: distance / reach, zones, heads_left: None, overlap: None })
}

/// The range round `known` in which `start + t·step` lies in a box that is `reach` wider than the
/// segment from the origin to `other`.
fn zone<V: Vector>(start: V, step: V, other: V, known: f64, reach: f64) -> [f64; 2] {
    let length = other.norm();
    let axis = other * if length > 0.0 { 1.0 / length } else { 0.0 };
    let [along, rate] = [start.dot(axis), step.dot(axis)];
    let [mut low, mut high] = within(start - axis * along, step - axis * rate, reach).unwrap_or([known; 2]);
    if rate != 0.0 {
        let ends = [(-reach - along) / rate, (length + reach - along) / rate];
        low = upper(low, lower(ends[0], ends[1]));
        high = lower(high, upper(ends[0], ends[1]));
    }
    [lower(low, known), upper(high, known)]
}

//! Telling a crossing from a touch, by the order in which the curves leave a small ball round it.

use std::f64::consts::TAU;

use glam::DVec3;

use super::traces::{Place, Traces};

/// Whether the second curve passes to the left of the first, if it crosses that at all. The ball's
/// radius must take in all that is within reach.
pub(super) fn crossing(traces: &Traces, places: [Place; 2], radius: f64, reach: f64) -> Option<bool> {
    let branches = [(places[0], 1), (places[0], 0), (places[1], 1), (places[1], 0)];
    heads_left(ways_out(traces, branches, radius, reach)?)
}

/// Whether the curves that have these two ends leave a place on a third to different sides of it.
pub(super) fn lie_on_both_sides(traces: &Traces, place: Place, ends: [Place; 2]) -> bool {
    let [first, second] = ends.map(|end| (end, usize::from(end.local == 0.0)));
    let reach = traces.reach([place.link, ends[0].link]).max(traces.reach([place.link, ends[1].link]));
    // The ball grows until it takes in all of a tangent that is within reach.
    let mut radius = 8.0 * reach;
    while let Some(ways) = ways_out(traces, [(place, 1), (place, 0), first, second], radius, reach) {
        let is_apart = |way: &DVec3| ways[..2].iter().all(|own| own.distance(*way) * radius > 2.0 * reach);
        if ways[2..].iter().all(is_apart) {
            return heads_left(ways).is_some();
        }
        radius *= 2.0;
    }
    false
}

/// Where each branch leaves a ball round the first, in radii. A branch runs from a place towards an end, 0 or 1.
fn ways_out(traces: &Traces, branches: [(Place, usize); 4], radius: f64, reach: f64) -> Option<[DVec3; 4]> {
    // The curves are a reach apart on the ball, and must be found on it to well within that.
    let bits = ((radius / reach).log2() as usize + 8).min(44);
    let origin = traces.links[branches[0].0.link].origin;
    let centre = traces.offset(branches[0].0, origin);
    let offset = |place: Place| (traces.offset(place, origin) - centre) / radius;
    let mut ways = [DVec3::ZERO; 4];
    for (way, (from, end)) in ways.iter_mut().zip(branches) {
        *way = offset(leaving(traces, from, end, bits, |place| offset(place).length_squared() > 1.0)?);
    }
    Some(ways)
}

/// Whether the third way is to the left of the first two, if the fourth is on their other side.
fn heads_left(ways: [DVec3; 4]) -> Option<bool> {
    let mut normal = DVec3::Z;
    if ways.iter().any(|way| way.z != 0.0) {
        let normals = ways[1..].iter().map(|way| ways[0].cross(*way));
        let widest = normals.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
        normal = widest.try_normalize()?;
        // Curves that share no plane have no sides, so they cross unless they share a direction.
        if ways.iter().any(|way| way.dot(normal).abs() > 0.01 * widest.length()) {
            let is_apart = |other: &DVec3| ways[..2].iter().all(|own| own.distance(*other) > 0.01);
            return ways[2..].iter().all(is_apart).then_some(true);
        }
    }
    let angles = ways.map(|way| ways[0].cross(way).dot(normal).atan2(ways[0].dot(way)).rem_euclid(TAU));
    let heads_left = angles[2] < angles[1];
    (heads_left != (angles[3] < angles[1])).then_some(heads_left)
}

/// The first place that `is_outside`, to so many `bits` of the way there, going from `from` towards the curve's start, for an
/// `end` of 0, or towards its end, for 1. There is none if the curve ends before.
pub(super) fn leaving(
    traces: &Traces,
    from: Place,
    end: usize,
    bits: usize,
    is_outside: impl Fn(Place) -> bool,
) -> Option<Place> {
    let mut start = from;
    for _ in 0..=traces.trace_of(from.link).links.len() {
        let at = |share: f64| Place { local: start.local + (end as f64 - start.local) * share, ..start };
        let mut shares = (0..=25).rev().map(|power: u64| 1.0 / (1u64 << (2 * power)) as f64);
        if let Some(mut outer) = shares.find(|&share| is_outside(at(share))) {
            let mut inner = outer / 4.0;
            for _ in 0..bits {
                let middle = inner.midpoint(outer);
                *if is_outside(at(middle)) { &mut outer } else { &mut inner } = middle;
            }
            return Some(at(outer));
        }
        start = Place { link: traces.neighbour(start.link, end)?, local: (1 - end) as f64 };
    }
    None
}

//! The contacts between two spans, or within one, with overlaps told from points.

use glam::DVec3;
use smallvec::SmallVec;

use super::{
    contact::{Contact, groups},
    lines,
    search::{Contacts, gap_along, part_ways, search},
};
use crate::{
    curve::net::{Net, SpaceNet},
    platform::Sort,
};

/// A factor that brings the reach near 1, and so keeps products of lengths within f64's range. It
/// is a power of two, which rounds nothing.
#[inline]
pub(super) fn scale_for(reach: f64) -> f64 {
    1.0 / f64::from_bits(reach.to_bits() & f64::INFINITY.to_bits())
}

/// Whether two spans are plainly apart as seen from above. Most whose boxes meet are.
#[inline]
pub(super) fn are_apart(a: &SpaceNet, b: &SpaceNet, shift: DVec3, reach: f64) -> bool {
    let separates = |chord: DVec3| {
        let axis = DVec3::new(-chord.y, chord.x, 0.0);
        gap_along([a.points(), b.points()], axis, shift.dot(axis)) > reach * (axis.x.abs() + axis.y.abs())
    };
    separates(a.chord()) || separates(b.chord())
}

/// Fills `contacts` with those of two spans, of which the second is moved by `shift`.
pub(super) fn between(a: &SpaceNet, b: &SpaceNet, shift: DVec3, reach: f64, contacts: &mut Contacts) {
    let scale = scale_for(reach);
    let reach = reach * scale;
    let own = |point: DVec3| point * scale;
    let other = |point: DVec3| (point + shift) * scale;
    contacts.clear();
    if let Some(ends) = same_net(a, b, shift, reach / scale) {
        let zones = [[0.0, 1.0]; 2];
        contacts.push(Contact { at: ends[0], distance: 0.0, zones, heads_left: None, overlap: Some(ends) });
        return;
    }
    if [a, b].iter().all(|net| net.points.len() == 2 && net.weights.is_empty()) {
        let chords = [a.chord() * scale, b.chord() * scale];
        contacts.extend(lines::between_segments(chords, other(b.start()) - own(a.start()), reach));
    } else if let Some(a) = a.to_plane_cubic(own)
        && let Some(b) = b.to_plane_cubic(other)
    {
        search(a, b, reach, contacts);
    } else {
        search(a.mapped(own), b.mapped(other), reach, contacts);
    }
    let may_overlap = |contact: &Contact| {
        contact.heads_left.is_none() && contact.zones[0][0] < contact.zones[0][1] && contact.reaches_an_end()
    };
    if contacts.iter().any(may_overlap) {
        *contacts = with_overlaps(contacts, [&a.mapped(own), &b.mapped(other)], reach);
    }
}

/// Whether a span and the one that continues it plainly meet only at their joint.
#[inline]
pub(super) fn only_join(before: &SpaceNet, after: &SpaceNet, reach: f64) -> bool {
    part_ways([before.points(), after.points()], [1, 0], reach)
}

/// Adds the contacts between different places on a piece that covers this range of a span.
pub(super) fn within(net: &SpaceNet, [start, end]: [f64; 2], reach: f64, contacts: &mut Contacts) {
    let axis = net.chord();
    let advances = axis.length_squared() > 0.0 && net.legs().all(|leg| leg.dot(axis) >= 0.0);
    if advances || net.bounds().size() <= reach || end - start <= f64::EPSILON {
        return;
    }
    let ranges = [[start, start.midpoint(end)], [start.midpoint(end), end]];
    let [first, second] = net.halves();
    if !only_join(&first, &second, reach) {
        let mut found = Contacts::new();
        between(&first, &second, DVec3::ZERO, reach, &mut found);
        contacts.extend(found.iter().map(|contact| contact.within(ranges)));
    }
    within(&first, ranges[0], reach, contacts);
    within(&second, ranges[1], reach, contacts);
}

/// The ends of the overlap of two spans that have the same control points, in either order.
#[inline]
fn same_net(a: &SpaceNet, b: &SpaceNet, shift: DVec3, reach: f64) -> Option<[[f64; 2]; 2]> {
    let is_near = |(own, other): (&DVec3, &DVec3)| (*other + shift - *own).abs().max_element() <= reach / 4.0;
    if a.points.len() != b.points.len() {
        None
    } else if a.points.iter().zip(&b.points).all(is_near) && a.weights == b.weights {
        Some([[0.0, 0.0], [1.0, 1.0]])
    } else if a.points.iter().zip(b.points.iter().rev()).all(is_near) && a.weights.iter().eq(b.weights.iter().rev()) {
        Some([[0.0, 1.0], [1.0, 0.0]])
    } else {
        None
    }
}

/// Makes one contact of each group that is an overlap.
///
/// Spans that coincide anywhere do so until one of them ends. So a group is an overlap if it leads
/// from an end of either span to another. That tells it from a touch, however flat.
fn with_overlaps(contacts: &[Contact], nets: [&SpaceNet; 2], reach: f64) -> Contacts {
    let mut result = Contacts::new();
    let members = groups(contacts.iter().map(|contact| contact.zones).zip(0..).collect(), contacts.len());
    for group in members.chunk_by(|a, b| a.0 == b.0) {
        let group = || group.iter().map(|&(_, index)| &contacts[index]);
        let mut ends: SmallVec<[[f64; 2]; 8]> = group().flat_map(|contact| ends_in(contact, nets, reach)).collect();
        ends.stable_sort_by(|a, b| a[0].total_cmp(&b[0]));
        match (&*ends, group().min_by(|a, b| a.rank().total_cmp(&b.rank()))) {
            (&[first, .., last], Some(best)) if first[0] < last[0] => {
                let zones = [0, 1].map(|side| {
                    let each = group().map(|contact| contact.zones[side]);
                    each.fold([1.0, 0.0], |all: [f64; 2], zone| [all[0].min(zone[0]), all[1].max(zone[1])])
                });
                result.push(Contact { zones, heads_left: None, overlap: Some([first, last]), ..*best });
            }
            _ => result.extend(group().copied()),
        }
    }
    result
}

/// The parameters of each end of a span that lies in a contact's zone, and on the other span.
fn ends_in(contact: &Contact, nets: [&SpaceNet; 2], reach: f64) -> impl Iterator<Item = [f64; 2]> {
    [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter_map(move |(side, end): (usize, usize)| {
        let own = Some(end as f64).filter(|&own| contact.zones[side][end] == own)?;
        let point = nets[side].at(own)[0];
        let (net, zone) = (nets[1 - side], contact.zones[1 - side]);
        let axis = net.at(zone[1])[0] - net.at(zone[0])[0];
        let distance = |t: f64| net.at(t)[0].distance(point) / reach;
        // Where the curve stands still at an end, rounding alone would move the parameter far from it.
        let is_same_end = |t: &f64| t.fract() == 0.0 && distance(*t) <= 1.0 / 64.0;
        let other = zone.into_iter().find(is_same_end).unwrap_or_else(|| net.reaching(axis, point.dot(axis), zone));
        (distance(other) <= Contact::MEETS).then_some(if side == 0 { [own, other] } else { [other, own] })
    })
}

//! From the contacts between spans to the intersections of whole curves, each once.

use super::{
    contact::{Contact, Zones, groups, touch},
    traces::{Place, Traces},
};
use crate::platform::Sort;

/// A contact between two links, of which the first is not the later.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub links: [usize; 2],
    pub contact: Contact,
}

impl Hit {
    #[inline]
    pub fn places(&self, locals: [f64; 2]) -> [Place; 2] {
        [Place { link: self.links[0], local: locals[0] }, Place { link: self.links[1], local: locals[1] }]
    }

    /// The zones in positions along the two traces.
    #[inline]
    fn zones(&self, traces: &Traces) -> Zones {
        let zone = |side: usize| {
            let position = traces.links[self.links[side]].position;
            [position + self.contact.zones[side][0], position + self.contact.zones[side][1]]
        };
        [zone(0), zone(1)]
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::curve) enum Manner {
    Crossing { heads_left: bool },
    Touch,
    Overlap { end: [Place; 2] },
}

/// An intersection, by its places on two traces.
#[derive(Clone, Copy, Debug)]
pub(in crate::curve) struct Meeting {
    pub places: [Place; 2],
    pub manner: Manner,
}

/// Says whether the second curve passes to the left of the first at the best hit of a group, if it crosses.
pub(super) type Sides<'a> = &'a dyn Fn(&Hit, &[Hit]) -> Option<bool>;

/// Adds the meetings of two traces, or of one with itself, from all their hits.
pub(super) fn assemble(traces: &Traces, hits: &mut [Hit], sides: Sides<'_>, meetings: &mut Vec<Meeting>) {
    let Some(first) = hits.first() else { return };
    let is_self = traces.links[first.links[0]].trace == traces.links[first.links[1]].trace;
    let before = meetings.len();
    hits.unstable_sort_by(|a, b| {
        a.links[0].cmp(&b.links[0]).then(a.contact.zones[0][0].total_cmp(&b.contact.zones[0][0]))
    });
    let are_apart = |pair: &[Hit]| pair[0].zones(traces)[0][1] < pair[1].zones(traces)[0][0];
    let is_inner = |hit: &Hit| !hit.contact.reaches_an_end();
    if hits.len() == 1 || (hits.iter().all(is_inner) && hits.windows(2).all(are_apart)) {
        hits.chunks(1).for_each(|group| add_group(traces, group, is_self, sides, meetings));
        return;
    }
    let copies = |(index, hit): (usize, &Hit)| across_seams(traces, hit, is_self).map(move |zones| (zones, index));
    let members = groups(hits.iter().enumerate().flat_map(copies).collect(), hits.len());
    let mut group: Vec<Hit> = Vec::new();
    for members in members.chunk_by(|a, b| a.0 == b.0) {
        group.clear();
        group.extend(members.iter().map(|&(_, index)| hits[index]));
        add_group(traces, &group, is_self, sides, meetings);
    }
    let overlaps: Vec<[[Place; 2]; 2]> = meetings[before..].iter().filter_map(Meeting::overlap).collect();
    let mut found = meetings.split_off(before);
    // Where a shared stretch crosses itself, each curve also crosses the other, which is no news.
    found.retain(|meeting| meeting.overlap().is_some() || !overlaps.iter().any(|ends| lies_in(meeting.places, ends)));
    found.stable_sort_by(|a, b| a.places.partial_cmp(&b.places).unwrap_or(std::cmp::Ordering::Equal));
    meetings.extend(found);
}

impl Meeting {
    /// The places at the start and at the end, if this is an overlap.
    pub fn overlap(&self) -> Option<[[Place; 2]; 2]> {
        match self.manner {
            Manner::Overlap { end } => Some([self.places, end]),
            _ => None,
        }
    }
}

fn lies_in(places: [Place; 2], [start, end]: &[[Place; 2]; 2]) -> bool {
    (0..2).all(|side| (start[side] <= places[side]) == (places[side] <= end[side]))
}

/// A hit's zones, and a copy of them before the start of each closed trace whose end they reach.
fn across_seams(traces: &Traces, hit: &Hit, is_self: bool) -> impl Iterator<Item = Zones> + use<> {
    let zones = hit.zones(traces);
    let choices = |side: usize| {
        let trace = traces.trace_of(hit.links[side]);
        let period = traces.links[trace.links.end - 1].position + 1.0;
        let copy = (trace.is_closed && zones[side][1] >= period).then(|| zones[side].map(|at| at - period));
        [Some(zones[side]), copy].into_iter().flatten()
    };
    let (own, other) = (choices(0), choices(1));
    own.flat_map(move |own| {
        other.clone().map(move |other| if is_self && other[0] < own[0] { [other, own] } else { [own, other] })
    })
}

fn add_group(traces: &Traces, group: &[Hit], is_self: bool, sides: Sides<'_>, meetings: &mut Vec<Meeting>) {
    let Some(best) = group.iter().min_by(|a, b| a.contact.rank().total_cmp(&b.contact.rank())) else { return };
    // Every place on a curve meets itself, and so does all that is joined to such a contact.
    let is_on_diagonal = |hit: &Hit| {
        (hit.links[0] == hit.links[1] || hit.contact.reaches_an_end())
            && across_seams(traces, hit, true).any(|[own, other]| touch(own, other))
    };
    let is_trivial = is_self && group.iter().any(is_on_diagonal);
    let before = meetings.len();
    if group.iter().any(|hit| hit.contact.overlap.is_some()) {
        add_overlaps(traces, group, false, meetings);
        if !is_trivial {
            add_overlaps(traces, group, true, meetings);
        }
    }
    if is_trivial || meetings.len() > before || best.contact.distance > Contact::MEETS {
        return;
    }
    let is_plain = |hit: &Hit| hit.contact.heads_left == best.contact.heads_left && !hit.contact.reaches_an_end();
    let heads_left = best.contact.heads_left.filter(|_| group.iter().all(is_plain)).or_else(|| sides(best, group));
    let manner = heads_left.map_or(Manner::Touch, |heads_left| Manner::Crossing { heads_left });
    meetings.push(Meeting { places: best.places(best.contact.at), manner });
}

/// Chains the overlaps of a group's spans in which the curves run the same way, or else opposite ways.
fn add_overlaps(traces: &Traces, group: &[Hit], same_way: bool, meetings: &mut Vec<Meeting>) {
    let with_ends = group.iter().filter_map(|hit| Some((hit, hit.contact.overlap?)));
    let stretches: Vec<(&Hit, [[f64; 2]; 2])> =
        with_ends.filter(|(_, [start, end])| (start[1] <= end[1]) == same_way).collect();
    let members = groups(stretches.iter().map(|(hit, _)| hit.zones(traces)).zip(0..).collect(), stretches.len());
    for members in members.chunk_by(|a, b| a.0 == b.0) {
        let chain = || members.iter().map(|&(_, index)| stretches[index]);
        let (hit, ends) = stretches[members[0].1];
        let [mut start, mut end] = ends.map(|locals| hit.places(locals));
        for places in chain().flat_map(|(hit, ends)| ends.map(|locals| hit.places(locals))) {
            if places[0] < start[0] {
                start = places;
            } else if places[0] > end[0] {
                end = places;
            }
        }
        let from = traces.point(start[0]);
        let is_long = |(hit, [first, last]): (&Hit, [[f64; 2]; 2])| {
            let reach = traces.reach(hit.links);
            // The two sides of a cusp stay within reach for longer than any corner's do.
            let size = if hit.links[0] == hit.links[1] { traces.links[hit.links[0]].bounds.size() } else { 0.0 };
            let least = (4.0 * reach).max(reach.sqrt() * size.sqrt());
            let at = |share: f64| Place { link: hit.links[0], local: first[0] + (last[0] - first[0]) * share };
            [0.3, 0.6, 1.0].into_iter().any(|share| (traces.point(at(share)) - from).abs().max_element() > least)
        };
        if chain().any(is_long) {
            meetings.push(Meeting { places: start, manner: Manner::Overlap { end } });
        }
    }
}

//! Finding where traces meet each other, themselves or a plane.

use std::ops::Range;

use glam::DVec3;
use smallvec::SmallVec;

use super::{
    assemble::{Hit, Meeting, assemble},
    contact::Contact,
    search::Contacts,
    sides, spans,
    traces::{Place, Traces},
};
use crate::{
    curve::{box_tree::BoxTree, net::SpaceNet},
    platform::{Sort, threads::prelude::*},
};

type Hits = SmallVec<[Hit; 4]>;
type Keeps<'a> = &'a (dyn Fn(&Meeting) -> bool + Sync);

/// The pairs at so many nodes of a tree are one thread's task, of a few milliseconds in a plain drawing.
const NODES_PER_TASK: usize = 1 << 13;

impl Traces {
    /// The meetings of the first trace with the second.
    pub(super) fn meetings_of_two(&self) -> Vec<Meeting> {
        let [own, other] = [0, 1].map(|trace| self.traces[trace].links.clone());
        let mut hits = Hits::new();
        // A tree costs about as much to build as 16 passes over its boxes.
        let tree = (own.len().min(other.len()) > 16).then(|| self.tree(other.clone()));
        for a in own {
            let bounds = self.padded(a);
            match &tree {
                Some(tree) => tree.meeting(&bounds, |b| self.add_hits([a, other.start + b], &mut hits)),
                None => {
                    let near = other.clone().filter(|&b| self.padded(b).meets(&bounds));
                    near.for_each(|b| self.add_hits([a, b], &mut hits));
                }
            }
        }
        let mut meetings: Vec<Meeting> = Vec::new();
        assemble(self, &mut hits, &|best, group| self.sides(best, group), &mut meetings);
        meetings
    }

    /// The meetings of every trace with itself and with each later one, in order. The tree holds all links.
    pub(in crate::curve) fn all_meetings(&self, tree: &BoxTree) -> Vec<Meeting> {
        let mut meetings = self.meetings_where(tree, &|_| true);
        meetings.stable_sort_by_key(|meeting| meeting.places.map(|place| self.links[place.link].trace));
        meetings
    }

    /// Those of [`all_meetings`](Self::all_meetings) that `keeps` accepts. Those of two traces come together and in
    /// order. Each is judged as it is found, while its links are still in the cache.
    pub(in crate::curve) fn meetings_where(&self, tree: &BoxTree, keeps: Keeps<'_>) -> Vec<Meeting> {
        let search = |task: usize| {
            self.search_pairs(tree, task * NODES_PER_TASK..tree.node_count().min((task + 1) * NODES_PER_TASK), keeps)
        };
        let found: Vec<(Vec<Meeting>, Hits)> = match tree.node_count().div_ceil(NODES_PER_TASK) {
            1 => vec![search(0)],
            tasks => (0..tasks).into_par_iter().with_max_len(1).map(search).collect(),
        };
        let mut hits = Hits::new();
        let mut kept: Vec<Meeting> = Vec::new();
        for (meetings, others) in found {
            kept.extend(meetings);
            hits.extend_from_slice(&others);
        }
        let mut meetings: Vec<Meeting> = Vec::new();
        let mut visit_pair = |hits: &mut [Hit]| {
            assemble(self, hits, &|best, group| self.sides(best, group), &mut meetings);
            kept.extend(meetings.drain(..).filter(keeps));
        };
        let mut contacts = Contacts::new();
        for (index, link) in self.links.iter().enumerate().filter(|(_, link)| link.net.points.len() > 2) {
            spans::within(&link.net, [0.0, 1.0], self.reach([index; 2]), &mut contacts);
            hits.extend(contacts.drain(..).map(|contact| Hit { links: [index; 2], contact }));
        }
        if self.traces.len() == 1 {
            visit_pair(&mut hits);
            return kept;
        }
        let mut order: Vec<([usize; 2], usize)> =
            hits.iter().map(|hit| hit.links.map(|link| self.links[link].trace)).zip(0..).collect();
        order.unstable_sort_by(Ord::cmp);
        let mut of_pair: Vec<Hit> = Vec::new();
        for run in order.chunk_by(|a, b| a.0 == b.0) {
            of_pair.clear();
            of_pair.extend(run.iter().map(|&(_, index)| hits[index]));
            visit_pair(&mut of_pair);
        }
        kept
    }

    /// At some nodes of the tree: the meetings between traces of one link each, and the hits of all others.
    fn search_pairs(&self, tree: &BoxTree, nodes: Range<usize>, keeps: Keeps<'_>) -> (Vec<Meeting>, Hits) {
        let mut kept: Vec<Meeting> = Vec::new();
        let mut meetings: Vec<Meeting> = Vec::new();
        let mut hits = Hits::new();
        tree.pairs_at(nodes, |a, b| {
            if self.only_join([a, b]) {
                return;
            }
            let before = hits.len();
            self.add_hits([a, b], &mut hits);
            // Loose lines and arcs are most of a drawing, and two of them have no other hits to wait for.
            if hits.len() > before && [a, b].iter().all(|&link| self.trace_of(link).links.len() == 1) {
                assemble(self, &mut hits[before..], &|best, group| self.sides(best, group), &mut meetings);
                kept.extend(meetings.drain(..).filter(keeps));
                hits.truncate(before);
            }
        });
        (kept, hits)
    }

    /// The meetings of the first trace with the plane through the second, which is a dot.
    pub(super) fn meetings_with_plane(&self, normal: DVec3) -> Vec<Meeting> {
        let dot = self.traces[1].links.start;
        let on_plane = self.point(Place { link: dot, local: 0.0 });
        let reach = self.reach([0, dot]);
        let mut hits = Hits::new();
        for (index, link) in self.links[..dot].iter().enumerate() {
            // The span meets the plane where the graph of its height meets the x axis.
            let width = link.bounds.size().max(reach);
            let mut graph = link.net.clone();
            let step = width / (graph.points.len() - 1) as f64;
            for (place, point) in graph.points.iter_mut().enumerate() {
                *point = DVec3::new(step * place as f64, (link.origin - on_plane + *point).dot(normal), 0.0);
            }
            let axis = SpaceNet::line(DVec3::X * -2.0 * width, DVec3::X * 3.0 * width);
            let on_dot = |contact: &Contact| contact.within([[0.0, 1.0], [0.0, 0.0]]);
            let mut contacts = Contacts::new();
            spans::between(&graph, &axis, DVec3::ZERO, reach, &mut contacts);
            hits.extend(contacts.iter().map(|contact| Hit { links: [index, dot], contact: on_dot(contact) }));
        }
        let height = |place: Place| self.offset(place, on_plane).dot(normal);
        let rises = |best: &Hit, _: &[Hit]| {
            let from = best.places(best.contact.at)[0];
            let is_above = |end: usize| {
                sides::leaving(self, from, end, 0, |place| height(place).abs() > reach).map(|place| height(place) > 0.0)
            };
            let after = is_above(1)?;
            (is_above(0)? != after).then_some(after)
        };
        let mut meetings: Vec<Meeting> = Vec::new();
        assemble(self, &mut hits, &rises, &mut meetings);
        meetings
    }

    /// Whether one link continues the other, and plainly meets it nowhere else.
    #[inline]
    fn only_join(&self, [a, b]: [usize; 2]) -> bool {
        let [before, after] = if b == a + 1 { [a, b] } else { [b, a] };
        self.neighbour(before, 1) == Some(after)
            && spans::only_join(&self.links[before].net, &self.links[after].net, 2.0 * self.trace_of(a).tolerance)
    }

    #[inline]
    fn add_hits(&self, links: [usize; 2], hits: &mut Hits) {
        let [a, b] = [&self.links[links[0]], &self.links[links[1]]];
        let (shift, reach) = (b.origin - a.origin, self.reach(links));
        if spans::are_apart(&a.net, &b.net, shift, reach) {
            return;
        }
        let mut contacts = Contacts::new();
        spans::between(&a.net, &b.net, shift, reach, &mut contacts);
        contacts.iter().for_each(|&contact| hits.push(Hit { links, contact }));
    }

    fn sides(&self, best: &Hit, group: &[Hit]) -> Option<bool> {
        let places = best.places(best.contact.at);
        let reach = self.reach(best.links);
        let centre = self.point(places[0]);
        let mut radius = reach;
        for hit in group {
            for (side, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let place = Place { link: hit.links[side], local: hit.contact.zones[side][end] };
                if place.local == end as f64 && self.neighbour(place.link, end).is_none() {
                    return None;
                }
                radius = radius.max(((self.point(place) - centre) / reach).length() * reach);
            }
        }
        sides::crossing(self, places, radius + 2.0 * reach, reach)
    }
}

//! Cutting raw loops where they cross, and following them along the free side.

use glam::DVec3;
use smallvec::{SmallVec, smallvec};

use super::{edge::Edge, network::Network};
use crate::curve::intersect::{Manner, Place};

/// A place where a loop crosses another, or itself.
#[derive(Clone, Copy)]
struct Cut {
    place: Place,
    /// The index of the crossing.
    crossing: usize,
    /// Whether the loop passes to the free side of the other one here.
    emerges: bool,
}

pub(super) struct Arrangement<'a> {
    network: Network<'a>,
    /// In their order along the loops.
    cuts: Vec<Cut>,
    /// Points of edges that coincide, where the loops have no sides.
    pub overlaps: Vec<DVec3>,
    /// Points at which rounding decides the order of several cuts.
    pub knots: Vec<DVec3>,
    pub has_touches: bool,
}

/// A closed run of parts of edges, each as a link and a range of its parameter.
pub(super) struct Cycle(Vec<(usize, [f64; 2])>);

impl<'a> Arrangement<'a> {
    /// Each loop must have edges.
    pub fn new(loops: &'a [Vec<Edge>], noise: f64) -> Self {
        let network = Network::new(loops.iter().map(|edges| (&**edges, true)), noise);
        let meetings = network.meetings();
        let mut cuts: Vec<Cut> = Vec::with_capacity(2 * meetings.len());
        let mut overlaps: Vec<DVec3> = Vec::new();
        let mut has_touches = false;
        for meeting in meetings {
            let crossing = cuts.len() / 2;
            match meeting.manner {
                Manner::Crossing { heads_left } => cuts.extend([
                    Cut { place: meeting.places[0], crossing, emerges: !heads_left },
                    Cut { place: meeting.places[1], crossing, emerges: heads_left },
                ]),
                Manner::Overlap { end } => {
                    let middles = (meeting.places[0].link..=end[0].link).map(|link| Place { link, local: 0.5 });
                    let inside = middles.filter(|&middle| meeting.places[0] < middle && middle < end[0]);
                    overlaps.extend(inside.chain([meeting.places[0], end[0]]).map(|place| network.point(place)));
                }
                Manner::Touch => has_touches = true,
            }
        }
        cuts.sort_unstable_by(|a, b| a.place.link.cmp(&b.place.link).then(a.place.local.total_cmp(&b.place.local)));
        let are_near = |pair: &&[Cut]| {
            pair[0].crossing != pair[1].crossing
                && pair[1].place.link <= pair[0].place.link + 1
                && network.point(pair[0].place).distance(network.point(pair[1].place)) <= 4.0 * noise
        };
        let knots = cuts.windows(2).filter(are_near).map(|pair| network.point(pair[0].place)).collect();
        Self { network, cuts, overlaps, knots, has_touches }
    }

    /// Whether no loop meets itself or another.
    pub fn is_clear(&self) -> bool {
        self.cuts.is_empty() && self.overlaps.is_empty() && !self.has_touches
    }

    /// The cycles that have the free side of all their edges on the left. A run from a cut at which
    /// its loop emerges belongs to one only if the loop submerges at the next.
    pub fn cycles(&self) -> Vec<Cycle> {
        let mut emerging: SmallVec<[usize; 8]> = smallvec![0; self.cuts.len() / 2];
        for (index, cut) in self.cuts.iter().enumerate().filter(|(_, cut)| cut.emerges) {
            emerging[cut.crossing] = index;
        }
        let first_cut = |link: usize| self.cuts.partition_point(|cut| cut.place.link < link);
        let uncut = self.network.runs.iter().filter(|run| first_cut(run.links.start) == first_cut(run.links.end));
        let mut cycles: Vec<Cycle> =
            uncut.map(|run| Cycle(run.links.clone().map(|link| (link, [0.0, 1.0])).collect())).collect();
        let mut is_visited: SmallVec<[bool; 16]> = smallvec![false; self.cuts.len()];
        let mut runs: SmallVec<[[usize; 2]; 8]> = SmallVec::new();
        for start in (0..self.cuts.len()).filter(|&cut| self.cuts[cut].emerges) {
            let mut cut = start;
            runs.clear();
            while !std::mem::replace(&mut is_visited[cut], true) {
                let links = self.network.run_of(self.cuts[cut].place.link);
                let is_last = self.cuts.get(cut + 1).is_none_or(|next| next.place.link >= links.end);
                let next = if is_last { first_cut(links.start) } else { cut + 1 };
                if self.cuts[next].emerges {
                    break;
                }
                runs.push([cut, next]);
                cut = emerging[self.cuts[next].crossing];
                if cut == start {
                    cycles.push(self.cycle(&runs));
                }
            }
        }
        cycles
    }

    fn cycle(&self, runs: &[[usize; 2]]) -> Cycle {
        let mut parts: Vec<(usize, [f64; 2])> = Vec::with_capacity(32);
        for &[first, last] in runs {
            let Place { mut link, mut local } = self.cuts[first].place;
            let end = self.cuts[last].place;
            let mut must_wrap = last < first;
            while link != end.link || must_wrap {
                parts.push((link, [local, 1.0]));
                let links = self.network.run_of(link);
                must_wrap &= link + 1 != links.end;
                link = if link + 1 == links.end { links.start } else { link + 1 };
                local = 0.0;
            }
            parts.push((link, [local, end.local]));
        }
        // The result then starts near the source's start.
        let earliest = (0..parts.len()).min_by_key(|&index| parts[index].0).unwrap_or(0);
        parts.rotate_left(earliest);
        Cycle(parts)
    }

    /// The earliest loop that has a part in a cycle.
    pub fn first_loop(&self, cycle: &Cycle) -> usize {
        self.network.links[cycle.0[0].0].1
    }

    /// A point on each edge, after the index of its loop.
    pub fn middles(&self) -> impl Iterator<Item = (usize, DVec3)> {
        self.network.links.iter().map(|&(edge, run)| (run, edge.point(0.43).extend(0.0)))
    }

    /// A few points that are spread over a cycle.
    pub fn samples(&self, cycle: &Cycle) -> impl Iterator<Item = DVec3> {
        let middle = |&(link, [start, end]): &(usize, [f64; 2])| Place { link, local: start.midpoint(end) };
        cycle.0.iter().step_by(cycle.0.len().div_ceil(6)).map(move |part| self.network.point(middle(part)))
    }

    pub fn edges(&self, cycle: &Cycle) -> Vec<Edge> {
        cycle.0.iter().map(|&(link, range)| self.network.links[link].0.part(range)).collect()
    }
}

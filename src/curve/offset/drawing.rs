//! The strips of one plane: which lies in which, and how near a point is to them.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;
use smallvec::SmallVec;

use super::{
    edge::{self, Edge},
    network::Network,
    strips::Strip,
};
use crate::curve::{
    box_tree::Aabb,
    intersect::{Manner, Place},
    net::{Net, SpaceNet},
};

pub(super) struct Drawing<'a> {
    /// Each has edges.
    pub strips: &'a [Strip],
    /// It has a run for each strip.
    network: Network<'a>,
}

/// Where a closed strip stands among the others.
#[derive(Clone, Copy, Default)]
pub(super) struct Standing {
    /// The smallest strip that holds it.
    pub parent: Option<usize>,
    pub is_hole: bool,
    /// It is positive if the strip runs anticlockwise. That of a lone strip is rough, since only its sign matters.
    pub area: f64,
    /// Whether it crosses or overlaps itself, so that its inside is not all on one side of it.
    pub is_tangled: bool,
    /// Whether an earlier strip is the same outline.
    pub is_double: bool,
}

impl<'a> Drawing<'a> {
    pub fn new(strips: &'a [Strip], noise: f64) -> Self {
        Self { strips, network: Network::new(strips.iter().map(|strip| (&*strip.edges, strip.is_closed)), noise) }
    }

    /// Whether any strip that `counts` is nearer to a point than `limit`.
    pub fn is_within(&self, point: DVec3, limit: f64, counts: impl Fn(usize) -> bool) -> bool {
        let mut is_within = false;
        self.network.boxes.meeting(&Aabb::at(point).grown(limit), |link| {
            let (edge, strip) = self.network.links[link];
            is_within = is_within || (counts(strip) && edge.is_within(point, limit));
        });
        is_within
    }

    /// The shorter side of a box round a strip. No wider disc fits into the strip.
    pub fn width(&self, strip: usize) -> f64 {
        let bounds = self.strips[strip].edges.iter().map(Edge::bounds).fold(Aabb::EMPTY, Aabb::union);
        (bounds.max - bounds.min).truncate().min_element()
    }

    /// The strips that wind round a point.
    pub fn around(&self, point: DVec3) -> impl Iterator<Item = usize> + use<> {
        let mut windings: BTreeMap<usize, i64> = BTreeMap::new();
        self.network.boxes.meeting(&Aabb { min: point, max: point.with_x(f64::INFINITY) }, |link| {
            let (edge, strip) = self.network.links[link];
            *windings.entry(strip).or_default() += winding(&edge.net(), point, self.network.noise);
        });
        windings.into_iter().filter(|&(_, winding)| winding != 0).map(|(strip, _)| strip)
    }

    /// The standing of each strip. All must be closed.
    pub fn standings(&self) -> SmallVec<[Standing; 1]> {
        let area = |strip: &Strip| {
            let rough = if self.strips.len() == 1 { edge::rough_area(&strip.edges, 0.0) } else { None };
            rough.unwrap_or_else(|| edge::area(&strip.edges))
        };
        let mut all: SmallVec<[Standing; 1]> =
            self.strips.iter().map(|strip| Standing { area: area(strip), ..Standing::default() }).collect();
        let mut crossing: BTreeSet<[usize; 2]> = BTreeSet::new();
        let mut touching: BTreeSet<[usize; 2]> = BTreeSet::new();
        for meeting in self.network.meetings() {
            let [a, b] = meeting.places.map(|place| self.network.links[place.link].1);
            match meeting.manner {
                Manner::Touch if a == b => {}
                _ if a == b => all[a].is_tangled = true,
                Manner::Crossing { .. } => crossing.extend([[a, b], [b, a]]),
                _ => touching.extend([[a, b], [b, a]]),
            }
        }
        if all.len() == 1 {
            return all;
        }
        let lies_on = |own: usize, other: usize| self.samples_off(own, other).next().is_none();
        for &[earlier, later] in touching.iter().filter(|[a, b]| a < b) {
            all[later].is_double = all[later].is_double || (lies_on(earlier, later) && lies_on(later, earlier));
        }
        let mut by_size: Vec<usize> = (0..all.len()).collect();
        by_size.sort_by(|&a, &b| all[b].area.abs().total_cmp(&all[a].area.abs()));
        let mut ranks: Vec<usize> = vec![0; all.len()];
        by_size.iter().enumerate().for_each(|(rank, &strip)| ranks[strip] = rank);
        for own in by_size {
            let may_hold = |other: &usize| {
                ranks[*other] < ranks[own] && !all[*other].is_double && !crossing.contains(&[own, *other])
            };
            let apart = self.samples(own).take(1).flat_map(|point| self.around(point));
            let apart = apart.filter(may_hold).filter(|&other| !touching.contains(&[own, other]));
            let touched = touching.range([own, 0]..[own + 1, 0]).map(|pair| pair[1]).filter(may_hold);
            let holders = apart.chain(touched.filter(|&other| self.holds(other, own)));
            let parent = holders.max_by_key(|&other| ranks[other]);
            all[own].parent = parent;
            all[own].is_hole = parent.is_some_and(|parent| !all[parent].is_hole);
        }
        all
    }

    /// A point inside each edge of a strip.
    fn samples(&self, strip: usize) -> impl Iterator<Item = DVec3> {
        self.network.runs[strip].links.clone().map(|link| self.network.point(Place { link, local: 0.43 }))
    }

    /// The [`samples`](Self::samples) of a strip that are not on another.
    fn samples_off(&self, own: usize, other: usize) -> impl Iterator<Item = DVec3> {
        self.samples(own).filter(move |&point| !self.is_within(point, 4.0 * self.network.noise, |strip| strip == other))
    }

    /// Whether a strip holds another that touches it, going by the points that are not on both.
    fn holds(&self, outer: usize, inner: usize) -> bool {
        let mut off = self.samples_off(inner, outer).peekable();
        off.peek().is_some() && off.all(|point| self.around(point).any(|strip| strip == outer))
    }
}

/// How often a span rises through the ray from a point towards +x, less how often it falls.
fn winding(net: &SpaceNet, point: DVec3, noise: f64) -> i64 {
    let bounds = net.bounds();
    if net.points.len() > 2 && bounds.meets(&Aabb::at(point)) && bounds.size() > noise {
        return net.halves().iter().map(|half| winding(half, point, noise)).sum();
    }
    let rise = i64::from(net.end().y > point.y) - i64::from(net.start().y > point.y);
    if net.chord().cross(point - net.start()).z * rise as f64 > 0.0 { rise } else { 0 }
}

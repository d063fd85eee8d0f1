//! Moving the outlines of one free area, and keeping the cycles that are at the full distance.

use std::borrow::Cow;

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::{
    cycles::Arrangement,
    drawing::Drawing,
    edge::{self, Edge},
    raw::{RawLoop, Rules},
    strips::Strip,
};
use crate::curve::CurveError;

/// Where offsets coincide, they are made again with other nudges, up to this many times.
const RETRIES: u64 = 6;

/// A closed run of edges whose left is to be offset.
pub(super) struct Source<'a> {
    pub strip: usize,
    pub edges: Cow<'a, [Edge]>,
    pub is_reversed: bool,
    /// For a tangled strip, whether the result must lie inside it.
    lies_inside: Option<bool>,
}

impl<'a> Source<'a> {
    pub fn new(strips: &'a [Strip], strip: usize, is_reversed: bool, lies_inside: Option<bool>) -> Self {
        let mut source = Self { strip, edges: strips[strip].edges.as_slice().into(), is_reversed, lies_inside };
        if is_reversed {
            edge::reverse(source.edges.to_mut());
        }
        source
    }
}

/// A closed run of edges with the free side on its left, after the index of the source that it stands for.
pub(super) type Outline<'a> = (usize, Cow<'a, [Edge]>);

pub(super) struct Group<'a> {
    pub drawing: &'a Drawing<'a>,
    /// In the order of their strips.
    pub sources: &'a [Source<'a>],
    /// Whether they have only lines and arcs.
    pub is_exact: bool,
    /// Messages add this to a point.
    pub origin: DVec2,
    /// The distance of the present outlines from the sources.
    pub reached: f64,
    /// The sum of the nudges so far.
    pub nudged: f64,
}

impl Group<'_> {
    /// The outlines at the distance of `rules` from these. A point counts as at the full distance from
    /// the sources if it is at most `slack` nearer.
    pub fn advance(
        &mut self,
        outlines: &[Outline<'_>],
        mut rules: Rules,
        slack: f64,
    ) -> Result<Vec<Outline<'static>>, CurveError> {
        let is_one_simple_source = self.reached == 0.0
            && matches!(self.sources, [only] if only.lies_inside.is_none() && self.drawing.strips[only.strip].is_closed);
        self.reached += rules.distance;
        let mut best: Option<(usize, f64, Vec<Outline<'static>>)> = None;
        let mut coincidence = DVec3::ZERO;
        for attempt in 0..=RETRIES {
            let mut owners: SmallVec<[usize; 2]> = SmallVec::new();
            let mut loops: SmallVec<[Vec<Edge>; 2]> = SmallVec::new();
            let mut is_unfolded = true;
            for (index, (owner, edges)) in outlines.iter().enumerate() {
                let raw = RawLoop::new(edges, &rules, (8 * index as u64 + attempt) << 32);
                is_unfolded &= raw.is_unfolded;
                if raw.edges.len() > 1 {
                    owners.push(*owner);
                    loops.push(raw.edges);
                }
            }
            // Nudged edges cross at tiny angles, which a finer search tells from overlaps.
            let arrangement = Arrangement::new(&loops, if attempt == 0 { rules.noise } else { rules.noise / 16.0 });
            // A band without folds between two simple loops covers no point twice, so all of its far side is free.
            if attempt == 0 && is_one_simple_source && is_unfolded && arrangement.is_clear() {
                drop(arrangement);
                return Ok(loops
                    .pop()
                    .and_then(|edges| self.outline(0, edges, slack, rules.noise))
                    .into_iter()
                    .collect());
            }
            let mut doubts = arrangement.overlaps.iter().chain(arrangement.knots.iter().filter(|_| attempt < RETRIES));
            let mut growth = 1.0;
            if let Some(&point) = doubts.find(|&&point| self.is_free(point, slack)) {
                coincidence = point;
                growth = 8.0;
            } else {
                let found = self.outlines_of(&arrangement, &owners, slack, rules.noise + rules.nudge);
                let is_plain = attempt == 0 && self.is_exact && !arrangement.has_touches;
                let missed = if is_plain { 0 } else { self.count_missed(&arrangement, &owners, &found, slack, &rules) };
                if best.as_ref().is_none_or(|(least, ..)| missed < *least) {
                    best = Some((missed, rules.nudge, found));
                }
                if missed == 0 {
                    break;
                }
                // A loop that is about as small as the tolerance can come out with its edges in the wrong order.
                rules.tolerance = (rules.tolerance / 3.0).max(rules.tolerance.min(256.0 * rules.noise));
            }
            rules.nudge = (growth * rules.nudge).max(32.0 * rules.noise).min(rules.tolerance / 8.0);
        }
        let near = (coincidence.truncate() + self.origin).to_array();
        let (_, nudge, found) = best.ok_or(CurveError::OffsetsCoincide { near })?;
        self.nudged += nudge;
        Ok(found)
    }

    /// How many raw edges seem to be at the full distance, and yet are far from all outlines. One
    /// misjudged crossing would lose a whole cycle, and this finds it.
    fn count_missed(
        &self,
        arrangement: &Arrangement<'_>,
        owners: &[usize],
        found: &[Outline<'_>],
        slack: f64,
        rules: &Rules,
    ) -> usize {
        let strip =
            |(_, edges): &Outline<'_>| Strip { curve: 0, start: DVec3::ZERO, edges: edges.to_vec(), is_closed: true };
        let strips: Vec<Strip> = found.iter().map(strip).collect();
        let result = Drawing::new(&strips, rules.noise);
        // The walls of a slot that a nudge has closed are nearer than the distance, if only just.
        let own_slack = if self.is_exact { rules.noise } else { slack };
        let is_missed = |&(index, point): &(usize, DVec3)| {
            self.is_wanted(owners[index], point, own_slack)
                && !result.is_within(point, 4.0 * (slack + rules.nudge), |_| true)
        };
        arrangement.middles().filter(is_missed).count()
    }

    /// Whether a point is at the full distance, and on the side that a source is offset to.
    fn is_wanted(&self, owner: usize, point: DVec3, slack: f64) -> bool {
        let Source { strip, lies_inside, .. } = self.sources[owner];
        let is_inside = || self.drawing.around(point).any(|other| other == strip);
        self.is_free(point, slack) && lies_inside.is_none_or(|wanted| is_inside() == wanted)
    }

    fn is_free(&self, point: DVec3, slack: f64) -> bool {
        let is_member = |strip: usize| self.sources.binary_search_by_key(&strip, |source| source.strip).is_ok();
        !self.drawing.is_within(point, self.reached - slack, is_member)
    }

    /// `owners` has the source of each of the arrangement's loops.
    fn outlines_of(
        &self,
        arrangement: &Arrangement<'_>,
        owners: &[usize],
        slack: f64,
        noise: f64,
    ) -> Vec<Outline<'static>> {
        let mut outlines: Vec<Outline<'static>> = Vec::new();
        for cycle in arrangement.cycles() {
            let owner = owners[arrangement.first_loop(&cycle)];
            if !arrangement.samples(&cycle).all(|point| self.is_wanted(owner, point, slack)) {
                continue;
            }
            outlines.extend(self.outline(owner, arrangement.edges(&cycle), slack, noise));
        }
        outlines.sort_by_key(|(owner, _)| *owner);
        outlines
    }

    fn outline(&self, owner: usize, mut edges: Vec<Edge>, slack: f64, noise: f64) -> Option<Outline<'static>> {
        edge::weld(&mut edges, 4.0 * (noise + self.nudged), true);
        // A thinner outline cannot be told from a shape that has just turned inside out.
        edge::is_wider_than(&edges, slack).then(|| (owner, edges.into()))
    }
}

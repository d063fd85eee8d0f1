//! Which curves follow one another.
//!
//! Loops are found first, by a search in depth that backs out of dead ends, so that neither a doubled
//! edge nor a stray line leaves an outline open. The other curves are then chained as they come.

use std::collections::VecDeque;

use glam::DVec3;

use super::ends::{End, Ends, Grid};
use crate::{Curve, curve::xyz, io::Item, platform::Sort};

pub(super) struct Chain {
    /// Each curve by the end at which the chain enters it.
    pub entries: Vec<End>,
    pub is_closed: bool,
    /// The curve that comes first in the document. It keeps its direction, and a loop starts with it.
    pub earliest: usize,
}

/// Every curve is in one chain. They come in the order of their earliest curves.
pub(super) fn chains(items: &[Item], distance: f64) -> Vec<Chain> {
    let ends = Ends::of(items);
    let state = |item: &Item| if item.curve().is_closed() { State::Chained } else { State::Loose };
    let mut search = Search { items, ends: &ends, distance, states: items.iter().map(state).collect() };
    let alone = |index: usize| Chain { entries: vec![End::start_of(index)], is_closed: false, earliest: index };
    let mut chains: Vec<Chain> =
        (0..items.len()).filter(|&index| search.states[index] == State::Chained).map(alone).collect();
    search.find_loops(&mut chains);
    if search.states.contains(&State::InNoLoop) {
        search.find_open_chains(&mut chains);
    }
    chains.stable_sort_by_key(|chain| chain.earliest);
    chains
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Loose,
    /// The search has it at this place in its path.
    OnPath(usize),
    InNoLoop,
    Chained,
}

/// A curve on the search's path.
struct Step {
    entry: End,
    /// The length of the path before it.
    start: f64,
}

struct Search<'a> {
    items: &'a [Item],
    ends: &'a Ends,
    distance: f64,
    states: Vec<State>,
}

impl Search<'_> {
    fn find_loops(&mut self, chains: &mut Vec<Chain>) {
        let mut grid = Grid::new(self.ends, self.distance, |curve| self.states[curve] == State::Loose);
        let mut found: Vec<End> = Vec::new();
        let mut path: Vec<Step> = Vec::new();
        for first in 0..self.items.len() {
            if self.states[first] == State::Loose {
                self.states[first] = State::OnPath(0);
                path.push(Step { entry: End::start_of(first), start: 0.0 });
            }
            let mut is_backing_out = false;
            while let Some(last) = path.last() {
                let (tip, own_length) = (last.entry.other(), self.ends.lengths[last.entry.curve()]);
                let length = last.start + own_length;
                grid.find(tip, |curve| matches!(self.states[curve], State::Loose | State::OnPath(_)), &mut found);
                // Curves shorter than the distance are near many others, and only their first choice is meant.
                let may_go_on = !is_backing_out || own_length > self.distance;
                found.retain(|&end| match self.states[end.curve()] {
                    State::OnPath(place) => {
                        path[place].entry == end && length - path[place].start > 2.0 * self.distance
                    }
                    _ => true,
                });
                let next = self.best(tip, &found).filter(|_| may_go_on);
                is_backing_out = next.is_none();
                match next.map(|end| (end, self.states[end.curve()])) {
                    Some((_, State::OnPath(place))) => {
                        chains.push(self.close(path.drain(place..).map(|step| step.entry).collect()));
                    }
                    Some((entry, _)) => {
                        self.states[entry.curve()] = State::OnPath(path.len());
                        path.push(Step { entry, start: length });
                    }
                    None => {
                        self.states[tip.curve()] = State::InNoLoop;
                        path.pop();
                    }
                }
            }
        }
    }

    fn close(&mut self, mut entries: Vec<End>) -> Chain {
        entries.iter().for_each(|entry| self.states[entry.curve()] = State::Chained);
        let first = entries.iter().copied().min().unwrap_or(entries[0]);
        if !first.is_start() {
            entries = entries.into_iter().rev().map(End::other).collect();
        }
        let place = entries.iter().position(|entry| entry.curve() == first.curve());
        entries.rotate_left(place.unwrap_or(0));
        Chain { entries, is_closed: true, earliest: first.curve() }
    }

    fn find_open_chains(&mut self, chains: &mut Vec<Chain>) {
        let mut grid = Grid::new(self.ends, self.distance, |curve| self.states[curve] == State::InNoLoop);
        let mut found: Vec<End> = Vec::new();
        for earliest in 0..self.items.len() {
            if std::mem::replace(&mut self.states[earliest], State::Chained) == State::Chained {
                continue;
            }
            let start = End::start_of(earliest);
            let mut entries: VecDeque<End> = [start].into();
            for (mut tip, is_forwards) in [(start.other(), true), (start, false)] {
                loop {
                    grid.find(tip, |curve| self.states[curve] == State::InNoLoop, &mut found);
                    let Some(next) = self.best(tip, &found) else { break };
                    self.states[next.curve()] = State::Chained;
                    tip = next.other();
                    if is_forwards { entries.push_back(next) } else { entries.push_front(tip) }
                }
            }
            chains.push(Chain { entries: entries.into(), is_closed: false, earliest });
        }
    }

    /// The end to go on with: one that does not turn straight back, then the nearest, then one that closes
    /// a loop, and then the earliest.
    fn best(&self, tip: End, found: &[End]) -> Option<End> {
        let mut candidates = found.iter().copied().filter(|&end| !self.is_double(tip, end));
        if found.len() < 2 {
            return candidates.next();
        }
        let back = self.direction_from(tip);
        let rank = |&end: &End| {
            let turns_back = end.curve() != tip.curve() && self.direction_from(end).dot(back) > 1.0 - 1e-9;
            let closes = matches!(self.states[end.curve()], State::OnPath(_));
            // The bits of a positive number sort as it does.
            (turns_back, self.ends.gap(tip, end).to_bits(), !closes, end)
        };
        candidates.min_by_key(rank)
    }

    /// Whether the curve that starts at `end` runs back along the whole of the one that stops at `tip`.
    fn is_double(&self, tip: End, end: End) -> bool {
        let shares_both_ends = end.curve() != tip.curve() && self.ends.gap(tip.other(), end.other()) <= self.distance;
        if !shares_both_ends || self.ends.lengths[tip.curve()] <= self.distance {
            return false;
        }
        let [own, other] = [tip, end].map(|end| self.items[end.curve()].curve());
        if is_line(own) && is_line(other) {
            return true;
        }
        let within = self.distance + 1e-9 * self.ends.lengths[tip.curve()];
        let (first, last) = own.domain().into_inner();
        [0.3, 0.5, 0.7].into_iter().all(|share| {
            let point = own.point(first + (last - first) * share).xyz();
            other.nearest(&point[..other.dimension()]).is_ok_and(|nearest| nearest.distance <= within)
        })
    }

    /// The direction from an end into its curve, or zero if that has none.
    fn direction_from(&self, end: End) -> DVec3 {
        let curve = self.items[end.curve()].curve();
        if is_line(curve) {
            return (self.ends.point(end.other()) - self.ends.point(end)).normalize_or_zero();
        }
        let (t, sign) = if end.is_start() { (*curve.domain().start(), 1.0) } else { (*curve.domain().end(), -1.0) };
        curve.tangent(t).map_or(DVec3::ZERO, |tangent| xyz(&tangent) * sign)
    }
}

fn is_line(curve: &Curve) -> bool {
    curve.point_count() == 2 && curve.degree() == 1
}

//! Runs of edges in one list with their boxes, and where they meet.

use std::ops::Range;

use glam::DVec3;
use smallvec::SmallVec;

use super::{
    boxes::Boxes,
    circular::{self, Unclear},
    edge::{Bend, Edge},
};
use crate::curve::{
    box_tree::{Aabb, BoxTree},
    intersect::{Link, Manner, Meeting, Place, Trace, Traces},
};

pub(super) struct Network<'a> {
    /// Each edge, with the index of its run. The link of a [`Place`] is an index into these.
    pub links: Vec<(&'a Edge, usize)>,
    pub runs: SmallVec<[Run; 1]>,
    pub boxes: Boxes,
    pub noise: f64,
}

pub(super) struct Run {
    pub links: Range<usize>,
    is_closed: bool,
}

impl<'a> Network<'a> {
    /// Each run comes with whether it is closed.
    pub fn new(given: impl Iterator<Item = (&'a [Edge], bool)>, noise: f64) -> Self {
        let mut links: Vec<(&Edge, usize)> = Vec::new();
        let mut runs: SmallVec<[Run; 1]> = SmallVec::new();
        for (run, (edges, is_closed)) in given.enumerate() {
            runs.push(Run { links: links.len()..links.len() + edges.len(), is_closed });
            links.extend(edges.iter().map(|edge| (edge, run)));
        }
        let boxes = Boxes::new(padded(&links, noise));
        Self { links, runs, boxes, noise }
    }

    /// The links of the run that this one is in.
    #[inline]
    pub fn run_of(&self, link: usize) -> &Range<usize> {
        &self.runs[self.links[link].1].links
    }

    #[inline]
    pub fn point(&self, place: Place) -> DVec3 {
        self.links[place.link].0.point(place.local).extend(0.0)
    }

    /// Where the runs meet themselves and each other, in no order.
    pub fn meetings(&self) -> Vec<Meeting> {
        self.clear_crossings().unwrap_or_else(|Unclear| self.searched_meetings())
    }

    fn searched_meetings(&self) -> Vec<Meeting> {
        match &self.boxes {
            Boxes::Few(_) => self.traces().all_meetings(&BoxTree::new(padded(&self.links, self.noise))),
            Boxes::Many(tree) => self.traces().all_meetings(tree),
        }
    }

    /// Lines and arcs that only cross, and at clear angles, need no search.
    fn clear_crossings(&self) -> Result<Vec<Meeting>, Unclear> {
        if self.links.iter().any(|(edge, _)| matches!(edge.bend, Bend::Spline(_))) {
            return Err(Unclear);
        }
        let mut meetings: Vec<Meeting> = Vec::new();
        let mut outcome = Ok(());
        self.boxes.pairs(
            #[inline(always)]
            |a, b| {
                let (first, run) = self.links[a];
                let (second, other_run) = self.links[b];
                let continues = b == a + 1 && run == other_run;
                if continues && circular::only_join(first, second) {
                    return;
                }
                let Run { links, is_closed } = &self.runs[run];
                let joints = [*is_closed && *links == (a..b + 1), continues];
                if (joints[0] && circular::only_join(second, first)) || outcome.is_err() {
                    return;
                }
                outcome = circular::crossings([first, second], joints, self.noise, |[own, other], heads_left| {
                    let places = [Place { link: a, local: own }, Place { link: b, local: other }];
                    meetings.push(Meeting { places, manner: Manner::Crossing { heads_left } });
                });
            },
        );
        outcome.map(|()| meetings)
    }

    fn traces(&self) -> Traces {
        let link = |(index, &(edge, run)): (usize, &(&Edge, usize))| {
            let span = index - self.runs[run].links.start;
            Link::new(edge.net(), DVec3::ZERO, run, span, span as f64)
        };
        let trace = |run: &Run| Trace { links: run.links.clone(), is_closed: run.is_closed, tolerance: self.noise };
        Traces {
            links: self.links.iter().enumerate().map(link).collect(),
            traces: self.runs.iter().map(trace).collect(),
        }
    }
}

#[inline]
fn padded(links: &[(&Edge, usize)], noise: f64) -> impl ExactSizeIterator<Item = Aabb> {
    links.iter().map(move |(edge, _)| edge.bounds().grown(2.0 * noise))
}

#[cfg(test)]
mod tests {
    use glam::DVec2;

    use super::*;

    #[test]
    fn the_quarters_of_a_circle_need_no_search_however_it_is_turned() {
        for step in 0..100 {
            let corner =
                |index: u8| DVec2::from_angle(f64::from(step) + std::f64::consts::FRAC_PI_2 * f64::from(index % 4));
            let edges = [0, 1, 2, 3].map(|index| Edge::new(corner(index), corner(index + 1), Bend::Arc(1.0)));
            let network = Network::new([(&edges[..], true)].into_iter(), 2e-12);
            assert!(network.clear_crossings().is_ok_and(|found| found.is_empty()), "{edges:?}");
        }
    }

    #[test]
    fn the_closed_form_finds_what_the_search_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut clear: usize = 0;
        for round in 0..2000 {
            // On a grid, edges often touch, overlap and cross at their ends.
            let mut number = || if round % 2 == 0 { f64::from(random.u8(..5)) } else { 5.0 * random.f64() };
            let mut corners: Vec<DVec2> = (0..2 + round % 5).map(|_| DVec2::new(number(), number())).collect();
            corners.push(corners[0]);
            corners.dedup();
            let mut bend = || match random.u8(..5) {
                0 => Bend::Arc(1.0),
                1 => Bend::Arc(-1.0),
                2 => Bend::Arc(2.0 * random.f64() - 1.0),
                _ => Bend::Straight,
            };
            let edges: Vec<Edge> = corners.windows(2).map(|ends| Edge::new(ends[0], ends[1], bend())).collect();
            let network = Network::new([(&*edges, true)].into_iter(), 5e-12);
            let Ok(found) = network.clear_crossings() else { continue };
            clear += 1;
            let searched = network.searched_meetings();
            assert_eq!(found.len(), searched.len(), "{edges:?}");
            for expected in searched {
                let Manner::Crossing { heads_left } = expected.manner else { panic!("{expected:?} in {edges:?}") };
                let is_same = |own: &Meeting| {
                    let is_near = |(a, b): (&Place, Place)| a.link == b.link && (a.local - b.local).abs() < 1e-9;
                    own.places.iter().zip(expected.places).all(is_near)
                        && matches!(own.manner, Manner::Crossing { heads_left: own } if own == heads_left)
                };
                assert!(found.iter().any(is_same), "{expected:?} in {edges:?}");
            }
        }
        assert!(clear > 1200, "{clear}");
    }
}

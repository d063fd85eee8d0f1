//! Choosing the knots of a spline that stays within a distance of every point.
//!
//! Spans that miss are halved until none does, and then every knot that can be spared is removed.
//! Each change solves only the control points near it, and the first rounds look at only a few
//! points of each span, so the work is linear in the number of points.

use std::ops::Range;

use super::{
    coordinates::Coordinates,
    spline::{Spline, Track},
};

const ALL_POINTS: usize = usize::MAX;
/// Enough to halve a span down to one point, and then down to the parameter's last digit.
const MAX_ROUNDS: usize = 200;
/// How many times as wide as a span that misses its neighbour may stay.
const MOST_UNEVEN: f64 = 8.0;
/// A loop is fitted as the middle one of this many laps, where the ends have no pull.
pub(super) const LAPS: usize = 3;

impl<P: Coordinates> Spline<P> {
    /// From the track's first point to its last.
    pub fn following(track: &Track<P>) -> Self {
        let ends = [&track.points[0], &track.points[track.points.len() - 1]];
        let control = [0, 0, 1, 1].map(|end| ends[end].clone()).into();
        let mut spline = Self { knots: [[0.0; 4], [track.end(); 4]].concat(), control };
        for (most, aim) in [(32, 4.0 * track.tolerance), (ALL_POINTS, track.tolerance)] {
            spline.refit(track, 0..spline.control.len(), most);
            spline.refine(track, most, aim);
        }
        spline = spline.pruned(track).pruned(track);
        spline.refine(track, ALL_POINTS, track.tolerance);
        spline
    }

    /// Takes the knots of this spline, which follows one of the `laps`, for one that repeats
    /// itself round its middle lap. Also gives that lap's spans.
    pub fn periodic(&self, laps: &Track<P>) -> (Self, Range<usize>) {
        let period: f64 = self.knots[self.control.len()];
        let mut starts: Vec<f64> = self.knots[self.spans()].to_vec();
        if starts.len() < 4 {
            starts = [0.0, 0.25, 0.5, 0.75].map(|share| share * period).into();
        }
        let mut rounds = 0..MAX_ROUNDS;
        loop {
            let count: usize = starts.len();
            let inner = (0..LAPS).flat_map(|lap| starts.iter().map(move |start| start + lap as f64 * period));
            let knots: Vec<f64> = [0.0; 3].into_iter().chain(inner).chain([laps.end(); 4]).collect();
            let mut spline = Self { control: vec![laps.points[0].clone(); knots.len() - 4], knots };
            spline.refit(laps, 0..spline.control.len(), ALL_POINTS);
            for index in count - 1..2 * count + 4 {
                spline.control[index] = spline.control[count + 1 + (index - 1) % count].clone();
            }
            let middle: Range<usize> = count + 3..2 * count + 3;
            let mut cuts = spline.cuts(laps, middle.clone(), ALL_POINTS, laps.tolerance);
            if cuts.is_empty() || rounds.next().is_none() {
                return (spline, middle);
            }
            cuts.sort_by_key(|(span, _)| (span - 3) % count);
            cuts.dedup_by_key(|(span, _)| (*span - 3) % count);
            starts.extend(cuts.into_iter().map(|(_, knot)| knot % period));
            starts.sort_by(f64::total_cmp);
        }
    }

    /// A bound on the distance from the points of these spans to the spline.
    pub fn reach(&self, track: &Track<P>, spans: Range<usize>) -> f64 {
        spans.fold(0.0, |most: f64, span| most.max(self.farthest(track, span, ALL_POINTS, most)))
    }

    /// Adds knots until about `most` points of every span are within `tolerance`.
    fn refine(&mut self, track: &Track<P>, most: usize, tolerance: f64) {
        let mut unchecked: Vec<usize> = self.spans().collect();
        for _ in 0..MAX_ROUNDS {
            let cuts = self.cuts(track, unchecked.drain(..), most, tolerance);
            if cuts.is_empty() {
                return;
            }
            for free in self.insert(&cuts) {
                let moved = self.refit(track, free, most);
                let first = (moved.start - 1).max(unchecked.last().map_or(3, |last| last + 1));
                unchecked.extend(first..(moved.end + 1).min(self.control.len()));
            }
        }
    }

    /// A new knot for each span that misses, in order. A far wider neighbour gets one too, since its
    /// many points would outvote a spike at the knot that they share.
    fn cuts(
        &self,
        track: &Track<P>,
        spans: impl Iterator<Item = usize>,
        most: usize,
        tolerance: f64,
    ) -> Vec<(usize, f64)> {
        let width = |span: usize| -> f64 { self.knots[span + 1] - self.knots[span] };
        let mut chosen: Vec<usize> = Vec::new();
        for span in spans.filter(|&span| !self.follows(track, span, most, tolerance)) {
            let is_cut = |&other: &usize| other == span || width(other) > MOST_UNEVEN * width(span);
            chosen.extend((span - 1..=span + 1).filter(is_cut));
        }
        chosen.sort_unstable();
        chosen.dedup();
        chosen.into_iter().filter_map(|span| Some((span, self.middle(track, span)?))).collect()
    }

    /// Where to cut a span: at its middle point, or halfway if it has none well inside.
    fn middle(&self, track: &Track<P>, span: usize) -> Option<f64> {
        let (start, end) = (self.knots[span], self.knots[span + 1]);
        let (inside, margin) = (track.between(start, end), (end - start) / 1024.0);
        let median = track.parameters.get(inside.start.midpoint(inside.end)).copied();
        let cut = median.filter(|&t| t > start + margin && t < end - margin).unwrap_or(start.midpoint(end));
        (cut > start && cut < end).then_some(cut)
    }

    /// Adds a knot to each of some spans, in order. Returns the runs of control points to solve.
    fn insert(&mut self, cuts: &[(usize, f64)]) -> Vec<Range<usize>> {
        let (old, mut runs): (Self, Vec<Range<usize>>) = (std::mem::take(self), Vec::new());
        let mut cuts = cuts.iter().peekable();
        for (index, point) in old.control.iter().enumerate() {
            self.knots.push(old.knots[index]);
            self.control.push(point.clone());
            if let Some(&(_, knot)) = cuts.next_if(|(span, _)| *span == index) {
                self.knots.push(knot);
                self.control.push(point.clone());
                let new = self.control.len() - 1;
                match runs.last_mut() {
                    Some(run) if run.end + 8 > new => run.end = new + 2,
                    _ => runs.push(new.saturating_sub(5)..new + 2),
                }
            }
        }
        self.knots.extend_from_slice(&old.knots[old.control.len()..]);
        runs
    }

    /// The spline without the knots that it can spare. It is built from the start on, so that
    /// each change is near the end of the vectors.
    fn pruned(self, track: &Track<P>) -> Self {
        let mut waiting = self.control.into_iter().zip(self.knots[4..].iter().copied());
        let (mut kept, mut knot) = (Self { knots: self.knots[..4].to_vec(), control: Vec::new() }, 4);
        loop {
            for (point, last_knot) in waiting.by_ref().take((knot + 9usize).saturating_sub(kept.control.len())) {
                kept.control.push(point);
                kept.knots.push(last_knot);
            }
            if knot >= kept.control.len() {
                return kept;
            }
            if !kept.try_without(track, knot, false) {
                if knot + 1 < kept.control.len() {
                    kept.try_without(track, knot, true);
                }
                knot += 1;
            }
        }
    }

    /// Removes a knot if the spline still follows the track. To `merge` also moves the next knot
    /// halfway to it.
    fn try_without(&mut self, track: &Track<P>, knot: usize, merge: bool) -> bool {
        let first = knot.saturating_sub(5);
        let (knots, control) = (self.knots[first..].to_vec(), self.control[first..].to_vec());
        let removed = self.knots.remove(knot);
        self.control.remove(knot - 2);
        if merge {
            self.knots[knot] = removed.midpoint(self.knots[knot]);
        }
        let moved = self.refit(track, first..knot + 2, ALL_POINTS);
        // The likeliest to fail come first.
        let spans = (knot - 1..(moved.end + 1).min(self.control.len())).chain((moved.start - 1).max(3)..knot - 1);
        let follows = spans.into_iter().all(|span| self.follows(track, span, ALL_POINTS, track.tolerance));
        if !follows {
            self.knots.splice(first.., knots);
            self.control.splice(first.., control);
        }
        follows
    }
}

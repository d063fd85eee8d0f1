//! Choosing the knots of a spline that stays within a distance of every point.
//!
//! Spans that miss are halved until none does, and then every knot that can be spared is removed.
//! Each change solves only the control points near it, and the first rounds look at only a few
//! points of each span, so the work is linear in the number of points.

use std::ops::Range;

use super::{
    FitError, SplineFit,
    data::Data,
    spline::{Spline, Track},
};
use crate::curve::{Curve, CurveError, Point, error::require, point::magnitude};

const ALL_POINTS: usize = usize::MAX;
/// Enough to halve a span down to one point, and then down to the parameter's last digit.
const MAX_ROUNDS: usize = 200;

/// A smooth cubic spline with few control points that passes within `tolerance` of every point,
/// in their order. It starts at the first point and ends at the last.
///
/// A tolerance above the data's noise smooths the noise away. Time is linear in the number of points.
///
/// ```
/// let wave = (0..1000).map(|i| [f64::from(i), 20.0 * (f64::from(i) / 100.0).sin()]);
/// let found = splinecast::fit::spline(wave, 0.1)?;
/// assert!(found.max_distance <= 0.1 && found.curve.control_points().len() < 20);
/// # Ok::<(), splinecast::fit::FitError>(())
/// ```
pub fn spline(points: impl IntoIterator<Item = impl Into<Point>>, tolerance: f64) -> Result<SplineFit, FitError> {
    require(tolerance > 0.0 && tolerance.is_finite(), "the tolerance", tolerance, "finite and above 0")?;
    let data = Data::new(points)?;
    let (origin, rounding) =
        (data.point(0), f64::EPSILON * magnitude(&data.coordinates) * (data.dimension as f64).sqrt());
    let track = Track::new(data.offsets(), tolerance - (8.0 * rounding).min(tolerance / 2.0));
    if track.end() == 0.0 {
        return Ok(SplineFit { curve: Curve::bezier([origin])?, max_distance: 0.0 });
    }
    let least = 16.0 * rounding + 256.0 * f64::EPSILON * track.end();
    let too_fine = |least: f64| CurveError::TooFine { name: "the tolerance", value: tolerance, least };
    if tolerance < least {
        return Err(too_fine(least).into());
    }
    let ends = [track.data.point(0), track.data.last()].map(Point::from);
    let control = [0, 0, 1, 1].map(|end| ends[end].clone()).into();
    let mut spline = Spline { knots: [[0.0; 4], [track.end(); 4]].concat(), control };
    for (most, aim) in [(32, 4.0 * track.tolerance), (ALL_POINTS, track.tolerance)] {
        spline.refit(&track, 0..spline.control.len(), most);
        spline.refine(&track, most, aim);
    }
    spline = spline.pruned(&track).pruned(&track);
    spline.refine(&track, ALL_POINTS, track.tolerance);
    let reached = spline.spans().fold(0.0, |most: f64, span| most.max(spline.farthest(&track, span, ALL_POINTS, most)));
    let max_distance = reached + 4.0 * rounding;
    if max_distance > tolerance {
        return Err(too_fine(max_distance).into());
    }
    let inner = spline.control[..spline.control.len() - 1].iter().map(|offset| offset.clone().plus(1.0, origin));
    Ok(SplineFit { curve: Curve::nurbs(3, inner.chain([data.last().into()]), spline.knots)?, max_distance })
}

impl Spline {
    /// Adds knots until about `most` points of every span are within `tolerance`.
    fn refine(&mut self, track: &Track, most: usize, tolerance: f64) {
        let mut unchecked: Vec<usize> = self.spans().collect();
        for _ in 0..MAX_ROUNDS {
            let missing = unchecked.iter().filter(|&&span| !self.follows(track, span, most, tolerance));
            let cuts: Vec<(usize, f64)> = missing.filter_map(|&span| Some((span, self.middle(track, span)?))).collect();
            if cuts.is_empty() {
                return;
            }
            unchecked.clear();
            for free in self.insert(&cuts) {
                let moved = self.refit(track, free, most);
                let first = (moved.start - 1).max(unchecked.last().map_or(3, |last| last + 1));
                unchecked.extend(first..(moved.end + 1).min(self.control.len()));
            }
        }
    }

    /// Where to cut a span: at its middle point, or halfway if it has none well inside.
    fn middle(&self, track: &Track, span: usize) -> Option<f64> {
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
    fn pruned(self, track: &Track) -> Self {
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
    fn try_without(&mut self, track: &Track, knot: usize, merge: bool) -> bool {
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

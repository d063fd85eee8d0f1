//! A cubic B-spline beside the points that it follows: solving a run of its control points, and
//! measuring how far it is from them. Spans are named by the index of the knot at their start.

use std::ops::Range;

use glam::DVec4;

use super::{coordinates::Coordinates, data::Data};
use crate::curve::span::distance;

/// Points at parameters that never decrease.
pub(super) struct Track<P> {
    pub points: Vec<P>,
    pub parameters: Vec<f64>,
    pub tolerance: f64,
}

/// The places in each span where the spline is drawn towards the polyline, and checked against it.
const TETHERS: [f64; 4] = [0.125, 0.375, 0.625, 0.875];

impl<P: Coordinates> Track<P> {
    /// Parameters are chord lengths, but between points at least twice the tolerance apart. So
    /// noise, and wandering on the spot, add no length that the spline would have to wait out.
    pub fn new(data: &Data, tolerance: f64) -> Self {
        let (along, mut parameters) = (data.chord_lengths(), vec![0.0]);
        for index in 1..data.count() {
            let anchor = parameters.len() - 1;
            let (direct, walked) = (distance(data.point(anchor), data.point(index)), along[index] - along[anchor]);
            if direct >= 2.0 * tolerance || index + 1 == data.count() {
                let scale = if walked > 0.0 { direct.max(walked.min(tolerance)) / walked } else { 0.0 };
                let start = parameters[anchor];
                parameters.extend(along[anchor + 1..=index].iter().map(|own| start + (own - along[anchor]) * scale));
            }
        }
        Self { points: data.points().map(P::of).collect(), parameters, tolerance }
    }

    /// A track that ends on its first point, gone round this many times.
    pub fn repeated(mut self, laps: usize) -> Self {
        let (period, count): (f64, usize) = (self.end(), self.parameters.len());
        for lap in 1..laps {
            self.points.extend_from_within(1..count);
            self.parameters.extend_from_within(1..count);
            self.parameters[lap * (count - 1) + 1..].iter_mut().for_each(|t| *t += lap as f64 * period);
        }
        self
    }

    pub fn end(&self) -> f64 {
        self.parameters[self.parameters.len() - 1]
    }

    /// The points from `start` up to `end`, which is included only if it is the track's end.
    pub fn between(&self, start: f64, end: f64) -> Range<usize> {
        let past = if end < self.end() { self.parameters.partition_point(|&t| t < end) } else { self.parameters.len() };
        self.parameters.partition_point(|&t| t < start)..past
    }

    /// [`between`](Self::between), for a range that lies within these points.
    #[inline]
    fn among(&self, points: &Range<usize>, start: f64, end: f64) -> Range<usize> {
        let first_from = |t: f64| points.start + self.parameters[points.clone()].partition_point(|&own| own < t);
        first_from(start)..if end < self.end() { first_from(end) } else { points.end }
    }

    /// The polyline's point at `t`, and the square of its line's length. `near` holds `t`, or borders it.
    #[inline]
    fn polyline_at(&self, t: f64, near: &Range<usize>) -> (P, f64) {
        let next = near.start + self.parameters[near.clone()].partition_point(|&own| own <= t);
        let next = next.clamp(1, self.parameters.len() - 1);
        let (low, high) = (self.parameters[next - 1], self.parameters[next]);
        let line = self.points[next].minus(&self.points[next - 1]);
        let share = 1f64.min(0f64.max((t - low) / (high - low)));
        (self.points[next - 1].clone().add_scaled(share, &line), line.product(&line))
    }
}

/// There are four more knots than control points.
#[derive(Default)]
pub(super) struct Spline<P> {
    pub knots: Vec<f64>,
    pub control: Vec<P>,
}

/// One span, ready to evaluate.
struct Cubic<P> {
    start: f64,
    end: f64,
    /// One over the width.
    scale: f64,
    /// The four basis functions' coefficients of 1, t, t² and t³.
    powers: [DVec4; 4],
    first: P,
    /// The other three control points, as offsets from the first.
    offsets: [P; 3],
}

impl<P: Coordinates> Cubic<P> {
    #[inline]
    fn basis(&self, t: f64) -> DVec4 {
        let (t, [a, b, c, d]) = ((t - self.start) * self.scale, self.powers);
        a + t * (b + t * (c + t * d))
    }

    /// Adds the offsets in these shares.
    #[inline]
    fn blend(&self, sum: P, shares: DVec4) -> P {
        let [a, b, c] = &self.offsets;
        sum.add_scaled(shares.y, a).add_scaled(shares.z, b).add_scaled(shares.w, c)
    }

    /// The vector from the spline's point with these basis values to `point`.
    #[inline]
    fn gap_to(&self, point: &P, basis: DVec4) -> P {
        self.blend(point.minus(&self.first), -basis)
    }

    #[inline]
    fn velocity(&self, t: f64) -> P {
        let (t, [_, b, c, d]) = ((t - self.start) * self.scale, self.powers);
        self.blend(self.first.clone().scaled(0.0), (b + t * (2.0 * c + t * 3.0 * d)) * self.scale)
    }

    #[inline]
    fn tethers(&self) -> [f64; 4] {
        (self.start + DVec4::from(TETHERS) * (self.end - self.start)).into()
    }
}

/// Some of the points, so that there are about `most`; each then stands for the stride.
fn thinned(points: Range<usize>, most: usize) -> (impl Iterator<Item = usize>, f64) {
    let stride = if points.len() > most { points.len() / most } else { 1 };
    (points.step_by(stride), stride as f64)
}

impl<P: Coordinates> Spline<P> {
    pub fn spans(&self) -> Range<usize> {
        3..self.control.len()
    }

    #[inline]
    fn cubic(&self, span: usize) -> Cubic<P> {
        let knots = &self.knots[span - 2..=span + 3];
        let (start, end) = (knots[2], knots[3]);
        // De Boor's algorithm on unit vectors gives each control point's share in each Bézier point.
        let mix = |from: DVec4, to: DVec4, t: f64, low: f64, high: f64| from.lerp(to, (t - low) / (high - low));
        let b = mix(DVec4::Y, DVec4::Z, start, knots[1], knots[4]);
        let c = mix(DVec4::Y, DVec4::Z, end, knots[1], knots[4]);
        let a = mix(mix(DVec4::X, DVec4::Y, start, knots[0], end), b, start, knots[1], end);
        let d = mix(c, mix(DVec4::Z, DVec4::W, end, start, knots[5]), end, start, knots[4]);
        let powers = [a, 3.0 * (b - a), 3.0 * (a - 2.0 * b + c), d - a + 3.0 * (b - c)];
        let control = &self.control[span - 3..=span];
        let offsets = [control[1].minus(&control[0]), control[2].minus(&control[0]), control[3].minus(&control[0])];
        Cubic { start, end, scale: 1.0 / (end - start), powers, first: control[0].clone(), offsets }
    }

    /// Solves some control points by least squares, from about `most` points in each span, and
    /// returns the spans that this moves. The first and last control point stay where they are.
    pub fn refit(&mut self, track: &Track<P>, free: Range<usize>, most: usize) -> Range<usize> {
        let free = free.start.max(1)..free.end.min(self.control.len() - 1);
        let spans = free.start.max(3)..(free.end + 3).min(self.control.len());
        // Solving for the change from a guess on the polyline keeps the numbers small.
        let near = track.between(self.knots[spans.start], self.knots[spans.end]);
        for index in free.clone() {
            self.control[index] =
                track.polyline_at(self.knots[index + 1..index + 4].iter().sum::<f64>() / 3.0, &near).0;
        }
        let mut bands: Vec<[f64; 4]> = vec![[0.0; 4]; free.len()];
        let zero = track.points[0].clone().scaled(0.0);
        let mut sides: Vec<P> = vec![zero.clone(); free.len()];
        for span in spans.clone() {
            let cubic = self.cubic(span);
            let mut products = [DVec4::ZERO; 4];
            let mut pulls: [P; 4] = [zero.clone(), zero.clone(), zero.clone(), zero.clone()];
            let mut add = |t: f64, point: &P, weight: f64| {
                let basis = cubic.basis(t);
                let gap = cubic.gap_to(point, basis);
                for (row, own) in (basis * weight).to_array().into_iter().enumerate() {
                    products[row] += basis * own;
                    pulls[row] = std::mem::take(&mut pulls[row]).add_scaled(own, &gap);
                }
            };
            let inside = track.among(&near, cubic.start, cubic.end);
            let (points, weight) = thinned(inside.clone(), most);
            points.for_each(|index| add(track.parameters[index], &track.points[index], weight));
            // Where points are few, a weak pull decides the curve: a wide swing then costs about
            // as much as missing a point by the tolerance.
            for t in cubic.tethers() {
                let (point, squared_line) = track.polyline_at(t, &inside);
                add(t, &point, (16.0 * track.tolerance * track.tolerance / squared_line).clamp(1e-10, 0.02));
            }
            let rows = (span - 3).max(free.start)..(span + 1).min(free.end);
            for row in rows.clone() {
                let (own, place) = (row + 3 - span, row - free.start);
                let later = &products[own].to_array()[own..rows.end + 3 - span];
                bands[place].iter_mut().zip(later).for_each(|(entry, product)| *entry += product);
                sides[place] = std::mem::take(&mut sides[place]).add_scaled(1.0, &pulls[own]);
            }
        }
        solve_banded(&mut bands, &mut sides);
        for (point, change) in self.control[free].iter_mut().zip(&sides) {
            *point = std::mem::take(point).add_scaled(1.0, change);
        }
        spans
    }

    /// A bound on the distance from about `most` of a span's points to the spline. A point within
    /// `enough` is not searched any nearer. The search stays in this span and its two neighbours.
    pub fn farthest(&self, track: &Track<P>, span: usize, most: usize, enough: f64) -> f64 {
        let own = self.cubic(span);
        self.farthest_of(track, span, &own, thinned(track.between(own.start, own.end), most).0, enough)
    }

    /// [`farthest`](Self::farthest) of some points, where `own` is the span's cubic.
    #[inline]
    fn farthest_of(
        &self,
        track: &Track<P>,
        span: usize,
        own: &Cubic<P>,
        points: impl Iterator<Item = usize>,
        enough: f64,
    ) -> f64 {
        let mut neighbours: Option<[Cubic<P>; 2]> = None;
        let mut farthest: f64 = 0.0;
        for index in points {
            let (point, mut t, mut cubic) = (&track.points[index], track.parameters[index], own);
            let mut gap = own.gap_to(point, own.basis(t));
            let mut least = gap.norm();
            if least > enough.max(farthest) {
                let [before, after] = &*neighbours.get_or_insert_with(|| {
                    [(span - 1).max(3), (span + 1).min(self.control.len() - 1)].map(|span| self.cubic(span))
                });
                for _ in 0..4 {
                    let velocity = cubic.velocity(t);
                    t = after.end.min(before.start.max(t + gap.product(&velocity) / velocity.product(&velocity)));
                    cubic = if t < own.start {
                        before
                    } else if t > own.end {
                        after
                    } else {
                        own
                    };
                    gap = cubic.gap_to(point, cubic.basis(t));
                    let (before, now) = (least, gap.norm());
                    least = least.min(now);
                    if least <= enough || now > 0.999 * before {
                        break;
                    }
                }
            }
            farthest = if least.is_nan() { f64::INFINITY } else { farthest.max(least) };
        }
        farthest
    }

    /// Whether a span is near its points, and makes no wide swing between them.
    pub fn follows(&self, track: &Track<P>, span: usize, most: usize, tolerance: f64) -> bool {
        let cubic = self.cubic(span);
        let inside = track.between(cubic.start, cubic.end);
        let is_tethered = |t: f64| {
            let (point, squared_line) = track.polyline_at(t, &inside);
            cubic.gap_to(&point, cubic.basis(t)).norm() <= 4.0 * tolerance + squared_line.sqrt() / 4.0
        };
        let points = thinned(inside.clone(), most).0;
        self.farthest_of(track, span, &cubic, points, tolerance) <= tolerance
            && cubic.tethers().into_iter().all(is_tethered)
    }
}

/// Solves a positive definite system in place. Each band holds a diagonal entry and the next three.
fn solve_banded<P: Coordinates>(bands: &mut [[f64; 4]], sides: &mut [P]) {
    let count = bands.len();
    // This keeps a pivot positive whatever rounding does.
    bands.iter_mut().for_each(|band| band[0] *= 1.0 + 1e-14);
    for row in 0..count {
        let (band, side) = (bands[row], sides[row].clone());
        for offset in 1..4.min(count - row) {
            let factor = band[offset] / band[0];
            bands[row + offset].iter_mut().zip(&band[offset..]).for_each(|(entry, above)| *entry -= factor * above);
            sides[row + offset] = std::mem::take(&mut sides[row + offset]).add_scaled(-factor, &side);
        }
    }
    for row in (0..count).rev() {
        let known = (1..4.min(count - row)).map(|offset| (bands[row][offset], &sides[row + offset]));
        sides[row] = known
            .fold(sides[row].clone(), |side, (entry, value)| side.add_scaled(-entry, value))
            .scaled(1.0 / bands[row][0]);
    }
}

//! A cubic B-spline beside the points that it follows: solving a run of its control points, and
//! measuring how far it is from them. Spans are named by the index of the knot at their start.

use std::ops::Range;

use super::data::Data;
use crate::curve::{
    Point, Span,
    point::{dot, norm},
    span::distance,
};

/// Points at parameters that never decrease.
pub(super) struct Track {
    pub data: Data,
    pub parameters: Vec<f64>,
    pub tolerance: f64,
}

/// The places in each span where the spline is drawn towards the polyline, and checked against it.
const TETHERS: [f64; 4] = [0.125, 0.375, 0.625, 0.875];

impl Track {
    /// Parameters are chord lengths, but between points at least twice the tolerance apart. So
    /// noise, and wandering on the spot, add no length that the spline would have to wait out.
    pub fn new(data: Data, tolerance: f64) -> Self {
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
        Self { data, parameters, tolerance }
    }

    /// A track that ends on its first point, gone round this many times.
    pub fn repeated(mut self, laps: usize) -> Self {
        let (period, count): (f64, usize) = (self.end(), self.parameters.len());
        for lap in 1..laps {
            self.data.coordinates.extend_from_within(self.data.dimension..count * self.data.dimension);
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

    /// The polyline's point at `t`, and the length of its line there. `near` holds `t`, or borders it.
    fn polyline_at(&self, t: f64, near: &Range<usize>) -> (Point, f64) {
        let next = near.start + self.parameters[near.clone()].partition_point(|&own| own <= t);
        let next = next.clamp(1, self.parameters.len() - 1);
        let (low, high) = (self.parameters[next - 1], self.parameters[next]);
        let line = Point::between(self.data.point(next - 1), self.data.point(next));
        let length = norm(&line);
        (line.times(1f64.min(0f64.max((t - low) / (high - low)))).plus(1.0, self.data.point(next - 1)), length)
    }
}

/// There are four more knots than control points.
#[derive(Default)]
pub(super) struct Spline {
    pub knots: Vec<f64>,
    pub control: Vec<Point>,
}

/// One span, ready to evaluate.
struct Cubic<'a> {
    start: f64,
    end: f64,
    /// The four basis functions' coefficients of 1, t, t² and t³.
    powers: [[f64; 4]; 4],
    control: &'a [Point],
}

impl Cubic<'_> {
    #[inline]
    fn basis(&self, t: f64) -> [f64; 4] {
        let (t, [a, b, c, d]) = ((t - self.start) / (self.end - self.start), &self.powers);
        std::array::from_fn(|i| a[i] + t * (b[i] + t * (c[i] + t * d[i])))
    }

    /// The vector from the spline's point with these basis values to `point`.
    #[inline]
    fn gap_to(&self, point: &[f64], basis: &[f64; 4]) -> Point {
        let mut gap = Point::from(point);
        for (axis, gap) in gap.iter_mut().enumerate() {
            let first = self.control[0][axis];
            *gap = *gap - first - (1..4).map(|i| basis[i] * (self.control[i][axis] - first)).sum::<f64>();
        }
        gap
    }

    fn velocity(&self, t: f64) -> Point {
        let (width, [_, b, c, d]) = (self.end - self.start, &self.powers);
        let t = (t - self.start) / width;
        (1..4).fold(Point::zero(self.control[0].len()), |sum, i| {
            let slope = (b[i] + t * (2.0 * c[i] + t * 3.0 * d[i])) / width;
            sum.plus(slope, &Point::between(&self.control[0], &self.control[i]))
        })
    }

    fn tethers(&self) -> [f64; 4] {
        TETHERS.map(|share| self.start + share * (self.end - self.start))
    }
}

/// Some of the points, so that there are about `most`; each then stands for the stride.
fn thinned(points: Range<usize>, most: usize) -> (impl Iterator<Item = usize>, f64) {
    let stride = (points.len() / most).max(1);
    (points.step_by(stride), stride as f64)
}

impl Spline {
    pub fn spans(&self) -> Range<usize> {
        3..self.control.len()
    }

    fn cubic(&self, span: usize) -> Cubic<'_> {
        let identity = (0..16).map(|at| f64::from(at % 5 == 0)).collect();
        let mut each_alone = Span { dimension: 4, coordinates: identity, weights: [][..].into() };
        each_alone.clamp_knots(&self.knots[span - 2..=span + 3]);
        let row = |point: usize, i: usize| each_alone.coordinates[4 * point + i];
        let powers = [[1.0, 0.0, 0.0, 0.0], [-3.0, 3.0, 0.0, 0.0], [3.0, -6.0, 3.0, 0.0], [-1.0, 3.0, -3.0, 1.0]]
            .map(|factors| std::array::from_fn(|i| (0..4).map(|point| factors[point] * row(point, i)).sum()));
        Cubic { start: self.knots[span], end: self.knots[span + 1], powers, control: &self.control[span - 3..=span] }
    }

    /// Solves some control points by least squares, from about `most` points in each span, and
    /// returns the spans that this moves. The first and last control point stay where they are.
    pub fn refit(&mut self, track: &Track, free: Range<usize>, most: usize) -> Range<usize> {
        let free = free.start.max(1)..free.end.min(self.control.len() - 1);
        let spans = free.start.max(3)..(free.end + 3).min(self.control.len());
        // Solving for the change from a guess on the polyline keeps the numbers small.
        let near = track.between(self.knots[spans.start], self.knots[spans.end]);
        for index in free.clone() {
            self.control[index] =
                track.polyline_at(self.knots[index + 1..index + 4].iter().sum::<f64>() / 3.0, &near).0;
        }
        let mut bands: Vec<[f64; 4]> = vec![[0.0; 4]; free.len()];
        let mut sides: Vec<Point> = vec![Point::zero(track.data.dimension); free.len()];
        for span in spans.clone() {
            let cubic = self.cubic(span);
            let rows = (span - 3).max(free.start)..(span + 1).min(free.end);
            let mut add = |t: f64, point: &[f64], weight: f64| {
                let basis = cubic.basis(t);
                let gap = cubic.gap_to(point, &basis);
                for row in rows.clone() {
                    let (own, later) = (weight * basis[row + 3 - span], &basis[row + 3 - span..rows.end + 3 - span]);
                    bands[row - free.start].iter_mut().zip(later).for_each(|(entry, other)| *entry += own * other);
                    sides[row - free.start].iter_mut().zip(&*gap).for_each(|(side, gap)| *side += own * gap);
                }
            };
            let inside = track.between(cubic.start, cubic.end);
            let (points, weight) = thinned(inside.clone(), most);
            points.for_each(|index| add(track.parameters[index], track.data.point(index), weight));
            // Where points are few, a weak pull decides the curve: a wide swing then costs about
            // as much as missing a point by the tolerance.
            for t in cubic.tethers() {
                let (point, line) = track.polyline_at(t, &inside);
                add(t, &point, (4.0 * track.tolerance / line).powi(2).clamp(1e-10, 0.02));
            }
        }
        solve_banded(&mut bands, &mut sides);
        for (point, change) in self.control[free].iter_mut().zip(&sides) {
            *point = point.clone().plus(1.0, change);
        }
        spans
    }

    /// A bound on the distance from about `most` of a span's points to the spline. A point within
    /// `enough` is not searched any nearer. The search stays in this span and its two neighbours.
    pub fn farthest(&self, track: &Track, span: usize, most: usize, enough: f64) -> f64 {
        let own = self.cubic(span);
        let mut neighbours: Option<[Cubic<'_>; 2]> = None;
        let mut farthest: f64 = 0.0;
        for index in thinned(track.between(own.start, own.end), most).0 {
            let (point, mut t, mut cubic) = (track.data.point(index), track.parameters[index], &own);
            let mut gap = own.gap_to(point, &own.basis(t));
            let mut least = norm(&gap);
            if least > enough.max(farthest) {
                let [before, after] = &*neighbours.get_or_insert_with(|| {
                    [(span - 1).max(3), (span + 1).min(self.control.len() - 1)].map(|span| self.cubic(span))
                });
                for _ in 0..4 {
                    let velocity = cubic.velocity(t);
                    t = after.end.min(before.start.max(t + dot(&gap, &velocity) / dot(&velocity, &velocity)));
                    cubic = if t < own.start {
                        before
                    } else if t > own.end {
                        after
                    } else {
                        &own
                    };
                    gap = cubic.gap_to(point, &cubic.basis(t));
                    let (before, now) = (least, norm(&gap));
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
    pub fn follows(&self, track: &Track, span: usize, most: usize, tolerance: f64) -> bool {
        let cubic = self.cubic(span);
        let inside = track.between(cubic.start, cubic.end);
        let is_tethered = |t: f64| {
            let (point, line) = track.polyline_at(t, &inside);
            norm(&cubic.gap_to(&point, &cubic.basis(t))) <= 4.0 * tolerance + line / 4.0
        };
        cubic.tethers().into_iter().all(is_tethered) && self.farthest(track, span, most, tolerance) <= tolerance
    }
}

/// Solves a positive definite system in place. Each band holds a diagonal entry and the next three.
fn solve_banded(bands: &mut [[f64; 4]], sides: &mut [Point]) {
    let count = bands.len();
    // This keeps a pivot positive whatever rounding does.
    bands.iter_mut().for_each(|band| band[0] *= 1.0 + 1e-14);
    for row in 0..count {
        let (band, side) = (bands[row], sides[row].clone());
        for offset in 1..4.min(count - row) {
            let factor = band[offset] / band[0];
            bands[row + offset].iter_mut().zip(&band[offset..]).for_each(|(entry, above)| *entry -= factor * above);
            sides[row + offset] = std::mem::take(&mut sides[row + offset]).plus(-factor, &side);
        }
    }
    for row in (0..count).rev() {
        let known = (1..4.min(count - row)).map(|offset| (bands[row][offset], &sides[row + offset]));
        sides[row] =
            known.fold(sides[row].clone(), |side, (entry, value)| side.plus(-entry, value)).times(1.0 / bands[row][0]);
    }
}

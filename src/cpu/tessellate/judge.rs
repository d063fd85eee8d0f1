//! The cutter's verdict on eight ordinary spans at once.

use fearless_simd::{Simd, f64x8, prelude::*};

use super::{
    convert::{Beziers, load},
    gather::Spans,
};
use crate::{
    Quality,
    subdivide::pieces::{Cutter, FEW_STEPS, ROUNDING_SHARE},
    view::Projection,
};

/// The power basis loses digits in proportion to the ratio of a span's weights.
const MAX_WEIGHT_RATIO: f64 = 100.0;

/// The masks have one bit per lane. A span in neither may need halving or refusing.
pub(super) struct Verdicts<S: Simd> {
    pub hidden: u64,
    pub ordinary: u64,
    pub steps: f64x8<S>,
}

/// What the verdicts need to know of a [`Cutter`].
pub(super) struct Lens<'a> {
    pub cutter: &'a Cutter,
    /// The largest coordinate whose rounding is negligible, at unit depth.
    largest: f64,
    /// The factor of Wang's formula that does not depend on the span.
    steps_factor: f64,
}

/// Homogeneous points by axis. Distances are measured on the first three.
type Points<S, const N: usize> = [[f64x8<S>; N]; 4];

impl<'a> Lens<'a> {
    pub fn new(cutter: &'a Cutter) -> Self {
        let tolerance = if let Quality::Tolerance(tolerance) = cutter.quality { tolerance } else { 1.0 };
        let scale = cutter.projection.as_ref().map_or(1.0, |view| view.pixels_per_unit);
        Self {
            cutter,
            largest: ROUNDING_SHARE * tolerance / (f64::EPSILON * scale),
            steps_factor: 1.0 / (8.0 * (1.0 - ROUNDING_SHARE) * tolerance),
        }
    }

    /// Every comparison is false for a NaN, which leaves that span to the cutter.
    #[inline(always)]
    pub fn judge<S: Simd, const N: usize>(&self, simd: S, spans: &Spans, beziers: &Beziers<S, N>) -> Verdicts<S> {
        let (zero, one, view) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0), self.cutter.projection.as_ref());
        let perspective = view.is_some_and(|view| view.perspective);
        let mut points = match view {
            Some(view) => on_screen(view, beziers),
            None => beziers.points,
        };
        let (divides, mut places) = (spans.kind.rational || perspective, [points[0], points[1], points[2]]);
        if divides {
            for i in 0..N {
                let scale = one / points[3][i];
                for axis in &mut places {
                    axis[i] *= scale;
                }
            }
        }
        let ([own_lightest, own_heaviest], [lightest, heaviest]) = (range(&beziers.points[3]), range(&points[3]));
        let mut boxes = [range(&places[0]), range(&places[1]), range(&places[2])];
        let mut ordinary = own_heaviest.simd_le(own_lightest * MAX_WEIGHT_RATIO).to_bitmask();
        let (mut hidden, mut tight, mut largest) =
            (0, heaviest.simd_le(lightest * 2.0).to_bitmask(), one * self.largest);
        if let Some(view) = view {
            let ([mut nearest, mut farthest], mut room) = (boxes[2], load(simd, &spans.margin[1]));
            if perspective {
                (nearest, farthest) = (lightest / own_heaviest, heaviest / own_lightest);
                (room, largest) = (room / nearest, largest * nearest);
            }
            ordinary &= (nearest.simd_ge(view.near) & farthest.simd_le(view.far)).to_bitmask();
            for (&[low, high], half_size) in boxes.iter().zip(view.half_size.to_array()) {
                let limit = room + load(simd, &spans.margin[0]) + half_size;
                hidden |= low.max(-high).simd_gt(limit).to_bitmask() & ordinary;
                tight &= high.max(-low).simd_le(limit).to_bitmask();
            }
            (points[2], places[2], boxes[2]) = ([zero; N], [zero; N], [zero; 2]);
        }
        let steps = match self.cutter.quality {
            _ if N == 2 => one,
            Quality::Segments(count) => one * f64::from(count),
            Quality::Tolerance(_) => {
                let (mut magnitude, mut reach) = (zero, zero);
                for axis in 0..3 {
                    let [least, most] = range(&beziers.points[axis]);
                    (magnitude, reach) = (magnitude.max(beziers.origin[axis].abs()), reach.max(most.max(-least)));
                }
                ordinary &= (reach * (4 * N) as f64).simd_le((largest - magnitude) * own_lightest).to_bitmask();
                let bend = if divides { rational_bend(&points, &places, &boxes) / lightest } else { bend(&points) };
                let steps = (bend * (((N - 1) * (N - 2)) as f64 * self.steps_factor)).sqrt();
                let possible = steps.simd_lt(f64::from(Quality::MAX_SEGMENTS)).to_bitmask();
                ordinary &= steps.simd_le(FEW_STEPS).to_bitmask() | (tight & possible);
                steps.ceil().max(one)
            }
        };
        Verdicts { hidden, ordinary: ordinary & !hidden, steps }
    }
}

#[inline(always)]
fn on_screen<S: Simd, const N: usize>(view: &Projection, beziers: &Beziers<S, N>) -> Points<S, N> {
    let ([x, y, z, w], origin, mut screen) = (&beziers.points, &beziers.origin, beziers.points);
    let shift = [origin[0] - view.origin.x, origin[1] - view.origin.y, origin[2] - view.origin.z];
    for (axis, values) in screen.iter_mut().enumerate() {
        let row = view.screen_from_view.row(axis);
        let base = (shift[0] * row.x + shift[1] * row.y) + (shift[2] * row.z + row.w);
        for i in 0..N {
            values[i] = (x[i] * row.x + y[i] * row.y) + (z[i] * row.z + base * w[i]);
        }
    }
    screen
}

/// The least and the greatest value in each lane.
#[inline(always)]
fn range<S: Simd, const N: usize>(values: &[f64x8<S>; N]) -> [f64x8<S>; 2] {
    let (mut least, mut most) = (values[0], values[0]);
    for &value in &values[1..] {
        (least, most) = (least.min(value), most.max(value));
    }
    [least, most]
}

#[inline(always)]
fn second_difference<S: Simd, const N: usize>(points: &Points<S, N>, i: usize) -> [f64x8<S>; 4] {
    let mut second = [points[0][0]; 4];
    for (second, values) in second.iter_mut().zip(points) {
        *second = (values[i] - values[i - 1]) - (values[i - 1] - values[i - 2]);
    }
    second
}

#[inline(always)]
fn length_squared<S: Simd>(x: f64x8<S>, y: f64x8<S>, z: f64x8<S>) -> f64x8<S> {
    x * x + y * y + z * z
}

/// The longest second difference.
#[inline(always)]
fn bend<S: Simd, const N: usize>(points: &Points<S, N>) -> f64x8<S> {
    let mut most = f64x8::splat(points[0][0].simd, 0.0);
    for i in 2..N {
        let [x, y, z, _] = second_difference(points, i);
        most = most.max(length_squared(x, y, z));
    }
    most.sqrt()
}

/// What takes its place in the rational form of Wang's formula.
#[inline(always)]
fn rational_bend<S: Simd, const N: usize>(
    points: &Points<S, N>,
    [x, y, z]: &[[f64x8<S>; N]; 3],
    boxes: &[[f64x8<S>; 2]; 3],
) -> f64x8<S> {
    let centre =
        [(boxes[0][0] + boxes[0][1]) * 0.5, (boxes[1][0] + boxes[1][1]) * 0.5, (boxes[2][0] + boxes[2][1]) * 0.5];
    let mut radius = f64x8::splat(x[0].simd, 0.0);
    let mut most = radius;
    for i in 0..N {
        radius = radius.max(length_squared(x[i] - centre[0], y[i] - centre[1], z[i] - centre[2]));
    }
    radius = radius.sqrt();
    for i in 2..N {
        let [x, y, z, w] = second_difference(points, i);
        let across = length_squared(x - centre[0] * w, y - centre[1] * w, z - centre[2] * w).sqrt();
        most = most.max(across + radius * w.abs());
    }
    most
}

//! Culls eight spans at once, and counts their steps. It agrees with the [`Subdivider`], to which it
//! leaves the spans that are not simple.

use fearless_simd::{Simd, f64x8, prelude::*};

use super::{
    convert::{Beziers, load},
    lanes::Spans,
};
use crate::{
    Quality,
    subdivide::pieces::{FEW_STEPS, ROUNDING_SHARE, Subdivider},
    view::Projection,
};

/// The power basis loses digits in proportion to the ratio of a span's weights.
const MAX_WEIGHT_RATIO: f64 = 100.0;

/// The masks have one bit per lane. A span in neither goes to the subdivider, to be halved or refused.
pub(super) struct Classes<S: Simd> {
    pub hidden: u64,
    /// Equal steps suit the whole span.
    pub simple: u64,
    pub steps: f64x8<S>,
}

/// A [`Subdivider`], with constants worked out from its tolerance.
pub(super) struct Classifier<'a> {
    pub subdivider: &'a Subdivider,
    /// The largest coordinate whose rounding is negligible, at unit depth.
    max_coordinate: f64,
    /// The factor of Wang's formula that does not depend on the span.
    steps_factor: f64,
}

/// Homogeneous points by axis. Distances are measured on the first three.
type Points<S, const N: usize> = [[f64x8<S>; N]; 4];

impl<'a> Classifier<'a> {
    pub fn new(subdivider: &'a Subdivider) -> Self {
        let tolerance = if let Quality::Tolerance(tolerance) = subdivider.quality { tolerance } else { 1.0 };
        let scale = subdivider.projection.as_ref().map_or(1.0, |view| view.pixels_per_unit);
        Self {
            subdivider,
            max_coordinate: ROUNDING_SHARE * tolerance / (f64::EPSILON * scale),
            steps_factor: 1.0 / (8.0 * (1.0 - ROUNDING_SHARE) * tolerance),
        }
    }

    /// Every comparison is false for a NaN, which leaves that span to the subdivider.
    #[inline(always)]
    pub fn classify<S: Simd, const N: usize>(&self, simd: S, spans: &Spans, beziers: &Beziers<S, N>) -> Classes<S> {
        let (zero, one, view) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0), self.subdivider.projection.as_ref());
        let perspective = view.is_some_and(|view| view.perspective);
        let mut points = match view {
            Some(view) => on_screen(view, beziers),
            None => beziers.points,
        };
        let (divides, mut projected) = (spans.kind.rational || perspective, [points[0], points[1], points[2]]);
        if divides {
            for i in 0..N {
                let scale = one / points[3][i];
                for axis in &mut projected {
                    axis[i] *= scale;
                }
            }
        }
        let ([own_min_weight, own_max_weight], [min_weight, max_weight]) =
            (range(&beziers.points[3]), range(&points[3]));
        let mut boxes = [range(&projected[0]), range(&projected[1]), range(&projected[2])];
        let mut simple = own_max_weight.simd_le(own_min_weight * MAX_WEIGHT_RATIO).to_bitmask();
        let (mut hidden, mut bound_is_tight, mut max_coordinate) =
            (0, max_weight.simd_le(min_weight * 2.0).to_bitmask(), one * self.max_coordinate);
        if let Some(view) = view {
            let ([mut nearest, mut farthest], mut world_margin) = (boxes[2], load(simd, &spans.margin[1]));
            if perspective {
                (nearest, farthest) = (min_weight / own_max_weight, max_weight / own_min_weight);
                (world_margin, max_coordinate) = (world_margin / nearest, max_coordinate * nearest);
            }
            simple &= (nearest.simd_ge(view.near) & farthest.simd_le(view.far)).to_bitmask();
            for (&[low, high], half_size) in boxes.iter().zip(view.half_size.to_array()) {
                let limit = world_margin + load(simd, &spans.margin[0]) + half_size;
                hidden |= low.max(-high).simd_gt(limit).to_bitmask() & simple;
                bound_is_tight &= high.max(-low).simd_le(limit).to_bitmask();
            }
            (points[2], projected[2], boxes[2]) = ([zero; N], [zero; N], [zero; 2]);
        }
        let steps = match self.subdivider.quality {
            _ if N == 2 => one,
            Quality::Segments(count) => one * f64::from(count),
            Quality::Tolerance(_) => {
                let (mut magnitude, mut reach) = (zero, zero);
                for axis in 0..3 {
                    let [least, most] = range(&beziers.points[axis]);
                    (magnitude, reach) = (magnitude.max(beziers.origin[axis].abs()), reach.max(most.max(-least)));
                }
                simple &= (reach * (4 * N) as f64).simd_le((max_coordinate - magnitude) * own_min_weight).to_bitmask();
                let max_second_difference = if divides {
                    rational_second_difference(&points, &projected, &boxes) / min_weight
                } else {
                    max_second_difference(&points)
                };
                let steps = (max_second_difference * (((N - 1) * (N - 2)) as f64 * self.steps_factor)).sqrt();
                let possible = steps.simd_lt(f64::from(Quality::MAX_SEGMENTS)).to_bitmask();
                simple &= steps.simd_le(FEW_STEPS).to_bitmask() | (bound_is_tight & possible);
                steps.ceil().max(one)
            }
        };
        Classes { hidden, simple: simple & !hidden, steps }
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
fn max_second_difference<S: Simd, const N: usize>(points: &Points<S, N>) -> f64x8<S> {
    let mut most = f64x8::splat(points[0][0].simd, 0.0);
    for i in 2..N {
        let [x, y, z, _] = second_difference(points, i);
        most = most.max(length_squared(x, y, z));
    }
    most.sqrt()
}

/// What takes the place of the longest second difference in the rational form of Wang's formula.
#[inline(always)]
fn rational_second_difference<S: Simd, const N: usize>(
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

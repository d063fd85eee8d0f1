//! The cutter's verdict on an ordinary span, in vector registers.

use fearless_simd::{Simd, f64x4, prelude::*};

use crate::{
    Quality,
    cpu::pieces::{Cutter, FEW_STEPS, ROUNDING_SHARE},
    scene::Margin,
};

/// The power basis loses digits in proportion to the ratio of a span's weights.
const MAX_WEIGHT_RATIO: f64 = 100.0;

pub(super) enum Verdict {
    Hidden,
    Steps(usize),
    /// The span may need halving or refusing, which the [`Cutter`] does.
    Hard,
}

/// A projection to screen space. Without a camera, it is the identity and sees everything.
pub(super) struct Lens<S: Simd> {
    columns: [f64x4<S>; 3],
    /// Like `columns`, for a span's origin. Zero without a camera, where only offsets matter.
    origin_columns: [f64x4<S>; 4],
    origin: f64x4<S>,
    half_size: f64x4<S>,
    /// 1 in the lanes that count towards a distance.
    axes: f64x4<S>,
    depth_range: [f64; 2],
    perspective: bool,
    /// The largest coordinate whose rounding is negligible, at unit depth.
    largest: f64,
    /// Wang's factor that does not depend on the span.
    steps_factor: f64,
    fixed_steps: Option<usize>,
}

#[inline(always)]
fn length_squared<S: Simd>(vector: f64x4<S>) -> f64 {
    let squares = vector * vector;
    squares[0] + squares[1] + squares[2]
}

impl<S: Simd> Lens<S> {
    #[inline(always)]
    pub fn new(simd: S, cutter: &Cutter) -> Self {
        let (tolerance, fixed_steps) = match cutter.quality {
            Quality::Tolerance(tolerance) => (tolerance, None),
            Quality::Segments(count) => (1.0, Some(count as usize)),
        };
        let matrix = cutter.projection.as_ref().map_or(glam::DMat4::IDENTITY, |view| view.screen_from_view);
        let [x, y, z, w] = matrix.to_cols_array_2d();
        let [x, y, z, w] = [x.simd_into(simd), y.simd_into(simd), z.simd_into(simd), w.simd_into(simd)];
        let zero = f64x4::splat(simd, 0.0);
        let mut lens = Self {
            columns: [x, y, z],
            origin_columns: [zero, zero, zero, w],
            origin: zero,
            half_size: f64x4::splat(simd, f64::INFINITY),
            axes: [1.0, 1.0, 1.0, 0.0].simd_into(simd),
            depth_range: [f64::NEG_INFINITY, f64::INFINITY],
            perspective: false,
            largest: ROUNDING_SHARE * tolerance / f64::EPSILON,
            steps_factor: 1.0 / (8.0 * (1.0 - ROUNDING_SHARE) * tolerance),
            fixed_steps,
        };
        if let Some(view) = &cutter.projection {
            lens.origin_columns = [x, y, z, w];
            lens.origin = view.origin.extend(0.0).to_array().simd_into(simd);
            lens.half_size = [view.half_size.x, view.half_size.y, f64::INFINITY, f64::INFINITY].simd_into(simd);
            lens.axes = [1.0, 1.0, 0.0, 0.0].simd_into(simd);
            (lens.depth_range, lens.perspective) = ([view.near, view.far], view.perspective);
            lens.largest /= view.pixels_per_unit;
        }
        lens
    }

    /// Judges a span whose homogeneous control points are offsets from `origin`.
    #[inline(always)]
    pub fn judge<const N: usize, const RATIONAL: bool>(
        &self,
        origin: f64x4<S>,
        points: &[f64x4<S>; N],
        margin: Margin,
    ) -> Verdict {
        let ([x, y, z, w], shift) = (self.origin_columns, origin - self.origin);
        let base = (x * shift[0] + y * shift[1]) + (z * shift[2] + w);
        let ([x, y, z], divides) = (self.columns, RATIONAL || self.perspective);
        let (mut screen, mut places) = (*points, *points);
        for i in 0..N {
            let point = points[i];
            screen[i] = (x * point[0] + y * point[1]) + (z * point[2] + if RATIONAL { base * point[3] } else { base });
            places[i] = if divides { screen[i] / screen[i][3] } else { screen[i] };
        }
        let ([low, high], [least, most], [lightest, heaviest]) = (range(&places), range(points), range(&screen));
        let (lightest, heaviest) = (lightest[3], heaviest[3]);
        let (own_lightest, own_heaviest) = if RATIONAL { (least[3], most[3]) } else { (1.0, 1.0) };
        let (nearest, farthest) =
            if self.perspective { (lightest / own_heaviest, heaviest / own_lightest) } else { (low[2], high[2]) };
        if !(nearest >= self.depth_range[0] && farthest <= self.depth_range[1]) {
            return Verdict::Hard;
        }
        let (room, largest) = match self.perspective {
            true => (margin.pixels + margin.at_unit_depth / nearest, self.largest * nearest),
            false => (margin.pixels + margin.at_unit_depth, self.largest),
        };
        let limit = self.half_size + room;
        if low.max(-high).simd_gt(limit).any_true() {
            return Verdict::Hidden;
        }
        if N == 2 {
            return Verdict::Steps(1);
        }
        if own_heaviest > MAX_WEIGHT_RATIO * own_lightest {
            return Verdict::Hard;
        }
        if let Some(steps) = self.fixed_steps {
            return Verdict::Steps(steps);
        }
        let magnitude = origin.abs() + most.max(-least) * (4.0 * N as f64 / own_lightest);
        if magnitude.simd_gt(largest).to_bitmask() & 0b111 != 0 {
            return Verdict::Hard;
        }
        let bend =
            if divides { self.rational_bend(&screen, &places, [low, high]) / lightest } else { self.bend(&screen) };
        let steps = (((N - 1) * (N - 2)) as f64 * self.steps_factor * bend).sqrt();
        let is_tight = heaviest <= 2.0 * lightest && !high.max(-low).simd_gt(limit).any_true();
        if steps <= FEW_STEPS || (is_tight && steps < f64::from(Quality::MAX_SEGMENTS)) {
            Verdict::Steps(steps as u32 as usize + 1)
        } else {
            Verdict::Hard
        }
    }

    /// The longest second difference.
    #[inline(always)]
    fn bend<const N: usize>(&self, screen: &[f64x4<S>; N]) -> f64 {
        let mut most = 0.0;
        for i in 2..N {
            let second = (screen[i] - screen[i - 1]) - (screen[i - 1] - screen[i - 2]);
            most = greater(most, length_squared(second * self.axes));
        }
        most.sqrt()
    }

    /// What takes its place in the rational form of Wang's formula.
    #[inline(always)]
    fn rational_bend<const N: usize>(
        &self,
        screen: &[f64x4<S>; N],
        places: &[f64x4<S>; N],
        [low, high]: [f64x4<S>; 2],
    ) -> f64 {
        let (centre, mut radius, mut most) = ((low + high) * 0.5, 0.0, 0.0);
        for place in places {
            radius = greater(radius, length_squared((*place - centre) * self.axes));
        }
        let radius = radius.sqrt();
        for i in 2..N {
            let second = (screen[i] - screen[i - 1]) - (screen[i - 1] - screen[i - 2]);
            let across = length_squared((second - centre * second[3]) * self.axes).sqrt();
            most = greater(most, across + radius * second[3].abs());
        }
        most
    }
}

/// One instruction, where `f64::max` takes three to pass over a NaN.
#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The least and the greatest value in each lane.
#[inline(always)]
fn range<S: Simd, const N: usize>(vectors: &[f64x4<S>; N]) -> [f64x4<S>; 2] {
    let (mut least, mut most) = (vectors[0], vectors[0]);
    for &vector in &vectors[1..] {
        (least, most) = (least.min(vector), most.max(vector));
    }
    [least, most]
}

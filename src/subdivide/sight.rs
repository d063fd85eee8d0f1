//! Where the capsules of a tree of bounds appear, within a rectangle of screen space.
//!
//! A point appears at `x / w = u` where it lies on the plane `x - u·w = 0`. A ball reaches that plane if the
//! expression at its centre is within its radius times the plane's gradient. That gradient is steepest at an
//! edge of the rectangle, so one number for each axis bounds it. Along a capsule the resulting limit is a
//! ratio of two linear functions, so its ends decide.

use std::f64::consts::SQRT_2;

use fearless_simd::prelude::*;
use glam::{DVec2, Vec4Swizzles};

use crate::{
    platform::Doubles,
    scene::capsule::Capsules,
    view::{Margin, Projection},
};

pub(crate) struct Sight {
    projection: Projection,
    /// The rectangle's least and greatest corner, in pixels right and up from the viewport's centre.
    corners: [DVec2; 2],
    /// The steepest gradient of a plane through it along each axis, and by how much a pixel of margin raises that.
    steepest: DVec2,
    steepening: f64,
    depth_gradient: f64,
}

/// Bounds on where the strokes in each of some capsules appear.
pub(crate) struct Appearance<V> {
    /// A bit for each that may have ink in the rectangle. The rest holds only for those.
    pub shown: u64,
    /// They may lie outside the rectangle.
    pub corners: [[V; 2]; 2],
    /// The least and the greatest depth in screen space.
    #[cfg_attr(not(feature = "raster"), allow(dead_code))]
    pub depths: [V; 2],
    /// The ends of its axis, and how far from the line through them it reaches.
    #[cfg_attr(not(feature = "raster"), allow(dead_code))]
    pub band: ([[V; 2]; 2], V),
}

impl Sight {
    pub fn new(projection: &Projection, corners: [DVec2; 2]) -> Self {
        let [x, y, depth, w] = [0, 1, 2, 3].map(|row| projection.screen_from_view.row(row).xyz());
        let [low, high] = corners.map(|edge| DVec2::new((x - w * edge.x).length(), (y - w * edge.y).length()));
        Self {
            projection: *projection,
            corners,
            steepest: low.max(high),
            steepening: w.length(),
            depth_gradient: depth.length(),
        }
    }

    /// Of ink within the margin of the capsules.
    #[inline(always)]
    pub fn appearance<S: Simd, V: Doubles<S>>(&self, capsules: &Capsules<V>, margin: Margin) -> Appearance<V> {
        let simd = capsules.radius.token();
        let start = self.projection.screens(capsules.ends[0]);
        let end = self.projection.screens(capsules.ends[1]);
        let deepening = capsules.radius * self.depth_gradient;
        let depths = [start[2].min(end[2]) - deepening, start[2].max(end[2]) + deepening];
        let mut is_outside = depths[1].simd_lt(self.projection.near) | depths[0].simd_gt(self.projection.far);
        let is_ahead = start[3].min(end[3]).simd_gt(0.0);
        let [per_start, per_end] = [start[3].recip(), end[3].recip()];
        let steepest = self.steepest + margin.pixels * self.steepening;
        let zero = V::splat(simd, 0.0);
        let [mut corners, mut ends] = [[[zero; 2]; 2]; 2];
        for axis in 0..2 {
            let [a, b] = [start[axis], end[axis]];
            let [low, high] = [self.corners[0][axis], self.corners[1][axis]];
            let spread = capsules.radius * steepest[axis] + margin.at_unit_depth;
            let least = ((a - spread) * per_start).min((b - spread) * per_end) - margin.pixels;
            let most = ((a + spread) * per_start).max((b + spread) * per_end) + margin.pixels;
            is_outside |= is_ahead & (least.simd_gt(high) | most.simd_lt(low));
            // One that passes the eye may appear anywhere, unless it lies beyond one of the rectangle's planes.
            let past_high = (a - start[3] * (high + margin.pixels)).min(b - end[3] * (high + margin.pixels));
            let past_low = (start[3] * (low - margin.pixels) - a).min(end[3] * (low - margin.pixels) - b);
            is_outside |= !is_ahead & past_high.max(past_low).simd_gt(spread);
            corners[0][axis] = is_ahead.select(least, V::splat(simd, low));
            corners[1][axis] = is_ahead.select(most, V::splat(simd, high));
            ends[0][axis] = is_ahead.select(a * per_start, zero);
            ends[1][axis] = is_ahead.select(b * per_end, zero);
        }
        let spread = capsules.radius * steepest.max_element() + margin.at_unit_depth;
        let reach = spread * SQRT_2 * per_start.max(per_end) + margin.pixels;
        let band = (ends, is_ahead.select(reach, V::splat(simd, f64::INFINITY)));
        Appearance { shown: (!is_outside).to_bitmask(), corners, depths, band }
    }
}

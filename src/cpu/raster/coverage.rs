//! The share of a pixel that a shape covers. It is exact for straight edges at any angle, which keeps
//! ink in proportion to width, also below a pixel.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, saturate, splat};

/// The longer and the shorter side of a pixel, as seen along a direction.
#[derive(Clone, Copy)]
pub struct Sides<S: Simd> {
    half_sum: Lanes<S>,
    shorter: Lanes<S>,
    per_longer: Lanes<S>,
    half_per_shorter: Lanes<S>,
}

impl<S: Simd> Sides<S> {
    #[inline(always)]
    pub fn new(x: Lanes<S>, y: Lanes<S>) -> Self {
        let (longer, shorter) = (x.abs().max(y.abs()), x.abs().min(y.abs()).max(1e-3));
        Self { half_sum: (longer + shorter) * 0.5, shorter, per_longer: 1.0 / longer, half_per_shorter: 0.5 / shorter }
    }

    #[inline(always)]
    pub fn along(simd: S, [x, y]: [f32; 2]) -> Self {
        Self::new(splat(simd, x), splat(simd, y))
    }

    #[inline(always)]
    pub fn simd(&self) -> S {
        self.shorter.simd
    }

    /// A half-plane, with the pixel's centre `inside` pixels within it.
    #[inline(always)]
    pub fn half_plane(&self, inside: Lanes<S>) -> Lanes<S> {
        let depth = (self.half_sum - inside.abs()).max(0.0);
        let corner = depth.min(self.shorter);
        let cut_off = (corner * corner * self.half_per_shorter + (depth - corner)) * self.per_longer;
        inside.simd_gt(0.0).select(1.0 - cut_off, cut_off)
    }

    /// The space between two parallel edges, which lie `back` and `ahead` of the pixel's centre.
    #[inline(always)]
    pub fn slab(&self, back: Lanes<S>, ahead: Lanes<S>) -> Lanes<S> {
        (self.half_plane(back) + self.half_plane(ahead) - 1.0).max(0.0)
    }

    /// A line of some width, whose centre line is `distance` from the pixel's centre.
    #[inline(always)]
    pub fn line(&self, distance: Lanes<S>, half_width: Lanes<S>) -> Lanes<S> {
        self.slab(half_width - distance, half_width + distance)
    }
}

/// A plus sign.
#[inline(always)]
pub fn cross_coverage<S: Simd>(x: Lanes<S>, y: Lanes<S>, half_size: f32, half_width: f32) -> Lanes<S> {
    let (sides, long, thin) = (Sides::along(x.simd, [1.0, 0.0]), splat(x.simd, half_size), splat(x.simd, half_width));
    let (thin_x, thin_y) = (sides.line(x, thin), sides.line(y, thin));
    saturate(sides.line(x, long) * thin_y + sides.line(y, long) * thin_x - thin_x * thin_y)
}

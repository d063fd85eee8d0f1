//! The depth buffer of a row of pixels. The solid parts of wide opaque strokes go there and are blended last,
//! so that they cut through each other wherever their lists have them.

use fearless_simd::{prelude::*, u32x8};

use super::{
    lanes::{HUGE, Lanes, Mask, only, splat},
    pixel::{Fragment, Held, Pixels, SavedRows},
};
use crate::stroke::layout::{DEPTH_TIE, SOLID_COVERAGE};

/// What hides all behind it. Its nearness is [`Held::limit`].
#[derive(Clone, Copy)]
pub struct Solid<S: Simd> {
    color: [Lanes<S>; 3],
    offset: [Lanes<S>; 2],
    /// It is 0 unless the part is an opaque stroke's.
    coat: u32x8<S>,
    /// The nearest of the other fragments.
    front: Lanes<S>,
}

/// How a fragment lies beside its curve, by which two strokes along one curve are known.
#[derive(Clone, Copy)]
pub struct Beside<S: Simd> {
    /// From the centre line, in pixels.
    pub offset: [Lanes<S>; 2],
    /// By how many pixels in depth two such strokes may differ.
    pub slack: f32,
}

impl<S: Simd> Solid<S> {
    #[inline(always)]
    pub fn blank(simd: S) -> Self {
        let zero = splat(simd, 0.0);
        Self { color: [zero; 3], offset: [zero; 2], coat: u32x8::splat(simd, 0), front: splat(simd, -HUGE) }
    }

    #[inline(always)]
    pub fn restored(simd: S, saved: &SavedRows, row: usize) -> Self {
        let [front, red, green, blue, x, y, coat, _]: [Lanes<S>; 8] = saved.load(simd, row);
        Self { color: [red, green, blue], offset: [x, y], coat: coat.to_bits(), front }
    }

    #[inline(always)]
    pub fn save(&self, saved: &mut SavedRows, row: usize) {
        let [red, green, blue] = self.color;
        let [x, y] = self.offset;
        saved.store(row, [self.front, red, green, blue, x, y, self.coat.bitcast(), x]);
    }

    /// By how many pixels a fragment must be nearer to lie in front. Ties go to the later curve, and two strokes
    /// along one curve tie, though they may have different chords.
    #[inline(always)]
    fn margin(&self, coat: u32, beside: &Beside<S>) -> Lanes<S> {
        let [x, y] = [beside.offset[0] - self.offset[0], beside.offset[1] - self.offset[1]];
        let is_along = (x * x + y * y).simd_lt(0.25) & !self.coat.simd_eq(0);
        let tie = only(is_along, splat(x.simd, beside.slack), DEPTH_TIE);
        only(!self.coat.simd_eq(coat), self.coat.simd_lt(coat).select(-tie, tie), 0.0)
    }

    /// `step` is the nearness of a pixel's width in depth.
    #[inline(always)]
    pub fn add(
        &mut self,
        (pixels, held): (&mut Pixels<Lanes<S>>, &mut Held<Lanes<S>>),
        fragment: &Fragment<Lanes<S>>,
        beside: &Beside<S>,
        step: Lanes<S>,
    ) {
        let Fragment { coverage, nearness, .. } = *fragment;
        let shows = coverage.simd_gt(0.0) & nearness.simd_gt(held.limit + self.margin(fragment.coat, beside) * step);
        let is_whole = fragment.alpha.simd_ge(1.0) & coverage.simd_ge(SOLID_COVERAGE);
        let is_solid = shows & is_whole & Mask::splat(step.simd, !fragment.adds);
        let hides_all = is_solid & nearness.simd_gt(self.front + step * beside.slack);
        pixels.blank_where(hides_all);
        held.blank_where(hides_all | (is_solid & nearness.simd_gt(held.nearness + step * beside.slack)));

        let blends = shows & !is_solid;
        let was_open = pixels.is_open();
        let furthest = held.nearness.max(nearness);
        held.add(pixels, fragment, only(blends, coverage, 0.0), step);
        self.front = blends.select(self.front.max(nearness), only(!hides_all, self.front, -HUGE));
        // Paint that has added up to opaque hides what is behind it too.
        let fills = was_open & !pixels.is_open();
        held.limit = is_solid.select(nearness, fills.select(furthest.min(self.front), held.limit));

        for channel in 0..3 {
            self.color[channel] = is_solid.select(fragment.color[channel], self.color[channel]);
        }
        for axis in 0..2 {
            self.offset[axis] = is_solid.select(beside.offset[axis], self.offset[axis]);
        }
        let coat = fills.select(u32x8::splat(step.simd, 0), self.coat);
        self.coat = is_solid.select(u32x8::splat(step.simd, fragment.coat), coat);
    }

    /// Puts it behind the rest, at this nearness.
    #[inline(always)]
    pub fn finish(&self, pixels: &mut Pixels<Lanes<S>>, nearness: Lanes<S>) {
        let weight = only(!self.coat.simd_eq(0) & pixels.is_open(), pixels.clear, 0.0);
        for channel in 0..3 {
            pixels.color[channel] += self.color[channel] * weight;
        }
        pixels.nearness_sum += nearness * weight;
        pixels.clear -= weight;
    }
}

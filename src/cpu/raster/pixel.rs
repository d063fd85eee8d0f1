//! A row of a tile's pixels, as fragments are put behind what they already have.
//!
//! Fragments of one curve that follow each other are one coat: their coverages add up to at most 1, and
//! all lie under the same earlier paint. A list has one depth per segment, which would show where wide
//! strokes cut through each other. So their solid parts go to a depth buffer, and are blended last.

use fearless_simd::{prelude::*, u32x8};
use glam::Vec4;

use super::{
    bin::ROUNDER,
    lanes::{HUGE, Lanes, Mask, only, splat},
};
use crate::stroke::layout::{DEPTH_TIE, OPAQUE_BELOW, RasterFrame, SOLID_COVERAGE};

/// The numbers of a pixel in a flat view.
pub const PLANES: usize = 7;

#[derive(Clone, Copy)]
pub struct Pixels<S: Simd> {
    /// Premultiplied.
    pub color: [Lanes<S>; 3],
    /// The share of what lies behind that still shows.
    pub clear: Lanes<S>,
    /// The latest coat: its number, `clear` before it, and its coverage so far.
    coat: u32x8<S>,
    under_coat: Lanes<S>,
    covered: Lanes<S>,
    /// Of the paint, by weight.
    pub nearness_sum: Lanes<S>,
}

/// What pixels keep where depth is tested for each.
#[derive(Clone, Copy)]
pub struct Depths<S: Simd> {
    /// The nearest of the blended fragments.
    front: Lanes<S>,
    /// What hides all behind it. Its coat is 0 unless it is an opaque stroke.
    solid_color: [Lanes<S>; 3],
    pub solid_nearness: Lanes<S>,
    solid_offset: [Lanes<S>; 2],
    solid_coat: u32x8<S>,
}

/// A row's [`Pixels`] or [`Depths`] while its tile waits for the next slab.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct SavedRow([[f32; 8]; 8]);

impl SavedRow {
    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> [Lanes<S>; 8] {
        let mut lanes = [splat(simd, 0.0); 8];
        for (lanes, saved) in lanes.iter_mut().zip(&self.0) {
            *lanes = Lanes::from_slice(simd, saved);
        }
        lanes
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, lanes: [Lanes<S>; 8]) {
        for (lanes, saved) in lanes.iter().zip(&mut self.0) {
            lanes.store_slice(saved);
        }
    }
}

pub struct Fragment<S: Simd> {
    pub coverage: Lanes<S>,
    /// Whether it adds to its coat's coverage, or only raises it.
    pub adds: bool,
    pub color: [Lanes<S>; 3],
    pub alpha: Lanes<S>,
    pub coat: u32,
    pub nearness: Lanes<S>,
    /// From the centre line, in pixels.
    pub offset: [Lanes<S>; 2],
    /// By how many pixels in depth two strokes along this curve may differ.
    pub slack: f32,
}

impl<S: Simd> Pixels<S> {
    #[inline(always)]
    pub fn blank(simd: S) -> Self {
        let (zero, one) = (splat(simd, 0.0), splat(simd, 1.0));
        Self {
            color: [zero; 3],
            clear: one,
            coat: u32x8::splat(simd, 0),
            under_coat: one,
            covered: zero,
            nearness_sum: zero,
        }
    }

    /// Without the nearness, which a flat view lacks.
    #[inline(always)]
    pub fn from_planes([red, green, blue, clear, coat, under_coat, covered]: [Lanes<S>; PLANES]) -> Self {
        Self { color: [red, green, blue], clear, coat: coat.to_bits(), under_coat, covered, ..Self::blank(red.simd) }
    }

    #[inline(always)]
    pub fn to_planes(self) -> [Lanes<S>; PLANES] {
        let [red, green, blue] = self.color;
        [red, green, blue, self.clear, self.coat.bitcast(), self.under_coat, self.covered]
    }

    #[inline(always)]
    pub fn restored(simd: S, saved: &SavedRow) -> Self {
        let [red, green, blue, clear, coat, under_coat, covered, nearness_sum] = saved.load(simd);
        Self { nearness_sum, ..Self::from_planes([red, green, blue, clear, coat, under_coat, covered]) }
    }

    #[inline(always)]
    pub fn save(&self, saved: &mut SavedRow) {
        let [red, green, blue, clear, coat, under_coat, covered] = self.to_planes();
        saved.store([red, green, blue, clear, coat, under_coat, covered, self.nearness_sum]);
    }

    /// Which of them are not yet opaque.
    #[inline(always)]
    pub fn is_open(&self) -> Mask<S> {
        self.clear.simd_ge(OPAQUE_BELOW)
    }

    #[inline(always)]
    pub fn blend(&mut self, fragment: &Fragment<S>, coverage: Lanes<S>) {
        let coat = u32x8::splat(coverage.simd, fragment.coat);
        let stays = coverage.simd_le(0.0) | self.coat.simd_eq(coat);
        self.coat = stays.select(self.coat, coat);
        self.add_to_coat(stays, fragment, coverage);
    }

    /// In drawing order no coat comes back, so a pixel may leave its coat though the next misses it.
    #[inline(always)]
    pub fn blend_in_order(&mut self, fragment: &Fragment<S>, coverage: Lanes<S>) {
        let coat = u32x8::splat(coverage.simd, fragment.coat);
        let stays = std::mem::replace(&mut self.coat, coat).simd_eq(coat);
        self.add_to_coat(stays, fragment, coverage);
    }

    #[inline(always)]
    fn add_to_coat(&mut self, stays: Mask<S>, fragment: &Fragment<S>, coverage: Lanes<S>) {
        self.under_coat = stays.select(self.under_coat, self.clear);
        let covered = only(stays, self.covered, 0.0);
        self.covered = if fragment.adds { (covered + coverage).min(1.0) } else { covered.max(coverage) };
        // An opaque pixel takes no more paint, so it makes no difference when a tile stops or what is passed over.
        let weight = (self.covered - covered) * only(self.is_open(), self.under_coat * fragment.alpha, 0.0);
        for channel in 0..3 {
            self.color[channel] += fragment.color[channel] * weight;
        }
        self.clear -= weight;
    }

    /// Blends, and sums the nearness too.
    #[inline(always)]
    pub fn blend_at(&mut self, fragment: &Fragment<S>, coverage: Lanes<S>, nearness: Lanes<S>) {
        let before = self.clear;
        self.blend(fragment, coverage);
        self.nearness_sum += nearness * (before - self.clear);
    }

    /// Puts them over the background, and rounds them to straight alpha. It stores as many as the target has room for.
    #[inline(always)]
    pub fn store_over(&self, background: Vec4, target: &mut [[u8; 4]]) {
        let (under, alpha) = (background.truncate() * background.w, 1.0 - self.clear * (1.0 - background.w));
        let scale: Lanes<S> = if background.w == 1.0 { splat(alpha.simd, 255.0) } else { 255.0 / alpha.max(1e-20) };
        let mut bytes: u32x8<S> = byte(alpha * 255.0) << 24;
        for channel in 0..3 {
            bytes |= byte((self.color[channel] + self.clear * under[channel]) * scale) << (8 * channel as u32);
        }
        let bytes = bytes.to_array().map(u32::to_le_bytes);
        match target.first_chunk_mut() {
            Some(whole) => *whole = bytes,
            None => store_part(bytes, target),
        }
    }

    #[inline(always)]
    fn blank_where(&mut self, mask: Mask<S>) {
        self.nearness_sum = only(!mask, self.nearness_sum, 0.0);
        for channel in &mut self.color {
            *channel = only(!mask, *channel, 0.0);
        }
        (self.clear, self.coat) =
            (only(!mask, self.clear, 1.0), mask.select(u32x8::splat(self.clear.simd, 0), self.coat));
    }
}

/// Inlined, it would turn the store of a whole vector into a call to `memcpy` as well.
#[inline(never)]
fn store_part(bytes: [[u8; 4]; 8], target: &mut [[u8; 4]]) {
    target.copy_from_slice(&bytes[..target.len()]);
}

#[inline(always)]
fn byte<S: Simd>(level: Lanes<S>) -> u32x8<S> {
    (level.max(0.0).min(255.0) + ROUNDER).to_bits() & 0xff
}

impl<S: Simd> Depths<S> {
    #[inline(always)]
    pub fn blank(simd: S) -> Self {
        let (zero, far) = (splat(simd, 0.0), splat(simd, -HUGE));
        let solid_coat = u32x8::splat(simd, 0);
        Self { front: far, solid_color: [zero; 3], solid_nearness: far, solid_offset: [zero; 2], solid_coat }
    }

    #[inline(always)]
    pub fn restored(simd: S, saved: &SavedRow) -> Self {
        let [solid_nearness, front, red, green, blue, x, y, coat] = saved.load(simd);
        Self {
            front,
            solid_color: [red, green, blue],
            solid_nearness,
            solid_offset: [x, y],
            solid_coat: coat.to_bits(),
        }
    }

    #[inline(always)]
    pub fn save(&self, saved: &mut SavedRow) {
        let ([red, green, blue], [x, y]) = (self.solid_color, self.solid_offset);
        saved.store([self.solid_nearness, self.front, red, green, blue, x, y, self.solid_coat.bitcast()]);
    }

    /// Ties go to the later curve. Two strokes along one curve tie, though they may have different chords.
    #[inline(always)]
    fn is_in_front(&self, fragment: &Fragment<S>, step: Lanes<S>) -> Mask<S> {
        let (x, y) = (fragment.offset[0] - self.solid_offset[0], fragment.offset[1] - self.solid_offset[1]);
        let is_along = (x * x + y * y).simd_lt(0.25) & !self.solid_coat.simd_eq(0);
        let tie = step * only(is_along, splat(step.simd, fragment.slack), DEPTH_TIE);
        let margin = only(
            !self.solid_coat.simd_eq(fragment.coat),
            self.solid_coat.simd_lt(fragment.coat).select(-tie, tie),
            0.0,
        );
        fragment.nearness.simd_gt(self.solid_nearness + margin)
    }

    #[inline(always)]
    pub fn add(&mut self, pixels: &mut Pixels<S>, fragment: &Fragment<S>, frame: &RasterFrame) {
        let step = fragment.nearness * frame.per_pixel[0] + frame.per_pixel[1];
        let shows = fragment.coverage.simd_gt(0.0) & self.is_in_front(fragment, step);
        if !shows.any_true() {
            return;
        }
        let is_opaque = fragment.alpha.simd_ge(1.0);
        let is_solid =
            shows & is_opaque & fragment.coverage.simd_ge(SOLID_COVERAGE) & Mask::splat(step.simd, !fragment.adds);
        let hides_all = is_solid & fragment.nearness.simd_gt(self.front + step * fragment.slack);
        pixels.blank_where(hides_all);
        let (blends, was_clear) = (shows & !is_solid, pixels.is_open());
        pixels.blend_at(fragment, only(blends, fragment.coverage, 0.0), fragment.nearness);
        self.front = blends.select(self.front.max(fragment.nearness), only(!hides_all, self.front, -HUGE));

        let closes = is_solid | (blends & was_clear & pixels.clear.simd_lt(OPAQUE_BELOW));
        for channel in 0..3 {
            self.solid_color[channel] = closes.select(fragment.color[channel], self.solid_color[channel]);
        }
        for axis in 0..2 {
            self.solid_offset[axis] = closes.select(fragment.offset[axis], self.solid_offset[axis]);
        }
        self.solid_nearness = closes.select(fragment.nearness, self.solid_nearness);
        let coat = is_opaque.select(u32x8::splat(step.simd, fragment.coat), u32x8::splat(step.simd, 0));
        self.solid_coat = closes.select(coat, self.solid_coat);
    }

    /// Puts the solid parts behind the rest.
    #[inline(always)]
    pub fn finish(&self, pixels: &mut Pixels<S>) {
        let weight = only(!self.solid_coat.simd_eq(0) & pixels.is_open(), pixels.clear, 0.0);
        for channel in 0..3 {
            pixels.color[channel] += self.solid_color[channel] * weight;
        }
        pixels.nearness_sum += self.solid_nearness * weight;
        pixels.clear -= weight;
    }
}

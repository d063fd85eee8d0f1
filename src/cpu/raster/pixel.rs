//! A row of a tile's pixels, as fragments are put behind what they already have.
//!
//! Fragments of one curve that follow each other are one coat: their coverages add up to at most 1, and
//! all lie under the same earlier paint.
//!
//! A tile's list has one depth for each segment, which is too coarse where strokes run side by side away from
//! the eye. So in depth a pixel holds its furthest coat back, and a fragment that is nearer there overtakes it:
//!
//! ```text
//! eye ->   the blended coats | the held coat | what is still to come
//! ```
//!
//! Holding back two or more coats was no nearer to a picture with every sample sorted.

use fearless_simd::{prelude::*, u32x8};
use glam::Vec4;

use super::{
    bin::ROUNDER,
    lanes::{HUGE, Lanes, Mask, only, splat},
    paint::channels,
};
use crate::stroke::layout::{DEPTH_TIE, GREATEST_TIE, OPAQUE_BELOW, Segment};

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

/// The coat that each pixel holds back.
#[derive(Clone, Copy)]
pub struct Held<S: Simd> {
    /// Premultiplied.
    color: [Lanes<S>; 3],
    alpha: Lanes<S>,
    coat: u32x8<S>,
    covered: Lanes<S>,
    pub nearness: Lanes<S>,
    /// The nearness of what hides all behind it: the picture's floor, or a solid part.
    pub limit: Lanes<S>,
}

/// Eight numbers for each pixel of a row, in memory.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct SavedRow([[f32; 8]; 8]);

impl SavedRow {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> [Lanes<S>; 8] {
        let mut lanes = [splat(simd, 0.0); 8];
        for (lanes, saved) in lanes.iter_mut().zip(&self.0) {
            *lanes = Lanes::from_slice(simd, saved);
        }
        lanes
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, lanes: [Lanes<S>; 8]) {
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
}

impl<S: Simd> Fragment<S> {
    /// What a segment of one colour gives, but for its coverage and depth.
    #[inline(always)]
    pub fn even(simd: S, segment: &Segment) -> Self {
        let color = channels(segment.color);
        Self {
            coverage: splat(simd, 0.0),
            adds: true,
            color: [splat(simd, color.x), splat(simd, color.y), splat(simd, color.z)],
            alpha: splat(simd, segment.alpha),
            coat: segment.coat,
            nearness: splat(simd, 0.0),
        }
    }

    /// The coverage of a coat that had this much, once it has `coverage` of this fragment.
    #[inline(always)]
    fn added_to(&self, covered: Lanes<S>, coverage: Lanes<S>) -> Lanes<S> {
        if self.adds { (covered + coverage).min(1.0) } else { covered.max(coverage) }
    }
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
        self.covered = fragment.added_to(covered, coverage);
        // An opaque pixel takes no more paint, so it makes no difference when a tile stops or what is passed over.
        let weight = (self.covered - covered) * only(self.is_open(), self.under_coat * fragment.alpha, 0.0);
        for channel in 0..3 {
            self.color[channel] += fragment.color[channel] * weight;
        }
        self.clear -= weight;
    }

    /// Blends, and sums the nearness too.
    #[inline(always)]
    fn blend_at(&mut self, fragment: &Fragment<S>, coverage: Lanes<S>, nearness: Lanes<S>) {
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
    pub fn blank_where(&mut self, mask: Mask<S>) {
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

impl<S: Simd> Held<S> {
    #[inline(always)]
    pub fn blank(limit: Lanes<S>) -> Self {
        let simd = limit.simd;
        let zero = splat(simd, 0.0);
        Self {
            color: [zero; 3],
            alpha: zero,
            coat: u32x8::splat(simd, 0),
            covered: zero,
            nearness: splat(simd, HUGE),
            limit,
        }
    }

    #[inline(always)]
    pub fn restored(simd: S, saved: &SavedRow) -> Self {
        let [limit, nearness, red, green, blue, alpha, coat, covered] = saved.load(simd);
        Self { color: [red, green, blue], alpha, coat: coat.to_bits(), covered, nearness, limit }
    }

    #[inline(always)]
    pub fn save(&self, saved: &mut SavedRow) {
        let [red, green, blue] = self.color;
        saved.store([self.limit, self.nearness, red, green, blue, self.alpha, self.coat.bitcast(), self.covered]);
    }

    /// Takes `coverage` of a fragment. `step` is the nearness of a pixel's width in depth.
    #[inline(always)]
    pub fn add(&mut self, pixels: &mut Pixels<S>, fragment: &Fragment<S>, coverage: Lanes<S>, step: Lanes<S>) {
        let simd = coverage.simd;
        let coat = u32x8::splat(simd, fragment.coat);
        let is_other = coverage.simd_gt(0.0) & !self.coat.simd_eq(coat);
        // Ties go to the later curve, and a coat stays in front across its own joints.
        let tie = only(self.coat.simd_lt(coat), splat(simd, -DEPTH_TIE), DEPTH_TIE);
        let tie = only(!pixels.coat.simd_eq(coat), tie, -GREATEST_TIE);
        let is_nearer = fragment.nearness.simd_gt(self.nearness + tie * step);
        let overtakes = is_other & is_nearer;
        let replaces = is_other & !is_nearer;
        self.release(pixels, replaces);
        pixels.blend_at(fragment, only(overtakes, coverage, 0.0), fragment.nearness);

        self.coat = replaces.select(coat, self.coat);
        self.nearness = replaces.select(fragment.nearness, self.nearness);
        let covered = fragment.added_to(self.covered, only(!overtakes, coverage, 0.0));
        let weight = (covered - std::mem::replace(&mut self.covered, covered)) * fragment.alpha;
        for channel in 0..3 {
            self.color[channel] += fragment.color[channel] * weight;
        }
        self.alpha += weight;
    }

    /// Blends the coat behind the others in these pixels, and leaves it empty there.
    #[inline(always)]
    pub fn release(&mut self, pixels: &mut Pixels<S>, mask: Mask<S>) {
        let shown = only(mask & pixels.is_open(), pixels.clear, 0.0);
        pixels.coat = mask.select(self.coat, pixels.coat);
        pixels.under_coat = mask.select(pixels.clear, pixels.under_coat);
        pixels.covered = mask.select(self.covered, pixels.covered);
        for channel in 0..3 {
            pixels.color[channel] += self.color[channel] * shown;
        }
        let weight = self.alpha * shown;
        pixels.nearness_sum += self.nearness * weight;
        pixels.clear -= weight;
        self.empty_where(mask);
    }

    /// Forgets the coat in these pixels.
    #[inline(always)]
    pub fn blank_where(&mut self, mask: Mask<S>) {
        self.empty_where(mask);
        self.coat = mask.select(u32x8::splat(self.alpha.simd, 0), self.coat);
        self.nearness = only(!mask, self.nearness, HUGE);
    }

    #[inline(always)]
    fn empty_where(&mut self, mask: Mask<S>) {
        for channel in &mut self.color {
            *channel = only(!mask, *channel, 0.0);
        }
        self.alpha = only(!mask, self.alpha, 0.0);
        self.covered = only(!mask, self.covered, 0.0);
    }
}

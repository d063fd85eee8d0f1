//! Rows of a tile's pixels, as fragments are put behind what they already have.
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
    lanes::{HUGE, Lanes, Rows, only, splat},
    paint::channels,
};
use crate::stroke::layout::{DEPTH_TIE, GREATEST_TIE, OPAQUE_BELOW, Segment};

/// The numbers of a pixel in a flat view.
pub const PLANES: usize = 7;

#[derive(Clone, Copy)]
pub struct Pixels<V> {
    /// Premultiplied.
    pub color: [V; 3],
    /// The share of what lies behind that still shows.
    pub clear: V,
    /// The latest coat: its number, `clear` before it, and its coverage so far.
    coat: V,
    under_coat: V,
    covered: V,
    /// Of the paint, by weight.
    pub nearness_sum: V,
}

/// The coat that each pixel holds back.
#[derive(Clone, Copy)]
pub struct Held<V> {
    /// Premultiplied.
    color: [V; 3],
    alpha: V,
    coat: V,
    covered: V,
    pub nearness: V,
    /// The nearness of what hides all behind it: the picture's floor, or a solid part.
    pub limit: V,
}

/// Eight numbers for each pixel of a pair of rows, in memory.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct SavedRows([[f32; 16]; 8]);

impl SavedRows {
    /// `row` is the tile's row that the vector starts with.
    #[inline(always)]
    pub fn load<V: Rows>(&self, simd: V::Level, row: usize) -> [V; 8] {
        let mut lanes = [V::splat(simd, 0.0); 8];
        for (lanes, saved) in lanes.iter_mut().zip(&self.0) {
            *lanes = V::from_slice(simd, &saved[row % 2 * 8..][..V::LEN]);
        }
        lanes
    }

    #[inline(always)]
    pub fn store<V: Rows>(&mut self, row: usize, lanes: [V; 8]) {
        for (lanes, saved) in lanes.iter().zip(&mut self.0) {
            lanes.store_slice(&mut saved[row % 2 * 8..][..V::LEN]);
        }
    }
}

pub struct Fragment<V> {
    pub coverage: V,
    /// Whether it adds to its coat's coverage, or only raises it.
    pub adds: bool,
    pub color: [V; 3],
    pub alpha: V,
    pub coat: u32,
    pub nearness: V,
}

impl<V: Rows> Fragment<V> {
    /// What a segment of one colour gives, but for its coverage and depth.
    #[inline(always)]
    pub fn even(simd: V::Level, segment: &Segment) -> Self {
        Self::of_color(simd, channels(segment.color).with_w(segment.alpha), segment.coat)
    }

    /// The colour has the opacity.
    #[inline(always)]
    pub fn of_color(simd: V::Level, color: Vec4, coat: u32) -> Self {
        Self {
            coverage: V::splat(simd, 0.0),
            adds: true,
            color: [V::splat(simd, color.x), V::splat(simd, color.y), V::splat(simd, color.z)],
            alpha: V::splat(simd, color.w),
            coat,
            nearness: V::splat(simd, 0.0),
        }
    }

    /// The coverage of a coat that had this much, once it has `coverage` of this fragment.
    #[inline(always)]
    fn added_to(&self, covered: V, coverage: V) -> V {
        if self.adds { (covered + coverage).min(1.0) } else { covered.max(coverage) }
    }
}

impl<V: Rows> Pixels<V> {
    #[inline(always)]
    pub fn blank(simd: V::Level) -> Self {
        let (zero, one) = (V::splat(simd, 0.0), V::splat(simd, 1.0));
        Self {
            color: [zero; 3],
            clear: one,
            coat: coat_of::<V>(simd, 0),
            under_coat: one,
            covered: zero,
            nearness_sum: zero,
        }
    }

    /// Without the nearness, which a flat view lacks.
    #[inline(always)]
    pub fn from_planes([red, green, blue, clear, coat, under_coat, covered]: [V; PLANES]) -> Self {
        Self { color: [red, green, blue], clear, coat, under_coat, covered, ..Self::blank(red.token()) }
    }

    #[inline(always)]
    pub fn to_planes(self) -> [V; PLANES] {
        let [red, green, blue] = self.color;
        [red, green, blue, self.clear, self.coat, self.under_coat, self.covered]
    }

    #[inline(always)]
    pub fn restored(simd: V::Level, saved: &SavedRows, row: usize) -> Self {
        let [red, green, blue, clear, coat, under_coat, covered, nearness_sum] = saved.load(simd, row);
        Self { nearness_sum, ..Self::from_planes([red, green, blue, clear, coat, under_coat, covered]) }
    }

    #[inline(always)]
    pub fn save(&self, saved: &mut SavedRows, row: usize) {
        let [red, green, blue, clear, coat, under_coat, covered] = self.to_planes();
        saved.store(row, [red, green, blue, clear, coat, under_coat, covered, self.nearness_sum]);
    }

    /// Which of them are not yet opaque.
    #[inline(always)]
    pub fn is_open(&self) -> V::Mask {
        self.clear.simd_ge(OPAQUE_BELOW)
    }

    #[inline(always)]
    pub fn blend(&mut self, fragment: &Fragment<V>, coverage: V) {
        let coat = coat_of::<V>(coverage.token(), fragment.coat);
        let stays = coverage.simd_le(0.0) | self.coat.to_bits().simd_eq(fragment.coat);
        self.coat = stays.select(self.coat, coat);
        self.add_to_coat(stays, fragment, coverage);
    }

    /// In drawing order no coat comes back, so a pixel may leave its coat though the next misses it.
    #[inline(always)]
    pub fn blend_in_order(&mut self, fragment: &Fragment<V>, coverage: V) {
        let coat = coat_of::<V>(coverage.token(), fragment.coat);
        let stays = std::mem::replace(&mut self.coat, coat).to_bits().simd_eq(fragment.coat);
        self.add_to_coat(stays, fragment, coverage);
    }

    #[inline(always)]
    fn add_to_coat(&mut self, stays: V::Mask, fragment: &Fragment<V>, coverage: V) {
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
    fn blend_at(&mut self, fragment: &Fragment<V>, coverage: V, nearness: V) {
        let before = self.clear;
        self.blend(fragment, coverage);
        self.nearness_sum += nearness * (before - self.clear);
    }

    #[inline(always)]
    pub fn blank_where(&mut self, mask: V::Mask) {
        self.nearness_sum = only(!mask, self.nearness_sum, 0.0);
        for channel in &mut self.color {
            *channel = only(!mask, *channel, 0.0);
        }
        (self.clear, self.coat) =
            (only(!mask, self.clear, 1.0), mask.select(coat_of::<V>(self.clear.token(), 0), self.coat));
    }
}

impl<S: Simd> Pixels<Lanes<S>> {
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
}

/// A coat's number in the bits of floats.
#[inline(always)]
fn coat_of<V: Rows>(simd: V::Level, coat: u32) -> V {
    V::from_bits(SimdBase::splat(simd, coat))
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

impl<V: Rows> Held<V> {
    #[inline(always)]
    pub fn blank(limit: V) -> Self {
        let simd = limit.token();
        let zero = V::splat(simd, 0.0);
        Self {
            color: [zero; 3],
            alpha: zero,
            coat: coat_of::<V>(simd, 0),
            covered: zero,
            nearness: V::splat(simd, HUGE),
            limit,
        }
    }

    #[inline(always)]
    pub fn restored(simd: V::Level, saved: &SavedRows, row: usize) -> Self {
        let [limit, nearness, red, green, blue, alpha, coat, covered] = saved.load(simd, row);
        Self { color: [red, green, blue], alpha, coat, covered, nearness, limit }
    }

    #[inline(always)]
    pub fn save(&self, saved: &mut SavedRows, row: usize) {
        let [red, green, blue] = self.color;
        saved.store(row, [self.limit, self.nearness, red, green, blue, self.alpha, self.coat, self.covered]);
    }

    /// Takes `coverage` of a fragment. `step` is the nearness of a pixel's width in depth.
    #[inline(always)]
    pub fn add(&mut self, pixels: &mut Pixels<V>, fragment: &Fragment<V>, coverage: V, step: V) {
        let simd = coverage.token();
        let coat = coat_of::<V>(simd, fragment.coat);
        let is_other = coverage.simd_gt(0.0) & !self.coat.to_bits().simd_eq(fragment.coat);
        // Ties go to the later curve, and a coat stays in front across its own joints.
        let tie = only(self.coat.to_bits().simd_lt(fragment.coat), V::splat(simd, -DEPTH_TIE), DEPTH_TIE);
        let tie = only(!pixels.coat.to_bits().simd_eq(fragment.coat), tie, -GREATEST_TIE);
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
    pub fn release(&mut self, pixels: &mut Pixels<V>, mask: V::Mask) {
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
    pub fn blank_where(&mut self, mask: V::Mask) {
        self.empty_where(mask);
        self.coat = mask.select(coat_of::<V>(self.alpha.token(), 0), self.coat);
        self.nearness = only(!mask, self.nearness, HUGE);
    }

    #[inline(always)]
    fn empty_where(&mut self, mask: V::Mask) {
        for channel in &mut self.color {
            *channel = only(!mask, *channel, 0.0);
        }
        self.alpha = only(!mask, self.alpha, 0.0);
        self.covered = only(!mask, self.covered, 0.0);
    }
}

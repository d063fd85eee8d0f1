//! A segment's colour and width at a place on it, and the style record that they may come from.

use fearless_simd::prelude::*;
use glam::{Vec3, Vec4};

use super::lanes::{Lanes, mix, normalized, splat};
use crate::stroke::layout::*;

#[inline(always)]
pub fn channels(color: u32) -> Vec4 {
    Vec4::from(color.to_le_bytes().map(f32::from)) * (1.0 / 255.0)
}

#[inline(always)]
pub fn packed_color(color: Vec3) -> u32 {
    let bytes = (color.min(Vec3::ONE) * 255.0 + 0.5).as_ivec3().as_uvec3();
    bytes.x | bytes.y << 8 | bytes.z << 16
}

pub fn packed_tangent(tangent: Vec3) -> u32 {
    let bits = (tangent * 511.0 + 511.5).as_uvec3();
    bits.x | bits.y << 10 | bits.z << 20
}

/// The upper halves of two floats, rounded.
pub fn packed_places(places: [f32; 2]) -> u32 {
    let [start, end] = places.map(|place| (place.to_bits() + 0x8000) >> 16);
    start | end << 16
}

pub fn unpacked_places(bits: u32) -> [f32; 2] {
    [bits << 16, bits & 0xffff_0000].map(f32::from_bits)
}

/// A place in the colour map, or a width, as a segment holds it.
#[inline(always)]
pub fn narrowed_value(number: f64) -> f32 {
    if number.is_nan() { MISSING } else { number.clamp(-1e29, 1e29) as f32 }
}

/// Whether a thin segment is too short, or its places in the colour map too close, to show more than one colour.
#[inline(always)]
pub fn has_one_color(length: f32, [from, to]: [f32; 2]) -> bool {
    length <= 2.0 || (to - from).abs() <= 1.0 / 48.0
}

#[inline(always)]
pub fn mapped_color(palette: &[u32], place: f32) -> u32 {
    palette[(place.clamp(0.0, 1.0) * (PALETTE_LEN - 1) as f32 + 0.5) as usize]
}

/// Four numbers for each lane, as four rows.
#[inline(always)]
pub fn by_lane<S: Simd>(at: Lanes<S>, of: impl Fn(f32) -> Vec4) -> [Lanes<S>; 4] {
    let mut found = [[0.0; 8]; 4];
    for (lane, &at) in at.as_slice().iter().enumerate() {
        [found[0][lane], found[1][lane], found[2][lane], found[3][lane]] = of(at).to_array();
    }
    let ([red, green, blue, alpha], simd) = (found, at.simd);
    [red.simd_into(simd), green.simd_into(simd), blue.simd_into(simd), alpha.simd_into(simd)]
}

/// A style record, and what follows it in its table.
#[derive(Clone, Copy)]
pub struct Style<'a>(&'a [u32]);

impl<'a> Style<'a> {
    pub fn at(table: &'a [u32], start: u32) -> Self {
        Self(&table[start as usize..])
    }

    pub fn count(self, index: u32) -> u32 {
        self.0[index as usize]
    }

    pub fn number(self, index: u32) -> f32 {
        f32::from_bits(self.0[index as usize])
    }

    /// The two entries of a list on either side of `t`, and the share of the second.
    fn stops(self, first: u32, count: u32, t: f32) -> ([u32; 2], f32) {
        let position = t.clamp(0.0, 1.0) * (count - 1) as f32;
        let index = (position as u32).min(count - 2);
        ([self.count(first + index), self.count(first + index + 1)], position - index as f32)
    }

    fn gradient_at(self, t: f32) -> Vec4 {
        let ([before, after], share) = self.stops(STYLE_LISTS, self.count(STYLE_COLOR_COUNT), t);
        channels(before).lerp(channels(after), share)
    }

    fn taper_at(self, t: f32) -> f32 {
        let (widths, share) = self.stops(STYLE_LISTS + self.count(STYLE_COLOR_COUNT), self.count(STYLE_WIDTH_COUNT), t);
        between(widths.map(f32::from_bits), share)
    }
}

fn between([start, end]: [f32; 2], share: f32) -> f32 {
    start + (end - start) * share
}

#[derive(Clone, Copy)]
pub struct Paint<'a> {
    pub detail: &'a SegmentDetail,
    pub style: Style<'a>,
    pub palette: &'a [u32],
}

impl Paint<'_> {
    fn has_gradient(&self) -> bool {
        self.style.count(STYLE_COLOR_COUNT) != 0
    }

    /// `own` is the stroke's solid colour. The alpha is a factor on the segment's.
    pub fn color_at(&self, own: Vec3, fraction: f32, tangent: Vec3) -> Vec4 {
        let detail = self.detail;
        let color: Vec4 = if self.has_gradient() {
            self.style.gradient_at(between(detail.t, fraction))
        } else {
            if detail.flags & STROKE_BY_DIRECTION != 0 { tangent.abs() } else { own }.extend(1.0)
        };
        if detail.flags & DETAIL_MAPPED == 0 {
            return color;
        }
        channels(mapped_color(self.palette, between(detail.mapped, fraction))).with_w(color.w)
    }

    #[inline(always)]
    pub fn colors_at<S: Simd>(&self, own: Vec3, fraction: Lanes<S>, tangent: [Lanes<S>; 3]) -> [Lanes<S>; 4] {
        let simd = fraction.simd;
        if self.has_gradient() || self.detail.flags & DETAIL_MAPPED != 0 {
            by_lane(fraction, |fraction| self.color_at(own, fraction, Vec3::ZERO))
        } else if self.detail.flags & STROKE_BY_DIRECTION != 0 {
            [tangent[0].abs(), tangent[1].abs(), tangent[2].abs(), splat(simd, 1.0)]
        } else {
            [splat(simd, own.x), splat(simd, own.y), splat(simd, own.z), splat(simd, 1.0)]
        }
    }

    /// A negative radius stands for the style's list of widths.
    pub fn is_tapered(&self) -> bool {
        self.detail.radius[0] < 0.0
    }

    pub fn radius_at(&self, share: f32) -> f32 {
        let (detail, fraction) = (self.detail, share / between([self.detail.recession, 1.0], share));
        if !self.is_tapered() {
            return between(detail.radius, if detail.flags & DETAIL_MAPPED_WIDTH != 0 { fraction } else { share });
        }
        let width = self.style.taper_at(between(detail.t, fraction));
        (0.5 * width * between(detail.unit, share)).min(WIDEST)
    }

    #[inline(always)]
    pub fn radii_at<S: Simd>(&self, share: Lanes<S>) -> Lanes<S> {
        if self.is_tapered() {
            share.to_array().map(|share| self.radius_at(share)).simd_into(share.simd)
        } else if self.detail.flags & DETAIL_MAPPED_WIDTH != 0 {
            mix(self.detail.radius, self.fractions_at(share))
        } else {
            mix(self.detail.radius, share)
        }
    }

    /// Perspective correction: turns a share of the segment on the screen into one in the world.
    #[inline(always)]
    pub fn fractions_at<S: Simd>(&self, share: Lanes<S>) -> Lanes<S> {
        share / mix([self.detail.recession, 1.0], share)
    }

    #[inline(always)]
    pub fn tangents_at<S: Simd>(&self, fraction: Lanes<S>) -> [Lanes<S>; 3] {
        let axis = |shift: u32| self.detail.tangents.map(|bits| (bits >> shift & 0x3ff) as f32 - 511.0);
        normalized([mix(axis(0), fraction), mix(axis(10), fraction), mix(axis(20), fraction)])
    }
}

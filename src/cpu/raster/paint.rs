//! A segment's colour and width at a place on it, and the style record that they may come from.

use fearless_simd::{prelude::*, u32x8};
use glam::{Vec3, Vec4};

use super::{
    bin::ROUNDER,
    lanes::{Lanes, mix, normalized, saturate},
};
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

/// The words of a table at whole numbers.
#[inline(always)]
fn gathered<S: Simd>(table: &[u32], indices: Lanes<S>) -> u32x8<S> {
    let mut words = ((indices + ROUNDER).to_bits() & 0x7f_ffff).to_array();
    for word in &mut words {
        *word = table[(*word as usize).min(table.len() - 1)];
    }
    words.simd_into(indices.simd)
}

/// One channel of each of eight colours.
#[inline(always)]
pub fn channel_of<S: Simd>(colors: u32x8<S>, channel: usize) -> Lanes<S> {
    (Lanes::from_bits(colors >> (8 * channel as u32) & 0xff | ROUNDER.to_bits()) - ROUNDER) * (1.0 / 255.0)
}

#[inline(always)]
pub fn mapped_colors<S: Simd>(palette: &[u32], places: Lanes<S>) -> [Lanes<S>; 3] {
    let colors = gathered(palette, (saturate(places) * (PALETTE_LEN - 1) as f32 + 0.5).floor());
    [channel_of(colors, 0), channel_of(colors, 1), channel_of(colors, 2)]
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
    #[inline(always)]
    pub fn at(table: &'a [u32], start: u32) -> Self {
        Self(&table[start as usize..])
    }

    #[inline(always)]
    pub fn count(self, index: u32) -> u32 {
        self.0[index as usize]
    }

    #[inline(always)]
    pub fn number(self, index: u32) -> f32 {
        f32::from_bits(self.0[index as usize])
    }

    #[inline(always)]
    fn gradient(self) -> Stops<'a> {
        Stops(&self.0[STYLE_LISTS as usize..][..self.count(STYLE_COLOR_COUNT) as usize])
    }

    #[inline(always)]
    pub fn taper(self) -> Stops<'a> {
        let first = STYLE_LISTS + self.count(STYLE_COLOR_COUNT);
        Stops(&self.0[first as usize..][..self.count(STYLE_WIDTH_COUNT) as usize])
    }
}

/// Two or more colours or widths, spread evenly over a parameter from 0 to 1.
#[derive(Clone, Copy)]
pub struct Stops<'a>(&'a [u32]);

impl Stops<'_> {
    #[inline(always)]
    fn steps(self) -> f32 {
        (self.0.len() as i32 - 1) as f32
    }

    /// The two on either side of `t`, and the share of the second.
    #[inline(always)]
    fn around(self, t: f32) -> ([u32; 2], f32) {
        let position = t.clamp(0.0, 1.0) * self.steps();
        let index = (position as i32).min(self.0.len() as i32 - 2);
        ([self.0[index as usize], self.0[index as usize + 1]], position - index as f32)
    }

    #[inline(always)]
    fn around_each<S: Simd>(self, t: Lanes<S>) -> ([u32x8<S>; 2], Lanes<S>) {
        let position = saturate(t) * self.steps();
        let index = position.floor().min(self.steps() - 1.0);
        ([gathered(self.0, index), gathered(&self.0[1..], index)], position - index)
    }

    /// Whether none lies between two parameters, so that what they give is linear there.
    #[inline(always)]
    pub fn is_linear_over(self, [start, end]: [f32; 2]) -> bool {
        const ROUNDING: f32 = 1e-3;
        start <= end && end * self.steps() - ROUNDING <= ((start * self.steps() + ROUNDING) as i32 + 1) as f32
    }

    #[inline(always)]
    fn color_at(self, t: f32) -> Vec4 {
        let ([before, after], share) = self.around(t);
        channels(before).lerp(channels(after), share)
    }

    #[inline(always)]
    fn width_at(self, t: f32) -> f32 {
        let ([before, after], share) = self.around(t);
        between([f32::from_bits(before), f32::from_bits(after)], share)
    }
}

#[inline(always)]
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
    #[inline(always)]
    fn has_gradient(&self) -> bool {
        self.detail.flags & DETAIL_GRADIENT != 0
    }

    /// `own` is the stroke's solid colour. The alpha is a factor on the segment's.
    pub fn color_at(&self, own: Vec3, fraction: f32, tangent: Vec3) -> Vec4 {
        let detail = self.detail;
        let color: Vec4 = if self.has_gradient() {
            self.style.gradient().color_at(between(detail.t, fraction))
        } else {
            if detail.flags & STROKE_BY_DIRECTION != 0 { tangent.abs() } else { own }.extend(1.0)
        };
        if detail.flags & DETAIL_MAPPED == 0 {
            return color;
        }
        channels(mapped_color(self.palette, between(detail.mapped, fraction))).with_w(color.w)
    }

    /// The colours at the segment's ends, unless a stop of its gradient lies between them. `own` is the stroke's solid colour.
    #[inline(always)]
    pub fn ramp(&self, own: u32) -> Option<[Vec4; 2]> {
        if !self.has_gradient() {
            return Some([channels(own).with_w(1.0); 2]);
        }
        let gradient = self.style.gradient();
        let [start, end] = self.detail.t;
        gradient.is_linear_over([start, end]).then(|| [gradient.color_at(start), gradient.color_at(end)])
    }

    #[inline(always)]
    pub fn colors_at<S: Simd>(
        &self,
        ramp: Option<[Vec4; 2]>,
        fraction: Lanes<S>,
        tangent: [Lanes<S>; 3],
    ) -> [Lanes<S>; 4] {
        let mut color = [fraction; 4];
        if let Some([start, end]) = ramp {
            for (channel, color) in color.iter_mut().enumerate() {
                *color = mix([start[channel], end[channel]], fraction);
            }
        } else {
            let ([before, after], share) = self.style.gradient().around_each(mix(self.detail.t, fraction));
            for (channel, color) in color.iter_mut().enumerate() {
                let start = channel_of(before, channel);
                *color = start + (channel_of(after, channel) - start) * share;
            }
        }
        if self.detail.flags & DETAIL_MAPPED != 0 {
            [color[0], color[1], color[2]] = mapped_colors(self.palette, mix(self.detail.mapped, fraction));
        } else if self.detail.flags & STROKE_BY_DIRECTION != 0 {
            [color[0], color[1], color[2]] = [tangent[0].abs(), tangent[1].abs(), tangent[2].abs()];
        }
        color
    }

    /// A negative radius stands for the style's list of widths.
    #[inline(always)]
    pub fn is_tapered(&self) -> bool {
        self.detail.radius[0] < 0.0
    }

    #[inline(always)]
    pub fn radius_at(&self, share: f32) -> f32 {
        let (detail, fraction) = (self.detail, share / between([self.detail.recession, 1.0], share));
        if !self.is_tapered() {
            return between(detail.radius, if detail.flags & DETAIL_MAPPED_WIDTH != 0 { fraction } else { share });
        }
        let width = self.style.taper().width_at(between(detail.t, fraction));
        (0.5 * width * between(detail.unit, share)).min(WIDEST)
    }

    #[inline(always)]
    pub fn radii_at<S: Simd>(&self, share: Lanes<S>) -> Lanes<S> {
        if self.is_tapered() {
            let ([before, after], part) = self.style.taper().around_each(mix(self.detail.t, self.fractions_at(share)));
            let [before, after]: [Lanes<S>; 2] = [Lanes::from_bits(before), Lanes::from_bits(after)];
            ((before + (after - before) * part) * 0.5 * mix(self.detail.unit, share)).min(WIDEST)
        } else if self.detail.flags & DETAIL_MAPPED_WIDTH != 0 {
            mix(self.detail.radius, self.fractions_at(share))
        } else {
            mix(self.detail.radius, share)
        }
    }

    /// Perspective correction: turns a share of the segment on the screen into one in the world.
    #[inline(always)]
    pub fn fractions_at<S: Simd>(&self, share: Lanes<S>) -> Lanes<S> {
        if self.detail.recession == 1.0 { share } else { share / mix([self.detail.recession, 1.0], share) }
    }

    #[inline(always)]
    pub fn tangents_at<S: Simd>(&self, fraction: Lanes<S>) -> [Lanes<S>; 3] {
        let [start, end] = self.detail.tangents;
        let axis = |shift: u32| [(start >> shift & 0x3ff) as f32 - 511.0, (end >> shift & 0x3ff) as f32 - 511.0];
        normalized([mix(axis(0), fraction), mix(axis(10), fraction), mix(axis(20), fraction)])
    }
}

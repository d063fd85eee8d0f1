//! The rectangle round a segment outside which it covers no pixel, and how near the segment is.

use glam::Vec2;

use crate::stroke::{layout::*, shared::field};

/// No tie spans more pixel widths in depth than this.
const GREATEST_TIE: f32 = 5.0;

pub struct Footprint {
    pub centre: Vec2,
    /// Half its size along and across the segment.
    pub half_size: Vec2,
    /// Half the size of the upright box round it.
    pub extent: Vec2,
}

#[inline(always)]
pub fn end_fractions(shape: u32) -> [f32; 2] {
    [f32::from(shape as i8) * (1.0 / 127.0), f32::from((shape >> 8) as i8) * (1.0 / 127.0)]
}

impl Footprint {
    #[inline(always)]
    pub fn of(segment: &Segment) -> Self {
        let fringe: f32 = if field(segment.shape, SHAPE_KIND) <= SEGMENT_THIN { THIN_FRINGE } else { FRINGE };
        let (reach, direction) = (segment.radius + fringe, Vec2::from(segment.direction));
        let overhang = |fraction: f32, round: u32| -> f32 {
            if segment.shape & round != 0 { reach } else { fraction.abs() * reach + fringe }
        };
        let [start, end] = end_fractions(segment.shape);
        let (start, end) = (overhang(start, SHAPE_ROUND_START), overhang(end, SHAPE_ROUND_END));
        let (half_size, sides) = (Vec2::new((segment.length + start + end) / 2.0, reach), direction.abs());
        Self {
            centre: Vec2::from(segment.start) + direction * (half_size.x - start),
            half_size,
            extent: sides * half_size.x + Vec2::new(sides.y, sides.x) * half_size.y,
        }
    }
}

/// The nearness of one pixel's width in depth.
#[inline(always)]
pub fn depth_step(frame: &RasterFrame, nearness: f32) -> f32 {
    nearness * frame.per_pixel[0] + frame.per_pixel[1]
}

/// The key of a segment's depth beside a pixel.
#[inline(always)]
pub fn depth_key(frame: &RasterFrame, segment: &Segment, pixel: Vec2) -> u32 {
    let along = (pixel - Vec2::from(segment.start)).dot(segment.direction.into());
    let [start, end] = segment.nearness;
    key_at(frame, start + (end - start) * (along / (segment.length + 1e-10)).clamp(0.0, 1.0))
}

/// What is nearer has a lesser key. The odd offsets keep round depths away from a step of the key.
#[inline(always)]
pub fn key_at(frame: &RasterFrame, nearness: f32) -> u32 {
    !if frame.is_perspective() {
        (nearness.to_bits() + (24248 >> (16 - frame.key_shift))) >> frame.key_shift
    } else {
        (f64::from(nearness * 16.0 + 0.37) + 2_147_483_648.0) as u32
    }
}

/// A nearness past that of all that has this key, or a greater one. The key is not 0.
pub fn greatest_nearness(frame: &RasterFrame, key: u32) -> f32 {
    if frame.is_perspective() {
        let bits = (u64::from(!key) + 1) << frame.key_shift;
        f32::from_bits(bits.min(f32::MAX.to_bits().into()) as u32)
    } else {
        let nearness = (f64::from(!key) - 2_147_483_647.0) / 16.0;
        (nearness + 1e-6 * nearness.abs()) as f32
    }
}

/// The greatest nearness of a segment's surface, which a tube has a radius before its axis.
#[inline(always)]
pub fn frontmost(frame: &RasterFrame, segment: &Segment) -> f32 {
    let [start, end] = segment.nearness;
    let nearest: f32 = if start > end { start } else { end };
    nearest + segment.radius * depth_step(frame, nearest)
}

/// A solid part that is nearer than this hides a fragment of this nearness, even if a tie favours the fragment.
#[inline(always)]
pub fn hiding_nearness(frame: &RasterFrame, nearness: f32) -> f32 {
    nearness + GREATEST_TIE * depth_step(frame, nearness)
}

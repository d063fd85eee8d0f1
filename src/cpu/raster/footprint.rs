//! The rectangle round a segment outside which it covers no pixel, and how near the segment is.

use std::ops::Range;

use glam::Vec2;

use crate::stroke::{layout::*, shared::field};

/// From the middle of eight pixels to the centres of the outermost.
const HALF_COLUMN: f32 = (TILE - 1) as f32 / 2.0;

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

/// The lines that a footprint reaches in each column of eight pixels.
pub struct Outline {
    centre: Vec2,
    /// For its ends and its sides: the slope of the line midway between them, and how far above and below it they lie.
    slabs: [[f32; 2]; 2],
}

impl Outline {
    /// `top` is the first line of a row of tiles.
    #[inline(always)]
    pub fn of(segment: &Segment, top: usize) -> Self {
        let Footprint { centre, half_size, .. } = Footprint::of(segment);
        let slab = |normal: Vec2, reach: f32| -> [f32; 2] {
            let inverse = 1.0 / normal.y.abs().max(1e-6);
            [-normal.x * inverse.copysign(normal.y), (reach + HALF_COLUMN * normal.x.abs() + 0.01) * inverse]
        };
        let direction = Vec2::from(segment.direction);
        let centre = centre - Vec2::new(HALF_COLUMN + 0.5, top as i32 as f32);
        Self { centre, slabs: [slab(direction, half_size.x), slab(direction.perp(), half_size.y)] }
    }

    /// Those of some lines of that row, in the column that starts at pixel `x`.
    #[inline(always)]
    pub fn lines_at(&self, x: usize, lines: [u8; 2]) -> Range<usize> {
        let x = x as i32 as f32 - self.centre.x;
        let [mut low, mut high] = lines.map(f32::from);
        for [slope, reach] in self.slabs {
            let middle = self.centre.y + slope * x;
            low = if middle - reach > low { middle - reach } else { low };
            high = if middle + reach < high { middle + reach } else { high };
        }
        if low < high { (low + 0.5) as i32 as usize..(high + 0.5) as i32 as usize } else { 0..0 }
    }
}

/// The nearness of one pixel's width in depth.
#[inline(always)]
pub fn depth_step(frame: &RasterFrame, nearness: f32) -> f32 {
    nearness * frame.per_pixel[0] + frame.per_pixel[1]
}

/// The depth of a segment's line beside each pixel.
pub struct DepthLine {
    start: Vec2,
    gradient: Vec2,
    nearness: f32,
    limits: [f32; 2],
}

impl DepthLine {
    #[inline(always)]
    pub fn of(frame: &RasterFrame, segment: &Segment) -> Self {
        let [start, end] = segment.nearness;
        let least: f32 = if start < end { start } else { end };
        let most: f32 = if start > end { start } else { end };
        let is_thin = field(segment.shape, SHAPE_KIND) <= SEGMENT_THIN;
        let lead: f32 = if is_thin { KEY_LEAD * depth_step(frame, least) } else { 0.0 };
        let gradient = Vec2::from(segment.direction) * ((end - start) / (segment.length + 1e-10));
        Self { start: segment.start.into(), gradient, nearness: start, limits: [least - lead, most + lead] }
    }

    /// The key in the tile in this column of the row that starts at line `top`.
    #[inline(always)]
    pub fn key(&self, frame: &RasterFrame, column: usize, top: usize) -> u32 {
        let middle = Vec2::new((column as i32 * TILE as i32) as f32, top as i32 as f32) + TILE as f32 / 2.0;
        let nearness = self.nearness + (middle - self.start).dot(self.gradient);
        let nearness: f32 = if nearness > self.limits[0] { nearness } else { self.limits[0] };
        frame.key_at(if nearness < self.limits[1] { nearness } else { self.limits[1] })
    }
}

/// No tile gives a segment a lesser key.
#[inline(always)]
pub fn least_key(frame: &RasterFrame, segment: &Segment) -> u32 {
    let [start, end] = segment.nearness;
    let nearest: f32 = if start > end { start } else { end };
    let lead: f32 = if segment.radius > KEY_LEAD { segment.radius } else { KEY_LEAD };
    frame.key_at(nearest + lead * depth_step(frame, nearest)).saturating_sub(1)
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

// The rectangle round a segment outside which it covers no pixel, and how near the segment is.

import constants::{FRINGE, KEY_LEAD, SEGMENT_THIN, SHAPE_KIND, SHAPE_ROUND_END, SHAPE_ROUND_START, THIN_FRINGE};
import package::raster::buffers::frame;
import package::raster::records::Segment;
import package::shared::math::{field, has};

struct Footprint {
    centre: vec2f,
    // Half its size along and across the segment.
    half_size: vec2f,
    // Half the size of the upright box round it.
    extent: vec2f,
}

fn end_fractions(shape: u32) -> vec2f {
    return vec2f(bitcast<vec2i>(vec2(shape << 24u, shape << 16u)) >> vec2(24u)) * (1.0 / 127.0);
}

fn round_ends(shape: u32) -> vec2<bool> {
    return vec2(has(shape, SHAPE_ROUND_START), has(shape, SHAPE_ROUND_END));
}

fn footprint_of(segment: Segment) -> Footprint {
    let fringe = select(FRINGE, THIN_FRINGE, field(segment.shape, SHAPE_KIND) <= SEGMENT_THIN);
    let reach = segment.radius + fringe;
    let overhangs = select(abs(end_fractions(segment.shape)) * reach + fringe, vec2(reach), round_ends(segment.shape));
    let half_size = vec2((segment.length + overhangs.x + overhangs.y) / 2.0, reach);
    let sides = abs(segment.direction);
    let centre = segment.start + segment.direction * (half_size.x - overhangs.x);
    return Footprint(centre, half_size, sides * half_size.x + sides.yx * half_size.y);
}

// At a share of its length on the screen.
fn nearness_at(segment: Segment, share: f32) -> f32 {
    return segment.nearness.x + (segment.nearness.y - segment.nearness.x) * share;
}

fn share_at(segment: Segment, along: f32) -> f32 {
    return saturate(along / max(segment.length, 1e-10));
}

// The nearness of one pixel's width in depth.
fn depth_step(nearness: f32) -> f32 {
    return nearness * frame.per_pixel.x + frame.per_pixel.y;
}

// The nearness of its line beside a pixel, which for a thin one may lie a little past its own.
fn nearness_beside(segment: Segment, pixel: vec2f) -> f32 {
    let least = min(segment.nearness.x, segment.nearness.y);
    let lead = select(0.0, KEY_LEAD, field(segment.shape, SHAPE_KIND) <= SEGMENT_THIN) * depth_step(least);
    let on_line = nearness_at(segment, dot(pixel - segment.start, segment.direction) / (segment.length + 1e-10));
    return clamp(on_line, least - lead, max(segment.nearness.x, segment.nearness.y) + lead);
}

// Nearer segments have lesser keys. The odd offsets keep round depths away from a step of the key.
fn depth_key(nearness: f32) -> u32 {
    let in_perspective = (bitcast<u32>(nearness) + (24248u >> (16u - frame.key_shift))) >> frame.key_shift;
    let in_parallel = bitcast<u32>(i32(floor(clamp(nearness * 16.0 + 0.37, -1e9, 1e9)))) + 0x80000000u;
    return ~select(in_parallel, in_perspective, frame.per_pixel.y == 0.0);
}

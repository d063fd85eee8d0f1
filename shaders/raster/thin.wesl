// The coverage of thin segments. A curve's segments add up to the coverage of its whole stroke, in any order.
//
// At a gentle joint, each segment has its side of the bisector, with a soft edge. At any other joint
// both are capsules, and the second takes away the disc that they share.

import constants::SHAPE_AFTER_DISC;
import package::raster::footprint::{end_fractions, round_ends};
import package::raster::records::Segment;
import package::shared::math::has;

// A pixel, as two boxes side by side across a line. Each column of pixels gets the line's exact area.
struct Filter {
    scale: f32,
    shift: f32,
}

fn filter_for(direction: vec2f) -> Filter {
    let sides = abs(direction);
    let scale = 1.0 / max(sides.x, sides.y);
    return Filter(scale, 0.25 * min(sides.x, sides.y) * scale);
}

fn line_profile(distance: f32, radius: f32, boxes: Filter) -> f32 {
    let edge = radius * boxes.scale + 0.5;
    let peak = min(2.0 * radius * boxes.scale, 1.0);
    let x = distance * boxes.scale;
    return 0.5 * (clamp(edge - boxes.shift - x, 0.0, peak) + clamp(edge - abs(x - boxes.shift), 0.0, peak));
}

// How much of a pixel lies inside the cut at each end. `local` is the pixel, along and across the segment.
fn inside_cuts(segment: Segment, local: vec2f) -> vec2f {
    let tilt = end_fractions(segment.shape);
    return saturate(vec2(local.x + 0.5 + tilt.x * local.y, segment.length + 0.5 - local.x - tilt.y * local.y));
}

fn band_coverage(segment: Segment, local: vec2f, boxes: Filter) -> f32 {
    let inside = inside_cuts(segment, local);
    return line_profile(abs(local.y), segment.radius, boxes) * max(inside.x + inside.y - 1.0, 0.0);
}

fn thin_coverage(segment: Segment, local: vec2f, radius: f32, boxes: Filter) -> f32 {
    let is_round = round_ends(segment.shape);
    let past = select(vec2(0.0), vec2(-local.x, local.x - segment.length), is_round);
    var coverage = line_profile(length(vec2(max(max(past.x, past.y), 0.0), local.y)), radius, boxes);
    coverage -= select(0.0, line_profile(length(local), radius, boxes), has(segment.shape, SHAPE_AFTER_DISC));
    let inside = select(inside_cuts(segment, local), vec2(1.0), is_round);
    return max(coverage, 0.0) * max(inside.x + inside.y - 1.0, 0.0);
}

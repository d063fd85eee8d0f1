// The coverage of thin segments. A curve's segments add up to the coverage of its whole stroke, in any order.
//
// At a gentle joint, each segment has its side of the bisector, with a soft edge. At any other joint
// both are capsules, and the second takes away the disc that they share.

import constants::{SHAPE_AFTER_DISC, SHAPE_BROAD};
import switches::DENSITY;
import package::raster::footprint::{end_fractions, round_ends};
import package::raster::records::Segment;
import package::shared::math::has;

// A pixel, as two boxes side by side across a line. Each column of pixels gets the line's exact area.
struct Filter {
    scale: f32,
    shift: f32,
    // The scaled distance at which a box leaves the line, and the most that it can cover.
    edge: f32,
    peak: f32,
}

// It is halved, since the boxes' mean is then their sum.
fn filter_for(direction: vec2f, radius: f32) -> Filter {
    let sides = abs(direction);
    let scale = 0.5 / max(sides.x, sides.y);
    return Filter(scale, 0.25 * min(sides.x, sides.y) * scale, radius * scale + 0.25, min(2.0 * radius * scale, 0.5));
}

fn scaled_profile(x: f32, boxes: Filter) -> f32 {
    return clamp(boxes.edge - boxes.shift - x, 0.0, boxes.peak) + clamp(boxes.edge - abs(x - boxes.shift), 0.0, boxes.peak);
}

fn line_profile(distance: f32, boxes: Filter) -> f32 {
    return scaled_profile(distance * boxes.scale, boxes);
}

// How much of a pixel lies inside the cut at each end. `local` is the pixel, along and across the segment.
fn inside_cuts(segment: Segment, local: vec2f) -> vec2f {
    let fractions = end_fractions(segment.shape);
    let tilt = select(fractions, fractions * abs(fractions), DENSITY && has(segment.shape, SHAPE_BROAD));
    return saturate(vec2(local.x + 0.5 + tilt.x * local.y, segment.length + 0.5 - local.x - tilt.y * local.y));
}

// A pixel's distances inside a band's start, inside its end less 1, and from its centre line, scaled; and its
// share of the length. They are linear, so each pixel to the right or down adds a step to them.
struct Band {
    distances: vec4f,
    right: vec4f,
    down: vec4f,
}

fn band_at(segment: Segment, local: vec2f, boxes: Filter) -> Band {
    let tilt = end_fractions(segment.shape);
    let along = vec4(1.0, -1.0, 0.0, 1.0 / max(segment.length, 1e-10));
    let across = vec4(tilt.x, -tilt.y, boxes.scale, 0.0);
    let distances = vec4(local.x + 0.5, segment.length - 0.5 - local.x, 0.0, local.x * along.w) + across * local.y;
    let direction = segment.direction;
    return Band(distances, along * direction.x - across * direction.y, along * direction.y + across * direction.x);
}

fn band_coverage(distances: vec4f, boxes: Filter) -> f32 {
    return scaled_profile(abs(distances.z), boxes) * saturate(min(distances.x, 1.0) + min(distances.y, 0.0));
}

fn thin_coverage(segment: Segment, local: vec2f, boxes: Filter) -> f32 {
    let is_round = round_ends(segment.shape);
    let past = select(vec2(0.0), vec2(-local.x, local.x - segment.length), is_round);
    var coverage = line_profile(length(vec2(max(max(past.x, past.y), 0.0), local.y)), boxes);
    coverage -= select(0.0, line_profile(length(local), boxes), has(segment.shape, SHAPE_AFTER_DISC));
    let inside = select(inside_cuts(segment, local), vec2(1.0), is_round);
    return max(coverage, 0.0) * max(inside.x + inside.y - 1.0, 0.0);
}

// A page's segments on the screen, in pixels right and up from the viewport's centre.
// Segment `i` runs from vertex `i` to the next, unless vertex `i` is the last of its strip.

import constants::{STROKE_WORLD_UNITS, VERTEX_POINT, WIDEST};
import package::shared::buffers::{chunk_counts, page, parts, view};
import package::shared::math::{has, is_zero};

// How many of the page's vertices start a segment that this page is to draw. The rest repeat its neighbours'.
fn drawn_count() -> u32 {
    let total = chunk_counts[page.chunk].total;
    return min(total - min(total, page.first_drawn), page.drawn);
}

fn slot_of_drawn(index: u32) -> u32 {
    return index + page.first_drawn - page.first_stored;
}

fn on_screen(position: vec3f) -> vec4f {
    return view.screen_from_view * vec4(position, 1.0);
}

// A length in a stroke's units, in pixels at each of two depths.
fn in_pixels(size: f32, flags: u32, w: vec2f) -> vec2f {
    return min(select(vec2(size * view.scale_factor), size * view.pixels_per_unit / w, has(flags, STROKE_WORLD_UNITS)), vec2(WIDEST));
}

// A clipped segment: its ends in pixels, and their w.
struct ClippedSegment {
    a: vec2f,
    b: vec2f,
    w: vec2f,
    // The range of the whole segment, within 0 to 1, that is left after clipping.
    kept: vec2f,
    shown: bool,
}

// Clips a range at two planes, given the signed distances of both ends from them.
fn clip_range(kept: vec2f, at_start: vec2f, at_end: vec2f) -> vec2f {
    let crossing = at_start / select(at_start - at_end, vec2(-1e-30), at_start == at_end);
    let outside = max(at_start, at_end) < vec2(0.0);
    let entering = select(select(vec2(0.0), crossing, at_start < vec2(0.0)), vec2(2.0), outside);
    let leaving = select(vec2(1.0), crossing, at_end < vec2(0.0));
    return vec2(max(kept.x, max(entering.x, entering.y)), min(kept.y, min(leaving.x, leaving.y)));
}

// Clips at the near and far planes, and well outside the viewport: ends millions of pixels away
// would leave no precision for the part in view.
fn clipped(start: vec4f, end: vec4f, part: u32) -> ClippedSegment {
    return clipped_within(start, end, part, vec2(0.0, 1.0), 0.0);
}

// The same for a range of the segment, whose stroke may be `mapped_width` logical pixels wide instead.
fn clipped_within(start: vec4f, end: vec4f, part: u32, range: vec2f, mapped_width: f32) -> ClippedSegment {
    let guard = 2.0 * view.half_size + 64.0 + mapped_width * view.scale_factor;
    let beyond = max(abs(start.xy) - guard * start.w, abs(end.xy) - guard * end.w);
    let depth = vec4(start.z - view.near, view.far - start.z, end.z - view.near, view.far - end.z);
    var a = start;
    var b = end;
    var kept = range;
    if any(beyond > vec2(0.0)) || any(depth < vec4(0.0)) || any(range != vec2(0.0, 1.0)) {
        let reach = 2.0 * parts[part].reach;
        let world_units = has(parts[part].flags, STROKE_WORLD_UNITS);
        let margin = select(vec2(reach * view.scale_factor, 0.0), vec2(0.0, reach * view.pixels_per_unit), world_units);
        let start_limit = (guard + margin.x) * start.w + margin.y;
        let end_limit = (guard + margin.x) * end.w + margin.y;
        kept = clip_range(kept, depth.xy, depth.zw);
        kept = clip_range(kept, start_limit - start.xy, end_limit - end.xy);
        kept = clip_range(kept, start_limit + start.xy, end_limit + end.xy);
        a = start + (end - start) * kept.x;
        b = end + (start - end) * (1.0 - kept.y);
    }
    let w = max(vec2(a.w, b.w), vec2(0.5));
    return ClippedSegment(a.xy / w.x, b.xy / w.y, w, kept, kept.x < kept.y);
}

// Perspective correction: turns a fraction of the clipped segment on the screen into one of the
// whole segment in the world.
fn world_fraction(segment: ClippedSegment, share: f32) -> f32 {
    return mix(segment.kept.x, segment.kept.y, share * segment.w.x / mix(segment.w.y, segment.w.x, share));
}

// The depth-buffer value at both ends, before any bias.
fn depths(segment: ClippedSegment, start: vec3f, end: vec3f) -> vec2f {
    let z = vec2(dot(view.clip_z, vec4(start, 1.0)), dot(view.clip_z, vec4(end, 1.0)));
    return (z.x + (z.y - z.x) * segment.kept) / segment.w;
}

// Whether a segment has no length, given the flags of its first vertex. A repeated point may be
// rounded in two ways, about the origins of two parts.
fn has_no_length(delta: vec2f, vertex_flags: u32) -> bool {
    return is_zero(delta) || has(vertex_flags, VERTEX_POINT);
}

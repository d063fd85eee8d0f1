// Covers each segment of a plain stroke with a triangle, and works out its coverage per pixel.
//
// A segment splits each joint with its neighbour along the bisector. Coverage depends on the pixel's position
// alone, not on the primitive.

import constants::{
    CAP_BUTT, FURTHEST_NEIGHBOUR, MARK_SIZE, PART_SPAN_COUNT, SEGMENTS_PER_INSTANCE, STROKE_CAP, STROKE_CROSSES, STROKE_OPAQUE,
    STROKE_VARIES, STYLE_CROSS_SIZE, VERTEX_CORNER, VERTEX_GHOST, VERTEX_LAST, VERTEX_PART, VERTEX_PATCHED, VERTEX_POINT,
};
import switches::{CROSSES, CROSSES_ONLY, DEPTH_ONLY, MARKS, MEASURED, MULTISAMPLED};
import package::shared::buffers::{data_f32, parts, view};
import package::shared::coverage::{cap_extension, cross_coverage, footprint, is_disc, line_coverage};
import package::shared::layout::Vertex;
import package::shared::math::{cross2, field, has, is_zero, world_length};
import package::shared::paint::{color_at, output_color, plain_color, width_on};
import package::shared::segment::{
    ClippedSegment, clipped, depths, drawn_count, has_no_length, in_pixels, on_screen, slot_of_drawn, world_fraction,
};
import package::shared::vertex::vertex_at;
import package::triangles::depth::{NOWHERE, biased, clip_position, depth_of_a_pixel};

struct Varyings {
    @builtin(position) @invariant position: vec4f,
    @location(0) @interpolate(flat) ends: vec4f,
    // The forward normals of the bisectors at both ends; zero at a cap.
    @location(1) @interpolate(flat) cuts: vec4f,
    // Half the width at both ends, the colour, and the part's flags. A stroke that
    // varies has its slot in place of the colour.
    @location(2) @interpolate(flat) style: vec4u,
}

// How far a pixel's centre can lie from a shape and still get colour, or have a sample in the triangle.
const COVER_MARGIN = select(0.0, 0.71, MULTISAMPLED) + 0.01;

fn cross_vertex(vertex: Vertex, corner: vec2f) -> Varyings {
    let part = vertex.flags & VERTEX_PART;
    let screen = on_screen(vertex.position);
    var out = Varyings(NOWHERE, vec4(0.0), vec4(0.0), vec4(0u));
    // A patch cuts a straight span into pieces, whose ends are no points of the polyline.
    let inserted = !MARKS && (vertex.flags & (VERTEX_PATCHED | VERTEX_CORNER | VERTEX_LAST)) == VERTEX_PATCHED;
    if screen.z < view.near || screen.z > view.far || inserted || has(vertex.flags, VERTEX_GHOST) {
        return out;
    }
    var sizes = vec2(data_f32(parts[part].style + STYLE_CROSS_SIZE), parts[part].width);
    var color = plain_color(part, parts[part].flags, vec3(1.0));
    if MARKS {
        sizes = vec2(MARK_SIZE, 1.0);
        color = view.automatic_color;
    }
    sizes *= view.scale_factor / 2.0;
    let pixel = screen.xy / screen.w;
    let depth = dot(view.clip_z, vec4(vertex.position, 1.0)) / screen.w;
    out.position = clip_position(pixel + corner * (max(sizes.x, sizes.y) + 0.5 + COVER_MARGIN), biased(vec2(depth), screen.ww, 0.0).x);
    out.ends = pixel.xyxy;
    out.style = vec4(bitcast<vec2u>(sizes), color, STROKE_CROSSES);
    return out;
}

// The nearest segment with a length, past one end of another.
struct Neighbour {
    // Pixels from the given vertex to the next one that lies elsewhere; zero where the strip ends first.
    delta: vec2f,
    // Whether the search reached the strip's end.
    ended: bool,
    // The segments without length that it passed.
    passed: u32,
}

fn neighbour(start: u32, vertex_flags: u32, pixel: vec2f, forward: bool) -> Neighbour {
    var out = Neighbour(vec2(0.0), select(start == 0u, has(vertex_flags, VERTEX_LAST), forward), 0u);
    var slot = start;
    var passed_flags = vertex_flags;
    for (; out.passed < FURTHEST_NEIGHBOUR && !out.ended; out.passed++) {
        slot = select(slot - 1u, slot + 1u, forward);
        let vertex = vertex_at(slot);
        let last = has(vertex.flags, VERTEX_LAST);
        if last && !forward {
            out.ended = true;
            break;
        }
        let screen = on_screen(vertex.position);
        // Behind the eye only the direction is known.
        let delta = select(screen.xy - pixel * screen.w, screen.xy / screen.w - pixel, screen.w >= 0.5);
        if !has_no_length(delta, select(vertex.flags, passed_flags, forward)) {
            out.delta = delta * min(1.0, 1e9 / max(abs(delta.x), abs(delta.y)));
            break;
        }
        passed_flags = vertex.flags;
        out.ended = select(slot == 0u, last, forward);
    }
    return out;
}

// Flags in the bits of the part's span count. The neighbour at that end is too short to cover all that
// lies past the bisector, so this segment draws its own rectangle there too.
const KEEPS_START = 1u;
const KEEPS_END = 2u;

// Both segments of a joint work this out alike, so that every pixel falls to exactly one of them.
fn bisector(arriving: vec2f, leaving: vec2f) -> vec2f {
    let sum = arriving + leaving;
    return select(sum, vec2(-arriving.y, arriving.x), dot(sum, sum) < 1e-7);
}

struct Joint {
    // The forward normal of the bisector; zero at a cap.
    cut: vec2f,
    // See KEEPS_START.
    keeps: bool,
    // How far past the segment's end its coverage can reach.
    overhang: f32,
}

// `outward` is the segment's direction towards the joint, and `forward` is 1 at its end and -1 at its start.
fn joint(outward: vec2f, own_length: f32, forward: f32, next: Neighbour, radius: f32, soft: f32, flags: u32) -> Joint {
    let capped = is_zero(next.delta);
    let onward = select(normalize(next.delta), vec2(0.0), capped);
    let turn = distance(outward, onward);
    let overhang = select(radius * turn / 2.0, select(radius, soft, field(flags, STROKE_CAP) == CAP_BUTT), capped);
    // Inside a sharp turn, the bisector runs on until it leaves the stroke's edge or passes the other end.
    let past_bisector = max(radius * turn, min(radius * turn / max(length(outward + onward), 1e-6), own_length - 0.01));
    let cut = select(bisector(-onward, -outward), bisector(outward, onward), forward > 0.0);
    return Joint(select(cut, vec2(0.0), capped), dot(next.delta, onward) < past_bisector, overhang);
}

// The depth at both ends of the primitive. It goes on along the segment's line, so that strokes of any
// width on one curve tie; but not where the segment points at the eye, or its ends would poke out.
fn end_depths(segment: ClippedSegment, start: vec3f, end: vec3f, overhangs: vec2f) -> vec2f {
    let z = depths(segment, start, end);
    if z.x == z.y {
        return biased(z, segment.w, 0.0);
    }
    let on_screen = max(distance(segment.a, segment.b), 1e-6);
    let face_on = world_length(end - start) * (segment.kept.y - segment.kept.x) * view.pixels_per_unit / max(segment.w.x, segment.w.y);
    let slope = (z.y - z.x) / on_screen * saturate(2.0 - face_on / on_screen / 4.0);
    let ends = z + slope * overhangs * vec2(-1.0, 1.0);
    // Two strokes on one curve may have different chords, which lie a fraction of a pixel apart.
    return biased(ends, segment.w, 0.25 * abs(slope) + 0.5 * depth_of_a_pixel(max(segment.w.x, segment.w.y)));
}

// `corner` is one of the least triangle round the square from -1 to 1.
fn segment_vertex(slot: u32, start: Vertex, flags: u32, corner: vec2f) -> Varyings {
    var out = Varyings(NOWHERE, vec4(0.0), vec4(0.0), vec4(0u));
    let part = start.flags & VERTEX_PART;
    let end = vertex_at(slot + 1u);
    let segment = clipped(on_screen(start.position), on_screen(end.position), part);
    let delta = select(segment.b - segment.a, vec2(0.0), has(start.flags, VERTEX_POINT));
    var before = neighbour(slot, start.flags, segment.a, false);
    var after = neighbour(slot + 1u, end.flags, segment.b, true);
    let ghost = has(start.flags, VERTEX_GHOST);
    // The first segment of a strip without length draws a dot, even if it is a closed curve's ghost.
    let is_a_dot = before.ended && before.passed == 0u && is_zero(after.delta) && (after.ended || !ghost);
    if !segment.shown || select(ghost, !is_a_dot, is_zero(delta)) {
        return out;
    }
    // A clipped end is cut off square, as if the curve went straight on.
    before.delta = select(before.delta, -delta, segment.kept.x > 0.0);
    after.delta = select(after.delta, delta, segment.kept.y < 1.0);

    let half_widths = in_pixels(parts[part].width / 2.0, flags, segment.w);
    let direction = select(normalize(delta), vec2(1.0, 0.0), is_zero(delta));
    let soft = (abs(direction.x) + abs(direction.y)) / 2.0;
    // Both ends take the wider, which keeps the primitive a rectangle round a tapering stroke.
    let radius = max(half_widths.x, half_widths.y) + soft;
    let own_length = dot(delta, direction);
    let first = joint(-direction, own_length, -1.0, before, radius, soft, flags);
    let last = joint(direction, own_length, 1.0, after, radius, soft, flags);

    let share = corner.x * 0.5 + 0.5;
    let overhangs = vec2(first.overhang, last.overhang) + COVER_MARGIN;
    let along = mix(segment.a - direction * overhangs.x, segment.b + direction * overhangs.y, share);
    let z = end_depths(segment, start.position, end.position, overhangs);
    out.position = clip_position(along + vec2(-direction.y, direction.x) * (corner.y * (radius + COVER_MARGIN)), z.x + (z.y - z.x) * share);
    out.ends = vec4(segment.a, select(segment.b, segment.a, is_zero(delta)));
    out.cuts = vec4(first.cut, last.cut);
    let keeps = select(0u, KEEPS_START, first.keeps) | select(0u, KEEPS_END, last.keeps);
    let color = select(plain_color(part, flags, end.position - start.position), slot, MEASURED && has(flags, STROKE_VARIES));
    out.style = vec4(bitcast<vec2u>(half_widths), color, (flags & ~PART_SPAN_COUNT) | keeps);
    return out;
}

// Segments are mostly a few pixels long, so one triangle costs less than the two of a quad.
@vertex
fn vertex_main(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Varyings {
    let drawn = instance * SEGMENTS_PER_INSTANCE + index / 3u;
    let tip = index % 3u;
    let corner = vec2(2.0 * f32(tip) - 2.0, select(-1.0, 3.0, tip == 1u));
    let slot = slot_of_drawn(drawn);
    let start = vertex_at(slot);
    let flags = parts[start.flags & VERTEX_PART].flags;
    let wanted = drawn < drawn_count() && !(DEPTH_ONLY && !has(flags, STROKE_OPAQUE));
    if wanted && (MARKS || (CROSSES && has(flags, STROKE_CROSSES))) {
        return cross_vertex(start, corner);
    } else if wanted && !CROSSES_ONLY && !has(start.flags, VERTEX_LAST) {
        return segment_vertex(slot, start, flags, corner);
    }
    return Varyings(NOWHERE, vec4(0.0), vec4(0.0), vec4(0u));
}

// A pixel in a segment's own coordinates.
struct SegmentCoords {
    // How far the pixel lies inside the segment's start and its end, and from its line.
    inside: vec2f,
    across: f32,
    // From 0 at the start to 1 at the end.
    share: f32,
    direction: vec2f,
}

fn segment_coords(ends: vec4f, pixel: vec2f) -> SegmentCoords {
    let delta = ends.zw - ends.xy;
    let inverse = inverseSqrt(max(dot(delta, delta), 1e-30));
    let direction = select(delta * inverse, vec2(1.0, 0.0), is_zero(delta));
    let inside = vec2(dot(pixel - ends.xy, direction), dot(ends.zw - pixel, direction));
    return SegmentCoords(inside, cross2(direction, pixel - ends.xy), saturate(inside.x * inverse), direction);
}

fn plain_coverage(in: Varyings, pixel: vec2f, coords: SegmentCoords, half_width: f32) -> f32 {
    let joined = vec2(any(in.cuts.xy != vec2(0.0)), any(in.cuts.zw != vec2(0.0)));
    // The small bias keeps pixel centres off the bisector in drawings on a grid.
    let past_cut = vec2(dot(pixel - in.ends.xy, in.cuts.xy) <= 1e-4, dot(pixel - in.ends.zw, in.cuts.zw) > 1e-4);
    let kept = vec2(has(in.style.w, KEEPS_START), has(in.style.w, KEEPS_END)) & (coords.inside >= vec2(0.0));

    let cap = field(in.style.w, STROKE_CAP);
    let discs = joined | vec2(is_disc(cap, half_width));
    let rounded = select(vec2(0.0), -coords.inside, discs);
    let box = select(min(coords.inside + (cap_extension(cap, half_width) + 0.5), vec2(1.0)), vec2(1.0), discs);
    let distance = length(vec2(max(max(rounded.x, rounded.y), 0.0), coords.across));
    return select(line_coverage(distance, half_width, footprint(coords.direction)) * saturate(box.x + box.y - 1.0), 0.0, any(joined & past_cut & !kept));
}

@fragment
fn fragment_main(in: Varyings) -> @location(0) vec4f {
    let pixel = (in.position.xy - view.centre) * vec2(1.0, -1.0);
    let sizes = bitcast<vec2f>(in.style.xy);
    let slot = in.style.z;
    var color = unpack4x8unorm(in.style.z);
    var coverage: f32;
    if MARKS || (CROSSES && has(in.style.w, STROKE_CROSSES)) {
        coverage = cross_coverage(pixel - in.ends.xy, sizes.x, sizes.y);
    } else {
        let coords = segment_coords(in.ends, pixel);
        var half_width = mix(sizes.x, sizes.y, coords.share);
        if MEASURED && has(in.style.w, STROKE_VARIES) {
            let start = vertex_at(slot);
            let part = start.flags & VERTEX_PART;
            let fraction = world_fraction(clipped(on_screen(start.position), on_screen(vertex_at(slot + 1u).position), part), coords.share);
            half_width *= width_on(slot, part, fraction, is_zero(in.ends.zw - in.ends.xy)) / max(parts[part].width, 1e-37);
            color = color_at(slot, fraction);
        }
        coverage = plain_coverage(in, pixel, coords, half_width);
    }
    if DEPTH_ONLY && coverage < 0.998 {
        discard;
    }
    return output_color(color, coverage);
}

// The coverage of one segment at a pixel, in any style.
//
// As in SVG, a segment is a rectangle, and the join at its end fills the wedge up to the next. These
// meet without a soft edge. Where they overlap, overlap.wesl decides which one draws.

import constants::{
    FURTHEST_NEIGHBOUR, JOIN_ROUND, STROKE_CAP, STROKE_JOIN, STROKE_VARIES, TAIL_STEPS, VERTEX_CORNER,
    VERTEX_GHOST, VERTEX_LAST, VERTEX_PART, VIEW_PERSPECTIVE,
};
import switches::MEASURED;
import package::shared::buffers::{page, parts, vertices, view};
import package::shared::coverage::footprint;
import package::shared::dashes::{cut_coverage, is_cut};
import package::shared::joins::{join_limit, wedge_coverage};
import package::shared::math::{HUGE, cross2, field, has, is_zero};
import package::shared::paint::width_on;
import package::shared::segment::{clipped, depth_slope, has_no_length, in_pixels, on_screen, world_fraction};
import package::triangles::arcs::{arc_position, seams};
import package::shared::run::{LocalPixel, Run, run_coverage};
import package::shared::vertex::vertex_at;

// What lies past one end of a segment.
struct Adjacent {
    // The direction away from the joint, or zero if the strip ends there.
    delta: vec2f,
    // The segment that has it.
    slot: u32,
    corner: bool,
    // Whether the curve ends within a pixel, and the offset of that end.
    ends: bool,
    tail: vec2f,
}

fn adjacent(joint: u32, at: vec2f, forward: bool) -> Adjacent {
    var out = Adjacent(vec2(0.0), joint, false, false, vec2(0.0));
    var slot = joint;
    var vertex_flags = vertices[slot].flags;
    var found = false;
    for (var steps = 0u; steps < select(FURTHEST_NEIGHBOUR, TAIL_STEPS, found); steps++) {
        out.corner = out.corner || (!found && has(vertex_flags, VERTEX_CORNER));
        let next = select(max(slot, 1u) - 1u, slot + 1u, forward);
        let vertex = vertex_at(next);
        if has(select(vertex.flags, vertex_flags, forward), VERTEX_LAST) || next == slot {
            // The curve goes on past the end of a ghost or of a page.
            out.ends = !has(vertex_flags, VERTEX_GHOST) && (next != slot || page.first_stored == 0u);
            break;
        }
        let screen = on_screen(vertex.position);
        // Behind the eye only the direction is known.
        out.tail = select(screen.xy - at * screen.w, screen.xy / screen.w - at, screen.w >= 0.5);
        let extent = max(abs(out.tail.x), abs(out.tail.y));
        if !found && has_no_length(out.tail, select(vertex.flags, vertex_flags, forward)) {
            out.tail = vec2(0.0);
        } else if !found {
            found = true;
            out.delta = normalize(out.tail / extent);
            out.slot = min(slot, next);
        }
        if extent > 1.0 {
            break;
        }
        slot = next;
        vertex_flags = vertex.flags;
    }
    return out;
}

fn join_of(flags: u32, next: Adjacent) -> u32 {
    return select(JOIN_ROUND, field(flags, STROKE_JOIN), next.corner);
}

struct SegmentSample {
    coverage: f32,
    // Its depth, quantised.
    layer: f32,
    distance: f32,
    // Breaks ties in a way that a segment and its ghost agree on.
    middle: vec2f,
    // The point of the segment that is nearest on the screen.
    fraction: f32,
    position: vec3f,
    w: f32,
}

// Depth in steps of two pixels, so that rounding does not order what lies level.
fn layer_at(screen: vec4f) -> f32 {
    // A parallel view's depth is the buffer's, which may be reversed.
    let depth = select(-sign(view.depth_tie) * screen.z, log(max(screen.w, 0.5)), has(view.flags, VIEW_PERSPECTIVE));
    return select(floor(0.5 * depth * (view.pixels_per_unit / depth_slope()) + 0.37), 0.0, depth_slope() == 0.0);
}

fn sample_segment(slot: u32, pixel: vec2f) -> SegmentSample {
    let start = vertex_at(slot);
    let end = vertex_at(slot + 1u);
    let part = start.flags & VERTEX_PART;
    let flags = parts[part].flags;
    let segment = clipped(on_screen(start.position), on_screen(end.position), part);
    let delta = segment.b - segment.a;
    let empty = has_no_length(delta, start.flags);
    let direction = select(normalize(delta), vec2(1.0, 0.0), empty);
    let length_on_screen = select(length(delta), 0.0, empty);
    let from_start = pixel - segment.a;
    let from_end = pixel - segment.b;
    let inside = vec2(dot(from_start, direction), -dot(from_end, direction));
    let across = cross2(direction, from_start);
    let share = saturate(inside.x / max(length_on_screen, 1e-10));
    let fraction = world_fraction(segment, share);
    let w = 1.0 / mix(1.0 / segment.w.x, 1.0 / segment.w.y, share);
    let distance = length(vec2(min(min(inside.x, inside.y), 0.0), across));
    let position = mix(start.position, end.position, fraction);
    var out = SegmentSample(0.0, layer_at(on_screen(position)), distance, segment.a + segment.b, fraction, position, w);
    if !segment.shown || distance > in_pixels(parts[part].reach, flags, vec2(w)).x + 2.0 {
        return out;
    }

    var width = parts[part].width;
    if MEASURED && has(flags, STROKE_VARIES) {
        width = width_on(slot, part, fraction, empty);
    }
    let half_width = in_pixels(width / 2.0, flags, vec2(w)).x;
    var local = LocalPixel(inside, across, footprint(direction), half_width, vec2(1.0), -1.0, false);

    // A clipped end is cut off, as if the curve went on.
    var before: Adjacent;
    var after: Adjacent;
    if segment.kept.x == 0.0 && (inside.x < 1.0 || empty) {
        before = adjacent(slot, segment.a, false);
        local.bevels.x = join_limit(from_start, direction, before.delta, join_of(flags, before), parts[part].style, half_width);
    }
    if segment.kept.y == 1.0 && (inside.y < 1.0 || empty) {
        after = adjacent(slot + 1u, segment.b, true);
        local.bevels.y = join_limit(from_end, -direction, after.delta, join_of(flags, after), parts[part].style, half_width);
    }
    let joined = vec2(!is_zero(before.delta), !is_zero(after.delta));
    // The last ghost lacks the neighbour of the segment that it copies, so near that end it must not compete.
    if has(start.flags, VERTEX_GHOST) && !empty && any((inside < vec2(1.0)) & !joined) {
        return out;
    }
    // The wedge runs slightly into the next rectangle, so that rounding leaves no gap.
    if joined.y && inside.y < 0.0 && dot(from_end, after.delta) < 0.01 {
        local.join = min(wedge_coverage(from_end, direction, after.delta, join_of(flags, after), half_width), local.bevels.y);
        local.narrow_join = length(after.delta - direction) * max(half_width, 2.0) < 1.0;
    }

    // A cap's soft edge reaches over segments shorter than a pixel, if they run straight on.
    let tails = vec2(-dot(before.tail, direction), dot(after.tail, direction));
    let ending = vec2(before.ends, after.ends) & (tails >= 0.95 * vec2(length(before.tail), length(after.tail)));
    var whole = Run(select(vec2(HUGE), inside + tails, ending), ending & !joined, vec2(field(flags, STROKE_CAP)));
    if empty {
        // Of repeated points, only the first segment of a curve that has no other draws: a dot.
        if any(joined) || (slot != 0u && !has(vertices[max(slot, 1u) - 1u].flags, VERTEX_LAST)) {
            return out;
        }
        whole = Run(inside, vec2(true), whole.caps);
    }

    if MEASURED && is_cut(parts[part].style, flags) {
        let arc = arc_position(slot, flags, segment, length_on_screen, fraction, w);
        out.coverage = cut_coverage(parts[part].style, flags, local, whole, arc, seams(slot, vec2(before.slot, after.slot), joined, arc));
    } else {
        out.coverage = run_coverage(local, whole);
    }
    return out;
}

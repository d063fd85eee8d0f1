// What lies past either end of a segment, once merged points and points that repeat are passed over.

import constants::{
    FURTHEST_NEIGHBOUR, LINK_DROPPED, MISSING, TAIL_STEPS, VERTEX_CORNER, VERTEX_GHOST, VERTEX_LAST, VERTEX_POINT,
};
import switches::{MERGED, VALUES};
import package::shared::buffers::{page, vertices};
import package::shared::math::{HUGE, has};
import package::shared::segment::on_screen;
import package::shared::values::SegmentValues;
import package::shared::vertex::vertex_at;

// Either the links that merge.wesl writes, or a `SegmentValues` for each vertex.
var<storage> vertex_notes: array<u32>;

fn values_at(slot: u32) -> SegmentValues {
    if !VALUES {
        return SegmentValues(vec2(MISSING), vec2(MISSING), vec2(0.0, 1.0));
    }
    let at = 6u * slot;
    let pairs = array(vec2(vertex_notes[at], vertex_notes[at + 1u]), vec2(vertex_notes[at + 2u], vertex_notes[at + 3u]), vec2(vertex_notes[at + 4u], vertex_notes[at + 5u]));
    return SegmentValues(bitcast<vec2f>(pairs[0]), bitcast<vec2f>(pairs[1]), bitcast<vec2f>(pairs[2]));
}

fn is_dropped(slot: u32) -> bool {
    return MERGED && has(vertex_notes[slot], LINK_DROPPED);
}

fn next_slot(slot: u32, forward: bool) -> u32 {
    if !MERGED {
        return select(slot - 1u, slot + 1u, forward);
    } else if forward {
        return slot + vertex_notes[slot];
    }
    let link = vertex_notes[slot - 1u];
    return slot - 1u - select(0u, link & ~LINK_DROPPED, has(link, LINK_DROPPED));
}

struct Neighbour {
    // In the curve's direction, with y down. Both are zero if the strip ends first.
    direction: vec2f,
    length: f32,
    // Its far end.
    position: vec3f,
    w: f32,
    far_slot: u32,
    // The vertex at which it starts.
    slot: u32,
    // Whether a span starts at the joint, or at a vertex that repeats it.
    corner: bool,
    // Whether the search reached the strip's end, and how many segments without length it passed.
    ended: bool,
    passed: u32,
}

// Whether a step is too short to have a direction. A test for exactly 0 would rely on a cancellation that
// compilers fuse away.
fn is_below(delta: vec2f, least_step: f32) -> bool {
    return max(abs(delta.x), abs(delta.y)) < least_step;
}

// `pixel` is the joint, right and up from the viewport's centre. Vertices within `least_step` of it repeat it.
fn neighbour(joint: u32, joint_flags: u32, pixel: vec2f, forward: bool, least_step: f32) -> Neighbour {
    var out: Neighbour;
    out.corner = has(joint_flags, VERTEX_CORNER);
    out.ended = select(joint == 0u, has(joint_flags, VERTEX_LAST), forward);
    var slot = joint;
    var flags = joint_flags;
    for (; out.passed < FURTHEST_NEIGHBOUR && !out.ended; out.passed++) {
        out.far_slot = next_slot(slot, forward);
        let vertex = vertex_at(out.far_slot);
        let is_last = has(vertex.flags, VERTEX_LAST);
        if is_last && !forward {
            out.ended = true;
            break;
        }
        let screen = on_screen(vertex.position);
        // Behind the eye only the direction is known.
        let delta = select(screen.xy - pixel * screen.w, screen.xy / screen.w - pixel, screen.w >= 0.5);
        if !is_below(delta, least_step) && !has(select(vertex.flags, flags, forward), VERTEX_POINT) {
            let bounded = delta * min(1.0, 1e9 / max(abs(delta.x), abs(delta.y)));
            out.length = length(bounded);
            out.direction = bounded / out.length * select(vec2(-1.0, 1.0), vec2(1.0, -1.0), forward);
            out.position = vertex.position;
            out.w = max(screen.w, 0.5);
            out.slot = min(slot, out.far_slot);
            break;
        }
        slot = out.far_slot;
        flags = vertex.flags;
        out.corner = out.corner || has(flags, VERTEX_CORNER);
        out.ended = select(slot == 0u, is_last, forward);
    }
    return out;
}

// How far past a joint the curve ends, if it does within a pixel and runs straight on until then.
// `outward` points that way, with y up.
fn tail(next: Neighbour, pixel: vec2f, outward: vec2f, forward: bool) -> f32 {
    var slot = next.far_slot;
    for (var steps = 0u; steps < TAIL_STEPS && next.length < 1.0; steps++) {
        let vertex = vertex_at(slot);
        let screen = on_screen(vertex.position);
        let delta = screen.xy / max(screen.w, 0.5) - pixel;
        let is_first = select(has(vertices[max(slot, 1u) - 1u].flags, VERTEX_LAST), page.first_stored == 0u, slot == 0u);
        if length(delta) >= 1.0 || has(vertex.flags, VERTEX_GHOST) {
            break;
        } else if select(is_first, has(vertex.flags, VERTEX_LAST), forward) {
            return select(HUGE, dot(delta, outward), dot(delta, outward) >= 0.95 * length(delta));
        }
        slot = next_slot(slot, forward);
    }
    return HUGE;
}

// Puts a capsule round each cluster of a page. One thread per pair. No camera changes those of a direct page
// that is not merged, so they are kept from frame to frame.

import constants::{CLUSTER, ROUNDING, STROKE_WORLD_UNITS, VERTEX_GHOST, VERTEX_LAST, VERTEX_PART, WIDEST, WORKGROUP};
import switches::DIRECT;
import package::cull::capsule::{Capsule, capsule_bits};
import package::cull::reach::reach_in_pixels;
import package::raster::buffers::{frame, tasks};
import package::raster::neighbours::next_slot;
import package::shared::buffers::{parts, vertices};
import package::shared::math::{has, largest, world_length};
import package::shared::segment::{drawn_count, slot_of_drawn};
import package::shared::vertex::part_origin_from;

var<storage, read_write> capsules: array<Capsule>;

fn position_at(slot: u32) -> vec3f {
    let vertex = vertices[slot];
    if DIRECT {
        return vertex.position + part_origin_from(vertex.flags & VERTEX_PART, parts[0].origin_high, parts[0].origin_low);
    }
    return vertex.position;
}

// The vertex at which the segment ends that this slot starts, or that it is merged into.
fn last_vertex(slot: u32) -> u32 {
    if has(vertices[slot].flags, VERTEX_LAST) {
        return slot;
    }
    return next_slot(next_slot(slot + 1u, false), true);
}

// `range` counts from `first`.
fn capsule_of(first: u32, range: vec2u, is_mark: bool) -> Capsule {
    if range.x >= range.y {
        return Capsule(vec3(0.0), -1.0, vec3(0.0), range.y);
    }
    let last = last_vertex(first + range.y - 1u);
    let start = position_at(first + range.x);
    let end = position_at(last);
    let axis_length = world_length(end - start);
    let axis = (end - start) / max(axis_length, 1e-37);
    // The distance from the axis, the reach in the world, and the reach in pixels.
    var greatest = vec3(0.0);
    var path = 0.0;
    var latest = vec3(0.0);
    for (var slot = first + range.x; slot <= last; slot++) {
        let offset = position_at(slot) - start;
        path += world_length(offset - latest);
        latest = offset;
        let part = vertices[slot].flags & VERTEX_PART;
        let flags = parts[part].flags;
        let in_world = select(0.0, parts[part].reach, has(flags, STROKE_WORLD_UNITS));
        let distance = world_length(offset - axis * clamp(dot(offset, axis), 0.0, axis_length));
        greatest = max(greatest, vec3(distance, in_world, reach_in_pixels(part, flags, is_mark)));
    }
    let rounding = ROUNDING * (largest(max(abs(start), abs(end))) + greatest.x);
    let part = vertices[first + range.x].flags & VERTEX_PART;
    let own_width = parts[part].width * select(1.0, -1.0, has(parts[part].flags, STROKE_WORLD_UNITS));
    let width = select(own_width, 0.5 * frame.mapped_width, frame.mapped_width > 0.0);
    let is_drawn = !is_mark && !has(vertices[first + range.x].flags, VERTEX_GHOST);
    let ink = select(0.0, width * parts[part].alpha * min(path / max(axis_length, 1e-37), f32(CLUSTER)), is_drawn);
    return Capsule(start, greatest.x + 2.0 * greatest.y + rounding, end, capsule_bits(range.y, ink, min(greatest.z, WIDEST)));
}

// `task.number` is 1 for the vertex marks.
@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
    let task = tasks[group.y];
    let drawn = id.x * 2u * CLUSTER;
    if drawn >= task.slots {
        return;
    }
    let total = min(task.slots, drawn_count());
    let count = min(total - min(total, drawn), 2u * CLUSTER);
    let first = slot_of_drawn(drawn);
    var split = min(count, CLUSTER);
    for (var index = 1u; index < count; index++) {
        if has(vertices[first + index - 1u].flags, VERTEX_LAST) {
            split = index;
            break;
        }
    }
    for (var half = 0u; half < 2u; half++) {
        let range = select(vec2(0u, split), vec2(split, count), half == 1u);
        capsules[2u * id.x + half] = capsule_of(first, range, task.number == 1u);
    }
}

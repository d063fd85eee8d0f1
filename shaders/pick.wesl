// Finds the segment of a page that is nearest to a pixel, in three dispatches: the best rank, the
// last segment that has it, and what the CPU needs to know of that one.

import constants::{
    FURTHEST_NEIGHBOUR, LAST_PARAMETER, MISSING, STROKE_CROSSES, VERTEX_GHOST, VERTEX_LAST, VERTEX_PART, VERTEX_SPAN,
    VIEW_PERSPECTIVE, WIDE_WORKGROUP,
};
import switches::VALUES;
import package::shared::buffers::{arc_lengths, parts, view};
import package::shared::math::has;
import package::shared::paint::width_at;
import package::shared::segment::{clipped_within, depths, drawn_count, in_pixels, on_screen, slot_of_drawn, world_fraction};
import package::shared::values::{SegmentValues, segment_values};
import package::shared::vertex::{parameter_at, vertex_at};

struct PickQuery {
    pixel: vec2f,
    radius: f32,
    page: u32,
}

// All zeros until a segment is found.
struct PickResult {
    rank: atomic<u32>,
    slot: atomic<u32>,
    flags: u32,
    distance: f32,
    position: vec3f,
    fraction: f32,
    parameters: vec2u,
    unused: vec2u,
}

// The query twice. See `MOST_PLAIN_UNIFORMS` in shaders/link.
var<uniform> queries: array<PickQuery, 2>;
var<storage, read_write> results: array<PickResult>;

struct Candidate {
    // Higher is better, and 0 is out of reach.
    rank: u32,
    distance: f32,
    fraction: f32,
}

fn candidate(query: PickQuery, slot: u32) -> Candidate {
    var out: Candidate;
    let start = vertex_at(slot);
    let part = start.flags & VERTEX_PART;
    let flags = parts[part].flags;
    if has(start.flags, VERTEX_LAST | VERTEX_GHOST) || has(flags, STROKE_CROSSES) {
        return out;
    }
    var values = SegmentValues(vec2(MISSING), vec2(MISSING), vec2(0.0, 1.0));
    if VALUES {
        values = segment_values(slot);
    }
    let widest = max(max(values.width.x, values.width.y), 0.0);
    let segment = clipped_within(on_screen(start.position), on_screen(vertex_at(slot + 1u).position), part, values.kept, widest);
    let delta = segment.b - segment.a;
    let share = saturate(dot(query.pixel - segment.a, delta) / max(dot(delta, delta), 1e-20));
    out.distance = distance(query.pixel, segment.a + delta * share);
    out.fraction = world_fraction(segment, share);
    var width = parts[part].width;
    if parts[part].measure != 0u {
        width = width_at(part, mix(arc_lengths[slot].t.x, arc_lengths[slot].t.y, out.fraction));
    }
    let w = 1.0 / mix(1.0 / segment.w.x, 1.0 / segment.w.y, share);
    let mapped_radius = mix(values.width.x, values.width.y, out.fraction) * view.scale_factor / 2.0;
    let gap = out.distance - select(mapped_radius, in_pixels(width / 2.0, flags, vec2(w)).x, values.width.x == MISSING);
    if !segment.shown || gap > query.radius {
        return out;
    }
    // Strokes under the pixel come first, by depth; then the others, by their gap. Positive floats
    // sort as their bits, and dropping the last few lets equal depths tie.
    let z = depths(segment, start.position, vertex_at(slot + 1u).position);
    let depth = select(mix(z.x, z.y, share), 1.0 - mix(z.x, z.y, share), view.depth_tie > 0.0);
    let key = bitcast<u32>(max(select(gap, select(depth, w, has(view.flags, VIEW_PERSPECTIVE)), gap <= 0.0), 0.0)) >> 6u;
    out.rank = select(0x7fffffffu, 0xffffffffu, gap <= 0.0) - key;
    return out;
}

@compute @workgroup_size(WIDE_WORKGROUP)
fn best_rank(@builtin(global_invocation_id) id: vec3u) {
    let query = queries[id.y];
    if id.x < drawn_count() {
        let rank = candidate(query, slot_of_drawn(id.x)).rank;
        if rank != 0u {
            atomicMax(&results[query.page].rank, rank);
        }
    }
}

@compute @workgroup_size(WIDE_WORKGROUP)
fn last_with_rank(@builtin(global_invocation_id) id: vec3u) {
    let query = queries[id.y];
    let best = atomicLoad(&results[query.page].rank);
    // Two pipelines may round a rank differently.
    if best != 0u && id.x < drawn_count() && candidate(query, slot_of_drawn(id.x)).rank >= best - 1u {
        atomicMax(&results[query.page].slot, slot_of_drawn(id.x) + 1u);
    }
}

@compute @workgroup_size(1)
fn describe(@builtin(global_invocation_id) id: vec3u) {
    let query = queries[id.y];
    let last = atomicLoad(&results[query.page].slot);
    if last == 0u {
        return;
    }
    // Neighbours under a wide stroke tie, so step back to the nearest of them.
    var slot = last - 1u;
    var best = candidate(query, slot);
    for (var tries = 0u; tries < FURTHEST_NEIGHBOUR && slot > 0u; tries++) {
        let earlier = candidate(query, slot - 1u);
        if earlier.rank == 0u || earlier.distance > best.distance {
            break;
        }
        best = earlier;
        slot--;
    }
    let start = vertex_at(slot);
    let end = vertex_at(slot + 1u);
    let same_span = ((start.flags ^ end.flags) & (VERTEX_PART | VERTEX_SPAN)) == 0u;
    results[query.page].flags = start.flags;
    results[query.page].distance = best.distance;
    results[query.page].position = mix(start.position, end.position, best.fraction);
    results[query.page].fraction = best.fraction;
    results[query.page].parameters = vec2(parameter_at(slot), select(LAST_PARAMETER, parameter_at(slot + 1u), same_span));
}

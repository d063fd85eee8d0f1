// Finds the segments that a round may draw, and the box of tiles that each may touch, without setting them up.
//
// A workgroup takes WORKGROUP words of the mask, which has a bit for each slot. It first tests their capsules, and
// then shares the slots of those that may show among its threads.

import constants::{
    CLUSTER, GREATEST_TIE, KEY_LEAD, MARK_SIZE, SLOT_GROUP, STROKE_CROSSES, STROKE_WORLD_UNITS, TILE, VERTEX_LAST, VERTEX_PART,
    VIEW_PERSPECTIVE, WORKGROUP,
};
import switches::{DETAILED, DIRECT, IN_ROUNDS, PIXEL_DEPTH};
import package::cull::boxes::{NO_BOX, cell_shift, packed_box, unpacked_box};
import package::cull::capsule::{CAPSULE_END, CAPSULE_REACH, Capsule};
import package::cull::reach::{corner_margin, reach_in_pixels};
import package::cull::seen::{nearness_of_ends, on_grid};
import package::cull::windows::{LARGEST_BOX, class_of, window_index, work_index};
import package::raster::buffers::{frame, grid, tasks};
import package::raster::footprint::depth_step;
import package::raster::levels::{halves, level_of};
import package::raster::neighbours::{is_dropped, next_slot, values_at};
import package::shared::buffers::{parts, view};
import package::shared::math::{div_ceil, field, has, rounded, world_length};
import package::shared::segment::{clipped_within, in_pixels, on_screen};
import package::shared::vertex::{origin_offset, vertex_at};

var<storage> capsules: array<Capsule>;
var<storage> windows: array<u32>;
// Only a slot whose bit is set has a box.
var<storage, read_write> boxes: array<u32>;
var<storage, read_write> masks: array<u32>;
// How many boxes have each tile as their first.
var<storage, read_write> tile_starts: array<atomic<u32>>;

const CLUSTERS = WORKGROUP * 32u / CLUSTER;

// Each is the workgroup's first slot of CLUSTER, and above 16 bits how many of those are drawn.
var<workgroup> wanted: array<u32, CLUSTERS>;
var<workgroup> wanted_count: atomic<u32>;
var<workgroup> own_masks: array<atomic<u32>, WORKGROUP>;

// The box of whatever lies within `margin` of two pixels, and within a range of nearness; or NO_BOX if no tile wants it.
fn box_if_wanted(a: vec2f, b: vec2f, margin: vec2f, nearness: vec2f, reach: f32) -> u32 {
    let low = max(floor((min(on_grid(a), on_grid(b)) - margin) / f32(TILE)), vec2(0.0));
    let high = min(floor((max(on_grid(a), on_grid(b)) + margin) / f32(TILE)), vec2f(grid.tiles - 1u));
    let first = vec2(rounded(low.x), rounded(low.y));
    let last = vec2(rounded(high.x), rounded(high.y));
    var is_wanted = all(low <= high);
    if IN_ROUNDS {
        let sides = last - first + 1u;
        let window = halves(windows[window_index(vec2(class_of(sides.x), class_of(sides.y)), first.y * grid.tiles.x + first.x)]);
        // A key leads its segment, and a tube's surface or a tie brings it forward. The rest is for rounding.
        let lead = select(KEY_LEAD, reach + GREATEST_TIE + select(0.0, MARK_SIZE, DETAILED), PIXEL_DEPTH) + 0.25;
        let step = depth_step(nearness.y);
        let is_within = level_of(nearness.x - (KEY_LEAD + 0.25) * step) >= window.x && level_of(nearness.y + lead * step) < window.y;
        is_wanted &= is_within || max(sides.x, sides.y) > LARGEST_BOX;
    }
    return select(NO_BOX, packed_box(first, last), is_wanted);
}

fn may_show(capsule: Capsule) -> bool {
    var ends = array(capsule.start, capsule.end);
    if DIRECT {
        ends = array(capsule.start + origin_offset(0u), capsule.end + origin_offset(0u));
    }
    let a = on_screen(ends[0]);
    let b = on_screen(ends[1]);
    // How much each screen coordinate can change within the radius.
    let rows = transpose(view.screen_from_view);
    let spread = capsule.radius * vec4(world_length(rows[0].xyz), world_length(rows[1].xyz), world_length(rows[2].xyz), world_length(rows[3].xyz));
    let w = vec2(min(a.w, b.w) - spread.w, max(a.w, b.w) + spread.w);
    let is_in_depth = capsule.radius >= 0.0 && max(a.z, b.z) + spread.z >= view.near && min(a.z, b.z) - spread.z <= view.far;

    let pixels = vec4(a.xy / max(a.w, 0.5), b.xy / max(b.w, 0.5));
    let reach = f32(field(capsule.bits, CAPSULE_REACH)) / 16.0 * view.scale_factor;
    let margin = (spread.xy + max(abs(pixels.xy), abs(pixels.zw)) * spread.w) / max(w.x, 0.5) + corner_margin(reach);
    let axis = nearness_of_ends(ends, vec2(1.0));
    let parallel = vec2(min(axis.x, axis.y), max(axis.x, axis.y)) + vec2(-1.0, 1.0) * capsule.radius * frame.nearness_scale;
    let nearness = select(parallel, 1.0 / max(w.yx, vec2(0.5)), has(view.flags, VIEW_PERSPECTIVE));
    // Nothing bounds what comes near the eye's plane.
    return is_in_depth && (w.x < 0.5 || box_if_wanted(pixels.xy, pixels.zw, margin, nearness, reach) != NO_BOX);
}

fn box_of(slot: u32, is_mark: bool) -> u32 {
    let start = vertex_at(slot);
    let part = start.flags & VERTEX_PART;
    let flags = select(0u, parts[part].flags, DETAILED);
    let is_cross = DETAILED && (is_mark || has(flags, STROKE_CROSSES));
    let has_segment = !has(start.flags, VERTEX_LAST) && !is_dropped(slot);
    let ends = array(start.position, vertex_at(select(slot, next_slot(slot, true), has_segment && !is_cross)).position);
    let kept = select(values_at(slot).kept, vec2(0.0, 1.0), is_cross);
    let seen = clipped_within(on_screen(ends[0]), on_screen(ends[1]), part, kept, frame.mapped_width);
    var reach = reach_in_pixels(part, flags, is_mark) * view.scale_factor;
    if DETAILED && has(flags, STROKE_WORLD_UNITS) {
        let own = in_pixels(parts[part].reach, flags, seen.w);
        reach = max(reach, max(own.x, own.y));
    }
    let nearness = nearness_of_ends(ends, seen.w);
    let range = vec2(min(nearness.x, nearness.y), max(nearness.x, nearness.y));
    let bits = box_if_wanted(seen.a, seen.b, vec2(corner_margin(reach)), range, reach);
    return select(NO_BOX, bits, seen.shown && (has_segment || is_cross));
}

fn want_if(is_wanted: bool, first: u32, count: u32) {
    if is_wanted {
        wanted[atomicAdd(&wanted_count, 1u)] = first | (min(count, CLUSTER) << 16u);
    }
}

// `task.number` is 1 for the vertex marks.
@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, @builtin(workgroup_id) group: vec3u) {
    let task = tasks[group.y];
    let first = group.x * CLUSTERS * CLUSTER;
    atomicStore(&own_masks[lane], 0u);
    if lane == 0u {
        atomicStore(&wanted_count, 0u);
    }
    workgroupBarrier();

    var slots = min(task.slots - first, CLUSTERS * CLUSTER);
    if IN_ROUNDS {
        slots *= windows[work_index()];
    }
    for (var pair = 2u * CLUSTER * lane; pair < slots; pair += 2u * CLUSTER * WORKGROUP) {
        let index = (first + pair) / CLUSTER;
        let shows = vec2(may_show(capsules[index]), may_show(capsules[index + 1u]));
        let ends = vec2(capsules[index].bits, capsules[index + 1u].bits) & vec2(CAPSULE_END);
        want_if(shows.x || (shows.y && ends.x < CLUSTER), pair, ends.y);
        want_if(ends.y > CLUSTER && (shows.y || (shows.x && ends.x > CLUSTER)), pair + CLUSTER, ends.y - CLUSTER);
    }
    workgroupBarrier();

    let count = atomicLoad(&wanted_count);
    for (var item = lane / CLUSTER; item < count; item += WORKGROUP / CLUSTER) {
        let cluster = halves(wanted[item]);
        let own = cluster.x + lane % CLUSTER;
        let bits = box_of(task.halo + first + own, task.number == 1u);
        if bits != NO_BOX && lane % CLUSTER < cluster.y {
            let sides = unpacked_box(bits, cell_shift());
            boxes[task.first_slot + first + own] = bits;
            atomicOr(&own_masks[own / 32u], 1u << (own % 32u));
            atomicAdd(&tile_starts[sides.y * grid.tiles.x + sides.x], 1u);
        }
    }
    workgroupBarrier();

    if first + 32u * lane < div_ceil(task.slots, SLOT_GROUP) * SLOT_GROUP {
        masks[(task.first_slot + first) / 32u + lane] = atomicLoad(&own_masks[lane]);
    }
}

// Finds the segments that a round may draw, and the box of tiles that each may touch, without setting them up.
//
// A workgroup takes some words of the mask, which has a bit for each slot. It first tests their clusters, and then
// shares those that may show among its threads.

import constants::{CLUSTER, END_LEVEL, SLOT_GROUP, SOFTWARE_WORDS, STROKE_CROSSES, STROKE_WORLD_UNITS, VERTEX_LAST, VERTEX_PART, WORKGROUP};
import switches::{DETAILED, DIRECT, IN_ROUNDS, MERGED, SOFTWARE};
import package::cull::boxes::{cell_shift, packed_box};
import package::cull::reach::{corner_margin, reach_in_pixels};
import package::cull::seen::nearness_of_ends;
import package::cull::sight::{Sight, end_of, sight_of, tiles_near, unpacked_sight};
import package::cull::windows::ANYWHERE;
import package::raster::buffers::{frame, grid, tasks};
import package::raster::levels::halves;
import package::raster::neighbours::{is_dropped, next_slot, values_at};
import package::shared::buffers::{parts, vertices, view};
import package::shared::math::{div_ceil, has};
import package::shared::segment::{clipped_within, in_pixels, on_screen};
import package::shared::vertex::{origin_offset, vertex_at};

var<storage> sights: array<vec4u>;
var<storage> windows: array<u32>;
// Only a slot whose bit is set has a box.
var<storage, read_write> boxes: array<u32>;
var<storage, read_write> masks: array<u32>;
// How many boxes have each tile as their first.
var<storage, read_write> tile_starts: array<atomic<u32>>;

const WORDS = WORKGROUP * select(1u, SOFTWARE_WORDS, SOFTWARE);
const CLUSTERS = WORDS * 32u / CLUSTER;

// Each is the workgroup's first slot of CLUSTER, and above 16 bits how many of those are drawn.
var<workgroup> wanted: array<u32, CLUSTERS>;
var<workgroup> wanted_count: atomic<u32>;
var<workgroup> own_masks: array<atomic<u32>, WORDS>;

fn is_wanted(sight: Sight) -> bool {
    var window = vec2(0u, END_LEVEL);
    if IN_ROUNDS {
        window = halves(windows[sight.window]);
    }
    return sight.levels.y >= window.x && sight.levels.x < window.y;
}

// A vertex, with what it shares with the others of its part.
struct Corner {
    position: vec3f,
    screen: vec4f,
    flags: u32,
    part: u32,
    stroke: u32,
    offset: vec3f,
    reach: f32,
}

fn corner_after(earlier: Corner, slot: u32, is_mark: bool) -> Corner {
    let vertex = vertices[slot];
    var corner = earlier;
    corner.flags = vertex.flags;
    if corner.part != (vertex.flags & VERTEX_PART) {
        corner.part = vertex.flags & VERTEX_PART;
        corner.stroke = select(0u, parts[corner.part].flags, DETAILED);
        corner.reach = reach_in_pixels(corner.part, corner.stroke, is_mark) * view.scale_factor;
        if DIRECT {
            corner.offset = origin_offset(corner.part);
        }
    }
    corner.position = vertex.position + corner.offset;
    corner.screen = on_screen(corner.position);
    return corner;
}

// Notes the box of the slot that has the vertex `start`, as number `index` of the sheet, if the round wants it.
fn bound(slot: u32, index: u32, start: Corner, next: Corner, is_mark: bool) -> bool {
    let is_cross = DETAILED && (is_mark || has(start.stroke, STROKE_CROSSES));
    let has_segment = !has(start.flags, VERTEX_LAST) && !is_dropped(slot);
    var end = next;
    if MERGED {
        end.position = vertex_at(select(slot, next_slot(slot, true), has_segment)).position;
        end.screen = on_screen(end.position);
    }
    let ends = array(start.position, select(end.position, start.position, is_cross));
    let kept = select(values_at(slot).kept, vec2(0.0, 1.0), is_cross);
    let seen = clipped_within(start.screen, select(end.screen, start.screen, is_cross || !has_segment), start.part, kept, frame.mapped_width);
    var reach = start.reach;
    if DETAILED && has(start.stroke, STROKE_WORLD_UNITS) {
        let own = in_pixels(parts[start.part].reach, start.stroke, seen.w);
        reach = max(reach, max(own.x, own.y));
    }
    let nearness = nearness_of_ends(ends, seen.w);
    let tiles = tiles_near(seen.a, seen.b, vec2(corner_margin(reach)));
    let sight = sight_of(tiles, vec2(min(nearness.x, nearness.y), max(nearness.x, nearness.y)), reach);
    let has_box = is_wanted(sight) && seen.shown && (has_segment || is_cross);
    if has_box {
        let first = (tiles.first >> cell_shift()) << cell_shift();
        boxes[index] = packed_box(tiles.first, tiles.last);
        atomicAdd(&tile_starts[first.y * grid.tiles.x + first.x], 1u);
    }
    return has_box;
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
    for (var word = lane; word < WORDS; word += WORKGROUP) {
        atomicStore(&own_masks[word], 0u);
    }
    if lane == 0u {
        atomicStore(&wanted_count, 0u);
    }
    workgroupBarrier();

    let slots = select(0u, min(task.slots - first, CLUSTERS * CLUSTER), is_wanted(Sight(ANYWHERE, vec2(0u))));
    for (var pair = 2u * CLUSTER * lane; pair < slots; pair += 2u * CLUSTER * WORKGROUP) {
        let bits = sights[(first + pair) / (2u * CLUSTER)];
        let shows = vec2(is_wanted(unpacked_sight(bits.xy)), is_wanted(unpacked_sight(bits.zw)));
        let ends = vec2(end_of(bits.xy), end_of(bits.zw));
        want_if(shows.x || (shows.y && ends.x < CLUSTER), pair, ends.y);
        want_if(ends.y > CLUSTER && (shows.y || (shows.x && ends.x > CLUSTER)), pair + CLUSTER, ends.y - CLUSTER);
    }
    workgroupBarrier();

    let count = atomicLoad(&wanted_count);
    if lane < count {
        for (var item = lane; item < count; item += WORKGROUP) {
            let cluster = halves(wanted[item]);
            var start: Corner;
            start.part = VERTEX_PART + 1u;
            start = corner_after(start, task.halo + first + cluster.x, task.number == 1u);
            var bits = 0u;
            for (var own = cluster.x; own < cluster.x + cluster.y; own++) {
                let slot = task.halo + first + own;
                let next = corner_after(start, slot + 1u, task.number == 1u);
                bits |= u32(bound(slot, task.first_slot + first + own, start, next, task.number == 1u)) << (own % 32u);
                start = next;
            }
            atomicOr(&own_masks[cluster.x / 32u], bits);
        }
    }
    workgroupBarrier();

    let words = min(div_ceil(task.slots - first, SLOT_GROUP) * SLOT_GROUP / 32u, WORDS);
    for (var word = lane; word < words; word += WORKGROUP) {
        masks[(task.first_slot + first) / 32u + word] = atomicLoad(&own_masks[word]);
    }
}

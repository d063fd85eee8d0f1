// Chooses the segments of a band: those whose boxes have a tile from `progress.end` up to `progress.band_end`.
// They keep their order in the pool, since it settles ties in depth. One thread takes SLOT_GROUP slots.

import constants::{SLOT_GROUP, WIDE_WORKGROUP, WORKGROUP};
import package::raster::boxes::{NO_BOX, NO_TILE, cell_shift, first_tile_from, unpacked_box};
import package::raster::buffers::{grid, task};
import package::raster::records::{Progress, Segment};

var<storage> boxes: array<vec4u>;
var<storage, read_write> tile_counts: array<atomic<u32>>;
// How many segments each group has in the band, and after the scan where its first one goes. The total comes last.
var<storage, read_write> group_offsets: array<u32>;
var<storage, read_write> segments: array<Segment>;
var<storage, read_write> progress: Progress;

const GROUP_VECTORS = SLOT_GROUP / 4u;

struct Cursor {
    // The column and the row of the first tile that is still to be drawn.
    start: vec2u,
    shift: vec2u,
}

fn cursor() -> Cursor {
    return Cursor(vec2(progress.end % grid.tiles.x, progress.end / grid.tiles.x), cell_shift());
}

fn has_work(group: u32) -> bool {
    return group < task.slots / SLOT_GROUP && progress.end < grid.tiles.x * grid.tiles.y;
}

fn next_tile(bits: u32, at: Cursor) -> u32 {
    return select(first_tile_from(unpacked_box(bits, at.shift), at.start), NO_TILE, bits == NO_BOX);
}

fn next_tiles(bits: vec4u, at: Cursor) -> vec4u {
    return vec4(next_tile(bits.x, at), next_tile(bits.y, at), next_tile(bits.z, at), next_tile(bits.w, at));
}

fn count_if_begun(bits: u32, at: Cursor) {
    let sides = unpacked_box(bits, at.shift);
    let tile = next_tile(bits, at);
    if tile != NO_TILE && tile != sides.y * grid.tiles.x + sides.x {
        atomicAdd(&tile_counts[tile], 1u);
    }
}

// Counts each box that an earlier band has begun at its next tile. `tile_starts` has counted the others.
@compute @workgroup_size(WORKGROUP)
fn count_begun(@builtin(global_invocation_id) id: vec3u) {
    if !has_work(id.x) || progress.end == 0u {
        return;
    }
    let at = cursor();
    for (var index = id.x * GROUP_VECTORS; index < (id.x + 1u) * GROUP_VECTORS; index++) {
        let bits = boxes[index];
        count_if_begun(bits.x, at);
        count_if_begun(bits.y, at);
        count_if_begun(bits.z, at);
        count_if_begun(bits.w, at);
    }
}

@compute @workgroup_size(WORKGROUP)
fn count_chosen(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= task.slots / SLOT_GROUP {
        return;
    }
    var counts = vec4(0u);
    if has_work(id.x) {
        let at = cursor();
        let end = vec4(progress.band_end);
        for (var index = id.x * GROUP_VECTORS; index < (id.x + 1u) * GROUP_VECTORS; index++) {
            counts += vec4u(next_tiles(boxes[index], at) < end);
        }
    }
    group_offsets[task.first_slot / SLOT_GROUP + id.x] = counts.x + counts.y + counts.z + counts.w;
}

var<workgroup> lane_sums: array<u32, WIDE_WORKGROUP>;

// One workgroup scans the counts of all groups.
@compute @workgroup_size(WIDE_WORKGROUP)
fn scan_groups(@builtin(local_invocation_index) lane: u32) {
    let groups = task.slots / SLOT_GROUP;
    let range = min(vec2(lane, lane + 1u) * (groups / WIDE_WORKGROUP + 1u), vec2(groups));
    var sum = 0u;
    for (var group = range.x; group < range.y; group++) {
        sum += group_offsets[group];
    }
    lane_sums[lane] = sum;
    workgroupBarrier();

    var offset = 0u;
    for (var earlier = 0u; earlier < lane; earlier++) {
        offset += lane_sums[earlier];
    }
    for (var group = range.x; group < range.y; group++) {
        let count = group_offsets[group];
        group_offsets[group] = offset;
        offset += count;
    }
    if lane == WIDE_WORKGROUP - 1u {
        group_offsets[groups] = offset;
        progress.band_segments = offset;
    }
}

// Set-up has no binding to spare, so each place in the pool is told its slot through its own `coat`.
fn note_if(is_chosen: bool, place: ptr<function, u32>, slot: u32) {
    if is_chosen {
        segments[*place].coat = slot;
        *place += 1u;
    }
}

@compute @workgroup_size(WORKGROUP)
fn note_chosen(@builtin(global_invocation_id) id: vec3u) {
    if !has_work(id.x) {
        return;
    }
    let at = cursor();
    let end = vec4(progress.band_end);
    let group = task.first_slot / SLOT_GROUP + id.x;
    var place = group_offsets[group];
    let last_place = group_offsets[group + 1u];
    for (var index = id.x * GROUP_VECTORS; index < (id.x + 1u) * GROUP_VECTORS && place < last_place; index++) {
        let are_chosen = next_tiles(boxes[index], at) < end;
        let slot = task.first_slot + 4u * index;
        note_if(are_chosen.x, &place, slot);
        note_if(are_chosen.y, &place, slot + 1u);
        note_if(are_chosen.z, &place, slot + 2u);
        note_if(are_chosen.w, &place, slot + 3u);
    }
}

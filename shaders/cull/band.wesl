// Chooses the segments of a band: those whose boxes have a tile from `progress.end` up to `progress.band_end`.
// They keep their order in the pool, since it settles ties in depth. One thread takes SLOT_GROUP slots.

import constants::{SLOT_GROUP, WIDE_WORKGROUP, WORKGROUP};
import package::cull::boxes::{NO_TILE, cell_shift, first_tile_from, unpacked_box};
import package::raster::buffers::{grid, task, tile_count};
import package::raster::records::{Progress, Segment};

var<storage> boxes: array<u32>;
// A bit for each slot whose box has a tile still to be drawn, and then one for each slot that is chosen.
var<storage, read_write> masks: array<u32>;
var<storage, read_write> tile_counts: array<atomic<u32>>;
// Where each group's first segment goes in the pool, and then where the last one's end. Until `note_chosen`,
// each counts from its workgroup's.
var<storage, read_write> group_offsets: array<u32>;
// The same for each workgroup. `task.stride` is the sheet's first.
var<storage, read_write> workgroup_offsets: array<u32>;
var<storage, read_write> segments: array<Segment>;
var<storage, read_write> progress: Progress;

const GROUP_WORDS = SLOT_GROUP / 32u;

// Goes over the slots of a group that have a box. One loop for all its words keeps a SIMD group's lanes busy.
struct Walk {
    // The word after the one whose `bits` are left, and the group's end.
    word: u32,
    end: u32,
    bits: u32,
    // Those of that word that have passed a sieve.
    passed: u32,
}

// `mask` is the first word of one of the two masks.
fn walk_over(mask: u32, group: u32, has_work: bool) -> Walk {
    let is_due = has_work && group < task.slots / SLOT_GROUP && progress.end < tile_count();
    return Walk(mask + group * GROUP_WORDS, select(0u, mask + (group + 1u) * GROUP_WORDS, is_due), 0u, 0u);
}

fn is_walking(walk: Walk) -> bool {
    return walk.bits != 0u || walk.word < walk.end;
}

const NO_SLOT = 0xffffffffu;

// It is NO_SLOT if this step found none.
fn next_boxed(walk: ptr<function, Walk>) -> u32 {
    if (*walk).bits == 0u {
        (*walk).bits = masks[(*walk).word];
        (*walk).word++;
    }
    let bits = (*walk).bits;
    (*walk).bits = bits & (bits - 1u);
    return select(((*walk).word - 1u) * 32u + countTrailingZeros(bits), NO_SLOT, bits == 0u);
}

// Sets the bit of the latest step's slot in a mask if it `passes`, and clears it otherwise.
fn sift(walk: ptr<function, Walk>, slot: u32, passes: bool, mask: u32) {
    (*walk).passed |= u32(passes) << (slot % 32u);
    if (*walk).bits == 0u {
        masks[mask + (*walk).word - 1u] = (*walk).passed;
        (*walk).passed = 0u;
    }
}

fn next_tile(sides: vec4u) -> u32 {
    return first_tile_from(sides, vec2(progress.end % grid.tiles.x, progress.end / grid.tiles.x));
}

fn takes_all() -> bool {
    return progress.end == 0u && progress.band_end == tile_count();
}

// Counts each box that an earlier band has begun at its next tile. `tile_starts` has counted the others.
// Those that have no tile left are forgotten.
@compute @workgroup_size(WORKGROUP)
fn count_begun(@builtin(global_invocation_id) id: vec3u) {
    for (var walk = walk_over(0u, id.x, progress.end > 0u); is_walking(walk);) {
        let slot = next_boxed(&walk);
        let sides = unpacked_box(boxes[slot], cell_shift());
        let tile = next_tile(sides);
        let goes_on = slot != NO_SLOT && tile != NO_TILE;
        sift(&walk, slot, goes_on, 0u);
        if goes_on && tile != sides.y * grid.tiles.x + sides.x {
            atomicAdd(&tile_counts[tile], 1u);
        }
    }
}

const ROW_LEN = 8u;

var<workgroup> lane_sums: array<u32, WIDE_WORKGROUP>;
var<workgroup> row_sums: array<u32, WIDE_WORKGROUP / ROW_LEN>;

// The sum of the earlier lanes' counts: those of its row, and then the earlier rows.
fn scanned(lane: u32, count: u32) -> u32 {
    lane_sums[lane] = count;
    workgroupBarrier();
    var offset = 0u;
    let is_due = progress.end < tile_count();
    if is_due {
        for (var earlier = lane - lane % ROW_LEN; earlier < lane; earlier++) {
            offset += lane_sums[earlier];
        }
    }
    if lane % ROW_LEN == ROW_LEN - 1u {
        row_sums[lane / ROW_LEN] = offset + count;
    }
    workgroupBarrier();
    if is_due {
        for (var row = 0u; row < lane / ROW_LEN; row++) {
            offset += row_sums[row];
        }
    }
    return offset;
}

@compute @workgroup_size(WORKGROUP)
fn count_chosen(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
    var count = 0u;
    var walk = walk_over(0u, id.x, true);
    for (; takes_all() && walk.word < walk.end; walk.word++) {
        count += countOneBits(masks[walk.word]);
    }
    while is_walking(walk) {
        let slot = next_boxed(&walk);
        let is_chosen = slot != NO_SLOT && next_tile(unpacked_box(boxes[slot], cell_shift())) < progress.band_end;
        sift(&walk, slot, is_chosen, task.slots / 32u);
        count += u32(is_chosen);
    }
    let offset = scanned(lane, count);
    if id.x < task.slots / SLOT_GROUP {
        group_offsets[task.first_slot / SLOT_GROUP + id.x] = offset;
    }
    if lane == WORKGROUP - 1u {
        workgroup_offsets[task.stride + id.x / WORKGROUP] = offset + count;
    }
}

// One workgroup scans the counts of all `task.stride` workgroups.
@compute @workgroup_size(WIDE_WORKGROUP)
fn scan_workgroups(@builtin(local_invocation_index) lane: u32) {
    let range = min(vec2(lane, lane + 1u) * (task.stride / WIDE_WORKGROUP + 1u), vec2(task.stride));
    var sum = 0u;
    for (var index = range.x; index < range.y; index++) {
        sum += workgroup_offsets[index];
    }
    var offset = scanned(lane, sum);
    for (var index = range.x; index < range.y; index++) {
        let count = workgroup_offsets[index];
        workgroup_offsets[index] = offset;
        offset += count;
    }
    if lane == WIDE_WORKGROUP - 1u {
        progress.band_segments = min(offset, task.capacity);
        progress.set_up += progress.band_segments;
        group_offsets[task.slots / SLOT_GROUP] = min(offset, task.capacity);
    }
}

// Set-up has no binding to spare, so each place in the pool is told its slot through its own `coat`.
// Only a single crowded tile has more segments than there are places.
@compute @workgroup_size(WORKGROUP)
fn note_chosen(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= task.slots / SLOT_GROUP {
        return;
    }
    let group = task.first_slot / SLOT_GROUP + id.x;
    var place = min(workgroup_offsets[task.stride + id.x / WORKGROUP] + group_offsets[group], task.capacity);
    group_offsets[group] = place;
    let mask = select(task.slots / 32u, 0u, takes_all());
    for (var walk = walk_over(mask, id.x, true); is_walking(walk);) {
        let slot = next_boxed(&walk);
        if slot != NO_SLOT && place < task.capacity {
            segments[place].coat = task.first_slot + slot - 32u * mask;
            place++;
        }
    }
}

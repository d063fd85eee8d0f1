// Sorts each tile's list from front to back: first its blocks, and then by merging runs of twice the
// length in each pass. One thread for each block, so a list of millions is shared out like any other.

import constants::{SORT_BLOCK, WORKGROUP};
import package::raster::buffers::{grid, progress, task, tiles};
import package::raster::entries::{NO_ENTRY, entry_at, precedes, tile_at};
import package::raster::set_entry::set_entry;

// Where a list lies once it has runs of this length. Its last pass ends in the first half.
fn half_of(length: u32, run: u32) -> u32 {
    let passes_left = 32u - countLeadingZeros((length - 1u) >> countTrailingZeros(run));
    return (passes_left & 1u) * grid.half;
}

fn entry_or_none(index: u32, end: u32) -> vec2u {
    return select(NO_ENTRY, entry_at(index), index < end);
}

fn order(a: ptr<function, vec2u>, b: ptr<function, vec2u>) {
    let swaps = precedes(*b, *a);
    let first = select(*a, *b, swaps);
    *b = select(*b, *a, swaps);
    *a = first;
}

// Batcher's network for eight.
fn sort_block(first: u32, end: u32, to: u32) {
    var a = entry_at(first);
    var b = entry_or_none(first + 1u, end);
    var c = entry_or_none(first + 2u, end);
    var d = entry_or_none(first + 3u, end);
    var e = entry_or_none(first + 4u, end);
    var f = entry_or_none(first + 5u, end);
    var g = entry_or_none(first + 6u, end);
    var h = entry_or_none(first + 7u, end);
    order(&a, &b); order(&c, &d); order(&e, &f); order(&g, &h);
    order(&a, &c); order(&b, &d); order(&e, &g); order(&f, &h);
    order(&b, &c); order(&f, &g);
    order(&a, &e); order(&b, &f); order(&c, &g); order(&d, &h);
    order(&c, &e); order(&d, &f);
    order(&b, &c); order(&d, &e); order(&f, &g);
    set_entry(to, a); set_entry(to + 1u, b); set_entry(to + 2u, c); set_entry(to + 3u, d);
    set_entry(to + 4u, e); set_entry(to + 5u, f); set_entry(to + 6u, g); set_entry(to + 7u, h);
}

// Writes one block of the merge of two runs: the one that starts `skipped` entries into it.
fn merge_block(first: u32, middle: u32, end: u32, skipped: u32, to: u32) {
    // Merge path: how many of the skipped entries come from the first run.
    var low = skipped - min(skipped, end - middle);
    var high = min(skipped, middle - first);
    while low < high {
        let taken = (low + high) / 2u;
        if precedes(entry_at(first + taken), entry_at(middle + skipped - taken - 1u)) {
            low = taken + 1u;
        } else {
            high = taken;
        }
    }
    var next = vec2(first + low, middle + skipped - low);
    var left = entry_or_none(next.x, middle);
    var right = entry_or_none(next.y, end);
    for (var i = 0u; i < SORT_BLOCK; i++) {
        let takes_left = precedes(left, right);
        set_entry(to + i, select(right, left, takes_left));
        next += select(vec2(0u, 1u), vec2(1u, 0u), takes_left);
        let following = entry_or_none(select(next.y, next.x, takes_left), select(end, middle, takes_left));
        left = select(left, following, takes_left);
        right = select(following, right, takes_left);
    }
}

// Takes the block at `index` into a run of this length.
fn sort_at(index: u32, run: u32) {
    let tile = tile_at(index);
    let start = tiles[tile].start;
    let length = tiles[tile].length;
    let is_first = run == SORT_BLOCK;
    if length <= select(run / 2u, 1u, is_first) || index - start >= length {
        return;
    }
    let to = half_of(length, run) + index;
    if is_first {
        sort_block(index, start + length, to);
    } else {
        let source = half_of(length, run / 2u) + start;
        let skipped = (index - start) & (run - 1u);
        let first = index - start - skipped;
        merge_block(source + first, source + min(first + run / 2u, length), source + min(first + run, length), skipped, to);
    }
}

// `task.number` is the length of the runs that this pass makes. There are as many threads as blocks are expected.
@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
    let has_work = task.number == SORT_BLOCK || progress.turn_longest > task.number / 2u;
    let end = select(0u, progress.turn_entries, has_work);
    for (var index = id.x * SORT_BLOCK; index < end; index += workgroups.x * WORKGROUP * SORT_BLOCK) {
        sort_at(index, task.number);
    }
}

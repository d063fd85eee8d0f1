// Sums the tiles' counts in row order, and finds the tile at which they exceed `task.capacity`. It takes two
// dispatches of one thread per row.
//
// With CHOOSES_BAND the counts are segments, and that tile ends a band. Otherwise they are entries, that tile
// ends the turn, and the sums are the positions of the lists.

import constants::{SORT_BLOCK, WORKGROUP};
import switches::CHOOSES_BAND;
import package::raster::buffers::{grid, task, tile_count};
import package::raster::records::{Progress, Tile};
import package::shared::math::div_ceil;

var<storage, read_write> tile_counts: array<u32>;
var<storage> tile_starts: array<u32>;
// The sum of each row, and its greatest count.
var<storage, read_write> row_counts: array<vec2u>;
var<storage, read_write> tiles: array<Tile>;
var<storage, read_write> progress: Progress;
var<storage, read_write> large_segments: array<u32>;

// This is far more than any plan allows for, and twice it still fits a word.
const TOO_MANY = 0x7fffffffu;

fn count_of(tile: u32) -> u32 {
    if CHOOSES_BAND {
        return tile_counts[tile] + select(0u, tile_starts[tile], tile >= progress.end);
    }
    return div_ceil(tile_counts[tile], SORT_BLOCK) * SORT_BLOCK;
}

fn joined(a: vec2u, b: vec2u) -> vec2u {
    return vec2(min(a.x + b.x, TOO_MANY), max(a.y, b.y));
}

@compute @workgroup_size(WORKGROUP)
fn within_rows(@builtin(global_invocation_id) id: vec3u) {
    if id.x < grid.tiles.y {
        var counts = vec2(0u);
        for (var tile = id.x * grid.tiles.x; tile < (id.x + 1u) * grid.tiles.x; tile++) {
            counts = joined(counts, vec2(count_of(tile)));
        }
        row_counts[id.x] = counts;
    }
}

// The turn takes the tiles before `cut`, which have `entries`. `whole` sums up all the lists that were counted.
fn begin_turn(cut: u32, entries: u32, whole: vec2u) {
    let end = min(cut, select(tile_count(), progress.band_end, grid.is_banded != 0u));
    progress.round_turns += u32(end > progress.end);
    progress.turns = max(progress.turns, progress.round_turns + u32(end < tile_count()));
    progress.first = progress.end;
    progress.end = end;
    progress.turn_entries = entries;
    progress.entries = max(progress.entries, min(progress.round_entries + whole.x, TOO_MANY));
    progress.round_entries = min(progress.round_entries + entries, TOO_MANY);
    progress.longest = max(progress.longest, whole.y);
    progress.turn_longest = whole.y;
    progress.fits = u32(end == tile_count() && progress.unfinished_tiles == 0u && progress.longest <= grid.most_per_tile);
}

@compute @workgroup_size(WORKGROUP)
fn across_rows(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= grid.tiles.y {
        return;
    }
    var position = 0u;
    var whole = vec2(0u);
    for (var row = 0u; row < grid.tiles.y; row++) {
        position = select(position, whole.x, row == id.x);
        whole = joined(whole, row_counts[row]);
    }
    let starts_within = position <= task.capacity;
    var cut = id.x * grid.tiles.x;
    var before_cut = position;
    var at_cut = 0u;
    for (var tile = id.x * grid.tiles.x; tile < (id.x + 1u) * grid.tiles.x; tile++) {
        let count = count_of(tile);
        if !CHOOSES_BAND {
            // Of a list that has outgrown the plan, this frame draws only some.
            tiles[tile].start = position;
            tiles[tile].length = min(tile_counts[tile], grid.most_per_tile);
        }
        position = min(position + count, TOO_MANY);
        let is_within = position <= task.capacity;
        at_cut = select(at_cut, count, tile == cut);
        cut += u32(is_within);
        before_cut = select(before_cut, position, is_within);
        // The next count needs zeros. Writing a list counts it down to zero, so only the others are cleared.
        if CHOOSES_BAND || (grid.is_banded != 0u && !is_within) {
            tile_counts[tile] = 0u;
        }
    }
    // Exactly one thread has the cut in its row.
    if !starts_within || (position <= task.capacity && id.x + 1u < grid.tiles.y) {
        return;
    }
    large_segments[0] = 0u;
    if CHOOSES_BAND {
        // A tile that the pool cannot hold is a band by itself, so that the picture still gets on.
        let is_crowded = before_cut == 0u && at_cut > task.capacity;
        progress.band_end = cut + u32(is_crowded);
        progress.crowded = max(progress.crowded, select(0u, at_cut, is_crowded));
    } else {
        begin_turn(cut, before_cut, whole);
    }
}

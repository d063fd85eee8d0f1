// Sums the tiles' counts in row order, and finds the tile at which they exceed `task.capacity`. It takes two
// dispatches of one thread per row.
//
// With CHOOSES_BAND the counts are segments, and that tile ends a band. Otherwise they are entries, that tile
// ends the turn, and the sums are the positions of the lists.

import constants::{SORT_BLOCK, WORKGROUP};
import switches::CHOOSES_BAND;
import package::raster::buffers::{grid, task};
import package::raster::records::Progress;
import package::shared::math::div_ceil;

var<storage, read_write> tile_counts: array<u32>;
var<storage> tile_starts: array<u32>;
// The sum of each row, and its greatest count.
var<storage, read_write> row_counts: array<vec2u>;
var<storage, read_write> tiles: array<vec2u>;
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
fn begin_turn(cut: u32, entries: u32, whole: vec2u, is_planned: bool) {
    let tile_count = grid.tiles.x * grid.tiles.y;
    let end = min(cut, select(tile_count, progress.band_end, grid.is_banded != 0u));
    progress.turns += u32(end > progress.end);
    progress.first = select(end, progress.end, is_planned);
    progress.end = end;
    progress.turn_entries = select(0u, entries, is_planned);
    progress.entries = max(progress.entries, min(progress.drawn_entries + whole.x, TOO_MANY));
    progress.drawn_entries = min(progress.drawn_entries + progress.turn_entries, TOO_MANY);
    progress.longest = max(progress.longest, whole.y);
    progress.turn_longest = whole.y;
    progress.has_skipped |= u32(!is_planned);
    progress.fits = u32(end == tile_count && progress.has_skipped == 0u);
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
    let is_planned = whole.x <= grid.most_entries && whole.y <= grid.most_per_tile;
    let starts_within = position <= task.capacity;
    var cut = id.x * grid.tiles.x;
    var before_cut = position;
    var at_cut = 0u;
    for (var tile = id.x * grid.tiles.x; tile < (id.x + 1u) * grid.tiles.x; tile++) {
        let count = count_of(tile);
        if !CHOOSES_BAND {
            tiles[tile] = vec2(position, tile_counts[tile]);
        }
        position = min(position + count, TOO_MANY);
        let is_within = position <= task.capacity;
        at_cut = select(at_cut, count, tile == cut);
        cut += u32(is_within);
        before_cut = select(before_cut, position, is_within);
        // The next count needs zeros. Writing a list counts it down to zero, so only the others are cleared.
        if CHOOSES_BAND || (grid.is_banded != 0u && !(is_within && is_planned)) {
            tile_counts[tile] = 0u;
        }
    }
    // Exactly one thread has the cut in its row.
    if !starts_within || (position <= task.capacity && id.x + 1u < grid.tiles.y) {
        return;
    }
    large_segments[0] = 0u;
    if CHOOSES_BAND {
        progress.band_end = cut;
        progress.crowded = select(0u, at_cut, at_cut > task.capacity);
    } else {
        begin_turn(cut, before_cut, whole, is_planned);
    }
}

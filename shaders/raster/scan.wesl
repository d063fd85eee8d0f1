// Turns the tiles' counts into the positions of their lists, in two dispatches of one thread per row.

import constants::{SORT_BLOCK, WORKGROUP};
import package::raster::buffers::grid;
import package::raster::records::ListCounts;
import package::shared::math::div_ceil;

var<storage> tile_counts: array<u32>;
// The entries of each row, and its longest list.
var<storage, read_write> row_counts: array<vec2u>;
var<storage, read_write> tiles: array<vec2u>;
var<storage, read_write> list_counts: ListCounts;

// Far more than any plan allows for.
const TOO_MANY = 0x7fffffffu;

fn padded(count: u32) -> u32 {
    return div_ceil(count, SORT_BLOCK) * SORT_BLOCK;
}

fn joined(a: vec2u, b: vec2u) -> vec2u {
    return vec2(min(a.x + b.x, TOO_MANY), max(a.y, b.y));
}

@compute @workgroup_size(WORKGROUP)
fn within_rows(@builtin(global_invocation_id) id: vec3u) {
    if id.x < grid.tiles.y {
        var counts = vec2(0u);
        for (var tile = id.x * grid.tiles.x; tile < (id.x + 1u) * grid.tiles.x; tile++) {
            counts = joined(counts, vec2(padded(tile_counts[tile])));
        }
        row_counts[id.x] = counts;
    }
}

@compute @workgroup_size(WORKGROUP)
fn across_rows(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= grid.tiles.y {
        return;
    }
    var before = vec2(0u);
    for (var row = 0u; row < id.x; row++) {
        before = joined(before, row_counts[row]);
    }
    var position = before.x;
    for (var tile = id.x * grid.tiles.x; tile < (id.x + 1u) * grid.tiles.x; tile++) {
        tiles[tile] = vec2(position, tile_counts[tile]);
        position += padded(tile_counts[tile]);
    }
    if id.x + 1u == grid.tiles.y {
        let whole = joined(before, row_counts[id.x]);
        list_counts = ListCounts(whole.x, whole.y, u32(whole.x <= grid.most_entries && whole.y <= grid.most_per_tile), 0u);
    }
}

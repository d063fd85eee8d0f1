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
    var position = 0u;
    var whole = vec2(0u);
    for (var row = 0u; row < grid.tiles.y; row++) {
        position = select(position, whole.x, row == id.x);
        whole = joined(whole, row_counts[row]);
    }
    let fits = whole.x <= grid.most_entries && whole.y <= grid.most_per_tile;
    for (var tile = id.x * grid.tiles.x; tile < (id.x + 1u) * grid.tiles.x; tile++) {
        // Lists that do not fit lie past every task, so that none is drawn.
        tiles[tile] = select(vec2(TOO_MANY, 1u), vec2(position, tile_counts[tile]), fits);
        position += padded(tile_counts[tile]);
    }
    if id.x == 0u {
        list_counts = ListCounts(whole.x, whole.y, u32(fits), 0u);
    }
}

// Finds the tiles that each segment touches. It runs once to count them, and again to write the entries.
// One pipeline does both, since two compilations could round differently and disagree.
//
// x is the segment, and y a strip of tile rows, which bounds a thread's work.

import constants::{SEGMENT_NONE, SHAPE_KIND, SORT_BLOCK, TILE, WORKGROUP};
import switches::BY_DEPTH;
import package::raster::buffers::{grid, list_counts, segments, task, tiles};
import package::raster::entries::{is_in_task};
import package::raster::set_entry::set_entry;
import package::raster::footprint::{depth_key, footprint_of, nearness_beside};
import package::shared::math::{field, rounded};

var<storage, read_write> tile_counts: array<atomic<u32>>;
var<storage, read_write> block_tiles: array<u32>;

// From a tile's middle to the centres of its outermost pixels.
const HALF_TILE = f32(TILE - 1u) / 2.0;

// The x at which tiles' middles lie within `reach` of a line through the origin, as a function of their y.
struct Slab {
    slope: f32,
    half_width: f32,
}

fn slab(normal: vec2f, reach: f32) -> Slab {
    let is_level = abs(normal.x) < 1e-6;
    let inverse = 1.0 / select(normal.x, 1.0, is_level);
    let padded = reach + HALF_TILE * (abs(normal.x) + abs(normal.y));
    return Slab(select(-normal.y * inverse, 0.0, is_level), select(padded * abs(inverse), 1e18, is_level));
}

// The tiles whose middles lie in a range, as the first and the one after the last.
fn tile_range(low: f32, high: f32, count: u32) -> vec2u {
    let range = clamp(vec2(ceil(low / f32(TILE) - 0.5), floor(high / f32(TILE) + 0.5)), vec2(0.0), vec2(f32(count)));
    return vec2(rounded(range.x), rounded(range.y));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let counting = task.end == 0u;
    // A frame plans turns to spare, which lie past the last entry.
    if id.x >= task.slots || !(counting || (list_counts.fits != 0u && task.first < list_counts.entries)) {
        return;
    }
    if field(segments[id.x].shape, SHAPE_KIND) == SEGMENT_NONE {
        return;
    }
    let segment = segments[id.x];
    let footprint = footprint_of(segment);
    let centre = footprint.centre - vec2(0.0, f32(grid.top));
    let extent = footprint.extent + HALF_TILE;
    let rows = clamp(tile_range(centre.y - extent.y, centre.y + extent.y, grid.tiles.y), vec2(id.y * task.strip_rows), vec2((id.y + 1u) * task.strip_rows));
    let ends = slab(segment.direction, footprint.half_size.x);
    let sides = slab(vec2(-segment.direction.y, segment.direction.x), footprint.half_size.y);
    let in_turns = !counting && task.end - task.first < grid.most_entries;

    // One loop over all its tiles keeps a SIMD group's lanes busy, whatever their rows' lengths.
    var row = rows.x;
    var columns = vec2(0u);
    loop {
        if columns.x >= columns.y {
            if row >= rows.y {
                break;
            }
            let y = (f32(row) + 0.5) * f32(TILE) - centre.y;
            let low = max(max(ends.slope * y - ends.half_width, sides.slope * y - sides.half_width), -extent.x);
            let high = min(min(ends.slope * y + ends.half_width, sides.slope * y + sides.half_width), extent.x);
            columns = tile_range(centre.x + low, centre.x + high, grid.tiles.x);
            if in_turns && columns.x < columns.y {
                let first = tiles[row * grid.tiles.x + columns.x].x;
                let last = tiles[row * grid.tiles.x + columns.y - 1u];
                columns.y = select(0u, columns.y, is_in_task(vec2(first, last.x + last.y - first)));
            }
            row++;
        }
        if columns.x < columns.y {
            let tile = (row - 1u) * grid.tiles.x + columns.x;
            let rank = atomicAdd(&tile_counts[tile], 1u);
            if !counting && (!in_turns || is_in_task(tiles[tile])) {
                let index = tiles[tile].x + rank - task.origin;
                var key = 0u;
                if BY_DEPTH {
                    let middle = (vec2(f32(columns.x), f32(row - 1u)) + 0.5) * f32(TILE) + vec2(0.0, f32(grid.top));
                    key = depth_key(nearness_beside(segment, middle));
                }
                set_entry(index, vec2(key, ~(task.first_slot + id.x)));
                if rank % SORT_BLOCK == 0u {
                    block_tiles[index / SORT_BLOCK] = tile;
                }
            }
            columns.x++;
        }
    }
}

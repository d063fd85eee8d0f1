// Finds the tiles that each segment touches. It runs once to count them, and again to write the entries.
// One pipeline does both, since two compilations could round differently and disagree.
//
// x is the segment, and y a strip of tile rows, which bounds a thread's work. A thread leaves a large segment
// to a second dispatch, in which a workgroup shares its rows.

import constants::{GREATEST_TIE, MOST_LARGE_SEGMENTS, SEGMENT_NONE, SHAPE_KIND, SORT_BLOCK, TILE, WORKGROUP};
import switches::{BY_DEPTH, IN_ROUNDS, PIXEL_DEPTH};
import package::raster::buffers::{grid, progress, segments, task, tile_count, tiles};
import package::raster::footprint::{depth_key, depth_step, footprint_of, nearness_beside};
import package::raster::levels::{halves, level_of, level_of_key};
import package::raster::set_entry::set_entry;
import package::raster::spread::item_of;
import package::shared::math::{field, rounded};

var<storage, read_write> tile_counts: array<atomic<u32>>;
var<storage, read_write> block_tiles: array<u32>;
// Their number, and then the slot and the strip of each.
var<storage, read_write> large_segments: array<atomic<u32>>;

// A large segment touches more tiles than this.
const LARGE_TILES = 512.0;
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

// Tells whether the second dispatch has room for the segment.
fn hand_on(slot: u32, strip: u32) -> bool {
    let index = atomicAdd(&large_segments[0], 1u);
    if index < MOST_LARGE_SEGMENTS {
        atomicStore(&large_segments[1u + 2u * index], slot);
        atomicStore(&large_segments[2u + 2u * index], strip);
    }
    return index < MOST_LARGE_SEGMENTS;
}

// Whether this round draws an entry in its tile. `nearest` is the least level that its segment can show at.
fn is_in_round(tile: u32, key: u32, nearest: u32) -> bool {
    if !IN_ROUNDS {
        return true;
    }
    let window = halves(tiles[tile].window);
    let level = level_of_key(key);
    return level >= window.x && level < window.y && (!PIXEL_DEPTH || nearest < halves(tiles[tile].saved_and_floor).y);
}

// `task.number` is 0 for counting.
@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, @builtin(workgroup_id) group: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let counting = task.number == 0u;
    let is_banded = grid.is_banded != 0u;
    let counted = vec2(progress.end, select(tile_count(), progress.band_end, is_banded));
    let wanted = select(vec2(progress.first, progress.end), counted, counting);
    if wanted.x >= wanted.y {
        return;
    }
    var slot = item_of(group.x, lane, groups.x);
    var strip = group.y;
    var has_work = slot < select(task.slots, progress.band_segments, is_banded);
    if task.shares_large != 0u {
        let index = group.x;
        slot = atomicLoad(&large_segments[1u + 2u * index]);
        strip = atomicLoad(&large_segments[2u + 2u * index]);
        has_work = index < atomicLoad(&large_segments[0]);
    }
    if !has_work {
        return;
    }
    if field(segments[slot].shape, SHAPE_KIND) == SEGMENT_NONE {
        return;
    }
    let segment = segments[slot];
    let footprint = footprint_of(segment);
    let centre = footprint.centre - vec2(0.0, f32(grid.top));
    let extent = footprint.extent + HALF_TILE;
    let own_rows = tile_range(centre.y - extent.y, centre.y + extent.y, grid.tiles.y);
    let rows = clamp(own_rows, vec2(strip * task.stride), vec2((strip + 1u) * task.stride));
    let ends = slab(segment.direction, footprint.half_size.x);
    let sides = slab(vec2(-segment.direction.y, segment.direction.x), footprint.half_size.y);
    let row_tiles = min(min(min(ends.half_width, sides.half_width), extent.x) * (2.0 / f32(TILE)), f32(grid.tiles.x));
    if task.shares_large == 0u && f32(i32(rows.y) - i32(rows.x) - 1) * row_tiles > LARGE_TILES {
        if hand_on(slot, strip) {
            return;
        }
    }

    let nearness = max(segment.nearness.x, segment.nearness.y);
    let nearest = level_of(nearness + (segment.radius + GREATEST_TIE) * depth_step(nearness));

    // One loop over all its tiles keeps a SIMD group's lanes busy, whatever their rows' lengths.
    let row_step = select(1u, WORKGROUP, task.shares_large != 0u);
    var next_row = rows.x + (lane & (row_step - 1u));
    var row = 0u;
    var columns = vec2(0u);
    loop {
        if columns.x >= columns.y {
            row = next_row;
            next_row += row_step;
            let row_start = row * grid.tiles.x;
            if row >= rows.y || row_start >= wanted.y {
                break;
            }
            let y = (f32(row) + 0.5) * f32(TILE) - centre.y;
            let low = max(max(ends.slope * y - ends.half_width, sides.slope * y - sides.half_width), -extent.x);
            let high = min(min(ends.slope * y + ends.half_width, sides.slope * y + sides.half_width), extent.x);
            let wanted_columns = max(wanted, vec2(row_start)) - row_start;
            columns = clamp(tile_range(centre.x + low, centre.x + high, grid.tiles.x), wanted_columns.xx, wanted_columns.yy);
        }
        if columns.x < columns.y {
            let tile = row * grid.tiles.x + columns.x;
            var key = 0u;
            if BY_DEPTH && (IN_ROUNDS || !counting) {
                let middle = (vec2(f32(columns.x), f32(row)) + 0.5) * f32(TILE) + vec2(0.0, f32(grid.top));
                key = depth_key(nearness_beside(segment, middle));
            }
            if is_in_round(tile, key, nearest) {
                // Writing counts the list down again, which leaves the counts of later turns as they are.
                let rank = atomicAdd(&tile_counts[tile], select(0xffffffffu, 1u, counting)) - 1u;
                if !counting {
                    let index = tiles[tile].start + rank;
                    set_entry(index, vec2(key, ~slot));
                    if rank % SORT_BLOCK == 0u {
                        block_tiles[index / SORT_BLOCK] = tile;
                    }
                }
            }
            columns.x++;
        }
    }
}

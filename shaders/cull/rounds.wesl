// Gives each tile the window of levels that it draws in a round. A window starts where the last one ended, and
// takes in about twice the ink, until the tile is opaque. src/gpu/raster/rounds.rs has a drawing.

import constants::{BOX_CLASSES, END_LEVEL, INK_CELL, INK_UNIT, OPAQUE_BELOW, ROUNDS, TILE, WORKGROUP};
import switches::{DETAILED, HOST_DEPTH};
import package::cull::windows::{ANYWHERE, LARGEST_BOX, class_of, window_index};
import package::raster::buffers::{grid, task, tile_count};
import package::raster::host_depth::host_nearness;
import package::raster::levels::{cell_counts, from_halves, halves, level_of};
import package::raster::records::{Progress, Tile};
import package::raster::saved::{TILE_PIXELS, saved_clear, saved_index, saved_solid_nearness};
import package::shared::math::{HUGE, rounded};

var<storage, read_write> ink: array<u32>;
var<storage, read_write> tiles: array<Tile>;
var<storage, read_write> tile_starts: array<u32>;
var<storage, read_write> windows: array<u32>;
var<storage, read_write> progress: Progress;
var<storage, read_write> round_counts: RoundCounts;

struct RoundCounts {
    // The tiles that have asked for a place for their pixels.
    saved: atomic<u32>,
    // Those that have work in this round, and those that may have more after it.
    open: atomic<u32>,
    unfinished: atomic<u32>,
}

// About so many coats of thin strokes make all of a tile opaque. Solid parts of wide ones take fewer.
const FIRST_COATS = select(14.0, 6.0, DETAILED);
const COATS_GROWTH = 2.0;
// A round is not worth its start for less than this share more ink.
const LEAST_REST = 1.3;
const NO_WINDOW = END_LEVEL;

// Leaves the level at which each round but the last ends in the first planes of `ink`. One thread per cell.
@compute @workgroup_size(WORKGROUP)
fn plan_windows(@builtin(global_invocation_id) id: vec3u) {
    let count = cell_counts().x * cell_counts().y;
    if id.x >= count {
        return;
    }
    var wanted = vec4(1.0, COATS_GROWTH, pow(COATS_GROWTH, 2.0), pow(COATS_GROWTH, 3.2));
    wanted *= FIRST_COATS * INK_UNIT * f32(INK_CELL * INK_CELL);
    // Each bin adds the share of itself that lies before a window's end.
    var bins = vec4(0.0);
    var sum = 0.0;
    for (var bin = 0u; bin < grid.ink_bins; bin++) {
        let own = f32(ink[bin * count + id.x]);
        bins += saturate((wanted - sum) / max(own, 1e-3));
        sum += own;
    }
    let ends = select(min(bins * f32(1u << grid.bin_shift), vec4(f32(END_LEVEL))), vec4(f32(END_LEVEL)), vec4(sum) < LEAST_REST * wanted);
    for (var round = 0u; round + 1u < ROUNDS; round++) {
        ink[round * count + id.x] = rounded(ends[round]);
    }
}

// The first level that all the tile's pixels hide. `saved` is 0 before it has been drawn.
fn floor_of(corner: vec2u, saved: u32) -> u32 {
    var furthest = select(-HUGE, HUGE, HOST_DEPTH || saved != 0u);
    for (var pixel = 0u; pixel < TILE_PIXELS && furthest > -HUGE; pixel++) {
        if saved != 0u {
            // The solid part of a wide stroke can still come before paint that is opaque.
            let index = saved_index(saved - 1u, pixel);
            furthest = min(furthest, select(saved_solid_nearness(index), HUGE, !DETAILED && saved_clear(index) < OPAQUE_BELOW));
        } else if HOST_DEPTH {
            furthest = min(furthest, host_nearness(corner + vec2(pixel % TILE, pixel / TILE)));
        }
    }
    return select(level_of(furthest) + 1u, 0u, furthest == HUGE);
}

// One thread per tile. `task.number` is the round.
@compute @workgroup_size(WORKGROUP)
fn advance(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= tile_count() {
        return;
    }
    var start = 0u;
    var saved = 0u;
    if task.number > 0u {
        // A tile that the last round's turns did not reach still has to draw that window.
        let window = halves(tiles[id.x].window);
        start = select(window.x, window.y, id.x < progress.end);
        saved = halves(tiles[id.x].saved_and_floor).x;
    }
    let corner = vec2(id.x % grid.tiles.x, id.x / grid.tiles.x) * TILE;
    var floor = 0u;
    if start < END_LEVEL {
        floor = floor_of(corner, select(0u, saved, start > 0u));
    }
    let cell = corner / INK_CELL;
    var end = max(ink[(task.number * cell_counts().y + cell.y) * cell_counts().x + cell.x], start + 1u);
    if task.number + 1u == ROUNDS || end >= floor {
        end = END_LEVEL;
    }
    if task.number == 0u && end < END_LEVEL {
        saved = atomicAdd(&round_counts.saved, 1u) + 1u;
        saved = select(saved, 0u, saved > grid.saved_tiles);
    }
    end = select(end, END_LEVEL, saved == 0u);
    start = select(start, END_LEVEL, start > 0u && floor == 0u);
    tiles[id.x].window = from_halves(start, end);
    tiles[id.x].saved_and_floor = from_halves(saved, floor);
    tile_starts[id.x] = 0u;
    if start < END_LEVEL {
        atomicAdd(&round_counts.open, 1u);
        atomicAdd(&round_counts.unfinished, u32(end < END_LEVEL));
    }
}

fn joined(a: vec2u, b: vec2u) -> vec2u {
    return vec2(min(a.x, b.x), max(a.y, b.y));
}

fn begin_round() {
    let has_work = atomicExchange(&round_counts.open, 0u) != 0u;
    windows[ANYWHERE] = select(NO_WINDOW, from_halves(0u, END_LEVEL), has_work);
    progress.unfinished_tiles = atomicExchange(&round_counts.unfinished, 0u);
    progress.saving_tiles = atomicLoad(&round_counts.saved);
    progress.end = select(tile_count(), 0u, has_work);
    progress.round_entries = 0u;
    progress.round_turns = 0u;
}

// One thread per tile.
@compute @workgroup_size(WORKGROUP)
fn spread_along_rows(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= tile_count() {
        return;
    }
    if id.x == 0u {
        begin_round();
    }
    let room = grid.tiles.x - id.x % grid.tiles.x;
    var wanted = vec2(NO_WINDOW, 0u);
    for (var side = 1u; side <= LARGEST_BOX; side++) {
        let tile = id.x + min(side, room) - 1u;
        let window = halves(tiles[tile].window);
        wanted = joined(wanted, vec2(window.x, min(window.y, halves(tiles[tile].saved_and_floor).y)));
        if class_of(side + 1u) > class_of(side) || side == LARGEST_BOX {
            windows[window_index(vec2(class_of(side), BOX_CLASSES), id.x)] = from_halves(wanted.x, wanted.y);
        }
    }
}

// One thread per tile, and y is the class of width.
@compute @workgroup_size(WORKGROUP)
fn spread_down_columns(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= tile_count() || windows[ANYWHERE] == NO_WINDOW {
        return;
    }
    let room = grid.tiles.y - id.x / grid.tiles.x;
    var wanted = vec2(NO_WINDOW, 0u);
    for (var side = 1u; side <= LARGEST_BOX; side++) {
        let tile = id.x + (min(side, room) - 1u) * grid.tiles.x;
        wanted = joined(wanted, halves(windows[window_index(vec2(id.y, BOX_CLASSES), tile)]));
        if class_of(side + 1u) > class_of(side) || side == LARGEST_BOX {
            windows[window_index(vec2(id.y, class_of(side)), id.x)] = from_halves(wanted.x, wanted.y);
        }
    }
}

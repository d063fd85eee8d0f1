// Composites each tile's list from front to back, with one workgroup per tile. It has three shapes:
//
//   COLUMNS    8 threads, with a column each    A software driver pays for each segment once per thread.
//   STAGED     32 threads, with two rows each   One warp of a GPU. Each thread prepares one segment for all.
//   neither    64 threads, with a pixel each    For details on a GPU, of whose code more copies take too long to compile.
//
// A list is cut into pieces at each multiple of `grid.piece` positions, and one dispatch does one piece
// of it. The first does every tile's first piece; later ones have a workgroup for each cut.

import constants::{END_LEVEL, SEGMENT_NONE, SORT_BLOCK, TILE};
import switches::{COLUMNS, DENSITY, DETAILED, HOST_DEPTH, IN_ROUNDS, KEEPS_DEPTH, PACKED, PIXEL_DEPTH, STAGED};
import package::raster::buffers::{grid, segments, task, tiles};
import package::raster::entries::{slot_at, tile_at};
import package::raster::host_depth::host_nearness;
import package::raster::levels::halves;
import package::raster::packed::{packed_index, packed_pixel};
import package::raster::pen::{ROWS, Staged, draw, draw_staged, is_opaque, pixels, staged_at};
import package::raster::pixel::{blank_pixel, final_color, final_nearness};
import package::raster::save::save;
import package::raster::saved::{restored, saved_index};
import package::shared::math::HUGE;

// The start of the `Progress`, as a uniform, since no storage binding is left. See `MOST_PLAIN_UNIFORMS` in shaders/link.
var<uniform> turns: array<vec4u, 2>;
var picture: texture_storage_2d<rgba32float, write>;
// Takes the picture's place with PACKED.
var<storage, read_write> packed_picture: array<vec2u>;
var picture_nearness: texture_storage_2d<rgba32float, write>;

const THREADS = TILE * TILE / ROWS;

var<workgroup> staged: array<Staged, THREADS>;
// The latest batch at whose start any pixel was not opaque.
var<workgroup> open_batch: u32;

// Where a thread's pixels come from or go to.
struct Place {
    pixel: vec2u,
    // One more than the tile's place among the saved pixels, or 0 if it has none.
    saved: u32,
}

fn saved_at_cut(position: u32) -> u32 {
    return grid.saved_tiles + position / grid.piece + 1u;
}

fn index_of(place: Place, row: u32) -> u32 {
    return saved_index(place.saved - 1u, (place.pixel.y % TILE + row) * TILE + place.pixel.x % TILE);
}

fn begin(place: Place, row: u32) {
    if place.saved != 0u {
        pixels[row] = restored(index_of(place, row));
    } else if HOST_DEPTH {
        pixels[row] = blank_pixel(host_nearness(place.pixel + vec2(0u, row)));
    } else {
        pixels[row] = blank_pixel(-HUGE);
    }
}

// Every round shows its pixels, since the next may have nothing for them.
fn finish(place: Place, row: u32, shows: bool) {
    let pixel = place.pixel + vec2(0u, row);
    if place.saved != 0u {
        save(index_of(place, row), pixels[row]);
    }
    if shows && all(pixel < grid.size) {
        let color = final_color(pixels[row]);
        if !PACKED {
            textureStore(picture, pixel, color);
        } else {
            packed_picture[packed_index(pixel)] = packed_pixel(color);
        }
        if KEEPS_DEPTH {
            textureStore(picture_nearness, pixel, vec4(final_nearness(pixels[row]), 0.0, 0.0));
        }
    }
}

fn centre_of(pixel: vec2u) -> vec2f {
    return vec2f(pixel + vec2(0u, grid.top)) + 0.5;
}

// A thread asks this at the start of each block. Every piece starts with one, so where a list is cut changes no pixel.
fn is_done() -> bool {
    return !DENSITY && !(DETAILED && PIXEL_DEPTH) && is_opaque();
}

fn draw_one_by_one(first: u32, end: u32, pixel: vec2u) {
    let centre = centre_of(pixel);
    for (var block = first; block < end; block += SORT_BLOCK) {
        // In a long list, each thread reads one of the block's segments, so that they wait for memory together. All have a shape.
        var is_fetched = true;
        if end - first > 4u * SORT_BLOCK {
            is_fetched = segments[slot_at(min(block + pixel.x % TILE, end - 1u))].shape != SEGMENT_NONE;
        }
        if !is_fetched || is_done() {
            break;
        }
        var position = block;
        let block_end = min(block + SORT_BLOCK, end);
        // With the test at its end, lavapipe starts on each segment sooner.
        loop {
            draw(slot_at(position), centre);
            continuing {
                position++;
                break if position >= block_end;
            }
        }
    }
}

fn draw_in_batches(first: u32, end: u32, pixel: vec2u, lane: u32) {
    let shift = vec2f(pixel % TILE);
    for (var batch = first; batch < end; batch += THREADS) {
        staged[lane] = staged_at(slot_at(min(batch + lane, end - 1u)), centre_of(pixel - pixel % TILE), batch + lane >= end);
        if !is_done() {
            open_batch = batch;
        }
        if workgroupUniformLoad(&open_batch) != batch {
            break;
        }
        let count = min(end - batch, THREADS);
        for (var block = 0u; block < count && !is_done(); block += SORT_BLOCK) {
            // Two at a time halve the loop's own instructions.
            for (var index = block; index < block + SORT_BLOCK; index += 2u) {
                draw_staged(staged[index], shift);
                draw_staged(staged[index + 1u], shift);
            }
        }
        workgroupBarrier();
    }
}

// `task.number` says which piece of its list each workgroup takes.
@compute @workgroup_size(TILE, TILE / ROWS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) thread: vec3u) {
    var tile = group.y * grid.tiles.x + group.x;
    var first = tiles[tile].start;
    let turn_tiles = turns[group.z].xy;
    let turn_entries = turns[group.z].z;
    if task.number == 0u {
        if tile < turn_tiles.x || tile >= turn_tiles.y {
            return;
        }
    } else {
        first = group.x * grid.piece;
        tile = tile_at(first);
        let start = tiles[tile].start;
        if first >= turn_entries || group.x - start / grid.piece != task.number || first - start >= tiles[tile].length {
            return;
        }
    }
    let list = tiles[tile].start + vec2(0u, tiles[tile].length);
    // The tile's own saved pixels, if it comes from an earlier round, and if it goes on to a later one.
    var own = vec2(0u);
    if IN_ROUNDS {
        let window = halves(tiles[tile].window);
        if window.x > 0u && list.x == list.y {
            return;
        }
        own = select(vec2(0u), halves(tiles[tile].saved_and_floor).xx, vec2(window.x > 0u, END_LEVEL > window.y));
    }
    let end = min(list.y, (first / grid.piece + 1u) * grid.piece);
    let pixel = vec2(tile % grid.tiles.x, tile / grid.tiles.x) * TILE + thread.xy * vec2(1u, ROWS);

    let source = Place(pixel, select(own.x, saved_at_cut(first), first > list.x));
    begin(source, 0u);
    if COLUMNS {
        begin(source, 1u); begin(source, 2u); begin(source, 3u); begin(source, 4u);
        begin(source, 5u); begin(source, 6u); begin(source, 7u);
    }
    if STAGED {
        begin(source, 1u);
        draw_in_batches(first, end, pixel, thread.y * TILE + thread.x);
    }
    if !STAGED {
        draw_one_by_one(first, end, pixel);
    }
    let shows = end == list.y;
    let destination = Place(pixel, select(saved_at_cut(end), own.y, shows));
    finish(destination, 0u, shows);
    if STAGED {
        finish(destination, 1u, shows);
    }
    if COLUMNS {
        finish(destination, 1u, shows); finish(destination, 2u, shows); finish(destination, 3u, shows); finish(destination, 4u, shows);
        finish(destination, 5u, shows); finish(destination, 6u, shows); finish(destination, 7u, shows);
    }
}

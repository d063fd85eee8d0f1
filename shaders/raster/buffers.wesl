// The buffers that several of the rasteriser's stages read. src/gpu/raster/mod.rs draws how they connect.

import constants::PALETTE_LEN;
import package::raster::records::{Progress, RasterFrame, RasterTask, Segment, SegmentDetail, Tile, TileGrid};

var<uniform> frame: RasterFrame;
var<uniform> grid: TileGrid;
// What this dispatch is to do.
var<uniform> task: RasterTask;
// The task twice, for a stage that has three plain uniforms already. See `MOST_PLAIN_UNIFORMS` in shaders/link.
var<uniform> tasks: array<RasterTask, 2>;
var<uniform> palette: array<vec4u, PALETTE_LEN / 4u>;

// The pool: one for each vertex, or for each segment of a band, in drawing order.
// A detail is valid only where its segment says so.
var<storage> segments: array<Segment>;
var<storage> details: array<SegmentDetail>;

var<storage> tiles: array<Tile>;
// The tile of each block of `entries`.
var<storage> block_tiles: array<u32>;
// Two halves, between which the sort moves the entries. It leaves them in the first.
var<storage> entries: array<u32>;
var<storage> progress: Progress;

fn tile_count() -> u32 {
    return grid.tiles.x * grid.tiles.y;
}

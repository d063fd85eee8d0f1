// The box of tiles that a segment may touch, in one word.
//
//   bits     0-7     8-15    16-23    24-31
//            left    top     right    bottom
//
// The sides are inclusive. Where the grid has more than 256 tiles along an axis, they count cells of several.

import package::raster::buffers::grid;

const NO_TILE = 0xffffffffu;

fn cell_shift() -> vec2u {
    return 32u - countLeadingZeros((grid.tiles - 1u) >> vec2(8u));
}

fn packed_box(low: vec2u, high: vec2u) -> u32 {
    let sides = vec4(low, high) >> cell_shift().xyxy;
    return sides.x | (sides.y << 8u) | (sides.z << 16u) | (sides.w << 24u);
}

// `shift` is the `cell_shift()`.
fn unpacked_box(bits: u32, shift: vec2u) -> vec4u {
    let sides = vec4(bits, bits >> 8u, bits >> 16u, bits >> 24u) & vec4(0xffu);
    return vec4(sides.xy << shift, min((sides.zw + 1u) << shift, grid.tiles) - 1u);
}

// The first of a box's tiles in row order that is not before `start`, which is a column and a row.
fn first_tile_from(sides: vec4u, start: vec2u) -> u32 {
    let row = max(sides.y, start.y + u32(start.x > sides.z));
    let column = select(sides.x, max(sides.x, start.x), row == start.y);
    return select(row * grid.tiles.x + column, NO_TILE, row > sides.w);
}

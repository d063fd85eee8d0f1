// The finished picture with 16 bits a channel.

import constants::{PACKED_BLOCK, TILE};
import package::raster::buffers::grid;
import package::shared::math::{div_ceil, rounded};

// Each tile's pixels are contiguous, as a workgroup writes them. So are the tiles of each square of PACKED_BLOCK
// pixels, which is the order in which a driver's bins read them.
fn packed_index(pixel: vec2u) -> u32 {
    const BLOCK_TILES = PACKED_BLOCK / TILE;
    let block = (pixel.y / PACKED_BLOCK) * div_ceil(grid.tiles.x, BLOCK_TILES) + pixel.x / PACKED_BLOCK;
    let tile = pixel % PACKED_BLOCK / TILE;
    // A software driver reads 4x2 pixels at a time. With those in eight lines of its cache, it waits for them all at once.
    let line = pixel.y % 2u * 4u + pixel.x % 4u;
    return (((block * BLOCK_TILES + tile.y) * BLOCK_TILES + tile.x) * TILE + line) * TILE + pixel.y % TILE / 2u * 2u + pixel.x % TILE / 4u;
}

fn packed_pixel(color: vec4f) -> vec2u {
    let levels = saturate(color) * 65535.0;
    return vec2(rounded(levels.r) | (rounded(levels.g) << 16u), rounded(levels.b) | (rounded(levels.a) << 16u));
}

fn unpacked_pixel(bits: vec2u) -> vec4f {
    return vec4f(vec4(bits.x, bits.x >> 16u, bits.y, bits.y >> 16u) & vec4(0xffffu)) * (1.0 / 65535.0);
}

// The finished picture with 16 bits a channel.

import constants::TILE;
import package::raster::buffers::grid;
import package::shared::math::rounded;

// Strips of so many rows are stored column by column, so that a small square of pixels is contiguous.
const STRIP = 4u;

fn packed_index(pixel: vec2u) -> u32 {
    return ((pixel.y / STRIP) * grid.tiles.x * TILE + pixel.x) * STRIP + pixel.y % STRIP;
}

fn packed_pixel(color: vec4f) -> vec2u {
    let levels = saturate(color) * 65535.0;
    return vec2(rounded(levels.r) | (rounded(levels.g) << 16u), rounded(levels.b) | (rounded(levels.a) << 16u));
}

fn unpacked_pixel(bits: vec2u) -> vec4f {
    return vec4f(vec4(bits.x, bits.x >> 16u, bits.y, bits.y >> 16u) & vec4(0xffffu)) * (1.0 / 65535.0);
}

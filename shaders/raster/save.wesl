// Writes a pixel, as saved.wesl reads it.

import switches::{BY_DEPTH, DENSITY, PIXEL_DEPTH};
import package::raster::pixel::Pixel;
import package::raster::saved::TILE_PIXELS;

var<storage, read_write> saved_pixels: array<vec4u>;

fn save(index: u32, pixel: Pixel) {
    saved_pixels[index] = bitcast<vec4u>(vec4(pixel.color, pixel.clear));
    saved_pixels[index + TILE_PIXELS] = vec4(pixel.coat, bitcast<vec3u>(vec3(pixel.under_coat, pixel.covered, pixel.nearness_sum)));
    if DENSITY {
        saved_pixels[index + 2u * TILE_PIXELS] = pixel.sum.xyxy;
    } else if BY_DEPTH {
        saved_pixels[index + 2u * TILE_PIXELS] = bitcast<vec4u>(pixel.held_color);
        saved_pixels[index + 3u * TILE_PIXELS] = vec4(pixel.held_coat, bitcast<vec2u>(vec2(pixel.held_covered, pixel.held_nearness)), 0u);
    }
    if PIXEL_DEPTH {
        saved_pixels[index + 4u * TILE_PIXELS] = bitcast<vec4u>(vec4(pixel.solid_color, pixel.solid_nearness));
        saved_pixels[index + 5u * TILE_PIXELS] = vec4(bitcast<vec2u>(pixel.solid_offset), pixel.solid_coat, bitcast<u32>(pixel.front));
    }
}

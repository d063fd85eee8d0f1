// The pixels of tiles that a later dispatch goes on with. Only what the variant uses is kept, and each vector
// of a tile's pixels is contiguous.

import constants::TILE;
import switches::{BY_DEPTH, DENSITY, KEEPS_DEPTH, PIXEL_DEPTH};
import package::raster::pixel::{Pixel, blank_pixel};
import package::shared::math::HUGE;

// The tiles that go on in the next round, and then one for each cut in a list.
var<storage> saved_pixels: array<vec4u>;

const TILE_PIXELS = TILE * TILE;
const SAVED_VECTORS = select(4u, 6u, PIXEL_DEPTH);

// Where the pixel with this index in its tile starts.
fn saved_index(place: u32, pixel: u32) -> u32 {
    return place * SAVED_VECTORS * TILE_PIXELS + pixel;
}

fn saved_clear(index: u32) -> f32 {
    return bitcast<f32>(saved_pixels[index].w);
}

fn saved_solid_nearness(index: u32) -> f32 {
    if PIXEL_DEPTH {
        return bitcast<f32>(saved_pixels[index + 4u * TILE_PIXELS].w);
    }
    return -HUGE;
}

fn restored(index: u32) -> Pixel {
    var pixel = blank_pixel(saved_solid_nearness(index));
    let coat = saved_pixels[index + TILE_PIXELS];
    pixel.color = bitcast<vec3f>(saved_pixels[index].xyz);
    pixel.clear = saved_clear(index);
    pixel.coat = coat.x;
    pixel.under_coat = bitcast<f32>(coat.y);
    pixel.covered = bitcast<f32>(coat.z);
    if KEEPS_DEPTH {
        pixel.nearness_sum = bitcast<f32>(coat.w);
    }
    if DENSITY {
        pixel.sum = saved_pixels[index + 2u * TILE_PIXELS].xy;
    } else if BY_DEPTH {
        let held = saved_pixels[index + 3u * TILE_PIXELS];
        pixel.held_color = bitcast<vec4f>(saved_pixels[index + 2u * TILE_PIXELS]);
        pixel.held_coat = held.x;
        pixel.held_covered = bitcast<f32>(held.y);
        pixel.held_nearness = bitcast<f32>(held.z);
    }
    if PIXEL_DEPTH {
        let solid = saved_pixels[index + 5u * TILE_PIXELS];
        pixel.solid_color = bitcast<vec3f>(saved_pixels[index + 4u * TILE_PIXELS].xyz);
        pixel.solid_offset = bitcast<vec2f>(solid.xy);
        pixel.solid_coat = solid.z;
        pixel.front = bitcast<f32>(solid.w);
    }
    return pixel;
}

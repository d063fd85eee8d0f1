// A triangle over the whole viewport, with which the finished picture goes into a pass.

import switches::PACKED;
import package::raster::buffers::grid;
import package::raster::packed::{packed_index, unpacked_pixel};
import package::shared::math::rounded;

var picture: texture_2d<f32>;
var<storage> packed_picture: array<vec2u>;

fn viewport_corner(index: u32) -> vec4f {
    let corner = vec2(select(-1.0, 3.0, index == 1u), select(-1.0, 3.0, index == 2u));
    return vec4(corner, 0.5, 1.0);
}

fn pixel_of(position: vec4f) -> vec2i {
    return vec2i(vec2(rounded(floor(position.x)), rounded(floor(position.y)))) - grid.offset;
}

fn picture_at(pixel: vec2i) -> vec4f {
    if PACKED {
        return unpacked_pixel(packed_picture[packed_index(vec2u(pixel))]);
    }
    return textureLoad(picture, pixel, 0);
}

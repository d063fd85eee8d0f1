// A triangle over the whole viewport, with which the finished picture goes into a pass.

import switches::GIVES_WAY;
import package::raster::buffers::{grid, list_counts};

var picture: texture_2d<f32>;

// If the lists did not fit, `picture` is an earlier frame's. With GIVES_WAY, triangles draw this one.
fn viewport_corner(index: u32) -> vec4f {
    let corner = vec2(select(-1.0, 3.0, index == 1u), select(-1.0, 3.0, index == 2u));
    return vec4(select(corner, vec2(0.0), GIVES_WAY && list_counts.fits == 0u), 0.5, 1.0);
}

fn pixel_of(position: vec4f) -> vec2i {
    return vec2i(floor(position.xy)) - grid.offset;
}

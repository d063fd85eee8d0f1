// Blends the finished picture into a pass.

import package::raster::screen::{picture_at, pixel_of, viewport_corner};

@vertex
fn vertex_main(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return viewport_corner(index);
}

@fragment
fn fragment_main(@builtin(position) position: vec4f) -> @location(0) vec4f {
    return picture_at(pixel_of(position));
}

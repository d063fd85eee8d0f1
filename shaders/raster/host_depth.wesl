// The depth buffer that a host has lent.

import package::raster::buffers::{frame, grid};
import package::raster::footprint::depth_step;
import package::shared::math::HUGE;

var host_depth: texture_2d<f32>;

// The nearness behind which it hides a pixel.
fn host_nearness(pixel: vec2u) -> f32 {
    let texel = clamp(vec2i(pixel) + grid.offset, vec2(0), vec2i(textureDimensions(host_depth)) - 1);
    let plane = frame.depth_plane;
    // A stroke that lies on a surface shows, though the depth buffer has rounded it.
    let depth = textureLoad(host_depth, texel, 0).x * (1.0 - sign(plane.z) * 5e-7);
    let nearness = clamp((depth - dot(plane.xy, vec2f(pixel) + 0.5) - plane.w) / plane.z, -HUGE, HUGE);
    return nearness - frame.depth_bias * depth_step(nearness);
}

// Blends the finished picture into a pass, with one depth for each pixel: the mean of its paint, or with
// DEPTH_ONLY that of its solid part.

import switches::DEPTH_ONLY;
import package::raster::buffers::frame;
import package::raster::footprint::depth_step;
import package::raster::screen::{picture_at, pixel_of, viewport_corner};
import package::shared::math::HUGE;

var picture_nearness: texture_2d<f32>;

struct Output {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32,
}

@vertex
fn vertex_main(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return viewport_corner(index);
}

@fragment
fn fragment_main(@builtin(position) position: vec4f) -> Output {
    let pixel = pixel_of(position);
    let color = picture_at(pixel);
    let both = textureLoad(picture_nearness, pixel, 0);
    let nearness = select(both.x, both.y, DEPTH_ONLY);
    if color.a == 0.0 || nearness == -HUGE {
        discard;
    }
    let biased = nearness + frame.depth_bias * depth_step(nearness);
    let depth = dot(frame.depth_plane, vec4(vec2f(pixel) + 0.5, biased, 1.0));
    // A stroke that lies on a surface shows, however each was rounded.
    return Output(color, saturate(depth * select(1.0 + sign(frame.depth_plane.z) * 5e-7, 1.0, DEPTH_ONLY)));
}

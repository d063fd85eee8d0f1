// The depth and position that a primitive is drawn at.

import constants::VIEW_PERSPECTIVE;
import switches::DEPTH_ONLY;
import package::shared::buffers::view;
import package::shared::math::{has, world_length};

// How much the depth-buffer value changes over a distance that looks one pixel long at `w`.
fn depth_of_a_pixel(w: f32) -> f32 {
    let in_perspective = abs(view.clip_z.w) / (view.depth_unit * w);
    return select(world_length(view.clip_z.xyz), in_perspective, has(view.flags, VIEW_PERSPECTIVE)) / view.pixels_per_unit;
}

// Colour is tested a few roundings and a `margin` nearer than depth is written, so that ties go to
// the later curve. Without a margin, a sloping segment must not differ between the two, or it hides itself.
fn biased(depth: vec2f, w: vec2f, margin: f32) -> vec2f {
    let ties = margin > 0.0 || abs(depth.x - depth.y) <= abs(4.0 * view.depth_tie * depth.x);
    let nearer = view.depth_tie * depth + sign(view.depth_tie) * margin;
    let moved = depth + view.depth_bias / w + select(vec2(0.0), nearer, ties && !DEPTH_ONLY);
    return select(moved, saturate(moved), abs(depth - 0.5) < vec2(0.50001));
}

fn clip_position(pixel: vec2f, depth: f32) -> vec4f {
    return vec4(pixel / view.half_size, depth, 1.0);
}

// A primitive whose corners all lie here is empty, and needs no clipping.
const NOWHERE = vec4(0.0, 0.0, 0.5, 1.0);

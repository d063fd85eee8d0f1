// Where vertices lie on the grid, and how near.

import constants::VIEW_PERSPECTIVE;
import package::raster::buffers::{frame, grid};
import package::shared::buffers::view;
import package::shared::math::has;

// From pixels right and up from the viewport's centre.
fn on_grid(pixel: vec2f) -> vec2f {
    return view.half_size - vec2(0.0, f32(grid.top)) + pixel * vec2(1.0, -1.0);
}

fn nearness_of_ends(ends: array<vec3f, 2>, w: vec2f) -> vec2f {
    let parallel = vec2(dot(frame.toward, ends[0]), dot(frame.toward, ends[1])) * frame.nearness_scale;
    return select(parallel, 1.0 / w, has(view.flags, VIEW_PERSPECTIVE));
}

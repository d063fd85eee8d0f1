// How far from its curve a stroke can touch a tile.

import constants::{MARK_SIZE, STROKE_ANGULAR, STROKE_CROSSES, STROKE_WORLD_UNITS};
import switches::DETAILED;
import package::raster::buffers::frame;
import package::shared::buffers::parts;
import package::shared::math::has;

// In logical pixels, without a width in world units. Crosses and marks are always in pixels.
fn reach_in_pixels(part: u32, flags: u32, is_mark: bool) -> f32 {
    let reach = parts[part].reach;
    if !DETAILED {
        return reach;
    }
    // Where a value sets the width, caps and miters grow with it.
    let per_width = select(0.5, clamp(reach / max(parts[part].width, 1e-20), 2.0, 1e6), has(flags, STROKE_ANGULAR));
    let own = select(reach, 0.0, has(flags, STROKE_WORLD_UNITS) && !has(flags, STROKE_CROSSES));
    return max(max(own, frame.mapped_width * per_width), select(0.0, MARK_SIZE, is_mark));
}

// From a segment to the furthest tile that the corner of its footprint can touch, in pixels.
fn corner_margin(reach: f32) -> f32 {
    return select(1.42 * reach + 0.8, 2.0 * reach + 2.5, DETAILED);
}

// Writes the arguments of a page's indirect draws. One thread.

import constants::SEGMENTS_PER_INSTANCE;
import package::raster::buffers::progress;
import package::shared::math::div_ceil;
import package::shared::segment::drawn_count;

struct DrawArgs {
    quads: array<u32, 5>,
    triangles: array<u32, 4>,
}

var<storage, read_write> draw_args: DrawArgs;

@compute @workgroup_size(1)
fn main() {
    // Beside the tile rasteriser, triangles draw only the frames whose lists did not fit.
    let count = select(drawn_count(), 0u, progress.fits != 0u);
    let segments = min(count, SEGMENTS_PER_INSTANCE);
    let instances = div_ceil(count, SEGMENTS_PER_INSTANCE);
    draw_args.quads = array(6u * segments, instances, 0u, 0u, 0u);
    draw_args.triangles = array(3u * segments, instances, 0u, 0u);
}

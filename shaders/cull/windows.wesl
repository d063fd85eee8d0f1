// The table that tells, in one load, which levels a round wants anywhere in a box of tiles.
//
// It has a plane of tiles for each class of width and of height. A word holds the least level, and the one after
// the greatest, that any tile wants in the box of that size whose top left corner lies there. After those planes
// come one for each width alone, from which they are made. Before them is a word for the whole picture.

import constants::BOX_CLASSES;
import package::raster::buffers::tile_count;

const LARGEST_BOX = 16u;
// It wants all levels, unless the round has no work.
const ANYWHERE = 0u;

// The sides of the classes are 1, 2, 3, 5, 8 and 16 tiles.
fn class_of(side: u32) -> u32 {
    return min(side - 1u, 3u) + u32(side > 5u) + u32(side > 8u);
}

fn window_index(classes: vec2u, tile: u32) -> u32 {
    return 1u + (classes.y * BOX_CLASSES + classes.x) * tile_count() + tile;
}

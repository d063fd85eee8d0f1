// Depth in 16 bits, by which the rounds divide each tile's list. Nearer segments have lesser levels, and
// those whose keys tie have the same.

import constants::{END_LEVEL, INK_CELL};
import package::raster::buffers::{frame, grid};
import package::raster::footprint::depth_key;
import package::shared::math::{HUGE, div_ceil};

fn level_of_key(key: u32) -> u32 {
    return min((key - min(key, grid.first_key)) >> grid.level_shift, END_LEVEL - 1u);
}

// A nearness in perspective is positive, but a bound on one need not be.
fn level_of(nearness: f32) -> u32 {
    return level_of_key(depth_key(max(nearness, select(-HUGE, 1.0 / HUGE, frame.per_pixel.y == 0.0))));
}

// Those of the survey of ink.
fn cell_counts() -> vec2u {
    return vec2(div_ceil(grid.size.x, INK_CELL), div_ceil(grid.size.y, INK_CELL));
}

fn halves(word: u32) -> vec2u {
    return vec2(word & 0xffffu, word >> 16u);
}

fn from_halves(low: u32, high: u32) -> u32 {
    return low | (high << 16u);
}

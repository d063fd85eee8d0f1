// Where something appears, as far as that decides whether a round wants it.

import constants::{END_LEVEL, GREATEST_TIE, KEY_LEAD, MARK_SIZE, TILE};
import switches::{DETAILED, IN_ROUNDS, PIXEL_DEPTH};
import package::cull::capsule::CAPSULE_END;
import package::cull::seen::on_grid;
import package::cull::windows::{ANYWHERE, LARGEST_BOX, class_of, window_index};
import package::raster::buffers::grid;
import package::raster::footprint::depth_step;
import package::raster::levels::{from_halves, halves, level_of};
import package::shared::math::rounded;

struct Sight {
    // Its word in the table of windows.
    window: u32,
    // The least and the greatest at which it may be drawn.
    levels: vec2u,
}

const EVERYWHERE = vec2(0u, END_LEVEL);
const NOWHERE = vec2(END_LEVEL, 0u);
const END_BITS = 5u;

// A box of tiles, whose sides are inclusive.
struct Tiles {
    first: vec2u,
    last: vec2u,
    is_empty: bool,
}

// Those within `margin` of the box round two pixels.
fn tiles_near(a: vec2f, b: vec2f, margin: vec2f) -> Tiles {
    let low = max(floor((min(on_grid(a), on_grid(b)) - margin) / f32(TILE)), vec2(0.0));
    let high = min(floor((max(on_grid(a), on_grid(b)) + margin) / f32(TILE)), vec2f(grid.tiles - 1u));
    return Tiles(vec2(rounded(low.x), rounded(low.y)), vec2(rounded(high.x), rounded(high.y)), !all(low <= high));
}

// Of a stroke in these tiles and within a range of nearness.
fn sight_of(tiles: Tiles, nearness: vec2f, reach: f32) -> Sight {
    var sight = Sight(ANYWHERE, EVERYWHERE);
    if IN_ROUNDS {
        let sides = tiles.last - tiles.first + 1u;
        let own = window_index(vec2(class_of(sides.x), class_of(sides.y)), tiles.first.y * grid.tiles.x + tiles.first.x);
        sight.window = select(own, ANYWHERE, tiles.is_empty || max(sides.x, sides.y) > LARGEST_BOX);
        // A key leads its segment, and a tube's surface or a tie brings it forward. The rest is for rounding.
        let lead = select(KEY_LEAD, reach + GREATEST_TIE + select(0.0, MARK_SIZE, DETAILED), PIXEL_DEPTH) + 0.25;
        let step = depth_step(nearness.y);
        sight.levels = vec2(level_of(nearness.y + lead * step), level_of(nearness.x - (KEY_LEAD + 0.25) * step));
    }
    sight.levels = select(sight.levels, NOWHERE, tiles.is_empty);
    return sight;
}

// With the slot after its cluster's last.
fn packed_sight(sight: Sight, end: u32) -> vec2u {
    return vec2((sight.window << END_BITS) | end, from_halves(sight.levels.x, sight.levels.y));
}

fn unpacked_sight(bits: vec2u) -> Sight {
    return Sight(bits.x >> END_BITS, halves(bits.y));
}

fn end_of(bits: vec2u) -> u32 {
    return bits.x & CAPSULE_END;
}

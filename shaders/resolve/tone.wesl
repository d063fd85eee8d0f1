// Gives each level of a density its place in the colour map, as src/output/density.rs does.

import constants::{DENSITY_LINEAR, DENSITY_LOG, FAINT, FIRST_KNOT, KNOTS, KNOT_SHIFT};
import package::raster::records::ResolveTask;

var<uniform> task: ResolveTask;
// The rank of each knot, and then the map's two ends on the density's scale.
var<storage> tone: array<f32>;
// A pixel has its coverage in red, and its sum in alpha.
var picture: texture_2d<f32>;

fn level_of(ink: vec4f) -> f32 {
    return ink.a / max(ink.r, FAINT);
}

fn place_of(level: f32) -> f32 {
    let bits = clamp(bitcast<i32>(level), i32(FIRST_KNOT), i32(FIRST_KNOT + ((KNOTS - 2u) << KNOT_SHIFT)));
    return f32(bits - i32(FIRST_KNOT)) / f32(1u << KNOT_SHIFT);
}

fn scaled(level: f32) -> f32 {
    if task.density == DENSITY_LINEAR {
        return level;
    } else if task.density == DENSITY_LOG {
        return log2(max(level, 1e-30));
    }
    let place = place_of(level);
    let before = tone[u32(place)];
    return before + (tone[u32(place) + 1u] - before) * fract(place);
}

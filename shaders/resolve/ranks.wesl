// Turns a density's histogram into ranks, and finds the ends of the colour map. One thread.

import constants::{DENSITY_LINEAR, DENSITY_LOG, FIRST_KNOT, KNOTS, KNOT_SHIFT, LOWEST_SHARE};
import package::resolve::tone::{scaled, task};

var<storage> areas: array<u32>;
var<storage, read_write> tone: array<f32>;

@compute @workgroup_size(1)
fn main() {
    var total = 0u;
    for (var knot = 0u; knot < KNOTS; knot++) {
        total += areas[knot];
    }
    var below = 0u;
    var lowest = KNOTS - 1u;
    for (var knot = 0u; knot < KNOTS; knot++) {
        let area = areas[knot];
        below += area;
        let rank = (f32(below) - f32(area) / 2.0) / f32(max(total, 1u));
        tone[knot] = rank;
        lowest = select(lowest, min(lowest, knot), area > 0u && rank >= LOWEST_SHARE);
    }
    var high = select(bitcast<f32>(areas[KNOTS]), max(task.range.x, task.range.y), task.has_range != 0u);
    high = select(1.0, high, high > 0.0);
    let low = select(min(bitcast<f32>(FIRST_KNOT + (lowest << KNOT_SHIFT)), high / 2.0), 0.0, task.density == DENSITY_LINEAR);
    let chosen = select(vec2(low), task.range, (task.range > vec2(0.0)) | vec2(task.density != DENSITY_LOG));
    let range = select(vec2(low, high), chosen, task.has_range != 0u);
    tone[KNOTS] = scaled(range.x);
    tone[KNOTS + 1u] = scaled(range.y);
}

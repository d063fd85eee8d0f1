// Estimates how much ink lies at each depth of each cell of the picture, from one segment in SURVEY_STRIDE.
// The rounds take their depths from it, so it decides what a frame costs, and never what it shows.

import constants::{CLUSTER, INK_CELL, INK_UNIT, SURVEY_STRIDE, VERTEX_GHOST, VERTEX_LAST, VERTEX_PART, WORKGROUP};
import package::cull::capsule::{CAPSULE_END, Capsule};
import package::cull::seen::{nearness_of_ends, on_grid};
import package::raster::buffers::{frame, grid, tasks};
import package::raster::levels::level_of;
import package::shared::buffers::{parts, view};
import package::shared::math::{div_ceil, has, rounded};
import package::shared::segment::{clipped, in_pixels, on_screen};
import package::shared::vertex::vertex_at;

var<storage> capsules: array<Capsule>;
// For each bin of levels, a plane of cells.
var<storage, read_write> ink: array<atomic<u32>>;

// A long segment's ink is shared among at most this many cells.
const MOST_DEPOSITS = 16.0;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
    let task = tasks[group.y];
    // Fibonacci hashing keeps the samples from falling in step with curves of one length.
    let index = id.x * SURVEY_STRIDE + ((id.x * 2654435769u) >> 24u) % SURVEY_STRIDE;
    let start = vertex_at(index + task.halo);
    let is_drawn = index < task.slots && index % (2u * CLUSTER) < (capsules[(index / CLUSTER) | 1u].bits & CAPSULE_END);
    if !is_drawn || has(start.flags, VERTEX_LAST | VERTEX_GHOST) {
        return;
    }
    let part = start.flags & VERTEX_PART;
    let ends = array(start.position, vertex_at(index + task.halo + 1u).position);
    let seen = clipped(on_screen(ends[0]), on_screen(ends[1]), part);
    let nearness = nearness_of_ends(ends, seen.w);
    let own_width = in_pixels(parts[part].width, parts[part].flags, seen.w).x;
    let width = min(select(own_width, 0.5 * frame.mapped_width * view.scale_factor, frame.mapped_width > 0.0), f32(INK_CELL));
    let length = distance(seen.a, seen.b);
    let deposits = select(0.0, clamp(ceil(length / f32(INK_CELL)), 1.0, MOST_DEPOSITS), seen.shown);
    let area = rounded(min(length * width * parts[part].alpha * f32(SURVEY_STRIDE) * INK_UNIT / max(deposits, 1.0), 1e6));
    let cells = vec2(div_ceil(grid.size.x, INK_CELL), div_ceil(grid.size.y, INK_CELL));
    for (var deposit = 0.5; deposit < deposits; deposit += 1.0) {
        let share = deposit / deposits;
        let cell = floor(on_grid(mix(seen.a, seen.b, share)) / f32(INK_CELL));
        if all(cell >= vec2(0.0)) && all(cell < vec2f(cells)) {
            let bin = min(level_of(mix(nearness.x, nearness.y, share)) >> grid.bin_shift, grid.ink_bins - 1u);
            atomicAdd(&ink[(bin * cells.y + rounded(cell.y)) * cells.x + rounded(cell.x)], area);
        }
    }
}

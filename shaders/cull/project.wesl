// Finds where each of a page's capsules appears, once for all rounds. One thread per pair.
//
// It also surveys how much ink lies at each depth of each cell of the picture. The rounds take their depths from
// that, so it decides what a frame costs, and never what it shows.

import constants::{CLUSTER, INK_CELL, INK_UNIT, VIEW_PERSPECTIVE, WORKGROUP};
import switches::{DIRECT, IN_ROUNDS};
import package::cull::capsule::{CAPSULE_END, Capsule, ink_of, reach_of};
import package::cull::reach::corner_margin;
import package::cull::seen::{nearness_of_ends, on_grid};
import package::cull::sight::{EVERYWHERE, NOWHERE, Sight, packed_sight, sight_of, tiles_near};
import package::cull::windows::ANYWHERE;
import package::raster::buffers::{frame, grid, tasks};
import package::raster::levels::{cell_counts, level_of};
import package::shared::buffers::view;
import package::shared::math::{has, rounded, world_length};
import package::shared::segment::on_screen;
import package::shared::vertex::origin_offset;

var<storage> capsules: array<Capsule>;
var<storage, read_write> sights: array<vec4u>;
// For each bin of levels, a plane of cells.
var<storage, read_write> ink: array<atomic<u32>>;

// The survey takes one cluster of so many pairs.
const SURVEY_STRIDE = 2u;
// A long cluster's ink is shared among at most this many cells.
const MOST_DEPOSITS = 16.0;

// A capsule's axis in pixels and in nearness, and the area of its ink.
struct Projected {
    sight: Sight,
    pixels: vec4f,
    nearness: vec2f,
    area: f32,
}

fn projected(capsule: Capsule, offset: vec3f) -> Projected {
    let ends = array(capsule.start + offset, capsule.end + offset);
    let a = on_screen(ends[0]);
    let b = on_screen(ends[1]);
    // How much each screen coordinate can change within the radius.
    let rows = transpose(view.screen_from_view);
    let spread = capsule.radius * vec4(world_length(rows[0].xyz), world_length(rows[1].xyz), world_length(rows[2].xyz), world_length(rows[3].xyz));
    let w = vec2(min(a.w, b.w) - spread.w, max(a.w, b.w) + spread.w);
    let is_in_depth = capsule.radius >= 0.0 && max(a.z, b.z) + spread.z >= view.near && min(a.z, b.z) - spread.z <= view.far;

    let ends_w = max(vec2(a.w, b.w), vec2(0.5));
    let pixels = vec4(a.xy / ends_w.x, b.xy / ends_w.y);
    let reach = reach_of(capsule) * view.scale_factor;
    let margin = (spread.xy + max(abs(pixels.xy), abs(pixels.zw)) * spread.w) / max(w.x, 0.5) + corner_margin(reach);
    let axis = nearness_of_ends(ends, ends_w);
    let parallel = vec2(min(axis.x, axis.y), max(axis.x, axis.y)) + vec2(-1.0, 1.0) * capsule.radius * frame.nearness_scale;
    let nearness = select(parallel, 1.0 / max(w.yx, vec2(0.5)), has(view.flags, VIEW_PERSPECTIVE));
    var sight = sight_of(tiles_near(pixels.xy, pixels.zw, margin), nearness, reach);
    // Nothing bounds what comes near the eye's plane.
    let is_bounded = w.x >= 0.5;
    sight.window = select(ANYWHERE, sight.window, is_bounded);
    sight.levels = select(NOWHERE, select(EVERYWHERE, sight.levels, is_bounded), is_in_depth);

    let own = ink_of(capsule);
    let width = min(select(own * view.scale_factor, -own * view.pixels_per_unit / ends_w.x, own < 0.0), f32(INK_CELL));
    let is_surveyed = is_bounded && any(sight.levels != NOWHERE);
    return Projected(sight, pixels, axis, select(0.0, width * distance(pixels.xy, pixels.zw), is_surveyed));
}

// `jitter` lies from 0 to 1.
fn deposit(pixels: vec4f, nearness: vec2f, area: f32, jitter: f32) {
    let count = clamp(ceil(distance(pixels.xy, pixels.zw) / f32(2u * INK_CELL)), 1.0, MOST_DEPOSITS);
    let each = rounded(min(area * f32(2u * SURVEY_STRIDE) * INK_UNIT / count, 1e6));
    let cells = cell_counts();
    for (var place = jitter; place < count; place += 1.0) {
        let share = place / count;
        let cell = floor(on_grid(mix(pixels.xy, pixels.zw, share)) / f32(INK_CELL));
        if all(cell >= vec2(0.0)) && all(cell < vec2f(cells)) {
            let bin = min(level_of(mix(nearness.x, nearness.y, share)) >> grid.bin_shift, grid.ink_bins - 1u);
            atomicAdd(&ink[(bin * cells.y + rounded(cell.y)) * cells.x + rounded(cell.x)], each);
        }
    }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
    if id.x * 2u * CLUSTER >= tasks[group.y].slots {
        return;
    }
    var offset = vec3(0.0);
    if DIRECT {
        offset = origin_offset(0u);
    }
    let pair = array(capsules[2u * id.x], capsules[2u * id.x + 1u]);
    let first = projected(pair[0], offset);
    let second = projected(pair[1], offset);
    sights[id.x] = vec4(packed_sight(first.sight, pair[0].bits & CAPSULE_END), packed_sight(second.sight, pair[1].bits & CAPSULE_END));

    // Fibonacci hashing keeps the samples from falling in step with curves of one length.
    let hash = (id.x / WORKGROUP * 61u + id.x) * 2654435769u;
    let takes_first = hash >> 31u == 0u;
    let area = select(second.area, first.area, takes_first);
    if group.x % SURVEY_STRIDE == 0u && area > 0.0 && IN_ROUNDS {
        let jitter = f32((hash >> 16u) & 0xffu) / 256.0;
        deposit(select(second.pixels, first.pixels, takes_first), select(second.nearness, first.nearness, takes_first), area, jitter);
    }
}

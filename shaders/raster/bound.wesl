// Finds the box of tiles that each of a page's segments may touch, without setting it up. One thread per slot.

import constants::{MARK_SIZE, STROKE_ANGULAR, STROKE_CROSSES, TILE, VERTEX_LAST, VERTEX_PART, WORKGROUP};
import package::raster::boxes::{NO_BOX, cell_shift, packed_box, unpacked_box};
import package::raster::buffers::{grid, tasks};
import package::raster::neighbours::{is_dropped, next_slot};
import package::shared::buffers::{parts, view};
import package::shared::math::{has, rounded};
import package::shared::segment::{clipped_within, drawn_count, in_pixels, on_screen, slot_of_drawn};
import package::shared::vertex::vertex_at;

var<storage, read_write> boxes: array<u32>;
// How many boxes have each tile as their first.
var<storage, read_write> tile_starts: array<atomic<u32>>;

// A footprint's corner lies within twice the stroke's reach of the segment, and this many pixels more.
const CORNER_FRINGE = 2.5;

fn box_of(slot: u32, is_mark: bool, mapped_width: f32) -> u32 {
    let start = vertex_at(slot);
    let part = start.flags & VERTEX_PART;
    let flags = parts[part].flags;
    let is_cross = is_mark || has(flags, STROKE_CROSSES);
    if !is_cross && (has(start.flags, VERTEX_LAST) || is_dropped(slot)) {
        return NO_BOX;
    }
    let end = vertex_at(select(next_slot(slot, true), slot, is_cross));
    let seen = clipped_within(on_screen(start.position), on_screen(end.position), part, vec2(0.0, 1.0), mapped_width);
    let reach = parts[part].reach;
    // Where a value sets the width, caps and miters grow with it. Crosses and marks are always in pixels.
    let per_width = select(0.5, clamp(reach / max(parts[part].width, 1e-20), 2.0, 1e6), has(flags, STROKE_ANGULAR));
    let logical = max(mapped_width * per_width, select(0.0, max(reach, MARK_SIZE), is_cross));
    let own = in_pixels(reach, flags, seen.w);
    let margin = 2.0 * max(max(own.x, own.y), logical * view.scale_factor) + CORNER_FRINGE;

    let origin = view.half_size - vec2(0.0, f32(grid.top));
    let a = origin + seen.a * vec2(1.0, -1.0);
    let b = origin + seen.b * vec2(1.0, -1.0);
    let low = max(floor((min(a, b) - margin) / f32(TILE)), vec2(0.0));
    let high = min(floor((max(a, b) + margin) / f32(TILE)), vec2f(grid.tiles - 1u));
    let bits = packed_box(vec2(rounded(low.x), rounded(low.y)), vec2(rounded(high.x), rounded(high.y)));
    return select(NO_BOX, bits, seen.shown && all(low <= high));
}

// `task.number` is 1 for the vertex marks.
@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
    let task = tasks[group.y];
    var bits = NO_BOX;
    if id.x < min(task.slots, drawn_count()) {
        bits = box_of(slot_of_drawn(id.x), task.number == 1u, task.mapped_width);
    }
    boxes[task.first_slot + id.x] = bits;
    if bits != NO_BOX {
        let sides = unpacked_box(bits, cell_shift());
        atomicAdd(&tile_starts[sides.y * grid.tiles.x + sides.x], 1u);
    }
}

// Draws the strips with the driver's own lines. They are sent as a list, because primitive restart
// is not available on every back end.

import constants::{STROKE_CROSSES, STROKE_OPAQUE, VERTEX_GHOST, VERTEX_LAST, VERTEX_PART};
import switches::DEPTH_ONLY;
import package::shared::buffers::parts;
import package::shared::math::has;
import package::shared::paint::{color_at, output_color};
import package::shared::segment::{clipped, depths, on_screen, slot_of_drawn};
import package::shared::vertex::vertex_at;
import package::triangles::depth::{NOWHERE, biased, clip_position};

struct Varyings {
    // Depth and colour are drawn by two pipelines, which must agree.
    @builtin(position) @invariant position: vec4f,
    @location(0) color: vec4f,
}

@vertex
fn vertex_main(@builtin(vertex_index) index: u32) -> Varyings {
    let slot = slot_of_drawn(index / 2u);
    let start = vertex_at(slot);
    let part = start.flags & VERTEX_PART;
    let flags = parts[part].flags;
    if has(start.flags, VERTEX_LAST | VERTEX_GHOST) || has(flags, STROKE_CROSSES) || (DEPTH_ONLY && !has(flags, STROKE_OPAQUE)) {
        return Varyings(NOWHERE, vec4(0.0));
    }
    let end = vertex_at(slot + 1u).position;
    let segment = clipped(on_screen(start.position), on_screen(end), part);
    let z = biased(depths(segment, start.position, end), segment.w, 0.0);
    let at_end = has(index, 1u);
    let position = clip_position(select(segment.a, segment.b, at_end), select(z.x, z.y, at_end));
    return Varyings(select(NOWHERE, position, segment.shown), color_at(slot, select(segment.kept.x, segment.kept.y, at_end)));
}

@fragment
fn fragment_main(in: Varyings) -> @location(0) vec4f {
    return output_color(in.color, 1.0);
}

// Writes a span's vertices by forward differencing.

import constants::{EMIT_SLICE, VERTEX_LAST, VERTEX_RATIONAL, VIEW_LOCAL};
import switches::RATIONALS;
import package::shared::buffers::{page, view};
import package::shared::layout::Vertex;
import package::shared::math::{FIXED_ONE, has};
import package::tessellate::hull::{Hull, QUINTICS, cartesian, taylor};
import package::tessellate::span_counts::Steps;

var<storage, read_write> vertices: array<Vertex>;
var<storage, read_write> parameters: array<u32>;

// Rounding grows with every step, so the differences are seeded afresh after this many.
const LONGEST_RUN = 16u;

// What all the vertices of a span share.
struct VertexWriter {
    flags: u32,
    shift: vec3f,
    // Maps the hull's parameter to the span's, as a 32-bit fraction.
    t_first: u32,
    t_scale: f32,
    // The page's range of vertices. A software driver would load it afresh for each one.
    first_stored: u32,
    stored: u32,
}

fn vertex_writer(vertex_flags: u32, shift: vec3f) -> VertexWriter {
    let moved = select(shift, vec3(0.0), has(view.flags, VIEW_LOCAL));
    return VertexWriter(vertex_flags & ~VERTEX_RATIONAL, moved, 0u, FIXED_ONE, page.first_stored, page.stored);
}

fn store_vertex(writer: VertexWriter, index: u32, position: vec3f, vertex_flags: u32, parameter: u32) {
    let slot = index - writer.first_stored;
    if slot < writer.stored {
        vertices[slot] = Vertex(position, vertex_flags);
        parameters[slot] = parameter;
    }
}

// The end is the last coefficient itself, so that it is exact.
fn emit_end(h: Hull, writer: VertexWriter, index: u32, parameter: u32) {
    store_vertex(writer, index, cartesian(h, h.p5) + writer.shift, writer.flags | VERTEX_LAST, parameter);
}

// Writes slice `slices.x` of the steps, and every `slices.y`th after it. Step 0 goes to `first`, and is a
// corner if `corner` says so.
fn emit_steps(h: Hull, writer: VertexWriter, steps: Steps, slices: vec2u, first: u32, corner: u32) {
    // High powers, and weights that differ, magnify rounding over a long stretch of the span.
    let ill_conditioned = (QUINTICS && h.quintic) || (RATIONALS && h.rational);
    let run = select(LONGEST_RUN, clamp(steps.count / 4u, 1u, LONGEST_RUN), ill_conditioned);
    var begin = slices.x * EMIT_SLICE;
    while begin < steps.count {
        let a = taylor(h, steps.start + f32(begin) * steps.step, steps.step);
        var moved = vec4(0.0);
        var d1 = a.a1 + (a.a2 + (a.a3 + (a.a4 + a.a5)));
        var d2 = 2.0 * a.a2 + (6.0 * a.a3 + (14.0 * a.a4 + 30.0 * a.a5));
        var d3 = 6.0 * a.a3 + (36.0 * a.a4 + 150.0 * a.a5);
        var d4 = 24.0 * a.a4 + 240.0 * a.a5;
        let d5 = 120.0 * a.a5;
        let slice_end = (begin / EMIT_SLICE + 1u) * EMIT_SLICE;
        let end = min(begin + run, min(slice_end, steps.count));
        for (var i = begin; i < end; i++) {
            let parameter = writer.t_first + u32((steps.start + f32(i) * steps.step) * writer.t_scale);
            store_vertex(writer, first + i, cartesian(h, a.a0 + moved) + writer.shift, writer.flags | select(0u, corner, i == 0u), parameter);
            moved += d1;
            d1 += d2;
            d2 += d3;
            if QUINTICS {
                d3 += d4;
                d4 += d5;
            }
        }
        begin = end + select(0u, (slices.y - 1u) * EMIT_SLICE, end == slice_end);
    }
}

// Writes a span's vertices by forward differencing.

// Rounding grows with every step, so the differences are seeded afresh after this many.
const LONGEST_RUN = 16u;

struct Output {
    word: u32,
    shift: vec3f,
    // Maps the hull's parameter to the span's, as a 32-bit fraction.
    t_first: u32,
    t_scale: f32,
}

fn output_for(word: u32, shift: vec3f) -> Output {
    return Output(word & ~WORD_RATIONAL, select(shift, vec3(0.0), has(view.flags, VIEW_LOCAL)), 0u, FIXED_ONE);
}

fn store_vertex(index: u32, position: vec3f, word: u32, parameter: u32) {
    let slot = index - job.first_stored;
    if slot < job.stored {
        vertices[slot] = Vertex(position, word);
        parameters[slot] = parameter;
    }
}

// The end is the last coefficient itself, so that it is exact.
fn emit_end(h: Hull, out: Output, index: u32, parameter: u32) {
    store_vertex(index, place(h, h.p5) + out.shift, out.word | WORD_LAST, parameter);
}

// Writes steps `range.x` up to `range.y`; step 0 goes to `first`, and is a corner if `corner` says so.
fn emit_steps(h: Hull, out: Output, steps: Steps, range: vec2u, first: u32, corner: u32) {
    // High powers, and weights that differ, magnify rounding over a long stretch of the span.
    let touchy = (QUINTICS && h.quintic) || (RATIONALS && h.rational);
    let run = select(LONGEST_RUN, clamp(steps.count / 4u, 1u, LONGEST_RUN), touchy);
    for (var begin = range.x; begin < range.y; begin += run) {
        let a = taylor(h, steps.start + f32(begin) * steps.step, steps.step);
        var moved = vec4(0.0);
        var d1 = a.a1 + (a.a2 + (a.a3 + (a.a4 + a.a5)));
        var d2 = 2.0 * a.a2 + (6.0 * a.a3 + (14.0 * a.a4 + 30.0 * a.a5));
        var d3 = 6.0 * a.a3 + (36.0 * a.a4 + 150.0 * a.a5);
        var d4 = 24.0 * a.a4 + 240.0 * a.a5;
        let d5 = 120.0 * a.a5;
        let end = min(begin + run, range.y);
        for (var i = begin; i < end; i++) {
            let parameter = out.t_first + u32((steps.start + f32(i) * steps.step) * out.t_scale);
            store_vertex(first + i, place(h, a.a0 + moved) + out.shift, out.word | select(0u, corner, i == 0u), parameter);
            moved += d1;
            d1 += d2;
            d2 += d3;
            if QUINTICS {
                d3 += d4;
                d4 += d5;
            }
        }
    }
}

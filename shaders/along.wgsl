// Measures where each segment lies along its curve, for dashes, arrowheads, tapers and gradients.
// One thread per vertex. It runs only for chunks that hold such strokes.

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage> parts: array<Part>;
@group(0) @binding(4) var<storage> data: array<u32>;
@group(0) @binding(5) var<storage> spans: array<vec4u>;
@group(0) @binding(6) var<storage> patches: array<vec4u>;
@group(0) @binding(8) var<storage> tallies: array<Tally>;
@group(0) @binding(9) var<storage> vertices: array<Vertex>;
@group(0) @binding(10) var<storage> parameters: array<u32>;
@group(0) @binding(11) var<storage, read_write> alongs: array<Along>;

fn number(index: u32) -> f32 {
    return bitcast<f32>(data[index]);
}

// The stroke's units per world unit. In perspective there is one scale for the whole curve.
fn scale_of(index: u32) -> f32 {
    let part = parts[index];
    if has(part.flags, PART_WORLD_UNITS) {
        return 1.0;
    }
    let at = part.measure + MEASURE_BALL;
    let centre = shift_of(index) + vec3(number(at), number(at + 1u), number(at + 2u));
    let w = max(max(world_length(centre), number(at + 3u)) / view.depth_unit, 1e-6);
    return view.pixels_per_unit / view.scale_factor / select(1.0, w, has(view.flags, VIEW_PERSPECTIVE));
}

// The parameter from 0 to 1 over the whole curve.
fn curve_parameter(word: u32, parameter: u32) -> f32 {
    let part = parts[word & WORD_PART];
    let at = part.measure + MEASURE_BREAKS + field(part.spans, SPANS_SKIPPED) + field(word, WORD_SPAN);
    return mix(number(at), number(at + 1u), f32(parameter) / FIXED_ONE);
}

@compute @workgroup_size(WIDE_WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let slot = id.x;
    if slot + 1u >= min(job.stored, tallies[job.chunk].total - job.first_stored) {
        return;
    }
    let word = vertices[slot].word;
    let part = parts[word & WORD_PART];
    if part.measure == 0u || has(word, WORD_LAST) {
        return;
    }
    let span = field(part.spans, SPANS_FIRST) + field(word, WORD_SPAN);
    let degree = field(part.spans, SPANS_DEGREE);
    let next = vertices[slot + 1u].word;
    let same_span = ((word ^ next) & (WORD_PART | WORD_SPAN)) == 0u;
    let ends = vec2(parameters[slot], select(LAST_PARAMETER, parameters[slot + 1u], same_span));
    let runs_on = !same_span && !has(next, WORD_CORNER) && view.segments != 0u;
    // With fixed steps, a segment may run on through later pieces of a high-degree span.
    let t_end = curve_parameter(select(word, next, runs_on), select(ends.y, parameters[slot + 1u], runs_on));
    let whole_t = vec2(curve_parameter(word, ends.x), t_end);
    if data[part.style + STYLE_DASH_COUNT] == 0u && !has(part.flags, PART_ARROW_START | PART_ARROW_END) {
        alongs[slot] = Along(0.0, 0.0, 0.0, 0.0, whole_t);
        return;
    }

    let scale = scale_of(word & WORD_PART);
    var h = load_hull(span, degree);
    var t = vec2f(ends) / FIXED_ONE;
    let measured = bitcast<vec2f>(spans[span * SPAN_STRIDE].zw);
    var from_start = measured.x;
    var to_end = measured.y - measured.x;
    var phase = from_start * scale;
    if has(word, WORD_PATCHED) {
        let found = patch_of(span);
        var at = found.first;
        for (var piece = 1u; piece < found.pieces && patches[at + PIECE_STRIDE + 1u].x <= ends.x; piece++) {
            at += PIECE_STRIDE;
        }
        let range = patches[at + 1u].xy;
        h = piece_hull(at);
        t = min(vec2f(ends - range.x) / f32(max(range.y - range.x, 1u)), vec2(1.0));
        phase = bitcast<f32>(patches[at + 1u].z);
        from_start = bitcast<f32>(patches[at + 2u].x);
        to_end = bitcast<f32>(patches[at + 2u].y);
    }
    // Both ends are measured from a panel's edge, so that the next segment starts where this one ends.
    let panel = floor(t.x * PANELS) / PANELS;
    let into_panel = length_between(h, degree, panel, t.x);
    let before = (length_between(h, degree, 0.0, panel) + into_panel) * scale;
    var length = max(length_between(h, degree, panel, t.y) - into_panel, 0.0) * scale;
    if runs_on {
        length = max(length, world_length(vertices[slot + 1u].position - vertices[slot].position) * scale);
    }
    phase += before + number(part.measure + MEASURE_DASH_OFFSET);
    alongs[slot] = Along(phase, from_start * scale + before, to_end * scale - before, length, whole_t);
}

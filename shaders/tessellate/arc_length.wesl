// Finds the arc length and the curve's parameter at each segment, for dashes, arrowheads, tapers and
// gradients. One thread per vertex. It runs only for chunks that hold such strokes.

import constants::{
    LAST_PARAMETER, MEASURE_BALL, MEASURE_BREAKS, MEASURE_DASH_OFFSET, STROKE_ARROW_END, STROKE_ARROW_START,
    STROKE_WORLD_UNITS, PIECE_STRIDE, SPANS_DEGREE, SPANS_SKIPPED, STYLE_DASH_COUNT, STYLE_WORLD_DASHES,
    VERTEX_CORNER, VERTEX_LAST, VERTEX_PART, VERTEX_PATCHED, VERTEX_SPAN, VIEW_PERSPECTIVE, VIEW_STRETCHED,
    WIDE_WORKGROUP,
};
import package::shared::buffers::{
    chunk_counts, data, data_f32, page, parameters, parts, patches, spans, vertices, view,
};
import package::shared::layout::SegmentArcLength;
import package::shared::math::{FIXED_ONE, field, has, world_length};
import package::shared::vertex::origin_offset;
import package::tessellate::hull::{Hull, SPAN_STRIDE, load_hull};
import package::tessellate::placement::{patch_of, piece_hull};
import package::tessellate::quadrature::{PANELS, length_between};

var<storage, read_write> arc_lengths: array<SegmentArcLength>;

fn is_measured_in_world(flags: u32, style: u32) -> bool {
    return has(flags, STROKE_WORLD_UNITS) || data[style + STYLE_WORLD_DASHES] != 0u;
}

// The stroke's units per world unit. In perspective there is one scale for the whole curve.
fn scale_of(index: u32) -> f32 {
    let part = parts[index];
    if is_measured_in_world(part.flags, part.style) {
        return 1.0;
    }
    let at = part.measure + MEASURE_BALL;
    let centre = origin_offset(index) + vec3(data_f32(at), data_f32(at + 1u), data_f32(at + 2u));
    let w = max(max(world_length(centre), data_f32(at + 3u)) / view.depth_unit, 1e-6);
    return view.pixels_per_unit / view.scale_factor / select(1.0, w, has(view.flags, VIEW_PERSPECTIVE));
}

// A control point in the proportions of the picture, in which a patch has its lengths.
fn as_shown(point: vec4f) -> vec4f {
    return vec4((view.screen_from_view * vec4(point.xyz, 0.0)).xy / view.pixels_per_unit, 0.0, point.w);
}

// The parameter from 0 to 1 over the whole curve.
fn curve_parameter(vertex_flags: u32, parameter: u32) -> f32 {
    let part = parts[vertex_flags & VERTEX_PART];
    let at = part.measure + MEASURE_BREAKS + field(part.spans, SPANS_SKIPPED) + field(vertex_flags, VERTEX_SPAN);
    return mix(data_f32(at), data_f32(at + 1u), f32(parameter) / FIXED_ONE);
}

@compute @workgroup_size(WIDE_WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let slot = id.x;
    if slot + 1u >= min(page.stored, chunk_counts[page.chunk].total - page.first_stored) {
        return;
    }
    let vertex_flags = vertices[slot].flags;
    let part = parts[vertex_flags & VERTEX_PART];
    if part.measure == 0u || has(vertex_flags, VERTEX_LAST) {
        return;
    }
    let span = part.first_span + field(vertex_flags, VERTEX_SPAN);
    let degree = field(part.spans, SPANS_DEGREE);
    let next = vertices[slot + 1u].flags;
    let same_span = ((vertex_flags ^ next) & (VERTEX_PART | VERTEX_SPAN)) == 0u;
    let ends = vec2(parameters[slot], select(LAST_PARAMETER, parameters[slot + 1u], same_span));
    let runs_on = !same_span && !has(next, VERTEX_CORNER) && view.segments != 0u;
    // With fixed steps, a segment may run on through later pieces of a high-degree span.
    let t_end = curve_parameter(select(vertex_flags, next, runs_on), select(ends.y, parameters[slot + 1u], runs_on));
    let whole_t = vec2(curve_parameter(vertex_flags, ends.x), t_end);
    if data[part.style + STYLE_DASH_COUNT] == 0u && !has(part.flags, STROKE_ARROW_START | STROKE_ARROW_END) {
        arc_lengths[slot] = SegmentArcLength(0.0, 0.0, 0.0, 0.0, whole_t);
        return;
    }

    let scale = scale_of(vertex_flags & VERTEX_PART);
    var h = load_hull(span, degree);
    var t = vec2f(ends) / FIXED_ONE;
    let measured = bitcast<vec2f>(spans[span * SPAN_STRIDE].zw);
    var from_start = measured.x;
    var to_end = measured.y - measured.x;
    var phase = from_start * scale;
    if has(vertex_flags, VERTEX_PATCHED) {
        let found = patch_of(span);
        var at = found.first;
        for (var piece = 1u; piece < found.pieces && patches[at + PIECE_STRIDE + 1u].x <= ends.x; piece++) {
            at += PIECE_STRIDE;
        }
        let range = patches[at + 1u].xy;
        h = piece_hull(at);
        if has(view.flags, VIEW_STRETCHED) && !is_measured_in_world(part.flags, part.style) {
            h = Hull(as_shown(h.p0), as_shown(h.p1), as_shown(h.p2), as_shown(h.p3), as_shown(h.p4), as_shown(h.p5), h.quintic, h.rational);
        }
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
    phase += before + data_f32(part.measure + MEASURE_DASH_OFFSET);
    arc_lengths[slot] = SegmentArcLength(phase, from_start * scale + before, to_end * scale - before, length, whole_t);
}

// Turns control points, basis matrices and knots into span coefficients. One thread per part.

import constants::{
    KIND_CATMULL_ROM, KIND_KNOTS, KIND_MATRIX, LIVE_RECORD, MEASURE_AFTER, MEASURE_BEFORE, MEASURE_SPAN_COUNT,
    STROKE_ARROW_END, STROKE_ARROW_START, PART_CLOSED, PART_GHOST, PART_LIVE, PART_PIECES, PART_RATIONAL, PART_SPAN_COUNT,
    SPANS_DEGREE, SPANS_KIND, SPANS_SKIPPED, STYLE_DASH_COUNT, VERTEX_GHOST, VERTEX_POINT,
    VERTEX_RATIONAL, VERTEX_SPAN, WORKGROUP,
};
import switches::{MEASURED, ORDER, RATIONALS};
import package::shared::buffers::{data, data_f32, parts};
import package::shared::layout::Part;
import package::shared::math::{HUGE, field, has, world_length};
import package::tessellate::hull::{Hull, QUINTICS, SPAN_STRIDE, blend, cubic, straight};
import package::tessellate::quadrature::length_between;

// The range of parts to do, in x and y.
var<uniform> changed: vec4u;
var<storage> points: array<vec4f>;
var<storage, read_write> spans: array<vec4u>;

fn row(index: u32) -> vec4f {
    return vec4(data_f32(index), data_f32(index + 1u), data_f32(index + 2u), data_f32(index + 3u));
}

// A live curve's points are the host's, so what the CPU would repeat or add is worked out here.
fn control_point(part: Part, index: u32) -> vec4f {
    if !has(part.flags, PART_LIVE) {
        return points[part.first_point + index];
    }
    let count = data[part.data + 1u];
    let at = data[part.data] + index;
    if at < count || has(part.flags, PART_CLOSED) {
        return points[part.first_point + at % count];
    }
    let ends = select(vec2(count - 1u, count - 2u), vec2(0u, 1u), at != count) + part.first_point;
    return points[ends.x] + (points[ends.x] - points[ends.y]);
}

fn window(part: Part, first: u32) -> mat4x3f {
    return mat4x3f(
        control_point(part, first).xyz,
        control_point(part, first + 1u).xyz,
        control_point(part, first + 2u).xyz,
        control_point(part, first + 3u).xyz,
    );
}

fn polynomial(p0: vec3f, p1: vec3f, p2: vec3f, p3: vec3f) -> Hull {
    return cubic(vec4(p0, 1.0), vec4(p1, 1.0), vec4(p2, 1.0), vec4(p3, 1.0), false);
}

// Blending equal points would round them apart, and give the span a direction.
fn point_hull(point: vec3f) -> Hull {
    return polynomial(point, point, point, point);
}

fn from_matrix(part: Part, record: u32, span: u32) -> Hull {
    let first = span * data[record];
    let p = window(part, first);
    // A weight of 0 marks a tangent.
    if all(p[0] == p[1]) && all(p[0] == p[2]) && all(p[0] == p[3]) && control_point(part, first + 3u).w != 0.0 {
        return point_hull(p[0]);
    }
    return polynomial(p * row(record + 1u), p * row(record + 5u), p * row(record + 9u), p * row(record + 13u));
}

// The vector from a span's end to the Bézier point beside it. Both chords point into the span.
fn catmull_rom_handle(beyond: vec3f, own: vec3f, alpha: f32) -> vec3f {
    let lengths = vec2(world_length(beyond), world_length(own));
    if min(lengths.x, lengths.y) == 0.0 {
        return vec3(0.0);
    }
    let ratio = pow(clamp(lengths.y / lengths.x, 1e-18, 1e18), alpha);
    return (beyond * ratio * (ratio / (1.0 + ratio)) + own / (1.0 + ratio)) / 3.0;
}

fn from_catmull_rom(part: Part, record: u32, span: u32) -> Hull {
    let p = window(part, span);
    let leaving = catmull_rom_handle(p[1] - p[0], p[2] - p[1], data_f32(record));
    let arriving = catmull_rom_handle(p[2] - p[3], p[1] - p[2], data_f32(record));
    return polynomial(p[1], p[1] + leaving, p[2] + arriving, p[2]);
}

// Bézier and de Boor points, of any degree up to 5.
fn from_points(part: Part, record: u32, span: u32, knotted: bool) -> Hull {
    let degree = field(part.spans, SPANS_DEGREE);
    let knots = record + span * (2u * degree + 1u) + 1u;
    var first = span * degree;
    if knotted {
        first = data[knots - 1u];
    }
    var p: array<vec4f, 6>;
    var weights = vec2(HUGE, 0.0);
    var moves = false;
    for (var i = 0u; i <= degree; i++) {
        p[i] = control_point(part, first + i);
        weights = vec2(min(weights.x, p[i].w), max(weights.y, p[i].w));
        moves = moves || any(p[i].xyz != p[0].xyz);
    }
    if !moves {
        return point_hull(p[0].xyz);
    }
    let rational = RATIONALS && has(part.flags, PART_RATIONAL) && weights.x != weights.y;
    for (var i = 0u; i <= degree; i++) {
        p[i] = vec4(p[i].xyz, 1.0) * select(1.0, p[i].w / weights.y, rational);
    }
    if knotted {
        // Knot insertion at both ends of the interval, which the upload has made 0 to 1.
        for (var level = 1u; level < degree; level++) {
            for (var j = 0u; j < degree - level; j++) {
                let low = data_f32(knots + j + level - 1u);
                p[j] = blend(p[j], p[j + 1u], -low / (data_f32(knots + j + degree) - low));
            }
        }
        for (var level = 1u; level < degree; level++) {
            for (var j = degree; j > level; j--) {
                p[j] = blend(p[j - 1u], p[j], 1.0 / data_f32(knots + degree + j - level));
            }
        }
    }
    if degree <= 1u {
        return straight(p[0], select(p[1], p[0], degree == 0u), rational);
    } else if degree == 2u {
        return cubic(p[0], blend(p[1], p[0], 1.0 / 3.0), blend(p[1], p[2], 1.0 / 3.0), p[2], rational);
    } else if degree == 3u {
        return cubic(p[0], p[1], p[2], p[3], rational);
    } else if degree == 4u {
        let inner = mat4x4f(blend(p[1], p[0], 0.2), blend(p[2], p[1], 0.4), blend(p[2], p[3], 0.4), blend(p[3], p[4], 0.2));
        return Hull(p[0], inner[0], inner[1], inner[2], inner[3], p[4], true, rational);
    }
    return Hull(p[0], p[1], p[2], p[3], p[4], p[5], true, rational);
}

fn is_point(h: Hull) -> bool {
    return all(h.p0 == h.p1) && all(h.p0 == h.p2) && all(h.p0 == h.p3) && all(h.p0 == h.p4) && all(h.p0 == h.p5);
}

fn store_coefficient(index: u32, h: Hull, point: vec4f) {
    spans[index] = bitcast<vec4u>(vec4(point.xyz, select(1.0, point.w, h.rational)));
}

fn store_hull(at: u32, h: Hull, degree: u32) {
    store_coefficient(at + 1u, h, h.p0);
    store_coefficient(at + 2u, h, select(h.p1, h.p5, degree <= 1u));
    if ORDER > 2u {
        store_coefficient(at + 3u, h, h.p2);
        store_coefficient(at + 4u, h, h.p3);
    }
    if QUINTICS {
        store_coefficient(at + 5u, h, h.p4);
        store_coefficient(at + 6u, h, h.p5);
    }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let index = changed.x + id.x;
    if index >= changed.y {
        return;
    }
    let part = parts[index];
    let kind = field(part.spans, SPANS_KIND);
    let degree = field(part.spans, SPANS_DEGREE);
    let first = part.first_span;
    let skipped = field(part.spans, SPANS_SKIPPED);
    let kept = field(part.flags, PART_SPAN_COUNT);
    let record = part.data + select(0u, LIVE_RECORD, has(part.flags, PART_LIVE));
    // A ghost keeps few of its part's spans, but is measured as the whole.
    var range = vec2(skipped, skipped + kept);
    var distance = 0.0;
    let measured = MEASURED && (data[part.style + STYLE_DASH_COUNT] != 0u || has(part.flags, STROKE_ARROW_START | STROKE_ARROW_END));
    if measured {
        range = vec2(0u, data[part.measure + MEASURE_SPAN_COUNT]);
        distance = data_f32(part.measure + MEASURE_BEFORE);
    }
    for (var span = range.x; span < range.y; span++) {
        var h: Hull;
        var node = 1u;
        if kind == KIND_MATRIX {
            h = from_matrix(part, record, span);
        } else if kind == KIND_CATMULL_ROM {
            h = from_catmull_rom(part, record, span);
        } else {
            h = from_points(part, record, span, kind == KIND_KNOTS);
            if has(part.flags, PART_PIECES) {
                node = data[record + span];
            }
        }
        let local = span - skipped;
        if local < kept {
            let flags = select(0u, VERTEX_GHOST, has(part.flags, PART_GHOST)) | select(0u, VERTEX_RATIONAL, h.rational) | select(0u, VERTEX_POINT, is_point(h));
            let vertex_flags = index | (local << countTrailingZeros(VERTEX_SPAN)) | flags;
            spans[(first + local) * SPAN_STRIDE] = vec4(vertex_flags, node, bitcast<u32>(distance), 0u);
            store_hull((first + local) * SPAN_STRIDE, h, degree);
        }
        if measured {
            distance += length_between(h, degree, 0.0, 1.0);
        }
    }
    if measured {
        let total = bitcast<u32>(distance + data_f32(part.measure + MEASURE_AFTER));
        for (var local = 0u; local < kept; local++) {
            spans[(first + local) * SPAN_STRIDE].w = total;
        }
    }
}

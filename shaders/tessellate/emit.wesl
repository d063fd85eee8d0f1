// Writes the vertices of spans with equal steps. Thread x takes one span, and the threads along y
// share the slices of a long one.

import constants::{EMIT_SLICE, LAST_PARAMETER, MOST_SLICES, SPANS_DEGREE, VERTEX_CORNER, VERTEX_PART, WORKGROUP};
import package::shared::buffers::{page, parts, spans, view};
import package::shared::math::field;
import package::shared::vertex::origin_offset;
import package::tessellate::differencing::{emit_end, emit_steps, vertex_writer};
import package::tessellate::hull::{SPAN_STRIDE, load_hull};
import package::tessellate::span_counts::{
    COUNT_EXTRA, COUNT_MINIMUM, COUNT_VISIBLE, COUNT_WALKED, Steps, count_of, fixed_steps, vertex_range,
};

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let span = id.x;
    let count = count_of(span);
    if (count & (COUNT_VISIBLE | COUNT_WALKED)) != COUNT_VISIBLE || id.y * EMIT_SLICE > (count & COUNT_EXTRA) {
        return;
    }
    let range = vertex_range(span, count);
    let segments = field(count, COUNT_MINIMUM) + range.extra;
    if range.first + segments < page.first_stored || range.first >= page.first_stored + page.stored {
        return;
    }
    let header = spans[span * SPAN_STRIDE].xy;
    let part = header.x & VERTEX_PART;
    let degree = field(parts[part].spans, SPANS_DEGREE);
    let h = load_hull(span, degree);
    let writer = vertex_writer(header.x, origin_offset(part));
    var steps = Steps(0.0, 1.0 / f32(segments), segments);
    if view.segments != 0u && header.y != 1u {
        let wanted = fixed_steps(header.y, degree);
        steps = Steps(wanted.start, wanted.step * (f32(wanted.count) / f32(max(segments, 1u))), segments);
    }
    // Only the first piece of a span of the curve starts at a corner.
    let corner = select(0u, VERTEX_CORNER, (header.y & (header.y - 1u)) == 0u);
    emit_steps(h, writer, steps, vec2(id.y, MOST_SLICES), range.first, corner);
    if range.ends && id.y == 0u {
        emit_end(h, writer, range.first + segments, LAST_PARAMETER);
    }
}

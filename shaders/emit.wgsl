// Writes the vertices of evenly stepped spans. x is the span; y takes slices of a long one in turn.

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let span = id.x;
    let count = count_of(span);
    if (count & (COUNT_VISIBLE | COUNT_WALKED)) != COUNT_VISIBLE || id.y * EMIT_SLICE > (count & COUNT_EXTRA) {
        return;
    }
    let slot = slot_of(span, count);
    let segments = field(count, COUNT_MINIMUM) + slot.extra;
    if slot.first + segments < job.first_stored || slot.first >= job.first_stored + job.stored {
        return;
    }
    let header = spans[span * SPAN_STRIDE].xy;
    let part = header.x & WORD_PART;
    let degree = field(parts[part].spans, SPANS_DEGREE);
    let h = load_hull(span, degree);
    let out = output_for(header.x, shift_of(part));
    var steps = Steps(0.0, 1.0 / f32(segments), segments);
    if view.segments != 0u && header.y != 1u {
        let wanted = fixed_steps(header.y, degree);
        steps = Steps(wanted.start, wanted.step * (f32(wanted.count) / f32(max(segments, 1u))), segments);
    }
    // Only the first piece of a span of the curve starts at a corner.
    let corner = select(0u, WORD_CORNER, (header.y & (header.y - 1u)) == 0u);
    emit_steps(h, out, steps, vec2(id.y, MOST_SLICES), slot.first, corner);
    if slot.ends && id.y == 0u {
        emit_end(h, out, slot.first + segments, LAST_PARAMETER);
    }
}

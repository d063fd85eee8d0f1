// Draws the strips with the driver's own lines. They are sent as a list, because primitive restart
// is not available on every back end.

struct End {
    @builtin(position) position: vec4f,
    @location(0) color: vec4f,
}

@vertex
fn vertex_main(@builtin(vertex_index) index: u32) -> End {
    let slot = slot_of_drawn(index / 2u);
    let start = vertices[slot];
    let part = start.word & WORD_PART;
    let flags = parts[part].flags;
    if has(start.word, WORD_LAST | WORD_GHOST) || has(flags, PART_CROSSES) || (DEPTH_ONLY && !has(flags, PART_OPAQUE)) {
        return End(NOWHERE, vec4(0.0));
    }
    let end = vertices[slot + 1u].position;
    let segment = clipped(on_screen(start.position), on_screen(end), part);
    let z = biased(depths(segment, start.position, end), segment.w, 0.0);
    let at_end = has(index, 1u);
    let position = clip_position(select(segment.a, segment.b, at_end), select(z.x, z.y, at_end));
    return End(select(NOWHERE, position, segment.shown), color_at(slot, select(segment.kept.x, segment.kept.y, at_end)));
}

@fragment
fn fragment_main(in: End) -> @location(0) vec4f {
    return shaded(in.color, 1.0);
}

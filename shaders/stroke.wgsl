// Draws a quad round each segment, and works out its coverage per pixel.
//
// A plain stroke shares each joint with its neighbour along the bisector, and reads no buffer per
// pixel. The other styles hold a contest (shared/ink.wgsl), which is compiled in only for chunks
// that have any.

struct Quad {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) ends: vec4f,
    // From the start to the vertex before, and from the end to the one after; zero at a cap.
    @location(1) @interpolate(flat) neighbours: vec4f,
    // Half the width at both ends, the colour, and the part's flags. A contested stroke has its
    // slot in place of the colour.
    @location(2) @interpolate(flat) look: vec4u,
}

// How far a pixel's centre can lie from a shape and still get ink, or have a sample in the quad.
const FRINGE = select(0.0, 0.71, MULTISAMPLED) + 0.01;

fn cross_quad(vertex: Vertex, corner: vec2f, tie: f32) -> Quad {
    let part = vertex.word & WORD_PART;
    let screen = on_screen(vertex.position);
    var out = Quad(NOWHERE, vec4(0.0), vec4(0.0), vec4(0u));
    // A patch cuts a straight span into pieces, whose ends are no points of the polyline.
    let inserted = !MARKS && (vertex.word & (WORD_PATCHED | WORD_CORNER | WORD_LAST)) == WORD_PATCHED;
    if screen.z < view.near || screen.z > view.far || inserted || has(vertex.word, WORD_GHOST) {
        return out;
    }
    var sizes = vec2(number(parts[part].style + STYLE_CROSS_SIZE), parts[part].width);
    var color = plain_color(part, parts[part].flags, vec3(1.0));
    if MARKS {
        sizes = vec2(MARK_SIZE, 1.0);
        color = view.automatic_color;
    }
    sizes *= view.scale_factor / 2.0;
    let pixel = screen.xy / screen.w;
    let depth = dot(view.clip_z, vec4(vertex.position, 1.0)) / screen.w;
    out.position = clip_position(pixel + corner * (max(sizes.x, sizes.y) + 0.5 + FRINGE), depth, screen.w, tie);
    out.ends = pixel.xyxy;
    out.look = vec4(bitcast<vec2u>(sizes), color, PART_CROSSES);
    return out;
}

// How far past an end the quad must reach, per unit of its half width.
fn extension(direction: vec2f, next: Neighbour, part: u32, flags: u32) -> f32 {
    if is_empty(next.way) {
        return 1.0;
    }
    let onward = normalize(next.way);
    let turn = distance(direction, onward);
    if !CONTESTS || !has(flags, PART_CONTESTED) {
        return turn / 2.0;
    }
    var reach = select(min(turn, 1.0), 1.0, parts[part].measure != 0u);
    if next.corner && field(flags, PART_JOIN) == JOIN_MITER {
        let limit = number(parts[part].style + STYLE_MITER_LIMIT);
        reach = max(reach, min(turn / max(length(direction + onward), 1e-6), limit));
    }
    return reach;
}

fn quad(index: u32, instance: u32, tie: f32) -> Quad {
    var out = Quad(NOWHERE, vec4(0.0), vec4(0.0), vec4(0u));
    let drawn = instance * QUADS_PER_INSTANCE + index / 4u;
    if drawn >= drawn_count() {
        return out;
    }
    let slot = slot_of_drawn(drawn);
    let at_end = has(index, 2u);
    let corner = vec2(select(-1.0, 1.0, at_end), select(-1.0, 1.0, has(index, 1u)));
    let start = vertices[slot];
    let part = start.word & WORD_PART;
    let flags = parts[part].flags;
    if DEPTH_ONLY && !has(flags, PART_OPAQUE) {
        return out;
    } else if MARKS || (CONTESTS && has(flags, PART_CROSSES)) {
        return cross_quad(start, corner, tie);
    } else if CROSSES_ONLY || has(start.word, WORD_LAST) {
        return out;
    }

    let end = vertices[slot + 1u];
    let segment = clipped(on_screen(start.position), on_screen(end.position), part);
    let way = segment.b - segment.a;
    var before = neighbour(slot, start.word, segment.a, false);
    var after = neighbour(slot + 1u, end.word, segment.b, true);
    let first = slot == 0u || has(vertices[max(slot, 1u) - 1u].word, WORD_LAST);
    let ghost = has(start.word, WORD_GHOST);
    // A closed curve without length starts with a ghost, which has to draw its dot.
    let is_a_dot = first && is_empty(after.way) && (after.ended || !ghost);
    if !segment.shown || select(ghost, !is_a_dot, is_empty(way)) {
        return out;
    }
    // A clipped end is cut off square, as if the curve went straight on.
    before.way = select(before.way, -way, segment.kept.x > 0.0);
    after.way = select(after.way, way, segment.kept.y < 1.0);

    let contested = CONTESTS && has(flags, PART_CONTESTED);
    var size = parts[part].width / 2.0;
    if contested && has(flags, PART_ARROW_START | PART_ARROW_END) {
        size = max(size, ARROW_HALF_WIDTH * number(parts[part].style + STYLE_ARROW_SIZE));
    }
    let half_widths = in_pixels(size, flags, segment.w);
    let direction = select(normalize(way), vec2(1.0, 0.0), is_empty(way));
    let soft = select((abs(direction.x) + abs(direction.y)) / 2.0, 1.0, contested);
    // Both ends take the wider, which keeps the quad a rectangle round a tapering stroke.
    let radius = max(half_widths.x, half_widths.y) + soft;
    var next = after;
    if !at_end {
        next = before;
    }
    var past = radius * extension(direction * corner.x, next, part, flags);
    if !contested && is_empty(next.way) && field(flags, PART_CAP) == CAP_BUTT {
        past = soft;
    }
    let offset = direction * (corner.x * (past + FRINGE)) + vec2(-direction.y, direction.x) * (corner.y * (radius + FRINGE));
    let z = depths(segment, start.position, end.position);
    out.position = clip_position(select(segment.a, segment.b, at_end) + offset, select(z.x, z.y, at_end), select(segment.w.x, segment.w.y, at_end), tie);
    out.ends = vec4(segment.a, segment.b);
    out.neighbours = vec4(before.way, after.way);
    out.look = vec4(bitcast<vec2u>(half_widths), select(plain_color(part, flags, end.position - start.position), slot, contested), flags);
    return out;
}

@vertex
fn vertex_main(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Quad {
    return quad(index, instance, select(view.depth_tie, 0.0, DEPTH_ONLY));
}

// Whether a pixel lies past the bisector of a joint. Both of its segments ask the same question,
// and the small bias keeps pixel centres off the line in drawings on a grid.
fn is_past_joint(offset: vec2f, arriving: vec2f, leaving: vec2f) -> bool {
    let sum = arriving + leaving;
    return select(dot(offset, sum), cross2(arriving, offset), dot(sum, sum) < 1e-7) > 1e-4;
}

fn plain_coverage(in: Quad, pixel: vec2f) -> f32 {
    let way = in.ends.zw - in.ends.xy;
    let squares = vec3(dot(way, way), dot(in.neighbours.xy, in.neighbours.xy), dot(in.neighbours.zw, in.neighbours.zw));
    let inverse = inverseSqrt(max(squares, vec3(1e-30)));
    let direction = select(way * inverse.x, vec2(1.0, 0.0), squares.x < 1e-20);
    let from_start = pixel - in.ends.xy;
    let from_end = pixel - in.ends.zw;
    let inside = vec2(dot(from_start, direction), -dot(from_end, direction));
    let joined = squares.yz > vec2(0.0);

    // A short neighbour may not reach what lies past the bisector, and then this segment keeps it.
    let theirs = vec2(!is_past_joint(from_start, -in.neighbours.xy * inverse.y, direction), is_past_joint(from_end, direction, in.neighbours.zw * inverse.z));
    let reached = vec2(dot(from_start, in.neighbours.xy), dot(from_end, in.neighbours.zw)) <= squares.yz;
    let yielded = select(vec2(false), select(vec2(false), select(reached, vec2(true), inside < vec2(0.0)), theirs), joined);

    let half_widths = bitcast<vec2f>(in.look.xy);
    let half_width = mix(half_widths.x, half_widths.y, saturate(inside.x * inverse.x));
    let cap = field(in.look.w, PART_CAP);
    let discs = select(vec2(is_disc(cap, half_width)), vec2(true), joined);
    let rounded = select(vec2(0.0), -inside, discs);
    let box = select(inside + cap_extension(cap, half_width), vec2(2.0), discs);
    let distance = length(vec2(max(max(rounded.x, rounded.y), 0.0), cross2(direction, from_start)));
    let sides = footprint(direction);
    return select(band(distance, half_width, sides) * saturate(min(box.x + 0.5, 1.0) + min(box.y + 0.5, 1.0) - 1.0), 0.0, any(yielded));
}

@fragment
fn fragment_main(in: Quad) -> @location(0) vec4f {
    let pixel = (in.position.xy - view.centre) * vec2(1.0, -1.0);
    let sizes = bitcast<vec2f>(in.look.xy);
    var color = unpack4x8unorm(in.look.z);
    var coverage: f32;
    if MARKS || (CONTESTS && has(in.look.w, PART_CROSSES)) {
        coverage = cross_coverage(pixel - in.ends.xy, sizes.x, sizes.y);
    } else if CONTESTS && has(in.look.w, PART_CONTESTED) {
        // Overlap only shows at the soft edges of an opaque stroke, so it need not look as far.
        let found = contested_ink(in.look.z, pixel, (max(sizes.x, sizes.y) + 1.0) * select(8.0, 2.0, has(in.look.w, PART_OPAQUE)));
        coverage = found.coverage;
        color = color_at(in.look.z, found.fraction);
    } else {
        coverage = plain_coverage(in, pixel);
    }
    if DEPTH_ONLY && coverage < 0.998 {
        discard;
    }
    return shaded(color, coverage);
}

// The ink of one segment at a pixel, in any style.
//
// As in SVG, a segment is a rectangle, and the join at its end fills the wedge up to the next. These
// meet without a soft edge. Where they overlap, contest.wgsl decides who draws.

// How many vertices a segment looks past for a cap that is less than a pixel away.
const TAIL_STEPS = 16u;

// What lies past one end of a segment.
struct Beyond {
    // The direction away from the joint, or zero if the strip ends there.
    way: vec2f,
    // The segment that has it.
    slot: u32,
    corner: bool,
    // Whether the curve ends within a pixel, and the offset of that end.
    ends: bool,
    tail: vec2f,
}

fn beyond(joint: u32, at: vec2f, forward: bool) -> Beyond {
    var out = Beyond(vec2(0.0), joint, false, false, vec2(0.0));
    var slot = joint;
    var word = vertices[slot].word;
    var found = false;
    for (var steps = 0u; steps < select(FURTHEST_NEIGHBOUR, TAIL_STEPS, found); steps++) {
        out.corner = out.corner || (!found && has(word, WORD_CORNER));
        let next = select(max(slot, 1u) - 1u, slot + 1u, forward);
        let vertex = vertices[next];
        if has(select(vertex.word, word, forward), WORD_LAST) || next == slot {
            // The curve goes on past the end of a ghost or of a page.
            out.ends = !has(word, WORD_GHOST) && (next != slot || job.first_stored == 0u);
            break;
        }
        let screen = on_screen(vertex.position);
        // Behind the eye only the direction is known.
        out.tail = select(screen.xy - at * screen.w, screen.xy / screen.w - at, screen.w >= 0.5);
        let extent = max(abs(out.tail.x), abs(out.tail.y));
        if !found && has_no_length(out.tail, select(vertex.word, word, forward)) {
            out.tail = vec2(0.0);
        } else if !found {
            found = true;
            out.way = normalize(out.tail / extent);
            out.slot = min(slot, next);
        }
        if extent > 1.0 {
            break;
        }
        slot = next;
        word = vertex.word;
    }
    return out;
}

// Where a pixel lies relative to a segment, in pixels. Pairs are for its start and its end.
struct Spot {
    // How far inside each end, along the segment.
    inside: vec2f,
    across: f32,
    sides: vec2f,
    half_width: f32,
    // The most coverage that the join at each end leaves to the rectangle.
    bevels: vec2f,
    // The join's coverage, if the pixel lies in the wedge past the segment's end; otherwise -1.
    join: f32,
    // Whether that wedge is under a pixel wide.
    slight: bool,
}

// The whole stroke, a dash or an arrowhead.
struct Run {
    // How far behind the pixel it starts, and how far ahead it ends.
    ends: vec2f,
    // Which of these ends lie on this segment, which then draws their caps.
    owned: vec2<bool>,
    caps: vec2u,
}

fn run_coverage(spot: Spot, run: Run) -> f32 {
    let body = capped(run.ends, run.caps, spot.across, spot.half_width, spot.sides);
    let bevels = select(spot.bevels, vec2(1.0), run.owned);
    let outside = (spot.inside < vec2(0.0)) & !run.owned;
    let joined = select(max(spot.join, 0.0), clamp(spot.join, 0.0, body), spot.slight);
    return select(select(min(body, min(bevels.x, bevels.y)), joined, outside.y), 0.0, outside.x);
}

// The line that closes a join: the bevel, or one through the miter's tip. Both directions lead away
// from the joint.
fn join_limit(offset: vec2f, own: vec2f, other: Beyond, part: u32, half_width: f32) -> f32 {
    let join = field(parts[part].flags, PART_JOIN);
    let inward = own + other.way;
    if join == JOIN_ROUND || !other.corner || is_empty(other.way) || dot(inward, inward) < 1e-4 {
        return 1.0;
    }
    let outward = -normalize(inward);
    let cosine = abs(cross2(own, outward));
    let mitred = join == JOIN_MITER && cosine * number(parts[part].style + STYLE_MITER_LIMIT) >= 1.0;
    return edge(half_width * select(cosine, 1.0 / cosine, mitred) - dot(offset, outward), footprint(outward));
}

fn wedge_coverage(offset: vec2f, direction: vec2f, next: Beyond, flags: u32, half_width: f32) -> f32 {
    if field(flags, PART_JOIN) == JOIN_ROUND || !next.corner {
        let distance = length(offset);
        return band(distance, half_width, footprint(select(direction, offset / distance, distance > 1e-3)));
    }
    let own = band(cross2(direction, offset), half_width, footprint(direction));
    return min(own, band(cross2(next.way, offset), half_width, footprint(next.way)));
}

struct Ink {
    coverage: f32,
    layer: f32,
    distance: f32,
    // Breaks ties in a way that a segment and its ghost agree on.
    middle: vec2f,
    // The place on the segment that is nearest on the screen.
    fraction: f32,
    position: vec3f,
    w: f32,
}

// How fast depth grows with distance in the world. It is 0 in a flat view.
fn depth_slope() -> f32 {
    return world_length(transpose(view.screen_from_view)[2].xyz);
}

// Depth in steps of two pixels, so that rounding does not order what lies level.
fn layer_at(screen: vec4f) -> f32 {
    // A parallel view's depth is the buffer's, which may be reversed.
    let depth = select(-sign(view.depth_tie) * screen.z, log(max(screen.w, 0.5)), has(view.flags, VIEW_PERSPECTIVE));
    return select(floor(0.5 * depth * (view.pixels_per_unit / depth_slope()) + 0.37), 0.0, depth_slope() == 0.0);
}

fn ink(slot: u32, pixel: vec2f) -> Ink {
    let start = vertices[slot];
    let end = vertices[slot + 1u];
    let part = start.word & WORD_PART;
    let flags = parts[part].flags;
    let segment = clipped(on_screen(start.position), on_screen(end.position), part);
    let way = segment.b - segment.a;
    let empty = has_no_length(way, start.word);
    let direction = select(normalize(way), vec2(1.0, 0.0), empty);
    let length_on_screen = select(length(way), 0.0, empty);
    let from_start = pixel - segment.a;
    let from_end = pixel - segment.b;
    let inside = vec2(dot(from_start, direction), -dot(from_end, direction));
    let across = cross2(direction, from_start);
    let share = saturate(inside.x / max(length_on_screen, 1e-10));
    let fraction = world_fraction(segment, share);
    let w = 1.0 / mix(1.0 / segment.w.x, 1.0 / segment.w.y, share);
    let distance = length(vec2(min(min(inside.x, inside.y), 0.0), across));
    let position = mix(start.position, end.position, fraction);
    var out = Ink(0.0, layer_at(on_screen(position)), distance, segment.a + segment.b, fraction, position, w);
    if !segment.shown || distance > in_pixels(parts[part].reach, flags, vec2(w)).x + 2.0 {
        return out;
    }

    var width = parts[part].width;
    if MEASURED && has(flags, PART_VARIES) {
        width = width_on(slot, part, fraction, empty);
    }
    let half_width = in_pixels(width / 2.0, flags, vec2(w)).x;
    var spot = Spot(inside, across, footprint(direction), half_width, vec2(1.0), -1.0, false);

    // A clipped end is cut off, as if the curve went on.
    var before: Beyond;
    var after: Beyond;
    if segment.kept.x == 0.0 && (inside.x < 1.0 || empty) {
        before = beyond(slot, segment.a, false);
        spot.bevels.x = join_limit(from_start, direction, before, part, half_width);
    }
    if segment.kept.y == 1.0 && (inside.y < 1.0 || empty) {
        after = beyond(slot + 1u, segment.b, true);
        spot.bevels.y = join_limit(from_end, -direction, after, part, half_width);
    }
    let joined = vec2(!is_empty(before.way), !is_empty(after.way));
    // The outermost ghost does not know what its twin does there, and must not win what the twin leaves.
    if has(start.word, WORD_GHOST) && !empty && any((inside < vec2(1.0)) & !joined) {
        return out;
    }
    // The wedge runs a hair into the next rectangle, so that rounding leaves no gap.
    if joined.y && inside.y < 0.0 && dot(from_end, after.way) < 0.01 {
        spot.join = min(wedge_coverage(from_end, direction, after, flags, half_width), spot.bevels.y);
        spot.slight = length(after.way - direction) * max(half_width, 2.0) < 1.0;
    }

    // A cap's soft edge reaches over segments shorter than a pixel, if they run straight on.
    let tails = vec2(-dot(before.tail, direction), dot(after.tail, direction));
    let ending = vec2(before.ends, after.ends) & (tails >= 0.95 * vec2(length(before.tail), length(after.tail)));
    var whole = Run(select(vec2(HUGE), inside + tails, ending), ending & !joined, vec2(field(flags, PART_CAP)));
    if empty {
        // Of repeated points, only the first segment of a curve that has no other draws: a dot.
        if any(joined) || (slot != 0u && !has(vertices[max(slot, 1u) - 1u].word, WORD_LAST)) {
            return out;
        }
        whole = Run(inside, vec2(true), whole.caps);
    }

    if is_cut(part) {
        let place = place_on_curve(slot, flags, segment, length_on_screen, fraction, w);
        out.coverage = cut_coverage(part, spot, whole, place, seams(slot, vec2(before.slot, after.slot), joined, place));
    } else {
        out.coverage = run_coverage(spot, whole);
    }
    return out;
}

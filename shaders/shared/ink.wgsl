// The ink of one segment at a pixel, in any style, and the contest that gives each pixel to one
// segment of a stroke, so that nothing is blended twice.
//
// As in SVG, a segment is a rectangle, and the join at its end fills the wedge up to the next.

// Where a pixel lies relative to a segment. Lengths are pixels unless they say otherwise.
struct Spot {
    // Along the segment, past its start and past its end.
    past: vec2f,
    across: f32,
    length: f32,
    sides: vec2f,
    half_width: f32,
    // The join's coverage, if the pixel lies in the wedge beyond the segment's end; otherwise -1.
    join: f32,
}

// One dash, or the whole stroke, by how far back it starts and how far ahead it ends.
fn run_coverage(spot: Spot, ends: vec2f, caps: vec2u, half_width: f32) -> f32 {
    let slack = 0.01;
    let starts_later = spot.past.y - ends.x > slack;
    let ended_earlier = spot.past.x + ends.y < -slack;
    if starts_later || ended_earlier || ends.x + ends.y < -slack {
        return 0.0;
    }
    let owns = vec2(spot.past.x - ends.x, -spot.past.y - ends.y) >= vec2(-slack);
    if spot.past.y > 0.0 && !owns.y {
        return max(spot.join, 0.0);
    } else if spot.past.x < 0.0 && !owns.x {
        return 0.0;
    }
    return capped(ends, caps, spot.across, half_width, spot.sides);
}

// The dash that starts last at or before `phase`, and the next, as starts and ends relative to it.
fn dashes_round(style: u32, phase: f32) -> vec4f {
    let pairs = data[style + STYLE_DASH_COUNT] / 2u;
    let list = style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT] + data[style + STYLE_WIDTH_COUNT];
    let period = number(style + STYLE_PERIOD);
    let at = phase - period * floor(phase / period);
    var low = 0u;
    var high = pairs;
    while high - low > 1u {
        let middle = (low + high) / 2u;
        if number(list + 2u * middle) <= at {
            low = middle;
        } else {
            high = middle;
        }
    }
    let wraps = low + 1u == pairs;
    let next = list + 2u * select(low + 1u, 0u, wraps);
    let following = vec2(number(next), number(next + 1u)) + select(0.0, period, wraps);
    return vec4(number(list + 2u * low), number(list + 2u * low + 1u), following) - at;
}

// What a pattern too fine to see comes to, caps and all.
fn dash_tint(style: u32, cap: u32, pixels_per_unit: f32, half_width: f32) -> f32 {
    let period = number(style + STYLE_PERIOD);
    let caps = f32(data[style + STYLE_DASH_COUNT]) * cap_extension(cap, half_width);
    return saturate(number(style + STYLE_DUTY) + caps / max(period * pixels_per_unit, 1e-20));
}

// Whether a closed curve's last dash runs on over the seam into this first segment.
fn dash_crosses_seam(slot: u32, style: u32) -> bool {
    let before = max(slot, 1u) - 1u;
    if alongs[slot].from_start > 0.0 || slot == 0u || (vertices[before].word & (WORD_GHOST | WORD_LAST)) != WORD_GHOST {
        return false;
    }
    return dashes_round(style, alongs[before].phase + alongs[before].length).y > 0.0;
}

fn join_coverage(offset: vec2f, direction: vec2f, next: Neighbour, part: u32, half_width: f32) -> f32 {
    let onward = normalize(next.way);
    let join = select(JOIN_ROUND, field(parts[part].flags, PART_JOIN), next.corner);
    let turn = direction - onward;
    if join == JOIN_ROUND || dot(turn, turn) < 1e-6 {
        let distance = length(offset);
        return band(distance, half_width, footprint(select(direction, offset / distance, distance > 1e-3)));
    }
    let outward = normalize(turn);
    let cosine = abs(cross2(direction, outward));
    let own = band(cross2(direction, offset), half_width, footprint(direction));
    let mitred = min(own, band(cross2(onward, offset), half_width, footprint(onward)));
    if join == JOIN_MITER && cosine * number(parts[part].style + STYLE_MITER_LIMIT) >= 1.0 {
        return mitred;
    }
    return min(mitred, edge(half_width * cosine - dot(offset, outward), footprint(outward)));
}

// An arrowhead follows the curve: it is a run whose width falls to nothing at the tip.
fn head_coverage(spot: Spot, to_tip: f32, size: f32, half_base: f32, at_end: bool) -> f32 {
    let half_width = half_base * to_tip / size;
    let distance = select(abs(spot.across), length(vec2(spot.past.y, spot.across)), spot.past.y > 0.0 && spot.join >= 0.0);
    let slant = inverseSqrt(1.0 + half_base * half_base / (size * size));
    let flanks = strip((half_width - distance) * slant, (half_width + distance) * slant, spot.sides);
    let ends = select(vec2(to_tip, size - to_tip), vec2(size - to_tip, to_tip), at_end);
    var wide = spot;
    wide.across = 0.0;
    wide.join = f32(spot.join >= 0.0);
    return flanks * run_coverage(wide, ends, vec2(CAP_BUTT), HUGE);
}

struct Ink {
    coverage: f32,
    distance: f32,
    // Breaks ties in a way that a segment and its ghost agree on.
    middle: vec2f,
    fraction: f32,
    // From the pixel to the segment's two ends.
    reaches: vec2f,
}

fn measured_coverage(slot: u32, segment: Segment, spot: Spot, whole: vec2f, fraction: f32, w: f32) -> f32 {
    let part = vertices[slot].word & WORD_PART;
    let style = parts[part].style;
    let flags = parts[part].flags;
    let along = alongs[slot];
    // Pixels along the screen per unit of the stroke, here.
    let kept = along.length * (segment.kept.y - segment.kept.x);
    let plain_scale = select(view.scale_factor, view.pixels_per_unit / w, has(flags, PART_WORLD_UNITS));
    let scale = select(spot.length * (segment.w.x / w) * (segment.w.y / w) / kept, plain_scale, kept <= 0.0 || spot.length == 0.0);
    let overshoot = min(spot.past.x, 0.0) + max(spot.past.y, 0.0);
    let travelled = along.length * fraction;

    var ends = whole;
    var caps = vec2(field(flags, PART_CAP));
    var coverage = 0.0;
    if has(flags, PART_ARROW_START | PART_ARROW_END) {
        let size = number(style + STYLE_ARROW_SIZE);
        let half_base = in_pixels(ARROW_HALF_WIDTH * size, flags, vec2(w)).x;
        let to_tips = (vec2(along.from_start + travelled, along.to_end - travelled) - number(style + STYLE_ARROW_INSET)) * scale + vec2(overshoot, -overshoot);
        // The shaft runs a little way into the head, or their soft edges would show a seam.
        let shaft = to_tips - max(size * scale - 1.0, 0.0);
        if has(flags, PART_ARROW_START) {
            coverage = head_coverage(spot, to_tips.x, max(size * scale, 1e-6), half_base, false);
            ends.x = shaft.x;
            caps.x = CAP_BUTT;
        }
        if has(flags, PART_ARROW_END) {
            coverage = max(coverage, head_coverage(spot, to_tips.y, max(size * scale, 1e-6), half_base, true));
            ends.y = shaft.y;
            caps.y = CAP_BUTT;
        }
    }

    let cap = field(flags, PART_CAP);
    let dashed = data[style + STYLE_DASH_COUNT] != 0u;
    // Dashes fade into their tint as their mean period falls from two pixels to one.
    let crisp = select(0.0, saturate(number(style + STYLE_PERIOD) * scale * 2.0 / f32(max(data[style + STYLE_DASH_COUNT], 1u)) - 1.0), dashed);
    var shaft = 0.0;
    if crisp < 1.0 {
        let tint = select(1.0, dash_tint(style, cap, scale, spot.half_width), dashed);
        shaft = (1.0 - crisp) * tint * run_coverage(spot, ends, caps, spot.half_width);
    }
    if crisp > 0.0 {
        var near = (dashes_round(style, along.phase + travelled) * scale - overshoot) * vec4(-1.0, 1.0, -1.0, 1.0);
        if abs(near.x - spot.past.x) < 0.01 && dash_crosses_seam(slot, style) {
            near.x = HUGE;
        }
        let first = run_coverage(spot, min(near.xy, ends), select(vec2(cap), caps, ends < near.xy), spot.half_width);
        let second = run_coverage(spot, min(near.zw, ends), select(vec2(cap), caps, ends < near.zw), spot.half_width);
        // Butt dashes never overlap, so their shares of a pixel add up.
        let apart = cap == CAP_BUTT && spot.past.y <= 0.0;
        shaft += crisp * select(max(first, second), saturate(first + second), apart);
    }
    return max(coverage, shaft);
}

fn ink(slot: u32, pixel: vec2f) -> Ink {
    let start = vertices[slot];
    let end = vertices[slot + 1u];
    let part = start.word & WORD_PART;
    let flags = parts[part].flags;
    let segment = clipped(on_screen(start.position), on_screen(end.position), part);
    let way = segment.b - segment.a;
    var out = Ink(0.0, HUGE, segment.a + segment.b, 0.0, vec2(distance(pixel, segment.a), distance(pixel, segment.b)));
    if !segment.shown {
        out.reaches = vec2(HUGE);
        return out;
    }
    let empty = is_empty(way);
    let direction = select(normalize(way), vec2(1.0, 0.0), empty);
    var spot: Spot;
    spot.past = vec2(dot(pixel - segment.a, direction), dot(pixel - segment.b, direction));
    spot.across = cross2(direction, pixel - segment.a);
    spot.length = select(length(way), 0.0, empty);
    spot.sides = footprint(direction);
    let share = saturate(spot.past.x / max(spot.length, 1e-10));
    out.fraction = world_fraction(segment, share);
    out.distance = length(vec2(min(spot.past.x, 0.0) + max(spot.past.y, 0.0), spot.across));
    let w = 1.0 / mix(1.0 / segment.w.x, 1.0 / segment.w.y, share);
    if out.distance > in_pixels(parts[part].reach, flags, vec2(w)).x + 3.0 {
        return out;
    }

    let measured = parts[part].measure != 0u;
    var width = parts[part].width;
    if measured {
        width = width_at(part, mix(alongs[slot].t.x, alongs[slot].t.y, out.fraction));
    }
    spot.half_width = in_pixels(width / 2.0, flags, vec2(w)).x;
    // Where the strip ends, the stroke does; where it is clipped, it is cut off.
    var whole = vec2(HUGE);
    spot.join = -1.0;
    if segment.kept.x == 0.0 && spot.past.x < 1.0 && is_empty(neighbour(slot, start.word, segment.a, false).way) {
        whole.x = spot.past.x;
    }
    if segment.kept.y == 1.0 && spot.past.y > -1.0 {
        let next = neighbour(slot + 1u, end.word, segment.b, true);
        if is_empty(next.way) {
            whole.y = -spot.past.y;
        } else if spot.past.y > 0.0 && dot(pixel - segment.b, next.way) < 0.0 {
            spot.join = join_coverage(pixel - segment.b, direction, next, part, spot.half_width);
        }
    }
    // Of repeated points, only the first segment of a curve that has no other draws: a dot.
    if empty && !is_dot(slot, end.word, segment.b) {
        return out;
    }
    if measured {
        out.coverage = measured_coverage(slot, segment, spot, whole, out.fraction, w);
    } else {
        out.coverage = run_coverage(spot, whole, vec2(field(flags, PART_CAP)), spot.half_width);
    }
    return out;
}

fn beats(rival: Ink, own: Ink, wins_ties: bool) -> bool {
    if rival.coverage != own.coverage {
        return rival.coverage > own.coverage;
    } else if rival.distance != own.distance {
        return rival.distance < own.distance;
    } else if any(rival.middle != own.middle) {
        return select(rival.middle.y < own.middle.y, rival.middle.x < own.middle.x, rival.middle.x != own.middle.x);
    }
    return wins_ties;
}

// This segment's ink, or none if a neighbour has the better claim. Neighbours are those that the
// curve reaches without going further than `radius` from the pixel; a curve that leaves and comes
// back has crossed itself. One call of `ink` serves all, so that they round alike.
fn contested_ink(own_slot: u32, pixel: vec2f, radius: f32) -> Ink {
    var own: Ink;
    var open = vec2(true);
    var furthest = vec2(own_slot);
    for (var turn = 0u; turn <= 2u * FURTHEST_NEIGHBOUR && any(open); turn++) {
        let forward = turn % 2u == 1u;
        if turn > 0u && !select(open.x, open.y, forward) {
            continue;
        }
        let slot = select(select(furthest.x - 1u, furthest.y + 1u, forward), own_slot, turn == 0u);
        let word = vertices[select(slot, 0u, slot == 0xffffffffu)].word;
        var onward = vec2(false);
        if slot != 0xffffffffu && !has(word, WORD_LAST) {
            let found = ink(slot, pixel);
            if turn == 0u {
                own = found;
            } else if beats(found, own, !forward && !has(word, WORD_GHOST)) {
                own.coverage = 0.0;
            }
            onward = found.reaches < vec2(radius);
            furthest = vec2(min(furthest.x, slot), max(furthest.y, slot));
        }
        if own.coverage == 0.0 {
            break;
        }
        open = select(open, onward, vec2(!forward, forward || turn == 0u));
    }
    return own;
}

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
        if !found && !is_empty(out.tail) {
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
    distance: f32,
    // Breaks ties in a way that a segment and its ghost agree on.
    middle: vec2f,
    // The place on the segment that is nearest on the screen.
    fraction: f32,
    position: vec3f,
    w: f32,
}

fn ink(slot: u32, pixel: vec2f) -> Ink {
    let start = vertices[slot];
    let end = vertices[slot + 1u];
    let part = start.word & WORD_PART;
    let flags = parts[part].flags;
    let segment = clipped(on_screen(start.position), on_screen(end.position), part);
    let way = segment.b - segment.a;
    let empty = is_empty(way);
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
    var out = Ink(0.0, distance, segment.a + segment.b, fraction, mix(start.position, end.position, fraction), w);
    if !segment.shown || distance > in_pixels(parts[part].reach, flags, vec2(w)).x + 2.0 {
        return out;
    }

    let measured = parts[part].measure != 0u;
    var width = parts[part].width;
    if measured {
        width = width_at(part, mix(alongs[slot].t.x, alongs[slot].t.y, fraction));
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
    // The wedge runs a hair into the next rectangle, so that rounding leaves no gap.
    if joined.y && inside.y < 0.0 && dot(from_end, after.way) < 0.005 {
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

    if measured && (has(flags, PART_ARROW_START | PART_ARROW_END) || is_dashed(parts[part].style)) {
        let place = place_on_curve(slot, flags, segment, length_on_screen, fraction, w);
        out.coverage = cut_coverage(part, spot, whole, place, seams(slot, vec2(before.slot, after.slot), joined, place));
    } else {
        out.coverage = run_coverage(spot, whole);
    }
    return out;
}
// Dashes and arrowheads: what cuts a stroke into runs by arc length.

// The point of a segment that is nearest to a pixel. Lengths are in the stroke's units.
struct Place {
    phase: f32,
    to_ends: vec2f,
    // Pixels on the screen per unit along the curve, and across it.
    scale: f32,
    scale_across: f32,
    // How far apart, in pixels, neighbouring segments may believe one place to be.
    slack: f32,
}

fn place_on_curve(slot: u32, flags: u32, segment: Segment, length_on_screen: f32, fraction: f32, w: f32) -> Place {
    let along = alongs[slot];
    let kept = along.length * (segment.kept.y - segment.kept.x);
    let across = select(view.scale_factor, view.pixels_per_unit / w, has(flags, PART_WORLD_UNITS));
    let foreshortened = length_on_screen * (segment.w.x / w) * (segment.w.y / w) / kept;
    let scale = select(foreshortened, across, kept <= 0.0 || length_on_screen == 0.0);
    let travelled = along.length * fraction;
    let phase = along.phase + travelled;
    let to_ends = vec2(along.from_start + travelled, along.to_end - travelled);
    return Place(phase, to_ends, scale, across, min(0.01 + 3e-7 * abs(phase) * scale, 0.25));
}

fn is_dashed(style: u32) -> bool {
    return data[style + STYLE_DASH_COUNT] != 0u;
}

// The two dashes between whose middles `phase` lies: how far behind it each starts, and how far
// ahead each ends.
fn dashes_round(style: u32, phase: f32) -> vec4f {
    let pairs = data[style + STYLE_DASH_COUNT] / 2u;
    let list = style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT] + data[style + STYLE_WIDTH_COUNT];
    let period = number(style + STYLE_PERIOD);
    let at = phase - period * floor((phase - number(list + 1u) / 2.0) / period);
    var low = 0u;
    var high = pairs;
    while high - low > 1u {
        let middle = (low + high) / 2u;
        if number(list + 2u * middle) + number(list + 2u * middle + 1u) <= 2.0 * at {
            low = middle;
        } else {
            high = middle;
        }
    }
    let wraps = low + 1u == pairs;
    let next = list + 2u * select(low + 1u, 0u, wraps);
    let following = vec2(number(next), number(next + 1u)) + select(0.0, period, wraps);
    return (vec4(number(list + 2u * low), number(list + 2u * low + 1u), following) - at) * vec4(-1.0, 1.0, -1.0, 1.0);
}

fn is_in_dash(style: u32, phase: f32) -> bool {
    let near = dashes_round(style, phase);
    return near.y > 0.0 || near.z > 0.0;
}

// What a pattern too fine to see comes to, caps and all.
fn dash_tint(style: u32, cap: u32, scale: f32, half_width: f32) -> f32 {
    let caps = f32(data[style + STYLE_DASH_COUNT]) * cap_extension(cap, half_width);
    return saturate(number(style + STYLE_DUTY) + caps / max(number(style + STYLE_PERIOD) * scale, 1e-20));
}

// The pattern starts afresh where a closed curve does. If both sides have ink, they are joined.
struct Seams {
    at: vec2<bool>,
    joined: bool,
}

fn seams(slot: u32, neighbours: vec2u, has_neighbour: vec2<bool>, place: Place) -> Seams {
    let starts = vec2(alongs[slot].from_start, alongs[neighbours.y].from_start) == vec2(0.0);
    let style = parts[vertices[slot].word & WORD_PART].style;
    var out = Seams(has_neighbour & starts, false);
    if any(out.at) && is_dashed(style) {
        let last = alongs[select(slot, neighbours.x, out.at.x)];
        let first = alongs[select(neighbours.y, slot, out.at.x)];
        let nudge = place.slack / place.scale_across;
        out.joined = is_in_dash(style, last.phase + last.length - nudge) && is_in_dash(style, first.phase + nudge);
    }
    return out;
}

// What is left of a run between two more ends. Its coverage here is nothing unless `lies_on`.
fn cut(run: Run, ends: vec2f, cap: u32, spot: Spot, slack: f32) -> Run {
    let sooner = ends < run.ends;
    let owned = ends <= spot.inside + 2.0 * slack;
    return Run(min(ends, run.ends), (owned & sooner) | (run.owned & !sooner), select(run.caps, vec2(cap), sooner));
}

// Whether a run has at least this many pixels of its length past each end of the segment.
fn lies_on(spot: Spot, ends: vec2f, least: f32) -> bool {
    return all(ends + spot.inside.yx >= vec2(least));
}

fn dash_coverage(spot: Spot, shaft: Run, dash: vec2f, cap: u32, place: Place, seam: Seams) -> f32 {
    // A dash that only touches the segment is its neighbour's, or has no place on the curve.
    let is_point = min(dash.x + dash.y, (place.to_ends.x + place.to_ends.y) * place.scale) < 4.0 * place.slack;
    let reaches = dash > spot.inside - 2.0 * place.slack;
    let runs_over = seam.at & reaches & vec2(seam.joined);
    let stopped = cut(shaft, select(vec2(HUGE), spot.inside, seam.at & vec2(!seam.joined)), cap, spot, place.slack);
    let run = cut(stopped, select(dash, vec2(HUGE), runs_over), cap, spot, place.slack);
    let shown = lies_on(spot, dash, select(place.slack, -place.slack, is_point)) && run.ends.x + run.ends.y > -place.slack;
    return select(0.0, run_coverage(spot, run), shown);
}

// An arrowhead follows the curve: it is a run whose width falls to nothing at the tip.
fn head_coverage(spot: Spot, whole: Run, to_tip: f32, size: vec2f, at_end: bool, slack: f32) -> f32 {
    let slope = size.y / size.x;
    let in_wedge = spot.join >= 0.0;
    // All of a wedge is as far along the curve as its joint.
    let half_width = slope * (to_tip + select(0.0, select(spot.inside.y, -spot.inside.y, at_end), in_wedge));
    let distance = length(vec2(select(0.0, spot.inside.y, in_wedge), spot.across));
    let slant = inverseSqrt(1.0 + slope * slope);
    let flanks = strip((half_width - distance) * slant, (half_width + distance) * slant, spot.sides);
    let ends = select(vec2(to_tip, size.x - to_tip), vec2(size.x - to_tip, to_tip), at_end);
    let unbounded = Spot(spot.inside, 0.0, spot.sides, 2.0, vec2(1.0), f32(in_wedge), spot.slight);
    let run = cut(Run(whole.ends, whole.owned, vec2(CAP_BUTT)), ends, CAP_BUTT, spot, slack);
    return select(0.0, flanks * run_coverage(unbounded, run), lies_on(spot, ends, -slack));
}

// The coverage of a stroke with dashes or arrowheads.
fn cut_coverage(part: u32, spot: Spot, whole: Run, place: Place, seam: Seams) -> f32 {
    let style = parts[part].style;
    let flags = parts[part].flags;
    let cap = field(flags, PART_CAP);
    // From the place on the segment to the pixel, as it adds to a start and an end.
    let overshoot = (min(spot.inside.x, 0.0) - min(spot.inside.y, 0.0)) * vec2(1.0, -1.0);

    var shaft = whole;
    var heads = 0.0;
    let arrows = vec2(has(flags, PART_ARROW_START), has(flags, PART_ARROW_END));
    if any(arrows) {
        let size = max(number(style + STYLE_ARROW_SIZE) * vec2(place.scale, ARROW_HALF_WIDTH * place.scale_across), vec2(1e-6));
        let to_tips = (place.to_ends - number(style + STYLE_ARROW_INSET)) * place.scale + overshoot;
        let first = head_coverage(spot, whole, to_tips.x, size, false, place.slack);
        let last = head_coverage(spot, whole, to_tips.y, size, true, place.slack);
        heads = max(select(0.0, first, arrows.x), select(0.0, last, arrows.y));
        // The shaft runs a little way into the head, or their soft edges would show a seam.
        let ends = select(vec2(HUGE), to_tips - max(size.x - 1.0, 0.0), arrows);
        shaft = cut(whole, ends, CAP_BUTT, spot, place.slack);
        if !lies_on(spot, ends, -place.slack) {
            return heads;
        }
    }
    if !is_dashed(style) {
        return max(heads, run_coverage(spot, shaft));
    }

    // Dashes fade into their tint as their mean period falls from two pixels to one.
    let crisp = saturate(number(style + STYLE_PERIOD) * place.scale * 2.0 / f32(data[style + STYLE_DASH_COUNT]) - 1.0);
    var coverage = (1.0 - crisp) * dash_tint(style, cap, place.scale, spot.half_width) * run_coverage(spot, shaft);
    if crisp > 0.0 {
        let near = clamp(dashes_round(style, place.phase) * place.scale, vec4(-HUGE), vec4(HUGE)) + overshoot.xyxy;
        let first = dash_coverage(spot, shaft, near.xy, cap, place, seam);
        let second = dash_coverage(spot, shaft, near.zw, cap, place, seam);
        // Each dash's share of a pixel adds up, but no further than to the solid stroke's.
        let solid = band(spot.across, spot.half_width, spot.sides);
        let summed = select(0.0, min(first + second, solid), cap == CAP_BUTT || spot.half_width <= 0.5);
        coverage += crisp * max(max(first, second), summed);
    }
    return max(heads, coverage);
}
// The contest that gives each pixel to one segment of a stroke, so that nothing is blended twice.
//
// A segment with ink at a pixel walks along its strip, first forward and then back, and yields to any
// rival with more. Claims are strictly ordered, so the best one always draws: a walk that stops too
// soon can blend twice, but never leaves a hole.

// Segments passed each way, and rivals whose ink is worked out in all.
const LONGEST_WALK = 1024u;
const MOST_RIVALS = 256u;

// Four vertices in a row, as offsets from the pixel. The walk is at the segment between the middle two.
struct Window {
    x: vec4f,
    y: vec4f,
    w: vec4f,
    words: vec4u,
}

fn pushed(row: vec4f, value: f32, forward: bool) -> vec4f {
    return select(vec4(value, row.xyz), vec4(row.yzw, value), forward);
}

fn slid(window: Window, slot: u32, pixel: vec2f, forward: bool) -> Window {
    let before_all = slot == 0xffffffffu;
    let vertex = vertices[select(slot, 0u, before_all)];
    let word = select(vertex.word, WORD_LAST, before_all);
    let screen = on_screen(vertex.position);
    let offset = screen.xy / max(screen.w, 0.5) - pixel;
    return Window(
        pushed(window.x, offset.x, forward),
        pushed(window.y, offset.y, forward),
        pushed(window.w, screen.w, forward),
        select(vec4(word, window.words.xyz), vec4(window.words.yzw, word), forward),
    );
}

// What one segment's walk looks for.
struct Search {
    pixel: vec2f,
    home: u32,
    radius: f32,
    // Whether it takes in its own span and the two beside it, however far they stray: the arms of a
    // sharp corner overlap a long way from it.
    whole_spans: bool,
    flags: u32,
    // The stroke's reach from a smooth stretch and from a corner, in its own units.
    reaches: vec2f,
    // How far past its ends a segment in mid-curve can have ink, in pixels.
    overhang: f32,
    // A rival that is further from the pixel has lost.
    distance: f32,
}

// Rules out most segments for much less than `ink` costs.
fn may_win(window: Window, search: Search) -> bool {
    let steps_x = window.x.yzw - window.x.xyz;
    let steps_y = window.y.yzw - window.y.xyz;
    let lengths = sqrt(steps_x * steps_x + steps_y * steps_y);
    let direction = vec2(steps_x.y, steps_y.y) / max(lengths.y, 1e-20);
    let start = vec2(window.x.y, window.y.y);
    let end = vec2(window.x.z, window.y.z);
    let inside = vec2(-dot(start, direction), dot(end, direction));
    let rounding = 0.01 + 1e-6 * lengths.y;
    let distance = length(vec2(min(min(inside.x, inside.y), 0.0), cross2(direction, start))) - rounding;

    let angular = has(window.words.y | window.words.z, WORD_CORNER | WORD_LAST);
    let reach = in_pixels(select(search.reaches.x, search.reaches.y, angular), search.flags, max(window.w.yz, vec2(0.5)));
    let slack = search.overhang + rounding;
    let may_start = has(window.words.x, WORD_LAST) || lengths.x == 0.0;
    let in_wedge = has(window.words.z, WORD_LAST) || dot(end, vec2(steps_x.z, steps_y.z)) >= -slack * lengths.z || window.w.w < 0.5;
    let beside = (inside.x >= -slack || may_start) && (inside.y >= -slack || in_wedge);
    let passes_eye = min(window.w.y, window.w.z) < 0.5;
    return passes_eye || (lengths.y > 0.0 && beside && distance <= min(search.distance, max(reach.x, reach.y) + 1.0));
}

struct Walk {
    window: Window,
    slot: u32,
    forward: bool,
    // Whether the curve has stayed within the radius all the way.
    near: bool,
    corners: u32,
}

// Moves to the next segment that may win, if there is one.
fn find_rival(walk: ptr<function, Walk>, home: Window, search: Search) -> bool {
    var found = false;
    while !found {
        let window = (*walk).window;
        let forward = (*walk).forward;
        let slot = (*walk).slot;
        let joint = select(vec2(window.x.y, window.y.y), vec2(window.x.z, window.y.z), forward);
        let has_length = window.x.y != window.x.z || window.y.y != window.y.z;
        (*walk).near = (*walk).near && dot(joint, joint) < search.radius * search.radius;
        (*walk).corners += u32(has_length && has(select(window.words.y, window.words.z, forward), WORD_CORNER));
        let ended = has(select(window.words.x, window.words.z, forward), WORD_LAST) || (forward && slot + 2u >= job.stored);
        let strayed = !(*walk).near && !(search.whole_spans && (*walk).corners < 2u);
        if !ended && !strayed && select(search.home - slot, slot - search.home, forward) < LONGEST_WALK {
            (*walk).slot = select(slot - 1u, slot + 1u, forward);
            (*walk).window = slid(window, select(slot - 2u, slot + 3u, forward), search.pixel, forward);
            found = may_win((*walk).window, search);
        } else if forward {
            *walk = Walk(home, search.home, false, true, 0u);
        } else {
            break;
        }
    }
    return found;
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

fn search_from(slot: u32, pixel: vec2f, radius: f32) -> Search {
    let index = vertices[slot].word & WORD_PART;
    let flags = parts[index].flags;
    let is_cut = is_dashed(parts[index].style) || has(flags, PART_ARROW_START | PART_ARROW_END);
    let reaches = vec2(select(parts[index].width / 2.0, parts[index].reach, is_cut), parts[index].reach);
    let overhang = select(0.0, select(radius, 1.0, field(flags, PART_CAP) == CAP_BUTT), is_cut);
    // A hairline's overlaps are too faint to look far for.
    let whole_spans = !has(flags, PART_OPAQUE) && radius > 16.0;
    return Search(pixel, slot, radius, whole_spans, flags, reaches, overhang, HUGE);
}

// This segment's ink, or none if a rival has the better claim. Rivals are the segments that the curve
// reaches without going further than `radius` from the pixel; a curve that leaves and comes back has
// crossed itself. One call of `ink` serves all, so that they round alike.
fn contested_ink(own_slot: u32, pixel: vec2f, radius: f32) -> Ink {
    var search = search_from(own_slot, pixel, radius);
    var home: Window;
    home = slid(slid(home, own_slot - 1u, pixel, true), own_slot, pixel, true);
    home = slid(slid(home, own_slot + 1u, pixel, true), own_slot + 2u, pixel, true);
    var walk = Walk(home, own_slot, true, true, 0u);
    var own: Ink;
    for (var turn = 0u; turn <= MOST_RIVALS; turn++) {
        let found = ink(walk.slot, pixel);
        if turn == 0u {
            own = found;
            search.distance = select(HUGE, own.distance, own.coverage == 1.0);
        } else {
            // A stretch that only passes behind this one may be hidden by something between them.
            let touches = walk.near || world_length(found.position - own.position) * view.pixels_per_unit < radius * own.w;
            if touches && beats(found, own, !walk.forward && !has(walk.window.words.y, WORD_GHOST)) {
                own.coverage = 0.0;
            }
        }
        if own.coverage == 0.0 || !find_rival(&walk, home, search) {
            break;
        }
    }
    return own;
}

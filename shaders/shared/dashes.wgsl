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

fn is_cut(part: u32) -> bool {
    return MEASURED && (is_dashed(parts[part].style) || has(parts[part].flags, PART_ARROW_START | PART_ARROW_END));
}

// The two dashes between whose middles `phase` lies: how far behind it each starts, and how far
// ahead each ends.
fn dashes_round(style: u32, phase: f32) -> vec4f {
    let pairs = data[style + STYLE_DASH_COUNT] / 2u;
    let list = style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT] + data[style + STYLE_WIDTH_COUNT];
    let period = number(style + STYLE_PERIOD);
    let turns = floor((phase - number(list + 1u) / 2.0) / period);
    let at = phase - period * turns;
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
    // Adding a huge period to the dash instead would round its length away.
    let following = vec2(number(next), number(next + 1u)) - select(at, phase - period * (turns + 1.0), wraps);
    return vec4(vec2(number(list + 2u * low), number(list + 2u * low + 1u)) - at, following) * vec4(-1.0, 1.0, -1.0, 1.0);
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

// What is left of a run between two more ends.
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
    if any(arrows) && place.to_ends.x + place.to_ends.y > 0.0 {
        let size = max(number(style + STYLE_ARROW_SIZE) * vec2(place.scale, ARROW_HALF_WIDTH * place.scale_across), vec2(1e-6));
        let to_tips = (place.to_ends - number(style + STYLE_ARROW_INSET)) * place.scale + overshoot;
        let first = head_coverage(spot, whole, to_tips.x, size, false, place.slack);
        let last = head_coverage(spot, whole, to_tips.y, size, true, place.slack);
        heads = max(select(0.0, first, arrows.x), select(0.0, last, arrows.y));
        // The shaft runs a little way into the head, or their soft edges would show a seam.
        let ends = select(vec2(HUGE), to_tips - max(size.x - 1.5, 0.0), arrows);
        shaft = cut(whole, ends, CAP_BUTT, spot, place.slack);
        if !lies_on(spot, ends, -place.slack) {
            return heads;
        }
    }
    if !is_dashed(style) {
        return max(heads, run_coverage(spot, shaft));
    }

    // Dashes fade into their tint as their mean period falls from two pixels to one.
    // In a flat view only a cusp shortens a segment on the screen, and that is no reason to fade.
    let scale = select(place.scale, place.scale_across, depth_slope() == 0.0);
    let crisp = saturate(number(style + STYLE_PERIOD) * scale * 2.0 / f32(data[style + STYLE_DASH_COUNT]) - 1.0);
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

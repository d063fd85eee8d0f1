// Dashes and arrowheads, which cut a stroke into runs by arc length.

import constants::{
    ARROW_HALF_WIDTH, CAP_BUTT, STROKE_ARROW_END, STROKE_ARROW_START, STROKE_CAP, STYLE_ARROW_INSET, STYLE_ARROW_SIZE,
    STYLE_COLOR_COUNT, STYLE_DASH_COUNT, STYLE_DUTY, STYLE_LISTS, STYLE_PERIOD, STYLE_WIDTH_COUNT,
    STYLE_WORLD_DASHES,
};
import package::raster::run::{LocalPixel, Run, run_coverage};
import package::shared::buffers::{data, data_f32};
import package::shared::coverage::{cap_extension, line_coverage, slab_coverage};
import package::shared::math::{HUGE, field, has};

// The point of a segment that is nearest to a pixel. Lengths are in the stroke's units.
struct ArcPosition {
    phase: f32,
    to_ends: vec2f,
    // Pixels on the screen per unit along the curve, and across it.
    scale: f32,
    scale_across: f32,
    // The scale by which dashes fade. In a flat view only a cusp shortens a segment, and that is no reason to.
    fade_scale: f32,
    // By how many pixels rounding may make neighbouring segments disagree on an arc length.
    slack: f32,
}

fn arc_slack(phase: f32, scale: f32) -> f32 {
    return min(0.01 + 3e-7 * abs(phase) * scale, 0.25);
}

fn is_dashed(style: u32) -> bool {
    return data[style + STYLE_DASH_COUNT] != 0u;
}

fn is_cut(style: u32, flags: u32) -> bool {
    return is_dashed(style) || has(flags, STROKE_ARROW_START | STROKE_ARROW_END);
}

// The half of a range of dashes in which the last lies whose middle is not past `at`.
fn halved(list: u32, at: f32, range: vec2u) -> vec2u {
    let middle = (range.x + range.y) / 2u;
    let is_passed = data_f32(list + 2u * middle) + data_f32(list + 2u * middle + 1u) <= 2.0 * at;
    return select(vec2(range.x, middle), vec2(middle, range.y), is_passed | (middle == range.x));
}

fn quartered(list: u32, at: f32, range: vec2u) -> vec2u {
    return halved(list, at, halved(list, at, range));
}

// The two dashes between whose middles `phase` lies: how far behind it each starts, and how far
// ahead each ends.
fn nearest_dashes(style: u32, phase: f32) -> vec4f {
    let pairs = data[style + STYLE_DASH_COUNT] / 2u;
    let list = style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT] + data[style + STYLE_WIDTH_COUNT];
    let period = data_f32(style + STYLE_PERIOD);
    let turns = floor((phase - data_f32(list + 1u) / 2.0) / period);
    let at = phase - period * turns;
    // llvmpipe limits the steps of all a shader's loops together, so this search has none. It covers `Stroke::MAX_LIST`.
    var range = vec2(0u, pairs);
    if pairs > 1u {
        range = quartered(list, at, range);
    }
    if pairs > 4u {
        range = quartered(list, at, quartered(list, at, quartered(list, at, quartered(list, at, quartered(list, at, range)))));
    }
    let low = range.x;
    let wraps = low + 1u == pairs;
    let next = list + 2u * select(low + 1u, 0u, wraps);
    // Adding a huge period to the dash instead would round its length away.
    let following = vec2(data_f32(next), data_f32(next + 1u)) - select(at, phase - period * (turns + 1.0), wraps);
    return vec4(vec2(data_f32(list + 2u * low), data_f32(list + 2u * low + 1u)) - at, following) * vec4(-1.0, 1.0, -1.0, 1.0);
}

fn is_in_dash(style: u32, phase: f32) -> bool {
    let near = nearest_dashes(style, phase);
    return near.y > 0.0 || near.z > 0.0;
}

// The mean coverage of a pattern that is too fine to see, caps included.
fn mean_dash_coverage(style: u32, cap: u32, scale: f32, half_width: f32) -> f32 {
    let caps = f32(data[style + STYLE_DASH_COUNT]) * cap_extension(cap, half_width);
    return saturate(data_f32(style + STYLE_DUTY) + caps / max(data_f32(style + STYLE_PERIOD) * scale, 1e-20));
}

// The pattern starts afresh where a closed curve does. If both sides are in a dash, they are joined.
struct Seams {
    at: vec2<bool>,
    joined: bool,
}

fn joins_at_seam(style: u32, end_phase: f32, start_phase: f32, scale: f32) -> bool {
    let nudge = arc_slack(end_phase, scale) / scale;
    return is_in_dash(style, end_phase - nudge) && is_in_dash(style, start_phase + nudge);
}

// The intersection of a run with the interval that has these ends.
fn cut(run: Run, ends: vec2f, cap: u32, local: LocalPixel, slack: f32) -> Run {
    let sooner = ends < run.ends;
    let owned = ends <= local.inside + 2.0 * slack;
    return Run(min(ends, run.ends), (owned & sooner) | (run.owned & !sooner), select(run.caps, vec2(cap), sooner));
}

// Whether a run has at least this many pixels of its length past each end of the segment.
fn lies_on(local: LocalPixel, ends: vec2f, least: f32) -> bool {
    return all(ends + local.inside.yx >= vec2(least));
}

fn dash_coverage(local: LocalPixel, shaft: Run, dash: vec2f, cap: u32, arc: ArcPosition, seam: Seams) -> f32 {
    // A dash that only touches the segment is its neighbour's, or has no place on the curve.
    let is_point = min(dash.x + dash.y, (arc.to_ends.x + arc.to_ends.y) * arc.scale) < 4.0 * arc.slack;
    let reaches = dash > local.inside - 2.0 * arc.slack;
    let runs_over = seam.at & reaches & vec2(seam.joined);
    let stopped = cut(shaft, select(vec2(HUGE), local.inside, seam.at & vec2(!seam.joined)), cap, local, arc.slack);
    let run = cut(stopped, select(dash, vec2(HUGE), runs_over), cap, local, arc.slack);
    let shown = lies_on(local, dash, select(arc.slack, -arc.slack, is_point)) && run.ends.x + run.ends.y > -arc.slack;
    return select(0.0, run_coverage(local, run), shown);
}

// An arrowhead follows the curve: it is a run whose width falls to nothing at the tip.
fn head_coverage(local: LocalPixel, whole: Run, to_tip: f32, size: vec2f, at_end: bool, slack: f32) -> f32 {
    let slope = size.y / size.x;
    let in_wedge = local.join >= 0.0;
    // All of a wedge is as far along the curve as its joint.
    let half_width = slope * (to_tip + select(0.0, select(local.inside.y, -local.inside.y, at_end), in_wedge));
    let distance = length(vec2(select(0.0, local.inside.y, in_wedge), local.across));
    let slant = inverseSqrt(1.0 + slope * slope);
    let flanks = slab_coverage((half_width - distance) * slant, (half_width + distance) * slant, local.sides);
    let ends = select(vec2(to_tip, size.x - to_tip), vec2(size.x - to_tip, to_tip), at_end);
    let unbounded = LocalPixel(local.inside, 0.0, local.sides, 2.0, vec2(1.0), f32(in_wedge), local.narrow_join);
    let run = cut(Run(whole.ends, whole.owned, vec2(CAP_BUTT)), ends, CAP_BUTT, local, slack);
    return select(0.0, flanks * run_coverage(unbounded, run), lies_on(local, ends, -slack));
}

// The coverage of a stroke with dashes or arrowheads.
fn cut_coverage(style: u32, flags: u32, local: LocalPixel, whole: Run, arc: ArcPosition, seam: Seams) -> f32 {
    let cap = field(flags, STROKE_CAP);
    // From the nearest point of the segment to the pixel, as it adds to a start and an end.
    let overshoot = (min(local.inside.x, 0.0) - min(local.inside.y, 0.0)) * vec2(1.0, -1.0);

    var shaft = whole;
    var heads = 0.0;
    let arrows = vec2(has(flags, STROKE_ARROW_START), has(flags, STROKE_ARROW_END));
    if any(arrows) && arc.to_ends.x + arc.to_ends.y > 0.0 {
        let size = max(data_f32(style + STYLE_ARROW_SIZE) * vec2(arc.scale, ARROW_HALF_WIDTH * arc.scale_across), vec2(1e-6));
        let to_tips = (arc.to_ends - data_f32(style + STYLE_ARROW_INSET)) * arc.scale + overshoot;
        let first = head_coverage(local, whole, to_tips.x, size, false, arc.slack);
        let last = head_coverage(local, whole, to_tips.y, size, true, arc.slack);
        heads = max(select(0.0, first, arrows.x), select(0.0, last, arrows.y));
        // The shaft runs a little way into the head, or their soft edges would show a seam.
        let ends = select(vec2(HUGE), to_tips - max(size.x - 1.5, 0.0), arrows);
        shaft = cut(whole, ends, CAP_BUTT, local, arc.slack);
        if !lies_on(local, ends, -arc.slack) {
            return heads;
        }
    }
    if !is_dashed(style) {
        return max(heads, run_coverage(local, shaft));
    }

    // Dashes fade into their tint as their mean period falls from two pixels to one, and where f32 cannot tell them apart.
    let is_resolved = abs(arc.phase) < 1e7 * data_f32(style + STYLE_PERIOD);
    let fade_scale = select(arc.fade_scale, arc.scale, data[style + STYLE_WORLD_DASHES] != 0u);
    let crisp = f32(is_resolved) * saturate(data_f32(style + STYLE_PERIOD) * fade_scale * 2.0 / f32(data[style + STYLE_DASH_COUNT]) - 1.0);
    var coverage = (1.0 - crisp) * mean_dash_coverage(style, cap, arc.scale, local.half_width) * run_coverage(local, shaft);
    if crisp > 0.0 {
        let near = clamp(nearest_dashes(style, arc.phase) * arc.scale, vec4(-HUGE), vec4(HUGE)) + overshoot.xyxy;
        // Dashes that touch are drawn as one, so that no seam shows. As in SVG, they have no join where they touch.
        let touch = cap == CAP_BUTT && near.y + near.z > -arc.slack;
        let lacks_join = touch && local.join >= 0.0 && !local.narrow_join && abs(near.y - local.inside.y) <= 2.0 * arc.slack;
        let first = select(dash_coverage(local, shaft, select(near.xy, near.xw, touch), cap, arc, seam), 0.0, lacks_join);
        let second = select(dash_coverage(local, shaft, near.zw, cap, arc, seam), 0.0, touch);
        // Each dash's share of a pixel adds up, but no further than to the solid stroke's.
        let solid = line_coverage(local.across, local.half_width, local.sides);
        let summed = select(0.0, min(first + second, solid), cap == CAP_BUTT || local.half_width <= 0.5);
        coverage += crisp * max(max(first, second), summed);
    }
    return max(heads, coverage);
}

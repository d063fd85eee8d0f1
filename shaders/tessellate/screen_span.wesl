// Culls a span and bounds its distance from its polyline, in screen space.
//
// Perspective makes every span rational, with w as its weight, so one bound serves with and without. Without
// a camera the space is the world's, scaled to the tolerance, and nothing is culled.

import constants::{
    HEAD_SHARE, ROUNDING, SOFT_EDGE, STROKE_ANGULAR, STROKE_ARROW_END, STROKE_ARROW_START, STROKE_WORLD_UNITS, VIEW_PERSPECTIVE,
};
import switches::{CAMERA, RATIONALS, VALUES};
import package::shared::buffers::{parts, view};
import package::shared::math::{HUGE, has};
import package::shared::values::value_rules;
import package::tessellate::hull::{Hull, QUINTICS, cartesian, cubic};

// Past this, a span that is partly hidden or unevenly fast is worth halving.
const MOST_EVEN_STEPS = 32.0;
const MOST_STEPS = 8192.0;

// What culling and counting need of a part.
struct PartInfo {
    flags: u32,
    reach: f32,
    width: f32,
    // The rounding error of the control points, in world units.
    rounding: f32,
}

fn part_info(index: u32) -> PartInfo {
    return PartInfo(parts[index].flags, parts[index].reach, parts[index].width, parts[index].extent * ROUNDING);
}

// A span as the camera sees it.
struct ScreenSpan {
    hidden: bool,
    // It comes so near the eye's plane that no bound holds.
    near_eye: bool,
    // It lies wholly within the view.
    inside: bool,
    // It has weights on the screen: its own, or from perspective.
    weighted: bool,
    // Its control points in pixels from the first, with weights of at least 1.
    screen: Hull,
    // What is left of the view's tolerance for the chords.
    tolerance: f32,
}

struct PlaneDistances {
    // How far inside the four sides, then the near and far planes.
    sides: vec4f,
    depth: vec2f,
}

fn plane_distances(point: vec4f, weight: f32, margin: vec2f) -> PlaneDistances {
    let limit = (view.kept + margin.x) * point.w + margin.y * weight;
    return PlaneDistances(limit + vec4(point.xy, -point.xy), vec2(point.z - view.near * weight, view.far * weight - point.z));
}

fn least(c: PlaneDistances) -> f32 {
    let low = min(min(c.sides.xy, c.sides.zw), c.depth);
    return min(low.x, low.y);
}

// Extremes over the control points.
struct Extremes {
    furthest_in: PlaneDistances,
    furthest_out: f32,
    nearest: f32,
    least_weight: f32,
}

fn include(extremes: ptr<function, Extremes>, point: vec4f, weight: f32, margin: vec2f) {
    let c = plane_distances(point, weight, margin);
    let before = *extremes;
    *extremes = Extremes(
        PlaneDistances(max(before.furthest_in.sides, c.sides), max(before.furthest_in.depth, c.depth)),
        min(before.furthest_out, least(c)),
        min(before.nearest, point.w / weight),
        min(before.least_weight, point.w),
    );
}

fn weight_of(h: Hull, point: vec4f) -> f32 {
    return select(1.0, point.w, RATIONALS && h.rational);
}

fn project_point(h: Hull, point: vec4f, origin: vec4f) -> vec4f {
    return view.screen_from_view * vec4(point.xyz, 0.0) + origin * weight_of(h, point);
}

fn rebased(point: vec4f, first: vec3f, least_weight: f32) -> vec4f {
    let moved = select(vec4(point.xyz - first, 1.0), vec4(point.xyz - first * point.w, point.w) / least_weight, RATIONALS);
    return vec4(moved.xy, select(moved.z, 0.0, CAMERA), moved.w);
}

// How many pixels a stroke may reach where a value sets its width. Caps and miters grow with it.
fn mapped_reach(info: PartInfo) -> f32 {
    let per_width = select(0.5, clamp(info.reach / max(info.width, 1e-20), 2.0, 1e6), has(info.flags, STROKE_ANGULAR));
    return select(0.0, value_rules.widths.y * view.scale_factor * per_width, VALUES);
}

fn project_span(h: Hull, shift: vec3f, info: PartInfo) -> ScreenSpan {
    let world_units = has(info.flags, STROKE_WORLD_UNITS);
    let reach = vec2(info.reach * view.scale_factor, info.reach * view.pixels_per_unit);
    let margin = select(vec2(reach.x, 0.0), vec2(0.0, reach.y), world_units) + vec2(SOFT_EDGE + mapped_reach(info), 0.0);
    let origin = view.screen_from_view * vec4(select(vec3(0.0), shift, CAMERA), 1.0);

    let p3 = project_point(h, h.p3, origin);
    var s = cubic(project_point(h, h.p0, origin), project_point(h, h.p1, origin), project_point(h, h.p2, origin), p3, h.rational);
    var extremes = Extremes(PlaneDistances(vec4(-HUGE), vec2(-HUGE)), HUGE, HUGE, HUGE);
    include(&extremes, s.p0, weight_of(h, h.p0), margin);
    include(&extremes, s.p1, weight_of(h, h.p1), margin);
    include(&extremes, s.p2, weight_of(h, h.p2), margin);
    include(&extremes, s.p3, weight_of(h, h.p3), margin);
    if QUINTICS {
        s = Hull(s.p0, s.p1, s.p2, s.p3, project_point(h, h.p4, origin), project_point(h, h.p5, origin), h.quintic, h.rational);
        include(&extremes, s.p4, weight_of(h, h.p4), margin);
        include(&extremes, s.p5, weight_of(h, h.p5), margin);
    }

    var out: ScreenSpan;
    let perspective = RATIONALS && has(view.flags, VIEW_PERSPECTIVE);
    out.hidden = CAMERA && least(extremes.furthest_in) < 0.0;
    out.inside = !CAMERA || extremes.furthest_out >= 0.0;
    // The bound holds wherever w is positive, and this slack ends the halving at the near plane.
    out.near_eye = perspective && extremes.nearest < 0.5 * view.near;
    out.weighted = perspective || (RATIONALS && h.rational);

    let scale = view.pixels_per_unit / select(1.0, max(extremes.nearest, view.near), perspective);
    out.tolerance = max(view.tolerance - info.rounding * scale, 0.5 * view.tolerance);
    if CAMERA && has(info.flags, STROKE_ANGULAR | STROKE_ARROW_START | STROKE_ARROW_END) {
        // A flat cap, a corner or an arrowhead follows its chord, and a wide one magnifies the chord's slant.
        let head_width = select(0.0, HEAD_SHARE * info.reach, has(info.flags, STROKE_ARROW_START | STROKE_ARROW_END));
        let width = max(select(0.0, info.width, has(info.flags, STROKE_ANGULAR)), head_width);
        out.tolerance /= clamp(width * select(view.scale_factor, scale, world_units) / 3.0, 1.0, 16.0);
    }

    let least_weight = max(extremes.least_weight, 1e-20);
    let first = select(s.p0.xyz, s.p0.xyz / max(s.p0.w, least_weight), RATIONALS);
    out.screen = Hull(
        rebased(s.p0, first, least_weight),
        rebased(s.p1, first, least_weight),
        rebased(s.p2, first, least_weight),
        rebased(s.p3, first, least_weight),
        rebased(s.p4, first, least_weight),
        rebased(s.p5, first, least_weight),
        h.quintic,
        out.weighted,
    );
    return out;
}

// The size of a second difference. `ball` bounds the span, for the rational form.
fn second_difference(a: vec4f, b: vec4f, c: vec4f, ball: vec4f) -> f32 {
    let second = (a - b) + (c - b);
    return length(second.xyz - ball.xyz * second.w) + ball.w * abs(second.w);
}

// Equal steps that keep the span within the tolerance, not rounded: Wang's formula, in the
// rational form of Zheng and Sederberg.
fn wang_steps(projected: ScreenSpan) -> f32 {
    let s = projected.screen;
    var ball = vec4(0.0);
    if RATIONALS && projected.weighted {
        let p = array(cartesian(s, s.p1), cartesian(s, s.p2), cartesian(s, s.p3), cartesian(s, s.p4), cartesian(s, s.p5));
        let low = min(min(min(p[0], p[1]), min(p[2], p[3])), min(p[4], vec3(0.0)));
        let high = max(max(max(p[0], p[1]), max(p[2], p[3])), max(p[4], vec3(0.0)));
        ball = vec4(high + low, distance(high, low)) / 2.0;
    }
    var most = max(second_difference(s.p0, s.p1, s.p2, ball), second_difference(s.p1, s.p2, s.p3, ball));
    var factor = 6.0;
    if QUINTICS && s.quintic {
        most = max(most, max(second_difference(s.p2, s.p3, s.p4, ball), second_difference(s.p3, s.p4, s.p5, ball)));
        factor = 20.0;
    }
    return sqrt(factor * most / (8.0 * projected.tolerance));
}

fn wants_halving(projected: ScreenSpan, steps: f32) -> bool {
    return projected.near_eye || (steps > MOST_EVEN_STEPS && (projected.weighted || !projected.inside));
}

fn whole_steps(steps: f32) -> u32 {
    return clamp(u32(ceil(min(steps, MOST_STEPS))), 1u, u32(MOST_STEPS));
}

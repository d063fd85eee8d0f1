// Culls a span and bounds its distance from its polyline, in screen space.
//
// Perspective makes every span rational, with w as its weight, so one bound serves both. Without
// a camera the space is the world's, scaled to the tolerance, and nothing is culled.

// Past this, a span that is partly hidden or unevenly fast is worth halving.
const MOST_EVEN_STEPS = 32.0;
const MOST_STEPS = 8192.0;

struct Look {
    flags: u32,
    reach: f32,
    width: f32,
    // Of the coefficients, in world units.
    rounding: f32,
}

fn look_of(index: u32) -> Look {
    return Look(parts[index].flags, parts[index].reach, parts[index].width, parts[index].extent * ROUNDING);
}

struct Sight {
    hidden: bool,
    at_the_eye: bool,
    inside: bool,
    // Weights of the span's own, or from perspective.
    uneven: bool,
    // About its first point, with weights of at least 1.
    screen: Hull,
    tolerance: f32,
}

struct Clearance {
    // How far inside the four sides, then the near and far planes.
    sides: vec4f,
    depth: vec2f,
}

fn clearance(point: vec4f, weight: f32, margin: vec2f) -> Clearance {
    let limit = (view.half_size + margin.x) * point.w + margin.y * weight;
    return Clearance(vec4(limit - point.xy, limit + point.xy), vec2(point.z - view.near * weight, view.far * weight - point.z));
}

fn least(c: Clearance) -> f32 {
    let low = min(min(c.sides.xy, c.sides.zw), c.depth);
    return min(low.x, low.y);
}

struct Survey {
    furthest_in: Clearance,
    furthest_out: f32,
    nearest: f32,
    lightest: f32,
}

fn include(survey: ptr<function, Survey>, point: vec4f, weight: f32, margin: vec2f) {
    let c = clearance(point, weight, margin);
    let before = *survey;
    *survey = Survey(
        Clearance(max(before.furthest_in.sides, c.sides), max(before.furthest_in.depth, c.depth)),
        min(before.furthest_out, least(c)),
        min(before.nearest, point.w / weight),
        min(before.lightest, point.w),
    );
}

fn weight_of(h: Hull, point: vec4f) -> f32 {
    return select(1.0, point.w, RATIONALS && h.rational);
}

fn on_screen(h: Hull, point: vec4f, origin: vec4f) -> vec4f {
    return view.screen_from_view * vec4(point.xyz, 0.0) + origin * weight_of(h, point);
}

fn rebased(point: vec4f, first: vec3f, lightest: f32) -> vec4f {
    let moved = select(vec4(point.xyz - first, 1.0), vec4(point.xyz - first * point.w, point.w) / lightest, RATIONALS);
    return vec4(moved.xy, select(moved.z, 0.0, CAMERA), moved.w);
}

fn sight(h: Hull, shift: vec3f, look: Look) -> Sight {
    let world_units = has(look.flags, PART_WORLD_UNITS);
    let reach = vec2(look.reach * view.scale_factor, look.reach * view.pixels_per_unit);
    let margin = select(vec2(reach.x, 0.0), vec2(0.0, reach.y), world_units) + vec2(SOFT_EDGE, 0.0);
    let origin = view.screen_from_view * vec4(select(vec3(0.0), shift, CAMERA), 1.0);

    let p3 = on_screen(h, h.p3, origin);
    var s = cubic(on_screen(h, h.p0, origin), on_screen(h, h.p1, origin), on_screen(h, h.p2, origin), p3, h.rational);
    var survey = Survey(Clearance(vec4(-HUGE), vec2(-HUGE)), HUGE, HUGE, HUGE);
    include(&survey, s.p0, weight_of(h, h.p0), margin);
    include(&survey, s.p1, weight_of(h, h.p1), margin);
    include(&survey, s.p2, weight_of(h, h.p2), margin);
    include(&survey, s.p3, weight_of(h, h.p3), margin);
    if QUINTICS {
        s = Hull(s.p0, s.p1, s.p2, s.p3, on_screen(h, h.p4, origin), on_screen(h, h.p5, origin), h.quintic, h.rational);
        include(&survey, s.p4, weight_of(h, h.p4), margin);
        include(&survey, s.p5, weight_of(h, h.p5), margin);
    }

    var out: Sight;
    let perspective = RATIONALS && has(view.flags, VIEW_PERSPECTIVE);
    out.hidden = CAMERA && least(survey.furthest_in) < 0.0;
    out.inside = !CAMERA || survey.furthest_out >= 0.0;
    // The bound holds wherever w is positive, and this slack ends the halving at the near plane.
    out.at_the_eye = perspective && survey.nearest < 0.5 * view.near;
    out.uneven = perspective || (RATIONALS && h.rational);

    let scale = view.pixels_per_unit / select(1.0, max(survey.nearest, view.near), perspective);
    out.tolerance = max(view.tolerance - look.rounding * scale, 0.5 * view.tolerance);
    if CAMERA && has(look.flags, PART_ANGULAR) {
        // A flat cap or a corner follows its chord, and a wide one magnifies the chord's slant.
        out.tolerance /= clamp(look.width * select(view.scale_factor, scale, world_units) / 3.0, 1.0, 16.0);
    }

    let lightest = max(survey.lightest, 1e-20);
    let first = select(s.p0.xyz, s.p0.xyz / max(s.p0.w, lightest), RATIONALS);
    out.screen = Hull(
        rebased(s.p0, first, lightest),
        rebased(s.p1, first, lightest),
        rebased(s.p2, first, lightest),
        rebased(s.p3, first, lightest),
        rebased(s.p4, first, lightest),
        rebased(s.p5, first, lightest),
        h.quintic,
        out.uneven,
    );
    return out;
}

fn bend(a: vec4f, b: vec4f, c: vec4f, ball: vec4f) -> f32 {
    let second = (a - b) + (c - b);
    return length(second.xyz - ball.xyz * second.w) + ball.w * abs(second.w);
}

// Equal steps that keep the span within the tolerance, not rounded: Wang's formula, in the
// rational form of Zheng and Sederberg.
fn wang_steps(seen: Sight) -> f32 {
    let s = seen.screen;
    var ball = vec4(0.0);
    if RATIONALS && seen.uneven {
        let p = array(place(s, s.p1), place(s, s.p2), place(s, s.p3), place(s, s.p4), place(s, s.p5));
        let low = min(min(min(p[0], p[1]), min(p[2], p[3])), min(p[4], vec3(0.0)));
        let high = max(max(max(p[0], p[1]), max(p[2], p[3])), max(p[4], vec3(0.0)));
        ball = vec4(high + low, distance(high, low)) / 2.0;
    }
    var most = max(bend(s.p0, s.p1, s.p2, ball), bend(s.p1, s.p2, s.p3, ball));
    var factor = 6.0;
    if QUINTICS && s.quintic {
        most = max(most, max(bend(s.p2, s.p3, s.p4, ball), bend(s.p3, s.p4, s.p5, ball)));
        factor = 20.0;
    }
    return sqrt(factor * most / (8.0 * seen.tolerance));
}

fn wants_halving(seen: Sight, steps: f32) -> bool {
    return seen.at_the_eye || (steps > MOST_EVEN_STEPS && (seen.uneven || !seen.inside));
}

fn whole_steps(steps: f32) -> u32 {
    return clamp(u32(ceil(min(steps, MOST_STEPS))), 1u, u32(MOST_STEPS));
}

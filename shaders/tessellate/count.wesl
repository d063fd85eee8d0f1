// Culls each span and counts its segments, or marks it for walk.wesl. One thread per span.

import constants::{
    PART_CONTINUES, PART_HIDDEN, STROKE_VARIES, SPANS_DEGREE, VERTEX_GHOST, VERTEX_PART, VERTEX_POINT, VERTEX_SPAN,
    VIEW_LOCAL, VIEW_PERSPECTIVE, WORKGROUP,
};
import switches::{ORDER, PATCHED, VALUES};
import package::shared::buffers::{page, parts, spans, view};
import package::shared::math::{field, has, largest};
import package::shared::vertex::origin_offset;
import package::tessellate::hull::{Hull, SPAN_STRIDE, cartesian, load_hull};
import package::tessellate::placement::patch_of;
import package::tessellate::screen_span::{
    PartInfo, ScreenSpan, part_info, project_span, wang_steps, wants_halving, whole_steps,
};
import package::tessellate::span_counts::{COUNT_CULLED, COUNT_JOINS, COUNT_WALKED, fixed_steps, pack_count};
import package::tessellate::value_steps::value_steps;

var<storage, read_write> span_counts: array<u32>;

// A cubic as 3·a·t + 3·b·t² + c·t³, in tolerances.
struct Cubic {
    a: vec3f,
    b: vec3f,
    c: vec3f,
}

// The square of the part of half the second derivative that bends across the curve, over 9.
fn bend_across(f: Cubic, t: f32) -> f32 {
    let bend = f.b + f.c * t;
    let velocity = f.a + (f.b + bend) * t;
    let turn = cross(bend, velocity);
    return dot(turn, turn) / max(dot(velocity, velocity), 1e-12);
}

// Whether a cubic stays within the tolerance of its chords at `count` equal steps. Only what bends
// away from a chord counts, unless the curve may run past the chord's ends.
fn chords_suffice(f: Cubic, count: f32) -> bool {
    let step = 1.0 / count;
    // About a segment's middle, the curve leaves its chord by (1 - x²)·(bow + twist·x), |x| ≤ 1.
    let twist = f.c * (step * step * step / 8.0);
    let twist_size = 0.385 * length(twist);
    var suffice = true;
    for (var t = step / 2.0; t < 1.0; t += step) {
        let bend = f.b + f.c * t;
        let chord = (f.a + (f.b + bend) * t) * (3.0 * step) + 2.0 * twist;
        let bow = bend * (0.75 * step * step);
        let squared = dot(chord, chord);
        let onward = squared > 4.0 * (abs(dot(bow, chord)) + abs(dot(twist, chord)));
        let across = cross(bow, chord);
        let room = (1.0 - twist_size) * abs(1.0 - twist_size);
        suffice = suffice & select(dot(bow, bow) <= room, dot(across, across) <= room * squared, onward);
    }
    return suffice;
}

// Wang's formula also counts bending along the curve, which changes no pixel. This guesses fewer steps
// from samples of the rest, and keeps them only if every chord passes.
fn fewest_steps(projected: ScreenSpan, safe: f32) -> f32 {
    let s = projected.screen;
    let scale = 1.0 / projected.tolerance;
    let a = s.p1.xyz * scale;
    let b = (s.p2.xyz - s.p1.xyz) * scale - a;
    let f = Cubic(a, b, (s.p3.xyz - s.p2.xyz) * scale - a - 2.0 * b);
    let early = max(max(bend_across(f, 0.05), bend_across(f, 0.15)), max(bend_across(f, 0.27), bend_across(f, 0.42)));
    let late = max(max(bend_across(f, 0.95), bend_across(f, 0.85)), max(bend_across(f, 0.73), bend_across(f, 0.58)));
    let guess = ceil(sqrt(0.75 * sqrt(max(early, late))) + 0.1);
    return select(safe, guess, guess < safe && chords_suffice(f, guess));
}

fn coincide(a: vec3f, b: vec3f, info: PartInfo) -> bool {
    // In a stretched view, what is mere rounding along one axis can span the picture along the other.
    let apart = length((view.screen_from_view * vec4(a - b, 0.0)).xy);
    return largest(abs(a - b)) <= 0.25 * info.rounding && (apart <= 0.5 * view.tolerance || has(view.flags, VIEW_PERSPECTIVE));
}

// A cubic whose inner points repeat its ends is its chord. Steps along it would be so short beside
// those ends that rounding would turn a cap or a join.
fn is_its_chord(h: Hull, info: PartInfo) -> bool {
    let p = array(cartesian(h, h.p0), cartesian(h, h.p1), cartesian(h, h.p2), cartesian(h, h.p3));
    let doubled = vec3(coincide(p[0], p[1], info), coincide(p[1], p[2], info), coincide(p[2], p[3], info));
    return !VALUES && !h.quintic && !has(info.flags, STROKE_VARIES) && select(doubled.x && doubled.z, doubled.x || doubled.z, doubled.y);
}

// Of several spans in a row that are single points, only the first gets a vertex, since a stroke
// searches a bounded number of segments for its direction.
fn repeats_a_point(span: u32, vertex_flags: u32) -> bool {
    return has(vertex_flags, VERTEX_POINT) && span > 0u && !has(spans[(span - 1u) * SPAN_STRIDE].x ^ vertex_flags, VERTEX_POINT | VERTEX_GHOST);
}

fn count_span(span: u32) -> u32 {
    let header = spans[span * SPAN_STRIDE];
    let part = header.x & VERTEX_PART;
    let info = part_info(part);
    if has(info.flags, PART_HIDDEN) {
        return 0u;
    }
    let degree = field(parts[part].spans, SPANS_DEGREE);
    let joins = select(0u, COUNT_JOINS, has(header.x, VERTEX_SPAN) || has(info.flags, PART_CONTINUES));
    let culled = select(COUNT_CULLED, 0u, has(header.x, VERTEX_GHOST));
    let h = load_hull(span, degree);
    let projected = project_span(h, origin_offset(part), info);
    // Vertices that are read back keep every span, and every fixed step.
    let drawn = !has(view.flags, VIEW_LOCAL);
    if drawn && !projected.hidden && joins != 0u && repeats_a_point(span, header.x) {
        return joins | pack_count(0u, 0u);
    }
    let straight = ORDER == 2u || degree <= 1u || has(header.x, VERTEX_POINT) || is_its_chord(h, info);
    if view.segments != 0u {
        // A chord may reach across several pieces of a span, so those are never culled.
        if projected.hidden && header.y == 1u {
            return culled;
        }
        let count = fixed_steps(header.y, select(degree, 1u, drawn && straight && header.y == 1u)).count;
        return joins | pack_count(min(count, 1u), max(count, 1u) - 1u);
    }
    if PATCHED && patch_of(span).found {
        return joins | COUNT_WALKED;
    } else if projected.hidden {
        return culled;
    } else if straight {
        return joins | pack_count(1u, 0u);
    }
    var steps = wang_steps(projected);
    if wants_halving(projected, steps) {
        return joins | COUNT_WALKED;
    }
    // Colours and widths that vary need a bound on the error of the parameter too.
    if VALUES {
        steps = max(steps, value_steps(h, header.x, projected));
    } else if !projected.weighted && !projected.screen.quintic && !has(info.flags, STROKE_VARIES) && steps <= 256.0 {
        steps = fewest_steps(projected, ceil(steps));
    }
    return joins | pack_count(1u, whole_steps(steps) - 1u);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < page.span_count {
        span_counts[id.x] = count_span(id.x);
    }
}

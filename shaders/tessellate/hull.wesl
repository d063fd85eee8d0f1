// A span's coefficients: homogeneous Bézier points, cubic or quintic, as offsets from its part's
// origin. They are named fields because indexing an array would put them in memory.

import constants::VERTEX_RATIONAL;
import switches::{ORDER, RATIONALS};
import package::shared::buffers::spans;
import package::shared::math::has;

const QUINTICS = ORDER == 6u;
const SPAN_STRIDE = ORDER + 1u;

// A cubic repeats its last point, so that `p5` always ends the span.
struct Hull {
    p0: vec4f,
    p1: vec4f,
    p2: vec4f,
    p3: vec4f,
    p4: vec4f,
    p5: vec4f,
    quintic: bool,
    rational: bool,
}

// The power-basis coefficients of a span about one parameter, for a unit of `step`.
struct Taylor {
    a0: vec4f,
    a1: vec4f,
    a2: vec4f,
    a3: vec4f,
    a4: vec4f,
    a5: vec4f,
}

fn cubic(p0: vec4f, p1: vec4f, p2: vec4f, p3: vec4f, rational: bool) -> Hull {
    return Hull(p0, p1, p2, p3, p3, p3, false, rational);
}

fn straight(start: vec4f, end: vec4f, rational: bool) -> Hull {
    return cubic(start, start + (end - start) / 3.0, end - (end - start) / 3.0, end, rational);
}

fn coefficient(index: u32) -> vec4f {
    let point = bitcast<vec4f>(spans[index]);
    return select(vec4(point.xyz, 1.0), point, RATIONALS);
}

fn load_hull(span: u32, degree: u32) -> Hull {
    let at = span * SPAN_STRIDE;
    let rational = RATIONALS && has(spans[at].x, VERTEX_RATIONAL);
    let p0 = coefficient(at + 1u);
    let p1 = coefficient(at + 2u);
    if ORDER == 2u || degree <= 1u {
        return straight(p0, p1, rational);
    }
    let p2 = coefficient(at + 3u);
    let p3 = coefficient(at + 4u);
    if QUINTICS && degree > 3u {
        return Hull(p0, p1, p2, p3, coefficient(at + 5u), coefficient(at + 6u), true, rational);
    }
    return cubic(p0, p1, p2, p3, rational);
}

// Unlike `mix`, this is sure to keep a small weight beside a large one.
fn blend(a: vec4f, b: vec4f, t: f32) -> vec4f {
    return a * (1.0 - t) + b * t;
}

// Each coefficient is a difference of one level of de Casteljau's triangle. Differences of sampled
// points would lose the high orders to rounding.
fn taylor(h: Hull, t: f32, step: f32) -> Taylor {
    let square = step * step;
    var c = h;
    var out: Taylor;
    var factors = vec3(3.0, 3.0, 1.0);
    if QUINTICS && h.quintic {
        let q0 = blend(h.p0, h.p1, t);
        let q1 = blend(h.p1, h.p2, t);
        let q2 = blend(h.p2, h.p3, t);
        let q3 = blend(h.p3, h.p4, t);
        let q4 = blend(h.p4, h.p5, t);
        out.a5 = ((h.p5 - h.p0) - 5.0 * (h.p4 - h.p1) + 10.0 * (h.p3 - h.p2)) * (square * square * step);
        out.a4 = ((q4 - q2) + (q0 - q2) - 4.0 * ((q3 - q2) + (q1 - q2))) * (5.0 * square * square);
        c = cubic(blend(q0, q1, t), blend(q1, q2, t), blend(q2, q3, t), blend(q3, q4, t), h.rational);
        factors = vec3(5.0, 10.0, 10.0);
    }
    let r0 = blend(c.p0, c.p1, t);
    let r1 = blend(c.p1, c.p2, t);
    let r2 = blend(c.p2, c.p3, t);
    let s0 = blend(r0, r1, t);
    let s1 = blend(r1, r2, t);
    out.a3 = ((c.p3 - c.p0) - 3.0 * (c.p2 - c.p1)) * (factors.z * square * step);
    out.a2 = ((r2 - r1) - (r1 - r0)) * (factors.y * square);
    out.a1 = (s1 - s0) * (factors.x * step);
    out.a0 = blend(s0, s1, t);
    return out;
}

// From homogeneous coordinates.
fn cartesian(h: Hull, point: vec4f) -> vec3f {
    if RATIONALS && h.rational {
        return point.xyz / point.w;
    }
    return point.xyz;
}

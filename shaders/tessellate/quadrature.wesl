// Arc length by Gauss-Legendre quadrature. The panels are fixed, so that a dash stays where it is
// however the span is tessellated.

import switches::RATIONALS;
import package::shared::math::world_length;
import package::tessellate::hull::{Hull, blend, cartesian, taylor};

const PANELS = 16.0;

fn speed(h: Hull, t: f32) -> f32 {
    let at = taylor(h, t, 1.0);
    if RATIONALS && h.rational {
        return world_length(at.a1.xyz - cartesian(h, at.a0) * at.a1.w) / at.a0.w;
    }
    return world_length(at.a1.xyz);
}

fn panel_length(h: Hull, start: f32, end: f32) -> f32 {
    let half = (end - start) / 2.0;
    let middle = start + half;
    let outer = speed(h, middle - half * 0.7745967) + speed(h, middle + half * 0.7745967);
    return half * (8.0 * speed(h, middle) + 5.0 * outer) / 9.0;
}

fn length_between(h: Hull, degree: u32, start: f32, end: f32) -> f32 {
    if degree <= 1u {
        return world_length(cartesian(h, blend(h.p0, h.p5, end)) - cartesian(h, blend(h.p0, h.p5, start)));
    }
    var sum = 0.0;
    for (var panel = floor(start * PANELS); panel < end * PANELS; panel += 1.0) {
        sum += panel_length(h, max(start, panel / PANELS), min(end, (panel + 1.0) / PANELS));
    }
    return sum;
}

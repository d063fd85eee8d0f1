// The equal steps of a span between which its values are linear enough. A straight span may need many.

import constants::{MOST_VALUE_STEPS, RULE_POSITION, SHORTEST_VALUE_STEP};
import package::shared::values::{bend_of, value_rules};
import package::tessellate::hull::{Hull, cartesian};
import package::tessellate::screen_span::{ScreenSpan, wang_steps, weight_of};

// From the span's start, with each axis in units of the error that it may have.
fn in_errors(h: Hull, point: vec4f, least_weight: f32) -> vec4f {
    let weight = weight_of(h, point);
    return vec4((point.xyz - cartesian(h, h.p0) * weight) * value_rules.axis_fineness, weight) / least_weight;
}

fn value_steps(h: Hull, vertex_flags: u32, projected: ScreenSpan) -> f32 {
    var bend = 0.0;
    for (var index = 0u; index < value_rules.count; index++) {
        let rule = value_rules.rules[index];
        if rule.channel < RULE_POSITION {
            bend = max(bend, bend_of(vertex_flags, rule.channel) * rule.fineness);
        }
    }
    let early = min(min(weight_of(h, h.p0), weight_of(h, h.p1)), weight_of(h, h.p2));
    let least = min(early, min(min(weight_of(h, h.p3), weight_of(h, h.p4)), weight_of(h, h.p5)));
    var scaled: ScreenSpan;
    scaled.screen = Hull(
        in_errors(h, h.p0, least),
        in_errors(h, h.p1, least),
        in_errors(h, h.p2, least),
        in_errors(h, h.p3, least),
        in_errors(h, h.p4, least),
        in_errors(h, h.p5, least),
        h.quintic,
        h.rational,
    );
    scaled.weighted = h.rational;
    scaled.tolerance = 1.0;
    let s = projected.screen;
    let pixels = max(max(length(cartesian(s, s.p1)), length(cartesian(s, s.p2))), max(length(cartesian(s, s.p3)), length(cartesian(s, s.p5))));
    return min(max(sqrt(bend / 8.0), wang_steps(scaled)), min(MOST_VALUE_STEPS, pixels / SHORTEST_VALUE_STEP));
}

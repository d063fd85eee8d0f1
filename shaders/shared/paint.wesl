// A stroke's colour and width at a place on its curve.

import constants::{
    STROKE_AUTOMATIC_COLOR, STROKE_BY_DIRECTION, SPANS_DEGREE, STYLE_COLOR_COUNT, STYLE_WIDTH_COUNT,
    VERTEX_LAST, VERTEX_PART,
};
import package::shared::buffers::{arc_lengths, data, parts, view};
import package::shared::math::{field, has, world_length};
import package::shared::stops::{gradient_at, output_light, taper_at};
import package::shared::vertex::vertex_at;

fn width_at(part: u32, t: f32) -> f32 {
    if data[parts[part].style + STYLE_WIDTH_COUNT] == 0u {
        return parts[part].width;
    }
    return taper_at(parts[part].style, t);
}

// The width at a fraction of a segment. One without length takes the wider of its ends.
fn width_on(slot: u32, part: u32, fraction: f32, is_a_dot: bool) -> f32 {
    let t = arc_lengths[slot].t;
    if is_a_dot {
        return max(width_at(part, t.x), width_at(part, t.y));
    }
    return width_at(part, mix(t.x, t.y, fraction));
}

// The colour of a stroke without a gradient, whose segment runs along `delta` in the world.
fn plain_color(part: u32, flags: u32, delta: vec3f) -> u32 {
    let color = parts[part].color;
    var tint = select(color, view.automatic_color, has(flags, STROKE_AUTOMATIC_COLOR));
    if has(flags, STROKE_BY_DIRECTION) {
        let size = world_length(delta);
        tint = pack4x8unorm(vec4(select(abs(delta) / size, vec3(0.577), size == 0.0), 0.0));
    }
    return (tint & 0xffffffu) | (color & 0xff000000u);
}

// The colour at a fraction of a segment, in any style.
fn color_at(slot: u32, fraction: f32) -> vec4f {
    let vertex = vertex_at(slot);
    let part = vertex.flags & VERTEX_PART;
    let style = parts[part].style;
    if data[style + STYLE_COLOR_COUNT] != 0u {
        let color = gradient_at(style, mix(arc_lengths[slot].t.x, arc_lengths[slot].t.y, fraction));
        return vec4(color.rgb, color.a * parts[part].alpha);
    }
    let end = vertex_at(slot + 1u);
    var delta = end.position - vertex.position;
    // Blending towards the neighbour's direction hides the facets, except at a polyline's corners.
    let smooth_span = field(parts[part].spans, SPANS_DEGREE) > 1u;
    if has(parts[part].flags, STROKE_BY_DIRECTION) && smooth_span {
        let before = vertex_at(max(slot, 1u) - 1u);
        let after = select(vertex_at(slot + 2u).position - end.position, delta, has(end.flags, VERTEX_LAST));
        let other = select(select(vertex.position - before.position, delta, has(before.flags, VERTEX_LAST)), after, fraction > 0.5);
        delta /= max(world_length(delta), 1e-37);
        // Opposite directions have one colour, and must not cancel.
        let alike = other / max(world_length(other), 1e-37) * select(1.0, -1.0, dot(delta, other) < 0.0);
        delta = mix(delta, alike, abs(fraction - 0.5));
    }
    return unpack4x8unorm(plain_color(part, parts[part].flags, delta));
}

// Premultiplied.
fn output_color(color: vec4f, coverage: f32) -> vec4f {
    return vec4(output_light(color.rgb), 1.0) * (color.a * coverage);
}

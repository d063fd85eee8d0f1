// A stroke's colour and width at a place on its curve.

import constants::{
    PART_AUTOMATIC_COLOR, PART_BY_DIRECTION, SPANS_DEGREE, STYLE_COLOR_COUNT, STYLE_LISTS, STYLE_WIDTH_COUNT,
    VERTEX_LAST, VERTEX_PART,
};
import switches::LINEAR_OUTPUT;
import package::shared::buffers::{arc_lengths, data, data_f32, parts, vertices, view};
import package::shared::math::{field, has, world_length};

// The two entries of a list on either side of `t`, and the share of the second.
struct Stop {
    at: u32,
    share: f32,
}

fn stop_at(first: u32, count: u32, t: f32) -> Stop {
    let position = saturate(t) * f32(count - 1u);
    let index = min(u32(position), count - 2u);
    return Stop(first + index, position - f32(index));
}

fn width_at(part: u32, t: f32) -> f32 {
    let style = parts[part].style;
    let count = data[style + STYLE_WIDTH_COUNT];
    if count == 0u {
        return parts[part].width;
    }
    let stop = stop_at(style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT], count, t);
    return mix(data_f32(stop.at), data_f32(stop.at + 1u), stop.share);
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
    var tint = select(color, view.automatic_color, has(flags, PART_AUTOMATIC_COLOR));
    if has(flags, PART_BY_DIRECTION) {
        let size = world_length(delta);
        tint = pack4x8unorm(vec4(select(abs(delta) / size, vec3(0.577), size == 0.0), 0.0));
    }
    return (tint & 0xffffffu) | (color & 0xff000000u);
}

// The colour at a fraction of a segment, in any style.
fn color_at(slot: u32, fraction: f32) -> vec4f {
    let vertex = vertices[slot];
    let part = vertex.flags & VERTEX_PART;
    let style = parts[part].style;
    let count = data[style + STYLE_COLOR_COUNT];
    if count != 0u {
        let stop = stop_at(style + STYLE_LISTS, count, mix(arc_lengths[slot].t.x, arc_lengths[slot].t.y, fraction));
        return mix(unpack4x8unorm(data[stop.at]), unpack4x8unorm(data[stop.at + 1u]), stop.share);
    }
    let end = vertices[slot + 1u];
    var delta = end.position - vertex.position;
    // Blending towards the neighbour's direction hides the facets, except at a polyline's corners.
    let smooth_span = field(parts[part].spans, SPANS_DEGREE) > 1u;
    if has(parts[part].flags, PART_BY_DIRECTION) && smooth_span {
        let before = vertices[max(slot, 1u) - 1u];
        let after = select(vertices[slot + 2u].position - end.position, delta, has(end.flags, VERTEX_LAST));
        let other = select(select(vertex.position - before.position, delta, has(before.flags, VERTEX_LAST)), after, fraction > 0.5);
        delta /= max(world_length(delta), 1e-37);
        // Opposite directions have one colour, and must not cancel.
        let alike = other / max(world_length(other), 1e-37) * select(1.0, -1.0, dot(delta, other) < 0.0);
        delta = mix(delta, alike, abs(fraction - 0.5));
    }
    return unpack4x8unorm(plain_color(part, parts[part].flags, delta));
}

// Premultiplied, and decoded where the target holds linear light.
fn output_color(color: vec4f, coverage: f32) -> vec4f {
    var rgb = color.rgb;
    if LINEAR_OUTPUT {
        rgb = select(pow((rgb + 0.055) / 1.055, vec3(2.4)), rgb / 12.92, rgb <= vec3(0.04045));
    }
    return vec4(rgb, 1.0) * (color.a * coverage);
}

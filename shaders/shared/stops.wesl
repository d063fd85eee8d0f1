// A style record's lists of colours and widths, and colours as the target takes them.

import constants::{STYLE_COLOR_COUNT, STYLE_LISTS, STYLE_WIDTH_COUNT};
import switches::LINEAR_OUTPUT;
import package::shared::buffers::{data, data_f32};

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

fn gradient_at(style: u32, t: f32) -> vec4f {
    let stop = stop_at(style + STYLE_LISTS, data[style + STYLE_COLOR_COUNT], t);
    return mix(unpack4x8unorm(data[stop.at]), unpack4x8unorm(data[stop.at + 1u]), stop.share);
}

fn taper_at(style: u32, t: f32) -> f32 {
    let stop = stop_at(style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT], data[style + STYLE_WIDTH_COUNT], t);
    return mix(data_f32(stop.at), data_f32(stop.at + 1u), stop.share);
}

// Decodes sRGB where the target holds linear light.
fn output_light(color: vec3f) -> vec3f {
    if LINEAR_OUTPUT {
        return select(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, color <= vec3(0.04045));
    }
    return color;
}

// A segment's colour and width at a place on it.

import constants::{
    DETAIL_MAPPED, DETAIL_MAPPED_WIDTH, PALETTE_LEN, STROKE_BY_DIRECTION, STYLE_COLOR_COUNT, WIDEST,
};
import switches::{MEASURED, VALUES};
import package::raster::buffers::palette;
import package::raster::records::SegmentDetail;
import package::shared::buffers::data;
import package::shared::math::{has, rounded};
import package::shared::stops::{gradient_at, taper_at};

fn packed_color(color: vec3f) -> u32 {
    let levels = saturate(color) * 255.0;
    return rounded(levels.r) | (rounded(levels.g) << 8u) | (rounded(levels.b) << 16u);
}

fn packed_tangent(tangent: vec3f) -> u32 {
    let steps = tangent * 511.0 + 511.0;
    return rounded(steps.x) | (rounded(steps.y) << 10u) | (rounded(steps.z) << 20u);
}

fn unpacked_tangent(bits: u32) -> vec3f {
    return vec3f(vec3(bits, bits >> 10u, bits >> 20u) & vec3(0x3ffu)) - 511.0;
}

fn tangent_at(detail: SegmentDetail, fraction: f32) -> vec3f {
    return normalize(mix(unpacked_tangent(detail.tangents.x), unpacked_tangent(detail.tangents.y), fraction));
}

// Perspective correction: turns a share of the segment on the screen into one in the world.
fn fraction_at(detail: SegmentDetail, share: f32) -> f32 {
    return share / mix(detail.recession, 1.0, share);
}

// The upper halves of two floats, rounded.
fn packed_places(places: vec2f) -> u32 {
    let halves = (bitcast<vec2u>(places) + 0x8000u) >> vec2(16u);
    return halves.x | (halves.y << 16u);
}

fn unpacked_places(bits: u32) -> vec2f {
    return bitcast<vec2f>(vec2(bits << 16u, bits & 0xffff0000u));
}

fn mapped_color(place: f32) -> vec3f {
    let index = rounded(saturate(place) * f32(PALETTE_LEN - 1u));
    return unpack4x8unorm(palette[index / 4u][index % 4u]).rgb;
}

// `own` is the stroke's solid colour. The alpha is a factor on the segment's.
fn color_at(detail: SegmentDetail, own: vec3f, fraction: f32, tangent: vec3f) -> vec4f {
    var color = vec4(select(own, abs(tangent), has(detail.flags, STROKE_BY_DIRECTION)), 1.0);
    if MEASURED && data[detail.style + STYLE_COLOR_COUNT] != 0u {
        color = gradient_at(detail.style, mix(detail.t.x, detail.t.y, fraction));
    }
    if VALUES && has(detail.flags, DETAIL_MAPPED) {
        color = vec4(mapped_color(mix(detail.mapped.x, detail.mapped.y, fraction)), color.a);
    }
    return color;
}

fn radius_at(detail: SegmentDetail, share: f32) -> f32 {
    // A negative radius stands for the style's list of widths.
    if MEASURED && detail.radius.x < 0.0 {
        let width = taper_at(detail.style, mix(detail.t.x, detail.t.y, fraction_at(detail, share)));
        return min(0.5 * width * mix(detail.unit.x, detail.unit.y, share), WIDEST);
    }
    if VALUES && has(detail.flags, DETAIL_MAPPED_WIDTH) {
        return mix(detail.radius.x, detail.radius.y, fraction_at(detail, share));
    }
    return mix(detail.radius.x, detail.radius.y, share);
}

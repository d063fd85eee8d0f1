// A pixel, as fragments are put behind what it already has.
//
// Fragments of one curve that follow each other are one coat: their coverages add up to at most 1, and
// all lie under the same earlier paint. A list has one depth per segment, which would show where wide
// strokes cut through each other. So their solid parts go to a depth buffer, and are blended last.

import constants::{DEPTH_TIE, OPAQUE_BELOW, SOLID_COVERAGE};
import switches::{BY_DEPTH, DENSITY, KEEPS_DEPTH, PIXEL_DEPTH};
import package::raster::footprint::depth_step;
import package::shared::math::HUGE;

struct Pixel {
    // Premultiplied.
    color: vec3f,
    // The share of what lies behind that still shows.
    clear: f32,
    // The latest coat: its number, `clear` before it, and its coverage so far.
    coat: u32,
    under_coat: f32,
    covered: f32,
    // The nearest of the blended fragments, and the sum of their nearness by weight.
    front: f32,
    // What hides all behind it. Its coat is 0 unless it is an opaque stroke.
    solid_color: vec3f,
    solid_nearness: f32,
    solid_offset: vec2f,
    solid_coat: u32,
    nearness_sum: f32,
    // The density, in whole coats and a 30-bit fraction. An integer sum does not depend on the order.
    sum: vec2u,
}

struct Fragment {
    coverage: f32,
    // Whether it adds to its coat's coverage, or only raises it.
    adds: bool,
    color: vec4f,
    coat: u32,
    nearness: f32,
    // From the centre line, in pixels.
    offset: vec2f,
    // By how many pixels in depth two strokes along this curve may differ.
    slack: f32,
}

const SUM_ONE = 1u << 30u;
const COVERAGE_STEPS = 8388608.0;

fn blank_pixel(hidden_behind: f32) -> Pixel {
    return Pixel(vec3(0.0), 1.0, 0u, 1.0, 0.0, -HUGE, vec3(0.0), hidden_behind, vec2(0.0), 0u, 0.0, vec2(0u));
}

// Ties go to the later curve. Two strokes along one curve tie, though they may have different chords.
fn is_in_front(pixel: Pixel, fragment: Fragment) -> bool {
    let apart = fragment.offset - pixel.solid_offset;
    let is_along = dot(apart, apart) < 0.25 && pixel.solid_coat != 0u && fragment.coat != pixel.solid_coat;
    let tie = select(DEPTH_TIE, fragment.slack, is_along) * depth_step(fragment.nearness);
    return fragment.nearness > pixel.solid_nearness + select(select(tie, -tie, fragment.coat > pixel.solid_coat), 0.0, fragment.coat == pixel.solid_coat);
}

// `covered` is the coverage of all coats, and `under_coat` that of the latest coat of wide segments.
fn with_ink(before: Pixel, fragment: Fragment, own: f32) -> Pixel {
    var pixel = before;
    var coverage = select(0.0, own, fragment.color.a > 0.0);
    if !fragment.adds && coverage > 0.0 {
        let covered = select(0.0, pixel.under_coat, fragment.coat == pixel.coat);
        pixel.coat = fragment.coat;
        pixel.under_coat = max(covered, coverage);
        coverage = pixel.under_coat - covered;
    }
    // Whole steps add up exactly, in any order.
    pixel.covered = min(pixel.covered + round(coverage * COVERAGE_STEPS) / COVERAGE_STEPS, 1.0);
    let fraction = pixel.sum.y + u32(i32(coverage * fragment.color.a * f32(SUM_ONE) + 0.5));
    pixel.sum = vec2(pixel.sum.x + fraction / SUM_ONE, fraction % SUM_ONE);
    return pixel;
}

fn with_fragment(before: Pixel, fragment: Fragment) -> Pixel {
    var pixel = before;
    var coverage = fragment.coverage;
    if PIXEL_DEPTH {
        coverage = select(0.0, coverage, is_in_front(pixel, fragment));
    }
    if DENSITY {
        return with_ink(pixel, fragment, coverage);
    }
    if PIXEL_DEPTH && !fragment.adds && coverage >= SOLID_COVERAGE && fragment.color.a >= 1.0 {
        if fragment.nearness > pixel.front + fragment.slack * depth_step(fragment.nearness) {
            pixel = blank_pixel(0.0);
        }
        pixel.solid_color = fragment.color.rgb;
        pixel.solid_nearness = fragment.nearness;
        pixel.solid_offset = fragment.offset;
        pixel.solid_coat = fragment.coat;
        return pixel;
    }
    let touches = coverage > 0.0;
    // In drawing order no coat comes back, so a pixel may leave its coat though the next misses it.
    let enters = touches || !BY_DEPTH;
    let is_new = enters && fragment.coat != pixel.coat;
    pixel.coat = select(pixel.coat, fragment.coat, enters);
    pixel.under_coat = select(pixel.under_coat, pixel.clear, is_new);
    let covered = select(pixel.covered, 0.0, is_new);
    pixel.covered = select(max(covered, coverage), min(covered + coverage, 1.0), fragment.adds);
    let weight = (pixel.covered - covered) * (pixel.under_coat * fragment.color.a);
    pixel.color += fragment.color.rgb * weight;
    pixel.clear -= weight;
    if KEEPS_DEPTH {
        pixel.nearness_sum += fragment.nearness * weight;
    }
    if PIXEL_DEPTH {
        pixel.front = select(pixel.front, max(pixel.front, fragment.nearness), touches);
        if touches && pixel.clear < OPAQUE_BELOW && before.clear >= OPAQUE_BELOW {
            pixel.solid_color = fragment.color.rgb;
            pixel.solid_nearness = fragment.nearness;
            pixel.solid_offset = fragment.offset;
            pixel.solid_coat = select(0u, fragment.coat, fragment.color.a >= 1.0);
        }
    }
    return pixel;
}

// Premultiplied. A density has its coverage in red, and its sum in alpha.
fn final_color(pixel: Pixel) -> vec4f {
    if DENSITY {
        return vec4(pixel.covered, 0.0, 0.0, f32(pixel.sum.x) + f32(pixel.sum.y) / f32(SUM_ONE));
    } else if PIXEL_DEPTH && pixel.solid_coat != 0u {
        return vec4(pixel.color + pixel.solid_color * pixel.clear, 1.0);
    }
    return vec4(pixel.color, 1.0 - pixel.clear);
}

// The mean nearness of its paint, and that of what is solid, or -HUGE.
fn final_nearness(pixel: Pixel) -> vec2f {
    if pixel.solid_coat != 0u {
        return vec2(pixel.nearness_sum + pixel.solid_nearness * pixel.clear, pixel.solid_nearness);
    }
    return vec2(pixel.nearness_sum / max(1.0 - pixel.clear, 1e-20), -HUGE);
}

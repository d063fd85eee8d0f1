// A pixel, as fragments are put behind what it already has.
//
// Fragments of one curve that follow each other are one coat: their coverages add up to at most 1, and
// all lie under the same earlier paint. A list has one depth for each segment, so in depth a pixel holds its
// furthest coat back, and a fragment that is nearer there overtakes it. The solid parts of wide strokes go to a
// depth buffer, and are blended last. src/cpu/raster/pixel.rs has a drawing.

import constants::{DEPTH_TIE, GREATEST_TIE, OPAQUE_BELOW, SOLID_COVERAGE};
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
    // The coat that is held back: its number, its coverage, its premultiplied colour and its nearness.
    held_coat: u32,
    held_covered: f32,
    held_color: vec4f,
    held_nearness: f32,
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
    return Pixel(vec3(0.0), 1.0, 0u, 1.0, 0.0, -HUGE, vec3(0.0), hidden_behind, vec2(0.0), 0u, 0.0, vec2(0u), 0u, 0.0, vec4(0.0), HUGE);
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

// The coverage of a coat that had this much, once it has `coverage` of a fragment.
fn added(fragment: Fragment, covered: f32, coverage: f32) -> f32 {
    return select(max(covered, coverage), min(covered + coverage, 1.0), fragment.adds);
}

fn blended(before: Pixel, fragment: Fragment, coverage: f32) -> Pixel {
    var pixel = before;
    // In drawing order no coat comes back, so a pixel may leave its coat though the next misses it.
    let enters = coverage > 0.0 || !BY_DEPTH;
    let is_new = enters && fragment.coat != pixel.coat;
    pixel.coat = select(pixel.coat, fragment.coat, enters);
    pixel.under_coat = select(pixel.under_coat, pixel.clear, is_new);
    let covered = select(pixel.covered, 0.0, is_new);
    pixel.covered = added(fragment, covered, coverage);
    // In depth an opaque pixel takes no more paint, so what is passed over makes no difference.
    let weight = (pixel.covered - covered) * select(pixel.under_coat * fragment.color.a, 0.0, BY_DEPTH && pixel.clear < OPAQUE_BELOW);
    pixel.color += fragment.color.rgb * weight;
    pixel.clear -= weight;
    if KEEPS_DEPTH {
        pixel.nearness_sum += fragment.nearness * weight;
    }
    return pixel;
}

// Blends the held coat behind the others, if `releases`, and leaves it empty.
fn released(before: Pixel, releases: bool) -> Pixel {
    var pixel = before;
    let paint = pixel.held_color * select(0.0, pixel.clear, releases & (pixel.clear >= OPAQUE_BELOW));
    pixel.coat = select(pixel.coat, pixel.held_coat, releases);
    pixel.under_coat = select(pixel.under_coat, pixel.clear, releases);
    pixel.covered = select(pixel.covered, pixel.held_covered, releases);
    pixel.color += paint.rgb;
    pixel.clear -= paint.a;
    if KEEPS_DEPTH {
        pixel.nearness_sum += pixel.held_nearness * paint.a;
    }
    pixel.held_color = select(pixel.held_color, vec4(0.0), releases);
    pixel.held_covered = select(pixel.held_covered, 0.0, releases);
    return pixel;
}

fn in_order_of_depth(before: Pixel, fragment: Fragment, coverage: f32) -> Pixel {
    let is_other = (coverage > 0.0) & (fragment.coat != before.held_coat);
    // Ties go to the later curve, and a coat stays in front across its own joints.
    let tie = select(select(DEPTH_TIE, -DEPTH_TIE, fragment.coat > before.held_coat), -GREATEST_TIE, fragment.coat == before.coat);
    let is_nearer = fragment.nearness > before.held_nearness + tie * depth_step(fragment.nearness);
    let overtakes = is_other & is_nearer;
    let replaces = is_other & !is_nearer;
    var pixel = blended(released(before, replaces), fragment, select(0.0, coverage, overtakes));
    pixel.held_coat = select(pixel.held_coat, fragment.coat, replaces);
    pixel.held_nearness = select(pixel.held_nearness, fragment.nearness, replaces);
    let covered = added(fragment, pixel.held_covered, select(coverage, 0.0, overtakes));
    pixel.held_color += vec4(fragment.color.rgb, 1.0) * ((covered - pixel.held_covered) * fragment.color.a);
    pixel.held_covered = covered;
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
        } else if fragment.nearness > pixel.held_nearness + fragment.slack * depth_step(fragment.nearness) {
            pixel.held_coat = 0u;
            pixel.held_covered = 0.0;
            pixel.held_color = vec4(0.0);
            pixel.held_nearness = HUGE;
        }
        pixel.solid_color = fragment.color.rgb;
        pixel.solid_nearness = fragment.nearness;
        pixel.solid_offset = fragment.offset;
        pixel.solid_coat = fragment.coat;
        return pixel;
    }
    if BY_DEPTH {
        pixel = in_order_of_depth(pixel, fragment, coverage);
    } else {
        pixel = blended(pixel, fragment, coverage);
    }
    if PIXEL_DEPTH {
        pixel.front = select(pixel.front, max(pixel.front, fragment.nearness), coverage > 0.0);
        // Paint that has added up to opaque hides what is behind it too. A translucent stroke writes no depth even so.
        if pixel.clear < OPAQUE_BELOW && before.clear >= OPAQUE_BELOW {
            let was_held = BY_DEPTH && pixel.coat != fragment.coat;
            let is_opaque = select(fragment.color.a >= 1.0, is_held_opaque(before), was_held);
            pixel = filled(pixel, select(fragment.nearness, before.held_nearness, was_held), is_opaque);
        }
    }
    return pixel;
}

fn is_held_opaque(pixel: Pixel) -> bool {
    return pixel.held_color.a >= 0.9999 * pixel.held_covered;
}

// Makes its latest coat the solid part.
fn filled(before: Pixel, nearness: f32, is_opaque: bool) -> Pixel {
    var pixel = before;
    pixel.solid_color = pixel.color;
    pixel.solid_nearness = nearness;
    pixel.solid_coat = select(0u, pixel.coat, is_opaque);
    return pixel;
}

// At the end of its list.
fn completed(before: Pixel) -> Pixel {
    if DENSITY || !BY_DEPTH {
        return before;
    }
    let pixel = released(before, true);
    if PIXEL_DEPTH && pixel.clear < OPAQUE_BELOW && before.clear >= OPAQUE_BELOW {
        return filled(pixel, before.held_nearness, is_held_opaque(before));
    }
    return pixel;
}

// Premultiplied. A density has its coverage in red, and its sum in alpha.
fn final_color(unfinished: Pixel) -> vec4f {
    let pixel = completed(unfinished);
    if DENSITY {
        return vec4(pixel.covered, 0.0, 0.0, f32(pixel.sum.x) + f32(pixel.sum.y) / f32(SUM_ONE));
    } else if PIXEL_DEPTH && pixel.solid_coat != 0u {
        return vec4(pixel.color + pixel.solid_color * pixel.clear, 1.0);
    }
    return vec4(pixel.color, 1.0 - pixel.clear);
}

// The mean nearness of its paint, and that of what is solid, or -HUGE.
fn final_nearness(unfinished: Pixel) -> vec2f {
    let pixel = completed(unfinished);
    if pixel.solid_coat != 0u {
        return vec2(pixel.nearness_sum + pixel.solid_nearness * pixel.clear, pixel.solid_nearness);
    }
    return vec2(pixel.nearness_sum / max(1.0 - pixel.clear, 1e-20), -HUGE);
}

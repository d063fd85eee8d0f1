// The share of a pixel that a shape covers. It is exact for straight edges at any angle, which
// keeps ink in proportion to width, also below a pixel.

import constants::{CAP_BUTT, CAP_ROUND, CAP_SQUARE};

// The longer and the shorter side of a pixel, as seen along a direction.
fn footprint(direction: vec2f) -> vec2f {
    let sides = abs(direction);
    return vec2(max(sides.x, sides.y), max(min(sides.x, sides.y), 1e-3));
}

// A half-plane, with the pixel's centre `inside` pixels within it. `sides` is the footprint.
fn half_plane_coverage(inside: f32, sides: vec2f) -> f32 {
    let depth = max((sides.x + sides.y) / 2.0 - abs(inside), 0.0);
    let corner = min(depth, sides.y);
    let cut_off = (corner * corner * (0.5 / sides.y) + (depth - corner)) * (1.0 / sides.x);
    return select(cut_off, 1.0 - cut_off, inside > 0.0);
}

// The space between two parallel edges, which lie `back` and `ahead` of the pixel's centre.
fn slab_coverage(back: f32, ahead: f32, sides: vec2f) -> f32 {
    return max(half_plane_coverage(back, sides) + half_plane_coverage(ahead, sides) - 1.0, 0.0);
}

// A line of some width, whose centre line is `distance` from the pixel's centre.
fn line_coverage(distance: f32, half_width: f32, sides: vec2f) -> f32 {
    return slab_coverage(half_width - distance, half_width + distance, sides);
}

// How far a cap extends a stroke as a box. A round cap under a pixel is a box of the same area.
fn cap_extension(cap: u32, half_width: f32) -> f32 {
    return select(select(half_width * 0.7854, half_width, cap == CAP_SQUARE), 0.0, cap == CAP_BUTT);
}

// `&&` would be a branch in each of many copies, and SwiftShader's compile time doubles with each branch in a loop.
fn is_disc(cap: u32, half_width: f32) -> bool {
    return (cap == CAP_ROUND) & (half_width > 0.5);
}

// A run of stroke whose two ends lie `ends` back and ahead of the pixel, which is `across` from
// its centre line.
fn capped_coverage(ends: vec2f, caps: vec2u, across: f32, half_width: f32, sides: vec2f) -> f32 {
    let discs = vec2(is_disc(caps.x, half_width), is_disc(caps.y, half_width));
    let rounded = select(vec2(0.0), -ends, discs);
    let box = select(ends + vec2(cap_extension(caps.x, half_width), cap_extension(caps.y, half_width)), vec2(2.0), discs);
    let distance = length(vec2(max(max(rounded.x, rounded.y), 0.0), across));
    return line_coverage(distance, half_width, sides) * slab_coverage(box.x, box.y, sides);
}

// A plus sign.
fn cross_coverage(offset: vec2f, half_size: f32, half_width: f32) -> f32 {
    let sides = footprint(vec2(1.0, 0.0));
    let long = vec2(line_coverage(offset.x, half_size, sides), line_coverage(offset.y, half_size, sides));
    let thin = vec2(line_coverage(offset.x, half_width, sides), line_coverage(offset.y, half_width, sides));
    return saturate(long.x * thin.y + long.y * thin.x - thin.x * thin.y);
}

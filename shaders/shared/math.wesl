// Bit fields, fixed-point fractions and vectors.

const HUGE = 1e30;
// 2^32, the scale of a fraction held in a u32.
const FIXED_ONE = 4294967296.0;

fn has(bits: u32, flag: u32) -> bool {
    return (bits & flag) != 0u;
}

fn field(bits: u32, mask: u32) -> u32 {
    return (bits & mask) >> countTrailingZeros(mask);
}

// The nearest whole number, from 0 to 2^23. The sum leaves it in the float's low bits. A conversion has to
// saturate, which lavapipe does lane by lane.
fn rounded(value: f32) -> u32 {
    return bitcast<u32>(value + 8388608.0) & 0x7fffffu;
}

// The upper half of a 64-bit product.
fn multiply_high(a: u32, b: u32) -> u32 {
    let low = vec2(a, b) & vec2(0xffffu);
    let high = vec2(a, b) >> vec2(16u);
    let first = high.x * low.y + ((low.x * low.y) >> 16u);
    let second = low.x * high.y + (first & 0xffffu);
    return high.x * high.y + (first >> 16u) + (second >> 16u);
}

fn div_ceil(count: u32, size: u32) -> u32 {
    return (count + size - 1u) / size;
}

fn largest(v: vec3f) -> f32 {
    return max(v.x, max(v.y, v.z));
}

// `length` without the square that would overflow or vanish in very large or small units.
fn world_length(v: vec3f) -> f32 {
    let scale = max(largest(abs(v)), 1e-37);
    return length(v / scale) * scale;
}

fn cross2(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

fn is_zero(delta: vec2f) -> bool {
    return dot(delta, delta) < 1e-20;
}

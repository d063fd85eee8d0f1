// The records that the CPU and the shaders exchange. src/gpu/layout.rs describes them and defines
// the constants, which are put before every shader.

struct View {
    screen_from_view: mat4x4f,
    clip_z: vec4f,
    origin_high: vec3f,
    one: f32,
    origin_low: vec3f,
    tolerance: f32,
    half_size: vec2f,
    centre: vec2f,
    near: f32,
    far: f32,
    pixels_per_unit: f32,
    scale_factor: f32,
    segments: u32,
    flags: u32,
    automatic_color: u32,
    chunk_count: u32,
    depth_bias: f32,
    depth_tie: f32,
    budget: f32,
    depth_unit: f32,
}

struct Job {
    chunk: u32,
    span_count: u32,
    first_stored: u32,
    stored: u32,
    first_drawn: u32,
    drawn: u32,
    counting: u32,
    unused: u32,
}

struct Part {
    origin_high: vec3f,
    color: u32,
    origin_low: vec3f,
    width: f32,
    first_point: u32,
    spans: u32,
    data: u32,
    style: u32,
    flags: u32,
    measure: u32,
    reach: f32,
    extent: f32,
}

struct Tally {
    capacity: u32,
    minimum: u32,
    extra: u32,
    culled: u32,
    longest: u32,
    walked: u32,
    share: u32,
    total: u32,
}

struct Vertex {
    position: vec3f,
    word: u32,
}

struct Along {
    phase: f32,
    from_start: f32,
    to_end: f32,
    length: f32,
    t: vec2f,
}

const HUGE = 1e30;
const FIXED_ONE = 4294967296.0;

fn has(bits: u32, flag: u32) -> bool {
    return (bits & flag) != 0u;
}

fn field(bits: u32, mask: u32) -> u32 {
    return (bits & mask) >> countTrailingZeros(mask);
}

// The upper half of a 64-bit product.
fn multiply_high(a: u32, b: u32) -> u32 {
    let low = vec2(a, b) & vec2(0xffffu);
    let high = vec2(a, b) >> vec2(16u);
    let first = high.x * low.y + ((low.x * low.y) >> 16u);
    let second = low.x * high.y + (first & 0xffffu);
    return high.x * high.y + (first >> 16u) + (second >> 16u);
}

// How many of `extra` optional vertices are kept.
fn shared_out(extra: u32, share: u32) -> u32 {
    return select(multiply_high(extra, share), extra, share == WHOLE_SHARE);
}

fn largest(v: vec3f) -> f32 {
    return max(v.x, max(v.y, v.z));
}

// `length` without the square that would overflow or vanish in very large or small units.
fn world_length(v: vec3f) -> f32 {
    let scale = max(largest(abs(v)), 1e-37);
    return length(v / scale) * scale;
}

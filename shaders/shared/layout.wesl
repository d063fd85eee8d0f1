// The records that the CPU and the shaders exchange. src/gpu/layout.rs describes their fields.

struct ViewUniform {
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
    kept: vec4f,
}

struct PageInfo {
    chunk: u32,
    span_count: u32,
    first_stored: u32,
    stored: u32,
    first_drawn: u32,
    drawn: u32,
    counting: u32,
    is_direct: u32,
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
    alpha: f32,
    coat: u32,
    first_span: u32,
    unused: u32,
}

struct ChunkCounts {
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
    flags: u32,
}

struct SegmentArcLength {
    phase: f32,
    from_start: f32,
    to_end: f32,
    length: f32,
    t: vec2f,
}

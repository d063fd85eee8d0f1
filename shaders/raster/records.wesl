// The rasteriser's records. src/stroke/layout.rs and src/gpu/layout.rs describe their fields.

struct RasterFrame {
    right: vec3f,
    nearness_scale: f32,
    down: vec3f,
    key_shift: u32,
    toward: vec3f,
    shading: u32,
    light: vec3f,
    merge_tolerance: f32,
    halfway: vec3f,
    shaded_merge_length: f32,
    depth_plane: vec4f,
    per_pixel: vec2f,
    mapped_width: f32,
    depth_bias: f32,
    vanishing_point: vec2f,
    merge_share: f32,
    merge_run: u32,
}

struct Segment {
    start: vec2f,
    direction: vec2f,
    length: f32,
    radius: f32,
    shape: u32,
    color: u32,
    alpha: f32,
    coat: u32,
    nearness: vec2f,
}

struct SegmentDetail {
    radius: vec2f,
    unit: vec2f,
    t: vec2f,
    mapped: vec2f,
    tails: vec2f,
    tilt: vec2f,
    neighbours: vec2u,
    tangents: vec2u,
    phase: f32,
    from_start: f32,
    to_end: f32,
    arc_length: f32,
    recession: f32,
    rise: f32,
    style: u32,
    flags: u32,
}

struct TileGrid {
    size: vec2u,
    tiles: vec2u,
    offset: vec2i,
    top: u32,
    piece: u32,
    is_banded: u32,
    half: u32,
    most_per_tile: u32,
    saved_tiles: u32,
    first_key: u32,
    level_shift: u32,
    bin_shift: u32,
    ink_bins: u32,
}

struct Tile {
    start: u32,
    length: u32,
    window: u32,
    saved_and_floor: u32,
}

struct ResolveTask {
    range: vec2f,
    has_range: u32,
    density: u32,
    occlusion: f32,
    finest: f32,
    unused: vec2u,
}

struct RasterTask {
    first_slot: u32,
    slots: u32,
    number: u32,
    styles: u32,
    stride: u32,
    capacity: u32,
    shares_large: u32,
    halo: u32,
}

struct Progress {
    first: u32,
    end: u32,
    turn_entries: u32,
    turn_longest: u32,
    band_end: u32,
    band_segments: u32,
    round_entries: u32,
    round_turns: u32,
    unfinished_tiles: u32,
    saving_tiles: u32,
    entries: u32,
    longest: u32,
    crowded: u32,
    turns: u32,
    set_up: u32,
    fits: u32,
}

// Reads one batch of splinecast's vertices. Only SplinecastSegment and the two functions that
// `Renderer::vertex_wgsl` lists are stable.

struct SplinecastSegment {
    // World positions, as offsets from the view's origin.
    start: vec3f,
    end: vec3f,
    // False for the step from one strip to the next.
    drawn: bool,
    // The stroke's solid colour in sRGB, with straight alpha.
    color: vec4f,
}

struct SplinecastPage {
    chunk_spans_stored: vec4u,
    drawn: vec4u,
}

struct SplinecastView {
    matrices: array<vec4f, 5>,
    origin_high: vec3f,
    one: f32,
    origin_low: vec3f,
}

@group(SPLINECAST_GROUP) @binding(0) var<uniform> splinecast_page: SplinecastPage;
@group(SPLINECAST_GROUP) @binding(1) var<uniform> splinecast_view: SplinecastView;
@group(SPLINECAST_GROUP) @binding(2) var<storage> splinecast_parts: array<array<vec4u, 5>>;
@group(SPLINECAST_GROUP) @binding(3) var<storage> splinecast_chunk_counts: array<array<u32, 8>>;
@group(SPLINECAST_GROUP) @binding(4) var<storage> splinecast_vertices: array<vec4u>;

fn splinecast_segment_count() -> u32 {
    let total = splinecast_chunk_counts[splinecast_page.chunk_spans_stored.x][7];
    return min(total - min(total, splinecast_page.drawn.x), splinecast_page.drawn.y);
}

// The vertices of a direct page are offsets from their part's origin.
fn splinecast_position(vertex: vec4u) -> vec3f {
    let high = bitcast<vec3f>(splinecast_parts[vertex.w & SPLINECAST_PART][0].xyz) - splinecast_view.origin_high;
    let low = bitcast<vec3f>(splinecast_parts[vertex.w & SPLINECAST_PART][1].xyz) - splinecast_view.origin_low;
    let position = bitcast<vec3f>(vertex.xyz);
    return select(position, position + (high * splinecast_view.one + low), splinecast_page.drawn.w != 0u);
}

fn splinecast_segment(index: u32) -> SplinecastSegment {
    let slot = index + splinecast_page.drawn.x - splinecast_page.chunk_spans_stored.z;
    let start = splinecast_vertices[slot];
    let drawn = (start.w & SPLINECAST_NOT_DRAWN) == 0u && index < splinecast_segment_count();
    let end = splinecast_vertices[slot + u32(drawn)];
    let color = unpack4x8unorm(splinecast_parts[start.w & SPLINECAST_PART][0].w);
    return SplinecastSegment(splinecast_position(start), splinecast_position(end), drawn, color);
}

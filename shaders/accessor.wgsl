// Reads one batch of splinecast's vertices. Only SplinecastSegment and the two functions are stable.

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

@group(SPLINECAST_GROUP) @binding(0) var<uniform> splinecast_page: SplinecastPage;
@group(SPLINECAST_GROUP) @binding(1) var<storage> splinecast_parts: array<array<vec4u, 5>>;
@group(SPLINECAST_GROUP) @binding(2) var<storage> splinecast_chunk_counts: array<array<u32, 8>>;
@group(SPLINECAST_GROUP) @binding(3) var<storage> splinecast_vertices: array<vec4u>;

fn splinecast_segment_count() -> u32 {
    let total = splinecast_chunk_counts[splinecast_page.chunk_spans_stored.x][7];
    return min(total - min(total, splinecast_page.drawn.x), splinecast_page.drawn.y);
}

fn splinecast_segment(index: u32) -> SplinecastSegment {
    let slot = index + splinecast_page.drawn.x - splinecast_page.chunk_spans_stored.z;
    let start = splinecast_vertices[slot];
    let drawn = (start.w & SPLINECAST_NOT_DRAWN) == 0u && index < splinecast_segment_count();
    let end = splinecast_vertices[slot + u32(drawn)];
    let color = unpack4x8unorm(splinecast_parts[start.w & SPLINECAST_PART][0].w);
    return SplinecastSegment(bitcast<vec3f>(start.xyz), bitcast<vec3f>(end.xyz), drawn, color);
}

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

struct SplinecastJob {
    chunk_spans_stored: vec4u,
    drawn: vec4u,
}

@group(SPLINECAST_GROUP) @binding(1) var<uniform> splinecast_job: SplinecastJob;
@group(SPLINECAST_GROUP) @binding(2) var<storage> splinecast_parts: array<array<vec4u, 4>>;
@group(SPLINECAST_GROUP) @binding(8) var<storage> splinecast_tallies: array<array<u32, 8>>;
@group(SPLINECAST_GROUP) @binding(9) var<storage> splinecast_vertices: array<vec4u>;

fn splinecast_segment_count() -> u32 {
    let total = splinecast_tallies[splinecast_job.chunk_spans_stored.x][7];
    return min(total - min(total, splinecast_job.drawn.x), splinecast_job.drawn.y);
}

fn splinecast_segment(index: u32) -> SplinecastSegment {
    let slot = index + splinecast_job.drawn.x - splinecast_job.chunk_spans_stored.z;
    let start = splinecast_vertices[slot];
    let drawn = (start.w & SPLINECAST_NOT_DRAWN) == 0u && index < splinecast_segment_count();
    let end = splinecast_vertices[slot + u32(drawn)];
    let color = unpack4x8unorm(splinecast_parts[start.w & SPLINECAST_PART][0].w);
    return SplinecastSegment(bitcast<vec3f>(start.xyz), bitcast<vec3f>(end.xyz), drawn, color);
}

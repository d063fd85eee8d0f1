// The buffers that several stages read. Rust binds them by name. A stage that writes one declares
// it again as `read_write`, and its imports then use that declaration.

import package::shared::layout::{ChunkCounts, PageInfo, Part, SegmentArcLength, Vertex, ViewUniform};

var<uniform> view: ViewUniform;
var<uniform> page: PageInfo;

// Uploaded with the chunk. `data` holds matrices, knots, style records and measure records.
var<storage> parts: array<Part>;
var<storage> data: array<u32>;

// Per span, a header and ORDER control points. The header holds the flags of the span's vertices,
// its node in a heap of halvings, the arc length before it, and the length of its curve.
var<storage> spans: array<vec4u>;
// Spans that the CPU has cut and rebased for this view. See `Piece` in src/gpu/layout.rs.
var<storage> patches: array<vec4u>;
// One for each chunk of the scene.
var<storage> chunk_counts: array<ChunkCounts>;

// One for each vertex that the page stores. A "slot" is an index into these.
var<storage> vertices: array<Vertex>;
// The vertex's parameter within its span, as a 32-bit fraction.
var<storage> parameters: array<u32>;
// Of the segment that starts at the vertex. Valid only where the part has a measure record.
var<storage> arc_lengths: array<SegmentArcLength>;

fn data_f32(index: u32) -> f32 {
    return bitcast<f32>(data[index]);
}

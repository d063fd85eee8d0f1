// Notes what the values make of each segment, for setup.wesl. One thread per stored vertex.

import constants::{VERTEX_LAST, WIDE_WORKGROUP};
import package::shared::buffers::{chunk_counts, page, vertices};
import package::shared::math::has;
import package::shared::values::{SegmentValues, segment_values};

var<storage, read_write> vertex_notes: array<SegmentValues>;

@compute @workgroup_size(WIDE_WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let total = chunk_counts[page.chunk].total;
    if id.x + 1u < min(page.stored, total - min(total, page.first_stored)) && !has(vertices[id.x].flags, VERTEX_LAST) {
        vertex_notes[id.x] = segment_values(id.x);
    }
}

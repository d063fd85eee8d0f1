// Where the segments fill more than one buffer, copies those that a window of the lists names into one,
// in the lists' order. One thread per entry, and one dispatch for each of those buffers.

import constants::{SHAPE_DETAILED, WORKGROUP};
import package::raster::buffers::{details, list_counts, segments, task};
import package::raster::entries::{list_at, slot_at};
import package::raster::records::{Segment, SegmentDetail};
import package::shared::math::has;

var<storage, read_write> gathered_segments: array<Segment>;
var<storage, read_write> gathered_details: array<SegmentDetail>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let position = task.first + id.x;
    if list_counts.fits == 0u || position >= min(task.end, list_counts.entries) {
        return;
    }
    let slot = slot_at(position - task.origin) - task.first_slot;
    if slot < task.slots && list_at(position).y != 0u {
        let segment = segments[slot];
        gathered_segments[id.x] = segment;
        if has(segment.shape, SHAPE_DETAILED) {
            gathered_details[id.x] = details[slot];
        }
    }
}

// Sets up those of a page's segments that band.wesl has chosen. Only the GPU knows their number, so a
// fixed number of threads share them.

import constants::{SLOT_GROUP, WORKGROUP};
import package::raster::buffers::tasks;
import package::raster::setup::{segments, set_up};
import package::shared::math::div_ceil;

var<storage> group_offsets: array<u32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
    let task = tasks[group.y];
    let first_group = task.first_slot / SLOT_GROUP;
    let end = group_offsets[first_group + div_ceil(task.slots, SLOT_GROUP)];
    let first = group_offsets[first_group] + id.x;
    // A software driver would run the loop's body once even for threads that have no segment.
    if first < end {
        for (var place = first; place < end; place += task.stride) {
            set_up(segments[place].coat - task.first_slot, place, task);
        }
    }
}

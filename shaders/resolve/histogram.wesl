// Counts a density's inked area by its nearest knot. Each workgroup counts a square of its own first.

import constants::{FAINT, HISTOGRAM_SQUARE, KNOTS, KNOT_WEIGHT};
import package::resolve::tone::{level_of, picture, place_of};

// One for each knot, and then the bits of the greatest level.
var<storage, read_write> areas: array<atomic<u32>>;
var<workgroup> own_areas: array<atomic<u32>, KNOTS>;

@compute @workgroup_size(8, 8)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) thread: vec3u, @builtin(local_invocation_index) index: u32) {
    for (var knot = index; knot < KNOTS; knot += 64u) {
        atomicStore(&own_areas[knot], 0u);
    }
    workgroupBarrier();
    let first = group.xy * HISTOGRAM_SQUARE + thread.xy;
    let end = min((group.xy + 1u) * HISTOGRAM_SQUARE, textureDimensions(picture));
    var greatest = 0.0;
    for (var y = first.y; y < end.y; y += 8u) {
        for (var x = first.x; x < end.x; x += 8u) {
            let ink = textureLoad(picture, vec2(x, y), 0);
            if ink.r >= FAINT {
                atomicAdd(&own_areas[u32(place_of(level_of(ink)) + 0.5)], u32(ink.r * KNOT_WEIGHT + 1.0));
                greatest = max(greatest, level_of(ink));
            }
        }
    }
    workgroupBarrier();
    atomicMax(&areas[KNOTS], bitcast<u32>(greatest));
    for (var knot = index; knot < KNOTS; knot += 64u) {
        let area = atomicLoad(&own_areas[knot]);
        if area != 0u {
            atomicAdd(&areas[knot], area);
        }
    }
}

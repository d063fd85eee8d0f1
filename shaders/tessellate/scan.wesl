// Turns counts into offsets by a prefix sum, in two dispatches. The order of the vertices never varies.

import constants::{SCAN_BLOCK, WHOLE_SHARE, WORKGROUP};
import package::shared::buffers::page;
import package::shared::layout::ChunkCounts;
import package::shared::math::{field, has};
import package::tessellate::span_counts::{
    COUNT_CULLED, COUNT_EXTRA, COUNT_MINIMUM, COUNT_WALKED, block_at, count_of, ends_strip, offsets_at,
};

var<storage, read_write> span_counts: array<u32>;
var<storage, read_write> chunk_counts: array<ChunkCounts>;

struct Sums {
    // The minimum and the extra vertices, the culled spans and the walked ones.
    added: vec4u,
    longest: u32,
}

fn load_sums(block: u32) -> Sums {
    let at = block_at(block);
    return Sums(vec4(span_counts[at], span_counts[at + 1u], span_counts[at + 2u] & 0xffffu, span_counts[at + 2u] >> 16u), span_counts[at + 3u]);
}

// Each thread scans one block of spans.
@compute @workgroup_size(WORKGROUP)
fn within_blocks(@builtin(global_invocation_id) id: vec3u) {
    let first = id.x * SCAN_BLOCK;
    if first >= page.span_count {
        return;
    }
    var sums: Sums;
    var count = span_counts[first];
    for (var span = first; span < min(first + SCAN_BLOCK, page.span_count); span++) {
        let next = count_of(span + 1u);
        span_counts[offsets_at(span)] = sums.added.x;
        span_counts[offsets_at(span) + 1u] = sums.added.y;
        let walked = has(count, COUNT_WALKED);
        let minimum = field(count, COUNT_MINIMUM) + u32(ends_strip(count, next));
        sums.added += vec4(minimum, count & COUNT_EXTRA, u32(has(count, COUNT_CULLED)), u32(walked));
        sums.longest = max(sums.longest, select(count & COUNT_EXTRA, 0u, walked));
        count = next;
    }
    let at = block_at(id.x);
    span_counts[at] = sums.added.x;
    span_counts[at + 1u] = sums.added.y;
    span_counts[at + 2u] = sums.added.z | (sums.added.w << 16u);
    span_counts[at + 3u] = sums.longest;
}

var<workgroup> lane_sums: array<Sums, WORKGROUP>;

// One workgroup scans the blocks' sums.
@compute @workgroup_size(WORKGROUP)
fn across_blocks(@builtin(local_invocation_index) lane: u32) {
    let blocks = (page.span_count + SCAN_BLOCK - 1u) / SCAN_BLOCK;
    let each = (blocks + WORKGROUP - 1u) / WORKGROUP;
    let range = min(vec2(lane, lane + 1u) * each, vec2(blocks));
    var own: Sums;
    for (var block = range.x; block < range.y; block++) {
        let sums = load_sums(block);
        own = Sums(own.added + sums.added, max(own.longest, sums.longest));
    }
    lane_sums[lane] = own;
    workgroupBarrier();

    var running: Sums;
    for (var earlier = 0u; earlier < lane; earlier++) {
        running = Sums(running.added + lane_sums[earlier].added, max(running.longest, lane_sums[earlier].longest));
    }
    if lane == WORKGROUP - 1u {
        let all = running.added + own.added;
        let longest = max(running.longest, own.longest);
        chunk_counts[page.chunk] = ChunkCounts(chunk_counts[page.chunk].capacity, all.x, all.y, all.z, longest, all.w, WHOLE_SHARE, 0u);
    }
    var offsets = running.added.xy;
    for (var block = range.x; block < range.y; block++) {
        let at = block_at(block);
        let sums = vec2(span_counts[at], span_counts[at + 1u]);
        span_counts[at] = offsets.x;
        span_counts[at + 1u] = offsets.y;
        offsets += sums;
    }
}

// Turns counts into offsets, in two dispatches. The order of the vertices never varies.

struct Sums {
    // The minimum and the extra vertices, the culled spans and the walked ones.
    added: vec4u,
    longest: u32,
}

fn load_sums(block: u32) -> Sums {
    let at = block_at(block);
    return Sums(vec4(scratch[at], scratch[at + 1u], scratch[at + 2u] & 0xffffu, scratch[at + 2u] >> 16u), scratch[at + 3u]);
}

// Each thread scans one block of spans.
@compute @workgroup_size(WORKGROUP)
fn within_blocks(@builtin(global_invocation_id) id: vec3u) {
    let first = id.x * SCAN_BLOCK;
    if first >= job.span_count {
        return;
    }
    var sums: Sums;
    var count = scratch[first];
    for (var span = first; span < min(first + SCAN_BLOCK, job.span_count); span++) {
        let next = count_of(span + 1u);
        scratch[offsets_at(span)] = sums.added.x;
        scratch[offsets_at(span) + 1u] = sums.added.y;
        let walked = has(count, COUNT_WALKED);
        let minimum = field(count, COUNT_MINIMUM) + u32(ends_strip(count, next));
        sums.added += vec4(minimum, count & COUNT_EXTRA, u32(has(count, COUNT_CULLED)), u32(walked));
        sums.longest = max(sums.longest, select(count & COUNT_EXTRA, 0u, walked));
        count = next;
    }
    let at = block_at(id.x);
    scratch[at] = sums.added.x;
    scratch[at + 1u] = sums.added.y;
    scratch[at + 2u] = sums.added.z | (sums.added.w << 16u);
    scratch[at + 3u] = sums.longest;
}

var<workgroup> shares: array<Sums, WORKGROUP>;

// One workgroup scans the blocks' sums.
@compute @workgroup_size(WORKGROUP)
fn across_blocks(@builtin(local_invocation_index) lane: u32) {
    let blocks = (job.span_count + SCAN_BLOCK - 1u) / SCAN_BLOCK;
    let each = (blocks + WORKGROUP - 1u) / WORKGROUP;
    let range = min(vec2(lane, lane + 1u) * each, vec2(blocks));
    var own: Sums;
    for (var block = range.x; block < range.y; block++) {
        let sums = load_sums(block);
        own = Sums(own.added + sums.added, max(own.longest, sums.longest));
    }
    shares[lane] = own;
    workgroupBarrier();

    var running: Sums;
    for (var earlier = 0u; earlier < lane; earlier++) {
        running = Sums(running.added + shares[earlier].added, max(running.longest, shares[earlier].longest));
    }
    if lane == WORKGROUP - 1u {
        let all = running.added + own.added;
        let longest = max(running.longest, own.longest);
        tallies[job.chunk] = Tally(tallies[job.chunk].capacity, all.x, all.y, all.z, longest, all.w, WHOLE_SHARE, 0u);
    }
    var offsets = running.added.xy;
    for (var block = range.x; block < range.y; block++) {
        let at = block_at(block);
        let sums = vec2(scratch[at], scratch[at + 1u]);
        scratch[at] = offsets.x;
        scratch[at + 1u] = offsets.y;
        offsets += sums;
    }
}

// Decides how much of what was counted fits, and sizes a page's dispatches and draws. One thread.

struct Launches {
    emit: array<u32, 3>,
    walk: array<u32, 3>,
    per_vertex: array<u32, 3>,
    quads: array<u32, 5>,
    triangles: array<u32, 4>,
    lines: array<u32, 4>,
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(8) var<storage, read_write> tallies: array<Tally>;
@group(0) @binding(12) var<storage, read_write> launches: Launches;

fn groups(threads: u32, size: u32) -> u32 {
    return (threads + size - 1u) / size;
}

// The same for every chunk, so that the whole view coarsens evenly.
fn share_that_fits() -> u32 {
    var fits = 2.0;
    var sums = vec2(0.0);
    for (var chunk = 0u; chunk < view.chunk_count; chunk++) {
        let tally = tallies[chunk];
        sums += vec2(f32(tally.minimum), f32(tally.extra));
        let room = tally.capacity - min(tally.capacity, tally.minimum);
        if tally.extra > room {
            fits = min(fits, f32(room) / f32(tally.extra));
        }
    }
    if sums.y > 0.0 && sums.x + sums.y > view.budget {
        fits = min(fits, max(view.budget - sums.x, 0.0) / sums.y);
    }
    // Rounding must not take the share past what fits.
    return select(u32(min(fits, 1.0) * 0.99999 * FIXED_ONE), WHOLE_SHARE, fits == 2.0);
}

@compute @workgroup_size(1)
fn main() {
    let tally = tallies[job.chunk];
    let share = share_that_fits();
    let total = tally.minimum + shared_out(tally.extra, share);
    tallies[job.chunk].share = share;
    tallies[job.chunk].total = total;

    let remaining = total - min(total, job.first_drawn);
    let drawn = min(remaining, job.drawn);
    let stored = select(0u, min(total - job.first_stored, job.stored), drawn > 0u);
    let per_span = select(0u, groups(job.span_count, WORKGROUP), drawn > 0u);
    launches.emit = array(per_span, min(tally.longest / EMIT_SLICE + 1u, MOST_SLICES), 1u);
    launches.walk = array(select(0u, per_span, tally.walked > 0u || share != WHOLE_SHARE), 1u, 1u);
    launches.per_vertex = array(groups(stored, WIDE_WORKGROUP), 1u, 1u);
    launches.quads = array(6u * min(drawn, SEGMENTS_PER_INSTANCE), groups(drawn, SEGMENTS_PER_INSTANCE), 0u, 0u, 0u);
    launches.triangles = array(3u * min(drawn, SEGMENTS_PER_INSTANCE), groups(drawn, SEGMENTS_PER_INSTANCE), 0u, 0u);
    launches.lines = array(2u * drawn, 1u, 0u, 0u);
}

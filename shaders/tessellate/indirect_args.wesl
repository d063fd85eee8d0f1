// Decides what share of the counted vertices fits, and writes the arguments of a page's indirect
// dispatches and draws. One thread.

import constants::{EMIT_SLICE, MOST_SLICES, SEGMENTS_PER_INSTANCE, WHOLE_SHARE, WIDE_WORKGROUP, WORKGROUP};
import package::shared::buffers::{page, view};
import package::shared::layout::ChunkCounts;
import package::shared::math::{FIXED_ONE, div_ceil};
import package::tessellate::span_counts::scale_by_share;

struct IndirectArgs {
    emit: array<u32, 3>,
    walk: array<u32, 3>,
    per_vertex: array<u32, 3>,
    line_list: array<u32, 4>,
    triangles: array<u32, 4>,
}

var<storage, read_write> chunk_counts: array<ChunkCounts>;
var<storage, read_write> indirect_args: IndirectArgs;

// The same for every chunk, so that the whole view coarsens evenly.
fn share_that_fits() -> u32 {
    var fits = 2.0;
    var sums = vec2(0.0);
    for (var chunk = 0u; chunk < view.chunk_count; chunk++) {
        let counts = chunk_counts[chunk];
        sums += vec2(f32(counts.minimum), f32(counts.extra));
        let room = counts.capacity - min(counts.capacity, counts.minimum);
        if counts.extra > room {
            fits = min(fits, f32(room) / f32(counts.extra));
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
    let counts = chunk_counts[page.chunk];
    let share = share_that_fits();
    let total = counts.minimum + scale_by_share(counts.extra, share);
    chunk_counts[page.chunk].share = share;
    chunk_counts[page.chunk].total = total;

    let remaining = total - min(total, page.first_drawn);
    let drawn = min(remaining, page.drawn);
    let stored = select(0u, min(total - page.first_stored, page.stored), drawn > 0u);
    let per_span = select(0u, div_ceil(page.span_count, WORKGROUP), drawn > 0u);
    indirect_args.emit = array(per_span, min(counts.longest / EMIT_SLICE + 1u, MOST_SLICES), 1u);
    indirect_args.walk = array(select(0u, per_span, counts.walked > 0u || share != WHOLE_SHARE), 1u, 1u);
    indirect_args.per_vertex = array(div_ceil(stored, WIDE_WORKGROUP), 1u, 1u);
    indirect_args.line_list = array(2u * drawn, 1u, 0u, 0u);
    indirect_args.triangles = array(3u * min(drawn, SEGMENTS_PER_INSTANCE), div_ceil(drawn, SEGMENTS_PER_INSTANCE), 0u, 0u);
}

// The vertex count of each span, and where its vertices go.
//
// `span_counts` holds a packed count per span, then two offsets per span within its block of the
// scan, then each block's sums.

import constants::{BLOCK_WORDS, SCAN_BLOCK, WHOLE_SHARE};
import package::shared::buffers::{chunk_counts, page, view};
import package::shared::math::{FIXED_ONE, has, multiply_high};

var<storage> span_counts: array<u32>;

// The fields of a packed count. A span needs its minimum of vertices; the extra ones may be thinned out.
const COUNT_EXTRA = 0xffffu;
const COUNT_MINIMUM = 0x3ff0000u;
const COUNT_VISIBLE = 1u << 26u;
const COUNT_CULLED = 1u << 27u;
// Its first vertex is where the span before it ends.
const COUNT_JOINS = 1u << 28u;
// Its last segment stops short of the span's end, so the next span cannot supply the vertex.
const COUNT_STOPS_SHORT = 1u << 29u;
const COUNT_WALKED = 1u << 30u;

fn pack_count(minimum: u32, extra: u32) -> u32 {
    return COUNT_VISIBLE | (minimum << countTrailingZeros(COUNT_MINIMUM)) | extra;
}

fn count_of(span: u32) -> u32 {
    return select(0u, span_counts[min(span, page.span_count - 1u)], span < page.span_count);
}

// Whether a span writes its own last vertex.
fn ends_strip(count: u32, next: u32) -> bool {
    return has(count, COUNT_VISIBLE) && (has(count, COUNT_STOPS_SHORT) || !has(next, COUNT_JOINS));
}

fn offsets_at(span: u32) -> u32 {
    return page.span_count + 2u * span;
}

fn block_at(block: u32) -> u32 {
    return 3u * page.span_count + BLOCK_WORDS * block;
}

// How many of `extra` optional vertices are kept.
fn scale_by_share(extra: u32, share: u32) -> u32 {
    return select(multiply_high(extra, share), extra, share == WHOLE_SHARE);
}

// Where a span's vertices go.
struct VertexRange {
    // The index of the first in its chunk.
    first: u32,
    // The extra vertices that it keeps.
    extra: u32,
    // Whether it writes the last vertex of a strip.
    ends: bool,
}

// Scaling the running sum of extra vertices thins all spans evenly, with no second scan.
fn vertex_range(span: u32, count: u32) -> VertexRange {
    let own = offsets_at(span);
    let block = block_at(span / SCAN_BLOCK);
    let before = vec2(span_counts[own], span_counts[own + 1u]) + vec2(span_counts[block], span_counts[block + 1u]);
    let share = chunk_counts[page.chunk].share;
    let kept = scale_by_share(before.y, share);
    let extra = scale_by_share(before.y + (count & COUNT_EXTRA), share) - kept;
    return VertexRange(before.x + kept, extra, ends_strip(count, count_of(span + 1u)));
}

struct Steps {
    start: f32,
    step: f32,
    count: u32,
}

fn rounded_up_product(fraction: u32, factor: u32) -> u32 {
    return multiply_high(fraction, factor) + u32(fraction * factor != 0u);
}

// A fixed number of steps per span of the curve: those that start in this piece of it, if any.
fn fixed_steps(node: u32, degree: u32) -> Steps {
    let total = select(view.segments, 1u, degree <= 1u);
    let depth = firstLeadingBit(node);
    let step = f32(1u << depth) / f32(total);
    if depth == 0u {
        return Steps(0.0, step, total);
    }
    let ends = vec2(node, node + 1u) << vec2(32u - depth);
    let last = select(rounded_up_product(ends.y, total), total, ends.y == 0u);
    return Steps(f32(0u - ends.x * total) / FIXED_ONE * step, step, last - rounded_up_product(ends.x, total));
}

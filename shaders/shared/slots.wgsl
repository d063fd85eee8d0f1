// The buffers of the count, scan and emit stages, and where each span's vertices go.
//
// `scratch` holds a count word per span, then two offsets per span within its block of the scan,
// then each block's sums.

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<uniform> job: Job;
@group(0) @binding(2) var<storage> parts: array<Part>;
@group(0) @binding(5) var<storage> spans: array<vec4u>;
@group(0) @binding(6) var<storage> patches: array<vec4u>;
@group(0) @binding(7) var<storage, read_write> scratch: array<u32>;
@group(0) @binding(8) var<storage, read_write> tallies: array<Tally>;
@group(0) @binding(9) var<storage, read_write> vertices: array<Vertex>;
@group(0) @binding(10) var<storage, read_write> parameters: array<u32>;
@group(0) @binding(13) var<storage, read_write> worst_error: atomic<u32>;

// The count word. A span needs its minimum of vertices; the extra ones may be thinned out.
const COUNT_EXTRA = 0xffffu;
const COUNT_MINIMUM = 0x3ff0000u;
const COUNT_VISIBLE = 1u << 26u;
const COUNT_CULLED = 1u << 27u;
// Its first vertex is where the span before it ends.
const COUNT_JOINS = 1u << 28u;
// Its last segment stops short of the span's end, so the next span cannot supply the vertex.
const COUNT_STOPS_SHORT = 1u << 29u;
const COUNT_WALKED = 1u << 30u;

fn count_word(minimum: u32, extra: u32) -> u32 {
    return COUNT_VISIBLE | (minimum << countTrailingZeros(COUNT_MINIMUM)) | extra;
}

fn count_of(span: u32) -> u32 {
    return select(0u, scratch[min(span, job.span_count - 1u)], span < job.span_count);
}

// Whether a span writes its own last vertex.
fn ends_strip(count: u32, next: u32) -> bool {
    return has(count, COUNT_VISIBLE) && (has(count, COUNT_STOPS_SHORT) || !has(next, COUNT_JOINS));
}

fn offsets_at(span: u32) -> u32 {
    return job.span_count + 2u * span;
}

fn block_at(block: u32) -> u32 {
    return 3u * job.span_count + BLOCK_WORDS * block;
}

struct Slot {
    first: u32,
    extra: u32,
    ends: bool,
}

// Scaling the running sum of extra vertices thins all spans evenly, with no second scan.
fn slot_of(span: u32, count: u32) -> Slot {
    let own = offsets_at(span);
    let block = block_at(span / SCAN_BLOCK);
    let before = vec2(scratch[own], scratch[own + 1u]) + vec2(scratch[block], scratch[block + 1u]);
    let share = tallies[job.chunk].share;
    let kept = shared_out(before.y, share);
    let extra = shared_out(before.y + (count & COUNT_EXTRA), share) - kept;
    return Slot(before.x + kept, extra, ends_strip(count, count_of(span + 1u)));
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

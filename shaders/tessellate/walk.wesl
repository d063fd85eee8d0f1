// Adaptive subdivision, for the spans that equal steps do not suit: those that pass the eye, mostly
// leave the view, or are patched. A thread halves its span until equal steps suit each leaf of the
// tree. A hidden leaf is one chord, which lies within its hull and so is hidden too.
//
// It runs twice, to count and to write. One pipeline does both, so that both take the same decisions.

import constants::{
    LAST_PARAMETER, PIECE_GAP_FOLLOWS, PIECE_GAP_PRECEDES, PIECE_STRIDE, SPANS_DEGREE, VERTEX_CORNER, VERTEX_GHOST,
    VERTEX_PART, VERTEX_PATCHED, WORKGROUP,
};
import package::shared::buffers::{page, parts, patches, spans, view};
import package::shared::math::{HUGE, field, has};
import package::shared::vertex::origin_offset;
import package::tessellate::differencing::{VertexWriter, emit_end, emit_steps, vertex_writer};
import package::tessellate::hull::{Hull, QUINTICS, SPAN_STRIDE, cubic, load_hull, taylor};
import package::tessellate::placement::{Patch, patch_of, piece_hull};
import package::tessellate::screen_span::{ScreenSpan, part_info, project_span, wang_steps, wants_halving, whole_steps};
import package::tessellate::span_counts::{
    COUNT_CULLED, COUNT_EXTRA, COUNT_JOINS, COUNT_STOPS_SHORT, COUNT_VISIBLE, COUNT_WALKED, Steps, count_of,
    pack_count, vertex_range,
};

var<storage, read_write> span_counts: array<u32>;
// The bits of the largest distance from a curve to its polyline that is past the tolerance.
var<storage, read_write> worst_error: atomic<u32>;

const DEEPEST = 22u;
// Bounds the work of a thread. A walk that runs out reports an unbounded error.
const MOST_HALVINGS = 1024u;

// The part of a span from `start` to `start + width`.
fn section(h: Hull, start: f32, width: f32) -> Hull {
    let a = taylor(h, start, width);
    if QUINTICS && h.quintic {
        return Hull(
            a.a0,
            a.a0 + 0.2 * a.a1,
            a.a0 + (0.4 * a.a1 + 0.1 * a.a2),
            a.a0 + (0.6 * a.a1 + 0.3 * a.a2 + 0.1 * a.a3),
            a.a0 + (0.8 * a.a1 + 0.6 * a.a2 + 0.4 * a.a3 + 0.2 * a.a4),
            a.a0 + (a.a1 + a.a2 + a.a3 + a.a4 + a.a5),
            true,
            h.rational,
        );
    }
    return cubic(a.a0, a.a0 + a.a1 / 3.0, a.a0 + (2.0 * a.a1 + a.a2) / 3.0, a.a0 + (a.a1 + a.a2 + a.a3), h.rational);
}

fn report_error(projected: ScreenSpan, steps: f32, segments: u32) {
    let ratio = steps / f32(segments);
    if !projected.hidden && (ratio > 1.0 || projected.near_eye) {
        let error = view.tolerance + projected.tolerance * (ratio * ratio - 1.0);
        atomicMax(&worst_error, bitcast<u32>(select(min(error, HUGE), HUGE, projected.near_eye)));
    }
}

// How a walk spends its segments: each leaf gets one, and a share of the rest.
struct Plan {
    writes: bool,
    halves: bool,
    spare: u32,
    // What the leaves ask for beyond one each; without halving, the number of pieces.
    asked: u32,
    first: u32,
    ends: bool,
}

struct Totals {
    leaves: u32,
    segments: u32,
    // Breaks in the strip, between the visible pieces of a patched span.
    gaps: u32,
}

// How many spare segments go to the leaves that have asked for `asked` so far.
fn spare_after(plan: Plan, asked: u32) -> u32 {
    return select(min(asked, plan.asked) * plan.spare / max(plan.asked, 1u), min(asked, plan.spare), plan.spare == plan.asked);
}

fn walk(span: u32, found: Patch, plan: Plan) -> Totals {
    let header = spans[span * SPAN_STRIDE].xy;
    let part = header.x & VERTEX_PART;
    let degree = field(parts[part].spans, SPANS_DEGREE);
    var info = part_info(part);
    var h = load_hull(span, degree);
    var shift = origin_offset(part);
    var writer = vertex_writer(header.x, shift);
    var totals: Totals;
    var asked = 0u;
    var halvings = 0u;
    let pieces = select(1u, found.pieces, found.found);
    for (var piece = 0u; piece < pieces; piece++) {
        var gap_follows = false;
        var t_last = LAST_PARAMETER;
        if found.found {
            let at = found.first + piece * PIECE_STRIDE;
            h = piece_hull(at);
            shift = bitcast<vec3f>(patches[at].xyz);
            t_last = patches[at + 1u].y;
            let t_first = patches[at + 1u].x;
            writer = VertexWriter(writer.flags | VERTEX_PATCHED, shift, t_first, f32(t_last - t_first), writer.first_stored, writer.stored);
            info.rounding = bitcast<f32>(patches[at + 1u].w);
            gap_follows = has(patches[at].w, PIECE_GAP_FOLLOWS) && piece + 1u < pieces;
        }
        // Nodes are numbered as in a heap, so the walk needs no stack.
        var node = 1u;
        loop {
            let depth = firstLeadingBit(node);
            let width = 1.0 / f32(1u << depth);
            let start = f32(node - (1u << depth)) * width;
            var projected = project_span(section(h, start, width), shift, info);
            projected.hidden = projected.hidden || degree <= 1u;
            let steps = select(wang_steps(projected), 0.0, projected.hidden);
            if plan.halves && !projected.hidden && wants_halving(projected, steps) && depth < DEEPEST && halvings < MOST_HALVINGS {
                node *= 2u;
                halvings++;
                continue;
            }
            var segments = select(whole_steps(steps), 1u, projected.near_eye);
            if plan.writes {
                let before = spare_after(plan, asked);
                asked += select(1u, segments - 1u, plan.halves);
                segments = 1u + spare_after(plan, asked) - before;
                let at_start = totals.leaves == 0u && writer.t_first == 0u && (header.y & (header.y - 1u)) == 0u;
                let first = plan.first + totals.segments + totals.gaps;
                emit_steps(h, writer, Steps(start, width / f32(segments), segments), vec2(0u, 1u), first, select(0u, VERTEX_CORNER, at_start));
                // A leaf this small can be near the eye only if it lies just outside the view.
                if depth < DEEPEST {
                    report_error(projected, steps, segments);
                }
            }
            totals.leaves++;
            totals.segments += segments;
            node >>= countTrailingZeros(~node);
            if node == 0u {
                break;
            }
            node++;
        }
        if plan.writes && (gap_follows || (plan.ends && piece + 1u == pieces)) {
            emit_end(h, writer, plan.first + totals.segments + totals.gaps, t_last);
        }
        totals.gaps += u32(gap_follows);
    }
    return totals;
}

fn counted(span: u32, count: u32, found: Patch, totals: Totals) -> u32 {
    if found.found && found.pieces == 0u {
        return select(COUNT_CULLED, 0u, has(spans[span * SPAN_STRIDE].x, VERTEX_GHOST));
    }
    let pieces = max(found.pieces, 1u);
    var packed = count | pack_count(pieces + totals.gaps, min(totals.segments - pieces, COUNT_EXTRA));
    if found.found {
        packed &= ~select(0u, COUNT_JOINS, has(patches[found.first].w, PIECE_GAP_PRECEDES));
        packed |= select(0u, COUNT_STOPS_SHORT, has(patches[found.first + (pieces - 1u) * PIECE_STRIDE].w, PIECE_GAP_FOLLOWS));
    }
    return packed;
}

// Reports how far an evenly stepped span is off, if it has lost segments.
fn report_thinning(span: u32, count: u32) {
    let kept = vertex_range(span, count).extra;
    if kept < (count & COUNT_EXTRA) {
        let part = spans[span * SPAN_STRIDE].x & VERTEX_PART;
        let projected = project_span(load_hull(span, field(parts[part].spans, SPANS_DEGREE)), origin_offset(part), part_info(part));
        report_error(projected, wang_steps(projected), kept + 1u);
    }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let span = id.x;
    let count = count_of(span);
    let counting = page.counting != 0u;
    if !has(count, COUNT_WALKED) {
        if !counting && has(count, COUNT_VISIBLE) {
            report_thinning(span, count);
        }
        return;
    }
    let found = patch_of(span);
    let pieces = max(found.pieces, 1u);
    var plan = Plan(false, true, 0u, 0u, 0u, false);
    // Writing needs the number of leaves first. One call keeps both walks the same machine code.
    loop {
        let totals = walk(span, found, plan);
        if counting {
            span_counts[span] = counted(span, count, found, totals);
        }
        if counting || plan.writes {
            return;
        }
        let range = vertex_range(span, count);
        let segments = pieces + range.extra;
        if segments >= totals.leaves {
            plan = Plan(true, true, segments - totals.leaves, totals.segments - totals.leaves, range.first, range.ends);
        } else {
            plan = Plan(true, false, range.extra, pieces, range.first, range.ends);
        }
    }
}

// Drops the points of dense polylines that lie on a chord between others, so that the cost of drawing
// follows the picture. A thread takes the parts that start among its MERGE_RUN vertices.

import constants::{
    LINK_DROPPED, MERGE_RUN, SHADING_FLAT, SPANS_DEGREE, STROKE_ANGULAR, STROKE_BY_DIRECTION, STROKE_CROSSES,
    STROKE_JOIN, STROKE_WORLD_UNITS, HAIRLINE_WIDTH, JOIN_ROUND, THIN_WIDTH, VERTEX_LAST, VERTEX_PART, VERTEX_PATCHED, VERTEX_POINT,
    VERTEX_SPAN, VIEW_PERSPECTIVE, WORKGROUP,
};
import package::raster::buffers::frame;
import package::raster::footprint::depth_step;
import package::shared::buffers::{chunk_counts, page, parts, vertices, view};
import package::shared::math::{field, has};
import package::shared::segment::on_screen;
import package::shared::vertex::vertex_at;

// For each vertex, how many slots on the next one that is kept lies; or LINK_DROPPED and how many back.
var<storage, read_write> vertex_notes: array<u32>;

// The longest path that f32 can tell from its chord, in pixels.
const LONGEST_PATH = 64.0;

// The longest path that one segment of this part may stand for. It is negative if none may.
fn longest_path(part: u32) -> f32 {
    let flags = parts[part].flags;
    let thin_width = select(HAIRLINE_WIDTH, THIN_WIDTH, field(flags, STROKE_JOIN) == JOIN_ROUND);
    let shows_corners = has(flags, STROKE_ANGULAR) && (has(flags, STROKE_WORLD_UNITS) || parts[part].width > thin_width);
    let is_plain = field(parts[part].spans, SPANS_DEGREE) <= 1u && parts[part].measure == 0u && !has(flags, STROKE_CROSSES);
    let is_shaded = has(flags, STROKE_BY_DIRECTION) || frame.shading != SHADING_FLAT;
    return select(-1.0, select(LONGEST_PATH, frame.shaded_merge_length, is_shaded), is_plain && !shows_corners);
}

// In pixels, with nearness as z. Points that may be clipped are far from all others.
fn place(position: vec3f, flags: u32) -> vec3f {
    let screen = on_screen(position);
    let nearness = select(dot(frame.toward, position) * frame.nearness_scale, 1.0 / screen.w, has(view.flags, VIEW_PERSPECTIVE));
    let is_clear = screen.z >= view.near && screen.z <= view.far && all(abs(screen.xy) <= 2.0 * view.half_size * screen.w);
    return select(vec3(1e9), vec3(screen.xy / screen.w, nearness), is_clear && !has(flags, VERTEX_PATCHED));
}

// A segment that starts at a repeated point counts as having no length, so it must not stand for others.
fn as_anchor(at: vec3f, flags: u32) -> vec3f {
    return select(at, vec3(1e9), has(flags, VERTEX_POINT));
}

// Depth counts in pixels at the anchor, since a path and its chord must be measured alike.
fn apart(a: vec3f, b: vec3f, anchor: vec3f) -> f32 {
    return select(length((b - a) * vec3(1.0, 1.0, 1.0 / depth_step(anchor.z))), 1e9, max(a.x, b.x) == 1e9);
}

fn starts_run(flags: u32, before: u32) -> bool {
    return has(flags ^ before, VERTEX_PART) || has(before, VERTEX_LAST);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let total = chunk_counts[page.chunk].total;
    let count = min(page.stored, total - min(total, page.first_stored));
    let window = vec2(id.x, id.x + 1u) * MERGE_RUN;
    if window.x >= count {
        return;
    }
    var before = select(VERTEX_LAST, vertices[max(window.x, 1u) - 1u].flags, window.x > 0u);
    var longest = longest_path(before & VERTEX_PART);
    // Whether this thread has the run that the vertex before belongs to.
    var merges = false;
    var anchor = 0u;
    var at_anchor = vec3(0.0);
    var at_before = vec3(0.0);
    var path = 0.0;
    var spread = 0.0;
    for (var slot = window.x; slot < count && (slot < window.y || merges); slot++) {
        let vertex = vertex_at(slot);
        let here = place(vertex.position, vertex.flags);
        if merges && !has(before, VERTEX_LAST) {
            let step = apart(at_before, here, at_anchor);
            let chord = apart(at_anchor, here, at_anchor);
            let tolerance = frame.merge_tolerance;
            // A path stays within the ellipse that has its ends as foci.
            let is_straight = path + step <= longest && (path + step) * (path + step) - chord * chord <= 4.0 * tolerance * tolerance;
            let may_drop = (field(before, VERTEX_SPAN) & (frame.merge_run - 1u)) != 0u && frame.merge_share * (path + step) <= chord;
            if anchor + 1u == slot || (may_drop && chord < 1e9 && (spread <= tolerance || is_straight)) {
                path += step;
                spread = max(spread, chord);
            } else {
                vertex_notes[anchor] = slot - 1u - anchor;
                anchor = slot - 1u;
                at_anchor = as_anchor(at_before, before);
                path = apart(at_before, here, at_before);
                spread = path;
            }
            let is_last = starts_run(vertex.flags, before) || has(vertex.flags, VERTEX_LAST) || slot + 1u == count;
            vertex_notes[select(slot, anchor, is_last)] = (slot - anchor) | select(LINK_DROPPED, 0u, is_last);
        }
        if starts_run(vertex.flags, before) {
            longest = longest_path(vertex.flags & VERTEX_PART);
            merges = slot < window.y && longest > 0.0;
            anchor = slot;
            at_anchor = as_anchor(here, vertex.flags);
            path = 0.0;
            spread = 0.0;
        }
        if select(slot < window.y && longest < 0.0, has(vertex.flags, VERTEX_LAST) || slot + 1u == count, merges) {
            vertex_notes[slot] = 1u;
        }
        before = vertex.flags;
        at_before = here;
    }
}

// Turns a page's vertices into segments on the screen. One thread per vertex.

import constants::{
    ARROW_HALF_WIDTH, CAP_ROUND, DETAIL_CAPSULE, DETAIL_MAPPED, DETAIL_MAPPED_WIDTH, DETAIL_SEAM, DETAIL_SEAM_JOINED, HAIRLINE_WIDTH,
    JOIN_ROUND, MARK_SIZE, MISSING, NO_DIRECTION, STEEP_COSINE, SEGMENT_CROSS, SEGMENT_NONE, SHADING_TUBES, SHAPE_DETAILED, SHAPE_MAPPED,
    SHAPE_ROUND_END, SHAPE_ROUND_START, SPANS_DEGREE, STROKE_ANGULAR, STROKE_ARROW_END, STROKE_ARROW_START,
    STROKE_AUTOMATIC_COLOR, STROKE_BY_DIRECTION, STROKE_CAP, STROKE_CROSSES, STROKE_FLAGS, STROKE_JOIN, STROKE_OPAQUE,
    STROKE_VARIES, STYLE_ARROW_INSET, STYLE_ARROW_SIZE, STYLE_CROSS_SIZE, STYLE_WIDTH_COUNT, THIN_WIDTH, VERTEX_CORNER, VERTEX_GHOST,
    VERTEX_LAST, VERTEX_PART, VERTEX_PATCHED, VIEW_PERSPECTIVE, WORKGROUP,
};
import switches::{BY_DEPTH, DENSITY, DETAILED, LIT, MEASURED, VALUES};
import package::raster::buffers::{frame, tasks};
import package::raster::dashes::{is_cut, is_dashed, joins_at_seam};
import package::raster::footprint::depth_step;
import package::raster::joints::{Joints, flags_at, set_wide_ends, shape_of, with_thin_ends};
import package::raster::light::{in_view, lit_color, strand_light};
import package::raster::linear::make_linear;
import package::raster::neighbours::{Neighbour, is_below, is_dropped, neighbour, next_slot, tail, values_at};
import package::raster::paint::{color_at, packed_color, packed_places, packed_tangent, radius_at};
import package::raster::records::{RasterTask, Segment, SegmentDetail};
import package::raster::spread::item_of;
import package::shared::buffers::{arc_lengths, data, data_f32, parts, view};
import package::shared::layout::Vertex;
import package::shared::math::{HUGE, field, has, world_length};
import package::shared::segment::{clipped_within, drawn_count, has_no_length, in_pixels, on_screen, slot_of_drawn};
import package::shared::values::SegmentValues;
import package::shared::vertex::vertex_at;

var<storage, read_write> segments: array<Segment>;
var<storage, read_write> details: array<SegmentDetail>;

fn between(pair: vec2f, range: vec2f) -> vec2f {
    return pair.x + (pair.y - pair.x) * range;
}

fn from_corner(pixel: vec2f) -> vec2f {
    return view.half_size + pixel * vec2(1.0, -1.0);
}

fn nearness_of(ends: array<vec3f, 2>, kept: vec2f, w: vec2f) -> vec2f {
    let parallel = between(vec2(dot(frame.toward, ends[0]), dot(frame.toward, ends[1])) * frame.nearness_scale, kept);
    return select(parallel, 1.0 / w, has(view.flags, VIEW_PERSPECTIVE));
}

fn unit(delta: vec3f) -> vec3f {
    let size = world_length(delta);
    return select(delta / size, vec3(0.57735), size == 0.0);
}

fn own_color(part: u32, flags: u32) -> vec3f {
    return unpack4x8unorm(select(parts[part].color, view.automatic_color, has(flags, STROKE_AUTOMATIC_COLOR))).rgb;
}

// The curve's direction at a joint. Blending hides the facets, except at a polyline's corners.
fn joint_tangent(own: vec3f, to_neighbour: vec3f, linked: bool, is_curved: bool) -> vec3f {
    let other = unit(to_neighbour);
    let cosine = dot(own, other);
    // Opposite directions have one colour, and must not cancel.
    return select(own, normalize(own + other * select(1.0, -1.0, cosine < 0.0)), linked && (is_curved || (LIT && cosine > 0.8)));
}

// The detail of a segment, as far as its colour and width go.
fn painted(slot: u32, part: u32, flags: u32, values: SegmentValues, kept: vec2f, w: vec2f) -> SegmentDetail {
    var detail: SegmentDetail;
    detail.flags = flags & STROKE_FLAGS;
    detail.radius = in_pixels(parts[part].width / 2.0, flags, w);
    detail.recession = w.y / w.x;
    if DETAILED {
        detail.style = parts[part].style;
        detail.unit = in_pixels(1.0, flags, w);
    }
    if MEASURED && has(flags, STROKE_VARIES) {
        detail.t = between(arc_lengths[slot].t, kept);
        detail.radius = select(detail.radius, vec2(-1.0), data[detail.style + STYLE_WIDTH_COUNT] != 0u);
    }
    if values.width.x != MISSING {
        detail.radius = between(values.width, kept) * view.scale_factor / 2.0;
        detail.flags |= DETAIL_MAPPED_WIDTH;
    }
    if values.mapped.x != MISSING {
        detail.mapped = between(values.mapped, kept);
        detail.flags |= DETAIL_MAPPED;
    }
    return detail;
}

// A cross on a vertex: the stroke's own, or a mark of the tessellation.
fn cross_at(slot: u32, vertex: Vertex, is_mark: bool) -> Segment {
    var segment: Segment;
    let part = vertex.flags & VERTEX_PART;
    let flags = parts[part].flags;
    let screen = on_screen(vertex.position);
    // A patch cuts a straight span into pieces, whose ends are no points of the polyline.
    let is_inserted = !is_mark && (vertex.flags & (VERTEX_PATCHED | VERTEX_CORNER | VERTEX_LAST)) == VERTEX_PATCHED;
    // A strip's last vertex takes the end of the segment before it.
    let is_last = has(vertex.flags, VERTEX_LAST);
    let first = slot - u32(is_last && slot > 0u);
    let values = values_at(first);
    let at = f32(is_last);
    if screen.z < view.near || screen.z > view.far || is_inserted || has(vertex.flags, VERTEX_GHOST) || at < values.kept.x || at > values.kept.y {
        return segment;
    }
    var sizes = vec2(data_f32(parts[part].style + STYLE_CROSS_SIZE), parts[part].width);
    let tangent = unit(vertex_at(first + 1u).position - vertex_at(first).position);
    var color = color_at(painted(first, part, flags, values, vec2(0.0, 1.0), screen.ww), own_color(part, flags), at, tangent);
    color.a *= parts[part].alpha;
    segment.nearness = nearness_of(array(vertex.position, vertex.position), vec2(0.0), screen.ww);
    if is_mark {
        sizes = vec2(MARK_SIZE, 1.0);
        color = unpack4x8unorm(view.automatic_color);
        segment.nearness += select(0.0, MARK_SIZE * depth_step(segment.nearness.x), BY_DEPTH);
    }
    segment.start = from_corner(screen.xy / screen.w);
    segment.direction = vec2(1.0, 0.0);
    segment.radius = min(max(sizes.x, sizes.y) * view.scale_factor / 2.0, 1e8);
    let lesser = pack2x16unorm(vec2(min(sizes.x, sizes.y) / max(max(sizes.x, sizes.y), 1e-20), 0.0));
    segment.shape = shape_of(SEGMENT_CROSS, vec2(0.0)) | SHAPE_ROUND_START | SHAPE_ROUND_END | lesser;
    segment.color = packed_color(color.rgb);
    segment.alpha = color.a;
    segment.coat = parts[part].coat + u32(is_mark);
    return segment;
}

// Half the width in pixels, at two depths, that a stroke has at most.
fn greatest_radii(part: u32, flags: u32, values: SegmentValues, w: vec2f) -> vec2f {
    let mapped = vec2(frame.mapped_width * view.scale_factor / 2.0);
    return select(in_pixels(parts[part].width / 2.0, flags, w), mapped, values.width.x != MISSING);
}

fn add_arc_lengths(detail: ptr<function, SegmentDetail>, slot: u32, kept: vec2f, neighbours: vec2u, linked: vec2<bool>) {
    let own = arc_lengths[slot];
    let skipped = own.length * kept.x;
    (*detail).phase = own.phase + skipped;
    (*detail).from_start = own.from_start + skipped;
    (*detail).to_end = own.to_end - skipped;
    (*detail).arc_length = own.length * (kept.y - kept.x);
    let seams = linked & (vec2(own.from_start, arc_lengths[neighbours.y].from_start) == vec2(0.0));
    if any(seams) {
        let last = arc_lengths[select(slot, neighbours.x, seams.x)];
        let first = arc_lengths[select(neighbours.y, slot, seams.x)];
        let is_joined = is_dashed((*detail).style) && joins_at_seam((*detail).style, last.phase + last.length, first.phase, (*detail).unit.x);
        (*detail).flags |= flags_at(seams, DETAIL_SEAM) | select(0u, DETAIL_SEAM_JOINED, is_joined);
    }
}

// Most segments of an arrow lie clear of its heads, and are drawn as those of any stroke.
fn clear_far_heads(detail: ptr<function, SegmentDetail>) {
    let style = (*detail).style;
    let clearance = 1.01 * (data_f32(style + STYLE_ARROW_INSET) + data_f32(style + STYLE_ARROW_SIZE)) + 1e-6 * (*detail).to_end;
    (*detail).flags &= ~select(0u, STROKE_ARROW_START, (*detail).from_start > clearance);
    (*detail).flags &= ~select(0u, STROKE_ARROW_END, (*detail).to_end - (*detail).arc_length > clearance);
}

fn segment_from(slot: u32, start: Vertex, flags: u32, out: u32, styles: u32) -> Segment {
    var segment: Segment;
    let part = start.flags & VERTEX_PART;
    let end_slot = next_slot(slot, true);
    let end = vertex_at(end_slot);
    let values = values_at(slot);
    let seen = clipped_within(on_screen(start.position), on_screen(end.position), part, values.kept, frame.mapped_width);
    if !seen.shown {
        return segment;
    }
    let delta = (seen.b - seen.a) * vec2(1.0, -1.0);
    let radii = greatest_radii(part, flags, values, seen.w);
    let is_tube = LIT && frame.shading == SHADING_TUBES;
    let has_corners = field(flags, STROKE_JOIN) != JOIN_ROUND || is_tube;
    let thin_radius = select(select(THIN_WIDTH, HAIRLINE_WIDTH, has_corners) * view.scale_factor / 2.0, HUGE, DENSITY);
    // A thin stroke shows no corner, so for it only the last bits of a pixel's coordinates are in doubt.
    let extent = max(abs(seen.a), view.half_size);
    let least_step = NO_DIRECTION * max(extent.x, extent.y) * select(0.125, 1.0, DETAILED && max(radii.x, radii.y) > thin_radius);
    let before = neighbour(slot, start.flags, seen.a, false, least_step);
    let after = neighbour(end_slot, end.flags, seen.b, true, least_step);
    // Where many such steps add up to more, they are the stroke, and are drawn.
    let is_among_short = any(!vec2(before.ended, after.ended) & (vec2(before.length, after.length) < vec2(4.0 * least_step)));
    let is_point = has_no_length(delta, start.flags) || (is_below(delta, least_step) && !is_among_short);
    // Of repeated points, only the first segment of a strip that has no other draws: a dot, even if it is a
    // closed curve's ghost. A segment that points at the eye still shows the disc at its nearer end.
    let is_ghost = has(start.flags, VERTEX_GHOST);
    var is_first = before.ended && before.passed == 0u;
    var is_alone = after.length == 0.0 && (after.ended || !is_ghost);
    if VALUES && is_point {
        // What a cut leaves of a stroke that points at the eye is such a strip too.
        let previous = values_at(max(slot, 1u) - 1u).kept;
        let next = values_at(after.slot).kept;
        is_first = is_first || values.kept.x > 0.0 || previous.y < 1.0 || previous.x >= previous.y;
        is_alone = is_alone || values.kept.y < 1.0 || next.x > 0.0 || next.x >= next.y;
    }
    let is_dot = is_first && is_alone;
    let is_end_on = !is_ghost && abs(radii.y - radii.x) > 0.1 && !has(flags, STROKE_ANGULAR);
    if select(is_ghost, !is_dot && !is_end_on, is_point) {
        return segment;
    }

    var detail = painted(slot, part, flags, values, seen.kept, seen.w);
    let is_dashed = MEASURED && is_cut(detail.style, flags);
    if is_tube && !is_dashed {
        detail.flags &= ~STROKE_ANGULAR;
    }
    var clipped = vec2(seen.kept.x > 0.0, seen.kept.y < 1.0);
    if VALUES {
        // A cut that falls on a vertex ends the stroke as cleanly as any other.
        let kept = vec4(values_at(before.slot).kept, values_at(after.slot).kept);
        clipped |= (vec2(before.length, after.length) > vec2(0.0)) & ((kept.xz >= kept.yw) | vec2(1.0 > kept.y, kept.z > 0.0));
    }
    let linked = (vec2(before.length, after.length) > vec2(0.0)) & !clipped & vec2(!is_point);
    let lengths = vec2(before.length, after.length);
    let tangent = unit(end.position - start.position);
    // A stroke that points at the eye shows its cross-section where it is cut, so it keeps its cap there.
    let keeps_cap = is_tube || (VALUES && (is_point || abs(dot(tangent, frame.toward)) > STEEP_COSINE));
    var joints = Joints(linked, clipped & vec2(!keeps_cap), vec2(before.corner, after.corner), before.direction, after.direction, lengths, radii);

    segment.start = from_corner(seen.a);
    segment.length = select(length(delta), 0.0, is_point);
    segment.direction = select(delta / segment.length, vec2(1.0, 0.0), is_point);
    segment.alpha = parts[part].alpha;
    segment.coat = parts[part].coat;
    if BY_DEPTH {
        segment.nearness = nearness_of(array(start.position, end.position), seen.kept, seen.w);
    }
    let color = own_color(part, flags);
    segment.color = packed_color(color);

    let is_thin = !DETAILED || (max(radii.x, radii.y) <= thin_radius && !is_dashed);
    let end_radii = vec2(radius_at(detail, 0.0), radius_at(detail, 1.0));
    if is_thin {
        // Beside a wide segment it ends as the stroke would, in a disc.
        let beside_wide = linked & vec2(DETAILED) & (greatest_radii(part, flags, values, vec2(before.w, after.w)) > vec2(thin_radius));
        joints.linked &= !beside_wide;
        let is_short = segment.length <= 2.0;
        let middle = color_at(detail, color, 0.5, tangent);
        segment.radius = select(radius_at(detail, 0.5), max(end_radii.x, end_radii.y), is_point);
        // Few thin segments are long enough to show that their colour or width changes.
        let spread = abs(color_at(detail, color, 0.0, tangent) - middle) + abs(color_at(detail, color, 1.0, tangent) - middle);
        let mapped_spread = abs(detail.mapped.y - detail.mapped.x);
        let is_listed = MEASURED && has(flags, STROKE_VARIES) && segment.length > 16.0;
        let is_even_width = abs(end_radii.x - segment.radius) + abs(end_radii.y - segment.radius) <= 0.04;
        let is_even_color = select(all(spread <= vec4(8.0 / 255.0)), mapped_spread <= 1.0 / 48.0, has(detail.flags, DETAIL_MAPPED));
        let is_even = !(DETAILED || VALUES) || is_short || (is_even_width && is_even_color && !is_listed);
        segment = with_thin_ends(segment, joints, select(field(flags, STROKE_CAP), CAP_ROUND, any(beside_wide) || is_tube), is_even);
        if is_even {
            var rgb = middle.rgb;
            if LIT {
                rgb = lit_color(rgb, strand_light(in_view(tangent)));
            }
            segment.color = packed_color(rgb);
            segment.alpha *= middle.a;
            return segment;
        } else if !DETAILED || (has(detail.flags, DETAIL_MAPPED) && is_even_width && !LIT && !has(flags, STROKE_VARIES)) {
            segment.color = packed_places(detail.mapped);
            segment.shape |= SHAPE_MAPPED;
            return segment;
        }
        segment.radius = max(radii.x, radii.y);
        segment.shape |= SHAPE_DETAILED;
    } else if DETAILED {
        var reach = max(radii.x, radii.y);
        if is_dashed {
            add_arc_lengths(&detail, slot, seen.kept, vec2(before.slot, after.slot), linked);
            clear_far_heads(&detail);
            let head = in_pixels(ARROW_HALF_WIDTH * data_f32(detail.style + STYLE_ARROW_SIZE), flags, seen.w);
            reach = max(reach, select(0.0, max(head.x, head.y), has(detail.flags, STROKE_ARROW_START | STROKE_ARROW_END)));
        }
        // Where the width changes fast, or tubes meet, a disc can reach past the neighbours' own.
        let growth = (end_radii.y - end_radii.x) / max(segment.length, 1e-10);
        let is_capsule = reach * growth * growth > 0.2 || (is_tube && BY_DEPTH && has(flags, STROKE_OPAQUE));
        detail.flags |= select(0u, DETAIL_CAPSULE, is_capsule && !has(detail.flags, STROKE_ANGULAR));
        detail.rise = (segment.nearness.y - segment.nearness.x) / depth_step((segment.nearness.x + segment.nearness.y) / 2.0);
        let outward = segment.direction * vec2(1.0, -1.0);
        detail.tails = vec2(0.0);
        if linked.x {
            detail.tails.x = tail(before, seen.a, -outward, false);
        }
        if linked.y {
            detail.tails.y = tail(after, seen.b, outward, true);
        }
        set_wide_ends(&segment, &detail, joints, reach, is_dashed);
    }
    let is_curved = field(parts[part].spans, SPANS_DEGREE) > 1u;
    detail.tangents = vec2(
        packed_tangent(joint_tangent(tangent, start.position - before.position, linked.x, is_curved)),
        packed_tangent(joint_tangent(tangent, after.position - end.position, linked.y, is_curved)),
    );
    if DETAILED && !LIT {
        make_linear(&segment, &detail, color);
    }
    // From the chunk's data to the table of the whole scene's styles.
    detail.style = select(styles + data[max(detail.style, 1u) - 1u], 0u, detail.style == 0u);
    details[out] = detail;
    return segment;
}

// Fills a place in the pool from one of the page's drawn vertices. `task.number` is 1 for the vertex marks.
fn set_up(index: u32, place: u32, task: RasterTask) {
    let slot = slot_of_drawn(index);
    let start = vertex_at(slot);
    let flags = parts[start.flags & VERTEX_PART].flags;
    var segment: Segment;
    if DETAILED && (task.number == 1u || has(flags, STROKE_CROSSES)) {
        segment = cross_at(slot, start, task.number == 1u);
    } else if !has(start.flags, VERTEX_LAST) && !is_dropped(slot) {
        segment = segment_from(slot, start, flags, place, task.styles);
    }
    if segment.shape == SEGMENT_NONE {
        segments[place].shape = SEGMENT_NONE;
    } else {
        segments[place] = segment;
    }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, @builtin(workgroup_id) group: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let task = tasks[group.y];
    let index = item_of(group.x, lane, groups.x);
    if index < min(task.slots, drawn_count()) {
        set_up(index, task.first_slot + index, task);
    } else if index < task.slots {
        segments[task.first_slot + index].shape = SEGMENT_NONE;
    }
}

// Decides how a segment ends, from how it meets its neighbours. Pairs are for its start and its end.
// Both segments of a joint work it out alike.

import constants::{
    BROAD_OVERSHOOT, BROAD_SLIGHT_TILT, CUT_OVERSHOOT, CUT_TILT, REVERSAL_COSINE, REVERSAL_TILT, SLIGHT_TILT,
    CAP_BUTT, CAP_ROUND, DETAIL_CAP, DETAIL_CAPSULE, DETAIL_CLIPPED, DETAIL_CORNER, FRINGE, JOIN_MITER,
    SEGMENT_BAND, SEGMENT_THIN, SEGMENT_WIDE, SHAPE_AFTER_DISC, SHAPE_BROAD, SHAPE_DETAILED, SHAPE_KIND,
    SHAPE_ROUND_START, SMOOTH_TURN, STROKE_CAP, STROKE_JOIN, STYLE_MITER_LIMIT, THIN_WIDTH,
};
import switches::DENSITY;
import package::raster::dashes::is_cut as is_broken;
import package::raster::records::{Segment, SegmentDetail};
import package::shared::buffers::data_f32;
import package::shared::coverage::{cap_extension, is_disc};
import package::shared::math::{cross2, field, has, rounded};

struct Joints {
    // Whether the stroke goes on there.
    linked: vec2<bool>,
    clipped: vec2<bool>,
    corners: vec2<bool>,
    // The neighbours' directions and lengths.
    before: vec2f,
    after: vec2f,
    lengths: vec2f,
    // Half the stroke's greatest width.
    radii: vec2f,
}

// The tangent of half the angle from one direction to the next.
fn half_turn(first: vec2f, second: vec2f) -> f32 {
    let cosine = dot(first, second);
    return select(REVERSAL_TILT, cross2(first, second) / max(1.0 + cosine, 1e-6), cosine > REVERSAL_COSINE);
}

fn half_turns(joints: Joints, direction: vec2f) -> vec2f {
    return select(vec2(0.0), vec2(half_turn(joints.before, direction), half_turn(direction, joints.after)), joints.linked);
}

fn flags_at(ends: vec2<bool>, flag: u32) -> u32 {
    return select(0u, flag, ends.x) | select(0u, 2u * flag, ends.y);
}

fn shape_of(kind: u32, fractions: vec2f) -> u32 {
    // Each is a signed byte.
    let steps = clamp(fractions, vec2(-1.0), vec2(1.0)) * 127.0 + 256.0;
    return (kind << countTrailingZeros(SHAPE_KIND)) | (rounded(steps.x) & 0xffu) | ((rounded(steps.y) & 0xffu) << 8u);
}

fn with_thin_ends(bare: Segment, joints: Joints, cap: u32, is_even: bool) -> Segment {
    var segment = bare;
    let turns = half_turns(joints, segment.direction);
    let sizes = abs(turns);
    let reach = joints.radii + FRINGE;
    let shorter = min(joints.lengths, vec2(segment.length));
    // A cut must look round, cross no other within the stroke, and stay clear of the discs of other joints.
    let overshoots = joints.radii * sizes * sizes;
    let are_apart = 2.0 * sizes * reach <= shorter;
    var is_gentle = (overshoots <= vec2(CUT_OVERSHOOT)) & are_apart & ((shorter >= reach) | (sizes <= vec2(SLIGHT_TILT)));
    if DENSITY {
        let suits_broad = (overshoots <= vec2(BROAD_OVERSHOOT)) & (are_apart | (sizes <= vec2(BROAD_SLIGHT_TILT)));
        is_gentle = select(is_gentle, suits_broad, joints.radii > vec2(THIN_WIDTH / 2.0));
    }
    is_gentle &= sizes <= vec2(CUT_TILT);
    let caps = select(vec2(cap), vec2(CAP_BUTT), joints.clipped);
    let has_disc = vec2(is_disc(caps.x, segment.radius), is_disc(caps.y, segment.radius));
    let is_round = (joints.linked & !is_gentle) | (!joints.linked & has_disc);
    let extensions = select(vec2(cap_extension(caps.x, segment.radius), cap_extension(caps.y, segment.radius)), vec2(0.0), joints.linked | has_disc);
    segment.start -= segment.direction * extensions.x;
    segment.length += extensions.x + extensions.y;
    let is_broad = DENSITY && max(joints.radii.x, joints.radii.y) > THIN_WIDTH / 2.0;
    let tilts = select(select(turns, sign(turns) * sqrt(sizes), is_broad) * vec2(-1.0, 1.0), vec2(0.0), is_round);
    segment.shape = shape_of(select(SEGMENT_THIN, SEGMENT_BAND, is_even && !is_broad && !any(is_round)), tilts)
        | select(0u, SHAPE_BROAD, is_broad)
        | flags_at(is_round, SHAPE_ROUND_START)
        | select(0u, SHAPE_AFTER_DISC, joints.linked.x && is_round.x);
    return segment;
}

// `reach` is half the width of the stroke or of its arrowheads, and `is_cut` says whether it has those or dashes.
fn set_wide_ends(segment: ptr<function, Segment>, detail: ptr<function, SegmentDetail>, joints: Joints, reach: f32, is_cut: bool) {
    let direction = (*segment).direction;
    let length = (*segment).length;
    let flags = (*detail).flags;
    let cap = field(flags, STROKE_CAP);
    let turns = half_turns(joints, direction);
    let sizes = abs(turns);

    // Along a smooth curve, flat caps follow its tangent, which is the bisector at each vertex.
    let hides_corner = (joints.radii * sizes * sizes < vec2(0.1)) & vec2(!is_cut);
    let is_smooth = joints.linked & vec2(cap != CAP_ROUND) & (sizes <= vec2(SMOOTH_TURN)) & (!joints.corners | hides_corner);
    var tilt = select(vec2(0.0), turns * vec2(-1.0, 1.0), is_smooth);
    // At the curve's end, it goes on turning as it does at the next vertex.
    let ending = !joints.linked & !joints.clipped & is_smooth.yx & !joints.corners.yx;
    tilt = select(tilt, -2.0 * tilt.yx * length / max(length + joints.lengths.yx, vec2(1e-10)), ending);
    let after = select(joints.after, normalize(direction + vec2(-direction.y, direction.x) * tilt.y), is_smooth.y);
    (*detail).tilt = tilt;
    (*detail).neighbours = select(vec2(0u), vec2(pack2x16snorm(joints.before), pack2x16snorm(after)), joints.linked);
    let corners = joints.linked & joints.corners & !is_smooth;
    (*detail).flags |= flags_at(corners, DETAIL_CORNER) | flags_at(!joints.linked, DETAIL_CAP) | flags_at(joints.clipped, DETAIL_CLIPPED);

    let is_mitred = corners.y && field(flags, STROKE_JOIN) == JOIN_MITER;
    let miter = select(0.0, min(sizes.y, data_f32((*detail).style + STYLE_MITER_LIMIT)), is_mitred);
    let wedge = vec2(0.0, select(2.0 * sizes.y, 0.0, is_smooth.y));
    let has_runs = is_cut && is_broken((*detail).style, flags);
    let has_caps = ((!joints.linked | vec2(has_runs)) & vec2(cap != CAP_BUTT)) | vec2(has(flags, DETAIL_CAPSULE));
    let growth = max(miter, 1.0 + max(abs(tilt.x), abs(tilt.y)));
    (*segment).radius = reach * growth;
    (*segment).shape = shape_of(SEGMENT_WIDE, select(max(wedge, abs(tilt)) + 0.005, vec2(1.0), has_caps)) | SHAPE_DETAILED;
}

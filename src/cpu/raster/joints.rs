//! Decides how a segment ends, from how it meets its neighbours. Pairs are for its start and its end.

use glam::Vec2;

use super::{lanes::both, paint::Style};
use crate::stroke::{
    layout::*,
    shared::{field, flag_if, with_field},
};

#[derive(Clone, Copy, Default)]
pub struct Joint {
    /// Whether the stroke goes on there.
    pub linked: bool,
    pub clipped: bool,
    pub corner: bool,
    /// The neighbour's.
    pub direction: Vec2,
    pub length: f32,
    /// Half the stroke's greatest width.
    pub radius: f32,
    /// Whether a disc would reach over many segments, whose ink it would add to.
    pub is_broad: bool,
}

/// The tangent of half the angle from one direction to the next.
#[inline(always)]
fn half_turn(first: Vec2, second: Vec2) -> f32 {
    let cosine = first.dot(second);
    if cosine > REVERSAL_COSINE { first.perp_dot(second) / (1.0 + cosine) } else { REVERSAL_TILT }
}

/// The slope of the bisector at each end against the segment.
#[inline(always)]
fn bisector_tilts(joints: &[Joint; 2], direction: Vec2) -> [f32; 2] {
    let tilt = |joint: &Joint| -> f32 { if joint.linked { half_turn(direction, joint.direction) } else { 0.0 } };
    [tilt(&joints[0]), tilt(&joints[1])]
}

#[inline(always)]
pub fn flags_at([start, end]: [bool; 2], flag: u32) -> u32 {
    flag_if(start, flag) | flag_if(end, 2 * flag)
}

/// A fraction from -1 to 1, as WGSL packs it into this many bits.
#[inline(always)]
fn signed_bits(fraction: f32, bits: u32) -> u32 {
    // Adding this leaves the rounded whole number in the low bits of the float.
    const ROUNDER: f32 = 12_582_912.0;
    (fraction.clamp(-1.0, 1.0) * ((1 << (bits - 1)) - 1) as f32 + ROUNDER).to_bits() & ((1 << bits) - 1)
}

#[inline(always)]
pub fn shape_of(kind: u32, [start, end]: [f32; 2]) -> u32 {
    with_field(signed_bits(start, 8) | signed_bits(end, 8) << 8, SHAPE_KIND, kind)
}

/// How far a cap extends a stroke as a box. A round cap under a pixel is a box of the same area.
#[inline(always)]
pub fn cap_share(cap: u32) -> f32 {
    match cap {
        CAP_BUTT => 0.0,
        CAP_SQUARE => 1.0,
        _ => std::f32::consts::FRAC_PI_4,
    }
}

#[inline(always)]
pub fn set_thin_ends(segment: &mut Segment, joints: &[Joint; 2], cap: u32, is_even: bool) {
    let direction = Vec2::from(segment.direction);
    let mut tilts = bisector_tilts(joints, direction);
    let (mut is_round, length) = ([false; 2], segment.length);
    for (end, joint) in joints.iter().enumerate() {
        let cap: u32 = if joint.clipped { CAP_BUTT } else { cap };
        if joint.linked {
            let (size, reach) = (tilts[end].abs(), joint.radius + FRINGE);
            let shorter: f32 = if joint.length < length { joint.length } else { length };
            // A cut must look round, cross no other within the stroke, and stay clear of the discs of other joints.
            let (overshoot, is_apart) = (joint.radius * size * size, 2.0 * size * reach <= shorter);
            let is_gentle: bool = if joint.is_broad {
                (overshoot <= BROAD_OVERSHOOT) & (is_apart | (size <= BROAD_SLIGHT_TILT))
            } else {
                (overshoot <= CUT_OVERSHOOT) & is_apart & ((shorter >= reach) | (size <= SLIGHT_TILT))
            };
            is_round[end] = !(is_gentle & (size <= CUT_TILT));
            tilts[end] = if is_round[end] { 0.0 } else { tilts[end] };
        } else if cap == CAP_ROUND && segment.radius > 0.5 {
            is_round[end] = true;
        } else {
            let extension = cap_share(cap) * segment.radius;
            segment.length += extension;
            if end == 0 {
                segment.start = (Vec2::from(segment.start) - direction * extension).into();
            }
        }
    }
    let is_broad = joints[0].is_broad | joints[1].is_broad;
    if is_broad {
        tilts = tilts.map(|tilt| tilt.abs().sqrt().copysign(tilt));
    }
    let kind: u32 = if is_even && !is_broad && is_round == [false; 2] { SEGMENT_BAND } else { SEGMENT_THIN };
    segment.shape = shape_of(kind, tilts)
        | flags_at(is_round, SHAPE_ROUND_START)
        | flag_if(is_broad, SHAPE_BROAD)
        | flag_if(joints[0].linked && is_round[0], SHAPE_AFTER_DISC);
}

/// `reach` is half the width of the stroke or of its arrowheads, and `is_cut` says whether it has those or dashes.
#[inline(always)]
pub fn set_wide_ends(
    segment: &mut Segment,
    detail: &mut SegmentDetail,
    joints: &[Joint; 2],
    style: Style<'_>,
    reach: f32,
    is_cut: bool,
) {
    let (direction, cap) = (Vec2::from(segment.direction), field(detail.flags, STROKE_CAP));
    let bisectors = bisector_tilts(joints, direction);
    // Along a smooth curve, flat caps follow its tangent, which is the bisector at each vertex.
    let is_smooth = both(
        [0, 1],
        #[inline(always)]
        |end: usize| {
            let (joint, size) = (&joints[end], bisectors[end].abs());
            let hides_corner = joint.radius * size * size < 0.1 && !is_cut;
            joint.linked && cap != CAP_ROUND && size <= SMOOTH_TURN && (!joint.corner || hides_corner)
        },
    );
    detail.tilt = both(
        [0, 1],
        #[inline(always)]
        |end: usize| {
            let (joint, other) = (&joints[end], &joints[1 - end]);
            if is_smooth[end] {
                bisectors[end]
            } else if !joint.linked && !joint.clipped && is_smooth[1 - end] && !other.corner {
                // At the curve's end, it goes on turning as it does at the next vertex.
                -2.0 * bisectors[1 - end] * segment.length / (segment.length + other.length)
            } else {
                0.0
            }
        },
    );
    let after: Vec2 =
        if is_smooth[1] { (direction + direction.perp() * detail.tilt[1]).normalize() } else { joints[1].direction };
    let packed =
        |joint: &Joint, way: Vec2| flag_if(joint.linked, signed_bits(way.x, 16) | signed_bits(way.y, 16) << 16);
    detail.neighbours = [packed(&joints[0], joints[0].direction), packed(&joints[1], after)];
    let corners = both(
        [0, 1],
        #[inline(always)]
        |end: usize| joints[end].linked && joints[end].corner && !is_smooth[end],
    );
    detail.flags |= flags_at(corners, DETAIL_CORNER)
        | flags_at([!joints[0].linked, !joints[1].linked], DETAIL_CAP)
        | flags_at([joints[0].clipped, joints[1].clipped], DETAIL_CLIPPED);

    let is_mitred = corners[1] && field(detail.flags, STROKE_JOIN) == JOIN_MITER;
    let miter: f32 = if is_mitred { bisectors[1].abs().min(style.number(STYLE_MITER_LIMIT)) } else { 0.0 };
    let overhangs = both(
        [0, 1],
        #[inline(always)]
        |end: usize| {
            let has_cap = (!joints[end].linked || style.is_dashed()) && cap != CAP_BUTT;
            let wedge: f32 = if end == 1 && !is_smooth[1] { 2.0 * bisectors[1].abs() } else { 0.0 };
            let cap: f32 = if has_cap { joints[0].radius.max(joints[1].radius) / reach.max(1e-20) } else { 0.0 };
            if detail.flags & DETAIL_CAPSULE != 0 { 1.0 } else { wedge.max(detail.tilt[end].abs() + cap) + 0.005 }
        },
    );
    segment.radius = reach * miter.max(1.0 + detail.tilt[0].abs().max(detail.tilt[1].abs()));
    segment.shape = shape_of(SEGMENT_WIDE, overhangs) | SHAPE_DETAILED;
}

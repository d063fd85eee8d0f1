//! The coverage of a segment in any style.
//!
//! As in SVG, a segment is the strip between the curve's normals at its ends, and the join at its end
//! fills the wedge up to the next. These meet without a soft edge.

use fearless_simd::prelude::*;
use glam::Vec2;

use super::{
    coverage::Sides,
    dashes::{ArcPosition, cut_coverage},
    lanes::{HUGE, Lanes, Mask, hypot, mix, only, saturate, splat},
    paint::Paint,
    run::{LocalPixel, RunEnd, run_coverage},
    thin::Local,
};
use crate::stroke::{layout::*, shared::field};

pub struct WideSample<S: Simd> {
    pub coverage: Lanes<S>,
    /// The place on the segment that draws the pixel.
    pub share: Lanes<S>,
    pub radius: Lanes<S>,
}

/// A wide segment, with all that is the same for its pixels worked out.
pub struct Wide<'a, S: Simd> {
    segment: &'a Segment,
    paint: Paint<'a>,
    sides: Sides<S>,
    /// The next segment's direction on the screen, and along and across this one.
    after: Vec2,
    local_after: Vec2,
    is_cut: bool,
    has_depth: bool,
}

pub fn unpacked_direction(bits: u32) -> Vec2 {
    Vec2::new((bits as i16).into(), ((bits >> 16) as i16).into()) * (1.0 / 32767.0)
}

/// A direction on the screen, along and across a segment.
fn in_segment(segment: &Segment, way: Vec2) -> Vec2 {
    let direction = Vec2::from(segment.direction);
    Vec2::new(direction.dot(way), direction.perp_dot(way))
}

impl<'a, S: Simd> Wide<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, segment: &'a Segment, paint: Paint<'a>, has_depth: bool) -> Self {
        let after = unpacked_direction(paint.detail.neighbours[1]);
        let is_cut = paint.style.is_dashed() || paint.detail.flags & (STROKE_ARROW_START | STROKE_ARROW_END) != 0;
        let sides = Sides::along(simd, segment.direction);
        Self { segment, paint, sides, after, local_after: in_segment(segment, after), is_cut, has_depth }
    }

    #[inline(always)]
    fn has(&self, flag: u32) -> bool {
        self.paint.detail.flags & flag != 0
    }

    #[inline(always)]
    pub fn sample(&self, local: Local<S>) -> WideSample<S> {
        if self.is_cut || self.has(STROKE_ANGULAR | (3 * DETAIL_CLIPPED)) {
            self.any_sample(local)
        } else {
            self.round_sample(local)
        }
    }

    /// Whether the next segment starts after the pixel. A wedge runs a little way into it, so that rounding
    /// leaves no gap.
    #[inline(always)]
    fn precedes_next(&self, Local { along, across }: Local<S>, radius: Lanes<S>) -> Mask<S> {
        ((along - self.segment.length) * self.local_after.x + across * self.local_after.y).simd_lt(radius * 1e-4 + 0.01)
    }

    /// With round caps and joins, a segment is the hull of the discs along it.
    #[inline(always)]
    fn round_sample(&self, local: Local<S>) -> WideSample<S> {
        let (Local { along, across }, paint, length) = (local, &self.paint, self.segment.length);
        let per_length = 1.0 / length.max(1e-10);
        let mut share = saturate(along * per_length);
        if paint.is_tapered() || paint.detail.radius[0] != paint.detail.radius[1] {
            let (from, to) = (saturate(share - per_length), saturate(share + per_length));
            let slope = (paint.radii_at(to) - paint.radii_at(from)) / ((to - from) * length).max(1e-10);
            // The disc that reaches furthest towards the pixel lies towards the wider end.
            let lead = across.abs() * slope / (1.0 - slope * slope).max(1e-10).sqrt();
            let lead = slope.abs().simd_ge(1.0).select(splat(along.simd, 1e18).copysign(slope), lead);
            share = saturate((along + lead) * per_length);
        }
        let radius = paint.radii_at(share);
        let mut coverage = self.sides.line(hypot(along - share * length, across), radius);
        if !self.has(DETAIL_CAPSULE | DETAIL_CAP) {
            coverage = only(along.simd_ge(0.0), coverage, 0.0);
        }
        if !self.has(DETAIL_CAPSULE | (2 * DETAIL_CAP)) {
            coverage = only(along.simd_le(length) | self.precedes_next(local, radius), coverage, 0.0);
        }
        WideSample { coverage, share, radius }
    }

    #[inline(always)]
    fn any_sample(&self, local: Local<S>) -> WideSample<S> {
        let (Local { along, across }, paint, length, simd) =
            (local, &self.paint, self.segment.length, local.along.simd);
        let (detail, is_tilted) = (paint.detail, paint.detail.tilt != [0.0; 2]);
        let (start, end) = (along + across * detail.tilt[0], length - along - across * detail.tilt[1]);
        // Beyond the centre of a bend the two normals have crossed, and the stroke fans out again.
        // A sharp turn at the end keeps its join there.
        let in_join = start.simd_ge(0.0) & Mask::splat(simd, detail.tilt[1] == 0.0 && detail.neighbours[1] != 0);
        let is_crossed = (start + end).simd_lt(-1e-6) & Mask::splat(simd, is_tilted) & !in_join;
        let inside = [is_crossed.select(-start, start), is_crossed.select(-end, end)];
        let between = (inside[0] + inside[1]).max(1e-10);
        let share = saturate(inside[0] / between);
        let radius: Lanes<S> = if length == 0.0 {
            splat(simd, paint.radius_at(0.0).max(paint.radius_at(1.0)))
        } else {
            paint.radii_at(share)
        };
        let mut pixel = LocalPixel {
            inside,
            // A cap turns with the tangent.
            across: across - inside[0].min(0.0) * detail.tilt[0] + inside[1].min(0.0) * detail.tilt[1],
            sides: self.sides,
            half_width: radius,
            bevels: [splat(simd, 1.0); 2],
            join: splat(simd, -1.0),
            narrow_join: Mask::splat(simd, false),
            cap: field(detail.flags, STROKE_CAP),
        };

        let direction = Vec2::from(self.segment.direction);
        let from_end = Local { along: along - length, across };
        let away = [(local, direction, -unpacked_direction(detail.neighbours[0])), (from_end, -direction, self.after)];
        for (end, (offset, own, other)) in away.into_iter().enumerate() {
            let is_near = inside[end].simd_lt(1.0);
            if self.join_at(end) != JOIN_ROUND && is_near.any_true() {
                pixel.bevels[end] = only(is_near, self.join_limit(offset, own, other, radius), 1.0);
            }
        }
        let in_wedge = inside[1].simd_lt(0.0) & !is_crossed & self.precedes_next(local, radius);
        if detail.neighbours[1] != 0 && in_wedge.any_true() {
            pixel.join = only(in_wedge, self.wedge_coverage(from_end, radius).min(pixel.bevels[1]), -1.0);
            pixel.narrow_join = in_wedge & (radius.max(2.0) * self.after.distance(direction)).simd_lt(1.0);
        }

        let mut whole = [self.stroke_end(0, inside[0]), self.stroke_end(1, inside[1])];
        let coverage: Lanes<S> = if self.is_cut {
            // On the inner side of a corner, a dash may stop before it covers this segment's end. So that end is soft.
            for (end, (offset, _, other)) in away.into_iter().enumerate() {
                if self.has(DETAIL_CORNER << end) && pixel.cap == CAP_BUTT {
                    let way = in_segment(self.segment, other);
                    let inner = (offset.along * way.x + offset.across * way.y).simd_gt(0.5) & inside[end].simd_lt(1.0);
                    whole[end].distance = inner.select(inside[end], whole[end].distance);
                    whole[end].owned |= inner;
                }
            }
            let stretch: Lanes<S> = if is_tilted { between / length } else { splat(simd, 1.0) };
            cut_coverage(paint.style, detail.flags, &pixel, whole, &self.arc_position(share, stretch))
        } else {
            run_coverage(&pixel, &whole)
        };
        WideSample { coverage, share, radius }
    }

    #[inline(always)]
    fn stroke_end(&self, end: usize, inside: Lanes<S>) -> RunEnd<S> {
        RunEnd {
            distance: (inside + self.paint.detail.tails[end]).min(HUGE),
            owned: Mask::splat(inside.simd, self.has(DETAIL_CAP << end)),
            capped: Mask::splat(inside.simd, !self.has(DETAIL_CLIPPED << end)),
        }
    }

    #[inline(always)]
    fn join_at(&self, end: usize) -> u32 {
        if self.has(DETAIL_CORNER << end) { field(self.paint.detail.flags, STROKE_JOIN) } else { JOIN_ROUND }
    }

    /// The line that closes a join: the bevel, or one through the miter's tip. Both directions lead away from the joint.
    #[inline(always)]
    fn join_limit(&self, offset: Local<S>, own: Vec2, other: Vec2, radius: Lanes<S>) -> Lanes<S> {
        if (own + other).length_squared() < 1e-4 {
            return splat(radius.simd, 1.0);
        }
        let outward = -(own + other).normalize();
        let (cosine, way) = (own.perp_dot(outward).abs(), in_segment(self.segment, outward));
        let is_miter = field(self.paint.detail.flags, STROKE_JOIN) == JOIN_MITER;
        let mitred = is_miter && cosine * self.paint.style.number(STYLE_MITER_LIMIT) >= 1.0;
        let inside = radius * if mitred { 1.0 / cosine } else { cosine } - offset.along * way.x - offset.across * way.y;
        Sides::along(radius.simd, outward.into()).half_plane(inside)
    }

    #[inline(always)]
    fn wedge_coverage(&self, Local { along, across }: Local<S>, radius: Lanes<S>) -> Lanes<S> {
        if self.join_at(1) == JOIN_ROUND {
            let ([x, y], distance) = (self.segment.direction, hypot(along, across));
            let is_apart = distance.simd_gt(1e-3);
            let (along, across) = (only(is_apart, along / distance, 1.0), only(is_apart, across / distance, 0.0));
            return Sides::new(along * x - across * y, along * y + across * x).line(distance, radius);
        }
        let across_next = across * self.local_after.x - along * self.local_after.y;
        self.sides.line(across, radius).min(Sides::along(along.simd, self.after.into()).line(across_next, radius))
    }

    #[inline(always)]
    fn arc_position(&self, share: Lanes<S>, stretch: Lanes<S>) -> ArcPosition<S> {
        let (detail, length) = (self.paint.detail, self.segment.length);
        let (across, depth) = (mix(detail.unit, share), mix([detail.recession, 1.0], share));
        let is_level = detail.arc_length <= 0.0 || length == 0.0;
        let scale: Lanes<S> =
            if is_level { across } else { depth * depth * (length / (detail.recession * detail.arc_length)) };
        let travelled = share / depth * detail.arc_length;
        let phase = travelled + detail.phase;
        ArcPosition {
            phase,
            to_ends: [travelled + detail.from_start, detail.to_end - travelled],
            scale: scale * stretch,
            scale_across: across,
            fade_scale: if self.has_depth { scale } else { across },
            slack: (phase.abs() * scale * 3e-7 + 0.01).min(0.25),
        }
    }
}

//! The coverage of a segment in any style.
//!
//! As in SVG, a segment is the strip between the curve's normals at its ends, and the join at its end
//! fills the wedge up to the next. These meet without a soft edge.

use fearless_simd::prelude::*;
use glam::Vec2;

use super::{
    coverage::Sides,
    dashes::{ArcPosition, EvenDashes, Row, cut_coverage},
    head::EvenHead,
    lanes::{HUGE, Lanes, Mask, hypot, mix, only, saturate, splat},
    paint::Paint,
    run::{LocalPixel, RunEnd, owned_coverage, run_coverage},
    thin::Local,
};
use crate::stroke::{layout::*, shared::field};

#[derive(Clone, Copy)]
pub struct WideSample<S: Simd> {
    pub coverage: Lanes<S>,
    /// The place on the segment that draws the pixel.
    pub share: Lanes<S>,
    pub radius: Lanes<S>,
}

/// Where pixels lie between the curve's normals at a segment's ends.
struct Normals<S: Simd> {
    inside: [Lanes<S>; 2],
    /// Beyond the centre of a bend the two have crossed, and the stroke fans out again.
    is_crossed: Mask<S>,
    between: Lanes<S>,
    share: Lanes<S>,
    /// From the centre line. Past an end, that turns with the tangent.
    across: Lanes<S>,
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
    /// Whether its end is cut along the curve's normal, which the next segment starts with.
    runs_on_smoothly: bool,
    per_length: f32,
    frame: &'a RasterFrame,
}

#[inline(always)]
pub fn unpacked_direction(bits: u32) -> Vec2 {
    Vec2::new((bits as i16).into(), ((bits >> 16) as i16).into()) * (1.0 / 32767.0)
}

/// A direction on the screen, along and across a segment.
#[inline(always)]
fn in_segment(segment: &Segment, way: Vec2) -> Vec2 {
    let direction = Vec2::from(segment.direction);
    Vec2::new(direction.dot(way), direction.perp_dot(way))
}

/// The disc that reaches furthest towards a pixel lies towards the wider end: by this much for each pixel across,
/// where the radius has this slope.
#[inline(always)]
fn lean<S: Simd>(slope: Lanes<S>) -> Lanes<S> {
    let lean = slope / (1.0 - slope * slope).max(1e-10).sqrt();
    slope.abs().simd_ge(1.0).select(splat(slope.simd, 1e27).copysign(slope), lean)
}

impl<'a, S: Simd> Wide<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, segment: &'a Segment, paint: Paint<'a>, frame: &'a RasterFrame) -> Self {
        let after = unpacked_direction(paint.detail.neighbours[1]);
        let is_cut = paint.style.is_dashed() || paint.detail.flags & (STROKE_ARROW_START | STROKE_ARROW_END) != 0;
        let sides = Sides::along(simd, segment.direction);
        let per_length = 1.0 / segment.length.max(1e-10);
        let runs_on_smoothly = paint.detail.tilt[1] != 0.0;
        Self {
            segment,
            paint,
            runs_on_smoothly,
            sides,
            after,
            local_after: in_segment(segment, after),
            is_cut,
            per_length,
            frame,
        }
    }

    #[inline(always)]
    fn has(&self, flag: u32) -> bool {
        self.paint.detail.flags & flag != 0
    }

    /// Whether it is unbroken, with round caps and joins.
    #[inline(always)]
    pub fn is_round(&self) -> bool {
        !(self.is_cut || self.has(STROKE_ANGULAR | (3 * DETAIL_CLIPPED)))
    }

    /// Its dashes, if each is a plain capsule.
    #[inline(always)]
    pub fn round_dashes(&self) -> Option<EvenDashes<'a>> {
        const OTHERWISE: u32 =
            STROKE_ANGULAR | STROKE_ARROW_START | STROKE_ARROW_END | (3 * (DETAIL_CLIPPED | DETAIL_SEAM));
        let radius = self.paint.detail.radius[0];
        let is_narrow = radius > 0.5 && radius <= GREATEST_DASH_RADIUS;
        let is_plain = is_narrow && !self.has(OTHERWISE) && self.frame.shading != SHADING_TUBES;
        is_plain.then(|| EvenDashes::of(self.segment, &self.paint, self.frame.has_depth()))?
    }

    /// Set if it has butt caps, and neither a corner nor a head. It gives its dashes, if it has any.
    #[inline(always)]
    pub fn plain_strip(&self) -> Option<Option<Row>> {
        let SegmentDetail { tails, flags, .. } = *self.paint.detail;
        let has_plain_ends = (self.has(DETAIL_CAP) || tails[0] > HUGE / 2.0)
            && (self.has(2 * DETAIL_CAP) || (tails[1] > HUGE / 2.0 && self.runs_on_smoothly));
        let is_bare = !self.has(STROKE_ARROW_START | STROKE_ARROW_END | (3 * (DETAIL_CORNER | DETAIL_SEAM)));
        if !(has_plain_ends && is_bare && field(flags, STROKE_CAP) == CAP_BUTT && self.segment.length > 0.0) {
            None
        } else if self.is_cut {
            EvenDashes::of(self.segment, &self.paint, self.frame.has_depth())?.apart().map(Some)
        } else {
            Some(None)
        }
    }

    /// Its arrowhead, if that needs no runs. The wedge at a sharp turn needs a footprint of its own for each pixel.
    #[inline(always)]
    pub fn even_head(&self) -> Option<EvenHead> {
        let is_gentle = self.paint.detail.neighbours[1] == 0 || self.local_after.x > 0.9;
        let is_plain =
            !(self.has(STROKE_ANGULAR | (3 * (DETAIL_CLIPPED | DETAIL_SEAM))) || self.paint.style.is_dashed());
        let turn = self.after.distance(self.segment.direction.into());
        let has_narrow_join = self.paint.detail.radius[0].max(2.0) * turn < 1.0;
        if is_gentle && is_plain { EvenHead::of(self.segment, &self.paint, has_narrow_join) } else { None }
    }

    #[inline(always)]
    pub fn head_sample(&self, local: Local<Lanes<S>>, head: &EvenHead) -> WideSample<S> {
        let simd = local.along.simd;
        let radius = splat(simd, self.paint.detail.radius[0]);
        let is_past =
            local.along.simd_gt(self.segment.length) & Mask::splat(simd, self.paint.detail.neighbours[1] != 0);
        let coverage = head.coverage(&self.sides, local, is_past & self.precedes_next(local, radius));
        WideSample { coverage, share: saturate(local.along * self.per_length), radius }
    }

    /// A sample that has the square of the distance from the nearest dash in place of its coverage.
    #[inline(always)]
    pub fn nearest_dash(&self, Local { along, across }: Local<Lanes<S>>, dashes: &EvenDashes<'_>) -> WideSample<S> {
        let radius = splat(along.simd, self.paint.detail.radius[0]);
        let past = dashes.distance(along);
        WideSample { coverage: past * past + across * across, share: saturate(along * self.per_length), radius }
    }

    /// The coverage of the stroke at a distance from its centre line. The far edge of a broad one covers all.
    #[inline(always)]
    pub fn line(&self, distance: Lanes<S>, radius: Lanes<S>) -> Lanes<S> {
        let [start, end] = self.paint.detail.radius;
        if start > FRINGE && end > FRINGE {
            self.sides.half_plane(radius - distance)
        } else {
            self.sides.line(distance, radius)
        }
    }

    /// The [`lean`] of a segment whose radius is linear on the screen.
    #[inline(always)]
    pub fn even_lean(&self) -> Option<Lanes<S>> {
        let SegmentDetail { radius: [start, end], recession, .. } = *self.paint.detail;
        let is_linear = !self.paint.is_tapered() && (recession == 1.0 || !self.has(DETAIL_MAPPED_WIDTH));
        let slope = splat(self.sides.simd(), (end - start) * self.per_length);
        is_linear.then(
            #[inline(always)]
            || if start == end { slope } else { lean(slope) },
        )
    }

    /// Whether the next segment starts after the pixel. A wedge runs a little way into it, so that rounding
    /// leaves no gap.
    #[inline(always)]
    fn precedes_next(&self, Local { along, across }: Local<Lanes<S>>, radius: Lanes<S>) -> Mask<S> {
        ((along - self.segment.length) * self.local_after.x + across * self.local_after.y).simd_lt(radius * 1e-4 + 0.01)
    }

    /// With round caps and joins, a segment is the hull of the discs along it.
    #[inline(always)]
    pub fn round_sample(&self, local: Local<Lanes<S>>, even_lean: Option<Lanes<S>>) -> WideSample<S> {
        let Local { along, across } = local;
        let Self { paint, per_length, .. } = self;
        let length = self.segment.length;
        let lean: Lanes<S> = match even_lean {
            Some(lean) => lean,
            None => {
                let nearest = saturate(along * *per_length);
                let [from, to] = [saturate(nearest - *per_length), saturate(nearest + *per_length)];
                lean((paint.radii_at(to) - paint.radii_at(from)) / ((to - from) * length).max(1e-10))
            }
        };
        let share = saturate((along + across.abs().max(1e-9) * lean) * *per_length);
        let radius = paint.radii_at(share);
        let mut coverage = self.line(hypot(along - share * length, across), radius);
        if !self.has(DETAIL_CAPSULE | DETAIL_CAP) {
            coverage = only(along.simd_ge(0.0), coverage, 0.0);
        }
        if !self.has(DETAIL_CAPSULE | (2 * DETAIL_CAP)) {
            coverage = only(along.simd_le(length) | self.precedes_next(local, radius), coverage, 0.0);
        }
        WideSample { coverage, share, radius }
    }

    #[inline(always)]
    fn normals(&self, Local { along, across }: Local<Lanes<S>>) -> Normals<S> {
        let (detail, simd) = (self.paint.detail, along.simd);
        let (start, end) = (along + across * detail.tilt[0], self.segment.length - along - across * detail.tilt[1]);
        // A sharp turn at the end keeps its join there.
        let in_join = start.simd_ge(0.0) & Mask::splat(simd, detail.tilt[1] == 0.0 && detail.neighbours[1] != 0);
        let is_crossed = (start + end).simd_lt(-1e-6) & Mask::splat(simd, detail.tilt != [0.0; 2]) & !in_join;
        let inside = [is_crossed.select(-start, start), is_crossed.select(-end, end)];
        let between = (inside[0] + inside[1]).max(1e-10);
        let across = across - inside[0].min(0.0) * detail.tilt[0] + inside[1].min(0.0) * detail.tilt[1];
        Normals { inside, is_crossed, between, share: saturate(inside[0] / between), across }
    }

    /// For a [plain strip](Self::plain_strip).
    #[inline(always)]
    pub fn strip_sample(&self, local: Local<Lanes<S>>, dashes: Option<&Row>) -> WideSample<S> {
        let Normals { inside, is_crossed, between, share, across } = self.normals(local);
        // A stroke of one width need not wait for the division that gives the share.
        let [own, other] = self.paint.detail.radius;
        let radius: Lanes<S> =
            if own == other && own >= 0.0 { splat(share.simd, own) } else { self.paint.radii_at(share) };
        let mut coverage = self.line(across.abs(), radius);
        // How far each pixel lies past the start of its dash or stroke, and before its end.
        let mut ends = [splat(share.simd, HUGE); 2];
        if let Some(row) = dashes {
            let ([start, end], stretch) = (row.nearest(share * self.segment.length), between * self.per_length);
            ends = [inside[0] - start * stretch, end * stretch - inside[0]];
        }
        if dashes.is_some() || self.has(3 * DETAIL_CAP) {
            for end in (0..2).filter(|&end| self.has(DETAIL_CAP << end)) {
                ends[end] = ends[end].min(inside[end]);
            }
            coverage *= self.sides.slab(ends[0], ends[1]);
        }
        // A segment draws the soft edge of each end that lies on it.
        let is_joined = !is_crossed & self.precedes_next(local, radius);
        let owns = (ends[0].simd_le(inside[0] + 0.02) | inside[0].simd_ge(0.0))
            & (ends[1].simd_le(inside[1] + 0.02) | inside[1].simd_ge(0.0) | is_joined);
        let has_ink = Mask::splat(share.simd, dashes.is_none_or(|row| !row.is_empty()));
        WideSample { coverage: only(owns & has_ink, coverage, 0.0), share, radius }
    }

    #[inline(always)]
    pub fn any_sample(&self, local: Local<Lanes<S>>) -> WideSample<S> {
        let (Local { along, across }, paint, length, simd) =
            (local, &self.paint, self.segment.length, local.along.simd);
        let (detail, is_tilted) = (paint.detail, paint.detail.tilt != [0.0; 2]);
        let Normals { inside, is_crossed, between, share, across: turned } = self.normals(local);
        let radius: Lanes<S> = if length == 0.0 {
            splat(simd, paint.radius_at(0.0).max(paint.radius_at(1.0)))
        } else {
            paint.radii_at(share)
        };
        let mut pixel = LocalPixel {
            inside,
            across: turned,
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
        if detail.neighbours[1] != 0 && self.runs_on_smoothly {
            // Its wedge is only the allowance for rounding.
            pixel.join = only(in_wedge, splat(simd, 1.0), -1.0);
            pixel.narrow_join = in_wedge;
        } else if detail.neighbours[1] != 0 && in_wedge.any_true() {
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
            let stretch: Lanes<S> = if is_tilted { between * self.per_length } else { splat(simd, 1.0) };
            cut_coverage(paint.style, detail.flags, &pixel, whole, &self.arc_position(share, stretch))
        } else if detail.tails[0].min(detail.tails[1]) > HUGE / 2.0 {
            owned_coverage(&pixel, &whole, self.line(pixel.across.abs(), radius))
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
    fn join_limit(&self, offset: Local<Lanes<S>>, own: Vec2, other: Vec2, radius: Lanes<S>) -> Lanes<S> {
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
    fn wedge_coverage(&self, Local { along, across }: Local<Lanes<S>>, radius: Lanes<S>) -> Lanes<S> {
        if self.join_at(1) == JOIN_ROUND {
            let ([x, y], distance) = (self.segment.direction, hypot(along, across));
            let is_apart = distance.simd_gt(1e-3);
            let inverse = 1.0 / distance;
            let [along, across] = [only(is_apart, along * inverse, 1.0), only(is_apart, across * inverse, 0.0)];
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
        let travelled = self.paint.fractions_at(share) * detail.arc_length;
        let phase = travelled + detail.phase;
        ArcPosition {
            phase,
            to_ends: [travelled + detail.from_start, detail.to_end - travelled],
            scale: scale * stretch,
            scale_across: across,
            fade_scale: if self.frame.has_depth() { scale } else { across },
            slack: (phase.abs() * scale * 3e-7 + 0.01).min(0.25),
        }
    }
}

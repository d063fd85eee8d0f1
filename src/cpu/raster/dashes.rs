//! Dashes and arrowheads, which cut a stroke into runs by arc length.

use fearless_simd::prelude::*;
use glam::Vec4;

use super::{
    joints::cap_share,
    lanes::{HUGE, Lanes, Mask, compact, hypot, only, saturate, splat},
    paint::{Paint, Style, by_lane},
    run::{LocalPixel, Run, RunEnd, owned_coverage, run_coverage},
};
use crate::stroke::layout::*;

/// The point of a segment that is nearest to each pixel. Lengths are in the stroke's units.
pub struct ArcPosition<S: Simd> {
    pub phase: Lanes<S>,
    pub to_ends: [Lanes<S>; 2],
    /// Pixels on the screen per unit along the curve, and across it.
    pub scale: Lanes<S>,
    pub scale_across: Lanes<S>,
    /// The scale by which dashes fade. In a flat view only a cusp shortens a segment, and that is no reason to.
    pub fade_scale: Lanes<S>,
    /// By how many pixels rounding may make neighbouring segments disagree on an arc length.
    pub slack: Lanes<S>,
}

impl Style<'_> {
    #[inline(always)]
    pub fn is_dashed(self) -> bool {
        self.count(STYLE_DASH_COUNT) != 0
    }

    /// Where a dash starts and ends in the pattern.
    #[inline(always)]
    fn dash(self, index: u32) -> [f32; 2] {
        let list = STYLE_LISTS + self.count(STYLE_COLOR_COUNT) + self.count(STYLE_WIDTH_COUNT);
        [self.number(list + 2 * index), self.number(list + 2 * index + 1)]
    }

    /// [`nearest_dashes`](Self::nearest_dashes) for each lane.
    #[inline(always)]
    fn nearest_dashes_at<S: Simd>(self, phase: Lanes<S>) -> [Lanes<S>; 4] {
        if self.count(STYLE_DASH_COUNT) > 2 {
            return by_lane(phase, |phase| self.nearest_dashes(phase));
        }
        let period = self.number(STYLE_PERIOD);
        let [start, end] = self.dash(0);
        let turns = ((phase - end / 2.0) * (1.0 / period)).floor();
        let [at, from] = [phase - turns * period, phase - (turns + 1.0) * period];
        [at - start, end - at, from - start, end - from]
    }

    /// The two dashes between whose middles `phase` lies: how far behind it each starts, and how far ahead each ends.
    #[inline(always)]
    fn nearest_dashes(self, phase: f32) -> Vec4 {
        let (pairs, period) = (self.count(STYLE_DASH_COUNT) / 2, self.number(STYLE_PERIOD));
        let dash = |index: u32| self.dash(index);
        let turns = ((phase - dash(0)[1] / 2.0) / period).floor();
        let (at, mut low, mut high) = (phase - period * turns, 0, pairs);
        while high - low > 1 {
            let middle = (low + high) / 2;
            *(if dash(middle)[0] + dash(middle)[1] <= 2.0 * at { &mut low } else { &mut high }) = middle;
        }
        // Adding a huge period to the dash instead would round its length away.
        let (next, from): ([f32; 2], f32) =
            if low + 1 == pairs { (dash(0), phase - period * (turns + 1.0)) } else { (dash(low + 1), at) };
        Vec4::new(at - dash(low)[0], dash(low)[1] - at, from - next[0], next[1] - from)
    }

    /// The pattern starts afresh where a closed curve does. If both sides are in a dash, they are joined.
    pub fn joins_at_seam(self, end_phase: f32, start_phase: f32, scale: f32) -> bool {
        let nudge = (0.01 + 3e-7 * end_phase.abs() * scale).min(0.25) / scale;
        [end_phase - nudge, start_phase + nudge].into_iter().all(|phase| {
            let near = self.nearest_dashes(phase);
            near.y > 0.0 || near.z > 0.0
        })
    }
}

/// Crisp dashes on a segment of one width and one scale. They need no runs: what a narrow, round one has on the
/// segment is a capsule, and one with butt caps is a box.
pub struct EvenDashes<'a> {
    style: Style<'a>,
    phase: f32,
    length: f32,
    /// Pixels on the screen per unit along the curve, and the inverse.
    scale: f32,
    per_pixel: f32,
    slack: f32,
    /// Set if the pattern has one dash.
    row: Option<Row>,
}

/// Equal dashes at equal steps, in pixels along a segment.
#[derive(Clone, Copy)]
pub struct Row {
    /// The middle of dash number 0.
    origin: f32,
    step: f32,
    per_step: f32,
    half_length: f32,
    /// The numbers of the first and the last that lie on the segment. They are reversed if none does.
    numbers: [f32; 2],
}

impl Row {
    #[inline(always)]
    fn new(style: Style<'_>, phase: f32, scale: f32, length: f32, slack: f32) -> Self {
        let [start, end] = style.dash(0);
        let step = style.number(STYLE_PERIOD) * scale;
        let per_step = 1.0 / step;
        let origin = (start.midpoint(end) - phase) * scale;
        let half_length = (end - start) * scale / 2.0;
        // A dash that only touches the segment is its neighbour's, but a point is drawn by both.
        let reach = half_length + if half_length < 2.0 * slack { slack } else { -slack };
        let numbers = [((-reach - origin) * per_step).ceil(), ((length + reach - origin) * per_step).floor()];
        Self { origin, step, per_step, half_length, numbers }
    }

    /// Where the dash starts and ends that is nearest to each of these places.
    #[inline(always)]
    pub fn nearest<S: Simd>(&self, along: Lanes<S>) -> [Lanes<S>; 2] {
        let Self { origin, step, per_step, half_length, numbers: [first, last] } = *self;
        let middle = ((along - origin) * per_step + 0.5).floor().max(first).min(last) * step + origin;
        [middle - half_length, middle + half_length]
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.numbers[0] > self.numbers[1]
    }
}

impl<'a> EvenDashes<'a> {
    #[inline(always)]
    pub fn of(segment: &Segment, &Paint { detail, style, .. }: &Paint<'a>, has_depth: bool) -> Option<Self> {
        let SegmentDetail { radius: [radius, other], phase, arc_length, .. } = *detail;
        let length = segment.length;
        let is_even = radius == other && detail.recession == 1.0 && length > 0.0 && arc_length > 0.0;
        let scale = length / arc_length;
        let fade_scale: f32 = if has_depth || style.count(STYLE_WORLD_DASHES) != 0 { scale } else { detail.unit[0] };
        let period = style.number(STYLE_PERIOD);
        let furthest = phase.abs() + arc_length;
        let is_crisp = fade_scale * period >= style.count(STYLE_DASH_COUNT) as f32 && furthest * scale < 1e4;
        let is_long = (detail.from_start + detail.to_end) * scale > 1.0;
        if !(is_even && is_crisp && is_long) {
            return None;
        }
        let slack = 0.01 + 3e-7 * furthest * scale;
        let is_row = style.count(STYLE_DASH_COUNT) == 2 && period * scale < 1e4;
        let row = if is_row { Some(Row::new(style, phase, scale, length, slack)) } else { None };
        Some(Self { style, phase, length, scale, per_pixel: arc_length / length, slack, row })
    }

    /// Their row, if no two of them would share a pixel with butt caps.
    #[inline(always)]
    pub fn apart(&self) -> Option<Row> {
        self.row.filter(|row| (2.0 * row.half_length).min(row.step - 2.0 * row.half_length) >= LEAST_FLAT_DASH)
    }

    /// How many pixels along the segment the nearest dash lies from each of these places.
    #[inline(always)]
    pub fn distance<S: Simd>(&self, along: Lanes<S>) -> Lanes<S> {
        if let Some(row) = &self.row {
            let [start, end] = row.nearest(along);
            return (start.max(0.0) - along).max(along - end.min(self.length)).max(if row.is_empty() {
                1e9
            } else {
                0.0
            });
        }
        let nearest = along.max(0.0).min(self.length);
        let near = self.style.nearest_dashes_at(nearest * self.per_pixel + self.phase);
        let mut least = splat(along.simd, 1e9);
        for [behind, ahead] in [[near[0], near[1]], [near[2], near[3]]] {
            let start = (nearest - behind * self.scale).max(0.0);
            let end = (nearest + ahead * self.scale).min(self.length);
            // A dash that only touches the segment is its neighbour's.
            let is_point = ((behind + ahead) * self.scale).simd_lt(4.0 * self.slack);
            let is_there = (end - start).simd_ge(only(is_point, splat(along.simd, -self.slack), self.slack));
            least = least.min(only(is_there, (start - along).max(along - end).max(0.0), 1e9));
        }
        least
    }
}

/// The intersection of a run with the interval that has these ends.
#[inline(always)]
fn cut<S: Simd>(mut run: Run<S>, ends: [Lanes<S>; 2], capped: bool, local: &LocalPixel<S>, slack: Lanes<S>) -> Run<S> {
    for end in 0..2 {
        let (old, sooner) = (run[end], ends[end].simd_lt(run[end].distance));
        let owned = ends[end].simd_le(local.inside[end] + slack * 2.0);
        run[end] = RunEnd {
            distance: ends[end].min(old.distance),
            owned: (owned & sooner) | (old.owned & !sooner),
            capped: if capped { old.capped | sooner } else { old.capped & !sooner },
        };
    }
    run
}

/// Whether a run has at least this many pixels of its length past each end of the segment.
#[inline(always)]
fn lies_on<S: Simd>(local: &LocalPixel<S>, ends: [Lanes<S>; 2], least: Lanes<S>) -> Mask<S> {
    (ends[0] + local.inside[1]).simd_ge(least) & (ends[1] + local.inside[0]).simd_ge(least)
}

#[inline(always)]
fn dash_coverage<S: Simd>(
    local: &LocalPixel<S>,
    shaft: Run<S>,
    dash: [Lanes<S>; 2],
    arc: &ArcPosition<S>,
    flags: u32,
) -> Lanes<S> {
    // A dash that only touches the segment is its neighbour's, or has no place on the curve.
    let is_point = (dash[0] + dash[1]).min((arc.to_ends[0] + arc.to_ends[1]) * arc.scale).simd_lt(arc.slack * 4.0);
    let (mut stops, mut ends) = ([splat(arc.slack.simd, HUGE); 2], dash);
    for end in (0..2).filter(|end| flags & DETAIL_SEAM << end != 0) {
        if flags & DETAIL_SEAM_JOINED != 0 {
            ends[end] = only(dash[end].simd_le(local.inside[end] - arc.slack * 2.0), dash[end], HUGE);
        } else {
            stops[end] = local.inside[end];
        }
    }
    let run = cut(cut(shaft, stops, true, local, arc.slack), ends, true, local, arc.slack);
    let is_there = (run[0].distance + run[1].distance).simd_gt(-arc.slack);
    let shown = lies_on(local, dash, is_point.select(-arc.slack, arc.slack)) & is_there;
    only(shown, run_coverage(local, &run), 0.0)
}

/// An arrowhead follows the curve: it is a run whose width falls to nothing at the tip.
#[inline(always)]
fn head_coverage<S: Simd>(
    local: &LocalPixel<S>,
    whole: Run<S>,
    to_tip: Lanes<S>,
    [length, half_base]: [Lanes<S>; 2],
    at_end: bool,
    slack: Lanes<S>,
) -> Lanes<S> {
    let (slope, in_wedge, simd) = (half_base / length, local.join.simd_ge(0.0), slack.simd);
    // All of a wedge is as far along the curve as its joint.
    let past = only(in_wedge, local.inside[1], 0.0);
    let half_width = slope * if at_end { to_tip - past } else { to_tip + past };
    let (distance, slant) = (hypot(past, local.across), 1.0 / (slope * slope + 1.0).sqrt());
    let flanks = local.sides.slab((half_width - distance) * slant, (half_width + distance) * slant);
    let ends: [Lanes<S>; 2] = if at_end { [length - to_tip, to_tip] } else { [to_tip, length - to_tip] };
    let one = splat(simd, 1.0);
    let unbounded = LocalPixel { bevels: [one; 2], join: only(in_wedge, one, 0.0), ..*local };
    let run = cut(whole, ends, false, local, slack);
    let between = local.sides.slab(run[0].distance, run[1].distance);
    only(lies_on(local, ends, -slack), flanks * owned_coverage(&unbounded, &run, between), 0.0)
}

/// The coverage of a stroke with dashes or arrowheads.
#[inline(always)]
pub fn cut_coverage<S: Simd>(
    style: Style<'_>,
    flags: u32,
    local: &LocalPixel<S>,
    whole: Run<S>,
    arc: &ArcPosition<S>,
) -> Lanes<S> {
    compact(
        local.across.simd,
        #[inline(always)]
        || {
            let simd = arc.slack.simd;
            // From the nearest point of the segment to the pixel, as it adds to a start and an end.
            let past = local.inside[0].min(0.0) - local.inside[1].min(0.0);
            let overshoot = [past, -past];

            let (mut shaft, mut heads, mut has_shaft) = (whole, splat(simd, 0.0), Mask::splat(simd, true));
            let has_length = (arc.to_ends[0] + arc.to_ends[1]).simd_gt(0.0).any_true();
            if flags & (STROKE_ARROW_START | STROKE_ARROW_END) != 0 && has_length {
                let size = style.number(STYLE_ARROW_SIZE);
                let size = [(arc.scale * size).max(1e-6), (arc.scale_across * (ARROW_HALF_WIDTH * size)).max(1e-6)];
                let mut ends = [splat(simd, HUGE); 2];
                for end in (0..2).filter(|end| flags & STROKE_ARROW_START << end != 0) {
                    let to_tip = (arc.to_ends[end] - style.number(STYLE_ARROW_INSET)) * arc.scale + overshoot[end];
                    heads = heads.max(head_coverage(local, whole, to_tip, size, end == 1, arc.slack));
                    // The shaft runs a little way into the head, or their soft edges would show a seam.
                    ends[end] = to_tip - (size[0] - 1.5).max(0.0);
                }
                (shaft, has_shaft) = (cut(whole, ends, false, local, arc.slack), lies_on(local, ends, -arc.slack));
            }
            if !has_shaft.any_true() {
                return heads;
            } else if !style.is_dashed() {
                return heads.max(only(has_shaft, run_coverage(local, &shaft), 0.0));
            }

            // Dashes fade into their tint as their mean period falls from two pixels to one.
            let (count, period) = (style.count(STYLE_DASH_COUNT) as f32, style.number(STYLE_PERIOD));
            let fade_scale = if style.count(STYLE_WORLD_DASHES) != 0 { arc.scale } else { arc.fade_scale };
            // Dashes that f32 cannot tell apart stay a tint.
            let is_resolved = arc.phase.abs().simd_lt(1e7 * period);
            let crisp = only(is_resolved, saturate(fade_scale * (period * 2.0 / count) - 1.0), 0.0);
            let mut coverage = splat(simd, 0.0);
            if crisp.simd_lt(1.0).any_true() {
                let caps = local.half_width * (count * cap_share(local.cap));
                let tint = saturate(caps / (arc.scale * period).max(1e-20) + style.number(STYLE_DUTY));
                coverage = (1.0 - crisp) * tint * run_coverage(local, &shaft);
            }
            if crisp.simd_gt(0.0).any_true() {
                let mut near = style.nearest_dashes_at(arc.phase);
                for (index, distance) in near.iter_mut().enumerate() {
                    *distance = (*distance * arc.scale).max(-HUGE).min(HUGE) + overshoot[index % 2];
                }
                // Dashes that touch are drawn as one, so that no seam shows. As in SVG, they have no join where they touch.
                let touch = (near[1] + near[2]).simd_gt(-arc.slack) & Mask::splat(simd, local.cap == CAP_BUTT);
                let in_corner = local.join.simd_ge(0.0) & !local.narrow_join;
                let lacks_join = touch & in_corner & (near[1] - local.inside[1]).abs().simd_le(arc.slack * 2.0);
                let (mut most, mut sum) = (splat(simd, 0.0), splat(simd, 0.0));
                for (dash, is_left_out) in
                    [([near[0], touch.select(near[3], near[1])], lacks_join), ([near[2], near[3]], touch)]
                {
                    let own = only(!is_left_out, dash_coverage(local, shaft, dash, arc, flags), 0.0);
                    (most, sum) = (most.max(own), sum + own);
                }
                // Each dash's share of a pixel adds up, but no further than to the solid stroke's.
                let adds = local.half_width.simd_le(0.5) | Mask::splat(simd, local.cap == CAP_BUTT);
                coverage +=
                    crisp * most.max(only(adds, sum.min(local.sides.line(local.across, local.half_width)), 0.0));
            }
            heads.max(only(has_shaft, coverage, 0.0))
        },
    )
}

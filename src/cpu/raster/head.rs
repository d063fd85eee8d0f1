//! A short cut for the commonest arrowhead: one on an unbroken, round stroke, on a segment of one width and one scale.
//!
//! There the distance from the tip is linear along the segment, so the segment as a whole owns an end of the head or of
//! the shaft, or does not. That leaves a third of the work of `dashes::cut_coverage`, which it otherwise follows.

use fearless_simd::prelude::*;

use super::{
    coverage::Sides,
    lanes::{HUGE, Lanes, Mask, hypot, only, splat},
    paint::Paint,
    thin::Local,
};
use crate::stroke::layout::*;

/// By how many pixels rounding may make neighbouring segments disagree on an arc length.
const SLACK: f32 = 0.01;
/// Past so many pixels of arc length, they may disagree by more.
const LONGEST_CURVE: f32 = 1e4;

/// A stretch of the segment's line, which is the head or the shaft.
#[derive(Clone, Copy)]
struct Interval {
    /// Its start and its end, in pixels along the segment.
    ends: [f32; 2],
    /// Whether each lies on this segment, which then draws its soft edge.
    owned: [bool; 2],
}

impl Interval {
    /// `None` if it misses a segment of this length.
    #[inline(always)]
    fn on(length: f32, [start, end]: [f32; 2]) -> Option<Self> {
        let owned = [start >= -2.0 * SLACK, end <= length + 2.0 * SLACK];
        (start <= length + SLACK && end >= -SLACK).then_some(Self { ends: [start, end], owned })
    }
}

pub struct EvenHead {
    length: f32,
    radius: f32,
    /// Where the tip lies along the segment, and by how much the half width grows with each pixel along it.
    tip: f32,
    slope: f32,
    /// The cosine of the flanks' angle.
    slant: f32,
    head: Option<Interval>,
    shaft: Option<Interval>,
    /// Whether the wedge at the segment's end is under a pixel wide.
    has_narrow_join: bool,
}

impl EvenHead {
    #[inline(always)]
    pub fn of(segment: &Segment, &Paint { detail, style, .. }: &Paint<'_>, has_narrow_join: bool) -> Option<Self> {
        let SegmentDetail { radius: [radius, other], arc_length, flags, .. } = *detail;
        let length = segment.length;
        let at_end: bool = match flags & (STROKE_ARROW_START | STROKE_ARROW_END) {
            STROKE_ARROW_START => false,
            STROKE_ARROW_END => true,
            _ => return None,
        };
        let scale = length / arc_length;
        let is_even = radius == other && radius >= 0.0 && detail.recession == 1.0 && length > 0.0 && arc_length > 0.0;
        let has_other_cap = detail.tails[usize::from(!at_end)] < HUGE / 2.0;
        if !is_even || has_other_cap || (detail.from_start + detail.to_end) * scale > LONGEST_CURVE {
            return None;
        }
        let (size, inset) = (style.number(STYLE_ARROW_SIZE), style.number(STYLE_ARROW_INSET));
        let head_length = (size * scale).max(1e-6);
        let slope = (ARROW_HALF_WIDTH * size * detail.unit[0]).max(1e-6) / head_length;
        // The shaft runs a little way into the head, or their soft edges would show a seam.
        let bare = (head_length - 1.5).max(0.0);
        let tip: f32 = if at_end { detail.to_end - inset } else { inset - detail.from_start } * scale;
        let [head, shaft]: [[f32; 2]; 2] = if at_end {
            [[tip - head_length, tip], [-HUGE, tip - bare]]
        } else {
            [[tip, tip + head_length], [tip + bare, HUGE]]
        };
        Some(Self {
            length,
            radius,
            tip,
            slope: if at_end { -slope } else { slope },
            slant: 1.0 / (slope * slope + 1.0).sqrt(),
            head: Interval::on(length, head),
            shaft: Interval::on(length, shaft),
            has_narrow_join,
        })
    }

    /// `in_wedge` has the pixels past the segment's end that the next one leaves to it.
    #[inline(always)]
    pub fn coverage<S: Simd>(
        &self,
        sides: &Sides<S>,
        Local { along, across }: Local<Lanes<S>>,
        in_wedge: Mask<S>,
    ) -> Lanes<S> {
        // All of a wedge is as far along the curve as its joint.
        let past = only(in_wedge, along - self.length, 0.0);
        let distance = hypot(past, across);
        let mut coverage = splat(along.simd, 0.0);
        if let Some(head) = self.head {
            let half_width = (along - past - self.tip) * self.slope;
            let flanks = sides.slab((half_width - distance) * self.slant, (half_width + distance) * self.slant);
            coverage = flanks * self.share_within(head, sides, along, in_wedge);
        }
        if let Some(shaft) = self.shaft {
            let line = sides.line(distance, splat(along.simd, self.radius));
            coverage = coverage.max(line * self.share_within(shaft, sides, along, in_wedge));
        }
        coverage
    }

    /// The share of each pixel that lies between an interval's ends, as far as this segment draws it.
    #[inline(always)]
    fn share_within<S: Simd>(
        &self,
        interval: Interval,
        sides: &Sides<S>,
        along: Lanes<S>,
        in_wedge: Mask<S>,
    ) -> Lanes<S> {
        let Interval { ends: [start, end], owned } = interval;
        let mut share = sides.slab(along - start, end - along);
        if !owned[1] {
            let joined = only(in_wedge, if self.has_narrow_join { share } else { splat(along.simd, 1.0) }, 0.0);
            share = along.simd_gt(self.length).select(joined, share);
        }
        if owned[0] { share } else { only(along.simd_ge(0.0), share, 0.0) }
    }
}

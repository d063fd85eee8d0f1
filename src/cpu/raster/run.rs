//! The coverage of a run: an unbroken length of stroke, on one segment.

use fearless_simd::prelude::*;

use super::{
    coverage::Sides,
    joints::cap_share,
    lanes::{Lanes, Mask, compact, hypot, only, splat},
};
use crate::stroke::layout::CAP_ROUND;

/// Where a row of pixels lies relative to a segment, in pixels. Pairs are for its start and its end.
#[derive(Clone, Copy)]
pub struct LocalPixel<S: Simd> {
    /// How far inside each end, along the segment.
    pub inside: [Lanes<S>; 2],
    /// From the centre line.
    pub across: Lanes<S>,
    pub sides: Sides<S>,
    pub half_width: Lanes<S>,
    /// The most coverage that the bevel or miter at each end allows.
    pub bevels: [Lanes<S>; 2],
    /// The join's coverage, if the pixel lies in the wedge past the segment's end; otherwise -1.
    pub join: Lanes<S>,
    /// Whether that wedge is under a pixel wide.
    pub narrow_join: Mask<S>,
    /// The stroke's.
    pub cap: u32,
}

/// One end of the whole stroke, of a dash or of an arrowhead.
#[derive(Clone, Copy)]
pub struct RunEnd<S: Simd> {
    /// How far behind the pixel a start lies, or how far ahead an end.
    pub distance: Lanes<S>,
    /// Whether it lies on this segment, which then draws its cap.
    pub owned: Mask<S>,
    /// Whether it has the stroke's cap, and not a butt one.
    pub capped: Mask<S>,
}

pub type Run<S> = [RunEnd<S>; 2];

#[inline(always)]
pub fn run_coverage<S: Simd>(local: &LocalPixel<S>, run: &Run<S>) -> Lanes<S> {
    compact(
        local.across.simd,
        #[inline(always)]
        || {
            let simd = local.across.simd;
            let is_disc = local.half_width.simd_gt(0.5) & Mask::splat(simd, local.cap == CAP_ROUND);
            let extension = local.half_width * cap_share(local.cap);
            let mut rounded = splat(simd, 0.0);
            let mut boxed = local.inside;
            for end in 0..2 {
                let RunEnd { distance, capped, .. } = run[end];
                rounded = rounded.max(only(capped & is_disc, -distance, 0.0));
                boxed[end] = only(!(capped & is_disc), distance + only(capped, extension, 0.0), 2.0);
            }
            let distance: Lanes<S> = if local.cap == CAP_ROUND { hypot(rounded, local.across) } else { local.across };
            let body = local.sides.line(distance, local.half_width) * local.sides.slab(boxed[0], boxed[1]);
            owned_coverage(local, run, body)
        },
    )
}

/// What the segment draws of a run that has this coverage: its own strip, the join at its end, and the caps that it owns.
#[inline(always)]
pub fn owned_coverage<S: Simd>(local: &LocalPixel<S>, run: &Run<S>, body: Lanes<S>) -> Lanes<S> {
    let bevel = only(!run[0].owned, local.bevels[0], 1.0).min(only(!run[1].owned, local.bevels[1], 1.0));
    let joined = local.join.max(0.0).min(only(local.narrow_join, body, 1.0));
    let before = local.inside[0].simd_lt(0.0) & !run[0].owned;
    let after = local.inside[1].simd_lt(0.0) & !run[1].owned;
    only(!before, after.select(joined, body.min(bevel)), 0.0)
}

//! The coverage of thin segments. A curve's segments add up to the coverage of its whole stroke, in any order.
//!
//! At a gentle joint, each segment has its side of the bisector, with a soft edge. At any other joint
//! both are capsules, and the second takes away the disc that they share.

use fearless_simd::prelude::*;

use super::{
    footprint::end_fractions,
    lanes::{Lanes, hypot, only, saturate, splat},
};
use crate::stroke::layout::{SHAPE_AFTER_DISC, SHAPE_ROUND_END, SHAPE_ROUND_START, Segment};

/// A row of pixels, along and across a segment from its start.
#[derive(Clone, Copy)]
pub struct Local<S: Simd> {
    pub along: Lanes<S>,
    pub across: Lanes<S>,
}

/// A line of some width under a pixel that is two boxes side by side. Each column of pixels gets its exact area.
#[derive(Clone, Copy)]
pub struct Profile<S: Simd> {
    scale: f32,
    shift: f32,
    edge: Lanes<S>,
    peak: Lanes<S>,
}

impl<S: Simd> Profile<S> {
    /// Everything is halved, since the boxes' mean is their sum.
    #[inline(always)]
    pub fn new(segment: &Segment, radius: Lanes<S>) -> Self {
        let [x, y] = [segment.direction[0].abs(), segment.direction[1].abs()];
        let (longer, shorter): (f32, f32) = if x > y { (x, y) } else { (y, x) };
        let scale = 0.5 / longer;
        Self {
            scale,
            shift: 0.25 * shorter * scale,
            edge: radius * scale + 0.25,
            peak: (radius * (2.0 * scale)).min(0.5),
        }
    }

    #[inline(always)]
    fn at(&self, distance: Lanes<S>) -> Lanes<S> {
        let x = distance * self.scale;
        (self.edge - self.shift - x).max(0.0).min(self.peak)
            + (self.edge - (x - self.shift).abs()).max(0.0).min(self.peak)
    }
}

/// How much of each pixel lies inside the cut at either end.
#[inline(always)]
fn inside_cuts<S: Simd>(segment: &Segment, Local { along, across }: Local<S>) -> [Lanes<S>; 2] {
    let [start, end] = end_fractions(segment.shape);
    [saturate(along + 0.5 + across * start), saturate((segment.length + 0.5) - along - across * end)]
}

#[inline(always)]
pub fn band_coverage<S: Simd>(segment: &Segment, local: Local<S>, profile: &Profile<S>) -> Lanes<S> {
    let [start, end] = inside_cuts(segment, local);
    profile.at(local.across.abs()) * (start + end - 1.0).max(0.0)
}

#[inline(always)]
pub fn thin_coverage<S: Simd>(segment: &Segment, local: Local<S>, profile: &Profile<S>) -> Lanes<S> {
    let (Local { along, across }, simd) = (local, local.along.simd);
    let ([mut start, mut end], mut past) = (inside_cuts(segment, local), splat(simd, 0.0));
    if segment.shape & SHAPE_ROUND_START != 0 {
        (start, past) = (splat(simd, 1.0), past.max(-along));
    }
    if segment.shape & SHAPE_ROUND_END != 0 {
        (end, past) = (splat(simd, 1.0), past.max(along - segment.length));
    }
    let mut coverage = profile.at(hypot(past, across));
    if segment.shape & SHAPE_AFTER_DISC != 0 {
        coverage = (coverage - profile.at(hypot(along, across))).max(0.0);
    }
    coverage * (start + end - 1.0).max(0.0)
}

/// One pixel for each step along the longer axis, as a driver draws a line.
#[inline(always)]
pub fn aliased_coverage<S: Simd>(segment: &Segment, Local { along, across }: Local<S>) -> Lanes<S> {
    let [x, y] = segment.direction;
    let (longer, shear): (f32, f32) = if x.abs() >= y.abs() { (x.abs(), -y / x) } else { (y.abs(), x / y) };
    let step = along + across * shear;
    let beside = across.simd_gt(-0.5 * longer) & across.simd_le(0.5 * longer);
    only(beside & step.simd_ge(0.0) & step.simd_lt(segment.length), splat(along.simd, 1.0), 0.0)
}

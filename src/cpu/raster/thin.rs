//! The coverage of thin segments. A curve's segments add up to the coverage of its whole stroke, in any order.
//!
//! At a gentle joint, each segment has its side of the bisector, with a soft edge. At any other joint
//! both are capsules, and the second takes away the disc that they share.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::{
    footprint::end_fractions,
    lanes::{Lanes, hypot, only, saturate, splat},
};
use crate::stroke::{
    layout::*,
    shared::{field, with_field},
};

/// Loading one of these is faster than converting the index.
const ROWS: [f32; 8] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];

/// A row of pixels, along and across a segment from its start.
#[derive(Clone, Copy)]
pub struct Local<S: Simd> {
    pub along: Lanes<S>,
    pub across: Lanes<S>,
}

impl<S: Simd> Local<S> {
    /// `x` and `y` are the pixels' centres.
    #[inline(always)]
    pub fn new(segment: &Segment, x: Lanes<S>, y: f32) -> Self {
        let ([dx, dy], x, y) = (segment.direction, x - segment.start[0], y - segment.start[1]);
        Self { along: x * dx + y * dy, across: y * dx - x * dy }
    }

    /// So many rows further down.
    #[inline(always)]
    pub fn below(self, segment: &Segment, rows: usize) -> Self {
        let rows = splat(self.along.simd, ROWS[rows % ROWS.len()]);
        Self { along: self.along + rows * segment.direction[1], across: self.across + rows * segment.direction[0] }
    }
}

/// Whether a segment is thin, and has one width and one colour.
#[inline(always)]
pub fn is_plain(segment: &Segment) -> bool {
    let kind = segment.shape & (SHAPE_KIND | SHAPE_DETAILED | SHAPE_MAPPED);
    kind == with_field(0, SHAPE_KIND, SEGMENT_BAND) || kind == with_field(0, SHAPE_KIND, SEGMENT_THIN)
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
        self.at_scaled(distance * self.scale)
    }

    #[inline(always)]
    fn at_scaled(&self, x: Lanes<S>) -> Lanes<S> {
        (self.edge - self.shift - x).max(0.0).min(self.peak)
            + (self.edge - (x - self.shift).abs()).max(0.0).min(self.peak)
    }
}

/// How much of each pixel lies inside the cut at either end.
#[inline(always)]
fn inside_cuts<S: Simd>(segment: &Segment, Local { along, across }: Local<S>) -> [Lanes<S>; 2] {
    let is_broad = segment.shape & SHAPE_BROAD != 0;
    let [start, end] = end_fractions(segment.shape).map(|tilt| if is_broad { tilt * tilt.abs() } else { tilt });
    [saturate(along + 0.5 + across * start), saturate((segment.length + 0.5) - along - across * end)]
}

/// Visits rows of a tile with a plain segment's coverage. `local` is row 0, so that no row depends on which others are visited.
#[inline(always)]
pub fn for_each_row<S: Simd>(
    segment: &Segment,
    profile: &Profile<S>,
    local: Local<S>,
    rows: Range<usize>,
    mut visit: impl FnMut(usize, Lanes<S>),
) {
    if field(segment.shape, SHAPE_KIND) != SEGMENT_BAND {
        for row in rows {
            visit(row, thin_coverage(segment, local.below(segment, row), profile));
        }
        return;
    }
    // A band's three distances are linear, so each row adds a step to them.
    let [dx, dy] = segment.direction;
    let [start_tilt, end_tilt] = end_fractions(segment.shape);
    let Local { along, across } = local;
    let start = along + 0.5 + across * start_tilt;
    let end = (segment.length - 0.5) - along - across * end_tilt;
    let side = across * profile.scale;
    let steps = [dy + dx * start_tilt, -dy - dx * end_tilt, dx * profile.scale];
    for row in rows {
        let down = splat(along.simd, ROWS[row % ROWS.len()]);
        let between = (start + down * steps[0]).min(1.0) + (end + down * steps[1]).min(0.0);
        visit(row, profile.at_scaled((side + down * steps[2]).abs()) * between.max(0.0));
    }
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

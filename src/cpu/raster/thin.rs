//! The coverage of thin segments. A curve's segments add up to the coverage of its whole stroke, in any order.
//!
//! At a gentle joint, each segment has its side of the bisector, with a soft edge. At any other joint
//! both are capsules, and the second takes away the disc that they share.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::{
    footprint::end_fractions,
    lanes::{Lanes, Rows, hypot, only, rows_at, saturate, splat},
};
use crate::stroke::{
    layout::*,
    shared::{field, with_field},
};

/// Rows of pixels, along and across a segment from its start.
#[derive(Clone, Copy)]
pub struct Local<V> {
    pub along: V,
    pub across: V,
}

impl<V: Rows> Local<V> {
    /// `x` and `y` are the pixels' centres.
    #[inline(always)]
    pub fn new(segment: &Segment, x: V, y: f32) -> Self {
        let ([dx, dy], x, y) = (segment.direction, x - segment.start[0], y - segment.start[1]);
        Self { along: x * dx + y * dy, across: -(x * dy) + y * dx }
    }

    /// From a tile's first row to one of its vectors.
    #[inline(always)]
    pub fn below(self, segment: &Segment, vector: usize) -> Self {
        let rows: V = rows_at(self.along.token(), vector);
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
pub struct Profile<V> {
    scale: f32,
    shift: f32,
    edge: V,
    peak: V,
}

impl<V: Rows> Profile<V> {
    /// Everything is halved, since the boxes' mean is their sum.
    #[inline(always)]
    pub fn new(segment: &Segment, radius: V) -> Self {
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
    fn at(&self, distance: V) -> V {
        self.at_scaled(distance * self.scale)
    }

    #[inline(always)]
    fn at_scaled(&self, x: V) -> V {
        (self.edge - self.shift - x).max(0.0).min(self.peak)
            + (self.edge - (x - self.shift).abs()).max(0.0).min(self.peak)
    }
}

/// How much of each pixel lies inside the cut at either end.
#[inline(always)]
fn inside_cuts<V: Rows>(segment: &Segment, Local { along, across }: Local<V>) -> [V; 2] {
    let is_broad = segment.shape & SHAPE_BROAD != 0;
    let [start, end] = end_fractions(segment.shape).map(|tilt| if is_broad { tilt * tilt.abs() } else { tilt });
    [saturate(along + 0.5 + across * start), saturate(-along + (segment.length + 0.5) - across * end)]
}

/// Visits vectors of a tile with a plain segment's coverage. `local` is row 0, so that no row depends on which others are visited.
#[inline(always)]
pub fn for_each_row<V: Rows>(
    segment: &Segment,
    profile: &Profile<V>,
    local: Local<V>,
    rows: Range<usize>,
    mut visit: impl FnMut(usize, V),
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
    let end = -along + (segment.length - 0.5) - across * end_tilt;
    let side = across * profile.scale;
    let steps = [dy + dx * start_tilt, -dy - dx * end_tilt, dx * profile.scale];
    for row in rows {
        let down = rows_at::<V>(along.token(), row);
        let between = (start + down * steps[0]).min(1.0) + (end + down * steps[1]).min(0.0);
        visit(row, profile.at_scaled((side + down * steps[2]).abs()) * between.max(0.0));
    }
}

#[inline(always)]
pub fn thin_coverage<V: Rows>(segment: &Segment, local: Local<V>, profile: &Profile<V>) -> V {
    let (Local { along, across }, simd) = (local, local.along.token());
    let ([mut start, mut end], mut past) = (inside_cuts(segment, local), V::splat(simd, 0.0));
    if segment.shape & SHAPE_ROUND_START != 0 {
        (start, past) = (V::splat(simd, 1.0), past.max(-along));
    }
    if segment.shape & SHAPE_ROUND_END != 0 {
        (end, past) = (V::splat(simd, 1.0), past.max(along - segment.length));
    }
    let mut coverage = profile.at(hypot(past, across));
    if segment.shape & SHAPE_AFTER_DISC != 0 {
        coverage = (coverage - profile.at(hypot(along, across))).max(0.0);
    }
    coverage * (start + end - 1.0).max(0.0)
}

/// One pixel for each step along the longer axis, as a driver draws a line.
#[inline(always)]
pub fn aliased_coverage<S: Simd>(segment: &Segment, Local { along, across }: Local<Lanes<S>>) -> Lanes<S> {
    let [x, y] = segment.direction;
    let (longer, shear): (f32, f32) = if x.abs() >= y.abs() { (x.abs(), -y / x) } else { (y.abs(), x / y) };
    let step = along + across * shear;
    let beside = across.simd_gt(-0.5 * longer) & across.simd_le(0.5 * longer);
    only(beside & step.simd_ge(0.0) & step.simd_lt(segment.length), splat(along.simd, 1.0), 0.0)
}

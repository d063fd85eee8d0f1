//! Thins out a series that has many points in each column of pixels.
//!
//! Of the points that follow each other within a strip as wide as the tolerance, only the first, the last and the
//! two outermost are kept, as in M4 (Jugel and others, 2014). Those span all that the others do, so no spike is lost.

use std::ops::Range;

use glam::{DVec3, Vec4Swizzles};

use super::edge::Drawing;
use crate::Curve;

/// No strip runs past a multiple of this many spans, so that a series is thinned alike wherever a thread starts on it.
pub const BLOCK_LEN: usize = 1024;
/// So many places along a curve, each of so many points, tell whether it is such a series.
const PROBES: usize = 16;
const PROBE_LEN: usize = 64;
/// With fewer points than this in a strip, keeping all is faster.
const FEWEST_IN_STRIP: f64 = 5.0;

pub struct Decimator<'a> {
    curve: &'a Curve,
    origin: DVec3,
    /// From a point's offset to its place across the strips, in strips, and to its place along them.
    across: DVec3,
    along: DVec3,
}

impl<'a> Decimator<'a> {
    /// For an open polyline in a flat view. `None` if it would keep most points.
    pub fn new(drawing: &Drawing<'_>, curve: &'a Curve) -> Option<Self> {
        let count = curve.point_count();
        if count < PROBES * BLOCK_LEN {
            return None;
        }
        let [x, y] = [0, 1].map(|row| drawing.projection.screen_from_view.row(row).xyz());
        // A polyline is not tessellated, so it has all the tolerance, of which merging gets half.
        let width = f64::from(drawing.frame.merge_tolerance);
        let strips_in = |probe: usize, across: DVec3| -> f64 {
            let first = probe * (count / PROBES);
            let [low, high] = curve.stored().box_of(first..first + PROBE_LEN, curve.dimension());
            (high - low).dot(across.abs())
        };
        let is_dense = |across: DVec3| -> bool {
            let dense = (0..PROBES).filter(|&probe| strips_in(probe, across) * FEWEST_IN_STRIP <= PROBE_LEN as f64);
            2 * dense.count() > PROBES
        };
        let [across, along] = [[x / width, y], [y / width, x]].into_iter().find(|&[across, _]| is_dense(across))?;
        Some(Self { curve, origin: drawing.projection.origin, across, along })
    }

    /// Sets x, y, z and t to those of the points that are kept of some within one block.
    pub fn thin(&self, points: Range<usize>, kept: &mut [Vec<f64>; 4]) {
        kept.iter_mut().for_each(Vec::clear);
        let stored = self.curve.stored();
        let dimension = self.curve.dimension();
        let mut keep = |strip: &Strip, end: usize| {
            let [low, high] = strip.outermost;
            for index in [strip.first, low.min(high), low.max(high), end - 1].map(|index| index + points.start) {
                if kept[3].last() != Some(&(index as f64)) {
                    let numbers = stored.position(index, dimension).extend(index as f64).to_array();
                    kept.iter_mut().zip(numbers).for_each(|(column, number)| column.push(number));
                }
            }
        };
        let mut strip = Strip::default();
        stored.for_each_position(points.clone(), dimension, |index, point| {
            let offset = point - self.origin;
            let [across, along] = [offset.dot(self.across), offset.dot(self.along)];
            if index > 0 && across - strip.sides[0] <= 1.0 && strip.sides[1] - across <= 1.0 {
                return strip.add(index, across, along);
            } else if index > 0 {
                keep(&strip, index);
            }
            strip = Strip { first: index, sides: [across; 2], ends: [along; 2], outermost: [index; 2] };
        });
        keep(&strip, points.len());
    }
}

/// The least and the greatest place of its points across it and along it, and which points have the latter.
#[derive(Default)]
struct Strip {
    first: usize,
    sides: [f64; 2],
    ends: [f64; 2],
    outermost: [usize; 2],
}

impl Strip {
    #[inline(always)]
    fn add(&mut self, index: usize, across: f64, along: f64) {
        self.sides[0] = if across < self.sides[0] { across } else { self.sides[0] };
        self.sides[1] = if across > self.sides[1] { across } else { self.sides[1] };
        if along < self.ends[0] {
            self.ends[0] = along;
            self.outermost[0] = index;
        }
        if along > self.ends[1] {
            self.ends[1] = along;
            self.outermost[1] = index;
        }
    }
}

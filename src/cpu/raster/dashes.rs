//! Cuts runs into dashes.

use glam::DVec2;

use super::runs::{Node, Runs};
use crate::{Cap, Stroke};

/// A dash and its gap that together take fewer pixels become a tint.
const FINEST: f64 = 1.0;
/// So do more dashes than this on one segment, which only a stroke far wider than the picture has.
const MOST_PER_SEGMENT: f64 = 1e5;

/// A dash pattern in world units.
pub(super) struct Pattern {
    /// Where each dash and each gap ends. The last is the period.
    ends: Vec<f64>,
    offset: f64,
    /// Where screen space has a w of 1.
    pixels_per_unit: f64,
    /// Whether the dashes are so much wider than long that they merge at any zoom.
    merges: bool,
    /// The share of the line that has ink.
    pub tint: f32,
}

impl Pattern {
    /// `unit` is the world length of one of the stroke's units. `None` for a solid stroke.
    pub fn new(stroke: &Stroke, unit: f64, pixels_per_unit: f64) -> Option<Self> {
        let lengths = stroke.dashes();
        let lengths =
            lengths.iter().cycle().take(lengths.len() * (1 + lengths.len() % 2)).map(|&length| f64::from(length));
        let caps = f64::from(stroke.width())
            * match stroke.cap() {
                Cap::Butt => 0.0,
                Cap::Round => std::f64::consts::FRAC_PI_4,
                Cap::Square => 1.0,
            };
        let (mut period, mut bare, mut ends) = (0.0, 0.0, Vec::new());
        for (index, length) in lengths.enumerate() {
            period += length;
            bare += if index % 2 == 1 { (length - caps).max(0.0) } else { 0.0 };
            ends.push(period * unit);
        }
        let offset = f64::from(stroke.dash_offset()).rem_euclid(period) * unit;
        let narrowest = f64::from(stroke.widths().iter().copied().fold(f32::MAX, f32::min));
        let merges = period / (ends.len() / 2) as f64 * if bare == 0.0 { 256.0 } else { 1e5 } < narrowest;
        (period > 0.0).then(|| Self { ends, offset, pixels_per_unit, merges, tint: (1.0 - bare / period) as f32 })
    }

    /// The dash or gap at an arc length, and how much of it is left.
    fn seek(&self, arc: f64) -> (usize, f64) {
        let phase = (arc + self.offset).rem_euclid(self.period());
        let index = if phase == 0.0 { 0 } else { self.ends.partition_point(|&end| end <= phase) };
        let index = index.min(self.ends.len() - 1);
        (index, self.ends[index] - phase)
    }

    fn period(&self) -> f64 {
        self.ends[self.ends.len() - 1]
    }

    fn is_too_fine(&self, a: &Node, b: &Node) -> bool {
        let pair = self.period() / (self.ends.len() / 2) as f64;
        let dashes = (b.arc - a.arc) / pair;
        // A segment across a cusp is short too, but holds only part of a dash.
        let is_foreshortened = dashes >= 1.0 && a.step_to(b).length() < FINEST * dashes;
        let is_tiny = pair * self.pixels_per_unit < FINEST * a.screen.w.min(b.screen.w);
        self.merges || is_tiny || is_foreshortened || dashes > MOST_PER_SEGMENT
    }

    pub fn apply(&self, solid: &Runs, dashed: &mut Runs) {
        dashed.clear();
        for (_, nodes) in solid.iter() {
            let (mut index, mut left, mut mode) = (0, 0.0, None);
            for (a, b) in nodes.iter().zip(&nodes[1..]) {
                let facing = a.step_to(b).normalize_or(DVec2::X);
                let tinted = mode.filter(|_| a.arc == b.arc).unwrap_or_else(|| self.is_too_fine(a, b));
                if mode != Some(tinted) {
                    if let (Some(true), Some(tint)) = (mode, dashed.runs.last_mut()) {
                        tint.blunt[1] = true;
                    }
                    (index, left) = self.seek(a.arc);
                    if tinted || index % 2 == 0 {
                        let run = dashed.begin(*a);
                        (run.facing, run.tinted, run.blunt[0]) = (facing, tinted, mode.is_some());
                    }
                    mode = Some(tinted);
                }
                let (length, mut done) = (b.arc - a.arc, 0.0);
                while !tinted && done + left < length {
                    done += left;
                    let node = a.towards(b, done / length);
                    if index % 2 == 0 {
                        dashed.nodes.push(node);
                    } else {
                        dashed.begin(node).facing = facing;
                    }
                    index = (index + 1) % self.ends.len();
                    left = self.ends[index] - index.checked_sub(1).map_or(0.0, |before| self.ends[before]);
                }
                left -= length - done;
                if tinted || index % 2 == 0 {
                    dashed.nodes.push(*b);
                }
            }
        }
    }
}

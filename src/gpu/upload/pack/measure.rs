//! Where each part lies along its curve, for the strokes that depend on it.

use super::{Packed, PackedPart};
use crate::{
    Curve,
    scene::Entry,
    stroke::{arcs::bounding_ball, style},
};

impl Packed {
    /// Gives every part a measure record, after its other data.
    pub(super) fn add_measures(&mut self, entry: &Entry) {
        let (curve, stroke) = (&entry.curve, &entry.stroke);
        let (centre, radius) = bounding_ball(curve);
        let domain = curve.domain();
        // A small negative offset stays small, however long the period.
        let offset = f64::from(stroke.dash_offset()) % style::dash_period(stroke);
        // The GPU measures within a part, so a curve of one part needs no length from here.
        let lengths: Vec<f64> = if self.parts.len() > 1 && style::needs_lengths(stroke) {
            self.parts.iter().map(|part| part_length(curve, part)).collect()
        } else {
            Vec::new()
        };
        let (total, mut before): (f64, f64) = (lengths.iter().sum(), 0.0);

        for (index, packed) in self.parts.iter_mut().enumerate() {
            let (start, count) = (self.data.len(), packed.part.span_count());
            self.data.extend_from_within(packed.data.clone());
            packed.part.measure = packed.data.len() as u32 + 1;
            let length = lengths.get(index).copied().unwrap_or(0.0);
            let [x, y, z] = (centre - packed.part.origin()).to_array();
            let breaks = (0..=count).map(|index| {
                let (span, range) = packed.spans.locate(index.min(count - 1));
                (curve.parameter(span, range[usize::from(index == count)]) - domain.start())
                    / (domain.end() - domain.start())
            });
            self.data.push(count);
            let numbers =
                [offset, before, (total - before - length).max(0.0), x, y, z, radius].into_iter().chain(breaks);
            self.data.extend(numbers.map(|number| (number as f32).to_bits()));
            packed.data = start..self.data.len();
            before += length;
            // Distances along the curve are f32 too, and need a patch once they are too coarse.
            packed.part.extent = packed.part.extent.max((total / 64.0) as f32);
        }
    }
}

fn part_length(curve: &Curve, packed: &PackedPart) -> f64 {
    let ranges = (0..packed.part.span_count()).map(|index| packed.spans.locate(index));
    ranges.map(|(span, [start, end])| curve.span(span).length_between(start, end)).sum()
}

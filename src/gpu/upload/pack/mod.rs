//! Turns one curve and its stroke into parts, ready to be placed in a chunk.

mod geometry;
mod measure;
mod style;

use std::{ops::Range, sync::Arc};

pub use geometry::AMPLIFICATION;
use glam::DVec4;
pub use style::needs_tiles;

use crate::{
    Curve,
    gpu::layout::*,
    scene::Entry,
    stroke::style::{Thinness, coat, is_measured, write_record},
};

/// The most spans of a part. Fewer would cost memory; more, precision and upload per edit.
pub const PART_SPANS: usize = 32;
/// A live curve has one origin anyway, and long parts let the GPU measure it as it moves.
const LIVE_PART_SPANS: usize = 512;

/// A part whose points and data are in a [`Packed`].
#[derive(Clone, Debug)]
pub struct PackedPart {
    /// `measure` counts from the start of `data`, plus one.
    pub part: Part,
    pub points: Range<usize>,
    pub data: Range<usize>,
    pub spans: SpanMap,
}

/// Which spans of the curve a part's spans are.
#[derive(Clone, Debug, Default)]
pub struct SpanMap {
    first: u32,
    /// Set if they are all pieces of the first.
    nodes: Option<Arc<[u32]>>,
}

impl SpanMap {
    /// The curve's span, and the local parameters on it, that one of the part's spans covers.
    pub fn locate(&self, index: u32) -> (usize, [f64; 2]) {
        match &self.nodes {
            Some(nodes) => (self.first as usize, node_range(nodes[index as usize])),
            None => ((self.first + index) as usize, [0.0, 1.0]),
        }
    }

    fn skipping(&self, count: u32) -> Self {
        match &self.nodes {
            Some(nodes) => Self { first: self.first, nodes: Some(nodes[count as usize..].into()) },
            None => Self { first: self.first + count, nodes: None },
        }
    }
}

/// One packed curve. It is reused, so that packing allocates nothing.
#[derive(Default)]
pub struct Packed {
    pub parts: Vec<PackedPart>,
    pub points: Vec<[f32; 4]>,
    pub data: Vec<u32>,
    /// Empty for a plain stroke.
    pub style: Vec<u32>,
    pub thinness: Thinness,
    /// The points of the part being packed, in the world, with their weights.
    window: Vec<DVec4>,
}

impl Packed {
    pub fn pack(&mut self, entry: &Entry) {
        self.parts.clear();
        self.points.clear();
        self.data.clear();
        write_record(&entry.stroke, &mut self.style);
        let mut template = style::part_template(&entry.stroke);
        template.flags |= flag_if(!entry.visible, PART_HIDDEN);
        (template.coat, self.thinness) = (coat(entry.rank), Thinness::of(&entry.stroke));

        let (curve, mut first): (&Curve, usize) = (&entry.curve, 0);
        let longest: usize = if entry.live.is_some() { LIVE_PART_SPANS } else { PART_SPANS };
        for piece in curve.pieces() {
            let (count, mut start): (usize, usize) = (piece.span_count(), 0);
            while start < count {
                let limit = count.min(start + longest);
                let end = (start + 1..limit).find(|&span| piece.jumps_before(span)).unwrap_or(limit);
                let continues = first + start > 0 && !curve.jumps_before(first + start);
                let template = Part { flags: template.flags | flag_if(continues, PART_CONTINUES), ..template };
                self.pack_spans(template, piece, start..end, first, entry.live.as_ref());
                start = end;
            }
            first += count;
        }
        if is_measured(&entry.stroke) {
            self.add_measures(entry);
        }
        if curve.is_closed() {
            self.add_seam_ghosts(curve);
        }
    }

    /// Repeats the start of a closed curve after its end, and its end before its start.
    fn add_seam_ghosts(&mut self, curve: &Curve) {
        // A span of no length gives no direction to join, so the ghosts reach past such spans.
        let is_point = |part: &PackedPart, index: u32| -> bool {
            let span = curve.span(part.spans.locate(index).0);
            span.points().all(|point| point == span.start())
        };
        let ghosts = |parts: &mut dyn Iterator<Item = &PackedPart>, backwards: bool| -> Vec<PackedPart> {
            let mut found: Vec<PackedPart> = Vec::new();
            for packed in parts.take(4) {
                let count = packed.part.span_count();
                let reached = (0..count).position(|i| !is_point(packed, if backwards { count - 1 - i } else { i }));
                // Fixed steps may pass over a short piece of a span, so such a part is taken whole.
                let kept = reached.filter(|_| !packed.part.has(PART_PIECES)).map_or(count, |before| before as u32 + 1);
                let skipped: u32 = if backwards { count - kept } else { 0 };
                let mut ghost = PackedPart { spans: packed.spans.skipping(skipped), ..packed.clone() };
                ghost.part.spans = with_field(ghost.part.spans, SPANS_SKIPPED, skipped);
                ghost.part.flags = with_field(ghost.part.flags, PART_SPAN_COUNT, kept) | PART_GHOST;
                found.push(ghost);
                if reached.is_some() {
                    break;
                }
            }
            found
        };
        let mut before = ghosts(&mut self.parts.iter().rev(), true);
        self.parts[0].part.flags |= PART_CONTINUES;
        let after = ghosts(&mut self.parts.iter(), false);
        before.reverse();
        before[0].part.flags &= !PART_CONTINUES;
        self.parts.splice(0..0, before);
        self.parts.extend(after);
    }
}

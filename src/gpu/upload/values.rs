//! The channels of a chunk's curves, as the table that shaders/shared/values.wesl reads.
//!
//! ```text
//! for each part and channel   where its track starts, and its kind
//! a constant track            one number
//! a linear track              the number at each end of each span
//! a track of n cubics         for each span, a bound on its second derivative and 3n + 1 numbers at equal steps
//! ```
//!
//! Numbers are shares of their channel's range, so that f32 can hold dates.

use super::{
    chunk::{Chunk, Role},
    table::{Scale, ValueTable},
};
use crate::{
    CurveId, Error, Scene,
    curve::Span,
    gpu::{
        buffer::{UPLOADED, Uploader, buffer, usual_binding},
        layout::*,
    },
    scene::error::at_most,
    stroke::{quantities::Quantity, tracer::Track},
};

/// The fewest and the most cubics that stand for a span of a value that is not one.
const CUBICS: [usize; 2] = [4, 64];

impl ValueTable {
    pub fn new(
        uploader: &mut Uploader<'_>,
        scene: &Scene,
        chunk: &Chunk,
        channels: &[Quantity],
    ) -> Result<Self, Error> {
        let scales: Vec<Scale> = channels.iter().map(Scale::of).collect();
        let words = words(scene, chunk, channels, &scales, usual_binding(uploader.device) / 4)?;
        let buffer = buffer(uploader.device, "span values", 4 * words.len() as u64, UPLOADED);
        uploader.write(&buffer, 0, &words);
        let channels = channels.iter().map(|quantity| (quantity.name.clone(), quantity.source)).collect();
        Ok(Self { buffer, scales, edits: chunk.edits, channels })
    }

    pub fn is_for(&self, chunk: &Chunk, channels: &[Quantity]) -> bool {
        let own = self.channels.iter().map(|(name, source)| (name, *source));
        self.edits == chunk.edits && own.eq(channels.iter().map(|quantity| (&quantity.name, quantity.source)))
    }
}

fn words(scene: &Scene, chunk: &Chunk, channels: &[Quantity], scales: &[Scale], limit: u64) -> Result<Vec<u32>, Error> {
    let mut words: Vec<u32> = vec![0; chunk.sources.len() * channels.len()];
    let mut measured: Option<(CurveId, f64)> = None;
    for (index, (part, source)) in chunk.parts.iter().zip(chunk.sources.iter()).enumerate() {
        if source.role == Role::Retired {
            continue;
        }
        let (curve, count) = (scene.curve(source.curve)?, part.span_count());
        // A part lies within one piece.
        let first = source.spans.locate(0).0;
        let (piece, first_in_piece) = curve.piece_of_span(first);
        let spans = || {
            (0..count)
                .map(|index| source.spans.locate(index))
                .map(|(span, range)| (span - first + first_in_piece, range))
        };
        for (channel, (quantity, scale)) in channels.iter().zip(scales).enumerate() {
            let (start, stored) = (words.len() as u32, |number: f64| -> u32 { scale.stored(number).to_bits() });
            let length = || {
                measured.take_if(|(id, _)| *id != source.curve);
                measured.get_or_insert_with(|| (source.curve, curve.length())).1
            };
            let kind: u32 = match Track::new(piece, quantity, length) {
                Track::Constant(constant) => {
                    words.push(stored(constant));
                    TRACK_CONSTANT
                }
                Track::Linear(numbers) if !part.has(PART_PIECES) => {
                    let (own, end) = (&numbers[first_in_piece..], count as usize);
                    words.extend(own[..end].iter().chain([own.get(end).unwrap_or(&numbers[0])]).copied().map(stored));
                    TRACK_LINEAR
                }
                Track::Linear(numbers) | Track::Curved(numbers) => {
                    let is_cubic = piece.degree() <= 3 && piece.weights().is_none();
                    let longest = spans().map(|(_, [start, end])| end - start).fold(0.0, f64::max);
                    // Pieces of a span share its cubics, unless weights crowd its change into them.
                    let share: f64 = if piece.weights().is_none() { longest } else { 1.0 };
                    let wanted = piece.degree().clamp(CUBICS[0], CUBICS[1]) as f64 * share;
                    let cubics: usize = if is_cubic { 1 } else { wanted.ceil() as usize };
                    spans().for_each(|(span, range)| {
                        sample(&mut words, &piece.value_span(span, numbers), range, cubics, *scale)
                    });
                    TRACK_LINEAR + cubics as u32
                }
            };
            words[index * channels.len() + channel] = with_field(kind, TRACK_START, start);
        }
        at_most(limit, "numbers of values in one buffer", words.len() as u64)?;
    }
    Ok(words)
}

fn sample(words: &mut Vec<u32>, span: &Span, [start, end]: [f64; 2], cubics: usize, scale: Scale) {
    let bend = span.bend(0) * (end - start) * (end - start) / scale.unit;
    words.push((0f64.max(bend).min(1e18) as f32).to_bits());
    let places = (0..=3 * cubics).map(|step| start + (end - start) * (step as f64 / (3 * cubics) as f64));
    words.extend(places.map(|local| scale.stored(span.value_at(local)).to_bits()));
}

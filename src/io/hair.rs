//! Cem Yuksel's hair files: a header of 128 bytes, then up to five arrays.

use std::ops::Range;

use super::{
    Document, FileError, Item, ReadOptions,
    binary::{Bytes, tract_stroke},
    error::{Result, malformed},
};
use crate::{Color, Curve, Paint, Stroke};

pub(super) fn read(file: &[u8], options: &ReadOptions) -> Result<Document> {
    let mut bytes = Bytes::new(file, 0);
    let mut header = Bytes::new(bytes.take(128)?, 0);
    if header.array()? != *b"HAIR" {
        return Err(malformed("a .hair file starts with \"HAIR\"").at_offset(0));
    }
    let [strands, points, flags, usual_segments] =
        [header.u32()?, header.u32()?, header.u32()?, header.u32()?].map(|count| count as usize);
    let usual_color = color(header.from(28).three_f32()?);
    let mut array = |bit: usize, count: usize, size: usize| -> Result<Option<Bytes<'_>>> {
        let start = bytes.clone();
        (flags & bit != 0).then(|| bytes.take(count.saturating_mul(size)).map(|_| start)).transpose()
    };
    let mut segments = array(1, strands, 2)?;
    let positions = array(2, points, 12)?.ok_or_else(|| malformed("the file has no points").at_offset(12))?;
    let mut document = Document::new();
    document.skip("arrays of thickness", usize::from(array(4, points, 4)?.is_some()));
    document.skip("arrays of transparency", usize::from(array(8, points, 4)?.is_some()));
    let mut colors = array(16, points, 12)?;
    // White and black stand for no colour in most files.
    let plain = match usual_color {
        Color::WHITE | Color::BLACK => tract_stroke().with_paint(Paint::Automatic),
        _ => tract_stroke().with_color(usual_color),
    };
    let miscounted = || malformed(format!("the strands do not add up to the header's {points} points")).at_offset(8);
    let mut meter = options.meter(points);
    let mut runs: Vec<Range<usize>> = Vec::new();
    let mut strokes: Vec<Stroke> = Vec::new();
    let mut shades: Vec<Color> = Vec::new();
    for _ in 0..strands {
        let count =
            segments.as_mut().map_or(Ok(usual_segments), |counts| counts.u16().map(usize::from))?.saturating_add(1);
        let first = runs.last().map_or(0, |run| run.end);
        runs.push(first..first.checked_add(count).filter(|&end| end <= points).ok_or_else(miscounted)?);
        meter(first);
        shades.clear();
        if let Some(colors) = &mut colors {
            (0..count).try_for_each(|_| colors.three_f32().map(|channels| shades.push(color(channels))))?;
        }
        strokes.push(match shades.as_slice() {
            [] => plain.clone(),
            [first, rest @ ..] if rest.iter().all(|shade| shade == first) => plain.clone().with_color(*first),
            all => plain.clone().with_paint(Paint::Gradient(all)),
        });
    }
    if runs.last().map_or(0, |run| run.end) != points {
        return Err(miscounted());
    }
    let numbers = positions.rest()[..12 * points].as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes));
    let curves = Curve::polylines_on(numbers.collect(), 3, runs.iter().cloned()).map_err(|(index, error)| {
        FileError::from(error).at_offset(positions.at + 12 * runs[index].start).in_curve(index)
    })?;
    document.extend(curves.into_iter().zip(strokes).map(|(curve, stroke)| Item::new(curve, stroke)));
    Ok(document)
}

fn color(channels: [f64; 3]) -> Color {
    channels.map(|channel| (channel * 255.0).round() as u8).into()
}

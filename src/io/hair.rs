//! Cem Yuksel's hair files: a header of 128 bytes, then up to five arrays.

use super::{
    Document, ReadOptions,
    binary::{Bytes, tract_stroke},
    error::{Result, malformed},
};
use crate::{Color, Paint};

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
    let mut positions = array(2, points, 12)?.ok_or_else(|| malformed("the file has no points").at_offset(12))?;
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
    let (mut left, mut meter) = (points, options.meter(file.len()));
    let (mut coordinates, mut shades): (Vec<f64>, Vec<Color>) = Default::default();
    for _ in 0..strands {
        let count =
            segments.as_mut().map_or(Ok(usual_segments), |counts| counts.u16().map(usize::from))?.saturating_add(1);
        left = left.checked_sub(count).ok_or_else(miscounted)?;
        let start = positions.at;
        meter(start);
        coordinates.clear();
        shades.clear();
        for _ in 0..count {
            coordinates.extend_from_slice(&positions.three_f32()?);
            shades.extend(colors.as_mut().map(Bytes::three_f32).transpose()?.map(color));
        }
        let stroke = match shades.as_slice() {
            [] => plain.clone(),
            [first, rest @ ..] if rest.iter().all(|shade| shade == first) => plain.clone().with_color(*first),
            all => plain.clone().with_paint(Paint::Gradient(all)),
        };
        document.push_strand(&coordinates, stroke, start)?;
    }
    if left == 0 { Ok(document) } else { Err(miscounted()) }
}

fn color(channels: [f64; 3]) -> Color {
    channels.map(|channel| (channel * 255.0).round() as u8).into()
}

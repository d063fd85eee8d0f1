//! Cem Yuksel's hair files: a header of 128 bytes, then up to five arrays.

use std::ops::Range;

use super::{
    Document, FileError, Item, ReadOptions,
    binary::{Bytes, decoded, tract_stroke},
    error::{Result, malformed},
    numbers::{Columns, NumberType, Numbers},
};
use crate::{Color, Curve, Paint, Stroke, Units, curve::values::share};

pub(super) fn read(file: &[u8], options: &ReadOptions) -> Result<Document> {
    let mut bytes = Bytes::new(file, 0);
    let mut header = Bytes::new(bytes.take(128)?, 0);
    if header.array()? != *b"HAIR" {
        return Err(malformed("a .hair file starts with \"HAIR\"").at_offset(0));
    }
    let [strands, points, flags, usual_segments] =
        [header.u32()?, header.u32()?, header.u32()?, header.u32()?].map(|count| count as usize);
    let [usual_thickness, usual_transparency] = [header.from(20).f32()?, header.from(24).f32()?];
    let usual_color = color(header.from(28).three_f32()?);
    let mut array = |bit: usize, count: usize, size: usize| -> Result<Option<Bytes<'_>>> {
        let start = bytes.clone();
        (flags & bit != 0).then(|| bytes.take(count.saturating_mul(size)).map(|_| start)).transpose()
    };
    let mut segments = array(1, strands, 2)?;
    let positions = array(2, points, 12)?.ok_or_else(|| malformed("the file has no points").at_offset(12))?;
    let mut document = Document::new();
    let numbers_of = |array: Bytes<'_>| Numbers::new(NumberType::F32, array.rest()[..4 * points].to_vec());
    let thickness = array(4, points, 4)?.map(numbers_of);
    let transparency = array(8, points, 4)?.map(numbers_of);
    let mut colors = array(16, points, 12)?;
    // White and black stand for no colour in most files.
    let plain = match usual_color {
        Color::WHITE | Color::BLACK => tract_stroke().with_paint(Paint::Automatic),
        _ => tract_stroke().with_color(usual_color),
    };
    // The library that writes these files puts a thickness of 1 where it was given none.
    let plain = if usual_thickness == 1.0 { plain } else { thickened(plain, &[usual_thickness]) };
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
        let of_strand =
            |all: &Numbers<'_>| -> Vec<f32> { (first..first + count).map(|point| all.get(point) as f32).collect() };
        let stroke = thickness.as_ref().map_or_else(|| plain.clone(), |all| thickened(plain.clone(), &of_strand(all)));
        let transparency = transparency.as_ref().map(of_strand);
        let stroke = painted(stroke, &mut shades, transparency.as_deref().unwrap_or(&[usual_transparency]));
        strokes.push(strokes.last().filter(|&last| *last == stroke).cloned().unwrap_or(stroke));
    }
    if runs.last().map_or(0, |run| run.end) != points {
        return Err(miscounted());
    }
    let numbers = decoded(&positions.rest()[..12 * points], f32::from_le_bytes);
    let mut curves = Curve::polylines_on(numbers, 3, runs.iter().cloned()).map_err(|(index, error)| {
        FileError::from(error).at_offset(positions.at + 12 * runs[index].start).in_curve(index)
    })?;
    let mut columns = Columns::default();
    for (name, numbers) in [("thickness", &thickness), ("transparency", &transparency)] {
        numbers.iter().for_each(|numbers| columns.add(name, true, numbers, 1, 0..points));
    }
    share(&mut curves.iter_mut().collect::<Vec<&mut Curve>>(), columns.columns);
    document.extend(curves.into_iter().zip(strokes).map(|(curve, stroke)| Item::new(curve, stroke)));
    Ok(document)
}

/// The stroke with these widths in world units, if they can be drawn.
fn thickened(stroke: Stroke, widths: &[f32]) -> Stroke {
    let widths = if widths.iter().all(|&width| width == widths[0]) { &widths[..1] } else { widths };
    let thick = stroke.clone().with_units(Units::World).with_widths(widths);
    if thick.width() > 0.0 && thick.validate().is_ok() { thick } else { stroke }
}

/// The stroke with a strand's colours, of which there may be none, and its transparency.
fn painted(mut stroke: Stroke, shades: &mut Vec<Color>, transparency: &[f32]) -> Stroke {
    let opacities = transparency.iter().map(|&share| if share > 0.0 { (1.0 - share).max(0.0) } else { 1.0 });
    let varies = transparency.iter().any(|&share| share != transparency[0]);
    if let Some(color) = stroke.first_color().filter(|_| varies && shades.is_empty()) {
        shades.resize(transparency.len(), color);
    }
    if varies && !shades.is_empty() {
        shades.iter_mut().zip(opacities).for_each(|(shade, opacity)| *shade = shade.with_alpha(opacity));
    } else {
        // The default colour has no gradient, so it takes the mean.
        stroke = stroke.with_opacity((opacities.sum::<f32>() / transparency.len() as f32).min(1.0));
    }
    match shades.as_slice() {
        [] => stroke,
        [first, rest @ ..] if rest.iter().all(|shade| shade == first) => stroke.with_color(*first),
        all => stroke.with_paint(Paint::Gradient(all)),
    }
}

fn color(channels: [f64; 3]) -> Color {
    channels.map(|channel| (channel * 255.0).round() as u8).into()
}

//! A stroke as the shaders read it.

use crate::{Arrows, Cap, Color, Join, Paint, Stroke, Units, gpu::layout::*};

/// Up to this width in pixels, segments that are drawn alone overlap in just a few pixels, at a cusp.
const THIN: f32 = 2.0;

/// The fields of a part that come from its stroke.
pub fn part_template(stroke: &Stroke) -> Part {
    let paint = stroke.paint();
    let colors: &[Color] = match &paint {
        Paint::Solid(color) => std::slice::from_ref(color),
        Paint::Gradient(colors) => colors,
        Paint::Automatic | Paint::Direction => &[Color::BLACK],
    };
    let opaque = colors.iter().all(|&color| packed_color(color, stroke.opacity()) >> 24 == 255);
    let cap: u32 = match stroke.cap() {
        Cap::Butt => CAP_BUTT,
        Cap::Round => CAP_ROUND,
        Cap::Square => CAP_SQUARE,
    };
    let join: u32 = match stroke.join() {
        Join::Miter => JOIN_MITER,
        Join::Round => JOIN_ROUND,
        Join::Bevel => JOIN_BEVEL,
    };
    let flags = with_field(with_field(0, PART_CAP, cap), PART_JOIN, join)
        | flag_if(stroke.units() == Units::World, PART_WORLD_UNITS)
        | flag_if(paint == Paint::Automatic, PART_AUTOMATIC_COLOR)
        | flag_if(paint == Paint::Direction, PART_BY_DIRECTION)
        | flag_if(opaque, PART_OPAQUE)
        | flag_if(needs_neighbours(stroke, opaque), PART_NEEDS_NEIGHBOURS)
        | flag_if(stroke.cross_size().is_some(), PART_CROSSES)
        | flag_if(stroke.varies(), PART_VARIES)
        | flag_if(cap != CAP_ROUND || join != JOIN_ROUND, PART_ANGULAR)
        | flag_if(matches!(stroke.arrows(), Arrows::Start | Arrows::Both), PART_ARROW_START)
        | flag_if(matches!(stroke.arrows(), Arrows::End | Arrows::Both), PART_ARROW_END);
    Part {
        color: packed_color(colors[0], stroke.opacity()),
        width: stroke.width(),
        flags,
        reach: stroke.reach(),
        ..Part::default()
    }
}

/// Whether it would show if each segment were drawn alone, up to the bisectors of its joints.
fn needs_neighbours(stroke: &Stroke, opaque: bool) -> bool {
    let in_pixels = stroke.units() == Units::Pixels;
    let round_and_unbroken = !needs_lengths(stroke) && stroke.join() == Join::Round && stroke.cross_size().is_none();
    // Each segment would have one colour, and a wide stroke would show the steps.
    let faceted = stroke.paint() == Paint::Direction && !stroke.varies();
    // The inside of a wide taper's corners would have notches. Tapers in world units accept them: they
    // are mostly hair, which is thin and has too many segments for a search at each pixel.
    let notched = stroke.widths().len() > 1 && in_pixels;
    !round_and_unbroken || !((in_pixels && stroke.width() <= THIN) || (opaque && !faceted && !notched))
}

/// How many spans of a closed curve are repeated on the other side of its seam. A translucent
/// stroke has to see all that it overlaps there.
pub fn spans_past_seam(part: &Part) -> u32 {
    let straight = field(part.spans, SPANS_DEGREE) <= 1;
    match (part.has(PART_NEEDS_NEIGHBOURS) && !part.has(PART_OPAQUE), straight) {
        (true, true) => 64,
        (true, false) => 4,
        (false, _) => 1,
    }
}

/// Whether the stroke depends on the place along the curve.
pub fn is_measured(stroke: &Stroke) -> bool {
    stroke.varies() || needs_lengths(stroke)
}

pub fn needs_lengths(stroke: &Stroke) -> bool {
    dash_lengths(stroke).next().is_some() || stroke.arrows() != Arrows::None
}

/// The length after which the dashes repeat, as the shaders have it; 1 for a solid stroke.
pub fn dash_period(stroke: &Stroke) -> f64 {
    dash_lengths(stroke).reduce(|sum, length| sum + length).map_or(1.0, |period| f64::from(period as f32))
}

/// Lengths on and off in pairs. A pattern without gaps, which charts use for solid lines, has none.
fn dash_lengths(stroke: &Stroke) -> impl Iterator<Item = f64> {
    let dashes = stroke.dashes();
    let count = dashes.len() * (1 + dashes.len() % 2);
    let has_gaps = dashes.iter().cycle().take(count).skip(1).step_by(2).any(|&gap| gap > 0.0);
    dashes.iter().cycle().take(if has_gaps { count } else { 0 }).map(|&length| length.into())
}

/// Fills `record` with the style record, or leaves it empty if the stroke needs none.
pub fn write_record(stroke: &Stroke, record: &mut Vec<u32>) {
    record.clear();
    if !is_measured(stroke) && stroke.join() != Join::Miter && stroke.cross_size().is_none() {
        return;
    }
    let colors: &[Color] = if let Paint::Gradient(colors) = stroke.paint() { colors } else { &[] };
    let widths: &[f32] = if stroke.widths().len() > 1 { stroke.widths() } else { &[] };
    let period = dash_period(stroke);
    record.resize(STYLE_LISTS as usize, 0);
    for (index, word) in [
        (STYLE_COLOR_COUNT, colors.len() as u32),
        (STYLE_WIDTH_COUNT, widths.len() as u32),
        (STYLE_DASH_COUNT, dash_lengths(stroke).count() as u32),
        (STYLE_PERIOD, (period as f32).to_bits()),
        (STYLE_DUTY, ((dash_lengths(stroke).step_by(2).sum::<f64>() / period) as f32).to_bits()),
        (STYLE_MITER_LIMIT, stroke.miter_limit().to_bits()),
        (STYLE_ARROW_SIZE, stroke.arrow_size().to_bits()),
        (STYLE_ARROW_INSET, stroke.arrow_inset().to_bits()),
        (STYLE_CROSS_SIZE, stroke.cross_size().unwrap_or(0.0).to_bits()),
    ] {
        record[index as usize] = word;
    }
    record.extend(colors.iter().map(|&color| packed_color(color, stroke.opacity())));
    record.extend(widths.iter().map(|width| width.to_bits()));
    let mut start: f64 = 0.0;
    for length in dash_lengths(stroke) {
        record.push((start as f32).to_bits());
        start += length;
    }
}

pub fn packed_color(color: Color, opacity: f32) -> u32 {
    let [red, green, blue, alpha] = color.to_array();
    u32::from_le_bytes([red, green, blue, (f32::from(alpha) * opacity).round() as u8])
}

#[cfg(doctest)]
#[doc = include_str!("../../../../docs/strokes.md")]
struct Manual;

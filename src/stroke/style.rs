//! A stroke as flags, a colour and a style record.

use super::{
    layout::*,
    shared::{flag_if, with_field},
};
use crate::{Arrows, Cap, Color, Join, Paint, Stroke, Units};

pub fn flags(stroke: &Stroke) -> u32 {
    let paint = stroke.paint();
    let opaque = stroke.opacity() == 1.0
        && match paint {
            Paint::Solid(color) => color.alpha() == 1.0,
            Paint::Gradient(colors) => colors.iter().all(|color| color.alpha() == 1.0),
            Paint::Automatic | Paint::Direction => true,
        };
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
    with_field(with_field(0, STROKE_CAP, cap), STROKE_JOIN, join)
        | flag_if(stroke.units() == Units::World, STROKE_WORLD_UNITS)
        | flag_if(paint == Paint::Automatic, STROKE_AUTOMATIC_COLOR)
        | flag_if(paint == Paint::Direction, STROKE_BY_DIRECTION)
        | flag_if(opaque, STROKE_OPAQUE)
        | flag_if(stroke.cross_size().is_some(), STROKE_CROSSES)
        | flag_if(stroke.varies(), STROKE_VARIES)
        | flag_if(cap != CAP_ROUND || join != JOIN_ROUND, STROKE_ANGULAR)
        | flag_if(matches!(stroke.arrows(), Arrows::Start | Arrows::Both), STROKE_ARROW_START)
        | flag_if(matches!(stroke.arrows(), Arrows::End | Arrows::Both), STROKE_ARROW_END)
}

/// Its colour, or its first. Black stands in for one that depends on the view or the curve.
pub fn first_color(stroke: &Stroke) -> Color {
    match stroke.paint() {
        Paint::Solid(color) | Paint::Gradient(&[color, ..]) => color,
        _ => Color::BLACK,
    }
}

/// What its coverage is multiplied by. The alphas in a gradient's record are shares of this.
pub fn alpha(stroke: &Stroke) -> f32 {
    greatest_alpha(stroke) * stroke.opacity()
}

fn greatest_alpha(stroke: &Stroke) -> f32 {
    match stroke.paint() {
        Paint::Solid(color) => color.alpha(),
        Paint::Gradient(colors) => colors.iter().map(|color| color.alpha()).fold(0.0, f32::max),
        Paint::Automatic | Paint::Direction => 1.0,
    }
}

/// The number of a curve's coat of paint. Its vertex marks have the next.
pub fn coat(rank: u64) -> u32 {
    (rank % u64::from(u32::MAX / 2)) as u32 * 2 + 1
}

/// How little a stroke asks of a rasteriser, in any view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Thinness {
    #[default]
    Hairline,
    /// Each segment is thin, and has one width and one colour.
    Thin,
    Any,
}

impl Thinness {
    pub fn of(stroke: &Stroke) -> Self {
        match stroke.width() {
            _ if stroke.units() == Units::World || is_measured(stroke) || stroke.cross_size().is_some() => Self::Any,
            ..=HAIRLINE_WIDTH => Self::Hairline,
            ..=THIN_WIDTH if stroke.join() == Join::Round => Self::Thin,
            _ => Self::Any,
        }
    }

    /// The most whose segments need no `SegmentDetail`. A tube is lit across its width.
    pub fn needing_no_detail(frame: &RasterFrame) -> Self {
        if frame.shading == SHADING_TUBES { Self::Hairline } else { Self::Thin }
    }
}

pub fn packed(color: Color) -> u32 {
    u32::from_le_bytes(color.to_array())
}

/// Whether the stroke depends on the place along the curve.
pub fn is_measured(stroke: &Stroke) -> bool {
    stroke.varies() || needs_lengths(stroke)
}

pub fn needs_lengths(stroke: &Stroke) -> bool {
    !stroke.dashes().is_empty() || stroke.arrows() != Arrows::None
}

/// The length after which the dashes repeat, as a style record has it; 1 for a solid stroke.
pub fn dash_period(stroke: &Stroke) -> f64 {
    dash_lengths(stroke).reduce(|sum, length| sum + length).map_or(1.0, |period| f64::from(period as f32))
}

/// Lengths on and off in pairs. As in SVG, dashes with no gap between them still have their caps.
fn dash_lengths(stroke: &Stroke) -> impl Iterator<Item = f64> {
    let dashes = stroke.dashes();
    dashes.iter().cycle().take(dashes.len() * (1 + dashes.len() % 2)).map(|&length| length.into())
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
        (STYLE_WORLD_DASHES, stroke.has_world_dashes().into()),
    ] {
        record[index as usize] = word;
    }
    let greatest = greatest_alpha(stroke);
    record.extend(colors.iter().map(|color| packed(color.with_alpha(color.alpha() / greatest))));
    record.extend(widths.iter().map(|width| width.to_bits()));
    let mut start: f64 = 0.0;
    for length in dash_lengths(stroke) {
        record.push((start as f32).to_bits());
        start += length;
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/strokes.md")]
struct Manual;

//! What a part takes from its stroke.

use crate::{
    Join, Paint, Stroke, Units,
    gpu::layout::*,
    stroke::style::{alpha, first_color, flags, needs_lengths},
};

/// Up to this width in pixels, segments that are drawn alone overlap in just a few pixels, at a cusp.
const THIN: f32 = 2.0;

/// The fields of a part that come from its stroke.
pub fn part_template(stroke: &Stroke) -> Part {
    let (flags, alpha) = (flags(stroke), alpha(stroke));
    let [red, green, blue, _] = first_color(stroke).to_array();
    Part {
        color: u32::from_le_bytes([red, green, blue, (255.0 * alpha).round() as u8]),
        width: stroke.width(),
        flags: flags | flag_if(needs_neighbours(stroke, flags & STROKE_OPAQUE != 0), PART_NEEDS_NEIGHBOURS),
        reach: stroke.reach(),
        alpha,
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
    match (part.has(PART_NEEDS_NEIGHBOURS) && !part.has(STROKE_OPAQUE), straight) {
        (true, true) => 64,
        (true, false) => 4,
        (false, _) => 1,
    }
}

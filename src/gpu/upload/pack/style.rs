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
        flags: flags | flag_if(needs_tiles(stroke), PART_NEEDS_TILES),
        reach: stroke.reach(),
        alpha,
        ..Part::default()
    }
}

/// Whether it would show if each segment were drawn alone, up to the bisectors of its joints, as triangles are.
pub fn needs_tiles(stroke: &Stroke) -> bool {
    let opaque = flags(stroke) & STROKE_OPAQUE != 0;
    let in_pixels = stroke.units() == Units::Pixels;
    let round_and_unbroken = !needs_lengths(stroke) && stroke.join() == Join::Round;
    // Each segment would have one colour, and a wide stroke would show the steps.
    let faceted = stroke.paint() == Paint::Direction && !stroke.varies();
    // The inside of a wide taper's corners would have notches. Tapers in world units accept them: they
    // are mostly hair, which is thin.
    let notched = stroke.widths().len() > 1 && in_pixels;
    let is_plain = round_and_unbroken && ((in_pixels && stroke.width() <= THIN) || (opaque && !faceted && !notched));
    !is_plain && stroke.cross_size().is_none()
}

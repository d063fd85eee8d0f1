//! Where `Raster::Auto` takes triangles for their speed.

use crate::{
    Scene, Stroke, Units, Viewport,
    stroke::{layout::*, style},
};

/// Tiles cost a pass over every pixel. On lavapipe that takes as long as one span of triangles for so many pixels.
const PIXELS_PER_SPAN: usize = 1024;
/// Triangles pay for every coat of a pixel, where tiles stop at the first that is opaque.
const WIDEST_STROKE: f32 = 16.0;

/// Whether triangles give the right picture, and sooner than tiles. It does not depend on where the
/// camera is, so that moving it never changes the rasteriser.
pub fn favours_triangles(scene: &Scene, frame: &RasterFrame, viewport: Viewport) -> bool {
    let mut spans_left: usize = viewport.size[0] as usize * viewport.size[1] as usize / PIXELS_PER_SPAN;
    !frame.has_depth()
        && scene.iter().all(|(_, curve, stroke)| {
            let fits = spans_left.checked_sub(curve.span_count()).map(|left| spans_left = left).is_some();
            fits && is_plain_and_solid(stroke, viewport.scale_factor)
        })
}

/// Such a stroke has no faint coats for 8 bits to lose, and none of the shapes that triangles only approach.
fn is_plain_and_solid(stroke: &Stroke, scale_factor: f32) -> bool {
    style::flags(stroke) & (STROKE_OPAQUE | STROKE_ANGULAR | STROKE_BY_DIRECTION | STROKE_CROSSES) == STROKE_OPAQUE
        && !style::is_measured(stroke)
        && stroke.units() == Units::Pixels
        && (1.0..=WIDEST_STROKE).contains(&(stroke.width() * scale_factor))
}

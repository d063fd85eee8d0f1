//! The picture without an adapter. Strokes become polygons here, and vello_cpu fills them.
//!
//! ```text
//! pieces -> trace -> runs of nodes -> dashes -> outline -> canvas
//! ```
//!
//! All of a stroke is one polygon under the non-zero rule, so it blends once.

mod canvas;
mod dashes;
mod outline;
mod painter;
mod ruler;
mod runs;
mod shading;
mod trace;

use super::tessellate;
use crate::{
    Camera, DepthDirection, DrawOptions, Error, Image, Polylines, Scene, Viewport, subdivide::pieces::Cutter,
    view::Projection,
};

pub(crate) fn render(
    scene: &Scene,
    camera: &Camera,
    viewport: Viewport,
    options: &DrawOptions,
) -> Result<Image, Error> {
    let projection = Projection::new(camera, viewport, DepthDirection::Reversed)?;
    let cutter = Cutter { quality: options.quality, projection: Some(projection) };
    tessellate::check(scene, &cutter, Polylines::MAX_STREAMED_VERTICES)?;
    let canvas = canvas::Canvas::new(viewport.size, options.background, scene.len());
    let mut painter = painter::Painter::new(canvas, &cutter, &projection, options);
    for (_, entry) in scene.entries().filter(|(_, entry)| entry.visible) {
        painter.draw(&entry.curve, &entry.stroke)?;
    }
    Image::from_rgba(viewport.size, painter.finish())
}

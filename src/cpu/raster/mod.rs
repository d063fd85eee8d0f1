//! The picture without an adapter.

use vello_cpu::{
    Pixmap, RasterizerSettings, RenderContext, RenderSettings, Resources, TargetInit, color::AlphaColor, kurbo,
    peniko::ImageAlphaType,
};

use super::{Image, Polylines, pieces::Cutter, tessellate};
use crate::{Camera, DrawOptions, Error, Paint, Scene, Viewport};

pub(crate) fn render(
    scene: &Scene,
    camera: &Camera,
    viewport: Viewport,
    options: &DrawOptions,
) -> Result<Image, Error> {
    let detail = options.quality.in_view(camera, viewport);
    let Some(projection) = Cutter::new(&detail)?.projection else { unreachable!() };
    let mut polylines = Polylines::new();
    tessellate::all(scene, &detail, &mut polylines)?;
    let [width, height] = viewport.size.map(|side| side as u16);
    let mut context = RenderContext::new_with(width, height, RenderSettings { num_threads: 0, ..Default::default() });
    let paint = |[r, g, b, a]: [u8; 4]| AlphaColor::from_rgba8(r, g, b, a);
    for strip in polylines.strips() {
        let stroke = scene.stroke(strip.curve())?;
        let mut path = kurbo::BezPath::new();
        for screen in strip.points().map(|point| projection.screen(point.into())).filter(|s| projection.is_in_depth(*s))
        {
            let at: (f64, f64) = projection.pixel(screen).into();
            if path.elements().is_empty() { path.move_to(at) } else { path.line_to(at) }
        }
        let color = if let Paint::Solid(color) = stroke.paint() { color } else { options.background.contrasting() };
        context.set_paint(paint(color.to_array()).multiply_alpha(stroke.opacity()));
        context.set_stroke(kurbo::Stroke::new(stroke.width().into()));
        context.stroke_path(&path);
    }
    let mut pixmap = Pixmap::new(width, height);
    context.flush();
    let target_init = TargetInit::Clear(paint(options.background.to_array()));
    context.render_with(&mut pixmap, &mut Resources::new(), RasterizerSettings { target_init, ..Default::default() });
    Image::from_rgba(viewport.size, pixmap.take_rgba8(ImageAlphaType::Alpha))
}

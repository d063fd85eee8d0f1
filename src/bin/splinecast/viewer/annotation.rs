//! What stands round the curves: the legend or the colour bar, axes, marks and the title.

use egui::{Color32, ColorImage, Pos2, Rect, TextureHandle, TextureOptions, Ui, Vec2};
use splinecast::{Camera, DrawOptions, Image, Viewport, picture::AnnotationOptions};

use super::{cached::Cached, shown::Sight, stage::Stage, work::Work};

/// The library paints it on a transparent picture, which lies over the canvas.
#[derive(Default)]
pub struct Annotation {
    /// For a sight's number, the view, and a density's scale.
    texture: Cached<(u64, Camera, Viewport, String), Option<TextureHandle>>,
}

impl Annotation {
    /// The canvas's options. Only whoever sums a density knows its scale, so the canvas keeps that bar.
    pub fn options_under(work: &Work, sight: &Sight) -> DrawOptions {
        let has_bar = work.picture.annotation.has_key() && work.picture.look.density.is_some();
        sight.options.clone().with_colorbar(has_bar)
    }

    pub fn show(&mut self, ui: &Ui, work: &Work, sight: &Sight, stage: &Stage) {
        let is_wanted = work.picture.annotation != AnnotationOptions::default();
        let Some(camera) = stage.canvas.drawn_camera().filter(|_| is_wanted) else { return };
        let viewport = stage.viewport();
        let density_bar = stage.canvas.view().and_then(|view| view.density_colorbar());
        let paint = || {
            let size = viewport.size().map(|side| side as usize);
            let mut image = Image::from_rgba(viewport.size(), vec![0; 4 * size[0] * size[1]]).ok()?;
            sight.figure.annotate(&mut image, &camera, viewport, sight.frame, density_bar.as_ref());
            let image = ColorImage::from_rgba_unmultiplied(size, image.data());
            Some(ui.ctx().load_texture("annotation", image, TextureOptions::NEAREST))
        };
        if let Some(texture) = self.texture.get((sight.number, camera, viewport, format!("{density_bar:?}")), paint) {
            ui.painter().image(texture.id(), stage.rect, Rect::from_min_size(Pos2::ZERO, Vec2::ONE), Color32::WHITE);
        }
    }
}

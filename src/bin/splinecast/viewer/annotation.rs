//! The colour bar, over the canvas.

use egui::{Color32, ColorImage, Pos2, Rect, TextureHandle, TextureOptions, Ui, Vec2};
use splinecast::{Colorbar, DrawOptions, Image, Viewport};

use super::{cached::Cached, shown::Sight, stage::Stage, work::Work};

#[derive(Default)]
pub struct Annotation {
    /// For a sight's number, the viewport and a density's scale, which follows the camera.
    texture: Cached<(u64, Viewport, String), Option<TextureHandle>>,
}

impl Annotation {
    /// The canvas's options. Only whoever sums a density knows its scale, so the canvas keeps that bar.
    pub fn options_under(work: &Work, sight: &Sight) -> DrawOptions {
        let has_bar = work.picture.annotation.colorbar && work.picture.look.density.is_some();
        sight.figure.options.clone().with_colorbar(has_bar)
    }

    pub fn show(&mut self, ui: &Ui, work: &Work, sight: &Sight, stage: &Stage) {
        let density_bar = stage.canvas.view().and_then(|view| view.density_colorbar());
        let key = (sight.number, stage.viewport(), format!("{density_bar:?}"));
        let make = || {
            let picture = &work.picture;
            let of_values = || Colorbar::of(sight.scene(), &sight.figure.options).ok()?;
            let bar = if picture.look.density.is_some() {
                density_bar
            } else {
                picture.annotation.colorbar.then(of_values)?
            }?;
            let size = stage.viewport().size().map(|side| side as usize);
            let mut image = Image::from_rgba(stage.viewport().size(), vec![0; 4 * size[0] * size[1]]).ok()?;
            bar.draw(&mut image, stage.scale_factor(), work.background());
            let image = ColorImage::from_rgba_unmultiplied(size, image.data());
            Some(ui.ctx().load_texture("annotation", image, TextureOptions::NEAREST))
        };
        if let Some(texture) = self.texture.get(key, make) {
            ui.painter().image(texture.id(), stage.rect, Rect::from_min_size(Pos2::ZERO, Vec2::ONE), Color32::WHITE);
        }
    }
}

//! The colour bar, over the picture.

use egui::{Color32, ColorImage, Pos2, Rect, TextureHandle, TextureOptions, Ui, Vec2, vec2};
use splinecast::{Color, Colorbar, Image, Viewport};

use crate::viewer::state::Viewer;

impl Viewer {
    pub(super) fn show_colorbar(&mut self, ui: &Ui) {
        let Some(bar) = self.colorbar() else { return };
        let (viewport, scale, background) = (self.viewport(), self.scale_factor(), self.settings.background);
        // A density's range follows the camera.
        let key = (self.shown_key(), self.options(), format!("{bar:?}"), viewport, background);
        let texture = self.caches.colorbar_texture.get(key, || texture(ui, &bar, viewport, scale, background));
        if let Some(texture) = texture {
            let corner = self.rect.right_top() - vec2(texture.resolution_vec2().x / ui.pixels_per_point(), 0.0);
            let (area, whole) = (Rect::from_min_max(corner, self.rect.max), Rect::from_min_size(Pos2::ZERO, Vec2::ONE));
            ui.painter().image(texture.id(), area, whole, Color32::WHITE);
        }
    }
}

/// The strip of the picture that the bar takes.
fn texture(ui: &Ui, bar: &Colorbar, viewport: Viewport, scale: f32, background: Color) -> Option<TextureHandle> {
    let [width, height] = viewport.size().map(|side| side as usize);
    let mut image = Image::from_rgba(viewport.size(), vec![0; 4 * width * height]).ok()?;
    bar.draw(&mut image, scale, background);
    let taken = (bar.insets(viewport)[2] as usize).clamp(1, width);
    let strip: Vec<u8> = image.data().chunks(4 * width).flat_map(|row| &row[4 * (width - taken)..]).copied().collect();
    let strip = ColorImage::from_rgba_unmultiplied([taken, height], &strip);
    Some(ui.ctx().load_texture("colour bar", strip, TextureOptions::NEAREST))
}

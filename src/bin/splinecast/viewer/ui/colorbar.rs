//! The colour bar, over the picture.

use egui::{Color32, ColorImage, Rect, TextureHandle, TextureOptions, Ui, pos2, vec2};
use splinecast::{Color, Image, Viewport};

use crate::viewer::state::Viewer;

/// The scene's revision, the density's, the viewport and the background.
type Key = (u64, u64, Viewport, Color);

impl Viewer {
    pub(super) fn show_colorbar(&self, ui: &Ui) {
        if !self.mapping.colorbar {
            return;
        }
        let (key, slot): (Key, _) = (
            (self.content.revision(), self.readout.density_bars, self.viewport(), self.settings.background),
            ui.scope_id().with("colour bar"),
        );
        let known =
            ui.data(|data| data.get_temp(slot)).filter(|(known, _): &(Key, Option<TextureHandle>)| key == *known);
        let texture = known.map_or_else(|| self.colorbar_texture(), |(_, texture)| texture);
        if let Some(texture) = &texture {
            let corner =
                self.canvas.right_top() - vec2(texture.resolution_vec2().x / self.context.pixels_per_point(), 0.0);
            let (area, whole) =
                (Rect::from_min_max(corner, self.canvas.max), Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)));
            ui.painter().image(texture.id(), area, whole, Color32::WHITE);
        }
        ui.data_mut(|data| data.insert_temp(slot, (key, texture)));
    }

    /// The strip of the picture that the bar takes.
    fn colorbar_texture(&self) -> Option<TextureHandle> {
        let (bar, viewport) = (self.colorbar().ok()??, self.viewport());
        let [width, height] = viewport.size().map(|side| side as usize);
        let mut image = Image::from_rgba(viewport.size(), vec![0; 4 * width * height]).ok()?;
        bar.draw(&mut image, self.scale_factor(), self.settings.background);
        let taken = (bar.insets(viewport)[2] as usize).clamp(1, width);
        let strip: Vec<u8> =
            image.data().chunks(4 * width).flat_map(|row| &row[4 * (width - taken)..]).copied().collect();
        let strip = ColorImage::from_rgba_unmultiplied([taken, height], &strip);
        Some(self.context.load_texture("colour bar", strip, TextureOptions::NEAREST))
    }
}

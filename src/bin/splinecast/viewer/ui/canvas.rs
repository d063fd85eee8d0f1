//! The picture, and the words over it.

use egui::{
    Align2, Area, Color32, CursorIcon, FontId, Frame, Id, Order, Pos2, Rect, RichText, TextureId, Ui, Vec2, pos2, vec2,
};
use splinecast::CurveId;

use super::text;
use crate::viewer::{
    controls::is_dark,
    state::Viewer,
    theme::{BAD, PANEL, color32},
};

impl Viewer {
    pub(super) fn canvas(&mut self, ui: &mut Ui, picture: TextureId) {
        // Whole pixels, so that the texture is not resampled.
        let canvas = egui::emath::GuiRounding::round_to_pixels(ui.max_rect(), self.context.pixels_per_point());
        let resized = std::mem::replace(&mut self.canvas, canvas).size() != canvas.size();
        if self.navigator.is_none() || (resized && self.framed) {
            self.frame_content();
        }
        ui.painter().image(picture, canvas, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
        self.show_colorbar(ui);
        self.signs(ui);
        self.scale_bar(ui);
        if self.pointer.is_dragging() {
            self.context.set_cursor_icon(CursorIcon::Grabbing);
        } else if self.is_on_handle() {
            self.context.set_cursor_icon(CursorIcon::Grab);
        } else if let Some((id, position)) = self.hovered.zip(self.context.pointer_latest_pos())
            && self.dialog.is_none()
        {
            let area = Area::new(Id::unique("hover")).order(Order::Tooltip).interactable(false).fade_in(false);
            area.fixed_pos(position + vec2(16.0, 18.0)).show(&self.context, |ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                card().show(ui, |ui| self.describe(ui, id));
            });
        }
        self.banner(ui);
    }

    /// A curve's name, family, degree and length.
    pub(super) fn describe(&self, ui: &mut Ui, id: CurveId) {
        let Ok(curve) = self.content.curve(id) else { return };
        ui.label(RichText::new(text::kind(&curve)).color(Color32::WHITE));
        // Measuring a long curve takes too long to do each frame.
        let key = (self.content.revision(), id, self.content.playing().map(|hair| hair.phase));
        let slot = ui.scope_id().with("length");
        let known = ui.data(|data| data.get_temp(slot)).filter(|(known, _): &(_, f64)| key == *known);
        let length = known.map_or_else(|| curve.length(), |(_, length)| length);
        ui.data_mut(|data| data.insert_temp(slot, (key, length)));
        ui.label(format!("Length {}", text::length(length, self.content.header.units())));
        let tag = self.content.tag(id);
        let name = tag.and_then(|tag| tag.name.as_ref()).map(|name| format!(", \"{name:.40}\""));
        let layer = tag.and_then(|tag| tag.layer.as_ref()).map(|layer| format!(", on layer {layer:.40}"));
        ui.weak(format!("Curve {}{}{}", id.index(), name.unwrap_or_default(), layer.unwrap_or_default()));
    }

    fn banner(&mut self, ui: &Ui) {
        let dropping = ui.input(|input| !input.raw.hovered_files.is_empty());
        let (words, color) = match (&self.loading, &self.problem) {
            _ if dropping => ("Drop to open".into(), Color32::WHITE),
            (Some(job), _) => (format!("{}…", job.label), Color32::WHITE),
            (None, Some(problem)) => (problem.clone(), BAD),
            (None, None) => return,
        };
        let area = Area::new(Id::unique(("banner", &words))).order(Order::Foreground).fade_in(false);
        let area = area.pivot(Align2::CENTER_TOP).fixed_pos(self.canvas.center_top() + vec2(0.0, 12.0));
        let shown = area.show(&self.context, |ui| {
            ui.set_max_width((self.canvas.width() - 60.0).clamp(40.0, 640.0));
            card().stroke((1.0, color)).show(ui, |ui| ui.colored_label(color, words));
        });
        if shown.response.clicked() {
            self.problem = None;
        }
    }

    fn signs(&self, ui: &Ui) {
        let Some(camera) = self.camera() else { return };
        let place = |point: [f64; 2]| {
            let [x, y] = camera.project(point, self.viewport()).ok()??;
            Some(self.canvas.min + vec2(x as f32, y as f32) / self.context.pixels_per_point())
        };
        for sign in &self.content.signs {
            let [x, y] = sign.centre;
            let Some((centre, below)) = place([x, y]).zip(place([x, y - 1.3 * sign.radius])) else { continue };
            if (24.0..0.6 * self.canvas.height()).contains(&centre.distance(below)) {
                let words = ui.painter().layout_no_wrap(sign.text.into(), FontId::proportional(13.0), Color32::WHITE);
                let area = Align2::CENTER_TOP.anchor_size(below, words.size());
                ui.painter().rect_filled(area.expand2(vec2(7.0, 3.0)), 5.0, PANEL);
                ui.painter().galley(area.min, words, Color32::WHITE);
            }
        }
    }

    fn scale_bar(&self, ui: &Ui) {
        let Some(navigator) = self.navigator.filter(|view| view.is_flat() && !self.content.scene().is_empty()) else {
            return;
        };
        let ink = color32(if is_dark(self.settings.background) { [190, 196, 212] } else { [90, 96, 112] }.into());
        let (start, font) = (self.canvas.left_bottom() + vec2(14.5, -12.5), FontId::proportional(12.0));
        let bar = |pixel_size: f64, along: Vec2, tick: Vec2| -> (Pos2, String) {
            let per_point = pixel_size * f64::from(self.context.pixels_per_point());
            let power = 10f64.powf((140.0 * per_point).log10().floor());
            let length = [5.0, 2.0].into_iter().find(|step| step * power <= 140.0 * per_point).unwrap_or(1.0) * power;
            let end = start + along * (length / per_point) as f32;
            ui.painter().line(vec![start + tick, start, end, end + tick], (1.0, ink));
            (end, text::length(length, self.content.header.units()))
        };
        let [across, up] = navigator.pixel_size(self.viewport());
        let (_, words) = bar(across, Vec2::RIGHT, vec2(0.0, -5.0));
        ui.painter().text(start + vec2(5.0, -3.0), Align2::LEFT_BOTTOM, words, font.clone(), ink);
        if up != across {
            let (end, words) = bar(up, Vec2::UP, vec2(5.0, 0.0));
            ui.painter().text(end + vec2(5.0, 3.0), Align2::LEFT_TOP, words, font, ink);
        }
    }
}

fn card() -> Frame {
    Frame::new().fill(PANEL).corner_radius(6).inner_margin(9).stroke((1.0, Color32::from_rgb(60, 67, 92)))
}

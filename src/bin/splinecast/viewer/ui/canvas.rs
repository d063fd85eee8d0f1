//! The canvas, and the words over it.

use std::sync::atomic::Ordering;

use egui::{Align2, Area, Color32, CursorIcon, Frame, Id, Order, ProgressBar, RichText, Ui, Vec2, vec2};
use splinecast::{CurveId, Hit};

use super::{text, widgets::title};
use crate::{
    report::plain,
    viewer::{
        action::Action,
        pointer::{Grip, Tool},
        state::Viewer,
        theme::{BAD, PANEL},
    },
};

/// The most values that hovering lists.
const MOST_VALUES: usize = 12;

impl Viewer {
    pub(super) fn lay_out_canvas(&mut self, ui: &mut Ui) {
        self.canvas.scale_factor = self.settings.scale_factor;
        let rect = self.canvas.allocate(ui).rect;
        let rect = egui::emath::GuiRounding::round_to_pixels(rect, self.context.pixels_per_point());
        if std::mem::replace(&mut self.rect, rect).size() != rect.size() && self.framed {
            self.frame_content();
        }
        self.lay_out_camera();
    }

    /// Frames content that is new.
    pub(super) fn lay_out_camera(&mut self) {
        if self.canvas.navigator.is_none() {
            self.frame_content();
        }
    }

    pub(super) fn over_canvas(&mut self, ui: &mut Ui) {
        self.show_colorbar(ui);
        self.guides(ui);
        let is_on_canvas = self.pointer.place.is_some() && self.dialog.is_none();
        if self.pointer.drag.is_some_and(|drag| !matches!(drag.grip, Grip::Box)) {
            self.context.set_cursor_icon(CursorIcon::Grabbing);
        } else if self.tool != Tool::Select && is_on_canvas {
            self.context.set_cursor_icon(CursorIcon::Crosshair);
        } else if self.is_on_handle() {
            self.context.set_cursor_icon(CursorIcon::Grab);
        } else if let Some((hit, position)) = self.canvas.hovered().zip(self.context.pointer_latest_pos())
            && is_on_canvas
        {
            // It keeps to the side of the pointer that has more room.
            let (is_right, is_low) = (position.x > self.rect.center().x, position.y > self.rect.center().y);
            let align = |is_far: bool| if is_far { egui::Align::Max } else { egui::Align::Min };
            let pivot = Align2([align(is_right), align(is_low)]);
            let area = Area::new(Id::unique("hover")).order(Order::Tooltip).interactable(false).fade_in(false);
            area.pivot(pivot).fixed_pos(position - 16.0 * pivot.to_sign()).show(&self.context.clone(), |ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                card().show(ui, |ui| {
                    self.describe(ui, hit.curve());
                    self.list_values(ui, hit);
                });
            });
        }
        if self.content.is_blank() && self.tool == Tool::Select && self.loading.is_none() && self.dialog.is_none() {
            self.welcome();
        }
        self.banner(ui);
    }

    /// A curve's family, degree and length, and where it came from.
    pub(super) fn describe(&mut self, ui: &mut Ui, id: CurveId) {
        let Ok(curve) = self.content.curve(id) else { return };
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.label(RichText::new(text::kind(&curve)).color(Color32::WHITE));
        // Measuring a long curve takes too long to do each frame.
        let length = *self.caches.lengths.get((self.content.revision().scene, id), || curve.length());
        ui.label(format!("Length {}", text::length(length, self.content.header().units())));
        let Some((source, position)) = self.content.origin_of(id) else { return };
        let item = source.items.get(position);
        let name = item.and_then(|item| item.name()).map(|name| format!(", \"{name:.40}\""));
        let layer = item.and_then(|item| item.layer()).map(|layer| format!(", on layer {layer:.40}"));
        ui.weak(plain(&format!("Curve {position}{}{}", name.unwrap_or_default(), layer.unwrap_or_default())));
        ui.weak(plain(&format!("{:.60}", source.name)));
    }

    /// The coordinates and the values under the pointer.
    fn list_values(&self, ui: &mut Ui, hit: Hit) {
        let Ok(curve) = self.content.curve(hit.curve()) else { return };
        let axes = ["x", "y", "z"].into_iter().zip(hit.point().map(Some)).take(curve.dimension());
        let names = curve.value_names();
        let values = names.iter().take(MOST_VALUES).map(|&name| (name, curve.value_at(name, hit.t())));
        ui.add_space(3.0);
        egui::Grid::new("values").spacing([12.0, 0.0]).min_col_width(0.0).min_row_height(16.0).show(ui, |ui| {
            for (name, value) in axes.chain(values) {
                ui.weak(plain(&format!("{name:.40}")));
                ui.label(value.map_or("missing".into(), text::number));
                ui.end_row();
            }
        });
    }

    fn welcome(&mut self) {
        let area = Area::new(Id::unique("welcome")).fade_in(false).pivot(Align2::CENTER_CENTER);
        area.fixed_pos(self.rect.center()).show(&self.context.clone(), |ui| {
            card().inner_margin(20).show(ui, |ui| {
                title(ui, "splinecast");
                ui.label("Open a curve file, drop one here, or start from nothing.");
                ui.weak("SVG, DXF, OBJ, tractograms, point tables and scene files");
                ui.add_space(6.0);
                ui.horizontal(|ui| {
                    self.button(ui, "Open a file…", Action::ChooseToOpen);
                    self.button(ui, "Draw a curve", Action::Draw);
                    self.button(ui, "See a demo", Action::Demo(&crate::demo::DEMOS[0]));
                });
            });
        });
    }

    fn banner(&mut self, ui: &Ui) {
        let problem: Option<String> = self.problem.clone().or(self.drawing_problem.as_ref().map(ToString::to_string));
        let job = self.loading.as_ref().or(self.writing.first());
        job.inspect(|_| self.context.request_repaint_after_secs(0.2));
        let (words, color): (String, Color32) = match (job, problem, &self.tool) {
            _ if ui.input(|input| !input.raw.hovered_files.is_empty()) => ("Drop to open".into(), Color32::WHITE),
            (Some(job), ..) => (format!("{}…", plain(&job.label)), Color32::WHITE),
            (None, Some(problem), _) => (problem, BAD),
            (.., Tool::Draw(_)) => (
                "Click to add points. Enter ends the curve, and a click on its start closes it.".into(),
                Color32::WHITE,
            ),
            (.., Tool::Box) => ("Drag a box over the curves".into(), Color32::WHITE),
            (.., Tool::Ball(_)) => ("Click a curve to put the ball there".into(), Color32::WHITE),
            (.., Tool::Select) => return,
        };
        let share = self.loading.as_ref().map(|job| job.progress.thousandths.load(Ordering::Relaxed) as f32 / 1000.0);
        let area = Area::new(Id::unique(("banner", &words))).order(Order::Foreground).fade_in(false);
        let area = area.pivot(Align2::CENTER_TOP).fixed_pos(self.rect.center_top() + 12.0 * Vec2::DOWN);
        let shown = area.interactable(share.is_some() || color == BAD).show(&self.context.clone(), |ui| {
            ui.set_max_width((self.rect.width() - 60.0).clamp(40.0, 640.0));
            let frame: Frame = if color == BAD { card().stroke((1.0, BAD)) } else { card() };
            frame.show(ui, |ui| {
                ui.colored_label(color, words);
                let Some(share) = share else { return };
                ui.horizontal(|ui| {
                    ui.add_sized(vec2(220.0, 18.0), ProgressBar::new(share).desired_width(220.0).show_percentage());
                    if ui.button("Cancel").clicked() {
                        self.loading = None;
                    }
                });
            });
        });
        if shown.response.clicked() {
            self.problem = None;
        }
    }
}

fn card() -> Frame {
    Frame::new().fill(PANEL).corner_radius(6).inner_margin(9).stroke((1.0, Color32::from_rgb(60, 67, 92)))
}

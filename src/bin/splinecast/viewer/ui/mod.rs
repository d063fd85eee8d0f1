//! The widgets round and over the picture.

mod canvas;
mod curve;
mod dialogs;
mod panel;
mod style;
mod text;

use std::f64::consts::TAU;

use egui::{Color32, Frame, Panel, Rect, RichText, TextureId, Ui};
use splinecast::{Color, Paint};

use super::{Viewer, marks::SELECTED};

/// In points.
pub const PANEL_WIDTH: f32 = 300.0;
const PANEL: Color32 = Color32::from_rgb(22, 25, 37);
const ACCENT: Color32 = Color32::from_rgb(128, 184, 255);
const GOOD: Color32 = Color32::from_rgb(110, 220, 160);
const WARNING: Color32 = Color32::from_rgb(255, 196, 96);
const BAD: Color32 = Color32::from_rgb(255, 120, 120);
/// Of the hair's phase, per second.
const WIND_SPEED: f64 = 0.8;

pub fn context() -> egui::Context {
    let context = egui::Context::default();
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        // Each step of an animation would be a frame.
        style.animation_time = 0.0;
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = egui::vec2(6.0, 6.0);
        style.spacing.button_padding = egui::vec2(7.0, 2.0);
        style.spacing.slider_width = 120.0;
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) =
            (PANEL, PANEL, Color32::from_rgb(12, 14, 22));
        visuals.text_cursor.blink = false;
        visuals.slider_trailing_fill = true;
        visuals.selection.bg_fill = Color32::from_rgb(52, 96, 176);
        visuals.selection.stroke.color = Color32::WHITE;
        visuals.widgets.noninteractive.fg_stroke.color = Color32::from_rgb(196, 202, 218);
        visuals.widgets.noninteractive.bg_stroke.color = Color32::from_rgb(44, 49, 68);
        visuals.widgets.inactive.fg_stroke.color = Color32::from_rgb(214, 219, 232);
        for (state, fill) in
            [(&mut visuals.widgets.inactive, [42, 47, 66]), (&mut visuals.widgets.hovered, [58, 65, 90])]
        {
            let fill = color32(fill.into());
            (state.bg_fill, state.weak_bg_fill) = (fill, fill);
        }
    });
    context
}

impl Viewer {
    /// One frame. `picture` is the texture that the scene will be drawn into.
    pub fn update(&mut self, ui: &mut Ui, picture: TextureId) {
        self.finish_jobs();
        // Input needs a camera, which needs the canvas's size.
        let is_laid_out = self.canvas != Rect::ZERO;
        if is_laid_out {
            self.take_input();
        }
        if let Some(hair) = self.content.hair.as_mut().filter(|hair| hair.live.is_some()) {
            hair.phase = (hair.phase + WIND_SPEED * f64::from(ui.input(|input| input.stable_dt).min(0.2))) % TAU;
            self.context.request_repaint();
        }
        let frame = Frame::new().fill(PANEL).inner_margin(12);
        let side = Panel::right("panel").frame(frame).exact_size(PANEL_WIDTH).resizable(false);
        // In a child, a row that is too wide cannot push the panel aside.
        side.show_separator_line(false).show(ui, |ui| self.panel(&mut ui.new_child(egui::UiBuilder::new())));
        if self.content.demo.is_some() {
            Panel::bottom("caption").frame(frame).resizable(false).show(ui, |ui| self.caption(ui));
        }
        egui::CentralPanel::no_frame().show(ui, |ui| self.canvas(ui, picture));
        if !is_laid_out {
            self.take_input();
        }
        self.dialog();
        // A drag on a widget, or typing into one, is one step to undo.
        if !(ui.input(|input| input.pointer.any_down()) || self.context.egui_wants_keyboard_input()) {
            self.content.end_gesture();
        }
    }

    fn caption(&self, ui: &mut Ui) {
        let Some(demo) = self.content.demo else { return };
        ui.label(RichText::new(demo.title).size(18.0).color(Color32::WHITE));
        ui.label(demo.caption);
        let named = |(id, _, stroke)| Some((self.content.tag(id)?.name.as_deref()?, splinecast::Stroke::paint(stroke)));
        let legend: Vec<(&str, Paint<'_>)> = self.content.scene().iter().map_while(named).collect();
        if !legend.is_empty() {
            ui.horizontal_wrapped(|ui| {
                for (name, paint) in legend {
                    let color = if let Paint::Solid(color) = paint { color } else { SELECTED };
                    ui.label(RichText::new(format!("— {name}   ")).color(color32(color)));
                }
            });
        }
    }
}

fn color32(color: Color) -> Color32 {
    let [red, green, blue, alpha] = color.to_array();
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(8.0);
    ui.label(RichText::new(text.to_uppercase()).size(11.0).extra_letter_spacing(1.2).color(ACCENT));
}

/// Two columns, for labels and their values.
fn table(ui: &mut Ui, id: &str, rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(id).num_columns(2).min_col_width(72.0).show(ui, rows);
}

/// A row of a [`table`].
fn row<T>(ui: &mut Ui, label: &str, value: impl FnOnce(&mut Ui) -> T) -> T {
    ui.weak(label);
    let result = ui.horizontal(value).inner;
    ui.end_row();
    result
}

/// Buttons of which one is on. True if another was chosen.
fn choice<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, options: &[(T, &str)]) -> bool {
    let before = *value;
    for &(option, label) in options {
        ui.selectable_value(value, option, label);
    }
    *value != before
}

/// A slider that leaves a value outside its range alone.
fn slider<T: egui::emath::Numeric>(value: &mut T, range: std::ops::RangeInclusive<T>) -> egui::Slider<'_> {
    egui::Slider::new(value, range).clamping(egui::SliderClamping::Never)
}

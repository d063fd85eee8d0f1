//! The widgets round and over the picture.

mod canvas;
mod colorbar;
mod curve;
mod dialogs;
mod panel;
mod style;
mod text;
mod widgets;

use std::f64::consts::TAU;

use egui::{Color32, Frame, Panel, Rect, RichText, TextureId, Ui};
use splinecast::Paint;

use super::{
    marks::SELECTED,
    state::Viewer,
    theme::{PANEL, color32},
};

/// In points.
pub const PANEL_WIDTH: f32 = 300.0;
/// Of the hair's phase, per second.
const WIND_SPEED: f64 = 0.8;

impl Viewer {
    /// One frame. `picture` is the texture that the scene will be drawn into.
    pub fn update(&mut self, ui: &mut Ui, picture: TextureId) {
        self.finish_jobs();
        // Input needs a camera, which needs the canvas's size.
        let is_laid_out = self.canvas != Rect::ZERO;
        if is_laid_out {
            self.take_input();
        }
        self.spin(ui.input(|input| input.time));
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

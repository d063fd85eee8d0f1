//! The widgets round and over the picture.

mod canvas;
mod chooser;
mod curve;
mod cuts;
mod dialogs;
mod guides;
mod look;
mod number;
mod outline;
mod panel;
mod quality;
mod selection;
mod style;
mod surroundings;
mod text;
mod time;
mod widgets;

use std::f64::consts::TAU;

use egui::{Color32, Frame, Panel, RichText, Shape, Ui, epaint::ClippedShape};
use splinecast::Paint;

use super::{
    content::Content,
    marks::SELECTED,
    panel::Tab,
    state::Viewer,
    theme::{PANEL, color32},
};

/// In points.
pub const PANEL_WIDTH: f32 = 300.0;
/// Of the hair's phase, per second.
const WIND_SPEED: f64 = 0.8;

impl Viewer {
    /// One frame. `paint` draws the scene into the canvas.
    pub fn update(&mut self, ui: &mut Ui, paint: &mut dyn FnMut(&mut Self, &Ui)) {
        self.jobs.take_finished().into_iter().for_each(|finish| finish(self));
        self.life.is_starting &= self.jobs.loading.is_some();
        self.requests.abilities = self.abilities();
        if std::mem::take(&mut self.editor.has_news) {
            self.panel.tab = Tab::Curves;
        }
        // An animation waits for each frame to be drawn.
        if !self.stage.canvas.is_behind()
            && let Some(seconds) = self.work.play(ui.input(|input| input.time))
        {
            self.context.request_repaint_after_secs(seconds as f32);
        }
        let rate = self.work.picture.motion.frame_rate();
        // A curve that is being edited must hold still.
        if self.editor.selection.is_empty() && self.stage.spin((ui.input(|input| input.time) * rate) as usize) {
            self.context.request_repaint_after_secs(rate.recip() as f32);
        }
        if let Some(hair) = self.work.content.hair.as_mut().filter(|hair| hair.live.is_some()) {
            hair.phase = (hair.phase + WIND_SPEED * f64::from(ui.input(|input| input.stable_dt).min(0.2))) % TAU;
            self.context.request_repaint();
        }
        let frame = Frame::new().fill(PANEL).inner_margin(egui::Margin::symmetric(12, 8));
        let side = Panel::right("panel").frame(frame).exact_size(PANEL_WIDTH).resizable(false);
        // In a child, a row that is too wide cannot push the panel aside.
        side.show_separator_line(false).show(ui, |ui| panel::show(&mut ui.new_child(egui::UiBuilder::new()), self));
        std::mem::take(&mut self.requests.pending).into_iter().for_each(|action| self.act(action));
        if self.work.content.demo.is_some() {
            Panel::bottom("caption").frame(frame).resizable(false).show(ui, |ui| caption(ui, &self.work.content));
        }
        // The panel comes first, so that a field takes what was typed before a click selects another curve.
        egui::CentralPanel::no_frame().show(ui, |ui| {
            let is_resized = self.stage.allocate(ui, &self.work);
            self.follow_loading();
            if (is_resized && self.stage.is_framed && self.glimpse.is_none()) || self.stage.canvas.navigator.is_none() {
                self.frame_content();
            }
            self.take_input();
            // An action may have brought new content.
            if self.stage.canvas.navigator.is_none() {
                self.frame_content();
            }
            paint(self, ui);
            canvas::show_over(ui, self);
        });
        dialogs::show(self);
        if !self.requests.pending.is_empty() || self.editor.has_news {
            self.context.request_repaint();
        }
        self.panel.has_keyboard = self.context.egui_wants_keyboard_input() || self.context.any_popup_open();
        // A drag on a widget is one step to undo.
        if !ui.input(|input| input.pointer.any_down()) {
            self.work.content.end_gesture();
        }
    }
}

/// A demo's words, with the names of its first curves.
fn caption(ui: &mut Ui, content: &Content) {
    let Some(demo) = content.demo else { return };
    ui.label(RichText::new(demo.title).size(18.0).color(Color32::WHITE));
    ui.label(demo.caption);
    let scene = content.scene();
    let named = |id| Some((scene.name(id).ok()??, scene.stroke(id).ok()?.paint()));
    let legend: Vec<(&str, Paint<'_>)> = scene.ids().map_while(named).collect();
    if !legend.is_empty() {
        ui.horizontal_wrapped(|ui| {
            for (name, paint) in legend {
                let color = if let Paint::Solid(color) = paint { color } else { SELECTED };
                ui.label(RichText::new(format!("— {name}   ")).color(color32(color)));
            }
        });
    }
}

/// The texts that a frame shows, each with its middle in points. Tests find the widgets by them.
pub fn words(shapes: &[ClippedShape]) -> Vec<(String, [f32; 2])> {
    let texts = shapes.iter().filter_map(|clipped| {
        let Shape::Text(text) = &clipped.shape else { return None };
        let middle = text.pos + text.galley.rect.center().to_vec2();
        clipped.clip_rect.contains(middle).then(|| (text.galley.text().into(), middle.into()))
    });
    texts.collect()
}

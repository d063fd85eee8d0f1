//! The tab of the selected curves, or of the one that is being drawn.

use egui::{Color32, RichText, Ui};
use rayon::prelude::*;
use splinecast::CurveId;

use super::{curve, number::slider, style, text, widgets::heading};
use crate::{
    report::plain,
    viewer::{action::Action, content::Change, draft::FAMILIES, pointer::Tool, state::Viewer, theme::WARNING},
};

/// More selected curves than this are not measured.
const MOST_MEASURED: usize = 5000;

impl Viewer {
    pub(super) fn curves_tab(&mut self, ui: &mut Ui) {
        if matches!(self.tool, Tool::Draw(_)) {
            return self.new_curve(ui);
        }
        let ids = self.selection.ids().clone();
        let Some(stroke) = ids.first().and_then(|&id| self.content.scene().stroke(id).ok()).cloned() else {
            return self.nothing_selected(ui);
        };
        ui.vertical(|ui| match self.selection.single() {
            Some(id) => self.describe(ui, id),
            None => self.describe_many(ui, &ids),
        });
        ui.horizontal(|ui| {
            self.button(ui, "Frame", Action::FrameSelection);
            self.button(ui, "Hide", Action::Hide);
            if ui.button("Delete").clicked() {
                self.selection.handle = None;
                self.act(Action::Delete);
            }
            self.button(ui, "Export…", Action::ExportCurves);
        });
        if let Some(id) = self.selection.single() {
            ui.push_id(id, |ui| self.shape(ui, id));
        }
        heading(ui, "Style");
        if let Some(restyle) = style::edit(ui, &stroke) {
            self.restyle(&self.selection.ids().clone(), restyle);
        }
    }

    fn describe_many(&mut self, ui: &mut Ui, ids: &[CurveId]) {
        ui.label(RichText::new(format!("{} selected", text::curves(ids.len()))).color(Color32::WHITE));
        if ids.len() <= MOST_MEASURED {
            let (scene, key) = (self.content.scene(), (self.content.revision().scene, self.selection.clone()));
            let measure = || ids.par_iter().filter_map(|&id| scene.curve(id).ok()).map(|curve| curve.length()).sum();
            let length = *self.caches.selected_length.get(key, measure);
            ui.label(format!("Length {} in all", text::length(length, self.content.header().units())));
        }
    }

    fn shape(&mut self, ui: &mut Ui, id: CurveId) {
        let Ok(old) = self.content.scene().curve(id).cloned() else { return };
        heading(ui, "Points");
        let moved = curve::points(ui, &old, &mut self.selection.handle);
        ui.horizontal(|ui| {
            self.button(ui, "Insert a point", Action::InsertPoint);
            ui.add_enabled_ui(self.selection.handle.is_some(), |ui| {
                self.button(ui, "Delete the point", Action::Delete)
            });
        });
        if let Some(changed) = moved.or(curve::parameters(ui, &old, self.selection.handle)) {
            self.edit(Change::Curves, |scene| scene.set_curve(id, changed?));
        }
    }

    fn new_curve(&mut self, ui: &mut Ui) {
        heading(ui, "New curve");
        egui::Grid::new("families").show(ui, |ui| {
            for families in FAMILIES.chunks(3) {
                families.iter().for_each(|&(family, name)| _ = ui.selectable_value(&mut self.family, family, name));
                ui.end_row();
            }
        });
        ui.horizontal(|ui| {
            self.button(ui, "Finish", Action::FinishCurve);
            if ui.button("Close it").clicked() {
                self.finish_drawing(true);
            }
            if ui.button("Cancel").clicked() {
                self.tool = Tool::Select;
            }
        });
        ui.weak("A click near the end of a curve takes that end. Backspace takes back a click.");
    }

    fn nothing_selected(&mut self, ui: &mut Ui) {
        if let (Some(demo), Some(hair)) = (self.content.demo, &self.content.hair) {
            let (made, playing) = (hair.groom.strands(), hair.live.is_some());
            heading(ui, "Hair");
            ui.horizontal(|ui| {
                ui.weak("Strands");
                let (strands, most) = (self.strands.get_or_insert(made), self.hardware.most_strands);
                slider(ui, strands, 1..=most, true);
                *strands = (*strands).clamp(1, most);
                if *strands != made && self.loading.is_none() && !ui.input(|input| input.pointer.any_down()) {
                    self.open_demo(demo);
                }
            });
            self.button(ui, if playing { "Pause" } else { "Play" }, Action::Pause);
        }
        if !self.content.scene().is_empty() {
            ui.weak("Click a curve to edit it. Shift+click, Ctrl+drag and the rows above select several.");
        }
        if !self.remarks.is_empty() {
            heading(ui, "Notes");
        }
        for remark in &self.remarks {
            ui.label(RichText::new(plain(remark)).size(11.5).color(WARNING));
        }
    }
}

//! The tab of the selected curves, or of the one that is being drawn.

use egui::{Color32, RichText, Ui};
use rayon::prelude::*;
use splinecast::CurveId;

use super::{curve, number::slider, style, text, widgets::heading};
use crate::{
    report::plain,
    viewer::{
        action::{Action, Requests},
        content::{Change, Content},
        draft::FAMILIES,
        editor::Editor,
        panel::Panel,
        pointer::Tool,
        status::Status,
        theme::WARNING,
        work::Work,
    },
};

/// More selected curves than this are not measured.
const MOST_MEASURED: usize = 5000;

pub struct CurvesTab<'a> {
    pub work: &'a mut Work,
    pub editor: &'a mut Editor,
    pub panel: &'a mut Panel,
    pub requests: &'a mut Requests,
    pub status: &'a mut Status,
}

impl CurvesTab<'_> {
    /// The hair can have up to `most_strands`.
    pub fn show(&mut self, ui: &mut Ui, most_strands: u32, is_loading: bool) {
        if matches!(self.editor.tool, Tool::Draw(_)) {
            return self.new_curve(ui);
        }
        let ids = self.editor.selection.ids().clone();
        let Some(stroke) = ids.first().and_then(|&id| self.work.content.scene().stroke(id).ok()).cloned() else {
            self.hair(ui, most_strands, is_loading);
            return self.notes(ui);
        };
        ui.vertical(|ui| match self.editor.selection.single() {
            Some(id) => describe(ui, id, &self.work.content, self.panel),
            None => self.describe_many(ui, &ids),
        });
        ui.horizontal(|ui| {
            self.requests.button(ui, "Frame", Action::FrameSelection);
            self.requests.button(ui, "Hide", Action::Hide);
            if ui.button("Delete").clicked() {
                self.editor.selection.handle = None;
                self.requests.pending.push(Action::Delete);
            }
            self.requests.button(ui, "Export…", Action::ExportCurves);
        });
        if let Some(id) = self.editor.selection.single() {
            ui.push_id(id, |ui| self.shape(ui, id));
        }
        heading(ui, "Style");
        if self.work.picture.style != Default::default() {
            ui.weak("The Look tab shows all curves in one colour, width or opacity, in place of their own.");
        }
        if let Some(restyle) = style::edit(ui, &stroke) {
            self.status.settle(self.work.content.restyle(&ids, restyle));
        }
    }

    fn describe_many(&mut self, ui: &mut Ui, ids: &[CurveId]) {
        ui.label(RichText::new(format!("{} selected", text::curves(ids.len()))).color(Color32::WHITE));
        if ids.len() <= MOST_MEASURED {
            let (scene, key) =
                (self.work.content.scene(), (self.work.content.revision().scene, self.editor.selection.clone()));
            let measure = || ids.par_iter().filter_map(|&id| scene.curve(id).ok()).map(|curve| curve.length()).sum();
            let length = *self.panel.selected_length.get(key, measure);
            ui.label(format!("Length {} in all", text::length(length, self.work.content.header().units())));
        }
    }

    fn shape(&mut self, ui: &mut Ui, id: CurveId) {
        let Ok(old) = self.work.content.scene().curve(id).cloned() else { return };
        heading(ui, "Points");
        let moved = curve::points(ui, &old, &mut self.editor.selection.handle);
        ui.horizontal(|ui| {
            self.requests.button(ui, "Insert a point", Action::InsertPoint);
            ui.add_enabled_ui(self.editor.selection.handle.is_some(), |ui| {
                self.requests.button(ui, "Delete the point", Action::Delete)
            });
        });
        if let Some(changed) = moved.or(curve::parameters(ui, &old, self.editor.selection.handle)) {
            self.status.settle(self.work.content.edit(Change::Curves, |scene| scene.set_curve(id, changed?)));
        }
    }

    fn new_curve(&mut self, ui: &mut Ui) {
        heading(ui, "New curve");
        egui::Grid::new("families").show(ui, |ui| {
            for families in FAMILIES.chunks(3) {
                families
                    .iter()
                    .for_each(|&(family, name)| _ = ui.selectable_value(&mut self.editor.family, family, name));
                ui.end_row();
            }
        });
        ui.horizontal(|ui| {
            self.requests.button(ui, "Finish", Action::FinishCurve { closed: false });
            self.requests.button(ui, "Close it", Action::FinishCurve { closed: true });
            if ui.button("Cancel").clicked() {
                self.editor.tool = Tool::Select;
            }
        });
        ui.weak("A click near the end of a curve takes that end. Backspace takes back a click.");
    }

    fn hair(&mut self, ui: &mut Ui, most: u32, is_loading: bool) {
        if let (Some(demo), Some(hair)) = (self.work.content.demo, &self.work.content.hair) {
            let (made, playing) = (hair.groom.strands(), hair.live.is_some());
            heading(ui, "Hair");
            ui.horizontal(|ui| {
                ui.weak("Strands");
                let strands = self.panel.strands.get_or_insert(made);
                slider(ui, strands, 1..=most, true);
                *strands = (*strands).clamp(1, most);
                if *strands != made && !is_loading && !ui.input(|input| input.pointer.any_down()) {
                    self.requests.pending.push(Action::Demo(demo));
                }
            });
            self.requests.button(ui, if playing { "Pause" } else { "Play" }, Action::Pause);
        }
    }

    fn notes(&self, ui: &mut Ui) {
        if !self.work.content.scene().is_empty() {
            ui.weak("Click a curve to edit it. Shift+click, Ctrl+drag and the rows above select several.");
        }
        if !self.status.remarks.is_empty() {
            heading(ui, "Notes");
        }
        for remark in &self.status.remarks {
            ui.label(RichText::new(plain(remark)).size(11.5).color(WARNING));
        }
    }
}

/// A curve's family, degree and length, and where it came from.
pub fn describe(ui: &mut Ui, id: CurveId, content: &Content, panel: &mut Panel) {
    let Ok(curve) = content.curve(id) else { return };
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.label(RichText::new(text::kind(&curve)).color(Color32::WHITE));
    let length = *panel.length.get((content.revision().scene, id), || curve.length());
    ui.label(format!("Length {}", text::length(length, content.header().units())));
    let Some((source, position)) = content.origin_of(id) else { return };
    let name = content.scene().name(id).ok().flatten().map(|name| format!(", \"{name:.40}\""));
    let layer = content.scene().layer(id).ok().flatten().map(|layer| format!(", on layer {layer:.40}"));
    ui.weak(plain(&format!("Curve {position}{}{}", name.unwrap_or_default(), layer.unwrap_or_default())));
    ui.weak(plain(&format!("{:.60}", source.name)));
}

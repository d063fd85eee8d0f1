//! The panel beside the picture.

use egui::{Button, Color32, Frame, Label, Panel, RichText, ScrollArea, Slider, Ui};
use splinecast::{CurveId, Quality, gpu::Stage};

use super::{
    curve, style, text,
    widgets::{choice, heading, row, slider, table},
};
use crate::{
    demo::DEMOS,
    viewer::{
        action::Action,
        state::Viewer,
        theme::{BAD, GOOD, WARNING},
    },
};

impl Viewer {
    pub(super) fn panel(&mut self, ui: &mut Ui) {
        ui.add(Label::new(RichText::new(self.content.title()).size(18.0).color(Color32::WHITE)).truncate());
        ui.horizontal(|ui| {
            self.button(ui, "Undo", self.content.can_undo(), Action::Undo);
            self.button(ui, "Redo", self.content.can_redo(), Action::Redo);
            self.button(ui, "Save…", true, Action::SaveAs);
            self.button(ui, "Frame", true, Action::Frame);
            self.button(ui, "Keys", true, Action::Keys);
        });
        if let Some(message) = &self.message {
            Panel::bottom("message").frame(Frame::new()).resizable(false).show(ui, |ui| {
                ui.add_space(6.0);
                ui.label(message);
            });
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for remark in &self.content.remarks {
                ui.label(RichText::new(remark).size(11.5).color(WARNING));
            }
            match self.selected {
                Some(id) => self.editor(ui, id),
                None => self.demos(ui),
            }
            self.drawing(ui);
            self.figures(ui);
        });
    }

    fn button(&mut self, ui: &mut Ui, label: &str, enabled: bool, action: Action) {
        if ui.add_enabled(enabled, Button::new(label)).clicked() {
            self.act(action);
        }
    }

    fn demos(&mut self, ui: &mut Ui) {
        heading(ui, "Demos");
        ui.horizontal_wrapped(|ui| {
            for demo in &DEMOS {
                let shown = self.content.demo.is_some_and(|own| own.name == demo.name);
                if ui.add(Button::new(demo.name).selected(shown)).on_hover_text(demo.title).clicked() {
                    self.act(Action::Demo(demo));
                }
            }
        });
        let (Some(demo), Some(hair)) = (self.content.demo, &self.content.hair) else { return };
        let (made, playing) = (hair.groom.strands(), hair.live.is_some());
        ui.horizontal(|ui| {
            let strands = self.strands.get_or_insert(made);
            let slider = Slider::new(strands, 1..=self.readout.most_strands).logarithmic(true).text("strands");
            let response = ui.add(slider.update_while_editing(false));
            if *strands != made && !response.dragged() && (response.changed() || response.drag_stopped()) {
                self.open_demo(demo);
            }
        });
        self.button(ui, if playing { "Pause" } else { "Play" }, true, Action::Pause);
    }

    fn editor(&mut self, ui: &mut Ui, id: CurveId) {
        let scene = self.content.scene();
        let (Ok(old_curve), Ok(old_stroke)) = (scene.curve(id).cloned(), scene.stroke(id).cloned()) else { return };
        heading(ui, "Selected curve");
        self.describe(ui, id);
        let changed = ui.push_id(id, |ui| curve::edit(ui, &old_curve)).inner;
        heading(ui, "Style");
        let restyled = ui.push_id(("style", id), |ui| style::edit(ui, &old_stroke)).inner;
        let outcome = match (changed, restyled) {
            (Some(changed), _) => self.content.edit(|scene| scene.set_curve(id, changed?)),
            (None, Some(stroke)) => self.content.edit(|scene| scene.set_stroke(id, stroke)),
            (None, None) => return,
        };
        if self.check(outcome).is_some() {
            self.problem = None;
        }
    }

    fn drawing(&mut self, ui: &mut Ui) {
        heading(ui, "Drawing");
        let settings = &mut self.settings;
        table(ui, "drawing", |ui| {
            row(ui, "Quality", |ui| choice(ui, &mut settings.fixed, &[(false, "tolerance"), (true, "fixed segments")]));
            if settings.fixed {
                row(ui, "Per span", |ui| ui.add(slider(&mut settings.segments, 1..=256).logarithmic(true)));
            } else {
                row(ui, "Pixels", |ui| ui.add(slider(&mut settings.tolerance, 0.02..=20.0).logarithmic(true)));
            }
            settings.segments = settings.segments.clamp(1, Quality::MAX_SEGMENTS);
            if !(settings.tolerance > 0.0 && settings.tolerance.is_finite()) {
                settings.tolerance = 0.25;
            }
            row(ui, "Lines", |ui| choice(ui, &mut settings.native_lines, &[(false, "wide"), (true, "native strips")]));
            row(ui, "Show", |ui| {
                ui.checkbox(&mut settings.vertices, "vertices");
                ui.checkbox(&mut settings.controls, "control points");
            });
            row(ui, "Background", |ui| {
                let [red, green, blue, _] = settings.background.to_array();
                let mut color = [red, green, blue];
                ui.color_edit_button_srgb(&mut color);
                settings.background = color.into();
            });
        });
        let label = self.validating.as_ref().map_or("Validate against Horner".into(), |job| format!("{}…", job.label));
        self.button(ui, &label, self.validating.is_none(), Action::Validate);
        if let Some((passed, report)) = &self.verdict {
            ui.colored_label(if *passed { GOOD } else { BAD }, report);
        }
    }

    fn figures(&self, ui: &mut Ui) {
        heading(ui, "Last frame");
        let (readout, stats) = (&self.readout, self.readout.stats.as_ref());
        let mut figures = vec![
            ("Curves".to_owned(), Some(text::count(self.content.scene().len() as u64))),
            ("Vertices".into(), stats.map(|stats| text::count(stats.vertex_count()))),
            ("Upload".into(), Some(text::time(readout.upload))),
        ];
        let times =
            Stage::ALL.iter().map(|&stage| (format!("{stage:?}"), stats.and_then(|stats| stats.gpu_time(stage))));
        figures.extend(times.chain([("Draw".into(), readout.draw)]).map(|(name, time)| (name, time.map(text::time))));
        egui::Grid::new("figures").spacing([8.0, 0.0]).min_col_width(52.0).show(ui, |ui| {
            let (left, right) = figures.split_at(figures.len().div_ceil(2));
            for (index, first) in left.iter().enumerate() {
                for (name, value) in [first].into_iter().chain(right.get(index)) {
                    ui.weak(name);
                    ui.label(format!("{:<11}", value.as_deref().unwrap_or("–")));
                }
                ui.end_row();
            }
        });
        if let Some(stats) = stats.filter(|stats| stats.is_coarsened()) {
            let reached = stats.tolerance_reached().map(|pixels| format!(", to {pixels:.2} px"));
            ui.colored_label(WARNING, format!("Coarsened to fit the buffers{}", reached.unwrap_or_default()));
        }
        if stats.is_some_and(|stats| !stats.is_precise()) {
            ui.colored_label(WARNING, "Zoomed past the range in which rounding stays within the tolerance");
        }
        ui.weak(&readout.adapter);
    }
}

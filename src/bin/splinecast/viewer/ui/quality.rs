//! The tab of the tessellation, and the last frame's figures.

use egui::Ui;
use splinecast::{Quality, gpu::Stage};

use super::{
    number::slider,
    text,
    widgets::{choice, heading, row, table},
};
use crate::viewer::{
    action::Action,
    state::Viewer,
    theme::{BAD, GOOD, WARNING},
};

impl Viewer {
    pub(super) fn quality_tab(&mut self, ui: &mut Ui) {
        heading(ui, "Drawing");
        let (tolerance, settings) = (self.settings.tolerance, &mut self.settings);
        table(ui, "drawing", |ui| {
            row(ui, "Steps", |ui| choice(ui, &mut settings.fixed, &[(false, "tolerance"), (true, "fixed segments")]));
            if settings.fixed {
                row(ui, "Per span", |ui| slider(ui, &mut settings.segments, 1..=256, true));
            } else {
                row(ui, "Pixels", |ui| slider(ui, &mut settings.tolerance, 0.02..=20.0, true));
            }
            settings.segments = settings.segments.clamp(1, Quality::MAX_SEGMENTS);
            if settings.tolerance <= 0.0 {
                settings.tolerance = tolerance;
            }
            row(ui, "Lines", |ui| choice(ui, &mut settings.native_lines, &[(false, "wide"), (true, "native strips")]));
            row(ui, "Show", |ui| {
                ui.checkbox(&mut settings.vertices, "vertices");
                ui.checkbox(&mut settings.controls, "control points");
            });
        });
        let label = self.validating.as_ref().map_or("Validate against Horner".into(), |job| format!("{}…", job.label));
        self.button(ui, &label, Action::Validate);
        if let Some((passed, report)) = &self.verdict {
            ui.colored_label(if *passed { GOOD } else { BAD }, report);
        }
        self.figures(ui);
    }

    fn figures(&self, ui: &mut Ui) {
        heading(ui, "Last frame");
        let stats = self.canvas.view().and_then(|view| view.stats());
        let stats = stats.as_ref();
        let mut figures: Vec<(String, Option<String>)> = vec![
            ("Curves".into(), Some(text::count(self.content.scene().len() as u64))),
            ("Vertices".into(), stats.map(|stats| text::count(stats.vertex_count()))),
            ("Bytes sent".into(), stats.map(|stats| text::count(stats.bytes_uploaded()))),
        ];
        let time = |stage: Stage| stats.and_then(|stats| stats.gpu_time(stage)).map(text::time);
        figures.extend(Stage::ALL.iter().map(|&stage| (format!("{stage:?}"), time(stage))));
        egui::Grid::new("figures").spacing([6.0, 0.0]).min_col_width(72.0).show(ui, |ui| {
            for (name, value) in figures {
                ui.weak(name);
                ui.label(value.as_deref().unwrap_or("–"));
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
        ui.weak(&self.hardware.name);
    }
}

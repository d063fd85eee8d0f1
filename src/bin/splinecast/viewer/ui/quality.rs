//! The tab of the tessellation, and the last frame's figures.

use egui::Ui;
use splinecast::{
    Backend, Quality, gpu,
    picture::{Picture, QualityOptions},
};

use super::{
    number::slider,
    text,
    widgets::{choice, heading, row, table},
};
use crate::viewer::{
    action::{Action, Requests},
    content::Content,
    stage::Stage,
    state::Platform,
    status::Status,
    theme::{BAD, GOOD, WARNING},
};

pub fn settings(ui: &mut Ui, picture: &mut Picture) {
    heading(ui, "Drawing");
    let Picture { quality, look, .. } = picture;
    table(ui, "drawing", |ui| {
        let mut is_fixed = quality.segments.is_some();
        if row(ui, "Steps", |ui| choice(ui, &mut is_fixed, &[(false, "tolerance"), (true, "fixed segments")])) {
            *quality = QualityOptions { tolerance: None, segments: is_fixed.then_some(8) };
        }
        if let Some(segments) = &mut quality.segments {
            row(ui, "Per span", |ui| slider(ui, segments, 1..=256, true));
            *segments = (*segments).clamp(1, Quality::MAX_SEGMENTS);
        } else if let Quality::Tolerance(mut pixels) = quality.in_pixels()
            && row(ui, "Pixels", |ui| slider(ui, &mut pixels, 0.02..=20.0, true))
            && pixels > 0.0
        {
            quality.tolerance = Some(pixels);
        }
        row(ui, "Lines", |ui| choice(ui, &mut look.native_lines, &[(false, "wide"), (true, "native strips")]));
        row(ui, "Show", |ui| {
            ui.checkbox(&mut look.vertices, "vertices");
            if ui.checkbox(&mut look.control_points, "control points").changed() {
                look.control_polygon = look.control_points;
            }
        });
    });
}

pub fn validation(ui: &mut Ui, is_running: bool, status: &Status, requests: &mut Requests) {
    requests.button(ui, if is_running { "Validating…" } else { "Validate against Horner" }, Action::Validate);
    if let Some((passed, report)) = &status.verdict {
        ui.colored_label(if *passed { GOOD } else { BAD }, report);
    }
}

pub fn figures(ui: &mut Ui, content: &Content, stage: &Stage, platform: &Platform) {
    heading(ui, "Last frame");
    let Some(view) = stage.canvas.view() else {
        let is_on_cpu = platform.backend == Backend::Cpu || (platform.backend == Backend::Auto && platform.is_software);
        ui.label(format!("{} on the {}", text::curves(content.scene().len()), if is_on_cpu { "CPU" } else { "GPU" }));
        ui.weak(&platform.adapter);
        return;
    };
    let stats = view.stats();
    let stats = stats.as_ref();
    let mut figures: Vec<(String, Option<String>)> = vec![
        ("Curves".into(), Some(text::count(content.scene().len() as u64))),
        ("Vertices".into(), stats.map(|stats| text::count(stats.vertex_count()))),
        ("Bytes sent".into(), stats.map(|stats| text::count(stats.bytes_uploaded()))),
    ];
    let time = |stage: gpu::Stage| stats.and_then(|stats| stats.gpu_time(stage)).map(text::time);
    figures.extend(gpu::Stage::ALL.iter().map(|&stage| (format!("{stage:?}"), time(stage))));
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
    ui.weak(&platform.adapter);
}

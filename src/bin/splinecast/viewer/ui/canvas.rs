//! The words over the canvas.

use std::sync::atomic::Ordering;

use egui::{Align2, Area, Color32, CursorIcon, FontId, Frame, Id, Order, ProgressBar, Rect, Ui, Vec2, vec2};
use splinecast::Hit;

use super::{guides::Guides, selection::describe, text, widgets::title};
use crate::{
    report::plain,
    viewer::{
        action::{Action, Requests},
        pointer::{Grip, Tool},
        stage::Stage,
        state::Viewer,
        theme::{BAD, PANEL},
        work::Work,
    },
};

/// The most values that hovering lists.
const MOST_VALUES: usize = 12;

pub fn show_over(ui: &mut Ui, viewer: &mut Viewer) {
    if viewer.glimpse.is_some() {
        return banner(ui, viewer);
    }
    preview_sign(ui, &viewer.stage);
    Guides { work: &viewer.work, stage: &viewer.stage }.show(ui, viewer.editor.pointer.drag);
    let is_on_canvas = viewer.editor.pointer.place.is_some() && viewer.dialog.is_none();
    if viewer.editor.pointer.drag.is_some_and(|drag| !matches!(drag.grip, Grip::Box)) {
        viewer.context.set_cursor_icon(CursorIcon::Grabbing);
    } else if viewer.editor.tool != Tool::Select && is_on_canvas {
        viewer.context.set_cursor_icon(CursorIcon::Crosshair);
    } else if viewer.is_on_handle() {
        viewer.context.set_cursor_icon(CursorIcon::Grab);
    } else if let Some((hit, position)) = viewer.stage.canvas.hovered().zip(viewer.context.pointer_latest_pos())
        && is_on_canvas
    {
        // It keeps to the side of the pointer that has more room.
        let (is_right, is_low) = (position.x > viewer.stage.rect.center().x, position.y > viewer.stage.rect.center().y);
        let align = |is_far: bool| if is_far { egui::Align::Max } else { egui::Align::Min };
        let pivot = Align2([align(is_right), align(is_low)]);
        let area = Area::new(Id::unique("hover")).order(Order::Tooltip).interactable(false).fade_in(false);
        area.pivot(pivot).fixed_pos(position - 16.0 * pivot.to_sign()).show(&viewer.context.clone(), |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            card().show(ui, |ui| {
                describe(ui, hit.curve(), &viewer.work.content, &mut viewer.panel);
                list_values(ui, hit, &viewer.work);
            });
        });
    }
    if viewer.work.content.is_blank()
        && viewer.work.surroundings.is_empty()
        && viewer.editor.tool == Tool::Select
        && viewer.jobs.loading.is_none()
        && viewer.dialog.is_none()
    {
        welcome(ui, viewer.stage.rect, &mut viewer.requests);
    }
    banner(ui, viewer);
}

/// Says that the picture is not yet exact.
fn preview_sign(ui: &Ui, stage: &Stage) {
    let share = stage.canvas.share();
    if share < 1.0 {
        let words = format!("Preview: 1 curve in {}", text::count(share.recip() as u64));
        let words = ui.painter().layout_no_wrap(words, FontId::proportional(13.0), Color32::WHITE);
        let area = Align2::RIGHT_BOTTOM.anchor_size(stage.rect.right_bottom() - vec2(18.0, 14.0), words.size());
        ui.painter().rect_filled(area.expand2(vec2(8.0, 4.0)), 5.0, PANEL);
        ui.painter().galley(area.min, words, Color32::WHITE);
    }
}

/// The coordinates and the values under the pointer.
fn list_values(ui: &mut Ui, hit: Hit, work: &Work) {
    let content = &work.content;
    let Ok(curve) = content.curve(hit.curve()) else { return };
    // The canvas has found a curve that a trail may have cropped.
    let on_whole = work.picture.motion.trail.and_then(|_| curve.nearest(&hit.point()[..curve.dimension()]).ok());
    let t: f64 = on_whole.map_or(hit.t(), |nearest| nearest.t);
    let axis_dates = |axis: usize| content.header().axes().get(axis).and_then(|axis| axis.dates);
    let coordinate = |axis: usize| (["x", "y", "z"][axis], text::number_or_date(hit.point()[axis], axis_dates(axis)));
    let axes = (0..curve.dimension()).map(coordinate);
    let names = curve.value_names();
    let number = |name: &str| Some(text::number_or_date(curve.value_at(name, t)?, curve.dates(name)));
    let values = names.iter().map(|&name| (name, number(name).unwrap_or("missing".into())));
    let texts = curve.texts().map(|(name, text)| (name, plain(&format!("{text:.40}"))));
    ui.add_space(3.0);
    egui::Grid::new("values").spacing([12.0, 0.0]).min_col_width(0.0).min_row_height(16.0).show(ui, |ui| {
        for (name, value) in axes.chain(texts.chain(values).take(MOST_VALUES)) {
            ui.weak(plain(&format!("{name:.40}")));
            ui.label(value);
            ui.end_row();
        }
    });
}

fn welcome(ui: &Ui, canvas: Rect, requests: &mut Requests) {
    let area = Area::new(Id::unique("welcome")).fade_in(false).pivot(Align2::CENTER_CENTER);
    area.fixed_pos(canvas.center()).show(ui.ctx(), |ui| {
        card().inner_margin(20).show(ui, |ui| {
            title(ui, "splinecast");
            ui.label("Open a curve file, drop one here, or start from nothing.");
            ui.weak("Drawings, tractograms, grooms, tracks, tables and scene files");
            ui.add_space(6.0);
            ui.horizontal(|ui| {
                requests.button(ui, "Open a file…", Action::ChooseToOpen);
                requests.button(ui, "Draw a curve", Action::Draw);
                requests.button(ui, "See a demo", Action::Demo(&crate::demo::DEMOS[0]));
            });
        });
    });
}

fn banner(ui: &Ui, viewer: &mut Viewer) {
    let of_picture = viewer.sight().problem.as_deref().map(plain);
    let problem: Option<String> = viewer.status.problem.clone().or(of_picture).or(viewer
        .status
        .drawing_problem
        .as_ref()
        .map(ToString::to_string));
    let job = viewer.jobs.loading.as_ref().or(viewer.jobs.writing.first());
    job.inspect(|_| viewer.context.request_repaint_after_secs(0.2));
    let (words, color): (String, Color32) = match (job, problem, &viewer.editor.tool) {
        _ if ui.input(|input| !input.raw.hovered_files.is_empty()) => ("Drop to open".into(), Color32::WHITE),
        (Some(job), ..) => (format!("{}…", plain(&job.label)), Color32::WHITE),
        (None, Some(problem), _) => (problem, BAD),
        (.., Tool::Draw(_)) => {
            ("Click to add points. Enter ends the curve, and a click on its start closes it.".into(), Color32::WHITE)
        }
        (.., Tool::Box) => ("Drag a box over the curves".into(), Color32::WHITE),
        (.., Tool::Ball { .. }) => ("Click a curve to put the ball there".into(), Color32::WHITE),
        (.., Tool::Select) => return,
    };
    let share =
        viewer.jobs.loading.as_ref().map(|job| job.progress.thousandths.load(Ordering::Relaxed) as f32 / 1000.0);
    let area = Area::new(Id::unique(("banner", &words))).order(Order::Foreground).fade_in(false);
    let area = area.pivot(Align2::CENTER_TOP).fixed_pos(viewer.stage.rect.center_top() + 12.0 * Vec2::DOWN);
    let shown = area.interactable(share.is_some() || color == BAD).show(&viewer.context.clone(), |ui| {
        ui.set_max_width((viewer.stage.rect.width() - 60.0).clamp(40.0, 640.0));
        let frame: Frame = if color == BAD { card().stroke((1.0, BAD)) } else { card() };
        frame.show(ui, |ui| {
            ui.colored_label(color, words);
            let Some(share) = share else { return };
            ui.horizontal(|ui| {
                ui.add_sized(vec2(220.0, 18.0), ProgressBar::new(share).desired_width(220.0).show_percentage());
                if ui.button("Cancel").clicked() {
                    viewer.jobs.loading = None;
                }
            });
        });
    });
    if shown.response.clicked() {
        viewer.status.problem = None;
    }
}

fn card() -> Frame {
    Frame::new().fill(PANEL).corner_radius(6).inner_margin(9).stroke((1.0, Color32::from_rgb(60, 67, 92)))
}

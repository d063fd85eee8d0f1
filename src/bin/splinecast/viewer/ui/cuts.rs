//! The tab of slabs, planes, balls and masks.

use egui::{RangeSlider, Slider, SliderClamping, Ui};
use glam::DVec3;
use splinecast::picture::{Keep, Kept};

use super::{
    number::{WIDTH, number, slider},
    text,
    widgets::{choice, heading, name_box, row, table},
};
use crate::report::plain;
use crate::viewer::{
    action::{Action, Requests},
    pointer::Tool,
    shown::Shown,
    source::short_name,
    stage::Stage,
    values::Values,
    work::Work,
};

/// Of slabs, and of planes.
const MOST: usize = 6;
const PASSING: [(bool, &str); 2] = [(false, "pass through"), (true, "avoid it")];

pub struct CutsTab<'a> {
    pub work: &'a mut Work,
    pub values: &'a mut Values,
    pub tool: &'a mut Tool,
}

impl CutsTab<'_> {
    pub fn show(&mut self, ui: &mut Ui, shown: &mut Shown, stage: &Stage, requests: &mut Requests) {
        let [x, y, z] = ["x", "y", "z"].map(|axis| self.values.range(&self.work.content, axis));
        let corners = [0, 1].map(|end| DVec3::new(x[end], y[end], z[end]));
        ui.horizontal(|ui| {
            ui.weak("Add a");
            if ui.add_enabled(self.work.picture.values.keep.len() < MOST, egui::Button::new("slab")).clicked() {
                let name: &str = if z[0] < z[1] { "z" } else { "x" };
                let range = middle_third(self.values.range(&self.work.content, name));
                self.work.picture.values.keep.push(Keep::range(name, range));
            }
            if ui.add_enabled(self.work.picture.values.clip.len() < MOST, egui::Button::new("plane")).clicked() {
                // It takes away the near half, or in a flat view the right one.
                let [right, _, backward] = stage.axes(self.work);
                let normal = (-100.0 * if stage.is_flat() { right } else { backward }).round() / 100.0 + 0.0;
                self.work.picture.values.clip.push(normal.extend(-normal.dot(corners[0].midpoint(corners[1]))).into());
            }
            requests.button(ui, "ball", Action::PlaceBall { is_avoided: false });
            requests.button(ui, "mask…", Action::ChooseMask);
        });
        if !self.work.picture.values.has_cuts() && self.work.sieve.is_empty() {
            ui.weak("A slab keeps a range of a value or some of its categories, and a plane one side of itself. A ball or a mask keeps the whole curves that pass through it, or those that avoid it.");
            ui.weak("None of them changes what is saved.");
        }
        let slabs = std::mem::take(&mut self.work.picture.values.keep);
        self.work.picture.values.keep = each(ui, "Slab", slabs, |ui, _, slab| self.slab(ui, slab));
        let planes = std::mem::take(&mut self.work.picture.values.clip);
        self.work.picture.values.clip = each(ui, "Plane", planes, |ui, _, own| plane(ui, own, corners));
        let (balls, size) = (std::mem::take(&mut self.work.sieve.balls), corners[0].distance(corners[1]));
        self.work.sieve.balls = each(ui, "Ball", balls, |ui, index, ball| {
            row(ui, "Curves", |ui| choice(ui, &mut ball.is_avoided, &PASSING));
            triple(ui, "Centre", &mut ball.centre, size / 400.0);
            row(ui, "Radius", |ui| slider(ui, &mut ball.radius, size / 1000.0..=size / 2.0, true));
            ball.radius = ball.radius.max(0.0);
            if row(ui, "", |ui| ui.button("Put it on a curve")).clicked() {
                *self.tool = Tool::Ball { index, is_avoided: ball.is_avoided };
            }
        });
        let masks = std::mem::take(&mut self.work.sieve.masks);
        self.work.sieve.masks = each(ui, "Mask", masks, |ui, _, mask| {
            row(ui, "File", |ui| ui.label(plain(&format!("{:.28}", short_name(&mask.file)))));
            row(ui, "Curves", |ui| choice(ui, &mut mask.is_avoided, &PASSING));
        });
        if !self.work.sieve.is_empty() {
            ui.horizontal(|ui| {
                ui.label(format!("{} pass", text::curves(shown.visible_count(self.work))));
                requests.button(ui, "Select them", Action::SelectAll);
            });
        }
    }

    fn slab(&mut self, ui: &mut Ui, keep: &mut Keep) {
        let content = &self.work.content;
        let names = self.values.names(content);
        let mut chosen = Some(keep.name.clone());
        if row(ui, "Value", |ui| name_box(ui, "value", &mut chosen, None, &names)) {
            let name = chosen.unwrap_or_default();
            *keep = match self.values.labels(content, &name) {
                Some(labels) => Keep { kept: Kept::Categories(labels[..1].to_vec()), name },
                None => Keep::range(&name, middle_third(self.values.range(content, &name))),
            };
        }
        let range = match &mut keep.kept {
            Kept::Categories(kept) => {
                return categories(ui, self.values.labels(content, &keep.name).unwrap_or_default(), kept);
            }
            Kept::Range(range) => *range,
        };
        let range = range.map(f64::from);
        let [least, most] = self.values.range(content, &keep.name);
        // An open end shows as the end of the data.
        let before = [0, 1].map(|end| if range[end].is_finite() { range[end] } else { [least, most][end] });
        let [mut low, mut high] = before;
        row(ui, "Keep", |ui| {
            ui.spacing_mut().slider_width = 182.0;
            ui.add(
                RangeSlider::new(&mut low, &mut high, least..=most).clamping(SliderClamping::Never).show_value(false),
            );
        });
        row(ui, "", |ui| [&mut low, &mut high].map(|end| number(ui, end, (most - least) / 200.0, 88.0)));
        if let Some(dates) = self.values.dates(content, &keep.name) {
            row(ui, "From", |ui| ui.label(dates.format(low)));
            row(ui, "To", |ui| ui.label(dates.format(high)));
        }
        if low != before[0] {
            *keep = Keep::range(&keep.name, [low, range[1].max(low)]);
        } else if high != before[1] {
            *keep = Keep::range(&keep.name, [range[0].min(high), high]);
        }
    }
}

/// The last label that is kept cannot be taken out.
fn categories(ui: &mut Ui, labels: &[String], kept: &mut Vec<String>) {
    for (index, label) in labels.iter().enumerate() {
        let mut is_kept = kept.contains(label);
        let heading: &str = if index == 0 { "Keep" } else { "" };
        if row(ui, heading, |ui| ui.checkbox(&mut is_kept, plain(&format!("{label:.26}")))).changed() {
            match is_kept {
                true => kept.push(label.clone()),
                false if kept.len() > 1 => kept.retain(|own| own != label),
                false => {}
            }
        }
    }
}

/// Edits each item under a heading, and gives those that were not removed.
fn each<T>(ui: &mut Ui, kind: &str, items: Vec<T>, mut edit: impl FnMut(&mut Ui, usize, &mut T)) -> Vec<T> {
    let kept = items.into_iter().enumerate().filter_map(|(index, mut item)| {
        let shown = ui.push_id((kind, index), |ui| {
            ui.add_space(4.0);
            let removed = ui.horizontal(|ui| {
                heading(ui, kind);
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| ui.button("Remove").clicked())
                    .inner
            });
            table(ui, "fields", |ui| edit(ui, index, &mut item));
            removed.inner
        });
        (!shown.inner).then_some(item)
    });
    kept.collect()
}

fn plane(ui: &mut Ui, plane: &mut [f64; 4], [min, max]: [DVec3; 2]) {
    let before = *plane;
    triple(ui, "Normal", &mut plane[..3], 0.01);
    let (normal, centre) = (DVec3::from_slice(plane), min.midpoint(max));
    // A plane that is turned stays as far from the middle of the content.
    plane[3] += (DVec3::from_slice(&before) - normal).dot(centre);
    let (middle, reach) = (-normal.dot(centre), normal.abs().dot(max - centre));
    row(ui, "Offset", |ui| {
        ui.add(
            Slider::new(&mut plane[3], middle - reach..=middle + reach)
                .clamping(SliderClamping::Never)
                .show_value(false),
        );
        number(ui, &mut plane[3], reach / 100.0, WIDTH);
    });
    if row(ui, "", |ui| ui.button("Keep the other side")).clicked() {
        *plane = plane.map(|number| 0.0 - number);
    }
}

fn triple(ui: &mut Ui, label: &str, numbers: &mut [f64], speed: f64) {
    row(ui, label, |ui| numbers.iter_mut().for_each(|own| _ = number(ui, own, speed, 57.0)));
}

fn middle_third([low, high]: [f64; 2]) -> [f64; 2] {
    [1.0, 2.0].map(|thirds| low + (high - low) * thirds / 3.0)
}

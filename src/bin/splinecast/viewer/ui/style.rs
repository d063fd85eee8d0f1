//! Edits strokes. Each change sets one thing, so that many curves keep all else that tells them apart.

use egui::Ui;
use splinecast::{Arrows, Cap, Join, Paint, Stroke, StyleOverrides, Units};

use super::{
    number::{WIDTH, number, slider},
    widgets::{color_button, named_choice, row, table},
};

type Restyle = Box<dyn Fn(&Stroke) -> Stroke>;

/// Shows one stroke, and gives what the user did to it in this frame.
pub fn edit(ui: &mut Ui, shown: &Stroke) -> Option<Restyle> {
    let mut changes: Vec<Restyle> = Vec::new();
    table(ui, "style", |ui| {
        let (mut opacity, mut cap, mut join, mut arrows) = (shown.opacity(), shown.cap(), shown.join(), shown.arrows());
        changes.extend(row(ui, "Colour", |ui| paint(ui, shown)));
        if row(ui, "Opacity", |ui| slider(ui, &mut opacity, 0.0..=1.0, false)) {
            changes.push(Box::new(move |stroke| stroke.clone().with_opacity(opacity.clamp(0.0, 1.0))));
        }
        changes.extend(row(ui, "Width", |ui| width(ui, shown)));
        if row(ui, "Cap", |ui| named_choice(ui, &mut cap, &[Cap::Butt, Cap::Round, Cap::Square])) {
            changes.push(Box::new(move |stroke| stroke.clone().with_cap(cap)));
        }
        if row(ui, "Join", |ui| named_choice(ui, &mut join, &[Join::Miter, Join::Round, Join::Bevel])) {
            changes.push(Box::new(move |stroke| stroke.clone().with_join(join)));
        }
        changes.extend(row(ui, "Dashes", |ui| dashes(ui, shown)));
        if row(ui, "Arrows", |ui| {
            named_choice(ui, &mut arrows, &[Arrows::None, Arrows::Start, Arrows::End, Arrows::Both])
        }) {
            changes.push(Box::new(move |stroke| stroke.clone().with_arrows(arrows)));
        }
    });
    changes.pop()
}

fn paint(ui: &mut Ui, shown: &Stroke) -> Option<Restyle> {
    let mut chosen: Option<Paint<'static>> = color_button(ui, shown.paint()).map(Paint::Solid);
    for (paint, name) in [(Paint::Automatic, "auto"), (Paint::Direction, "direction")] {
        if ui.selectable_label(shown.paint() == paint, name).clicked() {
            chosen = Some(paint);
        }
    }
    let paint = chosen?;
    Some(Box::new(move |stroke| stroke.clone().with_paint(paint)))
}

/// A taper keeps its proportions.
fn width(ui: &mut Ui, shown: &Stroke) -> Option<Restyle> {
    let (mut width, units) = (shown.width(), shown.units());
    let changed = length(ui, &mut width);
    ui.weak(if units == Units::Pixels { "px" } else { "world units" });
    let restyle = move |stroke: &Stroke| match stroke.widths() {
        _ if stroke.units() != units && units == Units::Pixels => {
            StyleOverrides::default().with_width(width).apply(stroke)
        }
        widths @ [_, _, ..] if stroke.width() > 0.0 => {
            let widths: Vec<f32> = widths.iter().map(|old| old / stroke.width() * width).collect();
            stroke.clone().with_units(units).with_widths(&widths)
        }
        _ => stroke.clone().with_units(units).with_width(width),
    };
    changed.then(|| Box::new(restyle) as Restyle)
}

fn dashes(ui: &mut Ui, shown: &Stroke) -> Option<Restyle> {
    let (mut dashes, mut dashed) = (shown.dashes().to_vec(), !shown.dashes().is_empty());
    if ui.checkbox(&mut dashed, "").changed() {
        let on: f32 = if dashed { 1.0 } else { 0.0 };
        return Some(Box::new(move |stroke| {
            stroke.clone().with_dashes(&[4.0, 3.0].map(|widths| on * widths * stroke.width()))
        }));
    }
    let changes = dashes.iter_mut().take(2).map(|dash| length(ui, dash)).filter(|&changed| changed).count();
    (changes > 0).then(|| Box::new(move |stroke: &Stroke| stroke.clone().with_dashes(&dashes)) as Restyle)
}

fn length(ui: &mut Ui, value: &mut f32) -> bool {
    let changed = number(ui, value, f64::from(*value) / 60.0, WIDTH);
    *value = value.max(0.0);
    changed
}

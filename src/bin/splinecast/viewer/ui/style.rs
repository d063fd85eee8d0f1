//! Edits a stroke.

use egui::{DragValue, Ui};
use splinecast::{Arrows, Cap, Color, Join, Paint, Stroke, Units};

use super::widgets::{choice, row, slider, table};

/// The stroke as the user changed it in this frame, if at all.
pub fn edit(ui: &mut Ui, old: &Stroke) -> Option<Stroke> {
    let mut stroke = old.clone();
    table(ui, "style", |ui| {
        stroke = row(ui, "Colour", |ui| paint(ui, old));
        let (mut opacity, mut cap, mut join, mut arrows) = (old.opacity(), old.cap(), old.join(), old.arrows());
        row(ui, "Opacity", |ui| ui.add(slider(&mut opacity, 0.0..=1.0)));
        let widths = row(ui, "Width", |ui| widths(ui, old));
        row(ui, "Cap", |ui| {
            choice(ui, &mut cap, &[(Cap::Butt, "butt"), (Cap::Round, "round"), (Cap::Square, "square")])
        });
        let joins = [(Join::Miter, "miter"), (Join::Round, "round"), (Join::Bevel, "bevel")];
        row(ui, "Join", |ui| choice(ui, &mut join, &joins));
        let dashes = row(ui, "Dashes", |ui| dashes(ui, old));
        let ends = [(Arrows::None, "none"), (Arrows::Start, "start"), (Arrows::End, "end"), (Arrows::Both, "both")];
        row(ui, "Arrows", |ui| choice(ui, &mut arrows, &ends));
        let shaped = stroke.clone().with_opacity(opacity).with_widths(&widths).with_cap(cap).with_join(join);
        stroke = shaped.with_dashes(&dashes).with_arrows(arrows);
    });
    (stroke != *old).then_some(stroke)
}

fn paint(ui: &mut Ui, stroke: &Stroke) -> Stroke {
    let mut paint = stroke.paint();
    let mut color = match paint {
        Paint::Solid(color) | Paint::Gradient(&[color, ..]) => color,
        _ => Color::rgb(128, 128, 128),
    }
    .to_array();
    if ui.color_edit_button_srgba_unmultiplied(&mut color).changed() {
        paint = Paint::Solid(color.into());
    }
    choice(ui, &mut paint, &[(Paint::Automatic, "auto"), (Paint::Direction, "direction")]);
    stroke.clone().with_paint(paint)
}

/// A taper keeps its proportions.
fn widths(ui: &mut Ui, stroke: &Stroke) -> Vec<f32> {
    let mut width = stroke.width();
    let units = if stroke.units() == Units::Pixels { " px" } else { " world units" };
    match (ui.add(length(&mut width).suffix(units)).changed(), stroke.widths()) {
        (false, widths) => widths.to_vec(),
        (true, widths @ [_, _, ..]) if stroke.width() > 0.0 => {
            widths.iter().map(|old| old / stroke.width() * width).collect()
        }
        (true, _) => vec![width],
    }
}

fn dashes(ui: &mut Ui, stroke: &Stroke) -> Vec<f32> {
    let (mut dashes, mut dashed) = (stroke.dashes().to_vec(), !stroke.dashes().is_empty());
    if ui.checkbox(&mut dashed, "").changed() {
        dashes = if dashed { vec![4.0 * stroke.width(), 3.0 * stroke.width()] } else { Vec::new() };
    }
    for dash in dashes.iter_mut().take(2) {
        ui.add(length(dash));
    }
    dashes
}

fn length(value: &mut f32) -> DragValue<'_> {
    let speed = if *value > 0.0 { *value / 60.0 } else { 0.05 };
    DragValue::new(value).speed(speed).range(0.0..=1e30).clamp_existing_to_range(false).update_while_editing(false)
}

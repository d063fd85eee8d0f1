//! Edits what a curve's family has.

use egui::{CollapsingHeader, DragValue, ScrollArea, Ui};
use splinecast::{Curve, CurveError, Family};

use super::widgets::{row, slider, table};
use crate::viewer::handle::with_tangent;

/// The curve as the user changed it in this frame, if at all.
type Edit = Option<Result<Curve, CurveError>>;

pub fn edit(ui: &mut Ui, curve: &Curve) -> Edit {
    if curve.family() != Family::Path {
        return [parameters(ui, curve), lists(ui, curve)].into_iter().flatten().next();
    }
    let (slot, last) = (ui.scope_id().with("piece"), curve.pieces().len() - 1);
    let mut index: usize = ui.data(|data| data.get_temp(slot)).unwrap_or(0).min(last);
    ui.horizontal(|ui| {
        ui.weak("Piece");
        ui.add(DragValue::new(&mut index).range(0..=last).speed(0.1));
        ui.label(super::text::kind(&curve.pieces()[index]));
    });
    ui.data_mut(|data| data.insert_temp(slot, index));
    edit(ui, &curve.pieces()[index]).map(|piece| curve.with_piece_replaced(index, &piece?))
}

fn parameters(ui: &mut Ui, curve: &Curve) -> Edit {
    let mut edit: Edit = None;
    table(ui, "parameters", |ui| {
        // The uniform B-spline is the beta-spline of bias 1 and tension 0.
        let shape = curve.bias_and_tension().or((curve.family() == Family::BSpline).then_some((1.0, 0.0)));
        if let Some((mut bias, mut tension)) = shape {
            let biased = row(ui, "Bias", |ui| ui.add(slider(&mut bias, 0.1..=10.0).logarithmic(true)));
            let tensed = row(ui, "Tension", |ui| ui.add(slider(&mut tension, 0.0..=50.0)));
            edit = (biased | tensed).changed().then(|| curve.with_bias_and_tension(bias, tension));
        }
        if let Some(mut alpha) = curve.alpha()
            && row(ui, "Alpha", |ui| ui.add(slider(&mut alpha, 0.0..=1.0))).changed()
        {
            edit = Some(curve.with_alpha(alpha));
        }
        let mut closed = curve.is_closed();
        if matches!(curve.family(), Family::Polyline | Family::BSpline | Family::CatmullRom | Family::Beta)
            && row(ui, "Ends", |ui| ui.checkbox(&mut closed, "closed")).changed()
        {
            edit = Some(curve.with_closed(closed));
        }
    });
    edit
}

fn lists(ui: &mut Ui, curve: &Curve) -> Edit {
    let mut edit: Edit = None;
    if let Some(knots) = curve.knots()
        && let Some((index, mut knots)) = list(ui, "Knots", knots, 4, spread(knots))
    {
        // A knot pushes its neighbours along, which keeps them in order.
        let moved = knots[index];
        knots[..index].iter_mut().for_each(|knot| *knot = knot.min(moved));
        knots[index..].iter_mut().for_each(|knot| *knot = knot.max(moved));
        edit = Some(curve.with_knots(knots));
    }
    if matches!(curve.family(), Family::Bezier | Family::Nurbs) {
        let weights = curve.weights().map_or_else(|| vec![1.0; curve.control_points().len()], <[f64]>::to_vec);
        if let Some((index, mut changed)) = list(ui, "Weights", &weights, 4, 4.0) {
            if changed[index] <= 0.0 {
                changed[index] = weights[index].min(0.01);
            }
            edit = Some(curve.with_weights(changed));
        }
    }
    let dimension = curve.dimension();
    if let Some(tangents) = curve.hermite_tangents().map(|tangents| tangents.flatten().copied().collect::<Vec<f64>>())
        && let Some((index, changed)) = list(ui, "Tangents", &tangents, dimension, spread(&tangents))
    {
        let point = index / dimension;
        edit = Some(with_tangent(curve, point, changed[point * dimension..][..dimension].into()));
    }
    if let Some(mut matrix) = curve.basis_matrix().filter(|_| curve.family() == Family::Basis)
        && let Some((index, changed)) = list(ui, "Basis matrix", matrix.as_flattened(), 4, 2.0)
    {
        matrix[index / 4][index % 4] = changed[index];
        edit = Some(curve.with_basis_matrix(matrix));
    }
    let size = curve.control_bounds().diagonal();
    if let Some((index, changed)) = list(ui, "Points", curve.coordinates(), dimension, size) {
        let point = index / dimension;
        edit = Some(curve.with_control_point(point, &changed[point * dimension..][..dimension]));
    }
    edit
}

fn spread(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max) - values.iter().copied().fold(f64::MAX, f64::min)
}

/// Numbers in rows, which a long drag changes by about `range`. Gives the one that changed, and them all.
fn list(ui: &mut Ui, title: &str, values: &[f64], columns: usize, range: f64) -> Option<(usize, Vec<f64>)> {
    let (mut changed, height) = (None, ui.spacing().interact_size.y);
    let speed = if range > 0.0 { range / 400.0 } else { 0.01 };
    CollapsingHeader::new(title).default_open(title != "Points").show_unindented(ui, |ui| {
        let width = (ui.available_width() - 8.0) / columns as f32 - ui.spacing().item_spacing.x;
        let area = ScrollArea::vertical().id_salt(title).max_height(5.0 * height).auto_shrink([false, true]);
        area.show_rows(ui, height, values.len().div_ceil(columns), |ui, rows| {
            for row in rows {
                ui.horizontal(|ui| {
                    for index in row * columns..values.len().min((row + 1) * columns) {
                        let mut value = values[index];
                        let field = DragValue::new(&mut value).speed(speed).update_while_editing(false);
                        if ui.add_sized([width, height], field.clip_text(true)).changed() {
                            let mut all = values.to_vec();
                            all[index] = value;
                            changed = Some((index, all));
                        }
                    }
                });
            }
        });
    });
    changed
}

//! Edits a curve's points, and what its family has.

use egui::{Button, CollapsingHeader, RichText, ScrollArea, Ui};
use splinecast::{Curve, CurveError, Family};

use super::{
    number::{number, slider},
    text,
    widgets::{row, table},
};
use crate::viewer::{
    handle::{Handle, with_tangent},
    points::locate,
};

/// The curve as the user changed it in this frame, if at all.
type Edit = Option<Result<Curve, CurveError>>;

/// The rows of a list that are in sight.
const ROWS: f32 = 5.0;
const GAP: f32 = 3.0;
/// The width of the row numbers.
const MARGIN: f32 = 40.0;
const AXES: [&str; 3] = ["x", "y", "z"];

/// The table of points. It follows the selected handle, and a row's number selects that.
pub fn points(ui: &mut Ui, curve: &Curve, handle: &mut Option<Handle>) -> Edit {
    let (dimension, size) = (curve.dimension(), curve.control_bounds().diagonal());
    let mut row: Option<usize> = handle.map(Handle::index);
    let changed = Grid { headers: &AXES[..dimension], columns: dimension, range: size }.show(
        ui,
        curve.coordinates(),
        Some(&mut row),
    );
    if row != handle.map(Handle::index) {
        *handle = row.map(Handle::Point);
    }
    changed.map(|(index, all)| {
        curve.with_control_point(index / dimension, &all[index / dimension * dimension..][..dimension])
    })
}

/// Of a path, those of the piece that has the selected handle.
pub fn parameters(ui: &mut Ui, curve: &Curve, handle: Option<Handle>) -> Edit {
    if curve.family() != Family::Path {
        return shape(ui, curve).or(lists(ui, curve));
    }
    let (index, _) = locate(curve, handle.map_or(0, Handle::index));
    let piece = &curve.pieces()[index];
    ui.weak(format!("Piece {index}: {}", text::kind(piece)));
    parameters(ui, piece, None).map(|piece| curve.with_piece_replaced(index, &piece?))
}

fn shape(ui: &mut Ui, curve: &Curve) -> Edit {
    let mut edit: Edit = None;
    table(ui, "parameters", |ui| {
        // The uniform B-spline is the beta-spline of bias 1 and tension 0.
        let shape = curve.bias_and_tension().or((curve.family() == Family::BSpline).then_some((1.0, 0.0)));
        if let Some((mut bias, mut tension)) = shape {
            let biased = row(ui, "Bias", |ui| slider(ui, &mut bias, 0.1..=10.0, true));
            let tensed = row(ui, "Tension", |ui| slider(ui, &mut tension, 0.0..=50.0, false));
            edit = (biased || tensed).then(|| curve.with_bias_and_tension(bias, tension));
        }
        if let Some(mut alpha) = curve.alpha()
            && row(ui, "Alpha", |ui| slider(ui, &mut alpha, 0.0..=1.0, false))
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
        && let Some((index, mut knots)) = list(ui, "Knots", knots, &[], spread(knots))
    {
        // A knot pushes its neighbours along, which keeps them in order.
        let moved = knots[index];
        knots[..index].iter_mut().for_each(|knot| *knot = knot.min(moved));
        knots[index..].iter_mut().for_each(|knot| *knot = knot.max(moved));
        edit = Some(curve.with_knots(knots));
    }
    if matches!(curve.family(), Family::Bezier | Family::Nurbs) {
        let weights = curve.weights().map_or_else(|| vec![1.0; curve.point_count()], <[f64]>::to_vec);
        if let Some((index, mut changed)) = list(ui, "Weights", &weights, &[], 4.0) {
            if changed[index] <= 0.0 {
                changed[index] = weights[index].min(0.01);
            }
            edit = Some(curve.with_weights(changed));
        }
    }
    let dimension = curve.dimension();
    if let Some(tangents) = curve.hermite_tangents().map(|tangents| tangents.flatten().copied().collect::<Vec<f64>>())
        && let Some((index, changed)) = list(ui, "Tangents", &tangents, &AXES[..dimension], spread(&tangents))
    {
        let point = index / dimension;
        edit = Some(with_tangent(curve, point, changed[point * dimension..][..dimension].into()));
    }
    if let Some(mut matrix) = curve.basis_matrix().filter(|_| curve.family() == Family::Basis)
        && let Some((index, changed)) = list(ui, "Basis matrix", matrix.as_flattened(), &["P0", "P1", "P2", "P3"], 2.0)
    {
        matrix[index / 4][index % 4] = changed[index];
        edit = Some(curve.with_basis_matrix(matrix));
    }
    edit
}

fn spread(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max) - values.iter().copied().fold(f64::MAX, f64::min)
}

fn list(ui: &mut Ui, title: &str, values: &[f64], headers: &[&str], range: f64) -> Option<(usize, Vec<f64>)> {
    let grid = Grid { headers, columns: if headers.is_empty() { 4 } else { headers.len() }, range };
    // Weights that are all 1 are seldom wanted.
    let is_plain = title == "Weights" && values.iter().all(|&weight| weight == 1.0);
    let header = CollapsingHeader::new(title).default_open(!is_plain);
    header.show_unindented(ui, |ui| grid.show(ui, values, None)).body_returned.flatten()
}

/// Numbers in numbered rows. Without headers, a row has the number of its first value.
struct Grid<'a> {
    headers: &'a [&'a str],
    columns: usize,
    /// About how far a long drag changes a number.
    range: f64,
}

impl Grid<'_> {
    /// Gives the index of the number that changed, and them all.
    fn show(&self, ui: &mut Ui, values: &[f64], mut selected: Option<&mut Option<usize>>) -> Option<(usize, Vec<f64>)> {
        let (columns, height, mut changed) = (self.columns, ui.spacing().interact_size.y, None);
        let width = (ui.available_width() - MARGIN - 8.0) / columns as f32 - GAP;
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing = egui::Vec2::splat(GAP);
            if !self.headers.is_empty() {
                ui.horizontal(|ui| {
                    for (header, width) in
                        [("#", MARGIN)].into_iter().chain(self.headers.iter().map(|&header| (header, width)))
                    {
                        ui.add_sized([width, 12.0], egui::Label::new(RichText::new(header).weak()));
                    }
                });
            }
            let mut area = ScrollArea::vertical().max_height(ROWS * (height + GAP)).auto_shrink([false, true]);
            let (slot, current) = (ui.scope_id().with("followed"), selected.as_deref().copied().flatten());
            let followed = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(slot, None), current));
            if let Some(row) = current.filter(|_| followed != current) {
                area = area.vertical_scroll_offset((row as f32 - 2.0).max(0.0) * (height + GAP));
            }
            area.min_scrolled_height(0.0).show_rows(ui, height, values.len().div_ceil(columns), |ui, rows| {
                for row in rows {
                    ui.horizontal(|ui| {
                        let label =
                            RichText::new((if self.headers.is_empty() { row * columns } else { row }).to_string());
                        let button =
                            Button::selectable(current == Some(row), label).sense(egui::Sense::CLICK).truncate();
                        ui.spacing_mut().button_padding.x = 0.0;
                        if ui.add_sized([MARGIN, height], button).clicked()
                            && let Some(selected) = &mut selected
                        {
                            **selected = Some(row);
                            // It is in sight already.
                            ui.data_mut(|data| data.insert_temp(slot, Some(row)));
                        }
                        for index in row * columns..values.len().min((row + 1) * columns) {
                            let mut value = values[index];
                            if number(ui, &mut value, self.range / 400.0, width) {
                                changed.insert((index, values.to_vec())).1[index] = value;
                            }
                        }
                    });
                }
            });
        });
        changed
    }
}

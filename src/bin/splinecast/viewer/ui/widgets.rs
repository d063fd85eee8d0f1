//! Small widgets that the panels share.

use egui::{RichText, Ui};

use crate::viewer::theme::ACCENT;

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(8.0);
    ui.label(RichText::new(text.to_uppercase()).size(11.0).extra_letter_spacing(1.2).color(ACCENT));
}

/// Two columns, for labels and their values.
pub fn table(ui: &mut Ui, id: &str, rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(id).num_columns(2).min_col_width(72.0).show(ui, rows);
}

/// A row of a [`table`].
pub fn row<T>(ui: &mut Ui, label: &str, value: impl FnOnce(&mut Ui) -> T) -> T {
    ui.weak(label);
    let result = ui.horizontal(value).inner;
    ui.end_row();
    result
}

/// Buttons of which one is on. True if another was chosen.
pub fn choice<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, options: &[(T, &str)]) -> bool {
    let before = *value;
    for &(option, label) in options {
        ui.selectable_value(value, option, label);
    }
    *value != before
}

/// A slider that leaves a value outside its range alone.
pub fn slider<T: egui::emath::Numeric>(value: &mut T, range: std::ops::RangeInclusive<T>) -> egui::Slider<'_> {
    egui::Slider::new(value, range).clamping(egui::SliderClamping::Never)
}

//! Small widgets that the panels share.

use egui::{
    Button, Color32, ComboBox, Popup, PopupCloseBehavior, Rect, Response, RichText, Ui,
    color_picker::{Alpha, color_picker_color32},
    vec2,
};
use splinecast::{Color, Paint};

use crate::viewer::theme::{ACCENT, color32};

/// Colours that are easy to tell apart, after Okabe and Ito, and three greys.
const PALETTE: [[u8; 3]; 10] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [230, 159, 0],
    [86, 180, 233],
    [240, 228, 66],
    [0, 0, 0],
    [128, 128, 128],
    [255, 255, 255],
];

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(4.0);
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

/// A choice among settings that display as their names.
pub fn named_choice<T: Copy + PartialEq + ToString>(ui: &mut Ui, value: &mut T, options: &[T]) -> bool {
    options
        .iter()
        .fold(false, |changed, &option| ui.selectable_value(value, option, option.to_string()).changed() | changed)
}

pub fn title(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).size(18.0).color(Color32::WHITE));
}

/// Chooses one of the names, or with `none` given, none of them. True if another was chosen.
pub fn name_box(ui: &mut Ui, id: &str, name: &mut Option<String>, none: Option<&str>, names: &[String]) -> bool {
    let before = name.clone();
    let shown: String = name.as_deref().or(none).unwrap_or_default().into();
    ComboBox::from_id_salt(id).width(140.0).height(360.0).truncate().selected_text(shown).show_ui(ui, |ui| {
        if let Some(none) = none {
            ui.selectable_value(name, None, none);
        }
        for own in names {
            ui.selectable_value(name, Some(own.clone()), own);
        }
    });
    *name != before
}

/// Shows a paint in the response's rectangle, and offers colours when that is clicked. Gives the one that is chosen.
pub fn swatch(ui: &Ui, response: &Response, paint: Paint<'_>) -> Option<Color> {
    let stripes: Vec<Color> = match paint {
        Paint::Solid(color) => vec![color],
        Paint::Gradient(colors) => (0..4).map(|step| colors[step * (colors.len() - 1) / 3]).collect(),
        Paint::Direction => [[220, 50, 50], [50, 200, 50], [70, 90, 240]].map(Color::from).into(),
        _ => vec![Color::rgb(20, 20, 20), Color::rgb(235, 235, 235)],
    };
    let (rect, width) = (response.rect, response.rect.width() / stripes.len() as f32);
    for (index, &color) in stripes.iter().enumerate() {
        let stripe = Rect::from_min_size(rect.min + vec2(index as f32 * width, 0.0), vec2(width, rect.height()));
        ui.painter().rect_filled(stripe, 0.0, color32(color).to_opaque());
    }
    ui.painter().rect_stroke(rect, 1.0, (1.0, Color32::from_gray(110)), egui::StrokeKind::Outside);

    let popup = Popup::menu(response).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let shown = popup.show(|ui| {
        let mut chosen: Option<Color> = None;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for color in PALETTE.map(Color::from) {
                let button = Button::new("").fill(color32(color)).stroke((1.0, Color32::from_gray(110)));
                if ui.add(button.min_size(vec2(24.0, 24.0))).clicked() {
                    chosen = Some(color);
                    ui.close();
                }
            }
        });
        let mut color = color32(stripes[0]).to_opaque();
        ui.spacing_mut().slider_width = 276.0;
        color_picker_color32(ui, &mut color, Alpha::Opaque)
            .then(|| Color::rgb(color.r(), color.g(), color.b()))
            .or(chosen)
    });
    shown?.inner
}

/// A [`swatch`] in a row of widgets.
pub fn color_button(ui: &mut Ui, paint: Paint<'_>) -> Option<Color> {
    let (_, response) = ui.allocate_exact_size(vec2(38.0, 16.0), egui::Sense::click());
    swatch(ui, &response, paint)
}

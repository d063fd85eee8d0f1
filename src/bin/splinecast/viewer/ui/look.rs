//! The tab of values, light, annotation, and the style of all curves.

use egui::{ComboBox, Rect, TextEdit, Ui, vec2};
use splinecast::{
    Color, Colormap, Density, Paint, Shading,
    picture::{AnnotationOptions, Coloring, LookOptions, StyleOptions, ValueOptions},
};

use super::{
    number::{WIDTH, number, slider},
    time,
    widgets::{choice, color_button, heading, name_box, named_choice, row, table},
};
use crate::viewer::{theme::color32, values::Values, work::Work};

const DENSITIES: [(Option<Density>, &str); 4] =
    [(None, "off"), (Some(Density::Linear), "linear"), (Some(Density::Log), "log"), (Some(Density::Equalized), "rank")];

pub fn show(ui: &mut Ui, work: &mut Work, known: &mut Values) {
    heading(ui, "Values");
    table(ui, "values", |ui| {
        values(ui, work, known);
        time::settings(ui, work, known);
    });
    heading(ui, "Light");
    table(ui, "light", |ui| light(ui, &mut work.picture.look));
    heading(ui, "Annotation");
    table(ui, "annotation", |ui| annotation(ui, &mut work.picture.annotation));
    heading(ui, "All curves");
    table(ui, "all curves", |ui| style(ui, &mut work.picture.style));
}

fn values(ui: &mut Ui, work: &mut Work, known: &mut Values) {
    let names = known.names(&work.content);
    let values = &mut work.picture.values;
    let density = &mut work.picture.look.density;
    let has_new_name =
        row(ui, "Colour by", |ui| name_box(ui, "colour", &mut values.color_by, Some("own colour"), &names));
    if row(ui, "Density", |ui| choice(ui, density, &DENSITIES)) || has_new_name {
        values.color_range = None;
    }
    if values.color_by.is_some() || density.is_some() {
        let name = values.color_by.as_ref().filter(|_| density.is_none());
        let whole = name.map(|name| known.range(&work.content, name));
        let is_category = name.is_some_and(|name| known.labels(&work.content, name).is_some());
        row(ui, "Map", |ui| colormap(ui, &mut values.colormap, if is_category { "tab10" } else { "viridis" }));
        if !is_category {
            row(ui, "Range", |ui| color_range(ui, values, whole));
        }
    }
    // Without a value, a legend lists the files, names or layers.
    let is_bar =
        density.is_some() || values.color_by.as_ref().is_some_and(|name| known.labels(&work.content, name).is_none());
    let annotation = &mut work.picture.annotation;
    let mut has_key = annotation.has_key();
    let label: &str = if is_bar { "colour bar" } else { "legend" };
    if row(ui, "", |ui| ui.checkbox(&mut has_key, label)).changed() || has_new_name {
        annotation.colorbar = has_key && is_bar;
        annotation.legend = has_key && !is_bar;
    }
    let numbers = known.numbers(&work.content);
    row(ui, "Width by", |ui| name_box(ui, "width", &mut values.width_by, Some("own width"), &numbers));
    values.width_range.take_if(|_| values.width_by.is_none());
    let mut widths = values.width_range.unwrap_or(ValueOptions::WIDTHS);
    if values.width_by.is_some() && row(ui, "Pixels", |ui| pair(ui, &mut widths, 0.05)) {
        values.width_range = Some(widths.map(|width| width.max(0.0)));
    }
}

/// `whole` is the value's range. A density has none that is known here.
fn color_range(ui: &mut Ui, values: &mut ValueOptions, whole: Option<[f64; 2]>) {
    let [low, high] = whole.unwrap_or([0.0, 10.0]);
    let mut range = values.color_range.map_or([low, high], |range| range.map(f64::from));
    let mut is_automatic = values.color_range.is_none();
    let mut changed = ui.checkbox(&mut is_automatic, "auto").changed();
    if (whole.is_some() || !is_automatic) && pair(ui, &mut range, (high - low) / 200.0) {
        changed = true;
        is_automatic = false;
    }
    if changed && (is_automatic || range[0] != range[1]) {
        values.color_range = Some(range.map(Into::into)).filter(|_| !is_automatic);
    }
}

/// What is at its default stays unset, so that the printed command leaves it out.
fn light(ui: &mut Ui, look: &mut LookOptions) {
    let mut shading = look.shading.unwrap_or_default();
    if row(ui, "Shading", |ui| named_choice(ui, &mut shading, &[Shading::Flat, Shading::Tubes, Shading::Hair])) {
        look.shading = Some(shading).filter(|&shading| shading != Shading::Flat);
    }
    let mut occlusion = look.occlusion.unwrap_or(0.0);
    if row(ui, "Occlusion", |ui| slider(ui, &mut occlusion, 0.0..=1.0, false)) {
        look.occlusion = Some(occlusion.min(1.0)).filter(|&strength| strength > 0.0);
    }
    if let Some(color) = row(ui, "Background", |ui| color_button(ui, Paint::Solid(look.background()))) {
        look.background = Some(color).filter(|&color| color != Color::WHITE);
    }
}

fn annotation(ui: &mut Ui, annotation: &mut AnnotationOptions) {
    text_row(ui, "Title", "no title", &mut annotation.title);
    row(ui, "Show", |ui| {
        ui.checkbox(&mut annotation.axes, "axes");
        ui.checkbox(&mut annotation.scale_bar, "scale bar");
    });
    row(ui, "", |ui| ui.checkbox(&mut annotation.orientation_marks, "orientation marks"));
    if annotation.axes {
        text_row(ui, "Name of x", "the file's", &mut annotation.x_label);
        text_row(ui, "Name of y", "the file's", &mut annotation.y_label);
    }
}

fn text_row(ui: &mut Ui, label: &str, hint: &str, value: &mut Option<String>) {
    let mut text = value.clone().unwrap_or_default();
    if row(ui, label, |ui| ui.add(TextEdit::singleline(&mut text).hint_text(hint).desired_width(180.0))).changed() {
        *value = Some(text).filter(|text| !text.is_empty());
    }
}

/// These take the place of the curves' own styles, and change nothing that is saved.
fn style(ui: &mut Ui, style: &mut StyleOptions) {
    row(ui, "Colour", |ui| {
        let paint: Paint<'_> = match &style.color {
            Some(Coloring::Solid(color)) => Paint::Solid(*color),
            Some(Coloring::Gradient(colors)) => Paint::Gradient(colors),
            Some(Coloring::Direction) => Paint::Direction,
            None => Paint::Automatic,
        };
        if let Some(color) = color_button(ui, paint) {
            style.color = Some(Coloring::Solid(color));
        }
        ui.selectable_value(&mut style.color, None, "own");
        ui.selectable_value(&mut style.color, Some(Coloring::Direction), "direction");
    });
    row(ui, "Width", |ui| override_number(ui, &mut style.width, 1.5, f64::from(u16::MAX)));
    row(ui, "Opacity", |ui| override_number(ui, &mut style.opacity, 0.5, 1.0));
}

fn override_number(ui: &mut Ui, value: &mut Option<f64>, first: f64, most: f64) {
    let mut is_own = value.is_none();
    if ui.checkbox(&mut is_own, "own").changed() {
        *value = (!is_own).then_some(first);
    }
    if let Some(value) = value
        && number(ui, value, *value / 60.0 + 1e-5, WIDTH)
    {
        *value = value.clamp(0.0, most);
    }
}

fn pair(ui: &mut Ui, ends: &mut [f64; 2], speed: f64) -> bool {
    number(ui, &mut ends[0], speed, WIDTH) | number(ui, &mut ends[1], speed, WIDTH)
}

fn colormap(ui: &mut Ui, map: &mut Option<Colormap>, usual: &str) {
    let shown: String = map.as_ref().map_or(usual.into(), Colormap::to_string);
    let (stem, was_reversed): (&str, bool) = shown.strip_suffix("_r").map_or((&shown, false), |stem| (stem, true));
    let (mut name, mut is_reversed) = (stem, was_reversed);
    ComboBox::from_id_salt("map").width(100.0).height(360.0).truncate().selected_text(format!("{stem:.10}")).show_ui(
        ui,
        |ui| {
            ui.set_min_width(210.0);
            for own in Colormap::names() {
                let rect = ui.selectable_value(&mut name, own, own).rect;
                let Some(map) = ui.is_rect_visible(rect).then(|| Colormap::named(own).ok()).flatten() else { continue };
                for step in 0..32u8 {
                    let corner = rect.right_center() + vec2(3.0 * f32::from(step) - 106.0, -6.0);
                    let color = color32(map.at(f64::from(step) / 31.0));
                    ui.painter().rect_filled(Rect::from_min_size(corner, vec2(3.0, 12.0)), 0.0, color);
                }
            }
        },
    );
    ui.checkbox(&mut is_reversed, "reversed");
    if (name, is_reversed) != (stem, was_reversed) {
        // A list of colours has no name, and is reversed as it stands.
        let listed = || name.rsplit(',').collect::<Vec<&str>>().join(",").parse().ok();
        *map = Colormap::named(&format!("{name}{}", if is_reversed { "_r" } else { "" })).ok().or_else(listed);
    }
}

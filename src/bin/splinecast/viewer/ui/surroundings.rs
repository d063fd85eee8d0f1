//! The outline's rows for meshes, slices and the image.

use std::path::Path;

use egui::{Align, Color32, Label, Layout, ScrollArea, Sense, Slider, Ui, Vec2, vec2};
use splinecast::{Paint, picture::Slice};

use super::{
    number::{WIDTH, number},
    outline::{HEIGHT, paint_eye},
    widgets::swatch,
};
use crate::{
    report::plain,
    viewer::{source::short_name, surroundings::Surroundings},
};

const AXES: [&str; 3] = ["x", "y", "z"];
/// In rows. Any more are scrolled to.
const TALLEST: f32 = 7.5;

pub fn show(ui: &mut Ui, surroundings: &mut Surroundings) {
    ScrollArea::vertical().id_salt("surroundings").max_height(TALLEST * HEIGHT).show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 2.0);
        meshes(ui, surroundings);
        volume(ui, surroundings);
        image(ui, surroundings);
    });
}

fn meshes(ui: &mut Ui, surroundings: &mut Surroundings) {
    let mut removed: Option<usize> = None;
    for (index, mesh) in surroundings.meshes.iter_mut().enumerate() {
        let (file, color) = &mut mesh.item;
        ui.horizontal(|ui| {
            eye(ui, &mut mesh.is_shown);
            let (_, response) = ui.allocate_exact_size(Vec2::splat(11.0), Sense::click());
            if let Some(chosen) = swatch(ui, &response, Paint::Solid(*color)) {
                *color = chosen.with_alpha(color.alpha());
            }
            let opacity = |ui: &mut Ui| {
                let mut alpha = color.alpha();
                ui.spacing_mut().slider_width = 70.0;
                let slider = ui.add(Slider::new(&mut alpha, 0.02..=1.0).show_value(false));
                if slider.on_hover_text("From glass to opaque").changed() {
                    *color = color.with_alpha(alpha);
                }
            };
            removed = removed.or(named(ui, file, opacity).then_some(index));
        });
    }
    removed.into_iter().for_each(|index| surroundings.remove_mesh(index));
}

fn volume(ui: &mut Ui, surroundings: &mut Surroundings) {
    let Some((file, volume)) = surroundings.volume.clone().zip(surroundings.files.volume()) else { return };
    let middles = Slice::through_the_middle(volume);
    let slices = &mut surroundings.slices;
    let whole = ui.horizontal(|ui| {
        let mut is_shown = slices.iter().any(|slice| slice.is_shown);
        if eye(ui, &mut is_shown) {
            slices.iter_mut().for_each(|slice| slice.is_shown = is_shown);
        }
        named(ui, &file, |ui| {
            for (axis, middle) in AXES.into_iter().zip(middles).rev() {
                if ui.small_button(format!("+{axis}")).on_hover_text("Add a slice").clicked() {
                    slices.push(middle.into());
                }
            }
        })
    });
    if whole.inner {
        surroundings.volume = None;
        surroundings.slices.clear();
    }
    let [min, max] = surroundings.bounds();
    let mut removed: Option<usize> = None;
    for index in 0..surroundings.slices.len() {
        let slice = surroundings.slices[index].item;
        let [least, greatest] = [min, max].map(|corner| corner[slice.axis()]);
        let mut place = slice.place();
        ui.horizontal(|ui| {
            ui.add_space(10.0);
            eye(ui, &mut surroundings.slices[index].is_shown);
            ui.label(format!("Slice {}", AXES[slice.axis()]));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                removed = removed.or(remove_button(ui).then_some(index));
                number(ui, &mut place, (greatest - least) / 200.0, WIDTH);
                ui.spacing_mut().slider_width = ui.available_width() - 4.0;
                ui.add(Slider::new(&mut place, least..=greatest).smart_aim(false).show_value(false));
            });
        });
        if place != slice.place() {
            surroundings.move_slice(index, place);
        }
    }
    removed.into_iter().for_each(|index| _ = surroundings.slices.remove(index));
}

fn image(ui: &mut Ui, surroundings: &mut Surroundings) {
    let Some(image) = &mut surroundings.image else { return };
    let (file, extent) = &mut image.item;
    let row = ui.horizontal(|ui| {
        eye(ui, &mut image.is_shown);
        named(ui, file, |_| {})
    });
    let mut edited = *extent;
    let speed = (extent[2] - extent[0]).abs() / 500.0;
    let fields = ui.horizontal(|ui| {
        ui.add_space(10.0);
        edited.iter_mut().for_each(|end| _ = number(ui, end, speed, WIDTH));
    });
    fields.response.on_hover_text("Its left, bottom, right and top");
    if edited[0] != edited[2] && edited[1] != edited[3] && edited.iter().all(|end| end.abs() <= 1e30) {
        *extent = edited;
    }
    surroundings.image.take_if(|_| row.inner);
}

/// True if it was clicked.
fn eye(ui: &mut Ui, is_shown: &mut bool) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(18.0, HEIGHT), Sense::click());
    let is_clicked = response.on_hover_text(if *is_shown { "Hide" } else { "Show" }).clicked();
    *is_shown ^= is_clicked;
    let ink: Color32 = if *is_shown { ui.visuals().text_color() } else { ui.visuals().weak_text_color() };
    paint_eye(ui, rect, ink, usize::from(*is_shown), 1);
    is_clicked
}

/// Fills the row with a file's name and its widgets, from the right. True if the user removes it.
fn named(ui: &mut Ui, file: &str, widgets: impl FnOnce(&mut Ui)) -> bool {
    let row = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let is_removed = remove_button(ui);
        widgets(ui);
        let name = Label::new(plain(&short_name(Path::new(file)))).truncate();
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(name));
        is_removed
    });
    row.inner
}

fn remove_button(ui: &mut Ui) -> bool {
    ui.small_button("×").on_hover_text("Remove").clicked()
}

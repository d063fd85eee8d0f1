//! The tab of values, shading and density.

use egui::{ComboBox, Rect, Ui, vec2};
use splinecast::{Colormap, Density, Paint, Shading};

use super::{
    number::{WIDTH, number, slider},
    widgets::{choice, color_button, heading, name_box, named_choice, row, table},
};
use crate::{
    flags::WIDTHS,
    viewer::{state::Viewer, theme::color32},
};

impl Viewer {
    pub(super) fn look_tab(&mut self, ui: &mut Ui) {
        let (names, had_bar) = (self.value_names(), self.has_colorbar());
        heading(ui, "Values");
        table(ui, "values", |ui| {
            let mapping = &mut self.mapping;
            if row(ui, "Colour by", |ui| name_box(ui, "colour", &mut mapping.color_by, Some("own colour"), &names)) {
                mapping.color_range = None;
            }
            let scales = [
                (None, "off"),
                (Some(Density::Linear), "linear"),
                (Some(Density::Log), "log"),
                (Some(Density::Equalized), "rank"),
            ];
            if row(ui, "Density", |ui| choice(ui, &mut self.settings.density, &scales)) {
                mapping.color_range = None;
            }
            if mapping.color_by.is_some() || self.settings.density.is_some() {
                row(ui, "Map", |ui| colormap(ui, &mut mapping.colormap));
                row(ui, "Range", |ui| self.color_range(ui));
                row(ui, "", |ui| ui.checkbox(&mut self.mapping.colorbar, "colour bar"));
            }
            let mapping = &mut self.mapping;
            row(ui, "Width by", |ui| name_box(ui, "width", &mut mapping.width_by, Some("own width"), &names));
            mapping.width_range.take_if(|_| mapping.width_by.is_none());
            let mut widths = mapping.width_range.unwrap_or(WIDTHS);
            if mapping.width_by.is_some() && row(ui, "Pixels", |ui| pair(ui, &mut widths, 0.05)) {
                mapping.width_range = Some(widths.map(|width| width.max(0.0)));
            }
        });
        heading(ui, "Light");
        let settings = &mut self.settings;
        table(ui, "light", |ui| {
            let kinds = [Shading::Flat, Shading::Tubes, Shading::Hair];
            row(ui, "Shading", |ui| named_choice(ui, &mut settings.shading, &kinds));
            row(ui, "Occlusion", |ui| slider(ui, &mut settings.occlusion, 0.0..=1.0, false));
            settings.occlusion = settings.occlusion.clamp(0.0, 1.0);
            let chosen = row(ui, "Background", |ui| color_button(ui, Paint::Solid(settings.background)));
            settings.background = chosen.unwrap_or(settings.background);
        });
        if self.has_colorbar() != had_bar && self.framed {
            self.frame_content();
        }
    }

    fn has_colorbar(&self) -> bool {
        self.mapping.colorbar && (self.mapping.color_by.is_some() || self.settings.density.is_some())
    }

    fn color_range(&mut self, ui: &mut Ui) {
        let name = self.mapping.color_by.clone().filter(|_| self.settings.density.is_none());
        let whole: [f64; 2] = name.map_or([0.0, 10.0], |name| self.value_range(&name));
        let (mut range, mut is_automatic) =
            (self.mapping.color_range.unwrap_or(whole), self.mapping.color_range.is_none());
        let mut changed = ui.checkbox(&mut is_automatic, "auto").changed();
        if !(is_automatic && self.settings.density.is_some()) && pair(ui, &mut range, (whole[1] - whole[0]) / 200.0) {
            (changed, is_automatic) = (true, false);
        }
        if changed && (is_automatic || range[0] != range[1]) {
            self.mapping.color_range = Some(range).filter(|_| !is_automatic);
        }
    }
}

fn pair(ui: &mut Ui, ends: &mut [f64; 2], speed: f64) -> bool {
    number(ui, &mut ends[0], speed, WIDTH) | number(ui, &mut ends[1], speed, WIDTH)
}

fn colormap(ui: &mut Ui, map: &mut Option<Colormap>) {
    let shown = map.clone().unwrap_or_default().to_string();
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

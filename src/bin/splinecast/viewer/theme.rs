//! The colours and the spacing of the widgets.

use egui::Color32;
use splinecast::Color;

pub const PANEL: Color32 = Color32::from_rgb(22, 25, 37);
pub const ACCENT: Color32 = Color32::from_rgb(128, 184, 255);
pub const GOOD: Color32 = Color32::from_rgb(110, 220, 160);
pub const WARNING: Color32 = Color32::from_rgb(255, 196, 96);
pub const BAD: Color32 = Color32::from_rgb(255, 120, 120);

pub fn context() -> egui::Context {
    let context = egui::Context::default();
    context.set_theme(egui::Theme::Dark);
    context.options_mut(|options| {
        // The viewer has its own key for this, which asks about unsaved edits.
        options.quit_shortcuts.clear();
        // A field must be done with its number before a drag on the canvas changes that.
        options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses;
    });
    context.all_styles_mut(|style| {
        // Each step of an animation would be a frame.
        style.animation_time = 0.0;
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = egui::vec2(6.0, 6.0);
        style.spacing.button_padding = egui::vec2(7.0, 2.0);
        style.spacing.slider_width = 116.0;
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) =
            (PANEL, PANEL, Color32::from_rgb(12, 14, 22));
        visuals.text_cursor.blink = false;
        visuals.slider_trailing_fill = true;
        visuals.selection.bg_fill = Color32::from_rgb(52, 96, 176);
        visuals.selection.stroke.color = Color32::WHITE;
        visuals.widgets.noninteractive.fg_stroke.color = Color32::from_rgb(196, 202, 218);
        visuals.widgets.noninteractive.bg_stroke.color = Color32::from_rgb(44, 49, 68);
        visuals.widgets.inactive.fg_stroke.color = Color32::from_rgb(214, 219, 232);
        for (state, fill) in
            [(&mut visuals.widgets.inactive, [42, 47, 66]), (&mut visuals.widgets.hovered, [58, 65, 90])]
        {
            let fill = color32(fill.into());
            (state.bg_fill, state.weak_bg_fill) = (fill, fill);
        }
    });
    context
}

pub fn color32(color: Color) -> Color32 {
    let [red, green, blue, alpha] = color.to_array();
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

//! An animation along a value: its settings, and the slider that moves its moment.

use egui::{Button, Slider, Ui};
use splinecast::picture::Trail;

use super::{
    number::slider,
    text,
    widgets::{name_box, row},
};
use crate::viewer::{shown::Sight, values::Values, work::Work};

/// Rows of a table.
pub fn settings(ui: &mut Ui, work: &mut Work, known: &mut Values) {
    let mut name = work.picture.motion.animate.clone();
    if row(ui, "Animate", |ui| name_box(ui, "animate", &mut name, Some("nothing"), &known.numbers(&work.content))) {
        work.animate(name.clone());
    }
    let Some(name) = name else { return };
    let [least, greatest] = known.range(&work.content, &name);
    let whole: f64 = if greatest > least { greatest - least } else { 1.0 };
    let trail = &mut work.picture.motion.trail;
    let mut has_trail = trail.is_some();
    if row(ui, "", |ui| ui.checkbox(&mut has_trail, "a fading trail")).changed() {
        *trail = has_trail.then_some(Trail::Number(whole / 10.0));
    }
    if let Some(Trail::Number(mut length)) = *trail
        && row(ui, "Its length", |ui| slider(ui, &mut length, whole / 1000.0..=whole, true))
        && length > 0.0
    {
        *trail = Some(Trail::Number(length));
    }
}

/// It shows only while a value is animated.
pub fn timeline(ui: &mut Ui, work: &mut Work, sight: &Sight, known: &mut Values) {
    let (Some(count), Some(name)) = (work.frame_count(), &work.picture.motion.animate) else { return };
    let playback = &mut work.playback;
    ui.horizontal(|ui| {
        let label: &str = if playback.is_playing { "Pause" } else { "Play" };
        playback.is_playing ^= ui.add_sized([50.0, 18.0], Button::new(label)).on_hover_text("Space").clicked();
        ui.spacing_mut().slider_width = ui.available_width();
        playback.is_playing &= !ui.add(Slider::new(&mut playback.frame, 0..=count - 1).show_value(false)).changed();
    });
    if let Some(moment) = sight.figure.moment(playback.frame) {
        ui.weak(text::value(name, moment, known.dates(&work.content, name)));
    }
}

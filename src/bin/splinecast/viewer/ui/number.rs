//! A field for a number. It changes the number only when it is edited, and its edit box shows every digit.

use std::{fmt::Debug, ops::RangeInclusive, str::FromStr};

use egui::{
    Button, CursorIcon, Id, Key, LayerId, Order, Rect, Sense, Slider, SliderClamping, TextEdit, TextStyle, Ui,
    UiBuilder, Vec2, emath::Numeric, text::CCursorRange, vec2,
};

use super::text;
use crate::viewer::theme::BAD;

/// Of a field beside a slider, in points.
pub const WIDTH: f32 = 60.0;

pub trait Number: Numeric + Debug + FromStr {}

impl<T: Numeric + Debug + FromStr> Number for T {}

/// A drag adds `speed` for each point. True if the value has changed.
pub fn number<T: Number>(ui: &mut Ui, value: &mut T, speed: f64, width: f32) -> bool {
    let (before, size) = (*value, vec2(width, ui.spacing().interact_size.y));
    // In a scope, the ids of later widgets are the same whether or not this one is being edited.
    ui.scope(|ui| {
        let (id, layer, pass) = (ui.next_auto_id(), ui.layer_id(), ui.ctx().cumulative_pass_nr());
        let has_focus = |ui: &Ui| ui.memory(|memory| memory.has_focus(id));
        ui.memory_mut(|memory| memory.interested_in_focus(id, layer));
        // What was left in a field that then went out of sight is dropped.
        let kept: Option<(String, u64)> = ui.data_mut(|data| data.remove_temp(id));
        let mut typed: Option<String> = kept.filter(|(_, then)| then + 1 == pass).map(|(text, _)| text);
        if has_focus(ui) {
            let cell = ui.allocate_space(size).1;
            edit_box::<T>(ui, id, cell, typed.get_or_insert_with(|| selected(ui, id, exact(*value))));
        } else {
            button(ui, value, speed, size);
        }
        match typed {
            Some(text) if has_focus(ui) => _ = ui.data_mut(|data| data.insert_temp(id, (text, pass))),
            Some(text) if !ui.input(|input| input.key_pressed(Key::Escape)) => *value = parsed(&text).unwrap_or(*value),
            _ => {}
        }
    });
    *value != before
}

/// A slider and a field, which takes numbers outside the slider's range too.
pub fn slider<T: Number>(ui: &mut Ui, value: &mut T, range: RangeInclusive<T>, logarithmic: bool) -> bool {
    let (before, speed) = (*value, (range.end().to_f64() - range.start().to_f64()) / 200.0);
    ui.add(Slider::new(value, range).clamping(SliderClamping::Never).logarithmic(logarithmic).show_value(false));
    number(ui, value, if logarithmic { before.to_f64().abs() / 60.0 } else { speed }, WIDTH);
    *value != before
}

/// The fewest digits that read back as the same number.
fn exact(value: impl Debug) -> String {
    let text = format!("{value:?}");
    text.strip_suffix(".0").unwrap_or(&text).into()
}

fn parsed<T: Number>(text: &str) -> Option<T> {
    text.trim().parse().ok().filter(|value: &T| value.to_f64().is_finite())
}

/// Has the edit box start with all of this text selected.
fn selected(ui: &Ui, id: Id, text: String) -> String {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::select_all_str(&text)));
    state.store(ui.ctx(), id);
    text
}

/// It lies over its neighbours, as wide as its text.
fn edit_box<T: Number>(ui: &mut Ui, id: Id, cell: Rect, text: &mut String) {
    let (font, screen) = (TextStyle::Body.resolve(ui.style()), ui.ctx().content_rect());
    let width = cell.width().max(ui.painter().layout_no_wrap(text.clone(), font, BAD).size().x + 24.0);
    let corner = cell.min - vec2((cell.left() + width + 4.0 - screen.right()).max(0.0), 0.0);
    let place = Rect::from_min_size(corner, vec2(width, cell.height()));
    let mut above = ui.new_child(UiBuilder::new().layer_id(LayerId::new(Order::Tooltip, id)).max_rect(place));
    above.set_clip_rect(screen);
    let color = parsed::<T>(text).is_none().then_some(BAD);
    above.add(TextEdit::singleline(text).id(id).desired_width(width).text_color_opt(color));
}

fn button<T: Number>(ui: &mut Ui, value: &mut T, speed: f64, size: Vec2) {
    let letters = ((size.x - 6.0) / 7.0) as usize;
    ui.spacing_mut().button_padding.x = 2.0;
    let button = Button::new(text::short(value.to_f64(), letters)).sense(Sense::click_and_drag()).truncate();
    let response = ui.add(button.min_size(size)).on_hover_cursor(CursorIcon::ResizeHorizontal);
    if response.drag_started() {
        let speed: f64 = if speed > 0.0 && speed.is_finite() { speed } else { 0.01 };
        ui.data_mut(|data| data.insert_temp(response.id, [value.to_f64(), speed]));
    }
    if response.clicked() {
        response.request_focus();
    } else if let Some(moved) = response.total_drag_delta().filter(|moved| response.dragged() && moved.x != 0.0)
        && let Some([start, speed]) = ui.data(|data| data.get_temp::<[f64; 2]>(response.id))
    {
        let decimals = (-speed.log10()).ceil().clamp(0.0, 300.0) as usize;
        let dragged = start + speed * f64::from(moved.x);
        *value = T::from_f64(format!("{dragged:.decimals$}").parse().unwrap_or(dragged));
    }
}

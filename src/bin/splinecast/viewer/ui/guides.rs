//! What helps to read the picture, and is no part of it: axes, a scale bar, balls, slices' handles and signs.

use egui::{Align2, Color32, FontId, Pos2, Rect, StrokeKind, Ui, Vec2, vec2};
use glam::DVec3;
use splinecast::Orientation;

use super::text;
use crate::viewer::{
    marks::SELECTED,
    pointer::{Drag, Grip},
    stage::Stage,
    theme::{PANEL, color32},
    work::Work,
};

/// Of the axis marker, in points.
const ARM: f32 = 22.0;
const AVOIDED: Color32 = Color32::from_rgb(200, 30, 140);
const AXIS_COLORS: [Color32; 3] =
    [Color32::from_rgb(214, 69, 65), Color32::from_rgb(52, 150, 72), Color32::from_rgb(58, 112, 222)];

pub struct Guides<'a> {
    pub work: &'a Work,
    pub stage: &'a Stage,
}

impl Guides<'_> {
    pub fn show(&self, ui: &Ui, drag: Option<Drag>) {
        self.signs(ui);
        if self.stage.shows_compass(self.work) {
            self.axes(ui);
        }
        self.scale_bar(ui);
        self.ball_outlines(ui);
        self.slice_handles(ui);
        if let Some(drag) = drag.filter(|drag| drag.moved && matches!(drag.grip, Grip::Box)) {
            let (area, color) = (
                Rect::from_two_pos(self.stage.position(drag.start), self.stage.position(drag.last)),
                color32(SELECTED),
            );
            ui.painter().rect(area, 0.0, color.gamma_multiply(0.12), (1.0, color), StrokeKind::Middle);
        }
    }

    fn position_of(&self, point: DVec3) -> Option<Pos2> {
        self.stage.pixel_of(point).map(|pixel| self.stage.position(pixel))
    }

    fn ink(&self) -> Color32 {
        color32(if self.work.is_dark() { [190, 196, 212] } else { [90, 96, 112] }.into())
    }

    /// A tractogram's axes are named at both ends.
    fn axes(&self, ui: &Ui) {
        let is_anatomical = self.work.content.header().orientation() == Orientation::Anatomical;
        let names: &[&str] = if is_anatomical { &["R", "A", "S", "L", "P", "I"] } else { &["x", "y", "z"] };
        let ([right, up, backward], centre) =
            (self.stage.axes(self.work), self.stage.rect.left_bottom() + vec2(34.0, -32.0));
        let end = |(index, &name): (usize, &&'static str)| {
            let direction = DVec3::AXES[index % 3] * if index < 3 { 1.0 } else { -1.0 };
            let offset = ARM * vec2(direction.dot(right) as f32, -direction.dot(up) as f32);
            (direction.dot(backward), offset, name, AXIS_COLORS[index % 3])
        };
        let mut ends: Vec<(f64, Vec2, &str, Color32)> = names.iter().enumerate().map(end).collect();
        // A flat view has no third axis to speak of.
        ends.retain(|(_, offset, ..)| {
            offset.length() > 0.0 || self.stage.canvas.navigator.is_some_and(|view| !view.is_flat())
        });
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (depth, offset, name, color) in ends {
            let color: Color32 = if depth < -0.01 { color.lerp_to_gamma(Color32::GRAY, 0.45) } else { color };
            ui.painter().line_segment([centre, centre + offset], (1.5, color));
            ui.painter().circle_filled(centre + offset, 7.5, color);
            ui.painter().text(centre + offset, Align2::CENTER_CENTER, name, FontId::monospace(11.0), Color32::WHITE);
        }
    }

    fn ball_outlines(&self, ui: &Ui) {
        let [right, ..] = self.stage.axes(self.work);
        for ball in &self.work.sieve.balls {
            let color: Color32 = if ball.is_avoided { AVOIDED } else { color32(SELECTED) };
            let centre = DVec3::from(ball.centre);
            if let Some((middle, edge)) = self.position_of(centre).zip(self.position_of(centre + right * ball.radius)) {
                ui.painter().circle(middle, middle.distance(edge).min(1e5), color.gamma_multiply(0.15), (1.5, color));
                ui.painter().circle(middle, 3.5, Color32::WHITE, (1.5, color));
            }
        }
    }

    fn slice_handles(&self, ui: &Ui) {
        let surroundings = &self.work.surroundings;
        for (index, point) in surroundings.handles() {
            let Some(middle) = self.position_of(point) else { continue };
            let color = AXIS_COLORS[surroundings.slices[index].item.axis()];
            let square = Rect::from_center_size(middle, Vec2::splat(9.0));
            ui.painter().rect(square, 2.0, color, (1.5, Color32::WHITE), StrokeKind::Outside);
        }
    }

    fn signs(&self, ui: &Ui) {
        let place = |[x, y]: [f64; 2]| self.position_of(DVec3::new(x, y, 0.0));
        for sign in &self.work.content.signs {
            let [x, y] = sign.centre;
            let Some((centre, below)) = place([x, y]).zip(place([x, y - 1.3 * sign.radius])) else { continue };
            if (24.0..0.6 * self.stage.rect.height()).contains(&centre.distance(below)) {
                let words = ui.painter().layout_no_wrap(sign.text.into(), FontId::proportional(13.0), Color32::WHITE);
                let area = Align2::CENTER_TOP.anchor_size(below, words.size());
                ui.painter().rect_filled(area.expand2(vec2(7.0, 3.0)), 5.0, PANEL);
                ui.painter().galley(area.min, words, Color32::WHITE);
            }
        }
    }

    fn scale_bar(&self, ui: &Ui) {
        let Some(navigator) = self.stage.canvas.navigator.filter(|_| self.stage.shows_scale(self.work)) else {
            return;
        };
        let ink = self.ink();
        let (start, font) = (self.stage.rect.left_bottom() + vec2(76.5, -12.5), FontId::proportional(12.0));
        let bar = |pixel_size: f64, along: Vec2, tick: Vec2| -> (Pos2, String) {
            let per_point = self.stage.pixels(pixel_size);
            let power = 10f64.powf((140.0 * per_point).log10().floor());
            let length = [5.0, 2.0].into_iter().find(|step| step * power <= 140.0 * per_point).unwrap_or(1.0) * power;
            let end = start + along * (length / per_point) as f32;
            ui.painter().line(vec![start + tick, start, end, end + tick], (1.0, ink));
            (end, text::length(length, self.work.content.header().units()))
        };
        let [across, up] = navigator.pixel_size(self.stage.viewport());
        let (_, words) = bar(across, Vec2::RIGHT, vec2(0.0, -5.0));
        ui.painter().text(start + vec2(5.0, -3.0), Align2::LEFT_BOTTOM, words, font.clone(), ink);
        if up != across {
            let (end, words) = bar(up, Vec2::UP, vec2(5.0, 0.0));
            ui.painter().text(end + vec2(5.0, 3.0), Align2::LEFT_TOP, words, font, ink);
        }
    }
}

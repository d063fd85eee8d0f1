//! A bar of a round length, at the bottom right.

use glam::Vec2;

use super::{
    painter::{Painter, Rectangle},
    screen::Screen,
};
use crate::output::colorbar::{text::Line, ticks::round_length};

/// The room that it takes, in ems.
pub(super) const HEIGHT: f32 = 2.4;
/// The greatest share of the width.
const LONGEST: f64 = 0.22;

/// In perspective the length holds at the depth of the camera's target, and in a stretched view from left to right.
pub(super) fn paint(painter: &mut Painter<'_>, area: Rectangle, screen: &Screen, units: Option<&str>, note: &str) {
    let em = painter.em;
    let pixel = screen.right.length();
    let longest = LONGEST * f64::from(area.max.x - area.min.x) * pixel;
    let (unit, units): (f64, &str) = match units {
        Some("m") if longest >= 1000.0 => (1000.0, "km"),
        units => (1.0, units.unwrap_or_default()),
    };
    let Some((length, label)) = round_length(longest / unit) else { return };
    let label: Line = label.line(em).followed_by(format!(" {units}{note}").trim_end(), em, 0.0);
    let width = (length * unit / pixel) as f32;
    let thickness = 2.0 * painter.rule as f32 + 1.0;
    let middle = area.max.x as f32 - em - width.max(label.width) / 2.0;
    let start = Vec2::new(middle - width / 2.0, area.max.y as f32 - em).round() + Vec2::Y * thickness / 2.0;
    let bar = [start, start + Vec2::X * width];
    painter.lines(bar, &[bar], thickness);
    painter.text(&label, Vec2::new(middle - label.width / 2.0, start.y - 0.55 * em));
}

//! Where the world's axes point, at the bottom left.

use glam::{DVec2, Vec2};

use super::{
    painter::{Painter, Rectangle},
    screen::Screen,
};
use crate::output::colorbar::text::{DIGIT_HEIGHT, Line};

/// For each axis, the letters at its positive and its negative end.
pub(super) type Letters = [[&'static str; 2]; 3];

pub(super) const ANATOMY: Letters = [["R", "L"], ["A", "P"], ["S", "I"]];
pub(super) const MAP: Letters = [["E", ""], ["N", ""], ["up", ""]];
pub(super) const AXES: Letters = [["x", ""], ["y", ""], ["z", ""]];

// In ems.
pub(super) const SIDE: f32 = 7.0;
const ARM: f32 = 1.8;
/// An arm that is foreshortened to less than this share points at the eye, and is left out.
const SHORTEST: f32 = 0.25;

pub(super) fn paint(painter: &mut Painter<'_>, area: Rectangle, screen: &Screen, letters: &Letters) {
    let em = painter.em;
    let centre = (Vec2::new(area.min.x as f32, area.max.y as f32) + SIDE * em / 2.0 * Vec2::new(1.0, -1.0)).round();
    let [right, down] = [screen.right, screen.down].map(|step| step.normalize_or_zero());
    let mut arms: Vec<(Vec2, &str)> = Vec::new();
    for (axis, [positive, negative]) in letters.iter().enumerate() {
        let arm = DVec2::new(right[axis], down[axis]).as_vec2();
        arms.extend([(arm, *positive), (-arm, *negative)]);
    }
    arms.retain(|(arm, letter)| !letter.is_empty() && arm.length() >= SHORTEST);
    let lines: Vec<[Vec2; 2]> = arms.iter().map(|&(arm, _)| [centre, centre + ARM * em * arm]).collect();
    painter.lines([centre - ARM * em, centre + ARM * em], &lines, 2.0 * painter.rule as f32);
    for (arm, letter) in arms {
        let line = Line::new(letter, em);
        let middle = centre + em * (ARM * arm + 0.8 * arm.normalize());
        painter.text(&line, middle + Vec2::new(-line.width, DIGIT_HEIGHT * em) / 2.0);
    }
}

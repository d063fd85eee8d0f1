//! AutoCAD's numbered colours.

use crate::Color;

/// `None` for 7, which is black or white as the background needs, and for what is no colour.
pub(super) fn color(index: i64) -> Option<Color> {
    let grey = |level: u8| Some(Color::rgb(level, level, level));
    match index {
        1..=6 => color(10 + 40 * (index - 1)),
        8 => grey(128),
        9 => grey(192),
        10..=249 => {
            // Each ten is one of 24 hues, in five shades, at full and at half saturation.
            let hue = (index / 10 - 1) as f64 / 4.0;
            let value: f64 = [255.0, 204.0, 153.0, 127.0, 76.0][index as usize % 10 / 2];
            let saturation: f64 = if index % 2 == 0 { 1.0 } else { 0.5 };
            let channel = |offset: f64| {
                let sector = (offset + hue) % 6.0;
                (value * (1.0 - saturation * sector.min(4.0 - sector).clamp(0.0, 1.0))) as u8
            };
            Some([5.0, 3.0, 1.0].map(channel).into())
        }
        250..=255 => grey([51, 91, 132, 173, 214, 255][index as usize - 250]),
        _ => None,
    }
}

/// For programs that do not read true colours.
pub(super) fn nearest(wanted: Color) -> i64 {
    let distance = |color: Color| -> u32 {
        color.to_array().into_iter().zip(wanted.to_array()).take(3).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    (1..=255).min_by_key(|&index| distance(color(index).unwrap_or(Color::BLACK))).unwrap_or(7)
}

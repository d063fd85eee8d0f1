//! Colours and colour maps from text.

use std::str::FromStr;

use super::error::{FileError, malformed, quoted};
use crate::{Color, Colormap, Paint};

impl Color {
    /// This colour, unless it is so like the background that a thin line would be lost.
    pub(super) fn shown_on(self, background: Self) -> Paint<'static> {
        let behind = if background.to_array()[3] < 128 { Self::WHITE } else { background };
        let shows = self.to_array().into_iter().zip(behind.to_array()).take(3).any(|(a, b)| a.abs_diff(b) >= 48);
        if shows { Paint::Solid(self) } else { Paint::Automatic }
    }
}

/// Reads a CSS colour: `#rgb`, `#rrggbb`, `#rrggbbaa`, a name, `rgb(…)` or `hsl(…)`.
impl FromStr for Color {
    type Err = FileError;

    fn from_str(text: &str) -> Result<Self, FileError> {
        match text.trim().to_ascii_lowercase().as_str() {
            // The one name that CSS added after SVG 1.1.
            "rebeccapurple" => Ok(Self::rgb(0x66, 0x33, 0x99)),
            lower => match svgtypes::Color::from_str(lower) {
                Ok(color) => Ok(Self::rgba(color.red, color.green, color.blue, color.alpha)),
                Err(_) => {
                    Err(malformed(format!("{} is not a color: use #rrggbb, #rrggbbaa or a CSS name", quoted(text))))
                }
            },
        }
    }
}

/// Reads a map's [name](Colormap::named), or CSS colours with commas between them.
impl FromStr for Colormap {
    type Err = FileError;

    fn from_str(text: &str) -> Result<Self, FileError> {
        let mut in_brackets = false;
        let is_separator = |letter: char| {
            in_brackets = letter == '(' || (in_brackets && letter != ')');
            letter == ',' && !in_brackets
        };
        if !text.contains(',') {
            return Ok(Self::named(text)?);
        }
        let colors: Vec<Color> = text.split(is_separator).map(str::parse).collect::<Result<_, _>>()?;
        Ok(Self::from_colors(&colors)?)
    }
}

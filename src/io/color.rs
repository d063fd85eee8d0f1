//! Colours from text.

use std::str::FromStr;

use super::error::{FileError, malformed, quoted};
use crate::Color;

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

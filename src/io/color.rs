//! Colours and colour maps from text, and colours for formats that hold few.

use std::str::FromStr;

use super::{
    Document, Item,
    error::{FileError, malformed, quoted},
};
use crate::{Color, Colormap, Message, Paint, Stroke};

impl Color {
    /// This colour, unless it is so like the background that a thin line would be lost.
    pub(super) fn shown_on(self, background: Self) -> Paint<'static> {
        if self.contrast_with(background) >= 48 { Paint::Solid(self) } else { Paint::Automatic }
    }

    /// The greatest difference in red, green or blue. A transparent background is taken for white.
    pub(super) fn contrast_with(self, background: Self) -> u8 {
        let behind = if background.to_array()[3] < 128 { Self::WHITE } else { background };
        self.to_array().into_iter().zip(behind.to_array()).take(3).map(|(a, b)| a.abs_diff(b)).fold(0, u8::max)
    }

    pub(super) fn opaque(self) -> Self {
        let [red, green, blue, _] = self.to_array();
        Self::rgb(red, green, blue)
    }
}

impl Document {
    /// For formats that are shown on white, if reading replaced a colour that writing puts back.
    pub(super) fn pale_notice(&self) -> Option<Message> {
        let is_pale = |item: &Item| {
            item.source.color.is_some()
                && item.stroke.first_color().is_some_and(|color| color.shown_on(Color::WHITE) == Paint::Automatic)
        };
        let notice = Message::from("some curves keep a colour that hardly shows on a white page; ");
        self.items.iter().any(is_pale).then(|| notice.option("color").text(" replaces it"))
    }
}

impl Stroke {
    /// `None` leaves the colour to whoever draws it.
    pub(super) fn first_color(&self) -> Option<Color> {
        if let Paint::Solid(color) | Paint::Gradient(&[color, ..]) = self.paint() { Some(color) } else { None }
    }
}

/// Reads a CSS colour: `#rgb`, `#rrggbb`, `#rrggbbaa`, a name, or a function such as `rgb(…)` or `oklch(…)`.
/// A colour outside sRGB is clipped to it.
impl FromStr for Color {
    type Err = FileError;

    fn from_str(text: &str) -> Result<Self, FileError> {
        let advice = "is not a color: use #rrggbb, #rrggbbaa or a CSS name";
        let parsed = color::parse_color(text).map_err(|_| malformed(format!("{} {advice}", quoted(text))))?;
        let srgb = parsed.to_alpha_color::<color::Srgb>();
        Ok(Self::from(srgb.to_rgba8().to_u8_array()).with_alpha(srgb.components[3]))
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

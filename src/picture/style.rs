//! One colour, width or opacity for all curves.

use std::{fmt, str::FromStr};

use super::{
    error::OptionError,
    kind::{Kind, Limits},
    options::{options, serde_as_text},
};
use crate::{Color, Colormap, Paint, StyleOverrides, io::FileError};

/// The paint of all curves. It displays and parses as `direction`, a CSS colour, or several with commas between them.
#[derive(Clone, Debug, PartialEq)]
pub enum Coloring {
    /// Red, green and blue for the direction along x, y and z.
    Direction,
    /// One colour.
    Solid(Color),
    /// Colours that are spread evenly along each curve.
    Gradient(Vec<Color>),
}

impl FromStr for Coloring {
    type Err = FileError;

    fn from_str(text: &str) -> Result<Self, FileError> {
        match text.parse() {
            Ok(color) => Ok(Self::Solid(color)),
            Err(_) if text.trim().eq_ignore_ascii_case("direction") => Ok(Self::Direction),
            Err(_) if text.contains(',') => Ok(Self::Gradient(text.parse::<Colormap>()?.colors().to_vec())),
            Err(error) => Err(error),
        }
    }
}

impl fmt::Display for Coloring {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Direction => formatter.write_str("direction"),
            Self::Solid(color) => color.fmt(formatter),
            Self::Gradient(colors) => {
                colors.iter().map(Color::to_string).collect::<Vec<String>>().join(",").fmt(formatter)
            }
        }
    }
}

serde_as_text!(Coloring);

options! {
    /// What replaces the curves' own styles.
    StyleOptions, "Style" {
        /// One colour for all curves: a CSS colour, several for a gradient, or `direction`
        color: Option<Coloring> = Kind::Colors, "COLOR";
        /// One width for all curves
        width: Option<f64> = Kind::Number(Limits::Within(0.0, 1e30)), "PX";
        /// One opacity for all curves, from 0 to 1
        opacity: Option<f64> = Kind::Number(Limits::Within(0.0, 1.0)), "SHARE";
    }
}

impl StyleOptions {
    fn check_together(&self) -> Result<(), OptionError> {
        Ok(())
    }

    /// The changes to each stroke.
    pub fn overrides(&self) -> StyleOverrides {
        let paint = self.color.as_ref().map(|coloring| match coloring {
            Coloring::Direction => Paint::Direction,
            Coloring::Solid(color) => Paint::Solid(*color),
            Coloring::Gradient(colors) => Paint::Gradient(colors),
        });
        let mut overrides = paint.into_iter().fold(StyleOverrides::default(), StyleOverrides::with_paint);
        overrides = self.width.iter().fold(overrides, |overrides, &width| overrides.with_width(width as f32));
        self.opacity.iter().fold(overrides, |overrides, &opacity| overrides.with_opacity(opacity as f32))
    }
}

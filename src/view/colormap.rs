//! Colours for the numbers from 0 to 1.

use std::{fmt, sync::Arc};

use super::named_colormaps::{NAMED, Source};
use crate::{
    Color, Error, Stroke,
    scene::error::{at_most, require},
};

/// Gives a colour for each share from 0 to 1. The default is viridis, and clones are cheap.
///
/// It displays as its name, or as its colours with commas between them. With the `io` feature it
/// parses from either.
///
/// ```
/// use splinecast::{Color, Colormap};
///
/// assert_eq!(Colormap::named("gray_r")?.at(0.0), Color::WHITE);
/// let map = Colormap::from_colors(&[Color::BLACK, Color::rgb(200, 100, 0)])?;
/// assert_eq!(map.at(0.5), Color::rgb(100, 50, 0));
/// # Ok::<(), splinecast::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Colormap {
    /// At least two, spread evenly.
    colors: Arc<[Color]>,
    /// With whether it is reversed.
    name: Option<(&'static str, bool)>,
}

impl Default for Colormap {
    fn default() -> Self {
        let (name, source) = NAMED[0];
        Self { colors: source.colors().into(), name: Some((name, false)) }
    }
}

impl Colormap {
    /// The map that matplotlib knows by this name, in any case. `_r` after it reverses the map.
    pub fn named(name: &str) -> Result<Self, Error> {
        let lower = name.trim().to_ascii_lowercase();
        let (stem, is_reversed) = lower.strip_suffix("_r").map_or((&*lower, false), |stem| (stem, true));
        let Some((name, source)) = NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(stem)) else {
            let known = Self::names().collect::<Vec<&str>>().join(", ");
            return Err(Error::UnknownColormap { name: name.into(), known });
        };
        let colors = if is_reversed { Source::Reversed(source) } else { *source }.colors();
        Ok(Self { colors: colors.into(), name: Some((name, is_reversed)) })
    }

    /// All that [`named`](Self::named) takes, without `_r`.
    pub fn names() -> impl ExactSizeIterator<Item = &'static str> {
        NAMED.iter().map(|&(name, _)| name)
    }

    /// From 2 to [`Stroke::MAX_LIST`] colours, spread evenly and interpolated in sRGB.
    pub fn from_colors(colors: &[Color]) -> Result<Self, Error> {
        require(colors.len() > 1, "the number of a map's colours", colors.len() as f64, "at least 2")?;
        at_most(Stroke::MAX_LIST as u64, "colours in a map", colors.len() as u64)?;
        Ok(Self { colors: colors.into(), name: None })
    }

    /// The colours that are spread evenly over it.
    pub fn colors(&self) -> &[Color] {
        &self.colors
    }

    /// The colour at a share from 0 to 1. Others are clamped, and NaN counts as 0.
    pub fn at(&self, share: f64) -> Color {
        let place = share.clamp(0.0, 1.0) * (self.colors.len() - 1) as f64;
        let index = (place as usize).min(self.colors.len() - 2);
        let [before, after] = [index, index + 1].map(|index| self.colors[index].to_array().map(f64::from));
        let between = (place - index as f64).max(0.0);
        [0, 1, 2, 3].map(|i| (before[i] + (after[i] - before[i]) * between).round() as u8).into()
    }
}

impl fmt::Display for Colormap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            Some((name, is_reversed)) => write!(formatter, "{name}{}", if is_reversed { "_r" } else { "" }),
            None => formatter.write_str(&self.colors.iter().map(Color::to_string).collect::<Vec<String>>().join(",")),
        }
    }
}

impl fmt::Debug for Colormap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Colormap({self})")
    }
}

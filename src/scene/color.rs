//! Colours.

use std::fmt;

/// An sRGB colour with straight alpha. It displays as `#rrggbb`, or `#rrggbbaa` if translucent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color([u8; 4]);

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// No colour at all.
    pub const TRANSPARENT: Self = Self::rgba(0, 0, 0, 0);

    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue, 255])
    }

    /// A colour with an alpha from 0, invisible, to 255, opaque.
    pub const fn rgba(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self([red, green, blue, alpha])
    }

    /// Red, green, blue and alpha.
    pub const fn to_array(self) -> [u8; 4] {
        self.0
    }

    /// Near-black or near-white, whichever shows on this colour.
    #[cfg(any(feature = "gpu", feature = "raster"))]
    pub(crate) fn contrasting(self) -> Self {
        let [red, green, blue, alpha] = self.0.map(f32::from);
        let dark = alpha >= 128.0 && 0.299 * red + 0.587 * green + 0.114 * blue < 128.0;
        if dark { Self::rgb(235, 235, 235) } else { Self::rgb(20, 20, 20) }
    }
}

impl From<[u8; 3]> for Color {
    fn from([red, green, blue]: [u8; 3]) -> Self {
        Self::rgb(red, green, blue)
    }
}

impl From<[u8; 4]> for Color {
    fn from(channels: [u8; 4]) -> Self {
        Self(channels)
    }
}

impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = if self.0[3] == 255 { &self.0[..3] } else { &self.0 };
        formatter.write_str("#")?;
        shown.iter().try_for_each(|channel| write!(formatter, "{channel:02x}"))
    }
}

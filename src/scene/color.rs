//! Colours.

use std::fmt;

/// An sRGB colour with straight alpha. It displays as `#rrggbb`; if translucent, as `#rrggbbaa`, or as
/// `rgba(r, g, b, a)` where two digits cannot hold its alpha.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Color {
    rgb: [u8; 3],
    /// The bits of an f32. A thousand faint coats add up, so eight bits are too few.
    alpha: u32,
}

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// No colour at all.
    pub const TRANSPARENT: Self = Self::rgba(0, 0, 0, 0);

    /// For a curve without a colour, where the value that would give it one is missing.
    #[cfg(any(feature = "gpu", feature = "raster"))]
    pub(crate) const MISSING: Self = Self::rgb(166, 166, 166);

    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self::rgba(red, green, blue, 255)
    }

    /// A colour with an alpha from 0, invisible, to 255, opaque.
    pub const fn rgba(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self { rgb: [red, green, blue], alpha: (alpha as f32 / 255.0).to_bits() }
    }

    /// This colour with an alpha from 0 to 1, to which it is clamped.
    #[must_use]
    pub fn with_alpha(self, alpha: f32) -> Self {
        let alpha: f32 = if alpha > 0.0 { alpha.min(1.0) } else { 0.0 };
        let fine = Self { alpha: alpha.to_bits(), ..self };
        // A share of 255 that was rounded on its way here is still that share.
        let coarse = Self::from(fine.to_array());
        if (coarse.alpha() - alpha).abs() <= 4.0 * f32::EPSILON * alpha { coarse } else { fine }
    }

    /// From 0, invisible, to 1, opaque.
    pub const fn alpha(self) -> f32 {
        f32::from_bits(self.alpha)
    }

    /// Red, green, blue and the rounded alpha.
    pub const fn to_array(self) -> [u8; 4] {
        let [red, green, blue] = self.rgb;
        [red, green, blue, (self.alpha() * 255.0 + 0.5) as u8]
    }

    /// Near-black or near-white, whichever shows on this colour.
    #[cfg(any(feature = "gpu", feature = "raster"))]
    pub(crate) fn contrasting(self) -> Self {
        let [red, green, blue, alpha] = self.to_array().map(f32::from);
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
    fn from([red, green, blue, alpha]: [u8; 4]) -> Self {
        Self::rgba(red, green, blue, alpha)
    }
}

impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let channels @ [red, green, blue, alpha] = self.to_array();
        if Self::from(channels) != *self {
            return write!(formatter, "rgba({red}, {green}, {blue}, {})", self.alpha());
        }
        let shown = if alpha == 255 { &channels[..3] } else { &channels };
        formatter.write_str("#")?;
        shown.iter().try_for_each(|channel| write!(formatter, "{channel:02x}"))
    }
}

impl fmt::Debug for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Color({self})")
    }
}

//! What the curves' values do to the picture.

use super::{
    bound::Bound,
    error::{OptionError, require_for},
    keep::{Keep, Kept},
    kind::{Kind, Limits},
    options::{given, options, serde_as_text},
};
use crate::{Colormap, DrawOptions};

serde_as_text!(Colormap);

options! {
    /// Which values colour, widen and cut the curves.
    ValueOptions, "Values and cuts" {
        /// Colour by one of the file's values, or else by x, y, z, length, file, name or layer
        color_by: Option<String> = Kind::Text, "NAME";
        /// A map's name in matplotlib, with _r to reverse it; or COLOR,COLOR,... [default: viridis, and tab10 for categories]
        colormap: Option<Colormap> = Kind::Colors, "MAP";
        /// The numbers at the ends of the map [default: the least and the greatest]
        color_range: Option<[Bound; 2]> = Kind::Bounds(2), "LO,HI";
        /// Set the width by a value
        width_by: Option<String> = Kind::Text, "NAME";
        /// The widths in pixels of its least and its greatest number [default: 1,8]
        width_range: Option<[f64; 2]> = Kind::Numbers(2, Limits::Within(0.0, 1e6)), "A,B";
        /// Draw only the stretches where a value is in this range, of which an end may be left out; or the curves
        /// of these categories. Repeated, all must hold
        keep: Vec<Keep> = Kind::Keep, "NAME=LO,HI";
        /// Draw only where Ax + By + Cz + D >= 0; up to six times
        clip: Vec<[f64; 4]> = Kind::Repeated(&Kind::Numbers(4, Limits::Any)), "A,B,C,D";
    }
}

impl ValueOptions {
    /// The widths of the least and the greatest number, unless others are given.
    pub const WIDTHS: [f64; 2] = [1.0, 8.0];

    fn check_together(&self) -> Result<(), OptionError> {
        require_for(given!(self, width_by), given!(self, [width_range]))?;
        if self.color_range.is_some_and(|[low, high]| low == high) {
            return Err(OptionError::value(" must have two different ends").about("color_range"));
        }
        // The draw options know their own limits. One option at a time tells whose limit it is.
        let parts = [
            ("color_range", Self { color_range: self.color_range, ..Self::default() }),
            ("width_range", Self { width_by: self.width_by.clone(), width_range: self.width_range, ..Self::default() }),
            ("keep", Self { keep: self.keep.clone(), ..Self::default() }),
            ("clip", Self { clip: self.clip.clone(), ..Self::default() }),
        ];
        parts.into_iter().try_for_each(|(name, part)| {
            part.apply(DrawOptions::default())
                .validate()
                .map_err(|error| OptionError::value(format!(": {error}")).about(name))
        })
    }

    /// Adds these options to others, as far as they go by numbers.
    pub fn apply(&self, mut options: DrawOptions) -> DrawOptions {
        let [least, greatest] = self.width_range.unwrap_or(Self::WIDTHS).map(|width| width as f32);
        options = self.color_by.iter().fold(options, |options, name| options.with_color_by(name));
        options = self.colormap.iter().cloned().fold(options, DrawOptions::with_colormap);
        options = self
            .color_range
            .iter()
            .fold(options, |options, &[low, high]| options.with_color_range(low.into(), high.into()));
        options = self.width_by.iter().fold(options, |options, name| options.with_width_by(name, least, greatest));
        self.cut(options)
    }

    /// Adds only the ranges to keep and the planes.
    pub fn cut(&self, mut options: DrawOptions) -> DrawOptions {
        for Keep { name, kept } in &self.keep {
            if let Kept::Range([low, high]) = *kept {
                options = options.with_keep(name, low.into(), high.into());
            }
        }
        self.clip.iter().copied().fold(options, DrawOptions::with_clip)
    }

    /// Whether anything is cut away.
    pub fn has_cuts(&self) -> bool {
        !self.keep.is_empty() || !self.clip.is_empty()
    }

    /// Whether anything is coloured, widened or cut.
    pub fn is_used(&self) -> bool {
        self.color_by.is_some() || self.width_by.is_some() || self.has_cuts()
    }

    /// The names of the values in use.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let kept = self.keep.iter().map(|keep| &keep.name);
        self.color_by.iter().chain(&self.width_by).chain(kept).map(String::as_str)
    }

    /// Whether the value of this name is in use.
    pub fn uses(&self, name: &str) -> bool {
        self.names().any(|own| own == name)
    }
}

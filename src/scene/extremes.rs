//! The most that any of some strokes asks for.

use super::{Arrows, Join, Stroke, Units};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Extremes {
    /// How far ink lies from a curve: for strokes in pixels, and for those in world units.
    pub reach: [f32; 2],
    /// The same, as far as framing leaves room for it.
    pub framed_reach: [f32; 2],
    /// How far caps and joins reach, in widths.
    pub reach_per_width: f32,
    /// Of the strokes in pixels.
    pub width: f32,
    /// Whether any has miters or bevels.
    pub has_corners: bool,
    /// Whether any has dashes, arrowheads or crosses.
    pub has_marks: bool,
}

impl Extremes {
    pub fn of(stroke: &Stroke) -> Self {
        let is_in_pixels = stroke.units() == Units::Pixels;
        let by_units = |length: f32| if is_in_pixels { [length, 0.0] } else { [0.0, length] };
        Self {
            reach: by_units(stroke.reach()),
            // Few miters come near their limit, and one that is huge must not shrink the picture.
            framed_reach: by_units(stroke.reach().min(stroke.arrow_size().max(2.0 * stroke.width()))),
            reach_per_width: stroke.reach_per_width(),
            width: by_units(stroke.width())[0],
            has_corners: stroke.join() != Join::Round,
            has_marks: !stroke.dashes().is_empty() || stroke.arrows() != Arrows::None || stroke.cross_size().is_some(),
        }
    }

    pub fn union(self, other: Self) -> Self {
        let greater = |[a, b]: [f32; 2], [c, d]: [f32; 2]| [a.max(c), b.max(d)];
        Self {
            reach: greater(self.reach, other.reach),
            framed_reach: greater(self.framed_reach, other.framed_reach),
            reach_per_width: self.reach_per_width.max(other.reach_per_width),
            width: self.width.max(other.width),
            has_corners: self.has_corners || other.has_corners,
            has_marks: self.has_marks || other.has_marks,
        }
    }

    /// Those of the same strokes at one width in pixels. They have no marks.
    pub fn at_width(self, width: f32) -> Self {
        let reach = width * self.reach_per_width;
        let framed = reach.min(Stroke::pixels(width).arrow_size());
        Self { reach: [reach, 0.0], framed_reach: [framed, 0.0], width, ..self }
    }

    pub fn reaches_past(&self, limit: [f32; 2]) -> bool {
        self.reach[0] > limit[0] || self.reach[1] > limit[1]
    }
}

//! One colour, width or opacity for curves that have strokes of their own.

use super::stroke::{Arrows, Paint, Stroke, Units};

/// Replaces some parts of any stroke, and keeps the rest. The default replaces nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct StyleOverrides {
    /// Only its paint counts.
    painted: Option<Stroke>,
    width: Option<f32>,
    opacity: Option<f32>,
}

impl StyleOverrides {
    /// Sets where the colour comes from.
    pub fn with_paint(self, paint: Paint<'_>) -> Self {
        Self { painted: Some(Stroke::default().with_paint(paint)), ..self }
    }

    /// Sets one width in pixels. Dashes and arrowheads in world units keep their proportion to it.
    pub fn with_width(self, pixels: f32) -> Self {
        Self { width: Some(pixels), ..self }
    }

    /// Sets the factor from 0 to 1 on the paint's alpha.
    pub fn with_opacity(self, opacity: f32) -> Self {
        Self { opacity: Some(opacity), ..self }
    }

    pub(crate) fn width(&self) -> Option<f32> {
        self.width
    }

    /// Whether they replace nothing.
    pub(crate) fn is_empty(&self) -> bool {
        self.painted.is_none() && self.width.is_none() && self.opacity.is_none()
    }

    /// The stroke with these parts replaced.
    pub fn apply(&self, stroke: &Stroke) -> Stroke {
        let stroke = self.painted.iter().map(Stroke::paint).fold(stroke.clone(), Stroke::with_paint);
        let stroke = self.width.into_iter().fold(stroke, in_pixels);
        self.opacity.into_iter().fold(stroke, Stroke::with_opacity)
    }

    pub(crate) fn restyler(&self) -> Restyler<'_> {
        Restyler { overrides: self, latest: None }
    }
}

/// Applies overrides to one stroke after another. It remembers the latest, since neighbours are mostly alike.
pub(crate) struct Restyler<'a> {
    overrides: &'a StyleOverrides,
    /// A stroke before and after.
    latest: Option<(Stroke, Stroke)>,
}

impl Restyler<'_> {
    #[inline]
    pub fn apply<'s>(&'s mut self, stroke: &'s Stroke) -> &'s Stroke {
        if self.overrides.is_empty() {
            return stroke;
        }
        self.latest.take_if(|(before, _)| before != stroke);
        &self.latest.get_or_insert_with(|| (stroke.clone(), self.overrides.apply(stroke))).1
    }
}

fn in_pixels(stroke: Stroke, width: f32) -> Stroke {
    if stroke.units() == Units::Pixels {
        return stroke.with_width(width);
    }
    let scale = Some(width / stroke.width()).filter(|scale| scale.is_finite()).unwrap_or(1.0);
    let dashes: Vec<f32> = stroke.dashes().iter().map(|dash| dash * scale).collect();
    let mut resized = stroke.clone().with_units(Units::Pixels).with_width(width).with_dashes(&dashes);
    if stroke.arrows() != Arrows::None {
        resized = resized.with_arrow_size(stroke.arrow_size() * scale).with_arrow_inset(stroke.arrow_inset() * scale);
    }
    resized.with_world_dashes(false).with_dash_offset(stroke.dash_offset() * scale)
}

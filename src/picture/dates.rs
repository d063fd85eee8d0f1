//! From the dates in the options to the content's numbers.

use super::{
    bound::Bound,
    content::Content,
    description::Picture,
    error::unsuited,
    keep::{Keep, Kept},
    motion::Trail,
};
use crate::{
    DateScale,
    io::{Axis, FileError},
};

impl<'a> Content<'a> {
    /// How the numbers of a value, or of the axis `x`, `y` or `z`, stand for dates, if they do.
    pub fn dates(self, name: &str) -> Option<DateScale> {
        self.axis(name).map_or_else(|| self.scene.dates(name), |axis| axis.dates)
    }

    /// What a figure calls a value: an axis goes by the file's name for it.
    pub(super) fn label(self, name: &str) -> String {
        self.axis(name).and_then(|axis| axis.name.as_deref()).unwrap_or(name).into()
    }

    /// A stored value comes before an axis of its name.
    fn axis(self, name: &str) -> Option<&'a Axis> {
        let axis = self.document.axes().get(["x", "y", "z"].iter().position(|&axis| axis == name)?)?;
        let is_stored = self.scene.iter().any(|(_, curve, _)| curve.values(name).is_some());
        (!is_stored).then_some(axis)
    }
}

impl Picture {
    /// The same picture, with the content's numbers in place of dates and times.
    pub fn resolved(&self, content: Content<'_>) -> Result<Self, FileError> {
        let mut picture = self.clone();
        let scale = |option: &'static str, name: &str| {
            content.dates(name).ok_or_else(|| unsuited(option, format!("{name:?} holds no dates, so it takes numbers")))
        };
        let resolve = |bound: &mut Bound, option: &'static str, name: &str| -> Result<(), FileError> {
            if let Bound::Date(seconds) = *bound {
                *bound = scale(option, name)?.from_unix(seconds).into();
            }
            Ok(())
        };
        for (bound, axis) in picture.camera.view.iter_mut().flatten().zip(["x", "y", "x", "y"]) {
            resolve(bound, "view", axis)?;
        }
        for bound in picture.values.color_range.iter_mut().flatten() {
            resolve(bound, "color_range", self.values.color_by.as_deref().unwrap_or("density"))?;
        }
        for Keep { name, kept } in &mut picture.values.keep {
            if let Kept::Range(range) = kept {
                range.iter_mut().try_for_each(|bound| resolve(bound, "keep", name))?;
            }
        }
        if let (Some(name), Some(Trail::Seconds(seconds))) = (&self.motion.animate, self.motion.trail) {
            picture.motion.trail = Some(Trail::Number(seconds / scale("trail", name)?.unit));
        }
        Ok(picture)
    }
}

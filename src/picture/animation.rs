//! A moment that runs along a value, and the trails behind it.

use super::{content::Content, description::Picture, error::unsuited, motion::Trail, trail};
use crate::{DateScale, DrawOptions, Error, Scene, io::FileError, output::colorbar::moment_label};

#[derive(Clone, Debug)]
pub(super) struct Animation {
    name: String,
    /// What the figure calls it.
    label: String,
    /// The value's least and greatest number.
    range: [f64; 2],
    frames: u32,
    trail: Option<f64>,
    dates: Option<DateScale>,
}

impl Animation {
    /// The picture has been resolved, and `scene` has its values.
    pub fn of(picture: &Picture, scene: &Scene, content: Content<'_>) -> Result<Option<Self>, FileError> {
        let Some(name) = picture.motion.animate.clone() else { return Ok(None) };
        let range = scene.value_range(&name).map_err(|error| super::mapping::offering_categories(error, content))?;
        Ok(Some(Self {
            range: range.ok_or_else(|| unsuited("animate", format!("{name:?} is missing everywhere")))?,
            frames: picture.motion.frame_count().unwrap_or(1),
            trail: picture.motion.trail.map(|(Trail::Number(length) | Trail::Seconds(length))| length),
            dates: content.dates(&name),
            label: content.label(&name),
            name,
        }))
    }

    pub fn moment(&self, frame: usize) -> f64 {
        let [least, greatest] = self.range;
        match self.frames as usize - 1 {
            last if frame >= last => greatest,
            last => least + (greatest - least) * (frame as f64 / last as f64),
        }
    }

    /// The moment, with the digits that tell it from the next frame's.
    pub fn label(&self, frame: usize) -> String {
        let step = (self.range[1] - self.range[0]) / f64::from(self.frames.max(2) - 1);
        let label = moment_label(self.moment(frame), step, self.dates);
        if self.dates.is_some() { label } else { format!("{} = {label}", self.label) }
    }

    /// The options with the cut of one frame.
    pub fn options(&self, options: &DrawOptions, frame: usize) -> DrawOptions {
        let moment = self.moment(frame);
        options.clone().with_keep(&self.name, moment - self.trail.unwrap_or(f64::INFINITY), moment)
    }

    /// The scene and the options of one frame. The cut is exact, and only the fading is sampled.
    pub fn frame(&self, scene: &Scene, options: &DrawOptions, frame: usize) -> Result<(Scene, DrawOptions), Error> {
        let mut options = self.options(options, frame);
        let Some(length) = self.trail else { return Ok((scene.clone(), options)) };
        // The range of an axis is that of the visible curves, and most are about to be left out.
        let is_automatic = options.color_range.is_none() && options.density.is_none();
        if let Some(name) = options.values.color_by.as_ref().filter(|_| is_automatic) {
            options.color_range = scene.value_range(name)?.filter(|[least, greatest]| least < greatest);
        }
        let stored = scene.value_ranges();
        let (carried, built_in): (Vec<&str>, Vec<&str>) =
            options.values.names().into_iter().partition(|name| stored.contains_key(name));
        let trail = trail::Trail {
            name: &self.name,
            axis: ["x", "y", "z"].iter().position(|&axis| axis == self.name && built_in.contains(&axis)),
            moment: self.moment(frame),
            length,
            carried,
            uses_lengths: built_in.contains(&"length"),
            automatic: options.automatic_color(),
        };
        options.is_one_off = true;
        Ok((trail.scene(scene)?, options))
    }
}

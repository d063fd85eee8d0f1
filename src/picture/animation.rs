//! A moment that runs along a value, and the trails behind it.

use super::{content::Content, description::Picture, error::unsuited, motion::Trail};
use crate::{
    Color, Curve, CurveId, DateScale, DrawOptions, Error, Paint, Scene, Stroke, curve::xyz, io::FileError,
    output::colorbar::moment_label, platform::threads::prelude::*,
};

/// A gradient fades a trail. It gets about this many stops within the trail, if a stroke can hold them.
const STOPS_IN_TRAIL: f64 = 32.0;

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

    /// The scene and the options of one frame. The cut is exact, and only the fading is sampled.
    pub fn frame(&self, scene: &Scene, options: &DrawOptions, frame: usize) -> Result<(Scene, DrawOptions), Error> {
        let moment = self.moment(frame);
        let mut options = options.clone().with_keep(&self.name, moment - self.trail.unwrap_or(f64::INFINITY), moment);
        let Some(trail) = self.trail else { return Ok((scene.clone(), options)) };
        // The range of an axis is that of the visible curves, and most are about to be hidden.
        if let Some(name) =
            options.values.color_by.as_ref().filter(|_| options.color_range.is_none() && options.density.is_none())
        {
            options.color_range = scene.value_range(name)?.filter(|[least, greatest]| least < greatest);
        }
        let automatic: Color = options.automatic_color();
        let mut faded: Scene = scene.restyled().into_owned();
        let visible: Vec<(CurveId, &Curve, &Stroke)> =
            faded.iter().filter(|&(id, ..)| faded.is_visible(id) == Ok(true)).collect();
        let fade = |(id, curve, stroke): (CurveId, &Curve, &Stroke)| {
            (id, self.faded(curve, stroke, [moment, trail], automatic))
        };
        let strokes: Vec<(CurveId, Option<Stroke>)> = visible.into_par_iter().map(fade).collect();
        for (id, stroke) in strokes {
            match stroke {
                Some(stroke) => faded.set_stroke(id, stroke)?,
                None => faded.set_visible(id, false)?,
            }
        }
        Ok((faded, options))
    }

    /// The stroke with its alpha falling from the moment to the trail's end. `None` if the trail misses the curve.
    fn faded(&self, curve: &Curve, stroke: &Stroke, [moment, trail]: [f64; 2], automatic: Color) -> Option<Stroke> {
        let numbers = || curve.pieces().iter().filter_map(|piece| piece.values(&self.name)).flatten().copied();
        let is_stored = numbers().next().is_some();
        let axis: Option<usize> = ["x", "y", "z"].iter().position(|&axis| axis == self.name && !is_stored);
        let [least, greatest]: [f64; 2] = match axis {
            Some(axis) => [curve.bounds().min(), curve.bounds().max()].map(|corner| xyz(corner)[axis]),
            None if !is_stored && self.name == "length" => [curve.length(); 2],
            None => [numbers().fold(f64::INFINITY, f64::min), numbers().fold(f64::NEG_INFINITY, f64::max)],
        };
        if least > moment || greatest < moment - trail {
            return None;
        }
        // Stops on every span's ends make the fading of a polyline exact between them.
        let spans = curve.spans().count().max(1);
        let steps = (STOPS_IN_TRAIL * (greatest - least) / trail).min(Stroke::MAX_LIST as f64) as usize;
        let steps = steps.max(1).next_multiple_of(spans).min(Stroke::MAX_LIST - 1);
        let (start, end) = curve.domain().into_inner();
        let stop = |step: usize| -> Color {
            let share = step as f64 / steps as f64;
            let t = start + (end - start) * share;
            let number =
                axis.map_or_else(|| curve.value_at(&self.name, t).unwrap_or(least), |axis| xyz(&curve.point(t))[axis]);
            let color: Color = match stroke.paint() {
                Paint::Solid(color) => color,
                Paint::Gradient(colors) => along(colors, share),
                Paint::Direction => curve.tangent(t).map_or(automatic, |tangent| {
                    xyz(&tangent).abs().to_array().map(|part| (255.0 * part).round() as u8).into()
                }),
                _ => automatic,
            };
            color.with_alpha(color.alpha() * (1.0 - (moment - number) / trail).clamp(0.0, 1.0) as f32)
        };
        Some(stroke.clone().with_paint(Paint::Gradient(&(0..=steps).map(stop).collect::<Vec<Color>>())))
    }
}

/// A gradient's colour at a share of its curve.
fn along(colors: &[Color], share: f64) -> Color {
    let place = share * (colors.len() - 1) as f64;
    let index = (place as usize).min(colors.len() - 2);
    crate::Colormap::from_colors(&colors[index..index + 2]).map_or(colors[index], |pair| pair.at(place - index as f64))
}

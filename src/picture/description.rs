//! All the options of a picture, and the rules between their groups.

use serde_json::Value;

use super::{
    annotation::AnnotationOptions,
    camera::CameraOptions,
    error::{Fault, Given, OptionError, refuse_together},
    kind::{OptionInfo, shortest},
    look::LookOptions,
    motion::MotionOptions,
    options::{Options, front_ends, given, unknown},
    quality::QualityOptions,
    style::StyleOptions,
    values::ValueOptions,
};
use crate::{DrawOptions, Message, Raster, Shading, Viewport, io::PngOptions};

/// The options of `splinecast render` that say what the picture shows. By name and in JSON they are one flat list.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize)]
#[allow(missing_docs, reason = "each group's type says what it holds")]
pub struct Picture {
    #[serde(flatten)]
    pub camera: CameraOptions,
    #[serde(flatten)]
    pub motion: MotionOptions,
    #[serde(flatten)]
    pub quality: QualityOptions,
    #[serde(flatten)]
    pub style: StyleOptions,
    #[serde(flatten)]
    pub look: LookOptions,
    #[serde(flatten)]
    pub values: ValueOptions,
    #[serde(flatten)]
    pub annotation: AnnotationOptions,
}

front_ends!(Picture);

impl Options for Picture {
    fn list() -> Vec<OptionInfo> {
        let groups = [
            CameraOptions::list(),
            MotionOptions::list(),
            QualityOptions::list(),
            StyleOptions::list(),
            LookOptions::list(),
            ValueOptions::list(),
            AnnotationOptions::list(),
        ];
        groups.concat()
    }

    fn set(&mut self, name: &str, value: &Value) -> Result<(), OptionError> {
        let outcomes = [
            self.camera.set(name, value),
            self.motion.set(name, value),
            self.quality.set(name, value),
            self.style.set(name, value),
            self.look.set(name, value),
            self.values.set(name, value),
            self.annotation.set(name, value),
        ];
        let is_known =
            |outcome: &Result<(), OptionError>| !matches!(outcome, Err(OptionError { fault: Fault::Unknown, .. }));
        outcomes.into_iter().find(is_known).unwrap_or_else(|| Err(unknown(name)))
    }

    fn check(&self) -> Result<(), OptionError> {
        self.camera.check()?;
        self.motion.check()?;
        self.quality.check()?;
        self.style.check()?;
        self.look.check()?;
        self.values.check()?;
        self.annotation.check()?;
        refuse_together(given!(self.camera, view), given!(self.motion, [turntable]))?;
        self.check_tiles()?;
        self.check_margin()
    }
}

impl Picture {
    /// Triangles and native lines cannot show all that tiles do.
    fn check_tiles(&self) -> Result<(), OptionError> {
        let mut need_tiles: Vec<Given> = given!(self.values, [color_by, width_by, keep, clip]).to_vec();
        need_tiles.extend([given!(self.look, density), given!(self.motion, animate)]);
        need_tiles.push(("shading", self.look.shading.is_some_and(|shading| shading != Shading::Flat)));
        need_tiles.push(("occlusion", self.look.occlusion.is_some_and(|strength| strength > 0.0)));
        let without_tiles: Message = match self.look.raster {
            _ if self.look.native_lines => Message::new().option("native_lines"),
            Some(Raster::Triangles) => Message::new().setting("raster", "triangles"),
            _ => return Ok(()),
        };
        match need_tiles.iter().find(|(_, is_given)| *is_given) {
            Some((name, _)) => {
                Err(OptionError::value(Message::from(" needs tiles, so it does not go with ").then(without_tiles))
                    .about(name))
            }
            None => Ok(()),
        }
    }

    fn check_margin(&self) -> Result<(), OptionError> {
        let [width, height] = self.camera.viewport().size();
        let margin = self.camera.margin.unwrap_or(0.0);
        if 2.0 * margin * self.look.scale_factor.unwrap_or(1.0) < f64::from(width.min(height)) {
            return Ok(());
        }
        let problem = format!(" is {}, which leaves no room in a picture of {width}x{height}", shortest(margin));
        Err(OptionError::value(problem).about("margin"))
    }

    /// A sentence for each option that has no effect, whatever the curves.
    pub fn notices(&self) -> Vec<Message> {
        let mut notices: Vec<Message> = Vec::new();
        if self.values.color_by.is_none() && self.look.density.is_none() && !self.annotation.legend {
            let keys =
                [given!(self.annotation, colorbar), given!(self.values, colormap), given!(self.values, color_range)];
            for (name, _) in keys.into_iter().filter(|&(_, is_given)| is_given) {
                let notice = Message::new().option(name).text(" has nothing to show without ");
                notices.push(notice.option("color_by").text(" or ").option("density"));
            }
        }
        for (name, _) in given!(self.annotation, [x_label, y_label]).iter().filter(|(_, is_given)| *is_given) {
            notices.extend(
                (!self.annotation.axes)
                    .then(|| Message::new().option(name).text(" has nothing to name without ").option("axes")),
            );
        }
        if self.look.light.is_some() && self.look.shading.unwrap_or_default() == Shading::Flat {
            notices.push(Message::new().option("light").text(" has nothing to light without ").option("shading"));
        }
        notices
    }

    /// The picture's size, with its scale factor.
    pub fn viewport(&self) -> Viewport {
        self.look.scaled(self.camera.viewport())
    }

    /// The options to draw with, as far as they are the same for any curves. A [`Figure`](super::Figure) has them all.
    pub fn draw_options(&self) -> DrawOptions {
        let options = DrawOptions::default().with_quality(self.quality.in_pixels());
        self.values.apply(self.look.apply(options)).with_colorbar(self.annotation.has_key())
    }

    /// What a PNG of all the frames states besides its pixels.
    pub fn png_options(&self) -> PngOptions {
        let still = self.look.dpi.into_iter().fold(PngOptions::default(), PngOptions::with_dpi);
        self.motion.frame_count().map_or(still, |frames| still.with_animation(frames, self.motion.frame_rate()))
    }
}

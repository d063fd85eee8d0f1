//! How finely to tessellate.

use super::{
    camera::CameraOptions,
    content::Content,
    error::{OptionError, refuse_together},
    kind::{Kind, Limits},
    options::{given, options},
};
use crate::{Detail, Message, Quality, Scene, io::Document};

options! {
    /// How finely curves are tessellated.
    QualityOptions, "Quality" {
        /// The greatest distance from curve to polyline: in pixels under a camera [default: 0.25],
        /// otherwise in world units [default: 1e-4 of the content's size]
        tolerance: Option<f64> = Kind::Number(Limits::Positive), "T";
        /// Take N equal parameter steps per span instead
        segments: Option<u32> = Kind::Whole(1, Quality::MAX_SEGMENTS as u64), "N";
    }
}

impl QualityOptions {
    fn check_together(&self) -> Result<(), OptionError> {
        refuse_together(given!(self, tolerance), given!(self, [segments]))
    }

    /// The quality under a camera.
    pub fn in_pixels(&self) -> Quality {
        self.given().unwrap_or_default()
    }

    /// The quality under the camera that `view` or `eye` gives, or else in world units.
    pub fn detail(&self, scene: &Scene, camera: &CameraOptions, document: &Document) -> Result<Detail, OptionError> {
        if camera.asks_for_framing() {
            let message = Message::from("only pictures are framed: give a camera with ").option("view");
            return Err(OptionError::value(message.text(", or ").option("eye").text(" and ").option("target")));
        }
        if let Some(given) = camera.given(Content::new(scene, document)) {
            return Ok(self.in_pixels().in_view(&given, camera.viewport()));
        }
        let size = || scene.bounds().map(|bounds| bounds.diagonal()).filter(|&size| size > 0.0).unwrap_or(1.0);
        Ok(self.given().unwrap_or_else(|| Quality::Tolerance(1e-4 * size())).into())
    }

    fn given(&self) -> Option<Quality> {
        self.segments.map(Quality::Segments).or(self.tolerance.map(Quality::Tolerance))
    }
}

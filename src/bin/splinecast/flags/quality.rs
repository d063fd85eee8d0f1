//! How finely to tessellate, and where.

use splinecast::{Backend, Detail, Headless, Quality, Scene, io::Document};

use super::{camera::CameraFlags, values};
use crate::report::Usage;

#[derive(Clone, clap::Args)]
pub struct QualityFlags {
    /// The greatest distance from curve to polyline: in pixels under a camera [default: 0.25],
    /// otherwise in world units [default: 1e-4 of the content's size]
    #[arg(long, value_name = "T", value_parser = values::positive)]
    tolerance: Option<f64>,
    /// Take N equal parameter steps per span instead
    #[arg(long, value_name = "N", conflicts_with = "tolerance")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(Quality::MAX_SEGMENTS)))]
    segments: Option<u32>,
}

impl QualityFlags {
    /// The quality under a camera.
    pub fn in_pixels(&self) -> Quality {
        self.given().unwrap_or_default()
    }

    /// The quality under the camera that the flags give, or else in world units.
    pub fn detail(&self, scene: &Scene, camera: &CameraFlags, document: &Document) -> anyhow::Result<Detail> {
        if camera.asks_for_framing() {
            let message = "only pictures are framed: give this command a camera with --view, or --eye and --target";
            return Err(Usage(message.into()).into());
        }
        Ok(match camera.given(document) {
            Some(given) => self.in_pixels().in_view(&given, camera.viewport()),
            None => self.given().unwrap_or_else(|| Quality::Tolerance(1e-4 * size_of(scene).unwrap_or(1.0))).into(),
        })
    }

    fn given(&self) -> Option<Quality> {
        self.segments.map(Quality::Segments).or(self.tolerance.map(Quality::Tolerance))
    }
}

/// The diagonal of the content, unless it is a point.
fn size_of(scene: &Scene) -> Option<f64> {
    Some(scene.bounds()?.diagonal()).filter(|&size| size > 0.0)
}

#[derive(Clone, clap::Args)]
pub struct BackendFlag {
    /// Where to work: auto, gpu or cpu [default: SPLINECAST_BACKEND, or auto]
    #[arg(long, value_parser = backend)]
    backend: Option<Backend>,
}

fn backend(name: &str) -> Result<Backend, &'static str> {
    name.parse().map_err(|_| "it takes auto, gpu or cpu")
}

impl BackendFlag {
    pub fn headless(&self) -> anyhow::Result<Headless> {
        Ok(self.backend.map_or_else(Headless::new, Headless::on)?)
    }
}

//! How finely to tessellate, and where.

use splinecast::Quality;

use super::values;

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

    fn given(&self) -> Option<Quality> {
        self.segments.map(Quality::Segments).or(self.tolerance.map(Quality::Tolerance))
    }
}

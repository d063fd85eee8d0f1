//! Turning the content round its up axis.

use splinecast::{Camera, Framing, Scene, Viewport};

use super::values;

const MAX_FRAMES: i64 = 100_000;

#[derive(Clone, Copy, Default, clap::Args)]
#[command(next_help_heading = "Camera")]
pub struct TurntableFlags {
    /// N frames round the up axis at one distance: an animated PNG, or files where OUT has %d or %04d
    #[arg(id = "turntable", long, value_name = "N", conflicts_with = "view")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MAX_FRAMES))]
    pub frames: Option<u32>,
    /// The turntable's frames per second [default: 25]
    #[arg(long, value_name = "RATE", value_parser = values::positive, requires = "turntable")]
    fps: Option<f64>,
}

impl TurntableFlags {
    pub fn fps(&self) -> f64 {
        self.fps.unwrap_or(25.0)
    }

    /// One camera, unless there is a turntable.
    pub fn cameras(&self, framing: &Framing, scene: &Scene, viewport: Viewport) -> Vec<Camera> {
        match self.frames {
            Some(frames) => framing.turntable(scene, viewport, frames),
            None => vec![framing.camera(scene, viewport)],
        }
    }
}

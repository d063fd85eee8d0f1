//! Pictures of several frames.

use super::{
    error::{OptionError, require_for},
    kind::{Kind, Limits},
    options::{given, options},
};

const MAX_FRAMES: u64 = 100_000;

options! {
    /// What changes from one frame to the next.
    MotionOptions, "Motion" {
        /// N frames round the up axis at one distance
        turntable: Option<u32> = Kind::Whole(1, MAX_FRAMES), "N";
        /// The frames in a second [default: 25]
        fps: Option<f64> = Kind::Number(Limits::Within(0.01, 1000.0)), "RATE";
    }
}

impl MotionOptions {
    fn check_together(&self) -> Result<(), OptionError> {
        require_for(given!(self, turntable), given!(self, [fps]))
    }

    /// The number of frames, or `None` for a still picture.
    pub fn frame_count(&self) -> Option<u32> {
        self.turntable
    }

    /// The frames in a second.
    pub fn frame_rate(&self) -> f64 {
        self.fps.unwrap_or(25.0)
    }
}

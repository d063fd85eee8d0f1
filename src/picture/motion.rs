//! Pictures of several frames.

use std::{fmt, str::FromStr};

use super::{
    error::{OptionError, refuse_together, require_for},
    kind::{Kind, Limits, shortest},
    options::{given, options, serde_as_text},
};
use crate::io::dates::duration_in_seconds;

const MAX_FRAMES: u64 = 100_000;
const USUAL_FRAMES: u32 = 100;

/// The length of a trail. It displays and parses as a number, or as a time such as `10min` or `2h 30m`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trail {
    /// In the units of the value.
    Number(f64),
    /// For a value that came from dates.
    Seconds(f64),
}

impl FromStr for Trail {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let seconds = || duration_in_seconds(text.trim()).map(Self::Seconds);
        match text.trim().parse().ok().map(Self::Number).or_else(seconds) {
            Some(trail @ (Self::Number(length) | Self::Seconds(length))) if length > 0.0 && length.is_finite() => {
                Ok(trail)
            }
            _ => Err(format!("{text:?} is neither a number above 0 nor a time such as 10min")),
        }
    }
}

impl fmt::Display for Trail {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Number(length) => formatter.write_str(&shortest(length)),
            Self::Seconds(length) => write!(formatter, "{length}s"),
        }
    }
}

serde_as_text!(Trail);

options! {
    /// What changes from one frame to the next.
    MotionOptions, "Motion" {
        /// N frames round the up axis at one distance
        turntable: Option<u32> = Kind::Whole(1, MAX_FRAMES), "N";
        /// Let a moment run from a value's least to its greatest, and draw the stretches up to it
        animate: Option<String> = Kind::Text, "NAME";
        /// The frames of an animation [default: 100, or the turntable's]
        frames: Option<u32> = Kind::Whole(1, MAX_FRAMES), "N";
        /// Draw only what is within this span of the moment, fading: a number, or for dates a time such as 10min
        trail: Option<Trail> = Kind::Span, "SPAN";
        /// The frames in a second [default: 25]
        fps: Option<f64> = Kind::Number(Limits::Within(0.01, 1000.0)), "RATE";
    }
}

impl MotionOptions {
    fn check_together(&self) -> Result<(), OptionError> {
        require_for(given!(self, animate), given!(self, [frames, trail]))?;
        refuse_together(given!(self, frames), given!(self, [turntable]))?;
        if self.fps.is_some() && self.frame_count().is_none() {
            let needs = crate::Message::from(" needs ").option("turntable").text(" or ").option("animate");
            return Err(OptionError::value(needs).about("fps"));
        }
        Ok(())
    }

    /// The number of frames, or `None` for a still picture.
    pub fn frame_count(&self) -> Option<u32> {
        self.turntable.or(self.animate.as_ref().map(|_| self.frames.unwrap_or(USUAL_FRAMES)))
    }

    /// The frames in a second.
    pub fn frame_rate(&self) -> f64 {
        self.fps.unwrap_or(25.0)
    }
}

//! What to measure, and how it went.

use std::{fmt, ops::RangeInclusive};

use super::ACCURACY;

/// What [`Curve::measure`](crate::Curve::measure) should do. The default is the whole curve, to
/// 1e-9, with no cap on work.
#[derive(Clone, Debug, PartialEq)]
pub struct LengthOptions {
    pub(super) range: Option<RangeInclusive<f64>>,
    pub(super) accuracy: f64,
    pub(super) max_steps: usize,
}

impl Default for LengthOptions {
    fn default() -> Self {
        Self { range: None, accuracy: ACCURACY, max_steps: usize::MAX }
    }
}

impl LengthOptions {
    /// Measures only between these parameters, which are clamped to the domain.
    #[must_use]
    pub fn with_range(self, range: RangeInclusive<f64>) -> Self {
        Self { range: Some(range), ..self }
    }

    /// The largest error, as a share of the length.
    #[must_use]
    pub fn with_accuracy(self, accuracy: f64) -> Self {
        Self { accuracy, ..self }
    }

    /// The most [`steps`](Measurement::steps) to take. Each span takes one whatever the cap.
    #[must_use]
    pub fn with_max_steps(self, max_steps: usize) -> Self {
        Self { max_steps, ..self }
    }
}

/// The result of [`Curve::measure`](crate::Curve::measure).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// The arc length.
    pub length: f64,
    /// A cautious estimate of the length's error, in the same units.
    pub error: f64,
    /// The pieces of curve that were examined, each at 16 parameters at most.
    pub steps: usize,
    /// Why the work ended.
    pub stop: LengthStop,
}

/// Why a [`Measurement`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LengthStop {
    /// The error is within the accuracy that was asked for.
    Accurate,
    /// The cap on steps came first.
    StepLimit,
    /// The accuracy is finer than f64 can confirm.
    Rounding,
}

impl fmt::Display for Measurement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match self.stop {
            LengthStop::Accurate => "reached the accuracy",
            LengthStop::StepLimit => "reached the cap on steps",
            LengthStop::Rounding => "reached the limit of f64",
        };
        self.length.fmt(formatter)?;
        write!(formatter, " ± {:.1e} after {} steps: {reason}", self.error, self.steps)
    }
}

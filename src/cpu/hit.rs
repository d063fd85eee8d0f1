//! Finding the curve at a pixel.

use crate::CurveId;

/// The place on a curve that is nearest to a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub(crate) curve: CurveId,
    pub(crate) t: f64,
    pub(crate) point: [f64; 3],
    pub(crate) distance: f64,
}

impl Hit {
    /// The curve.
    pub fn curve(&self) -> CurveId {
        self.curve
    }

    /// The curve's parameter there.
    pub fn parameter(&self) -> f64 {
        self.t
    }

    /// The point on the curve, in world coordinates.
    pub fn point(&self) -> [f64; 3] {
        self.point
    }

    /// How many pixels away the curve's centre line is.
    pub fn distance(&self) -> f64 {
        self.distance
    }
}

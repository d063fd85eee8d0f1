//! The choices for an offset.

use std::str::FromStr;

use crate::curve::CurveError;

/// How an offset goes round the outside of a corner. It parses from `round`, `miter` and `bevel`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Corners {
    /// On an arc about the corner, so that every point is at the distance.
    #[default]
    Round,
    /// On the two tangents, which are cut off square at four times the distance from the corner.
    Miter,
    /// On the chord of the round corner's arc.
    Bevel,
}

impl FromStr for Corners {
    type Err = CurveError;

    fn from_str(name: &str) -> Result<Self, CurveError> {
        match name {
            "round" => Ok(Self::Round),
            "miter" => Ok(Self::Miter),
            "bevel" => Ok(Self::Bevel),
            _ => Err(CurveError::UnknownCorners { name: name.into() }),
        }
    }
}

/// How [`Curve::offset`](crate::Curve::offset) and [`offsets`](crate::offsets) work.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OffsetOptions {
    pub(super) tolerance: Option<f64>,
    pub(super) corners: Corners,
    pub(super) y_down: bool,
}

impl OffsetOptions {
    /// Sets how far the offset of a spline may be from the true one. The default is 1e-5 of the
    /// curves' size, or 1e-3 of the distance if that is less.
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Sets the way round corners.
    pub fn with_corners(self, corners: Corners) -> Self {
        Self { corners, ..self }
    }

    /// Sets whether y points down, which swaps the left and right of an open curve.
    pub fn with_y_down(self, y_down: bool) -> Self {
        Self { y_down, ..self }
    }
}

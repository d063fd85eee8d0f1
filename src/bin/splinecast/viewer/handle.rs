//! What can be dragged on the selected curve.

use glam::DVec3;
use splinecast::{Curve, CurveError, Point};

/// Something on the selected curve that can be dragged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    Point(usize),
    /// It lies a third of the tangent from its point, as a Bézier handle does.
    Tangent(usize),
}

impl Handle {
    /// Of its control point.
    pub fn index(self) -> usize {
        let (Self::Point(index) | Self::Tangent(index)) = self;
        index
    }

    pub fn all(curve: &Curve) -> impl Iterator<Item = (Self, DVec3)> {
        let points = curve.control_points().enumerate().map(|(index, point)| (Self::Point(index), xyz(point)));
        let tangents = curve.hermite_tangents().into_iter().flatten().zip(curve.control_points()).enumerate();
        points.chain(tangents.map(|(index, (tangent, point))| (Self::Tangent(index), xyz(point) + xyz(tangent) / 3.0)))
    }

    /// The curve with this handle moved, as far as its dimensions allow.
    pub fn moved(self, curve: &Curve, to: DVec3) -> Result<Curve, CurveError> {
        let own = |point: DVec3| Point::from(&point.to_array()[..curve.dimension()]);
        match self {
            Self::Point(index) => curve.with_control_point(index, own(to)),
            Self::Tangent(index) => {
                with_tangent(curve, index, own(3.0 * (to - xyz(curve.control_point(index).unwrap_or(&[])))))
            }
        }
    }
}

/// A Hermite curve with one tangent replaced.
pub fn with_tangent(curve: &Curve, index: usize, tangent: Point) -> Result<Curve, CurveError> {
    let mut fields = curve.definition();
    let slot = fields.tangents.as_mut().and_then(|tangents| tangents.chunks_mut(tangent.len()).nth(index));
    slot.into_iter().for_each(|slot| slot.copy_from_slice(&tangent));
    fields.into_curve()
}

pub fn xyz(point: &[f64]) -> DVec3 {
    Point::from(point).xyz().into()
}

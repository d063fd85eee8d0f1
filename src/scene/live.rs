//! Curves whose control points a host's own shader writes.

use std::sync::Arc;

use super::{
    CurveId, Entry, Scene, Stroke,
    error::at_most,
    live_points::{LiveBatch, LiveSlot},
    store::check_drawable,
};
use crate::{
    Curve, Error, Point,
    curve::{Form, basis, xyz},
};

/// The curves of one call of [`Scene::add_live`], which share one buffer of control points.
#[derive(Clone, Debug)]
pub struct LiveCurves {
    ids: Vec<CurveId>,
    #[cfg_attr(not(feature = "gpu"), allow(dead_code))]
    pub(crate) batch: Arc<LiveBatch>,
}

impl LiveCurves {
    /// Their ids, in the order of their points in the buffer.
    pub fn ids(&self) -> &[CurveId] {
        &self.ids
    }
}

impl Scene {
    /// Adds curves whose control points the host will write from its own compute shader, as f32
    /// offsets from `origin`. See `GpuScene::live_points`.
    ///
    /// They can be hidden, restyled, raised and removed, but their topology is fixed, and the CPU
    /// only ever knows the points given here. Paths, Hermite curves, degrees above 5 and basis
    /// matrices that do not move with their points are refused.
    pub fn add_live(
        &mut self,
        curves: Vec<Curve>,
        origin: impl Into<Point>,
        stroke: &Stroke,
    ) -> Result<LiveCurves, Error> {
        stroke.validate()?;
        let origin = xyz(&origin.into());
        if let Some(value) =
            origin.to_array().into_iter().find(|value| value.is_nan() || value.abs() > Self::MAX_COORDINATE)
        {
            return Err(Error::TooFarOut { value });
        }
        curves.iter().try_for_each(|curve| check_drawable(curve).and_then(|()| check_live(curve)))?;
        let count: usize = curves.iter().map(|curve| curve.shape.point_count).sum();
        at_most(Self::MAX_POINTS as u64, "live control points", count as u64)?;

        let mut points: Vec<[f32; 4]> = Vec::with_capacity(count);
        for curve in &curves {
            let heaviest = curve.weights().map_or(1.0, |weights| weights.iter().copied().fold(0.0, f64::max));
            let weight = |index: usize| -> f64 { curve.weights().map_or(1.0, |weights| weights[index] / heaviest) };
            points.extend(
                curve
                    .control_points()
                    .enumerate()
                    .map(|(i, point)| (xyz(point) - origin).extend(weight(i)).as_vec4().to_array()),
            );
        }
        let (batch, mut next) = (Arc::new(LiveBatch { origin, points }), 0);
        let ids = curves.into_iter().map(|curve| {
            let slot = LiveSlot { batch: Arc::clone(&batch), first_point: next };
            next += curve.shape.point_count as u32;
            self.push(Entry { live: Some(slot), ..Entry::new(curve, stroke.clone()) })
        });
        Ok(LiveCurves { ids: ids.collect(), batch })
    }
}

fn check_live(curve: &Curve) -> Result<(), Error> {
    let reason: &'static str = match &curve.shape.form {
        Form::Path { .. } => "it is a path; add its pieces",
        Form::Hermite { .. } => "it is a Hermite curve; use a chain of cubic Béziers",
        Form::Basis { matrix, .. } if !basis::is_affine(&basis::bezier_rows(matrix)) => {
            "its basis matrix does not move with its points"
        }
        _ if curve.degree() > 5 => "its degree is above 5",
        _ => return Ok(()),
    };
    Err(Error::NotLive { reason })
}

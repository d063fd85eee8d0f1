//! A curve that is being drawn, click by click.

use glam::{DVec2, DVec3};
use splinecast::{Curve, CurveError, Family, Stroke};

use super::{handle::xyz, stage::Stage};

pub const FAMILIES: [(Family, &str); 9] = [
    (Family::CatmullRom, "Catmull-Rom"),
    (Family::Polyline, "Polyline"),
    (Family::Bezier, "Bézier"),
    (Family::Path, "Path of cubics"),
    (Family::Hermite, "Hermite"),
    (Family::BSpline, "B-spline"),
    (Family::Nurbs, "NURBS"),
    (Family::Beta, "Beta-spline"),
    (Family::Basis, "Basis matrix"),
];

#[derive(Clone, PartialEq)]
pub struct Draft {
    pub points: Vec<Vec<f64>>,
    /// Those of the curve that was selected before.
    pub stroke: Stroke,
    pub layer: Option<String>,
}

impl Draft {
    /// Where a click puts the next point: in a flat view at z = 0, and otherwise as deep as the point before.
    pub fn point_at(&self, pixel: DVec2, stage: &Stage) -> Option<Vec<f64>> {
        let camera = stage.camera()?;
        let target = camera.eye_target_up().map(|[_, target, _]| DVec3::from(target));
        let beside = self.points.last().map(|last| xyz(last)).or(target).unwrap_or_default();
        let dimension = self.points.first().map_or(if target.is_some() { 3 } else { 2 }, Vec::len);
        Some(camera.unproject(pixel.into(), beside, stage.viewport()).ok()?[..dimension].to_vec())
    }
}

/// The usual curve of a family for these clicks.
pub fn curve_on(family: Family, points: &[Vec<f64>], closed: bool) -> Result<Curve, CurveError> {
    let open = || points.iter().map(Vec::as_slice);
    let ring = || open().chain(open().take(usize::from(closed)));
    let through = || if closed { Curve::catmull_rom_closed(open()) } else { Curve::catmull_rom_through(open()) };
    let bspline = || if closed { Curve::bspline_closed(open()) } else { Curve::bspline(open()) };
    let curve: Curve = match family {
        Family::CatmullRom => through()?.with_alpha(0.5)?,
        Family::Bezier => Curve::bezier(ring())?,
        Family::Path => Curve::path(through()?.with_alpha(0.5)?.to_beziers())?,
        Family::Hermite => {
            let smooth = through()?;
            let tangents = (0..ring().count()).map(|index| smooth.derivative(index as f64, 1));
            Curve::hermite(ring(), tangents.collect::<Result<Vec<_>, _>>()?)?
        }
        Family::BSpline => bspline()?,
        Family::Nurbs => Curve::nurbs_clamped(ring().count().clamp(2, 4) - 1, ring())?,
        Family::Beta => bspline()?.with_bias_and_tension(1.0, 0.0)?,
        Family::Basis => {
            let bspline = bspline()?;
            bspline.with_basis_matrix(bspline.basis_matrix().unwrap_or_default())?
        }
        _ => Curve::polyline(open())?,
    };
    curve.with_closed(closed)
}

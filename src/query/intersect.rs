//! Where the curves of a scene meet.

use crate::{Curve, CurveError, CurveId, Intersection, Scene, intersections, platform::Sort};

impl Scene {
    /// The [`intersections`] of the visible curves. Each has the [`index`](CurveId::index) of their ids in `curves`.
    pub fn intersections(&self, tolerance: f64) -> Result<Vec<Intersection>, CurveError> {
        let visible = self.iter().filter(|&(id, ..)| self.is_visible(id) == Ok(true));
        let mut curves: Vec<(CurveId, &Curve)> = visible.map(|(id, curve, _)| (id, curve)).collect();
        curves.stable_sort_by_key(|(id, _)| id.index());
        let mut found = intersections(curves.iter().map(|&(_, curve)| curve), tolerance)?;
        found.iter_mut().for_each(|each| each.curves = each.curves.map(|place| curves[place].0.index() as usize));
        Ok(found)
    }
}

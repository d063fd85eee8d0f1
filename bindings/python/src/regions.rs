//! Selecting a scene's curves by balls and masks.

use std::{collections::HashSet, path::PathBuf};

use pyo3::prelude::*;
use rayon::prelude::*;
use splinecast::{CurveId, Scene, io::Volume};

use crate::error::Result;

#[derive(FromPyObject)]
pub enum Region {
    Mask(PathBuf),
    /// The centre, and then the radius.
    Ball([f64; 4]),
}

impl Region {
    /// Retains the curves that cross it, or those that do not.
    fn sift(&self, scene: &Scene, ids: &mut Vec<CurveId>, should_cross: bool) -> Result<()> {
        match self {
            Self::Mask(path) => {
                let mask = Volume::open(path)?;
                let is_kept =
                    |id: &CurveId| scene.curve(*id).is_ok_and(|curve| mask.is_crossed_by(curve) == should_cross);
                *ids = ids.par_iter().copied().filter(is_kept).collect();
            }
            &Self::Ball([x, y, z, radius]) => {
                let crossing: HashSet<CurveId> = scene.through([x, y, z], radius)?.into_iter().collect();
                ids.retain(|id| crossing.contains(id) == should_cross);
            }
        }
        Ok(())
    }
}

/// In drawing order.
pub fn selected(scene: &Scene, through: &[Region], avoid: &[Region]) -> Result<Vec<CurveId>> {
    let mut ids: Vec<CurveId> = scene.ids().filter(|&id| scene.is_visible(id) == Ok(true)).collect();
    through.iter().try_for_each(|region| region.sift(scene, &mut ids, true))?;
    avoid.iter().try_for_each(|region| region.sift(scene, &mut ids, false))?;
    Ok(ids)
}

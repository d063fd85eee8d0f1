//! Balls and masks that pick a bundle: they keep or leave out whole curves.

use std::{path::PathBuf, sync::Arc};

use rayon::prelude::*;
use splinecast::{Curve, CurveId, Error, Scene, io::Volume, picture::InputOptions};

#[derive(Clone, Copy, PartialEq)]
pub struct Ball {
    pub centre: [f64; 3],
    pub radius: f64,
    /// Whether the curves must miss it, and not pass through it.
    pub is_avoided: bool,
}

#[derive(Clone)]
pub struct Mask {
    pub file: PathBuf,
    pub volume: Arc<Volume>,
    pub is_avoided: bool,
}

/// Each frame compares the sieve, which must not take a pass over the voxels.
impl PartialEq for Mask {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.volume, &other.volume) && self.is_avoided == other.is_avoided
    }
}

/// Only the curves that satisfy all its balls and masks are shown.
#[derive(Clone, Default, PartialEq)]
pub struct Sieve {
    pub balls: Vec<Ball>,
    pub masks: Vec<Mask>,
}

impl Sieve {
    pub fn is_empty(&self) -> bool {
        self.balls.is_empty() && self.masks.is_empty()
    }

    /// The scene without the curves that do not pass. The others keep their ids.
    pub fn apply(&self, whole: &Scene) -> Result<Scene, Error> {
        let mut scene = whole.clone();
        if self.is_empty() {
            return Ok(scene);
        }
        let mut inside: Vec<Vec<CurveId>> = Vec::new();
        for ball in &self.balls {
            let mut ids = whole.through(ball.centre, ball.radius)?;
            ids.sort_unstable();
            inside.push(ids);
        }
        let passes = |id: CurveId, curve: &Curve| {
            // The scene's tree holds only the visible curves.
            let meets = |ball: &Ball, ids: &[CurveId]| match whole.is_visible(id) {
                Ok(true) => ids.binary_search(&id).is_ok(),
                _ => curve.passes_through(ball.centre, ball.radius),
            };
            self.balls.iter().zip(&inside).all(|(ball, ids)| meets(ball, ids) != ball.is_avoided)
                && self.masks.iter().all(|mask| mask.volume.is_crossed_by(curve) != mask.is_avoided)
        };
        let curves: Vec<(CurveId, &Curve)> = whole.iter().map(|(id, curve, _)| (id, curve)).collect();
        let held: Vec<CurveId> =
            curves.par_iter().filter(|&&(id, curve)| !passes(id, curve)).map(|&(id, _)| id).collect();
        held.into_iter().try_for_each(|id| scene.remove(id).map(drop))?;
        Ok(scene)
    }

    /// Has reading leave out the same curves.
    pub fn add_to(&self, input: &mut InputOptions) {
        for &Ball { centre: [x, y, z], radius, is_avoided } in &self.balls {
            let balls = if is_avoided { &mut input.avoid } else { &mut input.through };
            balls.push([x, y, z, radius]);
        }
        for mask in &self.masks {
            let masks = if mask.is_avoided { &mut input.avoid_mask } else { &mut input.mask };
            masks.push(mask.file.display().to_string());
        }
    }
}

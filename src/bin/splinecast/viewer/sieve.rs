//! Balls that pick a bundle: they keep or leave out whole curves.

use rayon::prelude::*;
use splinecast::{Curve, CurveId, Error, Scene, picture::InputOptions};

#[derive(Clone, Copy, PartialEq)]
pub struct Ball {
    pub centre: [f64; 3],
    pub radius: f64,
}

/// Only the curves that pass through all its balls are shown.
#[derive(Clone, Default, PartialEq)]
pub struct Sieve {
    pub balls: Vec<Ball>,
}

impl Sieve {
    pub fn is_empty(&self) -> bool {
        self.balls.is_empty()
    }

    /// The scene without the curves that do not pass. The others keep their ids.
    pub fn apply(&self, whole: &Scene) -> Result<Scene, Error> {
        let mut scene = whole.clone();
        if !self.is_empty() {
            let curves: Vec<(CurveId, &Curve)> = whole.iter().map(|(id, curve, _)| (id, curve)).collect();
            let held: Vec<CurveId> =
                curves.par_iter().filter(|(_, curve)| !self.passes(curve)).map(|&(id, _)| id).collect();
            held.into_iter().try_for_each(|id| scene.remove(id).map(drop))?;
        }
        Ok(scene)
    }

    fn passes(&self, curve: &Curve) -> bool {
        self.balls.iter().all(|ball| curve.passes_through(ball.centre, ball.radius))
    }

    /// Has reading leave out the same curves.
    pub fn add_to(&self, input: &mut InputOptions) {
        for &Ball { centre: [x, y, z], radius } in &self.balls {
            input.through.push([x, y, z, radius]);
        }
    }
}

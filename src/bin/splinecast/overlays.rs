//! Control points and polygons, which values neither colour nor cut.

use splinecast::{CurveId, Error, Scene};

pub fn visible_ids(scene: &Scene) -> impl Iterator<Item = CurveId> {
    scene.iter().map(|(id, ..)| id).filter(|&id| scene.is_visible(id) == Ok(true))
}

/// What has been added to a clone of `bare`.
pub fn added(mut scene: Scene, bare: &Scene) -> Result<Scene, Error> {
    bare.iter().try_for_each(|(id, ..)| scene.remove(id).map(drop))?;
    Ok(scene)
}

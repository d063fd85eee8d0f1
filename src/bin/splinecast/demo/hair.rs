//! The hair demo's scene and camera.

use glam::DVec3;
use splinecast::{Camera, Error, Shading};

use super::{
    exhibit::{Exhibit, Recipe},
    groom::Groom,
};

const EYE: DVec3 = DVec3::new(0.6, 1.2, 10.4);
const TARGET: DVec3 = DVec3::new(1.9, 0.0, 0.0);

pub fn exhibit(recipe: Recipe) -> Result<Exhibit, Error> {
    let groom = Groom::new(recipe.strands);
    let mut exhibit = if recipe.animated {
        let (scene, live) = groom.live()?;
        Exhibit { hair: Some((groom, live)), ..Exhibit::of(scene) }
    } else {
        Exhibit::of(groom.still(0.0)?)
    };
    exhibit.picture.look.shading = Some(Shading::Hair);
    exhibit.picture.look.occlusion = Some(0.7);
    Ok(Exhibit { camera: Some(camera), ..exhibit })
}

/// A narrow picture is seen from further away.
fn camera([width, height]: [u32; 2]) -> Camera {
    let distance = (1.45 * f64::from(height) / f64::from(width)).max(1.0);
    Camera::perspective(TARGET.lerp(EYE, distance), TARGET).with_fov(34.0)
}

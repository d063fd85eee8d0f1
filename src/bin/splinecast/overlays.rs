//! Control points and polygons, which values neither colour nor cut.

use splinecast::{Color, CurveId, Error, Image, Scene, Stroke};

pub fn visible_ids(scene: &Scene) -> impl Iterator<Item = CurveId> {
    scene.iter().map(|(id, ..)| id).filter(|&id| scene.is_visible(id) == Ok(true))
}

/// Adds them for the visible curves.
pub fn add(scene: &mut Scene, polygons: bool, points: bool) -> Result<(), Error> {
    if !(polygons || points) {
        return Ok(());
    }
    let curves: Vec<CurveId> = visible_ids(scene).collect();
    if polygons {
        scene.add_control_polygons(&curves, &Stroke::pixels(1.0).with_color(Color::rgba(128, 128, 128, 190)))?;
    }
    if points {
        scene.add_control_points(&curves, 9.0, Color::rgb(225, 60, 50))?;
    }
    Ok(())
}

/// What has been added to a clone of `bare`.
pub fn added(mut scene: Scene, bare: &Scene) -> Result<Scene, Error> {
    bare.iter().try_for_each(|(id, ..)| scene.remove(id).map(drop))?;
    Ok(scene)
}

/// Blends two pictures of one size.
pub fn lay_over(picture: Image, top: &Image) -> Result<Image, Error> {
    let mut bytes: Vec<u8> = picture.into_data();
    for (below, above) in bytes.as_chunks_mut::<4>().0.iter_mut().zip(top.data().as_chunks::<4>().0) {
        if above[3] > 0 {
            let upper = f32::from(above[3]) / 255.0;
            let lower = f32::from(below[3]) / 255.0 * (1.0 - upper);
            let mix = |i: usize| (f32::from(above[i]) * upper + f32::from(below[i]) * lower) / (upper + lower);
            *below = [mix(0), mix(1), mix(2), 255.0 * (upper + lower)].map(|channel| channel.round() as u8);
        }
    }
    Image::from_rgba(top.size(), bytes)
}

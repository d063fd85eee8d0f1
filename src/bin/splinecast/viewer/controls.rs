//! The control points and polygons of a demo's curves.

use splinecast::{Color, CurveId, Error, Scene, Stroke};

pub const POLYGON: Color = Color::rgba(128, 134, 150, 200);

pub fn is_dark(background: Color) -> bool {
    let [red, green, blue, _] = background.to_array().map(u32::from);
    3 * red + 6 * green + blue < 1280
}

/// Adds the control polygon and crosses of every curve.
pub fn add_controls(scene: &mut Scene, background: Color) -> Result<(), Error> {
    let ids: Vec<CurveId> = scene.iter().map(|(id, ..)| id).collect();
    scene.add_control_polygons(&ids, &Stroke::pixels(1.0).with_color(POLYGON))?;
    let color = if is_dark(background) { Color::WHITE } else { Color::rgb(225, 60, 50) };
    scene.add_control_points(&ids, 11.0, color).map(drop)
}

//! What is drawn over the scene: highlights, control polygons and handles.

use splinecast::{Color, Curve, CurveId, Error, Scene, Stroke, Units};

use super::{
    controls::{POLYGON, is_dark},
    handle::{Handle, xyz},
    state::Viewer,
};

pub const SELECTED: Color = Color::rgb(255, 138, 24);
const HOVERED: Color = Color::rgb(0, 150, 255);
/// Past this, a curve's handles are crosses, which are cheaper.
const MOST_DOTS: usize = 2000;

impl Viewer {
    /// A small scene of the highlights, which can change without the large one being drawn again.
    pub fn marks(&self) -> Result<Scene, Error> {
        let mut marks = Scene::new();
        if let Some(id) = self.hovered.filter(|&id| Some(id) != self.selected) {
            let halo = self.narrow_width(id)?.unwrap_or(0.0) + 6.0;
            marks.add(self.content.curve(id)?, Stroke::pixels(halo).with_color(HOVERED).with_opacity(0.55))?;
            let core = if is_dark(self.settings.background) { Color::WHITE } else { HOVERED };
            marks.add(self.content.curve(id)?, Stroke::pixels(2.0).with_color(core))?;
        }
        if let Some(id) = self.selected {
            // The style stays in sight while it is edited: inside a rim, or round a centre line.
            let (curve, width) = (self.content.curve(id)?, self.narrow_width(id)?);
            let rim = Stroke::pixels(width.map_or(1.5, |width| width + 3.0)).with_color(SELECTED);
            let ids = [marks.add(curve.clone(), rim)?];
            if width.is_some() {
                marks.add(curve.clone(), self.content.scene().stroke(id)?.clone())?;
            }
            marks.add_control_polygons(&ids, &Stroke::pixels(1.0).with_color(POLYGON))?;
            if curve.control_points().len() > MOST_DOTS {
                marks.add_control_points(&ids, 7.0, SELECTED)?;
            } else {
                add_handles(&mut marks, &curve)?;
            }
        }
        Ok(marks)
    }

    /// About how many points wide a curve is drawn, unless that is too wide to outline or
    /// the outline would hide what the user asked to see.
    fn narrow_width(&self, id: CurveId) -> Result<Option<f32>, Error> {
        let stroke = self.content.scene().stroke(id)?;
        let unit = match (stroke.units(), self.navigator) {
            (Units::World, Some(navigator)) => {
                let [across, up] = navigator.pixel_size(self.viewport());
                across.min(up) as f32 * self.scale_factor()
            }
            _ => 1.0,
        };
        Ok(Some(stroke.width() / unit)
            .filter(|&width| width <= 12.0 && !self.settings.native_lines && !self.settings.vertices))
    }
}

fn add_handles(marks: &mut Scene, curve: &Curve) -> Result<(), Error> {
    for (handle, place) in Handle::all(curve) {
        let mut core = Color::WHITE;
        if let Handle::Tangent(index) = handle {
            let arm = Curve::polyline([xyz(curve.control_point(index).unwrap_or(&[])), place])?;
            marks.add(arm, Stroke::pixels(1.0).with_color(SELECTED))?;
            core = SELECTED;
        }
        for (size, color) in [(10.0, SELECTED), (5.0, core)] {
            marks.add(Curve::bezier([place])?, Stroke::pixels(size).with_color(color))?;
        }
    }
    Ok(())
}

//! What is drawn over the scene: highlights, control polygons and handles.

use glam::DVec3;
use splinecast::{Color, Curve, CurveError, CurveId, Error, Point, Scene, Stroke, Units};

use super::Viewer;

pub const SELECTED: Color = Color::rgb(255, 138, 24);
const HOVERED: Color = Color::rgb(0, 150, 255);
const POLYGON: Color = Color::rgba(128, 134, 150, 200);
/// Past this, a curve's handles are crosses, which are cheaper.
const MOST_DOTS: usize = 2000;

/// Something on the selected curve that can be dragged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    Point(usize),
    /// It lies a third of the tangent from its point, as a Bézier handle does.
    Tangent(usize),
}

impl Handle {
    pub fn all(curve: &Curve) -> impl Iterator<Item = (Self, DVec3)> {
        let points = curve.control_points().enumerate().map(|(index, point)| (Self::Point(index), xyz(point)));
        let tangents = curve.hermite_tangents().into_iter().flatten().zip(curve.control_points()).enumerate();
        points.chain(tangents.map(|(index, (tangent, point))| (Self::Tangent(index), xyz(point) + xyz(tangent) / 3.0)))
    }

    /// The curve with this handle moved, as far as its dimensions allow.
    pub fn moved(self, curve: &Curve, to: DVec3) -> Result<Curve, CurveError> {
        let own = |point: DVec3| Point::from(&point.to_array()[..curve.dimension()]);
        match self {
            Self::Point(index) => curve.with_control_point(index, own(to)),
            Self::Tangent(index) => {
                with_tangent(curve, index, own(3.0 * (to - xyz(curve.control_point(index).unwrap_or(&[])))))
            }
        }
    }
}

/// A Hermite curve with one tangent replaced.
pub fn with_tangent(curve: &Curve, index: usize, tangent: Point) -> Result<Curve, CurveError> {
    let tangents = curve.hermite_tangents().into_iter().flatten().enumerate();
    let tangents = tangents.map(|(other, old)| if other == index { tangent.clone() } else { old.into() });
    Curve::hermite(curve.control_points(), tangents)?.with_closed(curve.is_closed())
}

fn xyz(point: &[f64]) -> DVec3 {
    Point::from(point).xyz().into()
}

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
        let unit = match (stroke.units(), self.rig) {
            (Units::World, Some(rig)) => rig.pixel_size(self.viewport().size()) as f32 * self.scale_factor(),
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

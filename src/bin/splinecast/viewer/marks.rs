//! What is drawn over the scene: control points, highlights, handles, and the curve that is being drawn.

use splinecast::{Color, Curve, CurveId, DrawOptions, Error, Raster, Scene, Shading, Stroke, Units};

use super::{
    controls::{POLYGON, add_controls, is_dark},
    draft::curve_on,
    handle::{Handle, xyz},
    pointer::Tool,
    selection::Selection,
    state::{MarksKey, Viewer},
};
use crate::overlays;

pub const SELECTED: Color = Color::rgb(255, 138, 24);
const HOVERED: Color = Color::rgb(0, 150, 255);
/// Past this, a curve's handles are crosses, which are cheaper.
const MOST_DOTS: usize = 2000;
/// Past this, selected curves get a centre line instead of a rim, and only about so many of them.
const MOST_RIMS: usize = 20_000;

type Make = fn(&Viewer, &Scene, &MarksKey) -> Result<Scene, Error>;

impl Viewer {
    /// The canvas's overlays, from the bottom up. Each is made again only when it has changed.
    pub fn marks(&mut self, shown: &Scene) -> Vec<(Scene, DrawOptions)> {
        // Overlays are mostly few and thin, and tiles would cost each of them a pass over every pixel.
        let tiles =
            DrawOptions::default().with_quality(self.settings.quality()).with_background(self.settings.background);
        let plain = tiles.clone().with_raster(Raster::Triangles);
        // Highlights end where their curves are cut. Handles are never cut.
        let cut: DrawOptions = if self.mapping.has_cuts() { self.mapping.cut(tiles.clone()) } else { plain.clone() };
        let is_many = self.selection.ids().len() > 1;
        let in_depth: DrawOptions = if is_many { self.mapping.cut(tiles) } else { cut.clone() };

        let (options, selection) = (self.options(), Selection::default());
        let none = MarksKey { shown: self.shown_key(), options, selection, hovered: None, draft: None, number: None };
        let phase = self.content.playing().map(|hair| hair.phase);
        let mut curves = self.selection.clone();
        curves.handle = None;
        let selected =
            MarksKey { number: Some(self.point_size()).filter(|_| self.has_rims()), selection: curves, ..none.clone() };
        let hovered = self.canvas.hovered().map(|hit| hit.curve());
        let hovered = hovered.filter(|&id| Some(id) != self.selection.single() && !matches!(self.tool, Tool::Draw(_)));
        let hovered = MarksKey { hovered, number: phase.or(Some(self.point_size())), ..none.clone() };
        let handles = MarksKey { selection: self.selection.clone(), draft: self.preview(), ..none.clone() };
        // The CPU does not know where live points are.
        let controls = MarksKey { number: (self.settings.controls && phase.is_none()).then_some(0.0), ..none };
        let layers: [(MarksKey, Make, DrawOptions); 5] = [
            (
                controls,
                |viewer, shown, key| key.number.map_or(Ok(Scene::new()), |_| viewer.controls(shown)),
                plain.clone(),
            ),
            (selected.clone(), Self::rims, cut.clone()),
            (selected, Self::cores, in_depth),
            (hovered, Self::halo, cut),
            (handles, Self::handles, plain),
        ];
        let mut caches = std::mem::take(&mut self.caches.marks);
        let made = caches.iter_mut().zip(layers).map(|(cache, (key, make, options))| {
            let scene = cache.get(key.clone(), || {
                let marks = make(self, shown, &key)?;
                // Curves that lack a value are cut away whole by a slab of it.
                Ok(if marks.value_notices(&options).is_ok() { marks } else { Scene::new() })
            });
            (scene.clone(), options)
        });
        let made: Vec<(Result<Scene, Error>, DrawOptions)> = made.collect();
        self.caches.marks = caches;
        made.into_iter().map(|(scene, options)| (self.check(scene).unwrap_or_default(), options)).collect()
    }

    /// The control points and polygons of all curves.
    pub fn controls(&self, shown: &Scene) -> Result<Scene, Error> {
        let mut all = shown.clone();
        match self.content.demo {
            Some(_) => add_controls(&mut all, self.settings.background)?,
            None => all.add_controls(true, true)?,
        }
        overlays::added(all, shown)
    }

    /// The draft, with the pointer's place as its next point.
    fn preview(&self) -> Option<(Tool, splinecast::Family)> {
        let Tool::Draw(mut draft) = self.tool.clone() else { return None };
        let next = self.pointer.place.and_then(|place| self.point_to_draw(&draft, place));
        draft.points.extend(next.filter(|next| draft.points.last() != Some(next)));
        Some((Tool::Draw(draft), self.family))
    }

    /// Whether the selected curves are drawn again inside a rim, so that their style stays in sight while it is edited.
    fn has_rims(&self) -> bool {
        let (settings, mapping) = (&self.settings, &self.mapping);
        let is_mapped = mapping.color_by.is_some() || mapping.width_by.is_some() || settings.density.is_some();
        let shows_more = is_mapped || settings.native_lines || settings.vertices || settings.shading != Shading::Flat;
        !shows_more && self.selection.ids().len() <= MOST_RIMS
    }

    /// In world units.
    fn point_size(&self) -> f64 {
        let [across, up] = self.canvas.navigator.map_or([1.0; 2], |navigator| navigator.pixel_size(self.viewport()));
        across.min(up) * f64::from(self.scale_factor())
    }

    /// About how many points wide a stroke is drawn, unless that is too wide to outline.
    fn narrow_width(&self, stroke: &Stroke) -> Option<f32> {
        let unit: f32 = if stroke.units() == Units::World { self.point_size() as f32 } else { 1.0 };
        Some(stroke.width() / unit).filter(|&width| width <= 12.0)
    }

    fn highlighted<'a>(&'a self, shown: &'a Scene) -> impl Iterator<Item = (&'a Curve, &'a Stroke, Option<f32>)> {
        let (ids, has_rims) = (self.selection.ids(), self.has_rims());
        let visible =
            ids.iter().step_by(ids.len().div_ceil(MOST_RIMS).max(1)).filter(|&&id| shown.is_visible(id) == Ok(true));
        visible.filter_map(move |&id| {
            let stroke = shown.stroke(id).ok()?;
            Some((shown.curve(id).ok()?, stroke, self.narrow_width(stroke).filter(|_| has_rims)))
        })
    }

    fn rims(&self, shown: &Scene, _: &MarksKey) -> Result<Scene, Error> {
        let mut marks = Scene::new();
        for (curve, _, width) in self.highlighted(shown) {
            marks.add(curve.clone(), Stroke::pixels(width.map_or(1.5, |width| width + 3.0)).with_color(SELECTED))?;
        }
        Ok(marks)
    }

    fn cores(&self, shown: &Scene, _: &MarksKey) -> Result<Scene, Error> {
        let mut marks = Scene::new();
        for (curve, stroke, _) in self.highlighted(shown).filter(|(.., width)| width.is_some()) {
            marks.add(curve.clone(), stroke.clone())?;
        }
        Ok(marks)
    }

    fn halo(&self, shown: &Scene, key: &MarksKey) -> Result<Scene, Error> {
        let mut marks = Scene::new();
        let Some(id): Option<CurveId> = key.hovered.filter(|&id| shown.curve(id).is_ok()) else { return Ok(marks) };
        let curve: Curve =
            if self.content.playing().is_some() { self.content.curve(id)? } else { shown.curve(id)?.clone() };
        let halo = self.narrow_width(shown.stroke(id)?).unwrap_or(0.0) + 6.0;
        marks.add(curve.clone(), Stroke::pixels(halo).with_color(HOVERED).with_opacity(0.55))?;
        let core = if is_dark(self.settings.background) { Color::WHITE } else { HOVERED };
        marks.add(curve, Stroke::pixels(2.0).with_color(core))?;
        Ok(marks)
    }

    fn handles(&self, shown: &Scene, key: &MarksKey) -> Result<Scene, Error> {
        let (mut marks, polygon) = (Scene::new(), Stroke::pixels(1.0).with_color(POLYGON));
        if let Some((Tool::Draw(draft), family)) = &key.draft {
            // Neither exists until there are enough points.
            if let Ok(lines) = Curve::polyline(draft.points.iter().map(Vec::as_slice)) {
                marks.add(lines, polygon)?;
            }
            if let Ok(curve) = curve_on(*family, &draft.points, false) {
                marks.add(curve, Stroke::pixels(2.0).with_color(SELECTED))?;
            }
            draft.points.iter().try_for_each(|point| add_dot(&mut marks, xyz(point), Color::WHITE, 10.0))?;
        } else if let Some(id) = self.selection.single().filter(|&id| shown.is_visible(id) == Ok(true)) {
            let curve = shown.curve(id)?;
            let ids = [marks.add(curve.clone(), Stroke::default())?];
            // A polyline is its own control polygon.
            if curve.degree() > 1 {
                marks.add_control_polygons(&ids, &polygon)?;
            }
            let has_dots = curve.control_points().len() <= MOST_DOTS;
            if !has_dots {
                marks.add_control_points(&ids, 7.0, SELECTED)?;
            }
            marks.remove(ids[0])?;
            for (handle, place) in Handle::all(curve).filter(|_| has_dots) {
                let mut core = Color::WHITE;
                if let Handle::Tangent(index) = handle {
                    let arm = Curve::polyline([xyz(curve.control_point(index).unwrap_or(&[])), place])?;
                    marks.add(arm, Stroke::pixels(1.0).with_color(SELECTED))?;
                    core = SELECTED;
                }
                add_dot(&mut marks, place, core, 10.0)?;
            }
            for (_, place) in Handle::all(curve).filter(|&(handle, _)| Some(handle) == self.selection.handle) {
                add_dot(&mut marks, place, Color::rgb(30, 30, 40), 13.0)?;
            }
        }
        Ok(marks)
    }
}

fn add_dot(marks: &mut Scene, place: glam::DVec3, core: Color, size: f32) -> Result<(), Error> {
    for (size, color) in [(size, SELECTED), (5.0, core)] {
        marks.add(Curve::bezier([place])?, Stroke::pixels(size).with_color(color))?;
    }
    Ok(())
}

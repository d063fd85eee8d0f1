//! What is drawn over the scene: control points, highlights, handles, and the curve that is being drawn.

use splinecast::{Color, Curve, CurveId, DrawOptions, Error, Family, Raster, Scene, Shading, Stroke, Units};

use super::{
    cached::Cached,
    draft::{Draft, curve_on},
    editor::Editor,
    handle::{Handle, xyz},
    selection::Selection,
    shown::Sight,
    stage::Stage,
    work::Work,
};

pub const SELECTED: Color = Color::rgb(255, 138, 24);
const POLYGON: Color = Color::rgba(128, 134, 150, 200);
const HOVERED: Color = Color::rgb(0, 150, 255);
/// Past this, a curve's handles are crosses, which are cheaper.
const MOST_DOTS: usize = 2000;
/// Past this, selected curves get a centre line instead of a rim, and only about so many of them.
const MOST_RIMS: usize = 20_000;

/// All that one overlay can depend on.
#[derive(Clone, Default, PartialEq)]
struct Key {
    sight: u64,
    selection: Selection,
    hovered: Option<CurveId>,
    draft: Option<(Draft, Family)>,
    /// The size of a point in world units, or the hair's phase.
    number: Option<f64>,
}

/// The overlays as they were last made: rims, cores, the halo and handles.
#[derive(Default)]
pub struct Marks([Cached<Key, Result<Scene, Error>>; 4]);

/// What the marks are made from.
pub struct Marker<'a> {
    pub work: &'a Work,
    pub sight: &'a Sight,
    pub stage: &'a Stage,
    pub editor: &'a Editor,
}

type Make<'a> = fn(&Marker<'a>, &Key) -> Result<Scene, Error>;

impl Marks {
    /// The canvas's overlays, from the bottom up. Each is made again only when it has changed.
    pub fn overlays<'a>(&mut self, marker: &Marker<'a>) -> Result<Vec<(Scene, DrawOptions)>, Error> {
        let Marker { work, sight, stage, editor } = *marker;
        let values = &work.picture.values;
        // Overlays are mostly few and thin, and tiles would cost each of them a pass over every pixel.
        let tiles =
            DrawOptions::default().with_quality(work.picture.quality.in_pixels()).with_background(work.background());
        let plain = tiles.clone().with_raster(Raster::Triangles);
        // Highlights end where their curves are cut. Handles are never cut.
        let cut: DrawOptions = if values.has_cuts() { values.cut(tiles.clone()) } else { plain.clone() };
        let in_depth: DrawOptions = if editor.selection.ids().len() > 1 { values.cut(tiles) } else { cut.clone() };

        let phase = work.content.playing().map(|hair| hair.phase);
        let none = Key { sight: sight.number, ..Key::default() };
        let mut selected = Key { selection: editor.selection.clone(), ..none.clone() };
        selected.selection.handle = None;
        selected.number = Some(marker.point_size()).filter(|_| marker.has_rims());
        let hovered = stage.canvas.hovered().map(|hit| hit.curve());
        let hovered = hovered.filter(|&id| Some(id) != editor.selection.single() && editor.draft().is_none());
        let hovered = Key { hovered, number: phase.or(Some(marker.point_size())), ..none.clone() };
        let handles = Key { selection: editor.selection.clone(), draft: marker.preview(), ..none };

        // The CPU does not know where live points are.
        let controls = sight.figure.controls.clone().filter(|_| phase.is_none());
        let mut overlays = vec![(controls.unwrap_or_default(), plain.clone())];
        let layers: [(Key, Make<'a>, DrawOptions); 4] = [
            (selected.clone(), Marker::rims, cut.clone()),
            (selected, Marker::cores, in_depth),
            (hovered, Marker::halo, cut),
            (handles, Marker::handles, plain),
        ];
        for (cache, (key, make, options)) in self.0.iter_mut().zip(layers) {
            let scene = cache.get(key.clone(), || {
                let marks = make(marker, &key)?;
                // Curves that lack a value are cut away whole by a slab of it.
                Ok(if marks.value_notices(&options).is_ok() { marks } else { Scene::new() })
            });
            overlays.push((scene.clone()?, options));
        }
        Ok(overlays)
    }
}

impl Marker<'_> {
    /// The draft, with the pointer's place as its next point.
    fn preview(&self) -> Option<(Draft, Family)> {
        let mut draft = self.editor.draft()?.clone();
        let next = self.editor.pointer.place.and_then(|place| draft.point_at(place, self.stage));
        draft.points.extend(next.filter(|next| draft.points.last() != Some(next)));
        Some((draft, self.editor.family))
    }

    /// Whether the selected curves are drawn again inside a rim, so that their style stays in sight while it is edited.
    fn has_rims(&self) -> bool {
        let look = &self.work.picture.look;
        let values = &self.work.picture.values;
        let is_mapped = values.color_by.is_some() || values.width_by.is_some() || look.density.is_some();
        let is_lit = look.shading.unwrap_or_default() != Shading::Flat;
        !(is_mapped || is_lit || look.native_lines || look.vertices) && self.editor.selection.ids().len() <= MOST_RIMS
    }

    /// In world units.
    fn point_size(&self) -> f64 {
        let navigator = self.stage.canvas.navigator;
        let [across, up] = navigator.map_or([1.0; 2], |navigator| navigator.pixel_size(self.stage.viewport()));
        across.min(up) * f64::from(self.stage.scale_factor())
    }

    /// The stroke that a curve is drawn with.
    fn stroke(&self, id: CurveId) -> Result<Stroke, Error> {
        Ok(self.work.picture.style.overrides().apply(self.sight.scene.stroke(id)?))
    }

    /// About how many points wide a stroke is drawn, unless that is too wide to outline.
    fn narrow_width(&self, stroke: &Stroke) -> Option<f32> {
        let unit: f32 = if stroke.units() == Units::World { self.point_size() as f32 } else { 1.0 };
        Some(stroke.width() / unit).filter(|&width| width <= 12.0)
    }

    fn highlighted(&self) -> impl Iterator<Item = (&Curve, Stroke, Option<f32>)> {
        let shown = &self.sight.scene;
        let ids = self.editor.selection.ids();
        let sample = ids.iter().step_by(ids.len().div_ceil(MOST_RIMS).max(1));
        sample.filter(|&&id| shown.is_visible(id) == Ok(true)).filter_map(|&id| {
            let stroke = self.stroke(id).ok()?;
            let width = self.narrow_width(&stroke).filter(|_| self.has_rims());
            Some((shown.curve(id).ok()?, stroke, width))
        })
    }

    fn rims(&self, _: &Key) -> Result<Scene, Error> {
        let mut marks = Scene::new();
        for (curve, _, width) in self.highlighted() {
            marks.add(curve.clone(), Stroke::pixels(width.map_or(1.5, |width| width + 3.0)).with_color(SELECTED))?;
        }
        Ok(marks)
    }

    fn cores(&self, _: &Key) -> Result<Scene, Error> {
        let mut marks = Scene::new();
        for (curve, stroke, _) in self.highlighted().filter(|(.., width)| width.is_some()) {
            marks.add(curve.clone(), stroke)?;
        }
        Ok(marks)
    }

    fn halo(&self, key: &Key) -> Result<Scene, Error> {
        let shown = &self.sight.scene;
        let mut marks = Scene::new();
        let Some(id): Option<CurveId> = key.hovered.filter(|&id| shown.curve(id).is_ok()) else { return Ok(marks) };
        let curve: Curve =
            if self.work.content.playing().is_some() { self.work.content.curve(id)? } else { shown.curve(id)?.clone() };
        let halo = self.narrow_width(&self.stroke(id)?).unwrap_or(0.0) + 6.0;
        marks.add(curve.clone(), Stroke::pixels(halo).with_color(HOVERED).with_opacity(0.55))?;
        let core = if self.work.is_dark() { Color::WHITE } else { HOVERED };
        marks.add(curve, Stroke::pixels(2.0).with_color(core))?;
        Ok(marks)
    }

    fn handles(&self, key: &Key) -> Result<Scene, Error> {
        let shown = &self.sight.scene;
        let mut marks = Scene::new();
        let polygon = Stroke::pixels(1.0).with_color(POLYGON);
        if let Some((draft, family)) = &key.draft {
            // Neither exists until there are enough points.
            if let Ok(lines) = Curve::polyline(draft.points.iter().map(Vec::as_slice)) {
                marks.add(lines, polygon)?;
            }
            if let Ok(curve) = curve_on(*family, &draft.points, false) {
                marks.add(curve, Stroke::pixels(2.0).with_color(SELECTED))?;
            }
            draft.points.iter().try_for_each(|point| add_dot(&mut marks, xyz(point), Color::WHITE, 10.0))?;
        } else if let Some(id) = self.editor.selection.single().filter(|&id| shown.is_visible(id) == Ok(true)) {
            let curve = shown.curve(id)?;
            let ids = [marks.add(curve.clone(), Stroke::default())?];
            // A polyline is its own control polygon.
            if curve.degree() > 1 {
                marks.add_control_polygons(&ids, &polygon)?;
            }
            let has_dots = curve.point_count() <= MOST_DOTS;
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
            for (_, place) in Handle::all(curve).filter(|&(handle, _)| Some(handle) == self.editor.selection.handle) {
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

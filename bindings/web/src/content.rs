//! A view's curves, behind ids that are plain numbers. A failed edit changes nothing.

use std::{cell::OnceCell, collections::BTreeMap};

use splinecast::{
    Curve, CurveId, Error, Scene, Stroke,
    io::{Document, Item},
};
use wasm_bindgen::JsValue;

use crate::{
    js::{Numbers, Result, array, object, or_null, read, refuse, whole},
    look::Dressing,
    reading::Files,
};

/// The name under which each curve has the number of its file.
const FILE: &str = "file";

struct Entry {
    id: CurveId,
    /// Without the overrides, which the scene's has.
    stroke: Stroke,
    name: Option<Box<str>>,
    layer: Option<Box<str>>,
}

#[derive(Default)]
pub struct Content {
    scene: Scene,
    /// By their ids' indices.
    entries: BTreeMap<usize, Entry>,
    dressing: Dressing,
    /// The scene with its control points and polygons, and those alone.
    shown: OnceCell<[Scene; 2]>,
    /// The file's format, axes and units, without its curves.
    pub header: Document,
    pub notices: Vec<String>,
}

impl Content {
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    pub fn shown(&self) -> Result<&Scene> {
        Ok(self.controls()?.map_or(&self.scene, |[all, _]| all))
    }

    /// The scene with its controls, and those alone; if it has any.
    pub fn controls(&self) -> Result<Option<&[Scene; 2]>> {
        let Dressing { control_points, control_polygon, .. } = self.dressing;
        if (control_points || control_polygon) && self.shown.get().is_none() {
            let mut all = self.scene.clone();
            all.add_controls(control_polygon, control_points)?;
            let mut alone = all.clone();
            self.entries.values().try_for_each(|entry| alone.remove(entry.id).map(drop))?;
            self.shown.get_or_init(|| [all, alone]);
        }
        Ok(self.shown.get())
    }

    /// Keeps all of an edit, or none of it.
    pub fn edit<T>(&mut self, edit: impl FnOnce(&mut Scene) -> std::result::Result<T, Error>) -> Result<T> {
        let mut scene = self.scene.clone();
        let outcome = edit(&mut scene)?;
        (self.scene, self.shown) = (scene, OnceCell::new());
        Ok(outcome)
    }

    pub fn open(&mut self, Files { mut document, notices, counts }: Files) -> Result<()> {
        let (mut scene, mut entries) = (Scene::new(), BTreeMap::new());
        let items: Vec<Item> = std::mem::take(document.items_mut());
        for (index, item) in items.into_iter().enumerate() {
            let added = scene.add(item.curve().clone(), self.dressing.overrides.apply(item.stroke()));
            let id = added.or_else(|error| refuse(format!("curve {index}: {error}")))?;
            let (name, layer) = (item.name().map(Into::into), item.layer().map(Into::into));
            entries.insert(index, Entry { id, stroke: item.stroke().clone(), name, layer });
        }
        if counts.len() > 1 && !scene.value_ranges().contains_key(FILE) {
            let numbers =
                (0_u32..).zip(counts).flat_map(|(number, count)| std::iter::repeat_n(f64::from(number), count));
            let ids: Vec<CurveId> = entries.values().map(|entry| entry.id).collect();
            scene.set_values(&ids, FILE, &numbers.collect::<Vec<f64>>())?;
        }
        *self =
            Self { scene, entries, dressing: self.dressing.clone(), shown: OnceCell::new(), header: document, notices };
        Ok(())
    }

    pub fn add(
        &mut self,
        curves: Vec<Curve>,
        stroke: &Stroke,
        values: &[(String, Numbers)],
        names: Option<Vec<String>>,
    ) -> Result<Vec<u32>> {
        if let Some(names) = names.as_ref().filter(|names| names.len() != curves.len()) {
            return refuse(format!("there are {} names for {} curves", names.len(), curves.len()));
        }
        check(stroke)?;
        let dressed = self.dressing.overrides.apply(stroke);
        let ids: Vec<CurveId> = self.edit(|scene| {
            let ids = scene.add_many(curves, &dressed)?;
            values.iter().try_for_each(|(name, Numbers(numbers))| scene.set_values(&ids, name, numbers)).map(|()| ids)
        })?;
        let mut names = names.into_iter().flatten();
        for &id in &ids {
            let name: Option<Box<str>> = names.next().map(Into::into);
            self.entries.insert(id.index() as usize, Entry { id, stroke: stroke.clone(), name, layer: None });
        }
        Ok(ids.iter().map(|id| id.index() as u32).collect())
    }

    pub fn ids(&self, numbers: &JsValue) -> Result<Vec<CurveId>> {
        let id = |number: f64| match whole(number).and_then(|index| self.entries.get(&index)) {
            Some(entry) => Ok(entry.id),
            None => refuse(format!("no curve has the id {number}")),
        };
        read::<Numbers>("the ids", numbers)?.0.into_iter().map(id).collect()
    }

    pub fn remove(&mut self, mut ids: Vec<CurveId>) -> Result<()> {
        ids.sort_unstable_by_key(|id| id.index());
        ids.dedup();
        self.edit(|scene| ids.iter().try_for_each(|&id| scene.remove(id).map(drop)))?;
        ids.iter().for_each(|id| drop(self.entries.remove(&(id.index() as usize))));
        Ok(())
    }

    pub fn restyle(&mut self, ids: &[CurveId], restyle: impl Fn(&Stroke) -> Stroke) -> Result<()> {
        check(&restyle(&Stroke::default()))?;
        let strokes: Vec<Stroke> = ids.iter().map(|id| restyle(&self.entries[&(id.index() as usize)].stroke)).collect();
        let overrides = self.dressing.overrides.clone();
        self.edit(|scene| {
            ids.iter().zip(&strokes).try_for_each(|(&id, own)| scene.set_stroke(id, overrides.apply(own)))
        })?;
        for (id, stroke) in ids.iter().zip(strokes) {
            self.entries.entry(id.index() as usize).and_modify(|entry| entry.stroke = stroke);
        }
        Ok(())
    }

    pub fn dress(&mut self, dressing: &Dressing) -> Result<()> {
        if dressing.overrides != self.dressing.overrides {
            check(&dressing.overrides.apply(&Stroke::default()))?;
            let mut scene = self.scene.clone();
            for entry in self.entries.values() {
                scene.set_stroke(entry.id, dressing.overrides.apply(&entry.stroke))?;
            }
            self.scene = scene;
        }
        if *dressing != self.dressing {
            (self.dressing, self.shown) = (dressing.clone(), OnceCell::new());
        }
        Ok(())
    }

    /// A curve's name and layer, and its values at `t`. Control points and polygons have no entry.
    pub fn describe(&self, index: usize, t: f64) -> Option<JsValue> {
        let entry = self.entries.get(&index)?;
        let curve = self.scene.curve(entry.id).ok()?;
        let values = object(curve.value_names().into_iter().map(|name| (name, or_null(curve.value_at(name, t)))));
        Some(object([
            ("name", or_null(entry.name.as_deref())),
            ("layer", or_null(entry.layer.as_deref())),
            ("values", values),
        ]))
    }

    pub fn summary(&self) -> JsValue {
        let corner = |point: &[f64]| array(point.iter().copied());
        let bounds = self.scene.bounds().map(|all| object([("min", corner(all.min())), ("max", corner(all.max()))]));
        let ranges = self.scene.value_ranges().into_iter().map(|(name, range)| (name, or_null(range.map(array))));
        object([
            ("format", or_null(self.header.format().map(|format| format.to_string()))),
            ("units", or_null(self.header.units())),
            ("curves", self.scene.len().into()),
            ("bounds", or_null(bounds)),
            ("values", object(ranges)),
        ])
    }
}

/// Refuses a bad stroke, also where no curve takes it or an override hides the fault.
fn check(stroke: &Stroke) -> Result<()> {
    Ok(Scene::new().add(Curve::polyline([[0.0, 0.0], [1.0, 0.0]])?, stroke.clone()).map(drop)?)
}

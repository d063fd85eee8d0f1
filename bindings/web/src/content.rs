//! A view's curves, behind ids that are plain numbers. A failed edit changes nothing.

use splinecast::{Curve, CurveId, DateScale, Error, Message, Scene, Stroke, io::Document, picture};
use wasm_bindgen::JsValue;

use crate::{
    error::{Result, refuse},
    js::{Numbers, read, whole},
    reading::Files,
    values::{array, object, or_null},
};

#[derive(Default)]
pub struct Content {
    scene: Scene,
    /// Their format, axes and units. The scene has their curves.
    files: picture::Files,
    pub notices: Vec<Message>,
}

impl Content {
    pub fn of(Files { names, mut documents, .. }: Files) -> Result<Self> {
        Document::align(&mut documents)?;
        let mut files = picture::Files::default();
        let mut notices: Vec<Message> = Vec::new();
        for (number, (name, document)) in (1..).zip(names.into_iter().zip(documents)) {
            let prefix: String = name.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
            let own = files.add(&name.unwrap_or_else(|| format!("file {number}")), document);
            notices.extend(own.into_iter().map(|notice| Message::from(prefix.as_str()).then(notice)));
        }
        let scene = files.to_scene()?;
        *files.document.items_mut() = Vec::new();
        Ok(Self { scene, files, notices })
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    pub fn for_picture(&self) -> picture::Content<'_> {
        self.files.content(&self.scene)
    }

    /// Keeps all of an edit, or none of it.
    pub fn edit<T>(&mut self, edit: impl FnOnce(&mut Scene) -> std::result::Result<T, Error>) -> Result<T> {
        let mut scene = self.scene.clone();
        let outcome = edit(&mut scene)?;
        self.scene = scene;
        Ok(outcome)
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
        self.edit(|scene| {
            let ids = scene.add_many(curves, stroke)?;
            values.iter().try_for_each(|(name, Numbers(numbers))| scene.set_values(&ids, name, numbers))?;
            ids.iter().zip(names.iter().flatten()).try_for_each(|(&id, name)| scene.set_name(id, Some(name)))?;
            Ok(ids.iter().map(|id| id.index() as u32).collect())
        })
    }

    pub fn ids(&self, numbers: &JsValue) -> Result<Vec<CurveId>> {
        let id = |number: f64| match whole(number).and_then(|index| self.scene.id_at(index as u64)) {
            Some(id) => Ok(id),
            None => refuse(format!("no curve has the id {number}")),
        };
        read::<Numbers>("the ids", numbers)?.0.into_iter().map(id).collect()
    }

    pub fn remove(&mut self, mut ids: Vec<CurveId>) -> Result<()> {
        ids.sort_unstable_by_key(|id| id.index());
        ids.dedup();
        self.edit(|scene| ids.iter().try_for_each(|&id| scene.remove(id).map(drop)))
    }

    pub fn restyle(&mut self, ids: &[CurveId], restyle: impl Fn(&Stroke) -> Stroke) -> Result<()> {
        // A bad style is refused even where no curve takes it.
        Scene::new().add_many(Vec::new(), &restyle(&Stroke::default()))?;
        self.edit(|scene| ids.iter().try_for_each(|&id| scene.set_stroke(id, restyle(scene.stroke(id)?))))
    }

    /// A curve's name and layer, and its values at `t`.
    pub fn describe(&self, index: usize, t: f64) -> Option<JsValue> {
        let id = self.scene.id_at(index as u64)?;
        let curve = self.scene.curve(id).ok()?;
        let numbers = curve.value_names().into_iter().map(|name| (name, or_null(curve.value_at(name, t))));
        let texts = curve.texts().map(|(name, text)| (name, text.into()));
        let file = self.file_of(index).map(|name| ("file", name.into()));
        Some(object([
            ("name", or_null(self.scene.name(id).ok()?)),
            ("layer", or_null(self.scene.layer(id).ok()?)),
            ("values", object(file.into_iter().chain(texts).chain(numbers))),
        ]))
    }

    /// `volume` is the box round the volume that is shown with them.
    pub fn summary(&self, volume: JsValue) -> JsValue {
        let Self { scene, files: picture::Files { document, .. }, .. } = self;
        let corner = |point: &[f64]| array(point.iter().copied());
        let bounds = scene.bounds().map(|all| object([("min", corner(all.min())), ("max", corner(all.max()))]));
        let ranges = scene.value_ranges();
        let names = ["x", "y", "z"].into_iter().chain(ranges.keys().copied());
        let dates = names.map(|name| (name, self.for_picture().dates(name)));
        object([
            ("format", or_null(document.format().map(|format| format.to_string()))),
            ("units", or_null(document.units())),
            ("curves", scene.len().into()),
            ("bounds", or_null(bounds)),
            ("volume", volume),
            ("values", object(ranges.iter().map(|(&name, range)| (name, or_null(range.map(array)))))),
            ("categories", array(self.for_picture().category_names())),
            ("dates", object(dates.filter_map(|(name, scale)| Some((name, date_scale(scale?)))))),
        ])
    }

    /// Where several files are open, the name of the one that has this curve.
    fn file_of(&self, mut index: usize) -> Option<&str> {
        let holds = |source: &&picture::Source| index.checked_sub(source.curves).map(|rest| index = rest).is_none();
        self.files
            .sources
            .iter()
            .find(holds)
            .filter(|_| self.files.sources.len() > 1)
            .map(|source| source.name.as_str())
    }
}

fn date_scale(scale: DateScale) -> JsValue {
    object([("origin", scale.origin.into()), ("unit", scale.unit.into()), ("isTimeOfDay", scale.is_time_of_day.into())])
}

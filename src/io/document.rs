//! What a file holds.

use std::{collections::BTreeMap, sync::Arc};

use super::{
    FileError, Format,
    coordinates::Coordinates,
    source::{DocumentSource, ItemSource},
};
use crate::{
    Curve, Family, Framing, Message, Orientation, Scene, Stroke, StyleOverrides,
    curve::{tags::categories, values::value_ranges},
    platform::threads::prelude::*,
    scene::{Entry, Labels},
};

/// A curve of a [`Document`], with its stroke, name and layer.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub(super) curve: Curve,
    pub(super) stroke: Stroke,
    pub(super) name: Option<Arc<str>>,
    pub(super) layer: Option<Arc<str>>,
    pub(super) source: ItemSource,
}

impl Item {
    /// An item without a name or a layer.
    pub fn new(curve: Curve, stroke: Stroke) -> Self {
        Self { curve, stroke, name: None, layer: None, source: ItemSource::default() }
    }

    /// Sets the name.
    pub fn with_name(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets the layer.
    pub fn with_layer(self, layer: &str) -> Self {
        Self { layer: Some(layer.into()), ..self }
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// How it is stroked.
    pub fn stroke(&self) -> &Stroke {
        &self.stroke
    }

    /// Its name in the file.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Its layer in the file.
    pub fn layer(&self) -> Option<&str> {
        self.layer.as_deref()
    }

    /// Its index among all the curves of the file that it was read from, whatever the options left out.
    pub fn source_index(&self) -> Option<usize> {
        self.source.index.map(|index| index as usize)
    }

    /// Replaces the curve.
    pub fn set_curve(&mut self, curve: Curve) {
        self.curve = curve;
    }

    /// Replaces the stroke.
    pub fn set_stroke(&mut self, stroke: Stroke) {
        self.stroke = stroke;
    }
}

/// The curves of a file in their order, and what else is known about them.
///
/// Unlike a [`Scene`], it keeps units and axes, and takes curves of any dimension.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    pub(super) items: Vec<Item>,
    pub(super) units: Option<String>,
    pub(super) y_down: bool,
    /// `None` leaves it to the format.
    pub(super) orientation: Option<Orientation>,
    pub(super) format: Option<Format>,
    pub(super) skipped: BTreeMap<String, u64>,
    pub(super) notices: Vec<Message>,
    pub(super) source: DocumentSource,
    pub(super) coordinates: Coordinates,
}

impl Document {
    /// An empty document, with y up and no units.
    pub fn new() -> Self {
        Self::default()
    }

    /// The visible curves of a scene, in drawing order, with their names and layers.
    pub fn from_scene(scene: &Scene) -> Self {
        let item_of = |entry: &Entry| {
            let Labels { name, layer } = entry.labels.as_deref().cloned().unwrap_or_default();
            Item { name, layer, ..Item::new(entry.curve.clone(), entry.stroke.clone()) }
        };
        scene.restyled().entries().filter(|(_, entry)| entry.visible).map(|(_, entry)| item_of(entry)).collect()
    }

    /// Names the units of the coordinates, which stay as they are.
    pub fn with_units(self, units: Option<&str>) -> Self {
        Self { units: units.map(str::to_owned), ..self }
    }

    /// Sets whether y points down. The coordinates stay as they are.
    pub fn with_y_down(self, y_down: bool) -> Self {
        Self { y_down, ..self }
    }

    /// Sets which way is up in 3D. The coordinates stay as they are.
    pub fn with_orientation(self, orientation: Orientation) -> Self {
        Self { orientation: Some(orientation), ..self }
    }

    /// A document like this one, with other items.
    pub(super) fn with_items(&self, items: Vec<Item>) -> Self {
        Self {
            items,
            units: self.units.clone(),
            skipped: self.skipped.clone(),
            notices: self.notices.clone(),
            source: self.source.clone(),
            coordinates: self.coordinates.clone(),
            ..*self
        }
    }

    /// Replaces parts of every item's stroke.
    pub fn restyle(&mut self, overrides: &StyleOverrides) {
        self.items.iter_mut().for_each(|item| item.stroke = overrides.apply(&item.stroke));
    }

    /// Adds an item on top of the others.
    pub fn push(&mut self, mut item: Item) {
        // Neighbours are often alike, and sharing halves the memory of a million small curves.
        if let Some(last) = self.items.last() {
            if !Arc::ptr_eq(&last.curve.shape, &item.curve.shape)
                && item.curve.family() != Family::Path
                && last.curve.shape == item.curve.shape
            {
                item.curve.shape = Arc::clone(&last.curve.shape);
            }
            if last.stroke == item.stroke {
                item.stroke = last.stroke.clone();
            }
            if last.layer == item.layer {
                item.layer.clone_from(&last.layer);
            }
        }
        self.items.push(item);
    }

    /// Adds another document's items on top, with its notices and what it skipped.
    ///
    /// Maps and dates are [aligned](Self::align), which may change this document's own items too. Other
    /// coordinates stay as they are, and count in this document's axes and units. A document
    /// that is still [`new`](Self::new) takes the other's. The result has a sentence for each
    /// way in which the other disagrees.
    pub fn append(&mut self, mut other: Self) -> Vec<Message> {
        if *self == Self::new() {
            *self = other;
            return Vec::new();
        }
        let mut mismatches: Vec<Message> =
            Vec::from_iter(self.align_with(&mut other).err().map(|error| error.message()));
        self.coordinates.map = self.coordinates.map.or(other.coordinates.map);
        if other.y_down != self.y_down {
            mismatches.push("its y axis runs against the first file's, so it appears upside down".into());
        }
        if let Some((own, first)) = other.units().zip(self.units()).filter(|(own, first)| own != first) {
            let mismatch = Message::from(format!("it is in {own} and the first file in {first}; "));
            mismatches.push(mismatch.option("units").text(" converts both"));
        }
        other.skipped.into_iter().for_each(|(kind, count)| *self.skipped.entry(kind).or_default() += count);
        other.notices.into_iter().for_each(|notice| self.note(notice));
        // The first one's page would crop the other.
        self.source.page = None;
        self.source.is_selection |= other.source.is_selection;
        self.source.exploded += other.source.exploded;
        self.source.unread.extend(&other.source.unread);
        for (layer, color) in other.source.layer_colors {
            self.source.layer_colors.entry(layer).or_insert(color);
        }
        self.items.extend(other.items);
        mismatches
    }

    /// The items, with later ones over earlier ones.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The items, to change, add, remove or reorder them.
    pub fn items_mut(&mut self) -> &mut Vec<Item> {
        &mut self.items
    }

    /// The units of the coordinates, if the file names them: `mm`, `in`, `px` and so on.
    pub fn units(&self) -> Option<&str> {
        self.units.as_deref()
    }

    /// Whether y points down, as in SVG.
    pub fn y_down(&self) -> bool {
        self.y_down
    }

    /// Which way is up in 3D: z in DXF, tractograms and tables of places, and otherwise y unless a scene file says so.
    pub fn orientation(&self) -> Orientation {
        self.orientation.unwrap_or(match self.format {
            Some(Format::Dxf) => Orientation::ZUp,
            Some(Format::Tck | Format::Trk | Format::Trx) => Orientation::Anatomical,
            _ => Orientation::YUp,
        })
    }

    /// The default framing in this document's axes.
    pub fn framing(&self) -> Framing {
        Framing::default().with_orientation(self.orientation()).with_y_down(self.y_down)
    }

    /// The format that it was read from.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// Each layer with its number of curves, by name.
    pub fn layers(&self) -> impl ExactSizeIterator<Item = (&str, u64)> {
        let mut counts: BTreeMap<&str, u64> = BTreeMap::new();
        self.items.iter().filter_map(Item::layer).for_each(|layer| *counts.entry(layer).or_default() += 1);
        counts.into_iter()
    }

    /// The name of each value, with its least and greatest number, or `None` if all are missing.
    pub fn value_ranges(&self) -> BTreeMap<&str, Option<[f64; 2]>> {
        value_ranges(self.items.iter().map(Item::curve))
    }

    /// The name of each text value, with its different texts in the order in which they first appear.
    pub fn categories(&self) -> BTreeMap<&str, Vec<&str>> {
        categories(self.items.iter().map(Item::curve))
    }

    pub(super) fn has_values(&self) -> bool {
        self.items.iter().any(|item| item.curve.has_values())
    }

    /// Takes the values off the curves. If any number or text is lost, it returns a sentence that says so.
    pub fn remove_values(&mut self) -> Option<String> {
        let known = self.value_ranges().into_iter().filter(|(_, range)| range.is_some());
        let known = known.map(|(name, _)| name).chain(self.categories().into_keys());
        let mut names: Vec<String> = known.take(11).map(super::error::quoted).collect();
        names.iter_mut().skip(10).for_each(|more| *more = "and more".into());
        self.items.iter_mut().for_each(|item| item.curve = item.curve.without_values());
        (!names.is_empty()).then(|| format!("this format holds no values, so these are left out: {}", names.join(", ")))
    }

    /// What the file holds that was not read: each kind with its count.
    pub fn skipped(&self) -> impl ExactSizeIterator<Item = (&str, u64)> {
        self.skipped.iter().map(|(kind, &count)| (kind.as_str(), count))
    }

    /// What the user should know about how the file was read, a sentence each.
    pub fn notices(&self) -> &[Message] {
        &self.notices
    }

    /// A scene of the items, in which each id's [`index`](crate::CurveId::index) is its item's.
    pub fn to_scene(&self) -> Result<Scene, FileError> {
        let mut scene = Scene::new();
        self.add_to(&mut scene)?;
        Ok(scene)
    }

    /// Adds the items to a scene, up to the first that cannot be drawn.
    pub fn add_to(&self, scene: &mut Scene) -> Result<(), FileError> {
        let check = |item: &Item| Scene::check(&item.curve, &item.stroke);
        let refused = self.items.par_iter().with_min_len(1024).position_first(|item| check(item).is_err());
        let mut latest: Option<Arc<Labels>> = None;
        for item in &self.items[..refused.unwrap_or(self.items.len())] {
            let labels = Labels { name: item.name.clone(), layer: item.layer.clone() }.shared(&mut latest);
            scene.push(Entry { labels, ..Entry::new(item.curve.clone(), item.stroke.clone()) });
        }
        refused
            .map_or(Ok(()), |index| check(&self.items[index]).map_err(|error| FileError::from(error).in_curve(index)))
    }

    pub(super) fn skip(&mut self, kind: &str, count: usize) {
        match self.skipped.get_mut(kind) {
            Some(total) => *total += count as u64,
            None if count > 0 => drop(self.skipped.insert(kind.to_owned(), count as u64)),
            None => {}
        }
    }

    pub(super) fn note(&mut self, notice: impl Into<Message>) {
        let notice: Message = notice.into();
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }
}

impl Extend<Item> for Document {
    fn extend<I: IntoIterator<Item = Item>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

impl FromIterator<Item> for Document {
    fn from_iter<I: IntoIterator<Item = Item>>(items: I) -> Self {
        let mut document = Self::new();
        document.extend(items);
        document
    }
}

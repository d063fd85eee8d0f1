//! What a scene says besides its curves: its axes, its units and its files.

use std::sync::Arc;

use pyo3::{prelude::*, types::PyDict};
use splinecast::{
    DateScale, Orientation, Scene,
    io::{Axis, Document},
    picture::{self, Content},
};

use crate::{
    error::Result,
    keywords::{Keywords, name_of},
};

const ORIENTATIONS: [(&str, Orientation); 3] =
    [("y", Orientation::YUp), ("z", Orientation::ZUp), ("anatomical", Orientation::Anatomical)];

/// A [`DateScale`] as Python holds it.
pub type Dates = (f64, f64, bool);

pub fn scale_of((origin, unit, is_time_of_day): Dates) -> DateScale {
    let mut scale = DateScale::new(origin, unit);
    scale.is_time_of_day = is_time_of_day;
    scale
}

pub fn dates_of(scale: DateScale) -> Dates {
    (scale.origin, scale.unit, scale.is_time_of_day)
}

/// A number as ISO 8601.
#[pyfunction]
pub fn format_date(dates: Dates, number: f64) -> String {
    scale_of(dates).format(number)
}

/// What files said that Python has no field for, such as an SVG's page, so that saving can say it again.
#[pyclass(frozen, module = "splinecast._native")]
pub struct Source {
    /// It has no items.
    document: Document,
    files: Vec<picture::Source>,
    /// The items by id, where they hold more than the scene does.
    items: Arc<[splinecast::io::Item]>,
}

impl Source {
    pub fn new(mut document: Document, files: Vec<picture::Source>, keeps_items: bool) -> Self {
        let items = std::mem::take(document.items_mut());
        Self { document, files, items: if keeps_items { items.into() } else { Arc::default() } }
    }

    /// The dict from which Python sets up a scene.
    pub fn into_facts(self, py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
        let facts = PyDict::new(py);
        let axes = self.document.axes().iter().map(|axis| (axis.name.as_deref(), axis.dates.map(dates_of)));
        facts.set_item("axes", axes.collect::<Vec<(Option<&str>, Option<Dates>)>>())?;
        facts.set_item("units", self.document.units())?;
        facts.set_item("y_down", self.document.y_down())?;
        facts.set_item("orientation", name_of(&ORIENTATIONS, self.document.orientation()))?;
        facts.set_item("source", self)?;
        Ok(facts)
    }
}

/// The facts of a scene, from the dict that Python gives.
#[derive(Clone, Default)]
pub struct Facts {
    /// It has no items.
    pub document: Document,
    pub files: Vec<picture::Source>,
    pub items: Arc<[splinecast::io::Item]>,
}

impl Facts {
    pub fn new(given: &Keywords<'_>) -> Result<Self> {
        let mut facts = Self::default();
        if let Some(source) = given.get::<Bound<'_, Source>>("source")? {
            let Source { document, files, items } = source.get();
            facts = Self { document: document.clone(), files: files.clone(), items: Arc::clone(items) };
        }
        let units: Option<String> = given.get("units")?;
        facts.document = (facts.document.with_units(units.as_deref()))
            .with_y_down(given.or_default("y_down")?)
            .with_orientation(given.choice("orientation", &ORIENTATIONS)?.unwrap_or_default());
        if facts.document.axes().is_empty() {
            let axes: Vec<(Option<String>, Option<Dates>)> = given.or_default("axes")?;
            let axis =
                |(name, dates): (Option<String>, Option<Dates>)| Axis { name, unit: None, dates: dates.map(scale_of) };
            facts.document = facts.document.with_axes(axes.into_iter().map(axis).collect());
        }
        Ok(facts)
    }

    pub fn content<'a>(&'a self, scene: &'a Scene) -> Content<'a> {
        Content { scene, document: &self.document, sources: &self.files }
    }
}

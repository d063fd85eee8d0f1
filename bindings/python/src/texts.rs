//! Names, layers and categories, which cross to Python as indices among their distinct texts.

use std::collections::HashMap;

use pyo3::prelude::*;
use splinecast::{CurveId, Scene};

use crate::{curve::code_of, error::Result, facts::Facts};

#[derive(Clone, Copy)]
pub enum Label {
    Name,
    Layer,
}

impl FromPyObject<'_, '_> for Label {
    type Error = PyErr;

    fn extract(kind: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(if kind.extract::<String>()? == "name" { Self::Name } else { Self::Layer })
    }
}

impl Label {
    pub fn of(self, scene: &Scene, id: CurveId) -> Option<&str> {
        match self {
            Self::Name => scene.name(id).ok()?,
            Self::Layer => scene.layer(id).ok()?,
        }
    }

    pub fn set(self, scene: &mut Scene, ids: &[CurveId], codes: &[f64], texts: &[String]) -> Result<()> {
        let mut rest = ids;
        for run in codes.chunk_by(|code, next| code == next) {
            let own;
            (own, rest) = rest.split_at(run.len());
            let text: Option<&str> = texts.get(code_of(run[0]) as usize).map(String::as_str);
            match self {
                Self::Name => own.iter().try_for_each(|&id| scene.set_name(id, text))?,
                Self::Layer => scene.set_layer(own, text)?,
            }
        }
        Ok(())
    }
}

/// Each text's index among the distinct ones, or NaN; and those in the order in which they first appear.
pub fn factorised<'a>(texts: impl Iterator<Item = Option<&'a str>>) -> (Vec<f64>, Vec<String>) {
    let mut indices: HashMap<&str, usize> = HashMap::new();
    let mut distinct: Vec<String> = Vec::new();
    let mut index_of = |text: &'a str| -> f64 {
        let index = *indices.entry(text).or_insert(distinct.len());
        distinct.extend((index == distinct.len()).then(|| text.to_owned()));
        index as f64
    };
    let codes = texts.map(|text| text.map_or(f64::NAN, &mut index_of)).collect();
    (codes, distinct)
}

/// The curves' texts of this name; or else, unless it is a number, their names, layers or files.
pub fn categories(scene: &Scene, facts: &Facts, name: &str) -> Option<(Vec<f64>, Vec<String>)> {
    if scene.iter().any(|(_, curve, _)| curve.text(name).is_some()) {
        return Some(factorised(scene.iter().map(|(_, curve, _)| curve.text(name))));
    }
    let files = facts.files.iter().flat_map(|file| std::iter::repeat_n(file.name.as_str(), file.curves));
    match name {
        _ if !["name", "layer", "file"].contains(&name) || scene.value_ranges().contains_key(name) => None,
        "name" => Some(factorised(scene.ids().map(|id| Label::Name.of(scene, id)))),
        "layer" => Some(factorised(scene.ids().map(|id| Label::Layer.of(scene, id)))),
        _ => {
            let by_index: Vec<&str> = files.collect();
            Some(factorised(scene.ids().map(|id| by_index.get(id.index() as usize).copied())))
        }
    }
}

//! The names and ranges of the curves' values, for the panel. They do not follow small edits.

use std::collections::HashMap;

use splinecast::Scene;

use super::{cached::Cached, content::Content};

pub const FILE: &str = "file";

#[derive(Default)]
pub struct Values {
    names: Cached<u64, Vec<String>>,
    ranges: Cached<u64, HashMap<String, Option<[f64; 2]>>>,
}

impl Values {
    /// All that can colour, widen or cut the curves.
    pub fn names(&mut self, content: &Content) -> Vec<String> {
        let names = self.names.get(content.revision().roster, || {
            let stored = content.scene().value_ranges();
            let others = Scene::BUILT_IN_VALUES.into_iter().chain([FILE]).filter(|name| !stored.contains_key(name));
            stored.keys().copied().chain(others).map(Into::into).collect()
        });
        names.clone()
    }

    /// The least and the greatest number of a value.
    pub fn range(&mut self, content: &Content, name: &str) -> [f64; 2] {
        let known = self.ranges.get(content.revision().roster, Default::default);
        let files = (name == FILE).then(|| [0.0, content.sources().len().saturating_sub(1) as f64]);
        known.entry(name.into()).or_insert_with(|| range_of(content.scene(), name).or(files)).unwrap_or([0.0, 1.0])
    }
}

/// `None` unless some curve has the value.
pub fn range_of(scene: &Scene, name: &str) -> Option<[f64; 2]> {
    scene.value_range(name).ok()?
}

//! The names and ranges of the curves' values, for the panel. They do not follow small edits.

use std::collections::{BTreeMap, HashMap, HashSet};

use splinecast::{DateScale, Scene};

use super::{cached::Cached, content::Content};

pub const FILE: &str = "file";

/// More labels than this are not offered.
const MOST_LABELS: usize = 200;

#[derive(Default)]
pub struct Values(Cached<u64, Known>);

struct Known {
    numbers: Vec<String>,
    /// Each name that stands for categories, with its first labels.
    categories: BTreeMap<String, Vec<String>>,
    ranges: HashMap<String, [f64; 2]>,
    dates: HashMap<String, Option<DateScale>>,
}

impl Known {
    fn of(content: &Content) -> Self {
        let scene = content.scene();
        let stored = scene.value_ranges();
        let built_in = Scene::BUILT_IN_VALUES.into_iter().filter(|name| !stored.contains_key(name));
        let texts = scene.categories();
        let labels = |name: &str| -> Vec<String> {
            match (texts.get(name), name) {
                (Some(labels), _) => first_distinct(labels.iter().copied()),
                (None, FILE) => first_distinct(content.sources().iter().map(|source| source.name.as_str())),
                (None, "layer") => first_distinct(scene.ids().filter_map(|id| scene.layer(id).ok()?)),
                (None, _) => first_distinct(scene.ids().filter_map(|id| scene.name(id).ok()?)),
            }
        };
        let names = content.as_picture(scene, |content| content.category_names());
        Self {
            numbers: stored.keys().copied().chain(built_in).map(Into::into).collect(),
            categories: names.iter().map(|name| (name.clone(), labels(name))).collect(),
            ranges: HashMap::new(),
            dates: HashMap::new(),
        }
    }
}

fn first_distinct<'a>(labels: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut seen: HashSet<&str> = HashSet::new();
    labels.filter(|label| seen.insert(label)).take(MOST_LABELS).map(Into::into).collect()
}

impl Values {
    fn known(&mut self, content: &Content) -> &mut Known {
        self.0.get(content.revision().roster, || Known::of(content))
    }

    /// The names that stand for numbers.
    pub fn numbers(&mut self, content: &Content) -> Vec<String> {
        self.known(content).numbers.clone()
    }

    /// All that can colour or cut the curves.
    pub fn names(&mut self, content: &Content) -> Vec<String> {
        let known = self.known(content);
        known.numbers.iter().chain(known.categories.keys()).cloned().collect()
    }

    /// `None` unless the name stands for categories.
    pub fn labels(&mut self, content: &Content, name: &str) -> Option<&[String]> {
        self.known(content).categories.get(name).map(Vec::as_slice)
    }

    /// The least and the greatest number of a value.
    pub fn range(&mut self, content: &Content, name: &str) -> [f64; 2] {
        let files = (name == FILE).then(|| [0.0, content.sources().len().saturating_sub(1) as f64]);
        let find = || content.scene().value_range(name).ok().flatten().or(files).unwrap_or([0.0, 1.0]);
        *self.known(content).ranges.entry(name.into()).or_insert_with(find)
    }

    /// How its numbers stand for dates, if they do.
    pub fn dates(&mut self, content: &Content, name: &str) -> Option<DateScale> {
        let find = || content.as_picture(content.scene(), |content| content.dates(name));
        *self.known(content).dates.entry(name.into()).or_insert_with(find)
    }
}

//! The tree of files, layers and curves. Only the rows in sight are ever looked at.

use std::collections::{BTreeMap, HashMap};

use splinecast::CurveId;

use super::{cached::Cached, content::Content, source::Source};

/// The only source lists its curves at first if it has no more than this.
const FEW: usize = 200;

/// A source's number, and a layer's name.
type Key = (usize, Option<String>);

/// A source or a layer.
pub struct Group {
    key: Key,
    pub name: String,
    /// Those that exist and match the search, in rising order.
    pub ids: Vec<CurveId>,
    pub visible: usize,
    /// Whether its children are curves, and not layers.
    has_curves: bool,
}

impl Group {
    fn new(content: &Content, key: Key, name: &str, ids: Vec<CurveId>, has_curves: bool) -> Self {
        let visible = ids.iter().filter(|&&id| content.scene().is_visible(id) == Ok(true)).count();
        Self { key, name: name.into(), ids, visible, has_curves }
    }

    pub fn depth(&self) -> usize {
        usize::from(self.key.1.is_some())
    }
}

pub enum Row<'a> {
    Group { group: &'a Group, is_open: bool },
    Curve { id: &'a CurveId, depth: usize },
}

#[derive(Default)]
pub struct Outline {
    pub search: String,
    /// The selected curve that it last scrolled to.
    pub followed: Option<CurveId>,
    /// Whether the user left a group open, under each search. A new search shows all that it finds.
    toggled: HashMap<(String, Key), bool>,
    toggles: u64,
    groups: Cached<(u64, String), Vec<Group>>,
    layout: Cached<(u64, String, u64), Layout>,
}

#[derive(Default)]
struct Layout {
    /// For each group in sight: its row, its index, and whether it is open.
    starts: Vec<(usize, usize, bool)>,
    rows: usize,
}

pub struct Rows<'a> {
    groups: &'a [Group],
    layout: &'a Layout,
}

impl Outline {
    pub fn rows(&mut self, content: &Content) -> Rows<'_> {
        let (roster, search) = (content.revision().roster, self.wanted());
        let groups = self.groups.get((roster, search.clone()), || groups(content, &search));
        let layout = self.layout.get((roster, search.clone(), self.toggles), || {
            let (mut layout, mut source_is_open) = (Layout::default(), true);
            for (index, group) in groups.iter().enumerate() {
                let is_usually_open =
                    !group.has_curves || !search.is_empty() || (groups.len() == 1 && group.ids.len() <= FEW);
                let is_open = *self.toggled.get(&(search.clone(), group.key.clone())).unwrap_or(&is_usually_open);
                if group.depth() == 0 {
                    source_is_open = is_open;
                } else if !source_is_open {
                    continue;
                }
                layout.starts.push((layout.rows, index, is_open));
                layout.rows += 1 + if is_open && group.has_curves { group.ids.len() } else { 0 };
            }
            layout
        });
        Rows { groups, layout }
    }

    /// Opens or closes the group in this row.
    pub fn toggle(&mut self, content: &Content, row: usize) {
        let Row::Group { group, is_open } = self.rows(content).at(row) else { return };
        let key = group.key.clone();
        self.toggled.insert((self.wanted(), key), !is_open);
        self.toggles += 1;
    }

    /// Opens the groups that hold a curve.
    pub fn reveal(&mut self, content: &Content, id: CurveId) {
        let holders = self.rows(content).groups.iter().filter(|group| group.ids.binary_search(&id).is_ok());
        for key in holders.map(|group| group.key.clone()).collect::<Vec<Key>>() {
            self.toggled.insert((self.wanted(), key), true);
        }
        self.toggles += 1;
    }

    fn wanted(&self) -> String {
        self.search.trim().to_lowercase()
    }
}

impl<'a> Rows<'a> {
    pub fn count(&self) -> usize {
        self.layout.rows
    }

    /// `None` if the curve's group is closed.
    pub fn row_of(&self, id: CurveId) -> Option<usize> {
        let mut open =
            self.layout.starts.iter().filter(|&&(_, index, is_open)| is_open && self.groups[index].has_curves);
        open.find_map(|&(start, index, _)| Some(start + 1 + self.groups[index].ids.binary_search(&id).ok()?))
    }

    pub fn at(&self, row: usize) -> Row<'a> {
        let starts = &self.layout.starts;
        let (start, index, is_open) = starts[starts.partition_point(|&(start, ..)| start <= row) - 1];
        let group = &self.groups[index];
        match row - start {
            0 => Row::Group { group, is_open },
            offset => Row::Curve { id: &group.ids[offset - 1], depth: group.depth() + 1 },
        }
    }
}

fn groups(content: &Content, search: &str) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for (number, source) in content.sources().iter().enumerate() {
        let (all, layers) = members(content, source, search);
        if all.is_empty() && !search.is_empty() {
            continue;
        }
        let has_layers = layers.keys().any(Option::is_some);
        groups.push(Group::new(content, (number, None), &source.name, all, !has_layers));
        for (layer, ids) in layers.into_iter().filter(|_| has_layers) {
            let key: Key = (number, Some(layer.unwrap_or_default().into()));
            groups.push(Group::new(content, key, layer.unwrap_or("No layer"), ids, true));
        }
    }
    groups
}

/// The curves whose file, layer or name holds the search, or whose number it is: all of them, and by layer.
fn members<'a>(
    content: &'a Content,
    source: &Source,
    search: &str,
) -> (Vec<CurveId>, BTreeMap<Option<&'a str>, Vec<CurveId>>) {
    let scene = content.scene();
    let holds = |text: Option<&str>| text.is_some_and(|text| text.to_lowercase().contains(search));
    let number: Option<usize> = search.trim_start_matches("curve").trim().parse().ok();
    let layer_of = |id: &CurveId| scene.layer(*id).ok().flatten();
    let matches = |id: &CurveId| source.position(*id) == number || holds(scene.name(*id).ok().flatten());
    let mut all: Vec<CurveId> = Vec::new();
    let mut layers: BTreeMap<Option<&str>, Vec<CurveId>> = BTreeMap::new();
    let ids: Vec<CurveId> = source.ids(scene).collect();
    for run in ids.chunk_by(|a, b| layer_of(a) == layer_of(b)) {
        let layer = layer_of(&run[0]);
        let takes_all = search.is_empty() || holds(Some(&source.name)) || holds(layer);
        let before = all.len();
        all.extend(run.iter().filter(|id| takes_all || matches(id)));
        if all.len() > before {
            layers.entry(layer).or_default().extend(&all[before..]);
        }
    }
    (all, layers)
}

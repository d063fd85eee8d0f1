//! What the window shows: a scene with its sources and its history.

use std::{
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use splinecast::{
    Camera, Curve, CurveId, Error, LiveCurves, Scene, Stroke,
    io::{Document, Item, is_same_file},
    picture,
};

use super::{
    names::unused_name,
    source::{Source, short_name},
    watch::{Stamp, stamp},
};
use crate::demo::{Demo, Exhibit, Groom, Sign};

const MOST_UNDO_STEPS: usize = 500;
const DRAWN: &str = "Drawn curves";

/// Numbers that tell the states of all contents apart.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Revision {
    /// Changes with anything.
    pub scene: u64,
    /// Changes with the user's work on the curves, which hiding them and adding a file are not.
    pub work: u64,
    /// Changes when curves come, go or are hidden.
    pub roster: u64,
}

/// A number that no other call gives.
pub fn next_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    /// To the shape or the style of curves.
    Curves,
    /// Curves are drawn or deleted.
    Members,
    /// Curves are hidden or shown, or a file is added.
    Visibility,
}

/// One step of the history. Clones share their curves.
#[derive(Clone, Default)]
struct Snapshot {
    scene: Scene,
    sources: Vec<Arc<Source>>,
    revision: Revision,
}

impl Snapshot {
    fn of(scene: Scene, sources: Vec<Arc<Source>>) -> Self {
        let number = next_number();
        Self { scene, sources, revision: Revision { scene: number, work: number, roster: number } }
    }

    fn of_demo(demo: &Demo, scene: Scene, units: Option<&str>) -> Self {
        let header = Document::new().with_units(units);
        let source = Source { name: demo.name.into(), header, indices: 0..scene.next_index(), ..Source::default() };
        Self::of(scene, vec![source.into()])
    }
}

/// The hair demo's motion.
pub struct Hair {
    pub groom: Groom,
    pub phase: f64,
    /// The live curves while it plays. Paused, the scene holds ordinary ones.
    pub live: Option<LiveCurves>,
}

/// The last save.
#[derive(Clone)]
pub struct Saved {
    pub path: PathBuf,
    pub revision: Revision,
    /// What the user agreed to lose.
    pub losses: Vec<String>,
    stamp: Stamp,
}

impl Saved {
    /// Of a file that has just been written.
    pub fn new(path: PathBuf, revision: Revision, losses: Vec<String>) -> Self {
        Self { stamp: stamp(&path), path, revision, losses }
    }

    /// Whether nobody has changed the file since.
    pub fn is_intact(&self) -> bool {
        stamp(&self.path) == self.stamp
    }
}

#[derive(Default)]
pub struct Content {
    now: Snapshot,
    earlier: Vec<Snapshot>,
    undone: Vec<Snapshot>,
    /// Whether the next edit belongs to the same undo step as the last.
    in_gesture: bool,
    /// The revision that it began with, which no other content has.
    pub origin: Revision,
    pub saved: Option<Saved>,
    /// Whether a file has been saved over since it was read.
    pub replaced_a_file: bool,
    pub demo: Option<&'static Demo>,
    pub home: Option<fn([u32; 2]) -> Camera>,
    pub signs: Vec<Sign>,
    pub hair: Option<Hair>,
}

impl Content {
    pub fn of(scene: Scene, sources: Vec<Arc<Source>>) -> Self {
        let now = Snapshot::of(scene, sources);
        Self { origin: now.revision, now, ..Self::default() }
    }

    pub fn of_demo(demo: &'static Demo, exhibit: Exhibit) -> Self {
        let now = Snapshot::of_demo(demo, exhibit.scene, exhibit.units);
        Self {
            origin: now.revision,
            now,
            demo: Some(demo),
            home: exhibit.camera,
            signs: exhibit.signs,
            hair: exhibit.hair.map(|(groom, live)| Hair { groom, phase: 0.0, live: Some(live) }),
            ..Self::default()
        }
    }

    pub fn title(&self) -> String {
        let names: Vec<String> = self.files().iter().map(|file| short_name(file)).collect();
        match (self.demo, &self.saved) {
            (Some(demo), _) => demo.name.into(),
            _ if !names.is_empty() => names.join(", "),
            (None, Some(saved)) => short_name(&saved.path),
            (None, None) => "Untitled".into(),
        }
    }

    pub fn scene(&self) -> &Scene {
        &self.now.scene
    }

    pub fn revision(&self) -> Revision {
        self.now.revision
    }

    pub fn sources(&self) -> &[Arc<Source>] {
        &self.now.sources
    }

    pub fn files(&self) -> Vec<PathBuf> {
        self.sources().iter().filter_map(|source| source.file.clone()).collect()
    }

    /// The source that was saved over, and so holds the curves of all.
    pub fn saved_source(&self) -> Option<PathBuf> {
        self.files().into_iter().find(|file| self.saved.as_ref().is_some_and(|saved| is_same_file(file, &saved.path)))
    }

    /// The axes and the units that count: those of the first source that has any.
    pub fn header(&self) -> &Document {
        static NONE: std::sync::LazyLock<Document> = std::sync::LazyLock::new(Document::new);
        self.sources().iter().map(|source| &source.header).find(|header| **header != *NONE).unwrap_or(&NONE)
    }

    /// Lends these curves, or a scene that was made of them, as the content of a picture.
    pub fn as_picture<T>(&self, scene: &Scene, work: impl FnOnce(picture::Content<'_>) -> T) -> T {
        let named = |source: &Arc<Source>| picture::Source {
            name: source.name.clone(),
            curves: (source.indices.end - source.indices.start) as usize,
        };
        let sources: Vec<picture::Source> = self.sources().iter().map(named).collect();
        work(picture::Content { scene, document: self.header(), sources: &sources })
    }

    /// All headers as one, and how later ones disagree with the first.
    pub fn merged_header(&self) -> (Document, Vec<String>) {
        let (mut merged, mut mismatches) = (Document::new(), Vec::new());
        for source in self.sources().iter().filter(|source| source.header != Document::new()) {
            let found = merged.append(source.header.clone());
            mismatches.extend(found.into_iter().map(|mismatch| format!("{}: {mismatch}", source.name)));
        }
        (merged, mismatches)
    }

    /// Where a curve came from, and its number there.
    pub fn origin_of(&self, id: CurveId) -> Option<(&Source, usize)> {
        self.sources().iter().find_map(|source| Some((&**source, source.position(id)?)))
    }

    /// Whether nothing has been opened or drawn.
    pub fn is_blank(&self) -> bool {
        self.sources().is_empty()
    }

    /// The hair, if it is moving.
    pub fn playing(&self) -> Option<&Hair> {
        self.hair.as_ref().filter(|hair| hair.live.is_some())
    }

    /// A curve where it is shown, which for a live one is not where the scene has it.
    pub fn curve(&self, id: CurveId) -> Result<Curve, Error> {
        let curve = self.scene().curve(id)?;
        self.playing().map_or_else(|| Ok(curve.clone()), |hair| hair.groom.strand(id.index() as usize, hair.phase))
    }

    /// Pauses the hair or lets it play, which forgets any edits.
    pub fn toggle_motion(&mut self) -> Result<(), Error> {
        let (Some(hair), Some(demo)) = (&mut self.hair, self.demo) else { return Ok(()) };
        let scene;
        (scene, hair.live) = match hair.live {
            Some(_) => (hair.groom.still(hair.phase)?, None),
            None => hair.groom.live().map(|(scene, live)| (scene, Some(live)))?,
        };
        self.now = Snapshot::of_demo(demo, scene, None);
        self.earlier.clear();
        self.undone.clear();
        Ok(())
    }

    /// Only a still of the hair can be edited. Its curves have other ids.
    pub fn pause(&mut self) -> Result<(), Error> {
        if self.playing().is_some() { self.toggle_motion() } else { Ok(()) }
    }

    /// Changes the scene, or fails and changes nothing. All edits up to the next
    /// [`end_gesture`](Self::end_gesture) are undone together.
    pub fn edit<T, E>(&mut self, change: Change, edit: impl FnOnce(&mut Scene) -> Result<T, E>) -> Result<T, E> {
        let (mut next, number) = (self.now.clone(), next_number());
        let made = edit(&mut next.scene)?;
        next.revision.scene = number;
        if change != Change::Visibility {
            next.revision.work = number;
        }
        if change != Change::Curves {
            next.revision.roster = number;
        }
        let before = std::mem::replace(&mut self.now, next);
        if !std::mem::replace(&mut self.in_gesture, true) {
            self.earlier.drain(..(self.earlier.len() + 1).saturating_sub(MOST_UNDO_STEPS));
            self.earlier.push(before);
        }
        self.undone.clear();
        Ok(made)
    }

    pub fn add_files(&mut self, files: Vec<(PathBuf, Document)>) -> anyhow::Result<()> {
        let add = |scene: &mut Scene| -> anyhow::Result<Vec<Source>> {
            files.into_iter().map(|(file, document)| Source::of_file(file, document, scene)).collect()
        };
        let sources = self.edit(Change::Visibility, add)?;
        self.now.sources.extend(sources.into_iter().map(Arc::new));
        Ok(())
    }

    pub fn add_drawn(&mut self, curve: Curve, stroke: Stroke, layer: Option<&str>) -> Result<CurveId, Error> {
        let id = self.edit(Change::Members, |scene| {
            let id = scene.add(curve, stroke)?;
            scene.set_layer(&[id], layer).map(|()| id)
        })?;
        let sources = &mut self.now.sources;
        let drawn = sources.pop_if(|source| source.file.is_none() && source.name == DRAWN);
        let start = drawn.map_or(id.index(), |source| source.indices.start);
        sources.push(Source { name: DRAWN.into(), indices: start..id.index() + 1, ..Source::default() }.into());
        Ok(id)
    }

    pub fn restyle(&mut self, ids: &[CurveId], restyle: impl Fn(&Stroke) -> Stroke) -> Result<(), Error> {
        self.edit(Change::Curves, |scene| {
            // Neighbours are mostly alike, and then share one result.
            let mut last: Option<(Stroke, Stroke)> = None;
            for &id in ids {
                let old = scene.stroke(id)?;
                last.take_if(|(known, _)| known != old);
                let new = last.get_or_insert_with(|| (old.clone(), restyle(old))).1.clone();
                scene.set_stroke(id, new)?;
            }
            Ok(())
        })
    }

    /// Shows or hides each curve for which `wanted` has an answer.
    pub fn set_visible(&mut self, wanted: impl Fn(CurveId) -> Option<bool>) -> Result<(), Error> {
        let scene = self.scene();
        let differs = |&(id, visible): &(CurveId, bool)| scene.is_visible(id) != Ok(visible);
        let changes: Vec<(CurveId, bool)> =
            scene.ids().filter_map(|id| Some((id, wanted(id)?))).filter(differs).collect();
        if changes.is_empty() {
            return Ok(());
        }
        self.edit(Change::Visibility, |scene| {
            changes.iter().try_for_each(|&(id, visible)| scene.set_visible(id, visible))
        })
    }

    pub fn end_gesture(&mut self) {
        self.in_gesture = false;
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn undo(&mut self) {
        self.end_gesture();
        self.undone.extend(self.earlier.pop().map(|state| std::mem::replace(&mut self.now, state)));
    }

    pub fn redo(&mut self) {
        self.end_gesture();
        self.earlier.extend(self.undone.pop().map(|state| std::mem::replace(&mut self.now, state)));
    }

    /// Edits to a demo are play, and do not count.
    pub fn has_unsaved_edits(&self) -> bool {
        let kept: Revision = self.saved.as_ref().map_or(self.origin, |saved| saved.revision);
        self.demo.is_none() && kept.work != self.revision().work
    }

    /// The wanted curves, hidden or not, with all that their files said of them.
    pub fn document(&self, wanted: impl Fn(CurveId) -> bool) -> Result<Document, Error> {
        let (mut document, _) = self.merged_header();
        let scene = self.scene();
        for id in scene.ids().filter(|&id| wanted(id)) {
            let curve = self.curve(id)?;
            let stroke = scene.stroke(id)?.clone();
            let original = self.origin_of(id).and_then(|(source, position)| source.originals.get(position));
            let mut item = original.cloned().unwrap_or_else(|| Item::new(curve.clone(), stroke.clone()));
            item.set_curve(curve);
            item.set_stroke(stroke);
            item = scene.name(id)?.into_iter().fold(item, Item::with_name);
            document.push(scene.layer(id)?.into_iter().fold(item, Item::with_layer));
        }
        Ok(document)
    }

    /// The first file or the demo, with no extension and with a suffix.
    pub fn stem(&self, suffix: &str) -> PathBuf {
        let files = self.files();
        let file = files.first().filter(|file| file.is_file()).or(self.saved.as_ref().map(|saved| &saved.path));
        let unnamed = self.demo.map_or("curves", |demo| demo.name);
        let mut stem = file.map_or(unnamed.into(), |file| file.with_extension("").into_os_string());
        stem.push(suffix);
        stem.into()
    }

    /// Where it was last saved, or else a free name beside the source or after the demo, if there is one.
    pub fn destination(&self) -> Option<PathBuf> {
        let has_name = self.demo.is_some() || !self.files().is_empty();
        let saved = self.saved.as_ref().map(|saved| saved.path.clone());
        saved.or_else(|| has_name.then(|| unused_name(&self.stem("-edited"), "json")))
    }
}

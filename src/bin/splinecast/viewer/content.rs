//! What the window shows: a scene with its history, and what is known about it.

use std::{
    path::PathBuf,
    sync::atomic::{AtomicU64, Ordering},
};

use splinecast::{
    Camera, Curve, CurveId, Error, LiveCurves, Scene,
    io::{Document, Item},
};

use crate::{
    demo::{Demo, Exhibit, Groom, Sign},
    files::{Merged, Reader},
    flags::name_of,
};

const MOST_UNDO_STEPS: usize = 500;

/// A state of the scene. Clones share their curves, and no two states have the same revision.
#[derive(Clone, Default)]
struct Snapshot {
    scene: Scene,
    revision: u64,
}

impl Snapshot {
    fn of(scene: Scene) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self { scene, revision: NEXT.fetch_add(1, Ordering::Relaxed) }
    }
}

/// A curve's name and layer.
#[derive(Default)]
pub struct Tag {
    pub name: Option<Box<str>>,
    pub layer: Option<Box<str>>,
}

/// The hair demo's motion.
pub struct Hair {
    pub groom: Groom,
    pub phase: f64,
    /// The live curves while it plays. Paused, the scene holds ordinary ones.
    pub live: Option<LiveCurves>,
}

#[derive(Default)]
pub struct Content {
    now: Snapshot,
    earlier: Vec<Snapshot>,
    undone: Vec<Snapshot>,
    saved_revision: u64,
    /// Whether the next edit belongs to the same undo step as the last.
    in_gesture: bool,
    /// By the index of the curve's id.
    tags: Vec<Tag>,
    pub files: Vec<PathBuf>,
    /// Where it was last saved.
    pub destination: Option<PathBuf>,
    pub demo: Option<&'static Demo>,
    /// The axes and the units, as a document without items.
    pub header: Document,
    /// What the files hold that is not shown.
    pub remarks: Vec<String>,
    pub home: Option<fn([u32; 2]) -> Camera>,
    pub signs: Vec<Sign>,
    pub hair: Option<Hair>,
}

impl Content {
    pub fn of_demo(demo: &'static Demo, exhibit: Exhibit) -> Self {
        Self {
            now: Snapshot::of(exhibit.scene),
            tags: exhibit.legend.into_iter().map(|name| Tag { name: Some(name.into()), layer: None }).collect(),
            demo: Some(demo),
            header: Document::new().with_units(exhibit.units),
            home: exhibit.camera,
            signs: exhibit.signs,
            hair: exhibit.hair.map(|(groom, live)| Hair { groom, phase: 0.0, live: Some(live) }),
            ..Self::default()
        }
    }

    pub fn read(reader: &Reader, files: Vec<PathBuf>) -> anyhow::Result<Self> {
        let Merged { scene, mut document, mismatches } = reader.read(&files)?;
        let tag = |item: Item| Tag { name: item.name().map(Into::into), layer: item.layer().map(Into::into) };
        let tags: Vec<Tag> = std::mem::take(document.items_mut()).into_iter().map(tag).collect();
        let skipped: Vec<String> = document.skipped().map(|(kind, count)| format!("{kind} ({count})")).collect();
        let remarks = [
            (!skipped.is_empty()).then(|| format!("Left out: {}", skipped.join(", "))),
            tags.is_empty().then(|| "There are no curves".into()),
        ];
        let remarks =
            remarks.into_iter().flatten().chain(mismatches).chain(document.notices().iter().cloned()).collect();
        let now = Snapshot::of(scene);
        Ok(Self { saved_revision: now.revision, now, tags, files, header: document, remarks, ..Self::default() })
    }

    pub fn title(&self) -> String {
        let names = self.files.iter().map(|file| name_of(file.file_name().map_or(file, AsRef::as_ref)));
        self.demo.map_or_else(|| names.collect::<Vec<String>>().join(", "), |demo| demo.name.into())
    }

    pub fn scene(&self) -> &Scene {
        &self.now.scene
    }

    /// Changes whenever the scene does.
    pub fn revision(&self) -> u64 {
        self.now.revision
    }

    pub fn tag(&self, id: CurveId) -> Option<&Tag> {
        self.tags.get(id.index() as usize)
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

    /// All curves where they are shown.
    pub fn still(&self) -> Result<Scene, Error> {
        self.playing().map_or_else(|| Ok(self.scene().clone()), |hair| hair.groom.still(hair.phase))
    }

    /// Pauses the hair or lets it play, which forgets any edits.
    pub fn toggle_motion(&mut self) -> Result<(), Error> {
        let Some(hair) = &mut self.hair else { return Ok(()) };
        let scene;
        (scene, hair.live) = match hair.live {
            Some(_) => (hair.groom.still(hair.phase)?, None),
            None => hair.groom.live().map(|(scene, live)| (scene, Some(live)))?,
        };
        (self.now, self.earlier, self.undone) = (Snapshot::of(scene), Vec::new(), Vec::new());
        Ok(())
    }

    /// Changes the scene, or fails and changes nothing. All edits up to the next
    /// [`end_gesture`](Self::end_gesture) are undone together.
    pub fn edit(&mut self, change: impl FnOnce(&mut Scene) -> Result<(), Error>) -> Result<(), Error> {
        let mut scene = self.scene().clone();
        change(&mut scene)?;
        let before = std::mem::replace(&mut self.now, Snapshot::of(scene));
        if !std::mem::replace(&mut self.in_gesture, true) {
            self.earlier.drain(..(self.earlier.len() + 1).saturating_sub(MOST_UNDO_STEPS));
            self.earlier.push(before);
        }
        self.undone.clear();
        Ok(())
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
        self.demo.is_none() && self.saved_revision != self.revision()
    }

    pub fn mark_saved(&mut self) {
        self.saved_revision = self.revision();
    }

    pub fn document(&self) -> Result<Document, Error> {
        let mut document = self.header.clone();
        for (id, curve, stroke) in self.still()?.iter() {
            let mut item = Item::new(curve.clone(), stroke.clone());
            if let Some(Tag { name, layer }) = self.tag(id) {
                item = name.iter().fold(item, |item, name| item.with_name(name));
                item = layer.iter().fold(item, |item, layer| item.with_layer(layer));
            }
            document.push(item);
        }
        Ok(document)
    }
}

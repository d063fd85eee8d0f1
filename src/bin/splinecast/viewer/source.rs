//! Where curves came from: a file, a demo or the user's hand.

use std::path::{Path, PathBuf};

use splinecast::{
    CurveId, Scene,
    io::{Document, Item},
};

use crate::flags::name_of;

#[derive(Clone, Default)]
pub struct Source {
    pub name: String,
    pub file: Option<PathBuf>,
    /// The axes, the units and the notices, as a document without items.
    pub header: Document,
    /// In rising order. Those of deleted curves stay.
    pub ids: Vec<CurveId>,
    /// The curves as they were read, with their names and layers. A demo has only the first few.
    pub items: Vec<Item>,
}

impl Source {
    /// Adds a file's curves to the scene.
    pub fn of_file(file: PathBuf, mut document: Document, scene: &mut Scene) -> anyhow::Result<Self> {
        let before = scene.len();
        document.add_to(scene).map_err(|error| error.in_file(name_of(&file)))?;
        let ids: Vec<CurveId> = scene.iter().skip(before).map(|(id, ..)| id).collect();
        let items = std::mem::take(document.items_mut());
        Ok(Self { name: short_name(&file), file: Some(file), header: document, ids, items })
    }

    pub fn position(&self, id: CurveId) -> Option<usize> {
        self.ids.binary_search(&id).ok()
    }

    /// Each kind of thing in the file that was not read, with its count.
    pub fn left_out(&self) -> Option<String> {
        let skipped: Vec<String> = self.header.skipped().map(|(kind, count)| format!("{kind} ({count})")).collect();
        (!skipped.is_empty()).then(|| skipped.join(", "))
    }

    /// What the user should know about how the file was read.
    pub fn remarks(&self) -> impl Iterator<Item = String> {
        let is_empty = self.file.is_some() && self.ids.is_empty();
        let own =
            [self.left_out().map(|kinds| format!("left out: {kinds}")), is_empty.then(|| "there are no curves".into())];
        let all = own.into_iter().flatten().chain(self.header.notices().iter().map(ToString::to_string));
        all.map(|remark| format!("{}: {remark}", self.name))
    }
}

/// Without the folder.
pub fn short_name(file: &Path) -> String {
    name_of(file.file_name().map_or(file, AsRef::as_ref))
}

//! Where curves came from: a file, a demo or the user's hand.

use std::{
    ops::Range,
    path::{Path, PathBuf},
};

use splinecast::{
    CurveId, Scene,
    io::{Document, Item},
    picture::reading_notices,
};

use crate::flags::name_of;

#[derive(Clone, Default)]
pub struct Source {
    pub name: String,
    pub file: Option<PathBuf>,
    /// The axes, the units and the notices, as a document without items.
    pub header: Document,
    /// Those of its curves' ids, deleted ones included. Each source begins where the one before it ends.
    pub indices: Range<u64>,
    /// What the user should know about how the file was read.
    pub remarks: Vec<String>,
    /// The curves as they were read. Saving starts from these, since they carry what only their format can say,
    /// such as a DXF's colour numbers.
    pub originals: Vec<Item>,
}

impl Source {
    /// Adds a file's curves to the scene.
    pub fn of_file(file: PathBuf, mut document: Document, scene: &mut Scene) -> anyhow::Result<Self> {
        let start = scene.next_index();
        document.add_to(scene).map_err(|error| error.in_file(name_of(&file)))?;
        let name = short_name(&file);
        let notices = reading_notices(&document);
        notices.iter().for_each(|notice| log::warn!("{}: {notice}", name_of(&file)));
        let remarks = notices.iter().map(|notice| format!("{name}: {notice}")).collect();
        let originals = std::mem::take(document.items_mut());
        Ok(Self { name, file: Some(file), header: document, indices: start..scene.next_index(), remarks, originals })
    }

    pub fn as_read(&self) -> Document {
        let mut document = self.header.clone();
        document.items_mut().clone_from(&self.originals);
        document
    }

    /// A curve's number in this source.
    pub fn position(&self, id: CurveId) -> Option<usize> {
        self.indices.contains(&id.index()).then(|| (id.index() - self.indices.start) as usize)
    }

    /// Those of its curves that the scene still has, in rising order.
    pub fn ids(&self, scene: &Scene) -> impl Iterator<Item = CurveId> {
        self.indices.clone().filter_map(|index| scene.id_at(index))
    }

    /// Each kind of thing in the file that was not read, with its count.
    pub fn left_out(&self) -> Option<String> {
        let skipped: Vec<String> = self.header.skipped().map(|(kind, count)| format!("{kind} ({count})")).collect();
        (!skipped.is_empty()).then(|| skipped.join(", "))
    }
}

/// Without the folder.
pub fn short_name(file: &Path) -> String {
    name_of(file.file_name().map_or(file, AsRef::as_ref))
}

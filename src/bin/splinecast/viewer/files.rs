//! Reading the files that are shown, noticing when they change, and saving.

use std::{
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use anyhow::ensure;
use splinecast::{
    Color,
    io::{Format, WriteOptions},
};

use super::{Viewer, content::Content, unused_name};
use crate::flags::{InputFlags, StyleFlags};

/// The flags of the command line, which hold for dropped files too.
#[derive(Clone, Default)]
pub struct Reader {
    pub input: InputFlags,
    pub style: StyleFlags,
    pub background: Option<Color>,
}

impl Reader {
    pub fn read(&self, files: &[PathBuf]) -> anyhow::Result<Content> {
        let mut content = Content::default();
        for file in files {
            let options = self.input.options().with_background(self.background.unwrap_or(Color::WHITE));
            let mut document = InputFlags::read_with(file, options)?;
            self.style.apply(&mut document);
            content.add_file(file.clone(), &document)?;
        }
        Ok(content)
    }
}

/// When a file was written, and its length, if it exists.
type Stamp = Option<(SystemTime, u64)>;

/// Polls files by name, which also follows editors that replace them.
#[derive(Default)]
pub struct Watch {
    files: Vec<PathBuf>,
    read: Vec<Stamp>,
    seen: Vec<Stamp>,
}

impl Watch {
    pub const INTERVAL: Duration = Duration::from_millis(200);

    /// Make it before the files are read, so that no change is missed. Pipes cannot be read again.
    pub fn of(files: &[PathBuf]) -> Self {
        if !files.iter().all(|file| file != Path::new("-") && file.is_file()) {
            return Self::default();
        }
        let stamps: Vec<Stamp> = files.iter().map(|file| stamp(file)).collect();
        Self { files: files.to_vec(), read: stamps.clone(), seen: stamps }
    }

    pub fn is_active(&self) -> bool {
        !self.files.is_empty()
    }

    /// True once for each change, when the files have stayed the same since the last call.
    pub fn has_changed(&mut self) -> bool {
        let now: Vec<Stamp> = self.files.iter().map(|file| stamp(file)).collect();
        let settled = std::mem::replace(&mut self.seen, now) == self.seen;
        settled && std::mem::replace(&mut self.read, self.seen.clone()) != self.read
    }
}

fn stamp(file: &Path) -> Stamp {
    let metadata = file.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

impl Viewer {
    /// Where it was last saved, or else a free name beside the source.
    pub fn destination(&self) -> PathBuf {
        self.content.destination.clone().unwrap_or_else(|| {
            let mut stem = match self.content.files.first() {
                Some(file) if self.watch.is_active() => file.with_extension("").into_os_string(),
                _ => self.content.demo.map_or("curves", |demo| demo.name).into(),
            };
            stem.push("-edited");
            unused_name(stem.as_ref(), "json")
        })
    }

    /// Replaces what is at `path`, so the user has chosen it, or it is free.
    pub fn save(&mut self, path: &Path) -> anyhow::Result<()> {
        ensure!(
            Format::from_path(path) == Some(Format::Scene),
            "{}: the viewer saves scene files, named .json; `splinecast convert` makes other formats of them",
            path.display()
        );
        self.content.document()?.save_with(path, &WriteOptions::default().with_format(Format::Scene))?;
        self.content.destination = Some(path.to_owned());
        self.content.mark_saved();
        let real = path.canonicalize().ok();
        if self.content.files.iter().any(|file| file.canonicalize().ok() == real) {
            self.watch = Watch::of(&self.content.files);
        }
        self.problem = None;
        self.tell(format!("saved {}", path.display()));
        Ok(())
    }
}

//! Saving the edits.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use splinecast::io::{Format, WriteOptions};

use super::{
    names::unused_name,
    state::{Dialog, Viewer},
    watch::Watch,
};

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

    pub fn ask_where_to_save(&mut self) {
        self.dialog = Some(Dialog::SaveAs { path: self.destination().display().to_string() });
    }

    /// Whether it is saved. Where the usual place cannot be written, the user is asked for another.
    pub fn save_or_ask(&mut self) -> bool {
        let outcome = self.save(&self.destination());
        self.check(outcome).is_some() || {
            self.ask_where_to_save();
            false
        }
    }
}

//! Noticing when the files that are shown change.

use std::{
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

/// When a file was written, and its length, if it exists.
pub type Stamp = Option<(SystemTime, u64)>;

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

    /// Starts afresh unless these are the files that it watches.
    pub fn keep_to(&mut self, files: &[PathBuf]) {
        if self.files != files {
            *self = Self::of(files);
        }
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

pub fn stamp(file: &Path) -> Stamp {
    let metadata = file.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

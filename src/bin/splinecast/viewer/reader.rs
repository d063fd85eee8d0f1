//! How the viewer reads files.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Arc, PoisonError, atomic::Ordering},
};

use splinecast::{Color, io::Document, picture::InputOptions};

use super::jobs::Progress;
use crate::flags;

pub type Read = Vec<(PathBuf, Document)>;

#[derive(Clone, Default)]
pub struct Reader {
    pub input: InputOptions,
    /// Reading changes the colours that would not show on it.
    pub background: Option<Color>,
    /// The coordinates that the user has named for tables, with commas between them.
    pub columns: HashMap<PathBuf, String>,
    /// Whether it leaves samples of large files in its progress.
    pub takes_samples: bool,
}

impl Reader {
    pub fn input_for(&self, file: &Path) -> InputOptions {
        let mut input = self.input.clone();
        if let Some(names) = self.columns.get(file) {
            input.columns = names.split(',').map(|name| name.trim().into()).collect();
        }
        input
    }

    /// An error comes with its file.
    pub fn read(&self, files: Vec<PathBuf>, progress: &Arc<Progress>) -> Result<Read, (PathBuf, anyhow::Error)> {
        let count = files.len() as f64;
        let read_one = |(done, file): (u32, PathBuf)| {
            let shown = Arc::clone(progress);
            let show =
                move |sample: Document| *shown.sample.lock().unwrap_or_else(PoisonError::into_inner) = Some(sample);
            let progress = Arc::clone(progress);
            let report = move |share: f64| {
                if progress.is_cancelled.load(Ordering::Relaxed) {
                    // It ends the thread from inside the reader, and prints nothing.
                    std::panic::resume_unwind(Box::new(()));
                }
                progress.thousandths.store((1000.0 * (f64::from(done) + share) / count) as u32, Ordering::Relaxed);
            };
            report(0.0);
            let options = self.input_for(&file).read_options().with_background(self.background.unwrap_or(Color::WHITE));
            let options = if self.takes_samples { options.with_glimpses(show) } else { options };
            match flags::open(&file, options, report) {
                Ok(document) => Ok((file, document)),
                Err(error) => Err((file, error)),
            }
        };
        (0..).zip(files).map(read_one).collect()
    }
}

//! Reading the files that a command names.

use std::{
    io::Read,
    ops::{Deref, DerefMut},
    path::{Path, PathBuf},
};

use anyhow::Context;
use splinecast::{
    io::{Document, ReadOptions},
    picture::{Files, InputOptions, reading_notices},
};

use crate::{progress::Progress, report::plain};

#[derive(Clone, Default, clap::Args)]
pub struct InputFlags {
    #[command(flatten)]
    flags: InputOptions,
}

impl Deref for InputFlags {
    type Target = InputOptions;

    fn deref(&self) -> &InputOptions {
        &self.flags
    }
}

impl DerefMut for InputFlags {
    fn deref_mut(&mut self) -> &mut InputOptions {
        &mut self.flags
    }
}

impl InputFlags {
    /// The library's options for these flags.
    pub fn options(&self) -> ReadOptions {
        self.flags.read_options()
    }

    /// Reads a file, or standard input for `-`, and prints its notices.
    pub fn read(&self, file: &Path) -> anyhow::Result<Document> {
        Self::read_with(file, self.options(), |_| {})
    }

    /// [`read`](Self::read) with options that a command has added to. `report` hears what share has been read.
    pub fn read_with(
        file: &Path,
        options: ReadOptions,
        report: impl Fn(f64) + Send + Sync + 'static,
    ) -> anyhow::Result<Document> {
        let document = open(file, options, report)?;
        reading_notices(&document).iter().for_each(|notice| log::warn!("{}: {notice}", name_of(file)));
        Ok(document)
    }
}

/// Reads files that are shown together, and prints their notices.
pub fn read_all(paths: &[PathBuf], options: &ReadOptions) -> anyhow::Result<Files> {
    let mut documents: Vec<Document> =
        paths.iter().map(|path| open(path, options.clone(), |_| {})).collect::<Result<_, _>>()?;
    Document::align(&mut documents)?;
    let mut files = Files::default();
    for (path, document) in paths.iter().zip(documents) {
        let name = name_of(path);
        let notices = files.add(&name, document);
        notices.iter().for_each(|notice| log::warn!("{name}: {notice}"));
    }
    Ok(files)
}

/// Reads a file, and prints no notice. `report` hears what share has been read.
pub fn open(
    file: &Path,
    options: ReadOptions,
    report: impl Fn(f64) + Send + Sync + 'static,
) -> anyhow::Result<Document> {
    let name = name_of(file);
    let input: Option<Vec<u8>> = (file == Path::new("-")).then(standard_input).transpose()?;
    let progress = Progress::new(format!("reading {}", plain(&name)), 1000);
    let bar = progress.bar.clone();
    let options = options.with_progress(move |share: f64| {
        bar.set_position((share * 1000.0) as u64);
        report(share);
    });
    Ok(match input {
        Some(bytes) => Document::from_bytes(&bytes, &options).map_err(|error| error.in_file(&name))?,
        None => Document::open_with(file, &options)?,
    })
}

fn standard_input() -> anyhow::Result<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::new();
    std::io::stdin().read_to_end(&mut bytes).context("standard input")?;
    Ok(bytes)
}

/// What messages call a FILE argument.
pub fn name_of(file: &Path) -> String {
    if file == Path::new("-") { "standard input".into() } else { file.display().to_string() }
}

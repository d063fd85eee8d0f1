//! A file that is written whole or not at all, or standard output. It is opened before the work, so
//! that a bad path fails at once.

use std::{
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
};

use anyhow::Context;
use splinecast::io::{AtomicFile, is_same_file};

pub struct Target {
    /// What messages call it.
    pub name: String,
    path: PathBuf,
    /// `None` is standard output.
    file: Option<AtomicFile>,
}

impl Target {
    /// A path of `-` is standard output.
    pub fn open(path: &Path) -> anyhow::Result<Self> {
        let file = (path != Path::new("-")).then(|| AtomicFile::create(path)).transpose()?;
        let (name, path): (String, &Path) = match file {
            Some(_) => (path.display().to_string(), path),
            None => ("standard output".into(), Path::new("/dev/stdout")),
        };
        Ok(Self { name, path: path.to_owned(), file })
    }

    pub fn is_terminal(&self) -> bool {
        self.file.as_ref().map_or_else(|| io::stdout().is_terminal(), AtomicFile::is_terminal)
    }

    /// Whether what is written goes out at once, and cannot be taken back.
    pub fn is_stream(&self) -> bool {
        self.replaced().is_none()
    }

    fn replaced(&self) -> Option<&Path> {
        self.file.as_ref()?.target()
    }

    /// Whether both lead to one file or stream, under whatever names.
    pub fn collides_with(&self, other: &Self) -> bool {
        let is_one_place = self.replaced().unwrap_or(&self.path) == other.replaced().unwrap_or(&other.path);
        (is_one_place || is_same_file(&self.path, &other.path)) && !is_same_file(&self.path, Path::new("/dev/null"))
    }

    /// Finishes all of them, or else leaves every file as it was.
    pub fn commit_all(targets: impl IntoIterator<Item = Self>) -> anyhow::Result<()> {
        let mut files: Vec<AtomicFile> = Vec::new();
        for mut target in targets {
            target.flush().with_context(|| target.name.clone())?;
            files.extend(target.file);
        }
        Ok(AtomicFile::commit_all(files)?)
    }

    pub fn commit(self) -> anyhow::Result<()> {
        Self::commit_all([self])
    }
}

impl Write for Target {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.as_mut().map_or_else(|| io::stdout().write(bytes), |file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.as_mut().map_or_else(|| io::stdout().flush(), AtomicFile::flush)
    }
}

//! Output that is written whole or not at all.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use tempfile::TempPath;

use super::FileError;

/// A buffered file that takes the place of its path only on [`commit`](Self::commit). Dropped
/// before that, it leaves nothing behind and an existing file untouched.
///
/// A symbolic link is followed, and a device or a pipe is written directly.
#[derive(Debug)]
pub struct AtomicFile {
    writer: BufWriter<File>,
    temporary: Option<TempPath>,
    target: PathBuf,
}

impl AtomicFile {
    /// Starts a file. It fails now if the folder is missing or the file may not be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Self::start(path.as_ref()).map_err(|error| FileError::from(error).in_file(path))
    }

    fn start(path: &Path) -> io::Result<Self> {
        let buffered = |file: File| BufWriter::with_capacity(1 << 16, file);
        let existing = fs::metadata(path).ok();
        if let Some(metadata) = &existing {
            // Renaming over it would get round its permissions.
            let file = File::options().write(true).open(path)?;
            if !metadata.is_file() {
                return Ok(Self { writer: buffered(file), temporary: None, target: path.to_owned() });
            }
        }
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"));
        }
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".splinecast-")
            .make_in(folder, |path| File::create_new(path))?
            .into_parts();
        if let Some(metadata) = existing {
            // Some file systems have no permissions to set.
            file.set_permissions(metadata.permissions()).ok();
        }
        Ok(Self { writer: buffered(file), temporary: Some(temporary), target })
    }

    /// Puts the finished file in its place.
    pub fn commit(self) -> Result<(), FileError> {
        let Self { writer, temporary, target } = self;
        let finish = || -> io::Result<()> {
            let file = writer.into_inner().map_err(io::IntoInnerError::into_error)?;
            let Some(temporary) = temporary else { return Ok(()) };
            file.sync_data()?;
            drop(file);
            temporary.persist(&target).map_err(|failure| failure.error)
        };
        finish().map_err(|error| FileError::from(error).in_file(&target))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

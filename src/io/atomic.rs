//! Output that is written whole or not at all.

use std::{
    fs::{self, File},
    io::{self, BufWriter, ErrorKind, IsTerminal, Seek, Write},
    path::{Path, PathBuf},
};

use tempfile::TempPath;

use super::{FileError, originals, system};

/// A buffered file that takes the place of its path only on [`commit`](Self::commit). Until then it
/// has no name, so a failure or a signal leaves nothing behind and an existing file untouched.
///
/// A symbolic link is followed, and a replaced file keeps its owner, group and permissions. A device,
/// a pipe or an open descriptor such as `/dev/stdout` is written directly. A file that this process has
/// read is first [copied aside](super::protect).
#[derive(Debug)]
pub struct AtomicFile {
    writer: BufWriter<File>,
    /// As it was given, for messages.
    path: PathBuf,
    /// `None` if the file is written directly.
    target: Option<PathBuf>,
}

/// A finished file that has yet to take its place.
struct Finished {
    temporary: TempPath,
    target: PathBuf,
    /// Whether it has the old file's owner and permissions. If not, only writing into that file keeps them.
    can_stand_in: bool,
}

impl AtomicFile {
    /// Starts a file. It fails now if the folder is missing or the file may not be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let (file, target) = start(path.as_ref()).map_err(|error| FileError::from(error).in_file(&path))?;
        Ok(Self { writer: BufWriter::with_capacity(1 << 16, file), path: path.as_ref().to_owned(), target })
    }

    /// The file that committing creates or replaces, with all links followed. `None` if it is written directly.
    pub fn target(&self) -> Option<&Path> {
        self.target.as_deref()
    }

    /// Whether it writes to a terminal.
    pub fn is_terminal(&self) -> bool {
        self.writer.get_ref().is_terminal()
    }

    /// Puts the finished file in its place.
    pub fn commit(self) -> Result<(), FileError> {
        Self::commit_all([self])
    }

    /// Commits several files. None takes its place until all are safely on their disks.
    pub fn commit_all(files: impl IntoIterator<Item = Self>) -> Result<(), FileError> {
        let in_file = |error: io::Error, path: &Path| FileError::from(error).in_file(path);
        let mut finished: Vec<(Finished, PathBuf)> = Vec::new();
        for Self { writer, path, target } in files {
            let file = finish(writer, target).map_err(|error| in_file(error, &path))?;
            finished.extend(file.map(|file| (file, path)));
        }
        for (file, path) in &finished {
            file.keep_original(path).map_err(|error| in_file(error, path))?;
        }
        finished.into_iter().try_for_each(|(file, path)| file.place().map_err(|error| in_file(error, &path)))
    }
}

/// The file to write to, and the one whose place it will take.
fn start(path: &Path) -> io::Result<(File, Option<PathBuf>)> {
    let mut target = std::path::absolute(path)?;
    if system::is_windows_device(&target) {
        return Ok((File::options().write(true).open(&target)?, None));
    }
    if let Err(error) = fs::metadata(&target)
        && error.kind() != ErrorKind::NotFound
    {
        return Err(error);
    }
    // `canonicalize` fails on a dangling link, and goes through a descriptor to the file behind it.
    for _ in 0..MAX_LINKS {
        let is_folder = target.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
        let (Some(folder), Some(name), false) = (target.parent(), target.file_name(), is_folder) else {
            return Err(io::Error::new(ErrorKind::IsADirectory, "it names a folder"));
        };
        let folder = system::canonical(folder).map_err(|error| match error.kind() {
            ErrorKind::NotFound => io::Error::new(ErrorKind::NotFound, "its folder does not exist"),
            _ => error,
        })?;
        if let Some(descriptor) = system::descriptor(&folder, name) {
            return Ok((descriptor?, None));
        }
        target = folder.join(name);
        if let Ok(link) = fs::read_link(&target) {
            target = folder.join(link);
            continue;
        } else if let Ok(existing) = fs::metadata(&target) {
            // Renaming over it would get round its permissions.
            let file = File::options().write(true).open(&target)?;
            if !existing.is_file() {
                return Ok((file, None));
            }
        }
        return Ok((system::unnamed_file(&folder)?, Some(target)));
    }
    Err(io::Error::other("it leads through too many links"))
}

/// As many as Linux follows.
const MAX_LINKS: usize = 41;

/// `None` if the file was written directly.
fn finish(writer: BufWriter<File>, target: Option<PathBuf>) -> io::Result<Option<Finished>> {
    let mut file = writer.into_inner().map_err(io::IntoInnerError::into_error)?;
    let Some(target) = target else { return Ok(None) };
    let folder = target.parent().unwrap_or(Path::new("."));
    let mut names = tempfile::Builder::new();
    names.prefix(".splinecast-");
    system::copy_permissions(&file, &target);
    system::sync(&file)?;
    // Linking a file that is no longer ours may be forbidden, so its owner changes afterwards.
    let (can_stand_in, temporary) = match names.make_in(folder, |path| system::link(&file, path)) {
        Ok(linked) => (system::take_over(&file, &target), linked.into_temp_path()),
        Err(_) => {
            let (mut copy, temporary) = names.make_in(folder, |path| File::create_new(path))?.into_parts();
            let can_stand_in = system::take_over(&copy, &target);
            file.rewind()?;
            io::copy(&mut file, &mut copy)?;
            system::sync(&copy)?;
            (can_stand_in, temporary)
        }
    };
    Ok(Some(Finished { temporary, target, can_stand_in }))
}

impl Finished {
    /// `name` is what messages call the target.
    fn keep_original(&self, name: &Path) -> io::Result<()> {
        if !originals::is_protected(&self.target) {
            return Ok(());
        }
        let copy = originals::keep(&self.target, &self.temporary).map_err(|error| {
            io::Error::new(error.kind(), format!("it is an input too, and the original cannot be kept: {error}"))
        })?;
        if let Some(copy) = copy {
            log::warn!("{}: it is an input too, so the original is kept as {}", name.display(), copy.display());
            originals::release(&self.target);
        }
        Ok(())
    }

    fn place(self) -> io::Result<()> {
        let Self { mut temporary, target, can_stand_in } = self;
        if can_stand_in {
            return temporary.persist(target).map_err(|failure| failure.error);
        }
        let mut whole = File::open(&temporary)?;
        let mut file = File::options().write(true).open(target)?;
        let copied = io::copy(&mut whole, &mut file).and_then(|length| file.set_len(length));
        copied.and_then(|()| system::sync(&file)).map_err(|error| {
            temporary.disable_cleanup(true);
            io::Error::new(error.kind(), format!("{error}; the whole result is in {}", temporary.display()))
        })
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

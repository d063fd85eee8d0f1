//! A file that is written whole or not at all, or standard output. It is opened before the work, so
//! that a bad path fails at once.

use std::{
    fs::{self, File},
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
};

use anyhow::Context;
use splinecast::io::AtomicFile;

pub struct Target {
    /// What messages call it.
    pub name: String,
    path: PathBuf,
    /// `None` is standard output.
    file: Option<AtomicFile>,
    keeps_original: bool,
}

impl Target {
    /// A path of `-` is standard output.
    pub fn open(path: &Path) -> anyhow::Result<Self> {
        let file = (path != Path::new("-")).then(|| AtomicFile::create(path)).transpose()?;
        let (name, path): (String, &Path) = match file {
            Some(_) => (path.display().to_string(), path),
            None => ("standard output".into(), Path::new("/dev/stdout")),
        };
        Ok(Self { name, path: path.to_owned(), file, keeps_original: false })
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

    /// If this would replace a command's input, has a copy of that kept beside it.
    pub fn protect(&mut self, input: &Path) {
        let input: &Path = if input == Path::new("-") { Path::new("/dev/stdin") } else { input };
        self.keeps_original |= self.replaced().is_some_and(|replaced| is_same_file(replaced, input));
    }

    /// Finishes all of them, or else leaves every file as it was.
    pub fn commit_all(targets: impl IntoIterator<Item = Self>) -> anyhow::Result<()> {
        let mut files: Vec<AtomicFile> = Vec::new();
        for mut target in targets {
            target.flush().with_context(|| target.name.clone())?;
            if let Some(original) = target.replaced().filter(|_| target.keeps_original) {
                let copy = keep(original).with_context(|| format!("{}: the original cannot be kept", target.name))?;
                log::warn!("{}: it is the input too, so the original is kept as {}", target.name, copy.display());
            }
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

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).map(|metadata| (metadata.dev(), metadata.ino())).ok()
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| fs::canonicalize(path).ok();
    identity(a).is_some_and(|own| Some(own) == identity(b))
}

/// Copies `part.dxf` to `part.original.dxf`, or to the first of `part.original-2.dxf` and so on that is free.
fn keep(original: &Path) -> io::Result<PathBuf> {
    let extension = original.extension().map(|end| format!(".{}", end.display())).unwrap_or_default();
    let mut copy = original.with_extension(format!("original{extension}"));
    for number in 2.. {
        match File::create_new(&copy) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                copy = original.with_extension(format!("original-{number}{extension}"));
            }
            made => {
                made?.set_permissions(fs::metadata(original)?.permissions()).ok();
                break;
            }
        }
    }
    let copied = fs::copy(original, &copy).and_then(|_| File::options().write(true).open(&copy)?.sync_data());
    copied.inspect_err(|_| drop(fs::remove_file(&copy))).map(|()| copy)
}

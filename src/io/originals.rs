//! The files that this process has read, so that writing never destroys one.
//!
//! The record belongs to the process and not to a document, because a scene, a picture or a row of
//! numbers no longer knows which file it came from.

use std::{
    collections::BTreeSet,
    fs::{self, File},
    io::{self, BufRead, BufReader, ErrorKind},
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

use super::system::{self, Identity};

static INPUTS: Mutex<BTreeSet<Identity>> = Mutex::new(BTreeSet::new());

fn inputs() -> MutexGuard<'static, BTreeSet<Identity>> {
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Marks a file as an input. Before an [`AtomicFile`](super::AtomicFile) replaces it with other
/// content, `part.dxf` is copied to `part.original.dxf`, and a warning in the log says so.
///
/// Every function that opens a path does this. Call it for a file that you read yourself.
pub fn protect(path: impl AsRef<Path>) {
    let identities = system::identities(path.as_ref());
    inputs().extend(identities);
}

/// Whether replacing this file would keep a copy of it: it was read, or is the standard input.
pub fn is_protected(path: impl AsRef<Path>) -> bool {
    let identities = system::identities(path.as_ref());
    let was_read = identities.iter().any(|identity| inputs().contains(identity));
    was_read || is_same_file(path, "/dev/stdin")
}

/// Whether two paths lead to one file that exists.
pub fn is_same_file(a: impl AsRef<Path>, b: impl AsRef<Path>) -> bool {
    let others = system::identities(b.as_ref());
    system::identities(a.as_ref()).iter().any(|identity| others.contains(identity))
}

/// The content of a file, which is protected from now on.
pub(super) fn read(path: impl AsRef<Path>) -> io::Result<Vec<u8>> {
    protect(&path);
    fs::read(path)
}

/// Copies an input aside if `replacement` differs from it, and returns the copy.
pub(super) fn keep(input: &Path, replacement: &Path) -> io::Result<Option<PathBuf>> {
    if have_same_content(input, replacement)? {
        return Ok(None);
    }
    let (mut file, path) = create_beside(input)?;
    let mut copy = || -> io::Result<()> {
        system::copy_permissions(&file, input);
        io::copy(&mut File::open(input)?, &mut file)?;
        system::sync(&file)
    };
    if let Err(error) = copy() {
        fs::remove_file(&path).ok();
        return Err(error);
    }
    Ok(Some(path))
}

/// Ends the protection of a path whose original is safe, until it is read again.
pub(super) fn release(path: &Path) {
    let identities = system::identities(path);
    for identity in &identities {
        inputs().remove(identity);
    }
}

fn have_same_content(a: &Path, b: &Path) -> io::Result<bool> {
    if fs::metadata(a)?.len() != fs::metadata(b)?.len() {
        return Ok(false);
    }
    let mut a = BufReader::new(File::open(a)?);
    let mut b = BufReader::new(File::open(b)?);
    loop {
        let (left, right) = (a.fill_buf()?, b.fill_buf()?);
        let length = left.len().min(right.len());
        if length == 0 || left[..length] != right[..length] {
            return Ok(left.is_empty() && right.is_empty());
        }
        a.consume(length);
        b.consume(length);
    }
}

/// Creates the first of `part.original.dxf`, `part.original-2.dxf` and so on that is free.
fn create_beside(input: &Path) -> io::Result<(File, PathBuf)> {
    // The mark goes before the format's extension, so that the copy of `a.csv.gz` still opens as a table.
    let is_packed = input.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz"));
    let unpacked: PathBuf = if is_packed { input.with_extension("") } else { input.to_owned() };
    let extensions = [unpacked.extension(), input.extension().filter(|_| is_packed)];
    let mut number: u64 = 1;
    loop {
        let mark: String = if number == 1 { "original".into() } else { format!("original-{number}") };
        let mut path = unpacked.with_extension(mark);
        for extension in extensions.into_iter().flatten() {
            path.add_extension(extension);
        }
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            created => return Ok((created?, path)),
        }
    }
}

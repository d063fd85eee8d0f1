//! What replacing a file needs from each operating system.

use std::{
    ffi::OsStr,
    fs::{File, Metadata},
    io,
    path::Path,
};

/// A file in this folder that vanishes with the process, unless it is [`link`]ed.
pub(super) fn unnamed_file(folder: &Path) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{Mode, OFlags};
        // The mode is that of any new file, which the umask then narrows.
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        if let Ok(file) = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)) {
            return Ok(file.into());
        }
    }
    tempfile::tempfile_in(folder)
}

/// Gives an unnamed file a name. Most of Linux's file systems can; elsewhere it must be copied.
#[cfg(target_os = "linux")]
pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, linkat};
    Ok(linkat(CWD, format!("/proc/self/fd/{}", file.as_raw_fd()), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Gives a file the permissions, owner and group of another. Returns whether it has the last two.
pub(super) fn take_over(file: &File, other: &Metadata) -> bool {
    #[cfg(unix)]
    let is_owned = {
        use std::os::unix::fs::{MetadataExt, fchown};
        let owners = |metadata: &Metadata| (metadata.uid(), metadata.gid());
        file.metadata().is_ok_and(|own| owners(&own) == owners(other))
            || fchown(file, Some(other.uid()), Some(other.gid())).is_ok()
    };
    #[cfg(not(unix))]
    let is_owned = true;
    // Some file systems have no permissions to set.
    file.set_permissions(other.permissions()).ok();
    is_owned
}

/// The open descriptor that a name in a canonical folder stands for, as `/dev/fd/1` does. It keeps
/// its place in its file, so that `>>` appends.
#[cfg(unix)]
pub(super) fn descriptor(folder: &Path, name: &OsStr) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;
    let is_own = std::fs::canonicalize("/dev/fd").is_ok_and(|own| own == folder);
    (is_own || (folder.starts_with("/proc") && folder.ends_with("fd"))).then(|| match name.to_str() {
        Some("1") if is_own => io::stdout().as_fd().try_clone_to_owned().map(File::from),
        Some("2") if is_own => io::stderr().as_fd().try_clone_to_owned().map(File::from),
        _ => File::options().append(true).open(folder.join(name)),
    })
}

#[cfg(not(unix))]
pub(super) fn descriptor(_: &Path, _: &OsStr) -> Option<io::Result<File>> {
    None
}

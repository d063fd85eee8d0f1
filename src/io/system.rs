//! What replacing a file needs from each operating system.

use std::{
    ffi::OsStr,
    fs::{self, File},
    io::{self, ErrorKind},
    path::{Component, Path, PathBuf, Prefix},
};

/// One way to know a file again.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Identity {
    /// This outlasts an editor that replaces the file.
    Place(PathBuf),
    /// This outlasts a new name. The time tells it from a later file that gets the same number.
    #[cfg(unix)]
    Inode { device: u64, number: u64, modified: [i64; 2] },
}

/// A file that does not exist has none.
pub(super) fn identities(path: &Path) -> Vec<Identity> {
    canonical(path).map(Identity::Place).into_iter().chain(inode(path)).collect()
}

#[cfg(unix)]
fn inode(path: &Path) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    let metadata = fs::metadata(path).ok()?;
    let modified = [metadata.mtime(), metadata.mtime_nsec()];
    Some(Identity::Inode { device: metadata.dev(), number: metadata.ino(), modified })
}

#[cfg(not(unix))]
fn inode(_: &Path) -> Option<Identity> {
    None
}

/// The path of something that exists, without links. Windows cannot resolve a path on some RAM disks
/// and network drives, where the absolute one has to do.
pub(super) fn canonical(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|_| fs::metadata(path).and_then(|_| std::path::absolute(path)))
}

/// Whether an absolute path names a device of Windows, which has neither a folder nor metadata.
/// `NUL` is `\\.\NUL` by then.
pub(super) fn is_windows_device(path: &Path) -> bool {
    let Some(Component::Prefix(prefix)) = path.components().next() else { return false };
    let Prefix::DeviceNS(name) = prefix.kind() else { return false };
    let name = name.to_string_lossy().to_ascii_lowercase();
    let is_volume = name.ends_with(':') || name == "unc" || name.starts_with("volume{");
    !is_volume
}

/// Puts a file's data on its disk, where the file system can.
pub(super) fn sync(file: &File) -> io::Result<()> {
    let synced = file.sync_data();
    // There `sync_data` is `F_FULLFSYNC`, which SMB shares refuse.
    #[cfg(target_vendor = "apple")]
    let synced = synced.or_else(|_| rustix::fs::fsync(file).map_err(io::Error::from));
    match synced {
        Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput) => Ok(()),
        other => other,
    }
}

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
    Err(ErrorKind::Unsupported.into())
}

/// Gives a file the permissions of another, as far as its file system has any.
pub(super) fn copy_permissions(file: &File, other: &Path) {
    fs::metadata(other).and_then(|other| file.set_permissions(other.permissions())).ok();
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{XattrFlags, fsetxattr, getxattr};
        const ACL: &str = "system.posix_acl_access";
        // No extended attribute is longer.
        let mut list: Vec<u8> = vec![0; 1 << 16];
        getxattr(other, ACL, &mut list[..])
            .and_then(|end| fsetxattr(file, ACL, &list[..end], XattrFlags::empty()))
            .ok();
    }
}

/// Gives a file the owner, group and permissions of another. Returns whether it can stand in for it.
#[cfg(unix)]
pub(super) fn take_over(file: &File, other: &Path) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let owners = |metadata: fs::Metadata| (metadata.uid(), metadata.gid());
    let Ok((user, group)) = fs::metadata(other).map(owners) else { return true };
    let is_owned =
        file.metadata().is_ok_and(|own| owners(own) == (user, group)) || fchown(file, Some(user), Some(group)).is_ok();
    copy_permissions(file, other);
    is_owned
}

/// On Windows a new file gets its folder's ACL, so none can stand in for one that exists.
#[cfg(not(unix))]
pub(super) fn take_over(_: &File, other: &Path) -> bool {
    !other.exists()
}

/// The open descriptor that a name in a canonical folder stands for, as `/dev/fd/1` does. It keeps
/// its place in its file, so that `>>` appends.
#[cfg(unix)]
pub(super) fn descriptor(folder: &Path, name: &OsStr) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;
    let is_own = fs::canonicalize("/dev/fd").is_ok_and(|own| own == folder);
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

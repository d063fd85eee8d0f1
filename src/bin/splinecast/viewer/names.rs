//! Names for new files.

use std::path::{Path, PathBuf};

/// `stem.extension`, or else the first of `stem-2.extension`, `stem-3.extension`... that is free.
pub fn unused_name(stem: &Path, extension: &str) -> PathBuf {
    let mut number = 1;
    loop {
        let mut name = stem.as_os_str().to_owned();
        name.push(if number == 1 { format!(".{extension}") } else { format!("-{number}.{extension}") });
        if std::fs::symlink_metadata(&name).is_err() {
            return name.into();
        }
        number += 1;
    }
}

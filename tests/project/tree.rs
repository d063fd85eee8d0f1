//! The project's text files.

use std::{collections::BTreeMap, fs, path::Path};

/// Text by path from the project's root, with `/` between the folders.
pub type Tree = BTreeMap<String, String>;

pub fn read(folder: &str, extension: &str) -> Tree {
    let mut tree = Tree::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap() {
        let entry = entry.unwrap();
        let path = format!("{folder}/{}", entry.file_name().display());
        if entry.path().is_dir() {
            tree.extend(read(&path, extension));
        } else if path.ends_with(extension) {
            tree.insert(path, fs::read_to_string(entry.path()).unwrap());
        }
    }
    tree
}

pub fn of(files: &[(&str, &str)]) -> Tree {
    files.iter().map(|&(path, text)| (path.into(), text.into())).collect()
}

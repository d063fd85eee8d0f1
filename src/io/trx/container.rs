//! The files of a TRX, wherever they lie.

use std::{
    fs::{self, File},
    io::Read,
    path::{Path, PathBuf},
};

use crate::{
    io::{
        Document, ReadOptions,
        archive::{Archive, Member, is_clutter},
        error::{Result, unsupported},
        input::Input,
    },
    platform::Sort,
};

pub(super) const HEADER: &str = "header.json";
/// The folders of a TRX, and how many levels each has.
const FOLDERS: [(&str, usize); 4] = [("dpv", 1), ("dps", 1), ("groups", 1), ("dpg", 2)];

pub(in crate::io) struct Container<'a> {
    store: Store<'a>,
    /// Their names count from the folder of the header.
    pub(super) members: Vec<Member>,
}

enum Store<'a> {
    Archive(Archive<'a>),
    Folder(PathBuf),
}

impl<'a> Container<'a> {
    pub fn archive(input: Input<'a>, options: &ReadOptions) -> Result<Self> {
        let mut archive = Archive::open(input, options)?;
        let mut members = std::mem::take(&mut archive.members);
        // Zipping a folder puts its name in front of every file's.
        let roots = members.iter().filter_map(|member| member.name.strip_suffix(HEADER));
        let root = roots.filter(|root| root.is_empty() || root.ends_with('/')).min_by_key(|root| root.len());
        let root: String =
            root.ok_or_else(|| unsupported(format!("this ZIP archive has no {HEADER}, so it is no TRX")))?.into();
        members.retain(|member| member.name.starts_with(&root));
        members.iter_mut().for_each(|member| member.name.replace_range(..root.len(), ""));
        Ok(Self { store: Store::Archive(archive), members })
    }

    pub fn folder(path: &Path) -> Result<Self> {
        if !path.join(HEADER).is_file() {
            let cause = format!("it is a directory, and has no {HEADER} as a TRX does");
            return Err(std::io::Error::new(std::io::ErrorKind::IsADirectory, cause).into());
        }
        let mut members: Vec<Member> = Vec::new();
        list(path, "", 1, &mut members)?;
        for (name, levels) in FOLDERS.into_iter().filter(|(name, _)| path.join(name).is_dir()) {
            list(path, &format!("{name}/"), levels, &mut members)?;
        }
        members.stable_sort_by(|a, b| a.name.cmp(&b.name));
        Ok(Self { store: Store::Folder(path.into()), members })
    }

    pub(super) fn bytes(&mut self, member: &Member) -> Result<Vec<u8>> {
        match &mut self.store {
            Store::Archive(archive) => archive.bytes(member),
            Store::Folder(root) => {
                let mut bytes: Vec<u8> = Vec::new();
                File::open(root.join(&member.name))?.take(member.size as u64).read_to_end(&mut bytes)?;
                Ok(bytes)
            }
        }
    }

    /// Lends a member to be read in parts, with the checksum that its reader must compare, if there is one.
    pub(super) fn lend(
        &mut self,
        member: &Member,
        read: &mut dyn FnMut(Input<'_>, Option<u32>) -> Result<Document>,
    ) -> Result<Document> {
        match &mut self.store {
            Store::Archive(archive) => match member.stored_checksum {
                Some(checksum) => read(archive.stored(member)?, Some(checksum)),
                None => read(Input::of_bytes(&archive.bytes(member)?), None),
            },
            Store::Folder(root) => read(Input::of_file(&File::open(root.join(&member.name))?)?, None),
        }
    }
}

fn list(root: &Path, folder: &str, levels: usize, members: &mut Vec<Member>) -> Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = format!("{folder}{}", entry.file_name().to_string_lossy());
        let facts = fs::metadata(entry.path())?;
        if facts.is_dir() && levels > 1 {
            list(root, &format!("{name}/"), levels - 1, members)?;
        } else if facts.is_file() && !is_clutter(&name) {
            let size = usize::try_from(facts.len()).unwrap_or(usize::MAX);
            members.push(Member { name, size, index: 0, stored_checksum: None });
        }
    }
    Ok(())
}

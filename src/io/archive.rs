//! ZIP archives, which TRX and USDZ files are.

use std::io::Read;

use zip::{CompressionMethod, ZipArchive, result::ZipError};

use super::{
    ReadOptions,
    error::{FileError, Result, malformed, quoted, within},
    input::Input,
};

pub(super) const SIGNATURE: &[u8] = b"PK\x03\x04";

/// A file in an archive or a folder.
#[derive(Clone)]
pub(super) struct Member {
    /// Its path, with `/` between the parts.
    pub name: String,
    pub size: usize,
    /// Its place in the archive.
    pub index: usize,
    /// Its CRC-32, if it lies in an archive without compression.
    pub stored_checksum: Option<u32>,
}

pub(super) struct Archive<'a> {
    input: Input<'a>,
    zip: ZipArchive<Input<'a>>,
    pub members: Vec<Member>,
}

impl<'a> Archive<'a> {
    /// Lists the files, and refuses an archive that would unpack to too much.
    pub fn open(input: Input<'a>, options: &ReadOptions) -> Result<Self> {
        let length = input.len();
        let zip = ZipArchive::new(input).map_err(damaged)?;
        let mut members: Vec<Member> = Vec::new();
        for index in 0..zip.len() {
            let entry = zip.by_index_data(index).map_err(damaged)?;
            let name: String = entry.name().map_err(damaged)?.replace('\\', "/");
            if !entry.is_dir() && !is_clutter(&name) {
                let size = usize::try_from(entry.size()).unwrap_or(usize::MAX);
                let is_stored = entry.compression() == CompressionMethod::Stored
                    && entry.compressed_size() == entry.size()
                    && size <= length
                    && !entry.encrypted();
                members.push(Member { name, size, index, stored_checksum: is_stored.then(|| entry.crc32()) });
            }
        }
        let total = members.iter().map(|member| member.size).fold(0, usize::saturating_add);
        within(options.unpack_limit(length).max(length), "unpacked bytes: unpack the file first", total)?;
        Ok(Self { input, zip, members })
    }

    /// A member's content, whose size and checksum are compared with the archive's.
    pub fn bytes(&mut self, member: &Member) -> Result<Vec<u8>> {
        let file = self.zip.by_index(member.index).map_err(damaged)?;
        let mut bytes: Vec<u8> = Vec::new();
        let fault: String = match file.take(member.size as u64 + 1).read_to_end(&mut bytes) {
            Ok(size) if size == member.size => return Ok(bytes),
            Ok(_) => "its size is not the one that is listed".into(),
            Err(error) => error.to_string(),
        };
        Err(malformed(format!("{} in the archive is damaged: {fault}", quoted(&member.name))))
    }

    /// A member that is not compressed, as a file of its own. Nothing compares its checksum.
    pub fn stored(&mut self, member: &Member) -> Result<Input<'a>> {
        let start = self.zip.by_index_raw(member.index).map_err(damaged)?.data_start();
        let start = start.and_then(|start| usize::try_from(start).ok()).unwrap_or(usize::MAX);
        let content = self.input.part(start..start.saturating_add(member.size));
        if content.len() < member.size {
            return Err(malformed(format!("{} in the archive is cut short", quoted(&member.name))));
        }
        Ok(content)
    }
}

/// Whether a file manager left this file behind.
pub(super) fn is_clutter(name: &str) -> bool {
    name.split('/').any(|part| part == "__MACOSX" || part == ".DS_Store" || part.starts_with("._"))
}

fn damaged(error: ZipError) -> FileError {
    malformed(format!("the ZIP archive is damaged or cut short: {error}"))
}

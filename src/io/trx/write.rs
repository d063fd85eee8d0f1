//! Writing a TRX as an archive without compression, which its readers can map into memory.

use std::{
    collections::{BTreeMap, HashSet},
    io::{self, Write},
};

use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use super::{container::HEADER, header::Header};
use crate::{
    Message,
    io::{
        Document, Format, Item, Space,
        error::{Result, within},
        numbers::NumberType,
        reference::space_for,
        strands::{Strands, left_out},
    },
};

pub(in crate::io) fn write(
    document: &Document,
    tolerance: Option<f64>,
    reference: Option<&Space>,
    out: &mut dyn Write,
) -> Result<Vec<Message>> {
    let mut strands = Strands::of_tractogram(document, tolerance)?;
    within(u32::MAX as usize, "streamlines in a .trx file", strands.count)?;
    let header = Header {
        space: Some(space_for(&mut strands, reference, Format::Trx)?),
        streamlines: Some(strands.count),
        points: Some(strands.point_count),
        others: document.source.tracts.trx_fields.clone(),
    };
    let mut zip = ZipWriter::new_stream(out);
    let mut add = |name: &str, size: usize, write: &dyn Fn(&mut dyn Write) -> Result<()>| -> Result<()> {
        let options = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored);
        zip.start_file(name, options.large_file(size >= u32::MAX as usize)).map_err(io::Error::from)?;
        write(&mut zip)
    };
    add(HEADER, 0, &|out| Ok(out.write_all(header.to_json().as_bytes())?))?;
    let kind = if document.source.tracts.has_double_points { NumberType::F64 } else { NumberType::F32 };
    add(&format!("positions.3.{}", kind.name()), 3 * kind.size() * strands.point_count, &|out| {
        strands.write(out, |strand, bytes| strand.encode_points(kind, bytes))
    })?;
    let kind = if u32::try_from(strands.point_count).is_ok() { NumberType::U32 } else { NumberType::U64 };
    add(&format!("offsets.{}", kind.name()), kind.size() * (strands.count + 1), &|out| {
        out.write_all(&[0; 8][..kind.size()])?;
        strands.write_ends(out, kind)
    })?;
    let mut names = FileNames::default();
    for array in &strands.arrays {
        let stem = names.new_in(if array.per_point { "dpv" } else { "dps" }, &array.name);
        let width: String = if array.parts.len() > 1 { format!(".{}", array.parts.len()) } else { String::new() };
        add(&format!("{stem}{width}.{}", array.kind.name()), strands.byte_count(array), &|out| {
            strands.write_array(out, array)
        })?;
    }
    for (group, members) in groups(&strands)? {
        let stem = names.new_in("groups", &group);
        add(&format!("{stem}.uint32"), members.len(), &|out| Ok(out.write_all(&members)?))?;
        let folder = format!("dpg/{group}/");
        for (file, bytes) in &document.source.tracts.group_data {
            if let Some(file) = file.strip_prefix(&folder).filter(|file| !file.contains('/')) {
                add(&format!("{}/{file}", stem.replacen("groups", "dpg", 1)), bytes.len(), &|out| {
                    Ok(out.write_all(bytes)?)
                })?;
            }
        }
    }
    zip.finish().map_err(io::Error::from)?;
    let mut notices = strands.notices.clone();
    notices.extend(left_out("this format holds no text", strands.text_names()));
    notices.extend(
        names.has_changed.then(|| "the names of values and groups name files, so some letters become _".into()),
    );
    Ok(notices)
}

/// Each layer and each further group, with the bytes of its members' indices.
fn groups(strands: &Strands<'_>) -> Result<BTreeMap<String, Vec<u8>>> {
    let mut groups: BTreeMap<String, Vec<u8>> = BTreeMap::new();
    let mut index: u32 = 0;
    strands.each(|strand| {
        for name in groups_of(strand.item) {
            match groups.get_mut(name) {
                Some(members) => members.extend(index.to_le_bytes()),
                None => drop(groups.insert(name.into(), index.to_le_bytes().into())),
            }
        }
        index += 1;
        Ok(())
    })?;
    Ok(groups)
}

fn groups_of(item: &Item) -> impl Iterator<Item = &str> {
    let all = item.source.groups.iter().flat_map(|names| names.iter()).map(|name| &**name);
    item.layer().into_iter().chain(all.filter(|&name| Some(name) != item.layer()))
}

#[derive(Default)]
struct FileNames {
    taken: HashSet<String>,
    has_changed: bool,
}

impl FileNames {
    /// A path without its endings. A dot would end the name, and a slash could lead out of the folder.
    fn new_in(&mut self, folder: &str, name: &str) -> String {
        let mut safe = name.replace(|letter: char| letter.is_control() || r#"./\:*?"<>|"#.contains(letter), "_");
        while safe.is_empty() || !self.taken.insert(format!("{folder}/{safe}")) {
            safe.push('_');
        }
        self.has_changed |= safe != name;
        format!("{folder}/{safe}")
    }
}

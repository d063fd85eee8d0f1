//! A `.usdc` layer. openusd decodes it, but allocates whatever a count says, so each count is checked first.

use std::{cell::RefCell, collections::HashMap, io::Cursor};

use openusd::{
    sdf::{Path, Value},
    usdc::CrateFile,
};

use crate::io::{
    binary::Bytes,
    error::{FileError, Result, malformed, unsupported, within},
};

pub(super) const MAX_DEPTH: usize = 128;

/// LZ4 unpacks to at most 255 times its size.
const LZ4_RATIO: usize = 255;

/// A value is known by 64 bits: three flags, its type, and its place in the file or the value itself.
const IS_ARRAY: u64 = 1 << 63;
const IS_INLINED: u64 = 1 << 62;
const IS_COMPRESSED: u64 = 1 << 61;
const TIME_SAMPLES: u8 = 46;

pub(super) struct BinaryLayer<'a> {
    bytes: &'a [u8],
    file: RefCell<CrateFile<Cursor<&'a [u8]>>>,
    /// Where the fields of each path start.
    specs: HashMap<Path, usize>,
    unpack_limit: usize,
}

impl<'a> BinaryLayer<'a> {
    pub fn read(bytes: &'a [u8], unpack_limit: usize) -> Result<Self> {
        check_sections(bytes, unpack_limit)?;
        let file = CrateFile::open(Cursor::new(bytes)).map_err(damaged)?;
        file.validate().map_err(damaged)?;
        let specs = file.specs.iter().map(|spec| (file.paths[spec.path_index].clone(), spec.fieldset_index)).collect();
        Ok(Self { bytes, file: RefCell::new(file), specs, unpack_limit })
    }

    pub fn has_spec(&self, path: &Path) -> bool {
        self.specs.contains_key(path)
    }

    /// A field's value. Of time samples, only the first is decoded.
    pub fn field(&self, path: &Path, name: &str) -> Result<Option<Value>> {
        let mut file = self.file.borrow_mut();
        let Some(&start) = self.specs.get(path) else { return Ok(None) };
        let mut fields = file.fieldsets[start..].iter().map_while(|&index| Some(file.fields[index?]));
        let name = if name == "propertyChildren" { "properties" } else { name };
        let Some(mut field) = fields.find(|field| file.tokens[field.token_index] == name) else { return Ok(None) };
        if type_of(field.value_rep.0) == TIME_SAMPLES {
            // The times, and then the count and the values, each lie behind a relative offset.
            let mut bytes = self.at(field.value_rep.0);
            jump(&mut bytes)?;
            bytes.take(8)?;
            jump(&mut bytes)?;
            if count(&mut bytes)? == 0 {
                return Ok(None);
            }
            field.value_rep.0 = bytes.i64()? as u64;
        }
        if !self.is_readable(field.value_rep.0)? {
            return Ok(None);
        }
        file.value(field.value_rep).map(Some).map_err(damaged)
    }

    fn at(&self, value: u64) -> Bytes<'a> {
        Bytes::new(self.bytes, usize::try_from(value & ((1 << 48) - 1)).unwrap_or(usize::MAX))
    }

    /// Whether curves have a use for a value of this type. It is an error if its counts overrun the file.
    fn is_readable(&self, value: u64) -> Result<bool> {
        let minor_version = self.bytes[9];
        let mut bytes = self.at(value);
        let size: usize = match type_of(value) {
            1..=30 | 42 | 51 if value & IS_ARRAY == 0 => return Ok(true),
            _ if value & IS_INLINED != 0 => return Ok(false),
            7 => 2,
            3 | 8 | 11 => 4,
            9 | 48 => 8,
            19 => 16,
            24 => 12,
            23 => 24,
            // Vectors of paths, tokens and strings, and a map of variants.
            40 | 41 | 50 => return list(&mut bytes, 4).map(|()| true),
            45 => return list(&mut bytes, 8).map(|()| true),
            // A payload, and edits to lists of tokens, strings, paths, references and payloads.
            47 => return Ok(true),
            32..=34 => return list_edits(&mut bytes, |bytes| list(bytes, 4)).map(|()| true),
            35 => return list_edits(&mut bytes, references).map(|()| true),
            55 => {
                return list_edits(&mut bytes, |bytes| list(bytes, if minor_version < 8 { 8 } else { 24 }))
                    .map(|()| true);
            }
            _ => return Ok(false),
        };
        if bytes.at == 0 {
            return Ok(true);
        }
        bytes.take(if minor_version < 5 { 4 } else { 0 })?;
        let length = if minor_version < 7 { bytes.u32()? as usize } else { count(&mut bytes)? };
        let is_real = matches!(type_of(value), 7..=9 | 48);
        let can_be_compressed = if is_real { minor_version >= 6 } else { type_of(value) == 3 && minor_version >= 5 };
        if value & IS_COMPRESSED == 0 || !can_be_compressed || length < 4 {
            return bytes.take(length.saturating_mul(size)).map(|_| true);
        }
        // Reals are packed as integers, or as indices into a table.
        if is_real && bytes.array()? == *b"t" {
            let entries = bytes.u32()? as usize;
            bytes.take(entries.saturating_mul(size))?;
        }
        integers(&mut bytes, length, self.unpack_limit).map(|_| true)
    }
}

pub(super) fn damaged(error: impl std::fmt::Display) -> FileError {
    let cause: String = format!("{error:#}").chars().filter(|letter| !letter.is_control()).take(300).collect();
    malformed(format!("the USD data is damaged: {cause}"))
}

fn type_of(value: u64) -> u8 {
    (value >> 48) as u8
}

fn count(bytes: &mut Bytes<'_>) -> Result<usize> {
    Ok(usize::try_from(bytes.i64()?).unwrap_or(usize::MAX))
}

fn jump(bytes: &mut Bytes<'_>) -> Result<()> {
    let start = bytes.at;
    bytes.at = start.wrapping_add_signed(bytes.i64()? as isize);
    Ok(())
}

fn list(bytes: &mut Bytes<'_>, size: usize) -> Result<()> {
    let length = count(bytes)?;
    bytes.take(length.saturating_mul(size)).map(drop)
}

/// Six bits of the first byte each announce a list.
fn list_edits(bytes: &mut Bytes<'_>, list: impl Fn(&mut Bytes<'_>) -> Result<()>) -> Result<()> {
    let [flags] = bytes.array()?;
    (0..(flags & 0x7e).count_ones()).try_for_each(|_| list(bytes))
}

fn references(bytes: &mut Bytes<'_>) -> Result<()> {
    for _ in 0..count(bytes)? {
        bytes.take(24)?;
        // A dictionary can contain itself, which openusd would follow until the stack ran out.
        if count(bytes)? > 0 {
            return Err(unsupported("a reference has custom data: save the file as .usda").at_offset(bytes.at));
        }
    }
    Ok(())
}

/// An LZ4 block that is said to hold `length` things, of which a byte holds at most `per_byte`.
fn block<'a>(bytes: &mut Bytes<'a>, length: usize, per_byte: usize, unpack_limit: usize) -> Result<&'a [u8]> {
    let size = count(bytes)?;
    let packed = bytes.take(size)?;
    if length / per_byte / LZ4_RATIO > size || packed.first().is_some_and(|&chunks| chunks != 0) {
        return Err(damaged("a packed array cannot hold its count").at_offset(bytes.at - size));
    }
    within(unpack_limit, "unpacked bytes in one array", length.saturating_mul(per_byte))?;
    Ok(packed.get(1..).unwrap_or(&[]))
}

/// A block of integers, each of which takes two bits or more.
fn integers<'a>(bytes: &mut Bytes<'a>, length: usize, unpack_limit: usize) -> Result<&'a [u8]> {
    block(bytes, length, 4, unpack_limit)
}

fn check_sections(file: &[u8], limit: usize) -> Result<()> {
    let mut contents = Bytes::new(file, 16);
    contents.at = count(&mut contents)?;
    if file[8..10] < [0, 4][..] {
        return Err(unsupported("this .usdc is from before 2018: save it again with a newer USD"));
    }
    for _ in 0..count(&mut contents)? {
        let name = contents.take(16)?.split(|&byte| byte == 0).next().unwrap_or(&[]);
        let bytes = &mut Bytes::new(file, count(&mut contents)?);
        contents.take(8)?;
        let length = count(bytes)?;
        match name {
            b"TOKENS" => count(bytes).and_then(|size| block(bytes, size, 1, limit)).map(drop)?,
            b"STRINGS" => bytes.take(length.saturating_mul(4)).map(drop)?,
            b"FIELDS" => integers(bytes, length, limit).and_then(|_| integers(bytes, length, limit)).map(drop)?,
            b"FIELDSETS" => integers(bytes, length, limit).map(drop)?,
            b"SPECS" => (0..3).try_for_each(|_| integers(bytes, length, limit).map(drop))?,
            b"PATHS" => {
                let written = count(bytes)?;
                // Only the empty path is counted and not written.
                if length > written.saturating_mul(2).saturating_add(1) {
                    return Err(damaged("it has fewer paths than it counts"));
                }
                (0..2).try_for_each(|_| integers(bytes, written, limit).map(drop))?;
                check_tree(&decode(integers(bytes, written, limit)?, written)?)?;
            }
            _ => {}
        }
    }
    Ok(())
}

/// Each integer is a step from the one before: the commonest step, or one of 1, 2 or 4 bytes.
fn decode(packed: &[u8], length: usize) -> Result<Vec<i32>> {
    let mut unpacked: Vec<u8> = vec![0; 4 + length.div_ceil(4) + 4 * length];
    lz4_flex::decompress_into(packed, &mut unpacked).map_err(damaged)?;
    let mut bytes = Bytes::new(&unpacked, 0);
    let commonest = bytes.i32()?;
    let codes = bytes.take(length.div_ceil(4))?;
    let mut last: i32 = 0;
    let next = |index: usize| {
        last = last.wrapping_add(match codes[index / 4] >> (index % 4 * 2) & 3 {
            0 => commonest,
            1 => i8::from_le_bytes(bytes.array()?).into(),
            2 => bytes.i16()?.into(),
            _ => bytes.i32()?,
        });
        Ok(last)
    };
    (0..length).map(next).collect()
}

/// The paths are listed depth first, each with the way to its sibling: so far on after its children, 0 if that is
/// next, -1 if it has only children, and -2 if it has neither. Jumps that overlap would take exponential time.
fn check_tree(jumps: &[i32]) -> Result<()> {
    let mut siblings: Vec<(usize, usize)> = Vec::new();
    let mut depth: usize = 0;
    for (index, &jump) in jumps.iter().enumerate() {
        within(MAX_DEPTH, "levels of nesting", depth)?;
        match jump {
            1.. => {
                siblings.push((index + jump as usize, depth));
                depth += 1;
            }
            0 => {}
            -1 => depth += 1,
            _ => match siblings.pop() {
                Some((sibling, its_depth)) if sibling == index + 1 => depth = its_depth,
                None => return Ok(()),
                Some(_) => break,
            },
        }
    }
    Err(damaged("its paths do not form a tree"))
}

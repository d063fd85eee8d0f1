//! A `.usdc` layer. openusd decodes it, but trusts its counts and indices, so those are checked first.

use std::{cell::RefCell, collections::HashMap, io::Cursor};

use openusd::{
    sdf::{Path, Value},
    usdc::CrateFile,
};

use super::sections::{check_sections, count, damaged, integers, require_below};
use crate::io::{
    binary::Bytes,
    error::{Result, unsupported},
};

/// A value is known by 64 bits: three flags, its type, and its place in the file or the value itself.
const IS_ARRAY: u64 = 1 << 63;
const IS_INLINED: u64 = 1 << 62;
const IS_COMPRESSED: u64 = 1 << 61;

const BOOL: u8 = 1;
const INT: u8 = 3;
const HALF: u8 = 7;
const FLOAT: u8 = 8;
const DOUBLE: u8 = 9;
const STRING: u8 = 10;
const TOKEN: u8 = 11;
const MATRIX_4D: u8 = 15;
const VEC_2D: u8 = 19;
const VEC_3D: u8 = 23;
const VEC_3F: u8 = 24;
const VEC_4I: u8 = 30;
const TOKEN_EDITS: u8 = 32;
const STRING_EDITS: u8 = 33;
const PATH_EDITS: u8 = 34;
const REFERENCE_EDITS: u8 = 35;
const TOKEN_VECTOR: u8 = 41;
const SPECIFIER: u8 = 42;
const VARIANT_SELECTION: u8 = 45;
const TIME_SAMPLES: u8 = 46;
const PAYLOAD: u8 = 47;
const STRING_VECTOR: u8 = 50;
const VALUE_BLOCK: u8 = 51;
const PAYLOAD_EDITS: u8 = 55;

pub(super) struct BinaryLayer<'a> {
    bytes: &'a [u8],
    file: RefCell<CrateFile<Cursor<&'a [u8]>>>,
    /// Where the fields of each path start.
    specs: HashMap<Path, usize>,
    tables: Tables,
    unpack_limit: usize,
}

/// The lengths of the tables that values index.
#[derive(Clone, Copy)]
struct Tables {
    tokens: usize,
    strings: usize,
    paths: usize,
}

impl<'a> BinaryLayer<'a> {
    pub fn read(bytes: &'a [u8], unpack_limit: usize) -> Result<Self> {
        check_sections(bytes, unpack_limit)?;
        let file = CrateFile::open(Cursor::new(bytes)).map_err(damaged)?;
        file.validate().map_err(damaged)?;
        require_below(file.tokens.len(), file.strings.iter().copied())?;
        let tables = Tables { tokens: file.tokens.len(), strings: file.strings.len(), paths: file.paths.len() };
        let specs = file.specs.iter().map(|spec| (file.paths[spec.path_index].clone(), spec.fieldset_index)).collect();
        Ok(Self { bytes, file: RefCell::new(file), specs, tables, unpack_limit })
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

    /// Whether curves have a use for a value of this type. It is an error if its counts or indices are out of range.
    fn is_readable(&self, value: u64) -> Result<bool> {
        let Tables { tokens, strings, paths } = self.tables;
        let bytes = &mut self.at(value);
        let payload_tail: usize = if self.minor_version() < 8 { 0 } else { 16 };
        let is_inlined = value & IS_INLINED != 0;
        match (type_of(value), value & IS_ARRAY != 0) {
            (STRING, false) if is_inlined => require_below(strings, [value as u32 as usize])?,
            (TOKEN, false) if is_inlined => require_below(tokens, [value as u32 as usize])?,
            (BOOL..=DOUBLE | MATRIX_4D..=VEC_4I | SPECIFIER | VALUE_BLOCK, false) => {}
            _ if is_inlined => return Ok(false),
            (INT | HALF | FLOAT | DOUBLE | TOKEN | VEC_2D | VEC_3D | VEC_3F, true) => {
                return self.is_array_readable(value);
            }
            (TOKEN_VECTOR, false) => indices(bytes, 1, tokens)?,
            (STRING_VECTOR, false) => indices(bytes, 1, strings)?,
            (VARIANT_SELECTION, false) => indices(bytes, 2, strings)?,
            (TOKEN_EDITS, false) => list_edits(bytes, |bytes| indices(bytes, 1, tokens))?,
            (STRING_EDITS, false) => list_edits(bytes, |bytes| indices(bytes, 1, strings))?,
            (PATH_EDITS, false) => list_edits(bytes, |bytes| indices(bytes, 1, paths))?,
            (PAYLOAD, false) => self.arc(bytes, payload_tail)?,
            (PAYLOAD_EDITS, false) => {
                list_edits(bytes, |bytes| (0..count(bytes)?).try_for_each(|_| self.arc(bytes, payload_tail)))?
            }
            (REFERENCE_EDITS, false) => {
                list_edits(bytes, |bytes| (0..count(bytes)?).try_for_each(|_| self.reference(bytes)))?
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn is_array_readable(&self, value: u64) -> Result<bool> {
        let kind = type_of(value);
        let bytes = &mut self.at(value);
        let size: usize = match kind {
            HALF => 2,
            DOUBLE => 8,
            VEC_3F => 12,
            VEC_2D => 16,
            VEC_3D => 24,
            _ => 4,
        };
        let is_real = matches!(kind, HALF | FLOAT | DOUBLE);
        let is_compressed = value & IS_COMPRESSED != 0;
        let can_be_compressed =
            if is_real { self.minor_version() >= 6 } else { kind == INT && self.minor_version() >= 5 };
        // An empty array has no place in the file.
        if bytes.at == 0 || (is_compressed && !can_be_compressed) {
            return Ok(!is_compressed);
        }
        bytes.take(if self.minor_version() < 5 { 4 } else { 0 })?;
        let length = if self.minor_version() < 7 { bytes.u32()? as usize } else { count(bytes)? };
        if kind == TOKEN {
            require_below(self.tables.tokens, words(bytes, length)?)?;
        } else if !is_compressed || length < 4 {
            bytes.take(length.saturating_mul(size))?;
        } else if is_real && bytes.array()? == *b"t" {
            // These reals are indices into a table, and others are packed as integers.
            let entries = bytes.u32()? as usize;
            bytes.take(entries.saturating_mul(size))?;
            require_below(
                entries,
                integers(bytes, length, self.unpack_limit)?.into_iter().map(|index| index as usize),
            )?;
        } else {
            integers(bytes, length, self.unpack_limit)?;
        }
        Ok(true)
    }

    /// A file's name and a path, and so many more bytes.
    fn arc(&self, bytes: &mut Bytes<'_>, tail: usize) -> Result<()> {
        require_below(self.tables.strings, words(bytes, 1)?)?;
        require_below(self.tables.paths, words(bytes, 1)?)?;
        bytes.take(tail).map(drop)
    }

    fn reference(&self, bytes: &mut Bytes<'_>) -> Result<()> {
        self.arc(bytes, 16)?;
        // A dictionary can contain itself, which openusd would follow until the stack ran out.
        if count(bytes)? > 0 {
            return Err(unsupported("a reference has custom data: save the file as .usda").at_offset(bytes.at));
        }
        Ok(())
    }

    fn minor_version(&self) -> u8 {
        self.bytes[9]
    }
}

fn type_of(value: u64) -> u8 {
    (value >> 48) as u8
}

fn jump(bytes: &mut Bytes<'_>) -> Result<()> {
    let start = bytes.at;
    bytes.at = start.wrapping_add_signed(bytes.i64()? as isize);
    Ok(())
}

fn words<'a>(bytes: &mut Bytes<'a>, length: usize) -> Result<impl Iterator<Item = usize> + use<'a>> {
    Ok(bytes.take(length.saturating_mul(4))?.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word) as usize))
}

/// A counted list with `width` indices to an entry, into a table of this length.
fn indices(bytes: &mut Bytes<'_>, width: usize, table: usize) -> Result<()> {
    let length = count(bytes)?;
    require_below(table, words(bytes, length.saturating_mul(width))?)
}

/// Six bits of the first byte each announce a list.
fn list_edits(bytes: &mut Bytes<'_>, list: impl Fn(&mut Bytes<'_>) -> Result<()>) -> Result<()> {
    let [flags] = bytes.array()?;
    (0..(flags & 0x7e).count_ones()).try_for_each(|_| list(bytes))
}

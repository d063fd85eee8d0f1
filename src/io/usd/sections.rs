//! Checks the packed tables of a `.usdc` layer, before openusd sizes or indexes anything by them.

use crate::io::{
    binary::Bytes,
    error::{FileError, Result, malformed, unsupported, within},
};

pub(super) const MAX_DEPTH: usize = 128;

/// LZ4 unpacks to at most 255 times its size.
const LZ4_RATIO: usize = 255;

pub(super) fn damaged(error: impl std::fmt::Display) -> FileError {
    let cause: String = format!("{error:#}").chars().filter(|letter| !letter.is_control()).take(300).collect();
    malformed(format!("the USD data is damaged: {cause}"))
}

pub(super) fn count(bytes: &mut Bytes<'_>) -> Result<usize> {
    Ok(usize::try_from(bytes.i64()?).unwrap_or(usize::MAX))
}

pub(super) fn require_below(length: usize, indices: impl IntoIterator<Item = usize>) -> Result<()> {
    if indices.into_iter().all(|index| index < length) { Ok(()) } else { Err(damaged("an index is out of range")) }
}

pub(super) fn check_sections(file: &[u8], limit: usize) -> Result<()> {
    let mut contents = Bytes::new(file, 16);
    contents.at = count(&mut contents)?;
    if file[8..10] < [0, 4][..] {
        return Err(unsupported("this .usdc has a layout from before version 0.4: save it again with a newer USD"));
    }
    let mut tokens: Option<usize> = None;
    for _ in 0..count(&mut contents)?.min(64) {
        let name = contents.take(16)?.split(|&byte| byte == 0).next().unwrap_or(&[]);
        let bytes = &mut Bytes::new(file, count(&mut contents)?);
        contents.take(8)?;
        let length = count(bytes)?;
        match name {
            b"TOKENS" => {
                let size = count(bytes)?;
                block(bytes, size, size, limit)?;
                tokens.get_or_insert(length);
            }
            b"STRINGS" => bytes.take(length.saturating_mul(4)).map(drop)?,
            b"FIELDS" => {
                integers(bytes, length, limit)?;
                block(bytes, 8 * length, 8 * length, limit)?;
            }
            b"FIELDSETS" => drop(integers(bytes, length, limit)?),
            b"SPECS" => (0..3).try_for_each(|_| integers(bytes, length, limit).map(drop))?,
            b"PATHS" => {
                let written = count(bytes)?;
                // Few paths are counted and not written, such as the empty one.
                if length > written.saturating_mul(2).saturating_add(1) {
                    return Err(damaged("it has fewer paths than it counts"));
                }
                require_below(length, integers(bytes, written, limit)?.into_iter().map(|index| index as usize))?;
                let names = integers(bytes, written, limit)?.into_iter().skip(1);
                require_below(tokens.unwrap_or(0), names.map(|index| index.unsigned_abs() as usize))?;
                check_tree(&integers(bytes, written, limit)?)?;
            }
            _ => {}
        }
    }
    Ok(())
}

/// An LZ4 block, which must unpack to between `least` and `most` bytes.
fn block(bytes: &mut Bytes<'_>, least: usize, most: usize, unpack_limit: usize) -> Result<Vec<u8>> {
    let start = bytes.at;
    let size = count(bytes)?;
    let refusal = || damaged("a packed array does not hold its count").at_offset(start);
    // The first byte counts further chunks, which only arrays of over 2 GB have.
    let packed = bytes.take(size)?.strip_prefix(&[0]).filter(|_| least / LZ4_RATIO <= size).ok_or_else(refusal)?;
    within(unpack_limit, "unpacked bytes in one array", most)?;
    let mut unpacked: Vec<u8> = vec![0; most];
    let length = lz4_flex::decompress_into(packed, &mut unpacked).ok().filter(|&length| length >= least);
    unpacked.truncate(length.ok_or_else(refusal)?);
    Ok(unpacked)
}

/// A block of integers. Two bits say how each steps from the one before: by the commonest step, or by 1, 2 or 4 bytes.
pub(super) fn integers(bytes: &mut Bytes<'_>, length: usize, unpack_limit: usize) -> Result<Vec<i32>> {
    if length == 0 {
        let size = count(bytes)?;
        return bytes.take(size).map(|_| Vec::new());
    }
    let least = 4 + length.div_ceil(4);
    let unpacked = block(bytes, least, least.saturating_add(length.saturating_mul(4)), unpack_limit)?;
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
    (0..length).map(next).collect::<Result<_>>().map_err(|_| damaged("a packed array is cut short"))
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

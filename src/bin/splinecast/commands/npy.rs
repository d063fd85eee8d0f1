//! Writes an array in NumPy's .npy format, version 1.

use std::{io::Write, path::Path};

use anyhow::Context;

use super::target::Target;

pub fn is_named_by(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("npy"))
}

pub fn write(mut target: Target, [width, height]: [u32; 2], numbers: &[f32]) -> anyhow::Result<()> {
    let fields = format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({height}, {width}), }}");
    // The numbers start at a multiple of 64 bytes.
    let header = format!("{fields:117}\n");
    let start: Vec<u8> = [&b"\x93NUMPY\x01\x00"[..], &(header.len() as u16).to_le_bytes(), header.as_bytes()].concat();
    let bytes = |run: &[f32]| -> Vec<u8> { run.iter().flat_map(|number| number.to_le_bytes()).collect() };
    let mut pieces = [start].into_iter().chain(numbers.chunks(1 << 16).map(bytes));
    pieces.try_for_each(|piece| target.write_all(&piece)).with_context(|| target.name.clone())?;
    target.commit()
}

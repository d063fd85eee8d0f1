//! STL, as text or binary. Its triangles share no corners, so equal ones are welded for smooth lighting.

use std::collections::HashMap;

use crate::io::{
    error::{Result, malformed},
    faces::Faces,
    numbers::{NumberType, Numbers},
    text,
};

const HEADER: usize = 84;
/// A normal, three corners and two spare bytes.
const RECORD: usize = 50;

/// Many binary files start with `solid` too, so only the length tells.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    let count = bytes.get(HEADER - 4..).and_then(<[u8]>::first_chunk).map(|count| u32::from_le_bytes(*count));
    count.is_some_and(|count| HEADER as u64 + RECORD as u64 * u64::from(count) == bytes.len() as u64)
}

pub(super) fn read(bytes: &[u8]) -> Result<Faces> {
    let mut corners: Vec<[f64; 3]> = Vec::new();
    if is_binary(bytes) {
        for record in bytes[HEADER..].chunks(RECORD) {
            let numbers = Numbers::new(NumberType::F32, record);
            corners.extend([3, 6, 9].map(|start| [0, 1, 2].map(|axis| numbers.get(start + axis))));
        }
    } else {
        let file = text::decode(bytes);
        for (number, line) in text::lines(&file) {
            if let Some(numbers) = line.trim_start().strip_prefix("vertex") {
                let point = super::obj::point(numbers.split_whitespace());
                corners.push(point.ok_or_else(|| malformed("a vertex needs three numbers").at_line(number))?);
            }
        }
        if !file.contains("endsolid") {
            return Err(malformed("the STL file is cut short"));
        }
    }
    let mut points: Vec<[f64; 3]> = Vec::new();
    let mut known: HashMap<[u64; 3], usize> = HashMap::new();
    let mut welded = |corner: [f64; 3]| -> usize {
        *known.entry(corner.map(f64::to_bits)).or_insert_with(|| {
            points.push(corner);
            points.len() - 1
        })
    };
    let triangles = corners.as_chunks::<3>().0.iter().map(|triangle| triangle.map(&mut welded)).collect();
    Ok(Faces { points, triangles })
}

//! The faces of a Wavefront OBJ file.

use crate::io::{
    error::{Result, malformed},
    faces::Faces,
    text,
};

pub(super) fn read(file: &str) -> Result<Faces> {
    let mut faces = Faces::default();
    for (number, line) in text::lines(file) {
        let mut words = line.split('#').next().unwrap_or_default().split_whitespace();
        match words.next() {
            Some("v") => faces
                .points
                .push(point(words).ok_or_else(|| malformed("a vertex needs three numbers").at_line(number))?),
            Some("f") => {
                let corners: Option<Vec<usize>> = words.map(|word| corner(word, faces.points.len())).collect();
                faces.add_polygon(
                    corners.ok_or_else(|| malformed("a face needs the numbers of its vertices").at_line(number))?,
                );
            }
            _ => {}
        }
    }
    Ok(faces)
}

pub(super) fn point<'a>(mut words: impl Iterator<Item = &'a str>) -> Option<[f64; 3]> {
    let mut next = || words.next()?.parse().ok();
    Some([next()?, next()?, next()?])
}

/// Vertices count from 1, or back from the latest.
fn corner(word: &str, count: usize) -> Option<usize> {
    let number: isize = word.split('/').next()?.parse().ok()?;
    if number < 0 { count.checked_add_signed(number) } else { number.unsigned_abs().checked_sub(1) }
}

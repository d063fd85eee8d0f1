//! What both of VTK's syntaxes describe: points, cells, and arrays on either.

use crate::io::{
    error::{Result, malformed, quoted},
    numbers::{NumberType, Numbers},
};

/// VTK's numbers for the types of cell.
pub(super) mod cell_type {
    pub const POLY_VERTEX: u8 = 2;
    pub const LINE: u8 = 3;
    pub const POLY_LINE: u8 = 4;
    pub const TRIANGLE: u8 = 5;
    pub const TRIANGLE_STRIP: u8 = 6;
    pub const POLYGON: u8 = 7;
    pub const QUAD: u8 = 9;
}

#[derive(Default)]
pub(super) struct Dataset<'a> {
    pub pieces: Vec<Piece<'a>>,
    /// The anatomical axes that 3D Slicer names: RAS or LPS.
    pub space: Option<String>,
}

#[derive(Default)]
pub(super) struct Piece<'a> {
    pub points: Option<Numbers<'a>>,
    /// In the order that the cell data has.
    pub cells: Vec<Cells>,
    pub point_data: Vec<Array<'a>>,
    pub cell_data: Vec<Array<'a>>,
}

pub(super) struct Cells {
    /// One for each cell.
    pub types: Vec<u8>,
    /// Where each cell ends in `connectivity`.
    pub ends: Vec<usize>,
    pub connectivity: Vec<usize>,
}

pub(super) struct Array<'a> {
    pub name: String,
    pub components: usize,
    pub data: Data<'a>,
}

pub(super) enum Data<'a> {
    Numbers(Numbers<'a>),
    Texts(Vec<String>),
}

impl Cells {
    pub fn new(kind: u8, ends: Vec<usize>, connectivity: Vec<usize>) -> Self {
        Self { types: vec![kind; ends.len()], ends, connectivity }
    }
}

impl<'a> Array<'a> {
    pub fn into_numbers(self) -> Result<Numbers<'a>> {
        match self.data {
            Data::Numbers(numbers) => Ok(numbers),
            Data::Texts(_) => Err(malformed(format!("the array {} must hold numbers", quoted(&self.name)))),
        }
    }

    /// What the array says, if it is the one in which 3D Slicer names the axes.
    pub fn space(&self) -> Option<String> {
        match &self.data {
            Data::Texts(texts) if self.name == "SPACE" => texts.first().cloned(),
            _ => None,
        }
    }
}

impl Piece<'_> {
    pub fn point_count(&self) -> usize {
        self.points.as_ref().map_or(0, |points| points.len() / 3)
    }

    /// Each cell's type and points, once [`check`](Self::check) has passed.
    pub fn cells(&self) -> impl Iterator<Item = (u8, &[usize])> {
        self.cells.iter().flat_map(|cells| {
            let starts = [0].into_iter().chain(cells.ends.iter().copied());
            let points = starts.zip(&cells.ends).map(|(start, &end)| &cells.connectivity[start..end]);
            cells.types.iter().copied().zip(points)
        })
    }

    /// Refuses indices and arrays that do not fit the points and the cells.
    pub fn check(&self) -> Result<()> {
        let points = self.point_count();
        for cells in &self.cells {
            if !cells.ends.is_sorted() || cells.ends.last().is_some_and(|&end| end > cells.connectivity.len()) {
                return Err(malformed("the cells' offsets fall, or run past their connectivity"));
            }
            if cells.types.len() != cells.ends.len() {
                return Err(malformed(format!("{} cells have {} types", cells.ends.len(), cells.types.len())));
            }
            if cells.connectivity.iter().any(|&point| point >= points) {
                return Err(malformed(format!("a cell uses a point that is not among the file's {points}")));
            }
        }
        let cells: usize = self.cells.iter().map(|cells| cells.ends.len()).sum();
        for (arrays, rows, what) in [(&self.point_data, points, "points"), (&self.cell_data, cells, "cells")] {
            for array in arrays {
                let found = match &array.data {
                    Data::Numbers(numbers) => numbers.len(),
                    Data::Texts(texts) => texts.len(),
                };
                if found < rows.saturating_mul(array.components) {
                    let name = quoted(&array.name);
                    return Err(malformed(format!("the array {name} has only {found} entries for {rows} {what}")));
                }
            }
        }
        Ok(())
    }
}

/// Appends a number that is written as text. Whole types become f64, since programs overstep them.
pub(super) fn push_number(word: &str, numbers: &mut Numbers<'_>) -> Result<()> {
    // C libraries spell NaN in several ways.
    let parsed = word.parse().ok().or_else(|| word.to_ascii_lowercase().contains("nan").then_some(f64::NAN));
    let number: f64 = parsed.ok_or_else(|| malformed(format!("{} is not a number", quoted(word))))?;
    numbers.kind.encode(number, numbers.bytes.to_mut());
    Ok(())
}

/// An empty array for [`push_number`] to fill.
pub(super) fn from_text(kind: NumberType) -> Numbers<'static> {
    Numbers::new(if kind == NumberType::F32 { kind } else { NumberType::F64 }, Vec::new())
}

/// One number for each bit, the highest first.
pub(super) fn from_bits(bytes: &[u8]) -> Numbers<'static> {
    let bits: Vec<u8> = bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1)).collect();
    Numbers::new(NumberType::U8, bits)
}

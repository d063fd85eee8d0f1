//! The rows of one curve, as numbers.

use std::sync::Arc;

use smallvec::SmallVec;

/// The cells of the id columns.
pub(super) type Key<'a> = SmallVec<[&'a str; 2]>;

/// A missing number is NaN, and a date is seconds since 1970.
pub(super) struct Group<'a> {
    pub name: Option<Arc<str>>,
    pub key: Key<'a>,
    pub dimension: usize,
    /// Row by row.
    pub coordinates: Vec<f64>,
    /// The numbers of the other columns that are read, row by row.
    pub extras: Vec<f64>,
    /// The cells of the columns of text, row by row.
    pub texts: Vec<TextCell>,
    /// One for each row.
    pub origins: Vec<Origin>,
}

#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub line: u32,
    /// A bit for each id column in which the row's cell is empty.
    pub blank_ids: u32,
}

/// Where a cell is in the table's text, in half the bytes of a `&str`: its offset, over 20 bits of length.
#[derive(Clone, Copy, Default)]
pub(super) struct TextCell(u64);

impl TextCell {
    const LENGTH_BITS: u32 = 20;

    /// A cell of a mebibyte or more is no category, and counts as empty.
    pub fn new(cell: &str, text: &str) -> Self {
        if cell.is_empty() || cell.len() >> Self::LENGTH_BITS > 0 {
            return Self::default();
        }
        Self((crate::io::text::offset_of(cell, text) as u64) << Self::LENGTH_BITS | cell.len() as u64)
    }

    pub fn in_text(self, text: &str) -> &str {
        &text[(self.0 >> Self::LENGTH_BITS) as usize..][..(self.0 % (1 << Self::LENGTH_BITS)) as usize]
    }
}

/// Rows on consecutive lines, laid out as in a [`Group`].
pub(super) struct Rows<'b> {
    pub first_line: usize,
    /// Whether a row of empty cells stood before them, and is to end their curve.
    pub follows_gap: bool,
    pub dimension: usize,
    pub coordinates: &'b [f64],
    pub extras: &'b [f64],
    pub texts: &'b [TextCell],
}

impl Rows<'_> {
    pub fn len(&self) -> usize {
        self.coordinates.len() / self.dimension
    }
}

impl<'a> Group<'a> {
    pub fn new(name: Option<Arc<str>>, key: Key<'a>, dimension: usize) -> Self {
        Self {
            name,
            key,
            dimension,
            coordinates: Vec::new(),
            extras: Vec::new(),
            texts: Vec::new(),
            origins: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    pub fn line(&self, row: usize) -> usize {
        self.origins[row].line as usize
    }

    pub fn extras_per_row(&self) -> usize {
        self.extras.len().checked_div(self.len()).unwrap_or(0)
    }

    pub fn texts_per_row(&self) -> usize {
        self.texts.len().checked_div(self.len()).unwrap_or(0)
    }

    /// The numbers of one column, counting the coordinates first and then the extras.
    pub fn column(&self, index: usize) -> impl Iterator<Item = f64> + Clone {
        let (numbers, first, step) = match index.checked_sub(self.dimension) {
            None => (&self.coordinates, index, self.dimension),
            Some(extra) => (&self.extras, extra, self.extras_per_row().max(1)),
        };
        numbers.chunks_exact(step).map(move |row| row[first])
    }

    /// The same [`column`](Self::column), to change it.
    pub fn column_mut(&mut self, index: usize) -> impl Iterator<Item = &mut f64> {
        let extras: usize = self.extras_per_row().max(1);
        let (numbers, first, step) = match index.checked_sub(self.dimension) {
            None => (&mut self.coordinates, index, self.dimension),
            Some(extra) => (&mut self.extras, extra, extras),
        };
        numbers.chunks_exact_mut(step).map(move |row| &mut row[first])
    }

    pub fn is_complete(&self, row: usize) -> bool {
        !self.coordinates[row * self.dimension..][..self.dimension].iter().any(|value| value.is_nan())
    }

    pub fn extend(&mut self, rows: &Rows<'_>, blank_ids: u32) {
        self.coordinates.extend_from_slice(rows.coordinates);
        self.extras.extend_from_slice(rows.extras);
        self.texts.extend_from_slice(rows.texts);
        self.origins.extend(rows.coordinates.chunks_exact(self.dimension).enumerate().map(|(row, point)| Origin {
            line: (rows.first_line + row) as u32,
            // A row of NaN between two curves has no id either, and must stay to end the first.
            blank_ids: if blank_ids != 0 && point.iter().all(|value| value.is_nan()) { 0 } else { blank_ids },
        }));
    }

    /// Adds a row in which all is missing.
    pub fn push_gap(&mut self) {
        let Some(&last) = self.origins.last() else { return };
        self.coordinates.resize(self.coordinates.len() + self.dimension, f64::NAN);
        self.extras.resize(self.extras.len() + self.extras_per_row(), f64::NAN);
        self.texts.resize(self.texts.len() + self.texts_per_row(), TextCell::default());
        self.origins.push(Origin { blank_ids: 0, ..last });
    }

    pub fn pop(&mut self) {
        self.extras.truncate(self.extras.len() - self.extras_per_row());
        self.texts.truncate(self.texts.len() - self.texts_per_row());
        self.coordinates.truncate(self.coordinates.len() - self.dimension);
        self.origins.pop();
    }

    /// These rows, in this order.
    pub fn select(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        let mut chosen = Self::new(self.name.clone(), self.key.clone(), self.dimension);
        let [extras, texts] = [self.extras_per_row(), self.texts_per_row()];
        for row in rows {
            chosen.coordinates.extend_from_slice(&self.coordinates[row * self.dimension..][..self.dimension]);
            chosen.extras.extend_from_slice(&self.extras[row * extras..][..extras]);
            chosen.texts.extend_from_slice(&self.texts[row * texts..][..texts]);
            chosen.origins.push(self.origins[row]);
        }
        chosen
    }
}

//! What a column holds, and whether a row has the look of its data.

use super::{
    cell, date,
    split::{Row, Separator},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number,
    Date,
    Text,
    Empty,
}

impl Kind {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let (mut numbers, mut dates, mut all) = (0, 0, 0);
        for text in cells.filter(|text| !cell::is_missing(text)) {
            all += 1;
            if cell::is_number(text) {
                numbers += 1;
            } else if date::is_date(text) {
                dates += 1;
            }
        }
        match all {
            0 => Self::Empty,
            _ if 2 * numbers >= all => Self::Number,
            _ if 2 * dates >= all => Self::Date,
            _ => Self::Text,
        }
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Date)
    }
}

/// The columns of a table's rows of data.
pub(super) struct Pattern<'a> {
    pub kinds: &'a [Kind],
    /// How many cells a row has, with the empty ones after its last column.
    pub written: usize,
    pub separator: Separator,
}

impl Pattern<'_> {
    /// The row's cells in the columns of numbers and dates.
    pub fn numeric_cells<'a>(&self, row: &Row<'a>) -> impl Iterator<Item = &'a str> + Clone {
        self.kinds.iter().enumerate().filter(|(_, kind)| kind.is_numeric()).map(|(column, _)| row.cell(column))
    }

    /// How many of those cells hold a number or a date.
    pub fn value_count(&self, row: &Row<'_>) -> usize {
        self.numeric_cells(row).filter(|text| cell::is_value(text)).count()
    }

    pub fn has_width(&self, row: &Row<'_>) -> bool {
        let width = self.kinds.len();
        let is_even = self.separator != Separator::Spaces || row.cells.len() == width;
        !row.is_comment && is_even && row.cells.len() >= width && row.width() <= self.written.max(width)
    }

    /// Whether no text stands where numbers belong.
    pub fn fits(&self, row: &Row<'_>) -> bool {
        self.numeric_cells(row).all(|text| cell::is_value(text) || cell::is_missing(text))
    }

    /// Whether it is likelier a row of data with odd cells than a title.
    pub fn resembles(&self, row: &Row<'_>) -> bool {
        let cells = self.numeric_cells(row);
        let odd_numbers = cells.clone().filter(|text| cell::resembles_number(text)).count();
        self.has_width(row) && (self.value_count(row) > 1 || 2 * odd_numbers > cells.count())
    }

    /// Whether it has a word for each column of numbers, as a header or a row of units does.
    pub fn names_columns(&self, row: &Row<'_>) -> bool {
        let is_word = |text: &str| !cell::is_value(text) && !cell::is_missing(text);
        !row.is_comment && !self.resembles(row) && self.numeric_cells(row).all(is_word)
    }
}

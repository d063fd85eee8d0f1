//! How a table writes its numbers and dates.

use super::{
    cell::{self, Mark},
    columns::Columns,
    date,
    layout::{Kind, Layout},
    split::{Row, Separator, Splitter},
};
use crate::Message;
use crate::io::{
    Document, FileError, ReadOptions,
    error::{Result, ambiguous, quoted},
};

/// The notation of some columns.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub mark: Mark,
    pub day_first: bool,
}

/// Where to look for a table's notation.
pub(super) struct Evidence<'a, 'b> {
    /// At the first row of data.
    pub rows: &'b Splitter<'a>,
    pub layout: &'b Layout<'a>,
    pub options: &'b ReadOptions,
}

impl<'a> Evidence<'a, '_> {
    /// That of the axes, and that of the extras. Doubt about a value is no reason to refuse a table:
    /// dates that can be read in two ways leave the extras, with a notice.
    pub fn notations(&self, columns: &mut Columns, document: &mut Document) -> Result<[Notation; 2]> {
        let axes =
            Notation { mark: self.decimal_mark(&columns.axes, document)?, day_first: self.day_first(&columns.axes)? };
        let mark = self.mark_of_values(columns, axes.mark, document);
        let starts_with_year = |text: &str| text.bytes().take(4).all(|byte| byte.is_ascii_digit());
        let is_open = |column: &usize| {
            self.layout.kinds[*column] == Kind::Date && !self.layout.cells(*column).all(starts_with_year)
        };
        let open: Vec<usize> = columns.extras.iter().copied().filter(is_open).collect();
        let all: Vec<usize> = open.iter().chain(&columns.axes).copied().filter(|_| !open.is_empty()).collect();
        let day_first = match self.day_first(&all) {
            Err(doubt) if !columns.sort_by.is_some_and(|column| open.contains(&column)) => {
                columns.extras.retain(|column| !open.contains(column));
                let notice = format!("the dates in {} are left out, since ", self.layout.describe_all(open));
                document.note(Message::from(notice).then(doubt.message()));
                true
            }
            settled => settled?,
        };
        Ok([axes, Notation { mark, day_first }])
    }

    /// Whole coordinates say nothing about the values beside them.
    fn mark_of_values(&self, columns: &Columns, of_axes: Mark, document: &mut Document) -> Mark {
        let numbers = |columns: &[usize]| -> Vec<&'a str> {
            let numeric = columns.iter().filter(|&&column| self.layout.kinds[column] == Kind::Number);
            self.layout.sample.iter().flat_map(|row| numeric.clone().map(|&column| row.cell(column))).collect()
        };
        if self.options.decimal_comma.is_some() || of_axes == Mark::Comma || columns.extras.is_empty() {
            return of_axes;
        }
        let (axes, extras) = (numbers(&columns.axes), numbers(&columns.extras));
        if let Some(mark) = axes.iter().chain(&extras).copied().find_map(cell::evident_mark) {
            return mark;
        }
        match extras.into_iter().find(|text| text.contains(',') && cell::is_number(text)) {
            Some(_) if self.rows.separator() == Separator::Byte(b';') => return Mark::Comma,
            Some(text) => {
                let notice = Message::from(format!("the value {} is taken to have grouped thousands; ", quoted(text)));
                document.note(notice.setting("decimal", "comma").text(" reads it as a fraction"));
            }
            None => {}
        }
        Mark::Point
    }

    /// The first thing that `judge` makes of a cell in those of the columns that are of one kind.
    fn find<T>(
        &self,
        columns: &[usize],
        kind: Kind,
        mut judge: impl FnMut(&'a str) -> Option<T>,
    ) -> Option<(T, usize)> {
        let columns: Vec<usize> = columns.iter().copied().filter(|&column| self.layout.kinds[column] == kind).collect();
        let (mut rows, mut row) = (self.rows.clone(), Row::default());
        while !columns.is_empty() && rows.read(&mut row) {
            if let Some(found) = columns.iter().filter(|_| !row.is_comment).find_map(|&column| judge(row.cell(column)))
            {
                return Some((found, row.line));
            }
        }
        None
    }

    fn decimal_mark(&self, columns: &[usize], document: &mut Document) -> Result<Mark> {
        if let Some(comma) = self.options.decimal_comma {
            return Ok(if comma { Mark::Comma } else { Mark::Point });
        } else if let Some((mark, _)) = self.find(columns, Kind::Number, cell::evident_mark) {
            return Ok(mark);
        }
        let with = |mark: char| {
            self.find(columns, Kind::Number, |text| (text.contains(mark) && cell::is_number(text)).then_some(text))
        };
        // Semicolons are what spreadsheets turn to when the comma is taken.
        let has_semicolons = self.rows.separator() == Separator::Byte(b';');
        match with(',') {
            None => {
                if let Some((text, line)) = has_semicolons.then(|| with('.')).flatten() {
                    if self.mixes_whole_numbers_and_zeros(columns) {
                        let doubt = "may have a decimal point or grouped thousands";
                        return Err(either(text, doubt, "decimal", ["point", "comma"]).at_line(line));
                    }
                    let notice = Message::from(format!("{} is taken to have a decimal point; ", quoted(text)));
                    document.note(notice.setting("decimal", "comma").text(" reads it as thousands"));
                }
                Ok(Mark::Point)
            }
            Some(_) if has_semicolons => Ok(Mark::Comma),
            Some((text, line)) => {
                let doubt = "may have a decimal comma or a thousands separator";
                Err(either(text, doubt, "decimal", ["comma", "point"]).at_line(line))
            }
        }
    }

    /// No format with a decimal point writes both 950 and 1.050 in one column.
    fn mixes_whole_numbers_and_zeros(&self, columns: &[usize]) -> bool {
        columns.iter().any(|&column| {
            let cells = || self.layout.sample.iter().map(|row| row.cell(column));
            cells().any(|text| text.parse::<i64>().is_ok())
                && cells().any(|text| text.contains('.') && text.ends_with('0'))
        })
    }

    fn day_first(&self, columns: &[usize]) -> Result<bool> {
        let mut doubtful: Option<&str> = None;
        let judge = |text: &'a str| match (date::seconds(text, true), date::seconds(text, false)) {
            (a, b) if a == b => None,
            (Some(_), Some(_)) => {
                doubtful.get_or_insert(text);
                None
            }
            (day_first, _) => Some(day_first.is_some()),
        };
        match (self.options.day_first.or_else(|| Some(self.find(columns, Kind::Date, judge)?.0)), doubtful) {
            (Some(day_first), _) => Ok(day_first),
            (None, None) => Ok(true),
            (None, Some(text)) => {
                Err(either(text, "may start with the day or the month", "dates", ["day-first", "month-first"]))
            }
        }
    }
}

/// The error for a cell that an option's two values would read differently.
fn either(cell: &str, doubt: &str, option: &'static str, [first, second]: [&str; 2]) -> FileError {
    let message = Message::from(format!("{} {doubt}: say ", quoted(cell)));
    ambiguous(message.setting(option, first).text(" or ").setting(option, second))
}

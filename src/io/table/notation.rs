//! How a table writes its numbers and dates.

use std::ops::ControlFlow;

use super::{
    cell::{self, Mark},
    columns::Columns,
    date,
    kind::Kind,
    layout::Layout,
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
        let open: Vec<usize> = self.of_open_order(&columns.extras);
        let all: Vec<usize> = open.iter().chain(&columns.axes).copied().filter(|_| !open.is_empty()).collect();
        let day_first = match self.day_first(&all) {
            Err(doubt) if !columns.keys().any(|column| open.contains(&column)) => {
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

    /// The first thing that `judge` makes of a cell in those of the columns that are of one kind, and its line.
    fn find<T: Send>(
        &self,
        columns: &[usize],
        kind: Kind,
        judge: impl Fn(&'a str) -> Option<T> + Sync,
    ) -> Option<(T, usize)> {
        let columns: Vec<usize> = columns.iter().copied().filter(|&column| self.layout.kinds[column] == kind).collect();
        let in_row = |row: &Row<'a>| Some((columns.iter().find_map(|&column| judge(row.cell(column)))?, row.line));
        let in_block = |rows: &mut Splitter<'a>| {
            let mut row = Row::default();
            while rows.read(&mut row) {
                if let Some(found) = in_row(&row).filter(|_| !row.is_comment) {
                    return Some(found);
                }
            }
            None
        };
        let take = |found: Option<(T, usize)>, first_line: usize, _| match found {
            Some((found, line)) => ControlFlow::Break((found, first_line + line)),
            None => ControlFlow::Continue(()),
        };
        let in_sample = self.layout.sample.iter().find_map(in_row);
        if in_sample.is_some() || columns.is_empty() || !self.layout.is_cut_short {
            return in_sample;
        }
        self.rows.in_blocks(in_block, take).break_value()
    }

    fn decimal_mark(&self, columns: &[usize], document: &mut Document) -> Result<Mark> {
        if let Some(comma) = self.options.decimal_comma {
            return Ok(if comma { Mark::Comma } else { Mark::Point });
        }
        // Semicolons are what spreadsheets turn to when the comma is taken.
        let has_semicolons = self.rows.separator() == Separator::Byte(b';');
        // This saves passes over a long table of whole numbers.
        if self.layout.is_cut_short && !has_semicolons && !self.rows.may_have(',') {
            return Ok(Mark::Point);
        } else if let Some((mark, _)) = self.find(columns, Kind::Number, cell::evident_mark) {
            return Ok(mark);
        }
        let with = |mark: char| {
            self.find(columns, Kind::Number, |text| (text.contains(mark) && cell::is_number(text)).then_some(text))
        };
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

    /// Those of the columns whose dates may start with the day or the month.
    fn of_open_order(&self, columns: &[usize]) -> Vec<usize> {
        let is_settled =
            |text: &str| text.bytes().take(4).all(|byte| byte.is_ascii_digit()) || date::is_time_of_day(text);
        let is_open =
            |&column: &usize| self.layout.kinds[column] == Kind::Date && !self.layout.cells(column).all(is_settled);
        columns.iter().copied().filter(is_open).collect()
    }

    fn day_first(&self, columns: &[usize]) -> Result<bool> {
        let columns: Vec<usize> = self.of_open_order(columns);
        let readings = |text: &str| [true, false].map(|day_first| date::seconds(text, day_first));
        let evident = |text: &'a str| match readings(text) {
            [Some(_), None] => Some(true),
            [None, Some(_)] => Some(false),
            _ => None,
        };
        if let Some(day_first) = self.options.day_first.or_else(|| Some(self.find(&columns, Kind::Date, evident)?.0)) {
            return Ok(day_first);
        }
        let doubtful = |text: &'a str| Some(text).filter(|text| matches!(readings(text), [one, other] if one != other));
        match self.find(&columns, Kind::Date, doubtful) {
            Some((text, _)) => {
                Err(either(text, "may start with the day or the month", "dates", ["day-first", "month-first"]))
            }
            None => Ok(true),
        }
    }
}

/// The error for a cell that an option's two values would read differently.
fn either(cell: &str, doubt: &str, option: &'static str, [first, second]: [&str; 2]) -> FileError {
    let message = Message::from(format!("{} {doubt}: say ", quoted(cell)));
    ambiguous(message.setting(option, first).text(" or ").setting(option, second))
}

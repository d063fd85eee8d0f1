//! Finding the header and the first row of data.

use std::collections::BTreeMap;

use super::{
    cell, date,
    header::{Header, Meaning},
    split::{Row, Separator, Splitter},
};
use crate::io::error::{Result, ambiguous, malformed, within};

const MAX_COLUMNS: usize = 16_384;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number,
    Date,
    Text,
    Empty,
}

pub(super) struct Layout<'a> {
    pub header: Option<Row<'a>>,
    /// One for each column, empty without a header.
    pub names: Vec<Header>,
    pub kinds: Vec<Kind>,
    /// The first rows of data: at least one.
    pub sample: Vec<Row<'a>>,
    pub title_lines: usize,
}

impl<'a> Layout<'a> {
    pub fn of(splitter: &Splitter<'a>) -> Result<Self> {
        let mut rows = splitter.sample();
        within(MAX_COLUMNS, "columns", rows.iter().map(Row::width).max().unwrap_or(0))?;
        let counts: Vec<usize> = rows.iter().map(|row| if row.is_comment { 0 } else { row.value_count() }).collect();
        let usual = commonest(counts.iter().copied().filter(|&count| count > 0));
        let Some(needed) = usual.map(|count| count.min(2)) else {
            return Err(malformed(
                "no row of numbers was found: this is neither a table of points nor another curve file",
            ));
        };
        let valued: Vec<&Row<'a>> =
            rows.iter().zip(&counts).filter(|(_, count)| **count >= needed).map(|(row, _)| row).collect();
        let width = commonest(valued.iter().map(|row| row.width())).unwrap_or(1);
        let kinds: Vec<Kind> = (0..width).map(|column| kind_of(valued.iter().map(|row| row.cell(column)))).collect();
        let fits = |row: &Row<'_>| {
            let is_text = |text: &str| !cell::is_value(text) && !cell::is_missing(text);
            let mut cells = kinds.iter().zip(&row.cells);
            !cells.any(|(kind, text)| matches!(kind, Kind::Number | Kind::Date) && is_text(text))
        };
        let is_data = |(row, &count): (&Row<'_>, &usize)| count >= needed && fits(row) && !is_numbered_header(row);
        let first = rows.iter().zip(&counts).position(is_data).or(counts.iter().position(|&count| count >= needed));
        let mut first = first.unwrap_or(0);
        let header = find_header(&rows[..first], width, splitter.separator())?;
        if let Some((at, _)) = header {
            // A faulty row under the header is data, and gets its error.
            first = (at + 1..first).find(|&index| counts[index] > 0).unwrap_or(first);
        } else if splitter.separator() != Separator::Spaces && first > 0 && is_faulty_point(&rows[first - 1], width) {
            first -= 1;
        }
        let is_title = |(at, row): &(usize, &Row<'_>)| !row.is_comment && header.is_none_or(|header| header.0 != *at);
        let title_lines = rows[..first].iter().enumerate().filter(is_title).count();
        let sample: Vec<Row<'a>> = rows.split_off(first).into_iter().filter(|row| !row.is_comment).collect();
        let shift = header.map_or(0, |(_, shift)| shift);
        let header = header.map(|(at, _)| rows.swap_remove(at));
        let mut names: Vec<Header> = Vec::new();
        if let Some(header) = &header {
            let cells = header_cells(header, splitter.separator());
            names.extend(std::iter::repeat_n("", shift).chain(cells.iter().map(String::as_str)).map(Header::new));
        }
        let widest = if header.is_some() { names.len().max(width) } else { width };
        names.resize_with(widest, || Header::new(""));
        let data = || sample.iter().filter(|row| row.value_count() > 0);
        let kinds = (0..widest).map(|column| kind_of(data().map(|row| row.cell(column)))).collect();
        Ok(Self { header, names, kinds, sample, title_lines })
    }

    /// How a message names a column.
    pub fn describe(&self, column: usize) -> String {
        match self.names[column].text.as_str() {
            "" => format!("{}", column + 1),
            text => crate::io::error::quoted(text),
        }
    }

    pub fn describe_all(&self, columns: impl IntoIterator<Item = usize>) -> String {
        columns.into_iter().take(24).map(|column| self.describe(column)).collect::<Vec<String>>().join(", ")
    }
}

/// Of equals, the greatest.
fn commonest(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(value, _)| value)
}

fn kind_of<'a>(cells: impl Iterator<Item = &'a str>) -> Kind {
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
        0 => Kind::Empty,
        _ if 2 * numbers >= all => Kind::Number,
        _ if 2 * dates >= all => Kind::Date,
        _ => Kind::Text,
    }
}

/// Whether a row above the data is a point with a fault, and no title.
fn is_faulty_point(row: &Row<'_>, width: usize) -> bool {
    let is_numeric =
        |text: &&str| text.contains(char::is_numeric) || text.parse::<f64>().is_ok() || cell::is_missing(text);
    !row.is_comment && row.cells.len() == width && row.value_count() > 0 && row.cells.iter().all(is_numeric)
}

/// pandas writes `,0,1` over columns that have no names.
fn is_numbered_header(row: &Row<'_>) -> bool {
    row.cells.len() > 2
        && row.cell(0).is_empty()
        && row.cells[1..].iter().enumerate().all(|(index, text)| text.parse() == Ok(index))
}

/// Between spaces, a unit in brackets belongs to the name before it.
fn header_cells(row: &Row<'_>, separator: Separator) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for text in &row.cells[..row.width()] {
        match cells.last_mut() {
            Some(name) if separator == Separator::Spaces && text.starts_with(['(', '[']) => {
                *name = format!("{name} {text}")
            }
            _ => cells.push(text.replace("\"\"", "\"")),
        }
    }
    cells
}

/// The header's index among the rows above the data, and how many columns come before its first.
fn find_header(rows: &[Row<'_>], width: usize, separator: Separator) -> Result<Option<(usize, usize)>> {
    let mut fallback: Option<usize> = None;
    for (at, row) in rows.iter().enumerate().rev().take(16) {
        let cells = header_cells(row, separator);
        let meanings: Vec<Meaning> = cells.iter().map(|text| Header::new(text).meaning).collect();
        let has = |meaning: Meaning| meanings.contains(&meaning);
        let names_axes =
            (has(Meaning::Axis(0)) && has(Meaning::Axis(1))) || (has(Meaning::Latitude) && has(Meaning::Longitude));
        // Only a separator that is written out can leave the last columns empty.
        let fits = cells.len() == width || (cells.len() > width && separator != Separator::Spaces && !row.is_comment);
        let is_prose = cells.iter().filter(|text| !text.is_empty()).count() < width.min(2) && !row.cell(0).is_empty();
        let only_axes =
            meanings.iter().all(|meaning| matches!(meaning, Meaning::Axis(_) | Meaning::Latitude | Meaning::Longitude));
        let is_one_axis = cells.len() == 1 && row.cells.len() == 1 && only_axes && separator == Separator::Byte(b',');
        if names_axes && fits {
            return Ok(Some((at, 0)));
        } else if names_axes && cells.len() + 1 == width && starts_with_row_names(row, separator) {
            return Ok(Some((at, 1)));
        } else if (names_axes || is_one_axis)
            && cells.len() < width
            && (only_axes || separator != Separator::Spaces)
            && !row.is_comment
        {
            let message = format!(
                "the header has {} columns and the rows have {width}: if the numbers have decimal commas, save the table \
                 with semicolons; otherwise name every column",
                cells.len()
            );
            return Err(ambiguous(message).at_line(row.line));
        } else if fits && !is_prose && (row.value_count() == 0 || is_numbered_header(row)) {
            // Words between spaces or in a comment are more often a title.
            let is_plain = !row.is_comment && separator != Separator::Spaces;
            let is_near = fallback.map_or(at + 1 == rows.len() || is_plain, |below| {
                below == at + 1 && is_plain && are_units(&rows[below])
            });
            fallback = if is_near { Some(at) } else { fallback };
        }
    }
    Ok(fallback.map(|at| (at, 0)))
}

/// R leaves its row names out of the header, and quotes the others; a printed frame indents it.
fn starts_with_row_names(header: &Row<'_>, separator: Separator) -> bool {
    !header.is_comment && (separator == Separator::Spaces || separator == Separator::Byte(b'\t'))
}

fn are_units(row: &Row<'_>) -> bool {
    row.cells.iter().any(|text| text.starts_with(['(', '[']) || crate::io::units::Unit::named(text).is_ok())
}

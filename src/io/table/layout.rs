//! Finding the first row of data, and what its columns hold.

use std::collections::BTreeMap;

use super::{
    aerofoil, cell, date,
    header::{Header, Meaning, name_axes},
    heading::{are_units, find_header, header_cells, is_numbered_header, preamble},
    split::{Row, SAMPLE, Separator, Splitter},
};
use crate::io::{
    FileError,
    error::{Result, malformed, quoted, within},
    units::Unit,
};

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
    /// Whether more rows follow the sample.
    pub is_cut_short: bool,
    pub title_lines: usize,
    /// Rows of data that are commented out, between the header and the sample.
    pub commented_rows: usize,
}

impl<'a> Layout<'a> {
    pub fn of(splitter: &Splitter<'a>) -> Result<Self> {
        let mut rows = splitter.sample();
        within(MAX_COLUMNS, "columns", rows.iter().map(Row::width).max().unwrap_or(0))?;
        let mut counts: Vec<usize> =
            rows.iter().map(|row| if row.is_comment { 0 } else { row.value_count() }).collect();
        let preamble: usize = preamble(&rows, &counts, splitter.separator());
        counts[..preamble].fill(0);
        let usual = commonest(counts.iter().copied().filter(|&count| count > 0));
        let Some(needed) = usual.map(|count| count.min(2)) else {
            return Err(without_numbers(&rows));
        };
        let valued: Vec<&Row<'a>> =
            rows.iter().zip(&counts).filter(|(_, count)| **count >= needed).map(|(row, _)| row).collect();
        let width = commonest(valued.iter().map(|row| row.width())).unwrap_or(1);
        let written = commonest(valued.iter().map(|row| row.cells.len())).unwrap_or(1);
        let kinds: Vec<Kind> = (0..width).map(|column| kind_of(valued.iter().map(|row| row.cell(column)))).collect();
        let fits = |row: &Row<'_>| {
            let is_text = |text: &str| !cell::is_value(text) && !cell::is_missing(text);
            let mut cells = kinds.iter().zip(&row.cells);
            !cells.any(|(kind, text)| matches!(kind, Kind::Number | Kind::Date) && is_text(text))
        };
        let is_data = |(row, &count): (&Row<'_>, &usize)| count >= needed && fits(row) && !is_numbered_header(row);
        let first = rows.iter().zip(&counts).position(is_data).or(counts.iter().position(|&count| count >= needed));
        let mut first = first.unwrap_or(0);
        let header = find_header(&rows[..first], [width, written], splitter.separator())?;
        if let Some((at, _)) = header {
            // A faulty row under the header is data, and gets its error.
            first = (at + 1..first).find(|&index| counts[index] > 0).unwrap_or(first);
        } else if first > 0 && is_faulty_point(&rows[first - 1], width, splitter.separator()) {
            first -= 1;
        }
        first += usize::from(first > 0 && width == 2 && first + 1 < rows.len() && aerofoil::is_domain(&rows[first]));
        let is_title = |(at, row): &(usize, &Row<'_>)| !row.is_comment && header.is_none_or(|header| header.0 != *at);
        let title_lines = rows[..first].iter().enumerate().filter(is_title).count();
        let under_header = &rows[header.map_or(first, |(at, _)| at + 1)..first];
        let commented_rows = under_header.iter().filter(|row| row.is_commented_out(written)).count();
        let is_cut_short = rows.iter().filter(|row| !row.is_comment).count() == SAMPLE;
        let mut sample: Vec<Row<'a>> = rows.split_off(first).into_iter().filter(|row| !row.is_comment).collect();
        let units: Option<Row<'a>> = header.and_then(|(at, _)| rows.get(at + 1)).filter(|row| are_units(row)).cloned();
        let shift = header.map_or(0, |(_, shift)| shift);
        let cells_of = |row: &Row<'_>| header_cells(row, width, splitter.separator());
        // TrackMate gives each column a key, a name and a short name, in a row each.
        let is_header_too = |cells: &Vec<String>| shift == 0 && cells.len() >= width && name_axes(cells);
        let above = rows[..header.map_or(0, |(at, _)| at)].iter().rev().take(3).take_while(|row| !row.is_comment);
        let upper_names: Vec<Vec<String>> = above.map(cells_of).take_while(is_header_too).collect();
        let title_lines = title_lines - upper_names.len();
        let header = header.map(|(at, _)| rows.swap_remove(at));
        let mut names: Vec<Header> = Vec::new();
        if let Some(header) = &header {
            let cells = cells_of(header);
            names.extend(std::iter::repeat_n("", shift).chain(cells.iter().map(String::as_str)).map(Header::new));
        }
        for cells in upper_names {
            for (name, text) in names.iter_mut().zip(cells).filter(|(_, text)| !text.is_empty()) {
                name.aliases.push(std::mem::replace(&mut name.text, text));
            }
        }
        let widest = if header.is_some() { names.len().max(width) } else { width };
        names.resize_with(widest, || Header::new(""));
        for (name, text) in names.iter_mut().zip(units.iter().flat_map(|row| &row.cells)) {
            name.unit = name.unit.or(Unit::named(text.trim_matches(['(', ')', '[', ']'])).ok());
        }
        if let Some(last) = sample.last().filter(|_| is_cut_short) {
            // A z or an id may show only far down the table.
            let is_undecided = |column: &usize| match names[*column].meaning {
                _ if header.is_none() => *column == 0,
                Meaning::Axis(_) | Meaning::Curve | Meaning::Label => last.cell(*column).is_empty(),
                _ => false,
            };
            let is_constant = |column: &usize| sample.iter().all(|row| row.cell(*column) == last.cell(*column));
            let columns: Vec<usize> = (0..widest).filter(is_undecided).filter(is_constant).collect();
            let later = splitter.starting_at(last).sample_after_change(last, &columns);
            sample.extend(later.into_iter().filter(|row| !row.is_comment));
        }
        let data = || sample.iter().filter(|row| row.value_count() > 0);
        let kind = |column: usize| -> Kind {
            let cells = || data().map(|row| row.cell(column));
            match kind_of(cells()) {
                // Only the header tells 01.2024 from a number.
                Kind::Number if names[column].meaning == Meaning::Date && cells().all(date::is_date) => Kind::Date,
                kind => kind,
            }
        };
        let kinds = (0..widest).map(kind).collect();
        Ok(Self { header, names, kinds, sample, is_cut_short, title_lines, commented_rows })
    }

    /// Whether `tessellate` or `sample` wrote the table.
    pub fn is_ours(&self) -> bool {
        self.names.iter().map(|name| name.text.as_str()).take(6).eq(["curve", "strip", "t", "x", "y", "z"])
    }

    pub fn all(&self) -> std::ops::Range<usize> {
        0..self.names.len()
    }

    /// How to name a column to a flag, so that a shell needs no quotes.
    pub fn as_argument(&self, column: usize) -> String {
        let name: &str = &self.names[column].text;
        let is_plain = name.starts_with(char::is_alphabetic)
            && name.chars().all(|letter| letter.is_alphanumeric() || "_-.".contains(letter));
        let is_unique = self.names.iter().filter(|other| other.text == name).count() == 1;
        if is_plain && is_unique { name.to_owned() } else { (column + 1).to_string() }
    }

    /// How a message names a column.
    pub fn describe(&self, column: usize) -> String {
        match self.names[column].text.as_str() {
            "" => format!("{}", column + 1),
            text => quoted(text),
        }
    }

    pub fn describe_all(&self, columns: impl IntoIterator<Item = usize>) -> String {
        columns.into_iter().take(24).map(|column| self.describe(column)).collect::<Vec<String>>().join(", ")
    }
}

fn without_numbers(rows: &[Row<'_>]) -> FileError {
    let starts_as_number =
        |text: &&str| text.trim_start_matches('-').starts_with(|letter: char| letter.is_ascii_digit());
    let mut cells = rows.iter().filter(|row| !row.is_comment && row.cells.len() > 1);
    match cells.find_map(|row| Some((row.line, row.cells.iter().copied().find(starts_as_number)?))) {
        Some((line, text)) => {
            let message = format!(
                "no row of numbers was found: {} is not a plain number, and units belong in the header",
                quoted(text)
            );
            malformed(message).at_line(line)
        }
        None => malformed("no row of numbers was found: this is neither a table of points nor another curve file"),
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
fn is_faulty_point(row: &Row<'_>, width: usize, separator: Separator) -> bool {
    let is_numeric = |text: &&str| match separator {
        // A title such as `E387 9.06` has two words as well.
        Separator::Spaces => text.contains(char::is_numeric) && text.contains('.'),
        Separator::Byte(_) => text.contains(char::is_numeric) || text.parse::<f64>().is_ok() || cell::is_missing(text),
    };
    !row.is_comment && row.cells.len() == width && row.value_count() > 0 && row.cells.iter().all(is_numeric)
}

//! A table's header, its first rows, and what its columns hold.

use super::{
    date,
    header::{Header, Meaning, name_axes},
    heading::{are_units, header_cells},
    kind::Kind,
    split::{Row, SAMPLE, Splitter},
    start::Start,
};
use crate::io::{
    ReadOptions,
    error::{Result, quoted, within},
};

const MAX_COLUMNS: usize = 16_384;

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
    pub fn of(splitter: &Splitter<'a>, options: &ReadOptions) -> Result<Self> {
        let mut rows = splitter.sample();
        within(MAX_COLUMNS, "columns", rows.iter().map(Row::width).max().unwrap_or(0))?;
        let Start { first, header, width, written } = Start::of(&rows, splitter.separator(), options)?;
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
            name.take_unit(text);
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
            match Kind::of(cells()) {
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

    /// Whether a column of dates has times of day only.
    pub fn is_time_of_day(&self, column: usize) -> bool {
        let mut dates = self.sample.iter().map(|row| row.cell(column)).filter(|text| date::is_date(text));
        self.kinds[column] == Kind::Date && dates.all(date::is_time_of_day)
    }

    /// How to name a column to an option, so that a shell needs no quotes.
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

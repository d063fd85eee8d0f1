//! Finding the header and the first row of data, so that no row of data passes for a title.

use std::collections::BTreeMap;

use super::{
    aerofoil, cell,
    heading::{are_units, find_header, header_of_axes, is_numbered_header},
    kind::{Kind, Pattern},
    split::{Row, Separator},
};
use crate::io::{
    FileError, ReadOptions,
    error::{Result, ambiguous, malformed, quoted},
    text::same_letters,
};

pub(super) struct Start {
    /// The index of the first row of data.
    pub first: usize,
    /// The header's index, and how many columns come before its first.
    pub header: Option<(usize, usize)>,
    /// How many columns the rows of data have.
    pub width: usize,
    /// How many cells they have, with the empty ones after those.
    pub written: usize,
}

impl Start {
    pub fn of(rows: &[Row<'_>], separator: Separator, options: &ReadOptions) -> Result<Self> {
        let mut counts: Vec<usize> =
            rows.iter().map(|row| if row.is_comment { 0 } else { row.value_count() }).collect();
        let of_axes: Option<usize> = header_of_axes(rows, &counts, separator);
        counts[..of_axes.unwrap_or(0)].fill(0);
        let usual = commonest(counts.iter().copied().filter(|&count| count > 0));
        let needed = usual.ok_or_else(|| without_numbers(rows))?.min(2);
        let valued: Vec<usize> = (0..rows.len()).filter(|&at| counts[at] >= needed).collect();
        let width = commonest(valued.iter().map(|&at| rows[at].width())).unwrap_or(1);
        let written = commonest(valued.iter().map(|&at| rows[at].cells.len())).unwrap_or(1);
        let kind = |column: usize| Kind::of(valued.iter().map(|&at| rows[at].cell(column)));
        let kinds: Vec<Kind> = (0..width).map(kind).collect();
        let pattern = Pattern { kinds: &kinds, written, separator };

        let is_data = |&at: &usize| pattern.fits(&rows[at]) && !is_numbered_header(&rows[at]);
        let mut first: usize = valued.iter().copied().find(is_data).unwrap_or(valued[0]);
        // Under a header, a row with a fault or without coordinates is data too, and gets its error or its gap.
        let first_under = |header: usize, first: usize| {
            let is_blank = |row: &Row<'_>| pattern.has_width(row) && pattern.fits(row) && !are_units(row);
            let is_row = |row: &Row<'_>| pattern.value_count(row) > 0 || pattern.resembles(row) || is_blank(row);
            (header + 1..first).find(|&at| !rows[at].is_comment && is_row(&rows[at])).unwrap_or(first)
        };
        if let Some(header) = of_axes {
            refuse_points_above(&rows[..=header], &pattern)?;
            first = first_under(header, first);
        }
        // Several odd rows in a row are data, however far the header is above them.
        let floor = rows[..first].iter().rposition(|row| pattern.names_columns(row)).map_or(0, |at| at + 1);
        let is_odd = |&at: &usize| pattern.resembles(&rows[at]) && !is_numbered_header(&rows[at]);
        let odd: Vec<usize> = (floor.max(of_axes.unwrap_or(0))..first).filter(is_odd).collect();
        if let [top, _, ..] = *odd {
            first = top;
        }
        let mut header = find_header(&rows[..first], [width, written], separator)?;
        let above: Option<usize> = first.checked_sub(1).filter(|_| header.is_none());
        if let Some((at, _)) = header {
            first = first_under(at, first);
        } else if let Some(at) = above.filter(|&at| pattern.has_width(&rows[at]) && is_asked_for(&rows[at], options)) {
            header = Some((at, 0));
        } else if let Some(at) = above.filter(|&at| is_faulty_point(&rows[at], &pattern)) {
            first = at;
        }
        first += usize::from(first > 0 && width == 2 && first + 1 < rows.len() && aerofoil::is_domain(&rows[first]));
        Ok(Self { first, header, width, written })
    }
}

/// Whether the options show that a row with numbers in it, such as `month,2023,2024`, is the header.
fn is_asked_for(row: &Row<'_>, options: &ReadOptions) -> bool {
    let is_named = |text: &&str| options.columns.iter().any(|name| same_letters(name.trim(), text));
    options.series || row.cells.iter().filter(|text| !cell::is_value(text)).any(is_named)
}

/// The last of `rows` is the header. Settings may stand above it, but points may not.
fn refuse_points_above(rows: &[Row<'_>], pattern: &Pattern<'_>) -> Result<()> {
    let Some((header, above)) = rows.split_last() else { return Ok(()) };
    let is_point = |row: &&Row<'_>| pattern.has_width(row) && pattern.fits(row) && pattern.value_count(row) > 1;
    let points: Vec<&Row<'_>> = above.iter().filter(is_point).collect();
    match *points {
        [] => Ok(()),
        [only] if only.line + 1 < header.line || only.value_count() < only.width() => Ok(()),
        [first, ..] => {
            let doubt = format!("this row looks like a point, but stands above the header on line {}", header.line);
            Err(ambiguous(doubt + ": move it under the header, or start it with #").at_line(first.line))
        }
    }
}

/// Whether a row above the data is a point with a fault, and no title.
fn is_faulty_point(row: &Row<'_>, pattern: &Pattern<'_>) -> bool {
    let is_numeric = |text: &&str| match pattern.separator {
        // A title such as `E387 9.06` has two words as well.
        Separator::Spaces => text.contains(char::is_numeric) && text.contains('.'),
        Separator::Byte(_) => text.contains(char::is_numeric) || text.parse::<f64>().is_ok() || cell::is_missing(text),
    };
    let is_all_numeric = row.value_count() > 0 && row.cells.iter().all(is_numeric);
    pattern.has_width(row) && (is_all_numeric || pattern.value_count(row) > 1)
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

//! Finding the header among the rows above the data.

use super::{
    cell,
    header::{Header, Meaning, continues_a_name, is_unit, name_axes},
    split::{Row, Separator},
};
use crate::io::{
    error::{Result, ambiguous},
    units::Unit,
};

/// pandas writes `,0,1` over columns that have no names.
pub(super) fn is_numbered_header(row: &Row<'_>) -> bool {
    row.cells.len() > 2
        && row.cell(0).is_empty()
        && row.cells[1..].iter().enumerate().all(|(index, text)| text.parse() == Ok(index))
}

/// A row's cells as names. If they are not one for each column, it may have been typed by hand.
pub(super) fn header_cells(row: &Row<'_>, width: usize, separator: Separator) -> Vec<String> {
    let cells: &[&str] = &row.cells[..row.width()];
    let is_bracketed = |text: &str| text.starts_with(['(', '[']);
    let plain = merged(cells.iter().copied(), |text| separator == Separator::Spaces && is_bracketed(text));
    if plain.len() == width {
        return plain;
    }
    let words = cells.iter().flat_map(|text| text.split([' ', '\t', ',', ';'])).filter(|word| !word.is_empty());
    let typed = merged(words, |word| is_bracketed(word) || continues_a_name(word));
    let is_typed = cells.len() == 1 || separator == Separator::Spaces;
    names_among(&typed, width).filter(|names| is_typed && name_axes(names)).map_or(plain, <[String]>::to_vec)
}

/// Where there are more words than columns, as in `Elapsed time X Y`, the axes at one end line them up.
fn names_among(words: &[String], width: usize) -> Option<&[String]> {
    let spare: usize = words.len().checked_sub(width)?;
    let is_axis: Vec<bool> = words.iter().map(|word| Header::new(word).meaning.is_coordinate()).collect();
    if spare == 0 || (is_axis.last() == Some(&true) && !is_axis[..spare].contains(&true)) {
        Some(&words[spare..])
    } else {
        (is_axis[0] && !is_axis[width..].contains(&true)).then(|| &words[..width])
    }
}

fn merged<'a>(words: impl Iterator<Item = &'a str>, continues: impl Fn(&str) -> bool) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for word in words {
        match names.last_mut() {
            Some(name) if continues(word) => *name = format!("{name} {word}"),
            _ => names.push(word.replace("\"\"", "\"")),
        }
    }
    names
}

/// The header's index among the rows above the data, and how many columns come before its first.
/// The data's rows have `width` columns, and `written` cells with the empty ones after those.
pub(super) fn find_header(
    rows: &[Row<'_>],
    [width, written]: [usize; 2],
    separator: Separator,
) -> Result<Option<(usize, usize)>> {
    let mut fallback: Option<usize> = None;
    for (at, row) in rows.iter().enumerate().rev().take(16) {
        let cells = header_cells(row, width, separator);
        let meanings: Vec<Meaning> = cells.iter().map(|text| Header::new(text).meaning).collect();
        let names_axes = name_axes(&cells);
        // Only a separator that is written out can leave the last columns empty.
        let is_longer = cells.len() > width && separator != Separator::Spaces;
        let fits = cells.len() == width || (is_longer && (!row.is_comment || cells.len() == written));
        let is_prose = cells.iter().filter(|text| !text.is_empty()).count() < width.min(2) && !row.cell(0).is_empty();
        let only_axes = meanings.iter().all(Meaning::is_coordinate);
        let is_one_axis = cells.len() == 1 && row.cells.len() == 1 && only_axes && separator == Separator::Byte(b',');
        let has_units_below = fallback == Some(at + 1) && are_all_units(&rows[at + 1]);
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
        } else if fits && !is_prose && (row.value_count() == 0 || is_numbered_header(row) || has_units_below) {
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

pub(super) fn are_units(row: &Row<'_>) -> bool {
    are_all_units(row) || row.cells.iter().any(|text| text.starts_with(['(', '[']) || Unit::named(text).is_ok())
}

/// An oscilloscope writes its settings beside the units, so numbers may follow them.
fn are_all_units(row: &Row<'_>) -> bool {
    let mut words = row.cells.iter().filter(|text| !cell::is_missing(text) && !cell::is_number(text)).peekable();
    words.peek().is_some() && words.all(|text| is_unit(text))
}

/// The index of a header that names the axes. The rows above it may hold numbers, but fewer than those below.
pub(super) fn header_of_axes(rows: &[Row<'_>], counts: &[usize], separator: Separator) -> Option<usize> {
    let valued = |counts: &[usize]| counts.iter().filter(|&&count| count > 0).count();
    let is_header = |at: &usize| {
        let (row, next) = (&rows[*at], rows[*at..].iter().zip(&counts[*at..]).find(|(_, count)| **count > 0));
        let fits = next.is_some_and(|(next, _)| next.width() == row.width());
        !row.is_comment && counts[*at] == 0 && fits && name_axes(&header_cells(row, row.width(), separator))
    };
    (0..rows.len().min(100)).find(is_header).filter(|&at| valued(&counts[..at]) <= valued(&counts[at..]))
}

//! The pass over all rows.

use std::collections::HashMap;

use super::{
    cell::{self, Mark},
    columns::Columns,
    date, geo,
    layout::{Kind, Layout},
    split::{Row, Separator, Splitter},
    summary::{Summaries, label_of, means_total},
};
use crate::io::{
    Document, ReadOptions,
    error::{Result, ambiguous, malformed, quoted},
};

/// The rows of one curve. A missing value is NaN, and a date is seconds since 1970.
pub(super) struct Group {
    pub name: Option<String>,
    pub line: usize,
    pub coordinates: Vec<f64>,
}

pub(super) struct Table<'a> {
    pub text: &'a str,
    /// At the first row of data.
    pub rows: Splitter<'a>,
    pub layout: Layout<'a>,
    pub columns: Columns,
    pub options: &'a ReadOptions,
}

impl<'a> Table<'a> {
    pub fn groups(&self, document: &mut Document) -> Result<Vec<Group>> {
        let (mark, day_first) = (self.decimal_mark(document)?, self.day_first()?);
        let (mut groups, mut by_key): (Vec<Group>, HashMap<Vec<&str>, usize>) = Default::default();
        let (mut key, mut current): (Vec<&str>, Option<usize>) = (vec![""; self.columns.ids.len()], None);
        // Text is a footer unless data follows it.
        let mut footer: Option<(usize, crate::io::FileError)> = None;
        let (mut rows, mut row, mut meter) = (self.rows.clone(), Row::default(), self.options.meter(self.text.len()));
        let (mut point, mut summaries, mut last_line): (Vec<f64>, Summaries, usize) = Default::default();
        while rows.read(&mut row) {
            meter(row.offset);
            let stands_apart = row.line > std::mem::replace(&mut last_line, row.line) + 1;
            if row.is_comment {
                document.skip(
                    "rows in comments",
                    usize::from(row.cells.len() == self.layout.names.len() && row.value_count() > 1),
                );
                continue;
            } else if self.layout.header.as_ref().is_some_and(|header| header.cells == row.cells) {
                document.skip("repeated headers", 1);
                continue;
            }
            match (self.point(&row, mark, day_first, &mut point).map_err(|error| error.at_line(row.line)), &mut footer)
            {
                (Ok(()), None) => {}
                (Ok(()), Some((count, _))) if label_of(&row).is_some() => {
                    *count += 1;
                    continue;
                }
                (Ok(()), Some(_)) => return footer.map_or(Ok(groups), |(_, error)| Err(error)),
                (Err(error), _) => {
                    let has_points = !groups.is_empty();
                    let continues_footer = has_points && footer.is_some();
                    if !continues_footer && !self.is_footer(&row, has_points && stands_apart) {
                        return Err(error);
                    }
                    footer.get_or_insert((0, error)).0 += 1;
                    continue;
                }
            }
            // A sheet may name a curve on its first row only.
            for (known, &column) in key.iter_mut().zip(&self.columns.ids) {
                if !row.cell(column).is_empty() && std::mem::replace(known, row.cell(column)) != *known {
                    current = None;
                }
            }
            let index = *current.get_or_insert_with(|| *by_key.entry(key.clone()).or_insert(groups.len()));
            if index == groups.len() {
                let name = (!key.is_empty() && !self.layout.is_ours()).then(|| key.join(" ").replace("\"\"", "\""));
                groups.push(Group { name, line: row.line, coordinates: Vec::new() });
            }
            groups[index].coordinates.extend_from_slice(&point);
            summaries.follow(&row, index);
        }
        document.skip("lines under the table", summaries.remove_from(&mut groups, self.columns.axes.len()));
        match footer {
            Some((_, error)) if groups.is_empty() => return Err(error),
            Some((count, _)) => document.skip("lines under the table", count),
            None => {}
        }
        Ok(groups)
    }

    fn point(&self, row: &Row<'_>, mark: Mark, day_first: bool, point: &mut Vec<f64>) -> Result<()> {
        let width = self.layout.names.len();
        // With spaces a missing value moves all later ones, and so does a stray comma.
        let has_extra = row.cells.iter().skip(width).any(|text| cell::is_number(text));
        let spaced = self.rows.separator() == Separator::Spaces;
        let needed = self.columns.axes.iter().max().map_or(0, |last| last + 1);
        if has_extra
            || row.cells.len() < needed
            || (spaced && self.layout.kinds.iter().skip(row.cells.len()).any(|&kind| kind == Kind::Number))
        {
            return Err(malformed(format!("this row has {} columns, and the table has {width}", row.cells.len())));
        } else if self.is_total(row) {
            return Err(malformed("a row of totals stands among the points"));
        }
        point.clear();
        for &column in &self.columns.axes {
            let (text, is_date) = (row.cell(column), self.layout.kinds[column] == Kind::Date);
            let value = if is_date { date::seconds(text, day_first) } else { cell::number(text, mark) };
            point.push(value.or_else(|| cell::is_missing(text).then_some(f64::NAN)).ok_or_else(|| {
                let wanted = match mark {
                    _ if is_date => "a date like the others",
                    Mark::Point => "a finite number with a decimal point",
                    Mark::Comma => "a finite number with a decimal comma",
                };
                malformed(format!("{} in column {} is not {wanted}", quoted(text), self.layout.describe(column)))
            })?);
        }
        for ((angle, &column), [_, negative]) in point.iter_mut().zip(&self.columns.hemispheres).zip(geo::HEMISPHERES) {
            if geo::abbreviates(row.cell(column), negative) {
                *angle = -angle.abs();
            }
        }
        Ok(())
    }

    fn is_total(&self, row: &Row<'_>) -> bool {
        !self.columns.ids.contains(&0) && means_total(row.cell(0))
    }

    /// Whether it is prose, and not a point with a fault. Apart from the points, a word will do, or
    /// the lack of a number.
    fn is_footer(&self, row: &Row<'_>, stands_apart: bool) -> bool {
        let is_word = |text: &str| {
            text.chars().filter(|letter| letter.is_alphabetic()).count() > 1 && text.parse::<f64>().is_err()
        };
        let has_no_coordinate = !self.columns.axes.iter().any(|&column| cell::is_value(row.cell(column)));
        let spaced = self.rows.separator() == Separator::Spaces;
        let is_sentence = row.width() == 1 || (spaced && row.cells.iter().filter(|text| is_word(text)).count() > 1);
        let has_stray_word =
            row.cells.iter().zip(&self.layout.kinds).any(|(text, &kind)| kind != Kind::Text && is_word(text));
        self.is_total(row)
            || (stands_apart && (has_stray_word || !row.cells.iter().any(|text| cell::is_number(text))))
            || !row.cells.iter().any(|text| text.contains(char::is_alphanumeric))
            || (row.cells.iter().any(|text| is_word(text)) && (has_no_coordinate || is_sentence))
    }

    /// The first thing that `judge` makes of a cell in the coordinates of one kind.
    fn find<T>(&self, kind: Kind, mut judge: impl FnMut(&'a str) -> Option<T>) -> Option<(T, usize)> {
        let columns: Vec<usize> =
            self.columns.axes.iter().copied().filter(|&column| self.layout.kinds[column] == kind).collect();
        let (mut rows, mut row) = (self.rows.clone(), Row::default());
        while !columns.is_empty() && rows.read(&mut row) {
            if let Some(found) = columns.iter().filter(|_| !row.is_comment).find_map(|&column| judge(row.cell(column)))
            {
                return Some((found, row.line));
            }
        }
        None
    }

    fn decimal_mark(&self, document: &mut Document) -> Result<Mark> {
        if let Some(comma) = self.options.decimal_comma {
            return Ok(if comma { Mark::Comma } else { Mark::Point });
        } else if let Some((mark, _)) = self.find(Kind::Number, cell::evident_mark) {
            return Ok(mark);
        }
        let with =
            |mark: char| self.find(Kind::Number, |text| (text.contains(mark) && cell::is_number(text)).then_some(text));
        // Semicolons are what spreadsheets turn to when the comma is taken.
        let has_semicolons = self.rows.separator() == Separator::Byte(b';');
        match with(',') {
            None => {
                if let Some((text, line)) = has_semicolons.then(|| with('.')).flatten() {
                    let advice = "may have a decimal point or grouped thousands";
                    let message = format!("{} {advice}: say --decimal point or --decimal comma", quoted(text));
                    if self.mixes_whole_numbers_and_zeros() {
                        return Err(ambiguous(message).at_line(line));
                    }
                    document.note(format!(
                        "{} is taken to have a decimal point; --decimal comma reads it as thousands",
                        quoted(text)
                    ));
                }
                Ok(Mark::Point)
            }
            Some(_) if has_semicolons => Ok(Mark::Comma),
            Some((text, line)) => {
                let advice =
                    "may have a decimal comma or a thousands separator: say --decimal comma or --decimal point";
                Err(ambiguous(format!("{} {advice}", quoted(text))).at_line(line))
            }
        }
    }

    /// No format with a decimal point writes both 950 and 1.050 in one column.
    fn mixes_whole_numbers_and_zeros(&self) -> bool {
        self.columns.axes.iter().any(|&column| {
            let cells = || self.layout.sample.iter().map(|row| row.cell(column));
            cells().any(|text| text.parse::<i64>().is_ok())
                && cells().any(|text| text.contains('.') && text.ends_with('0'))
        })
    }

    fn day_first(&self) -> Result<bool> {
        let mut doubtful: Option<&str> = None;
        let judge = |text: &'a str| match (date::seconds(text, true), date::seconds(text, false)) {
            (a, b) if a == b => None,
            (Some(_), Some(_)) => {
                doubtful.get_or_insert(text);
                None
            }
            (day_first, _) => Some(day_first.is_some()),
        };
        match (self.options.day_first.or_else(|| Some(self.find(Kind::Date, judge)?.0)), doubtful) {
            (Some(day_first), _) => Ok(day_first),
            (None, None) => Ok(true),
            (None, Some(text)) => {
                let advice = "may start with the day or the month: say --dates day-first or --dates month-first";
                Err(ambiguous(format!("{} {advice}", quoted(text))))
            }
        }
    }
}

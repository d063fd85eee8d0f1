//! The pass over all rows.

use super::{
    cell::{self, Mark},
    columns::Columns,
    date, geo,
    group::Group,
    grouping::Grouping,
    layout::{Kind, Layout},
    notation::Notation,
    split::{Row, Separator, Splitter},
    summary::{Summaries, label_of, means_total},
};
use crate::{
    Curve, Message,
    io::{
        Document, ReadOptions,
        error::{Result, malformed, quoted, within},
    },
};

pub(super) fn passed_over() -> Message {
    Message::from("rows without coordinates are passed over; ")
        .setting("missing", "break")
        .text(" ends the curve at each")
}

const COMMENTED: &str = "rows in comments";
/// What AIS sends for a latitude that is not available.
const NO_LATITUDE: f64 = 91.0;

pub(super) struct Table<'a> {
    pub text: &'a str,
    /// At the first row of data.
    pub rows: Splitter<'a>,
    pub layout: Layout<'a>,
    pub columns: Columns,
    /// That of the axes, and that of the extras.
    pub notations: [Notation; 2],
    pub options: &'a ReadOptions,
}

impl Table<'_> {
    /// The rows of each curve, and for each extra column how many of its cells were not understood.
    pub fn groups(&self, document: &mut Document) -> Result<(Vec<Group>, Vec<usize>)> {
        let mut grouping = Grouping::new(&self.layout, &self.columns.ids);
        let mut unread: Vec<usize> = vec![0; self.columns.extras.len()];
        let (mut extras, mut row_count, mut after_gap): (Vec<f64>, usize, bool) = Default::default();
        // Text is a footer unless data follows it.
        let mut footer: Option<(usize, crate::io::FileError)> = None;
        let (mut rows, mut row, mut meter) = (self.rows.clone(), Row::default(), self.options.meter(self.text.len()));
        let (mut point, mut summaries, mut last_line): (Vec<f64>, Summaries, usize) = Default::default();
        document.skip(COMMENTED, self.layout.commented_rows);
        while rows.read(&mut row) {
            meter(row.offset);
            after_gap |= row.follows_empty_cells;
            let stands_apart = row.line > std::mem::replace(&mut last_line, row.line) + 1;
            if row.is_comment {
                document.skip(COMMENTED, usize::from(row.is_commented_out(self.layout.names.len())));
                continue;
            } else if self.layout.header.as_ref().is_some_and(|header| header.cells == row.cells) {
                document.skip("repeated headers", 1);
                continue;
            }
            match (self.point(&row, &mut point).map_err(|error| error.at_line(row.line)), &mut footer) {
                (Ok(()), None) => {}
                (Ok(()), Some((count, _))) if label_of(&row).is_some() => {
                    *count += 1;
                    continue;
                }
                (Ok(()), Some(_)) => return footer.map_or(Ok(Default::default()), |(_, error)| Err(error)),
                (Err(error), _) => {
                    let has_points = row_count > 0;
                    let continues_footer = has_points && footer.is_some();
                    if !continues_footer && !self.is_footer(&row, has_points && stands_apart) {
                        return Err(error);
                    }
                    footer.get_or_insert((0, error)).0 += 1;
                    continue;
                }
            }
            if std::mem::take(&mut after_gap) && row_count > 0 {
                if !self.options.break_at_missing {
                    document.note(passed_over());
                } else if !self.options.fill_missing {
                    grouping.add_gap();
                    summaries = Summaries::default();
                }
            }
            row_count += 1;
            // Rows may stop short of a long header, and a small file must not ask for a huge allocation.
            within(self.text.len().max(1 << 24), "cells with values", row_count * self.columns.extras.len())?;
            self.extras(&row, &mut extras, &mut unread);
            summaries.follow(&row, grouping.add(&row, &point, &extras));
        }
        match footer {
            Some((_, error)) if row_count == 0 => return Err(error),
            Some((count, _)) => document.skip("lines under the table", count),
            None => {}
        }
        for group in summaries.groups(row_count) {
            grouping.groups[group].pop();
            document.skip("lines under the table", 1);
        }
        let (groups, without_id) = grouping.finish();
        document.skip("rows without an id", without_id);
        Ok((groups, unread))
    }

    /// A cell that is not understood is a missing value, and no fault of its row.
    fn extras(&self, row: &Row<'_>, extras: &mut Vec<f64>, unread: &mut [usize]) {
        let Notation { mark, day_first } = self.notations[1];
        extras.clear();
        for (&column, unread) in self.columns.extras.iter().zip(unread) {
            let text: &str = row.cell(column);
            let value = match self.layout.kinds[column] {
                _ if text.is_empty() => None,
                Kind::Date => date::seconds(text, day_first),
                _ => cell::number(text, mark).or_else(|| cell::number(text, cell::evident_mark(text)?)),
            };
            let value = value.filter(|value| value.abs() <= Curve::MAX_COORDINATE);
            *unread += usize::from(value.is_none() && !cell::is_missing(text));
            extras.push(value.unwrap_or(f64::NAN));
        }
    }

    fn point(&self, row: &Row<'_>, point: &mut Vec<f64>) -> Result<()> {
        let Notation { mark, day_first } = self.notations[0];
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
        if self.columns.is_geographic && point[1] == NO_LATITUDE {
            point[..2].fill(f64::NAN);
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
}

//! The cells of one row as numbers.

use super::{
    cell::{self, Mark},
    columns::{Columns, HEMISPHERES, abbreviates},
    date,
    kind::Kind,
    layout::Layout,
    notation::Notation,
    split::{Row, Separator, Splitter},
    summary::means_total,
};
use crate::{
    Curve,
    io::{
        ReadOptions,
        error::{Result, malformed, quoted},
    },
};

/// What AIS sends for a latitude that is not available.
const NO_LATITUDE: f64 = 91.0;

/// All that the first rows have settled.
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
    /// A cell that is not understood is a missing value, and no fault of its row.
    pub fn extras(&self, row: &Row<'_>, extras: &mut Vec<f64>, unread: &mut [usize]) {
        let Notation { mark, day_first } = self.notations[1];
        for (&column, unread) in self.columns.extras.iter().zip(unread) {
            if let Some(number) = self.plain_number(row, column, mark) {
                extras.push(number);
                continue;
            }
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

    /// Replaces `point` by the row's coordinates.
    pub fn point(&self, row: &Row<'_>, point: &mut Vec<f64>) -> Result<()> {
        let Notation { mark, day_first } = self.notations[0];
        let width = self.layout.names.len();
        // With spaces a missing value moves all later ones, and so does a stray comma.
        let has_extra = row.cells.iter().skip(width).any(|text| cell::is_number(text));
        let spaced = self.rows.separator() == Separator::Spaces;
        // A short series may leave its last cells out.
        let needed = if self.options.series { &self.columns.axes[..1] } else { &self.columns.axes };
        if has_extra
            || needed.iter().any(|&column| column >= row.cells.len())
            || (spaced && self.layout.kinds.iter().skip(row.cells.len()).any(|&kind| kind == Kind::Number))
        {
            return Err(malformed(format!("this row has {} columns, and the table has {width}", row.cells.len())));
        } else if self.is_total(row) {
            return Err(malformed("a row of totals stands among the points"));
        }
        point.clear();
        for &column in &self.columns.axes {
            if let Some(number) = self.plain_number(row, column, mark) {
                point.push(number);
                continue;
            }
            let (text, is_date) = (row.cell(column), self.layout.kinds[column] == Kind::Date);
            let value = if text.is_empty() {
                None
            } else if is_date {
                date::seconds(text, day_first)
            } else {
                cell::number(text, mark)
            };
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
        for ((angle, &column), [_, negative]) in point.iter_mut().zip(&self.columns.hemispheres).zip(HEMISPHERES) {
            if abbreviates(row.cell(column), negative) {
                *angle = -angle.abs();
            }
        }
        Ok(())
    }

    #[inline]
    fn plain_number(&self, row: &Row<'_>, column: usize, mark: Mark) -> Option<f64> {
        row.plain_number(column).filter(|_| mark == Mark::Point && self.layout.kinds[column] != Kind::Date)
    }

    #[inline]
    pub fn is_total(&self, row: &Row<'_>) -> bool {
        row.plain_number(0).is_none() && !self.columns.ids.contains(&0) && means_total(row.cell(0))
    }
}

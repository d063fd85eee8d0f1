//! The order of each curve's rows.

use super::{date, group::Group, header::Meaning, kind::Kind, row::Table};
use crate::{Message, io::Document, platform::threads::prelude::*};

/// A column of times or frames.
#[derive(Clone, Copy)]
struct Time {
    column: usize,
    /// Its place among the numbers of a [`Group`].
    index: usize,
    is_time_of_day: bool,
}

/// What became of a curve in which a time ran backwards.
#[derive(Clone, Copy)]
struct Fall {
    column: usize,
    line: usize,
    is_sorted: bool,
}

impl Table<'_> {
    /// Sorts the rows by the chosen column, or else by a time that runs backwards. Times of day then count on
    /// past midnight.
    pub fn order(&self, groups: &mut [Group<'_>], document: &mut Document) {
        let time_of = |(index, column)| Time { column, index, is_time_of_day: self.layout.is_time_of_day(column) };
        let numeric: Vec<Time> = self.columns.numeric().enumerate().map(time_of).collect();
        if let Some(&key) = numeric.iter().find(|time| Some(time.column) == self.columns.sort_by) {
            let unsorted = groups.par_iter_mut().filter(|group| first_fall(group, key).is_some());
            unsorted.for_each(|group| *group = group.select(rows_by(group, key).0));
        } else if self.options.sort_by.is_none() && !self.layout.is_ours() {
            // The other columns of series are measurements, whatever they are called.
            let candidates = if self.options.series { &numeric[..1] } else { &numeric };
            let times: Vec<Time> = candidates.iter().copied().filter(|time| self.is_time(time.column)).collect();
            let falls: Vec<Fall> =
                groups.par_iter_mut().filter_map(|group| self.order_by_time(group, &times)).collect();
            for is_sorted in [true, false] {
                let first = falls.iter().find(|fall| fall.is_sorted == is_sorted);
                first.into_iter().for_each(|fall| document.note(self.notice(fall)));
            }
        }
        for time in numeric.iter().filter(|time| time.is_time_of_day) {
            groups.iter_mut().for_each(|group| date::run_past_midnight(group.column_mut(time.index)));
        }
    }

    fn is_time(&self, column: usize) -> bool {
        let name = &self.layout.names[column];
        // The numbers of months and of their days come round again.
        let is_cyclic = name.meaning == Meaning::Date
            && self.layout.whole_numbers(column).is_some_and(|numbers| numbers.iter().all(|&number| number <= 31));
        self.layout.kinds[column] == Kind::Date || (name.is_time && !is_cyclic)
    }

    fn order_by_time(&self, group: &mut Group<'_>, times: &[Time]) -> Option<Fall> {
        let fall_of = |time: Time| Some(Fall { column: time.column, line: first_fall(group, time)?, is_sorted: false });
        let first: Fall = times.iter().copied().find_map(fall_of)?;
        // A clock may be set back, which a frame or another time that only rises gives away.
        if times.iter().any(|&time| self.layout.names[time.column].is_time && only_rises(group, time)) {
            return Some(first);
        }
        let sorted = times.iter().filter(|time| !time.is_time_of_day).find_map(|&time| {
            let fall = fall_of(time).filter(|_| !is_a_clock(group, time))?;
            let (rows, has_ties) = rows_by(group, time);
            (!has_ties).then_some((fall, rows))
        });
        let Some((fall, rows)) = sorted else { return Some(first) };
        *group = group.select(rows);
        Some(Fall { is_sorted: true, ..fall })
    }

    fn notice(&self, fall: &Fall) -> Message {
        let name: String = self.layout.describe(fall.column);
        let notice = Message::from(format!("column {name} runs backwards on line {}, ", fall.line));
        if fall.is_sorted {
            notice.text("so the rows are sorted by it; ").setting("sort_by", "none").text(" keeps the file's order")
        } else {
            let notice = notice.text("and rows are joined in the file's order; ");
            notice.setting("sort_by", self.layout.as_argument(fall.column)).text(" orders them")
        }
    }
}

/// The rows in the order of a column, and whether two have the same number there. Ties keep their order.
fn rows_by(group: &Group<'_>, time: Time) -> (Vec<usize>, bool) {
    let numbers: Vec<f64> = group.column(time.index).collect();
    // A row without a key stays behind the one above it.
    let carried = |last: &mut f64, &key: &f64| {
        *last = if key.is_nan() { *last } else { key + 0.0 };
        Some(*last)
    };
    let mut keyed: Vec<(f64, usize)> = numbers.iter().scan(f64::NEG_INFINITY, carried).zip(0..).collect();
    keyed.par_sort_by(|a, b| a.0.total_cmp(&b.0));
    let rows: Vec<usize> = keyed.into_iter().map(|(_, row)| row).collect();
    let known = rows.iter().map(|&row| numbers[row]).filter(|number| !number.is_nan());
    let has_ties = !known.is_sorted_by(|last, next| last < next);
    (rows, has_ties)
}

/// The line of the first row whose time is before that of the row above.
fn first_fall(group: &Group<'_>, time: Time) -> Option<usize> {
    let mut last = f64::NEG_INFINITY;
    let mut known = group.column(time.index).enumerate().filter(|(_, now)| !now.is_nan());
    let fall = known.find(|&(_, now)| {
        let before: f64 = std::mem::replace(&mut last, now);
        now < before && !(time.is_time_of_day && date::passes_midnight(before, now))
    });
    fall.map(|(row, _)| group.line(row))
}

/// Whether the numbers are times of day as hhmmss, as receivers log them, which fall only at midnight.
fn is_a_clock(group: &Group<'_>, time: Time) -> bool {
    let known = group.column(time.index).filter(|now| !now.is_nan());
    let is_hhmmss = |now: f64| (0.0..24e4).contains(&now) && now % 1e4 < 6e3 && now % 100.0 < 61.0;
    known.clone().all(is_hhmmss) && known.is_sorted_by(|last, next| last <= next || last - next > 12e4)
}

/// Whether most rows have this time, and each is later than the last.
fn only_rises(group: &Group<'_>, time: Time) -> bool {
    let known = group.column(time.index).filter(|now| !now.is_nan());
    2 * known.clone().count() > group.len() && known.is_sorted_by(|last, next| last < next)
}

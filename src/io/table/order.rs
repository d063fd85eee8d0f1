//! The order of each curve's rows, and the rows that lack a coordinate.

use super::{
    date,
    group::Group,
    layout::Kind,
    rows::{Table, passed_over},
};
use crate::Message;
use crate::{fit::fill_gaps, io::Document};

impl Table<'_> {
    /// Sorts the rows if that is asked for, and otherwise says where time runs backwards.
    pub fn order(&self, groups: &mut [Group], document: &mut Document) {
        let read = || self.columns.axes.iter().chain(&self.columns.extras).copied().enumerate();
        let is_date = |column: usize| self.layout.kinds[column] == Kind::Date;
        if let Some((key, column)) = read().find(|&(_, column)| Some(column) == self.columns.sort_by) {
            // Times of day that only pass midnight are in order.
            let unsorted = groups.iter_mut().filter(|group| first_fall(group, key, is_date(column)).is_some());
            return unsorted.for_each(|group| sort(group, key));
        }
        let mut times = read().filter(|&(_, column)| self.layout.names[column].is_time || is_date(column));
        let backwards = times.find_map(|(index, column)| {
            Some((column, groups.iter().find_map(|group| first_fall(group, index, is_date(column)))?))
        });
        if let Some((column, line)) = backwards {
            let name = self.layout.describe(column);
            let notice =
                format!("column {name} runs backwards on line {line}, and rows are joined in the file's order; ");
            document
                .note(Message::from(notice).setting("sort_by", self.layout.as_argument(column)).text(" orders them"));
        }
    }

    /// The curves that are left once incomplete rows are filled in, passed over or broken at.
    pub fn complete(&self, groups: Vec<Group>, document: &mut Document) -> Vec<Group> {
        let (mut complete, mut lacking): (Vec<Group>, usize) = (Vec::with_capacity(groups.len()), 0);
        for mut group in groups {
            if self.options.fill_missing {
                let extras = group.extras_per_row().max(1);
                fill_gaps(&mut group.coordinates, group.dimension);
                fill_gaps(&mut group.extras, extras);
            }
            if !group.coordinates.iter().any(|value| value.is_nan()) {
                complete.push(group);
                continue;
            }
            let rows: Vec<usize> = (0..group.len()).filter(|&row| group.is_complete(row)).collect();
            lacking += group.len() - rows.len();
            let runs = rows.chunk_by(|row, next| row + 1 == *next || !self.options.break_at_missing);
            complete.extend(runs.map(|run| group.select(run.iter().copied())));
        }
        document.skip("rows with a missing coordinate", lacking);
        if lacking > 0 && !self.options.break_at_missing {
            document.note(passed_over());
        }
        complete
    }
}

fn sort(group: &mut Group, column: usize) {
    // A row without a key stays behind the one above it.
    let carried = |last: &mut f64, key: f64| {
        *last = if key.is_nan() { *last } else { key + 0.0 };
        Some(*last)
    };
    let keys: Vec<f64> = group.column(column).scan(f64::NEG_INFINITY, carried).collect();
    let mut rows: Vec<usize> = (0..group.len()).collect();
    rows.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    *group = group.select(rows);
}

/// The line of the first row whose time is before that of the row above.
fn first_fall(group: &Group, column: usize, is_date: bool) -> Option<usize> {
    let known = group.column(column).enumerate().filter(|(_, time)| !time.is_nan());
    let mut pairs = known.clone().zip(known.skip(1));
    let fall = pairs.find(|&((_, last), (_, time))| time < last && !(is_date && date::passes_midnight(last, time)));
    fall.map(|(_, (row, _))| group.line(row))
}

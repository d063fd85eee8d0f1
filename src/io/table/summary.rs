//! Rows of totals and statistics under the points.

use super::split::Row;

const TOTALS: [&str; 8] = ["total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "somme"];
const STATISTICS: [&str; 10] =
    ["average", "avg", "mean", "median", "mittelwert", "moyenne", "std", "stdev", "std dev", "count"];
/// One of these alone may well name a point.
const EXTREMES: [&str; 4] = ["min", "max", "minimum", "maximum"];

fn among(words: &[&'static str], label: &str) -> Option<&'static str> {
    let label: &str = label.trim_end_matches(':');
    words.iter().copied().find(|word| word.eq_ignore_ascii_case(label))
}

pub(super) fn means_total(label: &str) -> bool {
    among(&TOTALS, label).is_some()
}

/// The word that marks a row as a summary of others, if it has one.
pub(super) fn label_of(row: &Row<'_>) -> Option<&'static str> {
    let mut words = row.cells.iter().filter(|text| text.starts_with(|first: char| first.is_ascii_alphabetic()));
    words.find_map(|text| among(&TOTALS, text).or_else(|| among(&STATISTICS, text)).or_else(|| among(&EXTREMES, text)))
}

/// The latest rows, for as long as each has such a label: the label, and the row's group.
#[derive(Default)]
pub(super) struct Summaries(Vec<(&'static str, usize)>);

impl Summaries {
    pub fn follow(&mut self, label: Option<&'static str>, group: usize) {
        match label {
            Some(label) => self.0.push((label, group)),
            None => self.0.clear(),
        }
    }

    /// The group of each row that ended a table of this many. A label that repeats names a series.
    pub fn groups(self, row_count: usize) -> Vec<usize> {
        let Self(rows) = self;
        let repeats = (1..rows.len()).any(|index| rows[..index].iter().any(|row| row.0 == rows[index].0));
        let is_a_point = matches!(*rows, [(label, _)] if EXTREMES.contains(&label));
        if repeats || is_a_point || rows.len() == row_count {
            return Vec::new();
        }
        rows.into_iter().map(|(_, group)| group).collect()
    }
}

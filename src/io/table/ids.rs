//! Which columns say what curve a row belongs to.

use std::collections::HashSet;

use super::{
    cell,
    header::Meaning,
    layout::{Kind, Layout},
};
use crate::io::error::{Result, ambiguous};

impl Layout<'_> {
    /// The values of a column that numbers the points of each curve repeat too, but together with
    /// the curve's id they name single rows.
    pub fn ids(&self, axes: &[usize]) -> Result<Vec<usize>> {
        let mut found: Vec<usize> = self.all().filter(|column| !axes.contains(column) && self.is_id(*column)).collect();
        if self.name_single_rows(&found) {
            let candidates: String = self.describe_all(found.clone());
            found.retain(|&column| self.names[column].meaning == Meaning::Curve);
            if found.is_empty() || self.name_single_rows(&found) {
                return Err(ambiguous(format!("any of {candidates} may number the curves: choose with --id-column")));
            }
        }
        Ok(found)
    }

    fn name_single_rows(&self, columns: &[usize]) -> bool {
        let rows = || self.sample.iter().filter(|row| row.value_count() > 0);
        let keys: HashSet<Vec<&str>> = rows().map(|row| columns.iter().map(|&at| row.cell(at)).collect()).collect();
        columns.len() > 1 && !self.is_ours() && 10 * keys.len() > 9 * rows().count()
    }

    /// Navigators call the direction of travel the track. Numbers of tracks count up from 0 or 1.
    pub fn may_be_a_heading(&self, column: usize) -> bool {
        self.names[column].text.eq_ignore_ascii_case("track")
            && self.whole_numbers(column).is_some_and(|numbers| {
                let distinct = numbers.iter().collect::<HashSet<_>>().len() as u64;
                distinct > 1
                    && numbers.iter().max().is_some_and(|&most| most > distinct && most <= 360)
                    && !numbers.is_sorted()
            })
    }

    fn is_id(&self, column: usize) -> bool {
        let mut cells: Vec<&str> = self.cells(column).collect();
        // A sheet may name a curve on its first row only; but names on a few rows may mark single points.
        let is_sparse = cells.contains(&"")
            && cells.chunk_by(|_, next| next.is_empty()).all(|run| !run[0].is_empty() && run.len() > 1);
        if is_sparse {
            (1..cells.len())
                .for_each(|row| cells[row] = if cells[row].is_empty() { cells[row - 1] } else { cells[row] });
        }
        let distinct = cells.iter().collect::<HashSet<_>>().len();
        let runs = || cells.chunk_by(|a, b| a == b);
        let is_complete = !cells.iter().any(|text| cell::is_missing(text));
        let (name, repeats) = (self.names[column].text.to_lowercase(), 2 * distinct <= cells.len());
        let are_mostly_long = repeats || 2 * runs().filter(|run| run.len() > 1).count() > distinct;
        let in_blocks = is_complete && runs().count() == distinct && are_mostly_long;
        match self.names[column].meaning {
            _ if self.is_ours() => column < 2,
            _ if self.kinds[column] == Kind::Empty => false,
            _ if self.header.is_none() => self.kinds[column] == Kind::Text && in_blocks,
            Meaning::Curve => {
                distinct < cells.len()
                    && (self.kinds[column] == Kind::Text || !cells.iter().any(|text| is_fraction(text)))
            }
            Meaning::Label if repeats && (name.ends_with("id") || (name == "name" && is_complete)) => true,
            Meaning::Label => in_blocks,
            _ => false,
        }
    }
}

fn is_fraction(text: &str) -> bool {
    cell::number(text, cell::Mark::Point).is_some_and(|value| value.fract() != 0.0)
}

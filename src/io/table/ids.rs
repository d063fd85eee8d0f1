//! Which columns say what curve a row belongs to.

use std::{collections::HashSet, convert::Infallible, ops::ControlFlow};

use smallvec::SmallVec;

use super::{
    cell,
    header::Meaning,
    kind::Kind,
    layout::Layout,
    split::{Row, Splitter},
};
use crate::Message;
use crate::io::error::{Result, ambiguous};

/// A column, with its cells in the rows that are looked at.
type Cells<'a> = (usize, Vec<&'a str>);

impl<'a> Layout<'a> {
    /// The values of a column that numbers the points of each curve repeat too, but together with
    /// the curve's id they name single rows.
    pub fn ids(&self, axes: &[usize], rows: &Splitter<'a>, are_series: bool) -> Result<Vec<usize>> {
        let may_be_id = |&column: &usize| match self.names[column].meaning {
            _ if axes.contains(&column) || self.kinds[column] == Kind::Empty => false,
            _ if self.is_ours() => column < 2,
            _ if are_series && self.kinds[column] != Kind::Text => false,
            _ if self.header.is_none() => self.kinds[column] == Kind::Text,
            meaning => matches!(meaning, Meaning::Curve | Meaning::Label),
        };
        let mut candidates: Vec<usize> = self.all().filter(may_be_id).collect();
        // A ship's name or an animal's sensor may change along its track.
        if candidates.iter().any(|&column| self.names[column].is_trackers_id) {
            candidates.retain(|&column| self.names[column].meaning == Meaning::Curve);
        }
        let mut found: Vec<Cells<'a>> = candidates.iter().map(|&at| (at, self.cells(at).collect())).collect();
        found.retain(|cells| self.is_id(cells));
        // In a table that is sorted by frame, an id repeats only after every track has had a row.
        let is_open = found.len() < candidates.len() || self.name_single_rows(&found);
        if is_open && self.is_cut_short && self.header.is_some() {
            let is_known = |column: usize| found.iter().any(|cells| cells.0 == column);
            let whole = whole_columns(rows, &candidates).into_iter();
            found = whole.filter(|cells| is_known(cells.0) || self.is_id(cells)).collect();
        }
        if self.name_single_rows(&found) {
            let candidates: String = self.describe_all(found.iter().map(|cells| cells.0));
            found.retain(|(column, _)| self.names[*column].meaning == Meaning::Curve);
            if found.is_empty() || self.name_single_rows(&found) {
                let doubt = Message::from(format!("any of {candidates} may number the curves: choose with "));
                return Err(ambiguous(doubt.option("id_column")));
            }
        }
        Ok(found.into_iter().map(|(column, _)| column).collect())
    }

    fn name_single_rows(&self, columns: &[Cells<'_>]) -> bool {
        columns.len() > 1 && !self.is_ours() && {
            let rows = 0..columns[0].1.len();
            let key = |row: usize| columns.iter().map(|(_, cells)| cells[row]).collect();
            10 * rows.clone().map(key).collect::<HashSet<SmallVec<[&str; 2]>>>().len() > 9 * rows.len()
        }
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

    fn is_id(&self, (column, cells): &Cells<'_>) -> bool {
        let (column, mut cells): (usize, Vec<&str>) = (*column, cells.clone());
        // A sheet may name a curve on its first row only; but names on a few rows may mark single points.
        let is_sparse = cells.contains(&"")
            && cells.chunk_by(|_, next| next.is_empty()).all(|run| !run[0].is_empty() && run.len() > 1);
        if is_sparse {
            (1..cells.len())
                .for_each(|row| cells[row] = if cells[row].is_empty() { cells[row - 1] } else { cells[row] });
        }
        let runs = || cells.chunk_by(|a, b| a == b);
        let texts: HashSet<&str> = runs().map(|run| run[0]).collect();
        let distinct: usize = texts.len();
        let is_complete = !texts.iter().any(|text| cell::is_missing(text));
        let (name, repeats) = (self.names[column].text.to_lowercase(), 2 * distinct <= cells.len());
        let are_mostly_long = repeats || 2 * runs().filter(|run| run.len() > 1).count() > distinct;
        let in_blocks = is_complete && runs().count() == distinct && are_mostly_long;
        match self.names[column].meaning {
            _ if self.is_ours() => true,
            _ if self.header.is_none() => in_blocks,
            Meaning::Curve => {
                // A bare word such as `segment` may also be a measurement, which `segment_id` is not.
                let may_be_measured = self.names[column].is_exact && self.kinds[column] != Kind::Text;
                distinct < cells.len() && !(may_be_measured && texts.iter().any(|text| is_fraction(text)))
            }
            Meaning::Label if repeats && (name.ends_with("id") || (name == "name" && is_complete)) => true,
            Meaning::Label => in_blocks,
            _ => false,
        }
    }
}

fn whole_columns<'a>(rows: &Splitter<'a>, columns: &[usize]) -> Vec<Cells<'a>> {
    let parse = |rows: &mut Splitter<'a>| {
        let mut cells: Vec<Vec<&'a str>> = vec![Vec::new(); columns.len()];
        let mut row = Row::default();
        while rows.read(&mut row) {
            // Rows that are far too short must not each cost a cell in every column.
            if !row.is_comment && row.cells.len() >= columns.len() && row.cells.iter().any(|text| cell::is_value(text))
            {
                cells.iter_mut().zip(columns).for_each(|(cells, &column)| cells.push(row.cell(column)));
            }
        }
        cells
    };
    let mut whole: Vec<Cells<'a>> = columns.iter().map(|&column| (column, Vec::new())).collect();
    let ControlFlow::Continue(()) = rows.in_blocks(parse, |block, _, _| {
        whole.iter_mut().zip(block).for_each(|((_, all), cells)| all.extend(cells));
        ControlFlow::<Infallible>::Continue(())
    });
    whole
}

fn is_fraction(text: &str) -> bool {
    cell::number(text, cell::Mark::Point).is_some_and(|value| value.fract() != 0.0)
}

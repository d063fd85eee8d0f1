//! Sorting rows into curves by their ids.

use std::collections::HashMap;

use super::{
    cell,
    group::{Group, Origin},
    layout::{Kind, Layout},
    split::Row,
};

/// An empty id means one of two things. A sheet may name a curve on its first row only, so that the
/// row belongs to the one above. A tracker names every row, and leaves out the id of a spot that is
/// in no track. Which it is shows only at the end, so rows go to the curve above until then.
pub(super) struct Grouping<'a, 'b> {
    layout: &'b Layout<'a>,
    ids: &'b [usize],
    pub groups: Vec<Group>,
    by_key: HashMap<Vec<&'a str>, usize>,
    key: Vec<&'a str>,
    /// The latest row's group.
    current: Option<usize>,
    /// The masks have a bit for each id column. For each group: those that any of its rows fill in.
    written: Vec<u32>,
    written_last: u32,
    written_twice_in_a_group: u32,
    /// On the very next row, or with the same text as before. A sheet does neither.
    written_again: u32,
}

/// For rows whose id says that there is none. The id columns have the bits below it.
const NO_ID: u32 = 1 << 31;

impl<'a, 'b> Grouping<'a, 'b> {
    pub fn new(layout: &'b Layout<'a>, ids: &'b [usize]) -> Self {
        Self {
            layout,
            ids,
            groups: Vec::new(),
            by_key: HashMap::new(),
            key: vec![""; ids.len()],
            current: None,
            written: Vec::new(),
            written_last: 0,
            written_twice_in_a_group: 0,
            written_again: 0,
        }
    }

    /// Returns the row's group.
    pub fn add(&mut self, row: &Row<'a>, point: &[f64], extras: &[f64]) -> usize {
        let (mut written, mut blank_ids) = (0, 0);
        for (index, (known, &column)) in self.key.iter_mut().zip(self.ids).enumerate() {
            let (text, bit) = (row.cell(column), 1 << index.min(30));
            if text.is_empty() {
                blank_ids |= bit;
            } else if text != *known && self.layout.kinds[column] == Kind::Number && cell::is_missing(text) {
                blank_ids |= NO_ID;
            } else {
                written |= bit;
                if std::mem::replace(known, text) != text {
                    self.current = None;
                } else {
                    self.written_again |= bit;
                }
            }
        }
        let index = self.current.unwrap_or_else(|| self.group_of_key(point.len()));
        self.current = Some(index);
        self.written_twice_in_a_group |= self.written[index] & written;
        self.written_again |= std::mem::replace(&mut self.written_last, written) & written;
        self.written[index] |= written;
        // A row of NaN between two curves has no id either, and must stay to end the first.
        let blank_ids = if point.iter().all(|value| value.is_nan()) { 0 } else { blank_ids };
        self.groups[index].push(point, extras, Origin { line: row.line as u32, blank_ids });
        index
    }

    /// Adds a row without coordinates to the latest row's group.
    pub fn add_gap(&mut self) {
        if let Some(group) = self.current.map(|index| &mut self.groups[index]) {
            let origin = Origin { blank_ids: 0, ..group.origins[group.len() - 1] };
            group.push(&vec![f64::NAN; group.dimension], &vec![f64::NAN; group.extras_per_row()], origin);
        }
    }

    fn group_of_key(&mut self, dimension: usize) -> usize {
        if let Some(&index) = self.by_key.get(&self.key) {
            return index;
        }
        let is_named = !self.key.is_empty() && !self.layout.is_ours();
        self.groups.push(Group::new(is_named.then(|| self.key.join(" ").replace("\"\"", "\"").into()), dimension));
        self.written.push(0);
        self.by_key.insert(self.key.clone(), self.groups.len() - 1);
        self.groups.len() - 1
    }

    /// The groups, and how many rows were in no curve.
    pub fn finish(mut self) -> (Vec<Group>, usize) {
        let (needed, mut removed) = (NO_ID | (self.written_twice_in_a_group & self.written_again), 0);
        for group in &mut self.groups {
            let has_id = |row: &usize| group.origins[*row].blank_ids & needed == 0;
            if !(0..group.len()).all(|row| has_id(&row)) {
                let kept = group.select((0..group.len()).filter(has_id));
                removed += group.len() - kept.len();
                *group = kept;
            }
        }
        self.groups.retain(|group| group.len() > 0);
        (self.groups, removed)
    }
}

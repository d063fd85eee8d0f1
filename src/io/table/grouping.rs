//! Sorting rows into curves by their ids.

use std::collections::HashMap;

use super::{
    cell,
    group::{Group, Key, Rows},
    kind::Kind,
    layout::Layout,
};

/// An empty id means one of two things. A sheet may name a curve on its first row only, so that the
/// row belongs to the one above. A tracker names every row, and leaves out the id of a spot that is
/// in no track. Which it is shows only at the end, so rows go to the curve above until then.
pub(super) struct Grouping<'a, 'b> {
    layout: &'b Layout<'a>,
    ids: &'b [usize],
    pub groups: Vec<Group<'a>>,
    /// It stays empty for as long as the keys rise, since each is then new.
    by_key: HashMap<Key<'a>, usize>,
    key: Key<'a>,
    /// For each group, the one that came after it last. Where rows are sorted by frame, that saves the hashing.
    successors: Vec<usize>,
    /// The latest row's group.
    current: Option<usize>,
    /// The masks have a bit for each id column. For each group: those that any of its rows fill in.
    written: Vec<u32>,
    written_last: u32,
    written_twice_in_a_group: u32,
    /// On the very next row, or with the same text as before. A sheet does neither.
    written_again: u32,
    blank_in_any_row: u32,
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
            key: ids.iter().map(|_| "").collect(),
            successors: Vec::new(),
            current: None,
            written: Vec::new(),
            written_last: 0,
            written_twice_in_a_group: 0,
            written_again: 0,
            blank_in_any_row: 0,
        }
    }

    /// Adds rows on consecutive lines that have the same `ids`, and returns their group.
    pub fn add(&mut self, ids: &[&'a str], rows: &Rows<'_>) -> usize {
        let before: Option<usize> = self.current;
        let blank_ids = self.follow(ids, rows.dimension);
        if rows.len() > 1 {
            self.follow(ids, rows.dimension);
        }
        let index: usize = self.current.unwrap_or(0);
        // Between two curves, or between the frames of interleaved ones, an empty row only sets them apart.
        if rows.follows_gap && before == Some(index) {
            self.groups[index].push_gap();
        }
        self.groups[index].extend(rows, blank_ids);
        self.blank_in_any_row |= blank_ids;
        index
    }

    /// Moves on to the group of a row with these ids, and returns the bits of those that it lacks.
    fn follow(&mut self, ids: &[&'a str], dimension: usize) -> u32 {
        let before: Option<usize> = self.current;
        let (mut written, mut blank_ids) = (0, 0);
        for (index, ((known, &column), &text)) in self.key.iter_mut().zip(self.ids).zip(ids).enumerate() {
            let bit: u32 = 1 << index.min(30);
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
        let index = self.current.unwrap_or_else(|| self.group_of_key(before, dimension));
        self.current = Some(index);
        self.written_twice_in_a_group |= self.written[index] & written;
        self.written_again |= std::mem::replace(&mut self.written_last, written) & written;
        self.written[index] |= written;
        blank_ids
    }

    /// The group of the present key, which comes after the group `before`.
    fn group_of_key(&mut self, before: Option<usize>, dimension: usize) -> usize {
        let expected = before.map(|before| self.successors[before]);
        if let Some(index) = expected.filter(|&index| *self.groups[index].key == *self.key) {
            return index;
        }
        let still_rises =
            self.by_key.is_empty() && self.groups.last().is_none_or(|last| ranks(&last.key).lt(ranks(&self.key)));
        if !still_rises && self.by_key.is_empty() {
            self.by_key.extend(self.groups.iter().map(|group| group.key.clone()).zip(0..));
        }
        let index: usize = self.by_key.get(self.key.as_slice()).copied().unwrap_or(self.groups.len());
        if index == self.groups.len() {
            let is_named = !self.key.is_empty() && !self.layout.is_ours();
            let name = is_named.then(|| cell::unquoted(&self.key.join(" ")).into());
            self.groups.push(Group::new(name, self.key.clone(), dimension));
            self.written.push(0);
            self.successors.push(index);
            self.by_key.extend((!still_rises).then(|| (self.key.clone(), index)));
        }
        before.into_iter().for_each(|before| self.successors[before] = index);
        index
    }

    /// The groups, and how many rows were in no curve.
    pub fn finish(mut self) -> (Vec<Group<'a>>, usize) {
        let (needed, mut removed) = (NO_ID | (self.written_twice_in_a_group & self.written_again), 0);
        for group in self.groups.iter_mut().filter(|_| self.blank_in_any_row & needed != 0) {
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

/// With the length first, whole numbers sort by their value.
fn ranks<'a>(key: &[&'a str]) -> impl Iterator<Item = (usize, &'a str)> {
    key.iter().map(|&text| (text.len(), text))
}

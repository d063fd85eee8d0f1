//! A table's other columns as the values of its curves.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    sync::Arc,
};

use super::{cell, group::Group, header::Meaning, kind::Kind, row::Table};
use crate::{
    Curve, DateScale,
    curve::{
        Column,
        tags::{set_dates, set_texts},
    },
    io::{Document, error::Result},
    platform::threads::prelude::*,
};

/// The columns that become values.
#[derive(Default)]
pub(super) struct Values<'a> {
    numeric: Vec<Numeric>,
    texts: Vec<Texts<'a>>,
}

struct Numeric {
    column: usize,
    name: Arc<str>,
    /// Its place among the extras of a [`Group`].
    extra: usize,
    dates: Option<DateScale>,
}

struct Texts<'a> {
    column: usize,
    name: Arc<str>,
    categories: Vec<Cow<'a, str>>,
    /// For each group, the index of its category, or `u32::MAX`.
    codes: Vec<u32>,
}

impl<'a> Table<'a> {
    /// The values of the groups. It gives dates the units that an axis would have, and counts the cells that were
    /// not understood. A column without a name of its own goes by its number from 1.
    pub fn values(&self, unread: &[usize], groups: &mut [Group<'a>], document: &mut Document) -> Values<'a> {
        let mut taken: HashSet<String> = HashSet::new();
        let mut name_of = |column: usize| -> Option<Arc<str>> {
            let header = &self.layout.names[column];
            // pandas and R write their row numbers without a name.
            let is_index =
                self.layout.header.is_some() && header.text.is_empty() && header.meaning == Meaning::RowNumber;
            if is_index || (self.layout.is_ours() && column < 3) {
                return None;
            }
            let mut names = [header.text.clone(), (column + 1).to_string()].into_iter();
            names.find(|name| !name.is_empty() && taken.insert(name.clone())).map(Arc::from)
        };
        let mut values = Values::default();
        for (extra, &column) in self.columns.extras.iter().enumerate().filter(|_| !self.options.series) {
            // Ids such as 406229 beside 4b1803 are all texts.
            if unread[extra] > 0 && (self.layout.kinds[column] == Kind::Empty || self.columns.ids.contains(&column)) {
                document.skip("columns", usize::from(self.layout.kinds[column] == Kind::Empty));
            } else if let Some(name) = name_of(column) {
                document.skip("values that are not numbers", unread[extra]);
                let dates = self.count_dates(column, self.columns.axes.len() + extra, groups, document);
                values.numeric.push(Numeric { column, name, extra, dates });
            }
        }
        let ids = self.columns.ids.iter().enumerate().filter(|&(_, &column)| !values.has(column));
        let mut texts: Vec<(usize, Vec<&str>)> =
            ids.map(|(index, &column)| (column, groups.iter().map(|group| group.key[index]).collect())).collect();
        for (index, &column) in self.columns.texts.iter().enumerate() {
            let each: Vec<Option<&str>> = groups.par_iter().map(|group| self.only_text(group, index)).collect();
            // A column of notes has one text only where a curve has one row.
            let is_category = |(text, group): (&Option<&str>, &Group<'_>)| text.is_some() && group.len() > 1;
            let changing: usize = each.iter().filter(|text| text.is_none()).count();
            if changing == 0 || each.iter().zip(&*groups).any(is_category) {
                document.skip("texts that change along a curve", changing);
                texts.push((column, each.into_iter().map(Option::unwrap_or_default).collect()));
            }
        }
        for (column, each) in texts.into_iter().filter(|(_, each)| each.iter().any(|text| !text.is_empty())) {
            values.texts.extend(name_of(column).map(|name| Texts::new(column, name, &each)));
        }
        values
    }

    /// The text that all the group's rows have in a column, apart from those that leave it empty.
    fn only_text(&self, group: &Group<'_>, index: usize) -> Option<&'a str> {
        let cells = group.texts.chunks_exact(self.columns.texts.len()).map(|row| row[index].in_text(self.text));
        let mut written = cells.filter(|text| !text.is_empty());
        let first: &str = written.next().unwrap_or("");
        written.all(|text| text == first).then_some(first)
    }
}

impl<'a> Texts<'a> {
    /// `each` has a text for each group. An empty one is missing.
    fn new(column: usize, name: Arc<str>, each: &[&'a str]) -> Self {
        let mut categories: Vec<Cow<'a, str>> = Vec::new();
        let mut known: HashMap<&str, u32> = HashMap::from([("", u32::MAX)]);
        let mut code_of = |text: &'a str| -> u32 {
            *known.entry(text).or_insert_with(|| {
                categories.push(cell::unquoted(text));
                categories.len() as u32 - 1
            })
        };
        let codes: Vec<u32> = each.iter().map(|text| code_of(text)).collect();
        Self { column, name, categories, codes }
    }
}

impl Values<'_> {
    pub fn has(&self, column: usize) -> bool {
        self.numeric.binary_search_by_key(&column, |value| value.column).is_ok()
            || self.texts.iter().any(|texts| texts.column == column)
    }

    pub fn len(&self) -> usize {
        self.numeric.len() + self.texts.len()
    }

    /// Each numeric value has a number for each of the group's rows, or one if they all agree.
    pub fn numbers_of(&self, group: &Group<'_>) -> Vec<Column> {
        self.numeric
            .iter()
            .map(|value| Column::of_rows(&value.name, group.column(group.dimension + value.extra)))
            .collect()
    }

    /// Gives the groups' curves their texts, and marks their dates.
    pub fn tag(&self, curves: &mut [Curve]) -> Result<()> {
        for value in &self.numeric {
            value.dates.map_or(Ok(()), |scale| set_dates(curves, &value.name, scale))?;
        }
        self.texts.iter().for_each(|texts| set_texts(curves, &texts.name, &texts.categories, &texts.codes));
        Ok(())
    }
}

//! A table's other columns as the values of its curves.

use std::{collections::HashSet, sync::Arc};

use super::{date, group::Group, header::Meaning, layout::Kind, rows::Table};
use crate::{
    curve::{Column, values::widened},
    io::Document,
};

/// A column that becomes a value.
pub(super) struct Value {
    pub column: usize,
    /// Its place among the extras of a [`Group`].
    extra: usize,
    name: Arc<str>,
}

impl Table<'_> {
    /// The extras that are values. A column without a name of its own goes by its number from 1.
    pub fn values(&self, unread: &[usize]) -> Vec<Value> {
        let (mut taken, mut values): (HashSet<String>, Vec<Value>) = Default::default();
        for (extra, &column) in self.columns.extras.iter().enumerate() {
            let header = &self.layout.names[column];
            // pandas and R write their row numbers without a name.
            let is_index =
                self.layout.header.is_some() && header.text.is_empty() && header.meaning == Meaning::RowNumber;
            let is_blank = self.layout.kinds[column] == Kind::Empty;
            if is_index || (is_blank && unread[extra] > 0) || (self.layout.is_ours() && column < 3) {
                continue;
            }
            let mut names = [header.text.clone(), (column + 1).to_string()].into_iter();
            let name = names.find(|name| !name.is_empty() && taken.insert(name.clone()));
            values.extend(name.map(|name| Value { column, extra, name: name.into() }));
        }
        values
    }

    /// Counts the cells that were not understood, and gives dates the units that an axis would have.
    pub fn convert_values(&self, values: &[Value], unread: &[usize], groups: &mut [Group], document: &mut Document) {
        document.skip("values that are not numbers", values.iter().map(|value| unread[value.extra]).sum());
        let fills_with_text =
            |(&column, &unread): (&usize, &usize)| self.layout.kinds[column] == Kind::Empty && unread > 0;
        document.skip("columns", self.columns.extras.iter().zip(unread).filter(|&pair| fills_with_text(pair)).count());
        let each = self.columns.extras.len();
        for value in values.iter().filter(|value| self.layout.kinds[value.column] == Kind::Date) {
            let mut range: Option<[f64; 2]> = None;
            for group in groups.iter_mut() {
                date::run_past_midnight(group.extras.iter_mut().skip(value.extra).step_by(each));
                range = group.column(group.dimension + value.extra).fold(range, |range, time| widened(range, &[time]));
            }
            let Some([earliest, latest]) = range else { continue };
            let (origin, unit, name) = date::axis(earliest, latest);
            let times = groups.iter_mut().flat_map(|group| group.extras.iter_mut().skip(value.extra).step_by(each));
            times.for_each(|time| *time = (*time - origin) / unit);
            document.note(format!("the times in column {} are taken as {name}", self.layout.describe(value.column)));
        }
    }
}

impl Value {
    /// A number for each of the group's rows, or one if they all agree.
    pub fn of(&self, group: &Group) -> Column {
        Column::of_rows(&self.name, group.column(group.dimension + self.extra))
    }
}

//! Tables of points, as people and their spreadsheets save them.
//!
//! The first rows settle the separator, the header and the columns. One pass then reads all rows.

mod aerofoil;
mod axes;
mod cell;
mod columns;
mod curve;
mod date;
mod geo;
mod group;
mod grouping;
mod header;
mod heading;
mod hint;
mod ids;
mod layout;
mod notation;
mod order;
mod rows;
mod split;
mod summary;
mod values;
mod wrapping;

use rayon::prelude::*;

pub use self::curve::TableCurve;
use self::{
    group::Group,
    header::Meaning,
    layout::{Kind, Layout},
    notation::Evidence,
    rows::Table,
    split::Splitter,
    values::Value,
};
use super::{
    Document, Item, ReadOptions,
    error::{Result, malformed},
};
use crate::{Message, Stroke};

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Document> {
    let mut document = Document::new();
    if text.trim().split([',', '\t']).eq(super::rows::HEADER.split(',')) {
        return Ok(document);
    }
    let text: &str = &wrapping::removed(text);
    let splitter = Splitter::guess(text);
    let layout = Layout::of(&splitter)?;
    let rows = layout.sample.first().map_or(splitter.clone(), |first| splitter.starting_at(first));
    let mut columns = layout.columns(&rows, options)?;
    let notations = Evidence { rows: &rows, layout: &layout, options }.notations(&mut columns, &mut document)?;
    let table = Table { text, rows, layout, columns, notations, options };
    let (mut groups, unread) = table.groups(&mut document)?;
    let mut values = table.values(&unread);
    table.report_columns(&values, &mut document);
    table.order(&mut groups, &mut document);
    let mut groups = table.complete(groups, &mut document);
    if groups.is_empty() {
        return Err(malformed("no row has all its coordinates"));
    }
    if let (Some(single), 2..) = (groups.iter().find(|group| group.len() == 1), groups.len()) {
        document.note(format!("the curve on line {} has only one point, so it is a dot", single.line(0)));
    }
    table.convert_axes(&mut groups, &mut document)?;
    table.convert_values(&values, &unread, &mut groups, &mut document);
    if let ([group], 2) = (groups.as_mut_slice(), table.columns.axes.len())
        && let Some(outline) = aerofoil::lednicer_outline(&group.coordinates)
    {
        group.coordinates = outline;
        document.skip("columns", std::mem::take(&mut values).len());
        document.note("the first row counts the points of an aerofoil's two surfaces, which are joined at the nose");
    }
    let kind =
        options.table_curve.unwrap_or(if table.layout.is_ours() { TableCurve::Polyline } else { TableCurve::Smooth });
    let x_is_time = table.layout.kinds[table.columns.axes[0]] == Kind::Date;
    let item = |(index, group): (usize, Group)| -> Result<Item> {
        let (line, columns) = (group.line(0), values.iter().map(|value| value.of(&group)).collect());
        let curve = kind
            .through(group.coordinates, group.dimension, options.closed, x_is_time, columns)
            .map_err(|error| error.at_line(line).in_curve(index))?;
        Ok(Item { name: group.name, ..Item::new(curve, Stroke::default()) })
    };
    // Collecting all results first keeps the error that is reported the same on every run.
    for item in groups.into_par_iter().enumerate().map(item).collect::<Vec<Result<Item>>>() {
        document.push(item?);
    }
    Ok(document)
}

impl Table<'_> {
    fn report_columns(&self, values: &[Value], document: &mut Document) {
        let Self { layout, columns, .. } = self;
        document.skip("title lines", layout.title_lines);
        let used = [&columns.axes, &columns.ids, &columns.hemispheres];
        let is_used = |column: &usize| used.iter().any(|used| used.contains(column)) || layout.is_ours();
        let others = || layout.all().filter(|column| !is_used(column) && layout.kinds[*column] != Kind::Empty);
        let is_value = |column: &usize| values.binary_search_by_key(column, |value| value.column).is_ok();
        document.skip("columns", others().filter(|column| !is_value(column)).count());
        if self.options.columns.is_empty() && (others().count() > 0 || !(2..=3).contains(&columns.axes.len())) {
            let notice = format!("the coordinates are the columns {}; ", layout.describe_all(columns.axes.clone()));
            document.note(Message::from(notice).option("columns").text(" chooses others"));
        }
        for &column in columns.axes.iter().filter(|&&column| layout.names[column].meaning == Meaning::Date) {
            if layout.kinds[column] == Kind::Number {
                document.note(format!("column {} holds numbers, which are not read as dates", layout.describe(column)));
            }
        }
        let is_unused_id =
            |&column: &usize| (layout.names[column].meaning, layout.kinds[column]) == (Meaning::Curve, Kind::Empty);
        if let (Some(column), [], None) = (layout.all().find(is_unused_id), &*columns.ids, &self.options.id_column) {
            document.note(format!("column {} is empty, so all rows are one curve", layout.describe(column)));
        }
        if !columns.ids.is_empty() && self.options.id_column.is_none() && !layout.is_ours() {
            let notice = format!("each value of {} is one curve; ", layout.describe_all(columns.ids.clone()));
            document.note(Message::from(notice).option("id_column").text(" names another column, or none"));
        }
    }
}

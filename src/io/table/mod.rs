//! Tables of points, as people and their spreadsheets save them.
//!
//! The first rows settle the separator, the header and the columns. One pass then reads all rows into groups,
//! which are ordered, parted at their gaps, converted, and made into curves.

mod aerofoil;
mod axes;
mod block;
mod cell;
mod columns;
mod curve;
mod date;
mod decimal;
mod footer;
mod gap_limit;
mod group;
mod grouping;
pub(super) mod header;
mod heading;
mod hint;
mod ids;
mod kind;
mod layout;
mod notation;
mod order;
mod pieces;
mod row;
mod rows;
mod separator;
mod split;
mod start;
mod summary;
mod values;
mod wrapping;

pub use self::{curve::TableCurve, gap_limit::GapLimit, header::names_a_time};
use self::{
    group::Group, header::Meaning, kind::Kind, layout::Layout, notation::Evidence, row::Table, split::Splitter,
    values::Values,
};
use super::{
    Document, Item, ReadOptions,
    error::{Result, malformed},
};
use crate::{Curve, Message, Stroke, platform::threads::prelude::*};

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Document> {
    let mut document = Document::new();
    if text.trim().split([',', '\t']).take(7).eq(super::rows::HEADER.split(',')) {
        return Ok(document);
    }
    let text: &str = &wrapping::removed(text);
    let splitter = Splitter::guess(text);
    let layout = Layout::of(&splitter, options)?;
    let rows = layout.sample.first().map_or(splitter.clone(), |first| splitter.starting_at(first));
    let mut columns = layout.columns(&rows, options)?;
    let notations = Evidence { rows: &rows, layout: &layout, options }.notations(&mut columns, &mut document)?;
    let table = Table { text, rows, layout, columns, notations, options };
    let (groups, unread) = table.groups(&mut document)?;
    table.report_columns(&mut document);
    let mut groups = table.arranged(groups, &mut document)?;
    table.convert_axes(&mut groups, &mut document);
    let mut values = table.values(&unread, &mut groups, &mut document);
    table.count_unread_columns(&values, &mut document);
    if let ([group], 2, false) = (groups.as_mut_slice(), table.columns.axes.len(), options.series)
        && let Some(outline) = aerofoil::lednicer_outline(&group.coordinates)
    {
        group.coordinates = outline;
        document.skip("columns", std::mem::take(&mut values).len());
        document.note("the first row counts the points of an aerofoil's two surfaces, which are joined at the nose");
    }
    table.add_curves(groups, &values, &mut document)?;
    Ok(document)
}

impl<'a> Table<'a> {
    /// A group for each curve, with its rows in order and complete.
    fn arranged(&self, mut groups: Vec<Group<'a>>, document: &mut Document) -> Result<Vec<Group<'a>>> {
        self.order(&mut groups, document);
        if self.columns.is_geographic {
            self.to_degrees_and_metres(&mut groups)?;
            self.clear_unfixed_places(&mut groups);
        }
        groups = self.split_at_jumps(groups);
        if self.options.series {
            groups = self.split_into_series(&groups);
        }
        groups = self.complete(groups, document);
        if groups.is_empty() {
            return Err(malformed("no row has all its coordinates"));
        }
        if let (Some(single), 2..) = (groups.iter().find(|group| group.len() == 1), groups.len()) {
            document.note(format!("the curve on line {} has only one point, so it is a dot", single.line(0)));
        }
        Ok(groups)
    }

    fn add_curves(&self, mut groups: Vec<Group<'_>>, values: &Values<'_>, document: &mut Document) -> Result<()> {
        let kind: TableCurve = self.options.table_curve.unwrap_or(TableCurve::Polyline);
        // Places are projected and cut as polylines, and only then get their kind of curve.
        let first_kind: TableCurve = if self.columns.is_geographic { TableCurve::Polyline } else { kind };
        let x_is_time = self.layout.kinds[self.columns.axes[0]] == Kind::Date;
        let curve = |(index, group): (usize, &mut Group<'_>)| -> Result<Curve> {
            let numbers = values.numbers_of(group);
            group.extras = Vec::new();
            first_kind
                .through(
                    std::mem::take(&mut group.coordinates),
                    group.dimension,
                    self.options.closed,
                    x_is_time,
                    numbers,
                )
                .map_err(|error| error.at_line(group.line(0)).in_curve(index))
        };
        // Collecting all results first keeps the error that is reported the same on every run.
        let results: Vec<Result<Curve>> = groups.par_iter_mut().enumerate().map(curve).collect();
        let mut curves: Vec<Curve> = results.into_iter().collect::<Result<_>>()?;
        values.tag(&mut curves)?;
        let stroke = Stroke::default();
        let item = |(curve, group): (Curve, Group<'_>)| Item { name: group.name, ..Item::new(curve, stroke.clone()) };
        document.extend(curves.into_iter().zip(groups).map(item));
        if self.columns.is_geographic {
            document.project(self.options.projection)?;
        }
        for (index, item) in document.items.iter_mut().enumerate().filter(|_| kind != first_kind) {
            item.curve = kind.through_points_of(&item.curve).map_err(|error| error.in_curve(index))?;
        }
        Ok(())
    }

    /// The columns that hold something, and are neither coordinates nor ids.
    fn other_columns(&self) -> impl Iterator<Item = usize> {
        let used = [&self.columns.axes, &self.columns.ids, &self.columns.hemispheres];
        let is_used = move |column: &usize| self.layout.is_ours() || used.iter().any(|used| used.contains(column));
        self.layout.all().filter(move |column| !is_used(column) && self.layout.kinds[*column] != Kind::Empty)
    }

    fn count_unread_columns(&self, values: &Values<'_>, document: &mut Document) {
        document.skip("columns", self.other_columns().filter(|&column| !values.has(column)).count());
    }

    fn report_columns(&self, document: &mut Document) {
        let Self { layout, columns, .. } = self;
        document.skip("title lines", layout.title_lines);
        let had_choice = self.other_columns().next().is_some() || !(2..=3).contains(&columns.axes.len());
        if self.options.columns.is_empty() && !self.options.series && had_choice {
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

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
mod header;
mod heading;
mod ids;
mod layout;
mod split;
mod summary;
mod values;
mod wrapping;

pub use self::curve::TableCurve;
use self::{
    header::Meaning,
    layout::{Kind, Layout},
    split::Splitter,
    values::{Group, Table},
};
use super::{
    Document, Item, ReadOptions,
    error::{Result, malformed},
};
use crate::{Stroke, fit::fill_gaps};

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Document> {
    let mut document = Document::new();
    if text.trim().split([',', '\t']).eq(super::rows::HEADER.split(',')) {
        return Ok(document);
    }
    let text: &str = &wrapping::removed(text);
    let splitter = Splitter::guess(text);
    let layout = Layout::of(&splitter)?;
    let columns = layout.columns(options)?;
    let rows = layout.sample.first().map_or(splitter.clone(), |first| splitter.starting_at(first));
    let table = Table { text, rows, layout, columns, options };
    let mut groups = table.groups(&mut document)?;
    table.report_columns(&mut document);
    let dimension = table.columns.axes.len();
    for group in &mut groups {
        if options.fill_missing {
            fill_gaps(&mut group.coordinates, dimension);
        }
        document.skip("rows with a missing coordinate", drop_incomplete(&mut group.coordinates, dimension));
    }
    groups.retain(|group| !group.coordinates.is_empty());
    if groups.is_empty() {
        return Err(malformed("no row has all its coordinates"));
    }
    if let (Some(single), 2..) = (groups.iter().find(|group| group.coordinates.len() == dimension), groups.len()) {
        document.note(format!("the curve on line {} has only one point, so it is a dot", single.line));
    }
    table.convert_axes(&mut groups, &mut document)?;
    if let ([group], 2) = (groups.as_mut_slice(), dimension)
        && let Some(outline) = aerofoil::lednicer_outline(&group.coordinates)
    {
        group.coordinates = outline;
        document.note("the first row counts the points of an aerofoil's two surfaces, which are joined at the nose");
    }
    let kind =
        options.table_curve.unwrap_or(if table.layout.is_ours() { TableCurve::Polyline } else { TableCurve::Smooth });
    for (index, Group { name, line, coordinates }) in groups.into_iter().enumerate() {
        let curve = kind
            .through(coordinates, dimension, options.closed, table.layout.kinds[table.columns.axes[0]] == Kind::Date)
            .map_err(|error| error.at_line(line).in_curve(index))?;
        document.push(Item { name: name.map(Into::into), ..Item::new(curve, Stroke::default()) });
    }
    Ok(document)
}

impl Table<'_> {
    fn report_columns(&self, document: &mut Document) {
        let Self { layout, columns, .. } = self;
        document.skip("title lines", layout.title_lines);
        let used = [&columns.axes, &columns.ids, &columns.hemispheres];
        let is_used = |column: &usize| used.iter().any(|used| used.contains(column)) || layout.is_ours();
        let unused =
            (0..layout.names.len()).filter(|column| !is_used(column) && layout.kinds[*column] != Kind::Empty).count();
        document.skip("columns", unused);
        if self.options.columns.is_empty() && (unused > 0 || columns.axes.len() == 1) {
            document.note(format!(
                "the coordinates are the columns {}; --columns chooses others",
                layout.describe_all(columns.axes.clone())
            ));
        }
        for &column in columns.axes.iter().filter(|&&column| layout.names[column].meaning == Meaning::Date) {
            if layout.kinds[column] == Kind::Number {
                document.note(format!("column {} holds numbers, which are not read as dates", layout.describe(column)));
            }
        }
        if !columns.ids.is_empty() && self.options.id_column.is_none() && !layout.is_ours() {
            document.note(format!(
                "each value of {} is one curve; --id-column none joins them",
                layout.describe_all(columns.ids.clone())
            ));
        }
    }
}

/// Returns how many points went.
fn drop_incomplete(coordinates: &mut Vec<f64>, dimension: usize) -> usize {
    let before = coordinates.len();
    if coordinates.iter().any(|value| value.is_nan()) {
        let complete = coordinates.chunks(dimension).filter(|point| !point.iter().any(|value| value.is_nan()));
        *coordinates = complete.flatten().copied().collect();
    }
    (before - coordinates.len()) / dimension
}

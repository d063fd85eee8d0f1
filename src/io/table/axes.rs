//! Axes that are not lengths as they stand.

use super::{
    group::Group,
    header::{Header, Meaning},
    kind::Kind,
    row::Table,
};
use crate::{
    DateScale,
    curve::values::widened,
    io::{
        Axis, Document,
        error::{Result, malformed},
        geo::check_place,
        units::Unit,
    },
};

impl Table<'_> {
    /// Turns dates into numbers and lengths into one unit, and tells the document what its axes are.
    pub fn convert_axes(&self, groups: &mut [Group<'_>], document: &mut Document) {
        if !self.columns.is_geographic && !self.options.series {
            self.to_one_unit(groups, document);
        }
        let dimension: usize = groups.first().map_or(0, |group| group.dimension);
        let mut axes: Vec<Axis> = Vec::new();
        for (index, &column) in self.columns.axes.iter().enumerate().take(dimension) {
            let header = &self.layout.names[column];
            let unit = header.any_unit().map(str::to_owned);
            axes.push(Axis {
                name: Some(header.bare_name().to_owned()).filter(|name| !name.is_empty()),
                unit: unit.filter(|_| document.units.is_none() && !self.columns.is_geographic),
                dates: self.count_dates(column, index, groups, document),
            });
        }
        if let (true, [_, y], [_, _, others @ ..]) = (self.options.series, axes.as_mut_slice(), &*self.columns.axes) {
            // Several series share y, so it has no name, and only a unit that they all have.
            let first = &self.layout.names[self.columns.axes[1]];
            y.name.take_if(|_| !others.is_empty());
            y.unit.take_if(|_| others.iter().any(|&other| self.layout.names[other].any_unit() != first.any_unit()));
        }
        if self.columns.is_geographic {
            axes[0].name = Some("east".into());
            axes[1].name = Some("north".into());
        }
        let says_nothing = |(axis, letter): (&Axis, &str)| {
            axis.unit.is_none() && axis.dates.is_none() && axis.name.as_deref().is_none_or(|name| name == letter)
        };
        if !self.layout.is_ours() && !axes.iter().zip(["x", "y", "z"]).all(says_nothing) {
            document.coordinates.axes = axes;
        }
        document.coordinates.is_series = self.options.series;
    }

    /// Takes a column, if it holds dates, from seconds to the scale that suits their range. `index` is its place
    /// among the numbers of a group.
    pub fn count_dates(
        &self,
        column: usize,
        index: usize,
        groups: &mut [Group<'_>],
        document: &mut Document,
    ) -> Option<DateScale> {
        let times =
            groups.iter().filter(|_| self.layout.kinds[column] == Kind::Date).flat_map(|group| group.column(index));
        let [earliest, latest] = times.fold(None, |range, time| widened(range, &[time]))?;
        let mut scale = DateScale::spanning(earliest, latest);
        scale.is_time_of_day = self.layout.is_time_of_day(column);
        groups.iter_mut().flat_map(|group| group.column_mut(index)).for_each(|time| *time = scale.from_unix(*time));
        document.note(format!("the times in column {} are taken as {}", self.layout.describe(column), scale.counts()));
        Some(scale)
    }

    /// Axes in space share the first unit that is named. A chart's keep theirs, unless units are asked for.
    fn to_one_unit(&self, groups: &mut [Group<'_>], document: &mut Document) {
        let names: Vec<&Header> = self.columns.axes.iter().map(|&column| &self.layout.names[column]).collect();
        let Some(common) = names.iter().find_map(|name| name.unit) else { return };
        let in_space = names.iter().all(|name| matches!(name.meaning, Meaning::Axis(_) | Meaning::Tangent(_)));
        if !in_space && names.iter().any(|name| name.unit.is_none()) {
            return;
        }
        let factors: Vec<f64> = names.iter().map(|name| name.unit.map_or(1.0, |unit| unit.per(common))).collect();
        if factors.iter().any(|&factor| factor != 1.0) {
            if !in_space && self.options.units.is_none() {
                return document.note("the coordinates are in different units, and are taken as they stand");
            }
            for point in points_mut(groups, factors.len()) {
                point.iter_mut().zip(&factors).for_each(|(value, factor)| *value *= factor);
            }
            document.note(format!("the coordinates are in different units, and are all taken to {}", common.symbol()));
        }
        document.units = Some(common.symbol().into());
    }

    /// Takes longitudes and latitudes to degrees and heights to metres, and refuses what is then no place.
    pub fn to_degrees_and_metres(&self, groups: &mut [Group<'_>]) -> Result<()> {
        for (axis, &column) in self.columns.axes.iter().enumerate() {
            let name = &self.layout.names[column];
            let factor: f64 = match name.unit {
                _ if axis < 2 && self.layout.kinds[column] == Kind::Date => {
                    let column = self.layout.describe(column);
                    return Err(malformed(format!("column {column} has minutes and seconds: give decimal degrees")));
                }
                _ if axis < 2 && name.is_in_radians() => 1f64.to_degrees(),
                Some(unit) if axis >= 2 => unit.per(Unit::named("m")?),
                _ => continue,
            };
            points_mut(groups, self.columns.axes.len()).for_each(|point| point[axis] *= factor);
        }
        for group in groups {
            for (row, point) in group.coordinates.chunks_exact(group.dimension).enumerate() {
                check_place(point).map_err(|error| error.at_line(group.line(row)))?;
            }
        }
        Ok(())
    }
}

fn points_mut<'a>(groups: &'a mut [Group<'_>], dimension: usize) -> impl Iterator<Item = &'a mut [f64]> {
    groups.iter_mut().flat_map(move |group| group.coordinates.chunks_mut(dimension))
}

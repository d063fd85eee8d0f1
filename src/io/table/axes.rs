//! Axes that are not lengths as they stand.

use super::{
    date, geo,
    group::Group,
    header::{Header, Meaning},
    layout::Kind,
    rows::Table,
};
use crate::io::{
    Document,
    error::{Result, malformed},
    units::Unit,
};

impl Table<'_> {
    /// Turns dates, latitudes and longitudes into lengths.
    pub fn convert_axes(&self, groups: &mut [Group], document: &mut Document) -> Result<()> {
        let dimension = self.columns.axes.len();
        if self.columns.is_geographic {
            self.to_degrees_and_metres(groups)?;
        } else {
            self.to_one_unit(groups, document);
        }
        for (axis, &column) in
            self.columns.axes.iter().enumerate().filter(|(_, column)| self.layout.kinds[**column] == Kind::Date)
        {
            for group in groups.iter_mut() {
                date::run_past_midnight(group.coordinates.iter_mut().skip(axis).step_by(dimension));
            }
            let times = || points(groups, dimension).map(|point| point[axis]);
            let (origin, unit, name) =
                date::axis(times().fold(f64::INFINITY, f64::min), times().fold(f64::NEG_INFINITY, f64::max));
            points_mut(groups, dimension).for_each(|point| point[axis] = (point[axis] - origin) / unit);
            document.note(format!("the times in column {} are taken as {name}", self.layout.describe(column)));
        }
        if self.columns.is_geographic {
            let lines = groups.iter().flat_map(|group| (0..group.len()).map(|row| group.line(row)));
            if let Some(([east, north, ..], line)) =
                points(groups, dimension).zip(lines).find(|(point, _)| point[0].abs() > 360.0 || point[1].abs() > 90.0)
            {
                let message = format!("latitude {north} with longitude {east} is not a place in degrees");
                return Err(malformed(message).at_line(line));
            }
            let map = geo::Map::around(points(groups, dimension).map(|point| [point[0], point[1]]));
            for point in points_mut(groups, dimension) {
                [point[0], point[1]] = map.project([point[0], point[1]]);
            }
            let [east, north] = map.centre();
            document.note(format!(
                "places are projected to metres east and north of latitude {north:.6}, longitude {east:.6}"
            ));
            document.units = Some("m".into());
            document.orientation = Some(crate::Orientation::ZUp);
        }
        Ok(())
    }

    /// Axes in space share the first unit that is named. A chart's keep theirs, unless units are asked for.
    fn to_one_unit(&self, groups: &mut [Group], document: &mut Document) {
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

    fn to_degrees_and_metres(&self, groups: &mut [Group]) -> Result<()> {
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
        Ok(())
    }
}

fn points(groups: &[Group], dimension: usize) -> impl Iterator<Item = &[f64]> {
    groups.iter().flat_map(move |group| group.coordinates.chunks(dimension))
}

fn points_mut(groups: &mut [Group], dimension: usize) -> impl Iterator<Item = &mut [f64]> {
    groups.iter_mut().flat_map(move |group| group.coordinates.chunks_mut(dimension))
}

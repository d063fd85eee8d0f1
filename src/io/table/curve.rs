//! The curve that a table's points define.

use std::str::FromStr;

use crate::{
    Curve, Definition, Family, Message,
    curve::Column,
    io::{
        FileError,
        error::{Result, ambiguous, quoted, unsupported},
    },
};

/// The curve that a table's points define. It parses from its name in lower case, such as
/// `catmull-rom`. A single point is a dot in all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TableCurve {
    /// Through all points, as [`Curve::spline_through`] makes it.
    Smooth,
    /// Straight lines, which is the default.
    Polyline,
    /// Straight lines, in as many dimensions as the table has columns of numbers. These are points to fit, so by
    /// default a row without coordinates is passed over.
    Points,
    /// One Bézier curve with the points as its control points.
    Bezier,
    /// Through all points, with the second half of the columns as their tangents.
    Hermite,
    /// The uniform cubic B-spline.
    BSpline,
    /// The uniform Catmull-Rom spline through all points.
    CatmullRom,
    /// The beta-spline with bias 1 and tension 0.
    Beta,
    /// The clamped B-spline: cubic, if there are points enough.
    Nurbs,
}

/// A polyline of more rows than this keeps its coordinates where they were read to.
const LONG: usize = 1 << 12;

const NAMES: [(&str, TableCurve); 9] = [
    ("smooth", TableCurve::Smooth),
    ("polyline", TableCurve::Polyline),
    ("points", TableCurve::Points),
    ("bezier", TableCurve::Bezier),
    ("hermite", TableCurve::Hermite),
    ("bspline", TableCurve::BSpline),
    ("catmull-rom", TableCurve::CatmullRom),
    ("beta", TableCurve::Beta),
    ("nurbs", TableCurve::Nurbs),
];

impl FromStr for TableCurve {
    type Err = FileError;

    fn from_str(name: &str) -> Result<Self> {
        let found = NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, curve)| curve);
        found.ok_or_else(|| {
            unsupported(format!("{} is none of {}", quoted(name), NAMES.map(|(name, _)| name).join(", ")))
        })
    }
}

impl TableCurve {
    /// The curve on the points and values of a polyline or a dot.
    pub(super) fn through_points_of(self, line: &Curve) -> Result<Curve> {
        let values = line.own_values().map(|(name, numbers)| Column::of_curve(name, numbers)).collect();
        let curve = self.through(line.coordinates().to_vec(), line.dimension(), line.is_closed(), false, values)?;
        Ok(curve.with_tags_of(line))
    }

    /// Each of `values` has a number for each row, or one for all.
    pub(super) fn through(
        self,
        mut coordinates: Vec<f64>,
        mut dimension: usize,
        closed: bool,
        x_is_time: bool,
        mut values: Vec<Column>,
    ) -> Result<Curve> {
        let wraps = matches!(self, Self::Polyline | Self::Points | Self::BSpline | Self::CatmullRom | Self::Beta);
        let returns = coordinates.len() > dimension && coordinates.ends_with(&coordinates[..dimension]);
        if closed && wraps && returns {
            coordinates.truncate(coordinates.len() - dimension);
        } else if closed && !wraps && !returns {
            coordinates.extend_from_within(..dimension);
        }
        let count = coordinates.len() / dimension;
        for column in values.iter_mut().filter(|column| column.per_point && column.numbers.len() != count) {
            column.numbers = column.numbers.iter().copied().cycle().take(count).collect();
        }
        let mut tangents: Vec<f64> = Vec::new();
        if self == Self::Hermite {
            if dimension % 2 == 1 {
                let message = Message::from("a Hermite curve takes as many ").option("columns");
                return Err(ambiguous(message.text(" for its tangents as for its points")));
            }
            dimension /= 2;
            let half = |skip: usize| -> Vec<f64> {
                coordinates.chunks(dimension).skip(skip).step_by(2).flatten().copied().collect()
            };
            (coordinates, tangents) = (half(0), half(1));
        }
        let family: Family = match self {
            _ if count == 1 => return Ok(Curve::bezier([coordinates])?.with_columns(values)),
            Self::Smooth => return Ok(Curve::spline_through_rows(&coordinates, dimension, closed, x_is_time, values)?),
            Self::Polyline | Self::Points if count > LONG && !closed => {
                coordinates.shrink_to_fit();
                let lines = Curve::polylines_on_doubles(coordinates.into(), dimension, std::iter::once(0..count));
                return Ok(lines.map_err(|(_, error)| error)?.swap_remove(0).with_columns(values));
            }
            Self::Polyline | Self::Points => Family::Polyline,
            Self::Bezier => Family::Bezier,
            Self::Hermite => Family::Hermite,
            Self::BSpline => Family::BSpline,
            Self::CatmullRom => Family::CatmullRom,
            Self::Beta => Family::Beta,
            Self::Nurbs => Family::Nurbs,
        };
        let definition = Definition {
            closed,
            tangents: (family == Family::Hermite).then_some(tangents),
            through_ends: (family == Family::CatmullRom).then_some(!closed),
            degree: (family == Family::Nurbs).then_some(3.min(count - 1)),
            ..Definition::new(family, dimension, coordinates)
        };
        Ok(definition.into_curve()?.with_columns(values))
    }
}

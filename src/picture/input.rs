//! How files are read.

use std::fmt;

use super::{
    error::{OptionError, require_for},
    kind::{Kind, Limits},
    options::{given, options, serde_as_text},
};
use crate::{
    io::{Format, GapLimit, Projection, ReadOptions, TableCurve},
    scene::names::names,
};

/// A table's decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// As in 1.5.
    Point,
    /// As in 1,5.
    Comma,
}

/// The order of a table's dates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// 01/02/2024 is in February.
    DayFirst,
    /// 01/02/2024 is in January.
    MonthFirst,
}

/// What a table's row without coordinates does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MissingRows {
    /// The curve goes on to the next row.
    Skip,
    /// It leaves a gap.
    Break,
}

names! {
    DecimalMark { Point = "point", Comma = "comma" }
    DateOrder { DayFirst = "day-first", MonthFirst = "month-first" }
    MissingRows { Skip = "skip", Break = "break" }
}

const CURVES: &[&str] =
    &["smooth", "polyline", "points", "bezier", "hermite", "bspline", "catmull-rom", "beta", "nurbs"];

impl fmt::Display for TableCurve {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(CURVES.iter().find(|name| name.parse().ok() == Some(*self)).ok_or(fmt::Error)?)
    }
}

serde_as_text!(DecimalMark, DateOrder, MissingRows, Format, TableCurve, GapLimit, Projection);

const BALLS: Kind = Kind::Repeated(&Kind::Numbers(4, Limits::Any));

options! {
    /// How files are read, and which of their curves.
    InputOptions, "Input" {
        /// Read as this format, which is named as its files end [default: by content]
        input_format: Option<Format> = Kind::Text, "FORMAT";
        /// Keep only this layer, even if it is hidden; can be repeated
        layer: Vec<String> = Kind::Repeated(&Kind::Text), "NAME";
        /// Convert to these units: mm, cm, m, in, ft, px and others
        units: Option<String> = Kind::Text, "UNITS";
        /// The units of a file that names none, or the wrong ones
        input_units: Option<String> = Kind::Text, "UNITS";
        /// A table's coordinates, by header or by number from 1
        columns: Vec<String> = Kind::Columns, "X,Y[,Z]";
        /// The column that says which curve a row belongs to, or `none`
        id_column: Option<String> = Kind::Column, "COLUMN";
        /// Order the rows of each of a table's curves by this column, or `none` [default: by a time that runs backwards]
        sort_by: Option<String> = Kind::Column, "COLUMN";
        /// A table's decimal mark, where its numbers do not show it
        decimal: Option<DecimalMark> = Kind::Choice(DecimalMark::NAMES), "MARK";
        /// The order of a table's dates, where they do not show it
        dates: Option<DateOrder> = Kind::Choice(DateOrder::NAMES), "ORDER";
        /// Whether a table's row without coordinates ends its curve or is passed over [default: break; skip in `fit`]
        missing: Option<MissingRows> = Kind::Choice(MissingRows::NAMES), "RULE";
        /// Fill a table's missing inner values linearly, instead of leaving their rows out
        fill_missing: bool = Kind::Flag;
        /// What a table's points define [default: polyline]
        curve: Option<TableCurve> = Kind::Choice(CURVES), "TYPE";
        /// End a table's curve where a column jumps by more than this, such as time=10min; can be repeated
        split_gaps: Vec<GapLimit> = Kind::Repeated(&Kind::Text), "COLUMN=MOST";
        /// Read a table's first column as x, and each other one as a curve that is named by its header
        series: bool = Kind::Flag;
        /// How longitudes and latitudes become metres [default: auto]
        projection: Option<Projection> = Kind::Choice(Projection::NAMES), "NAME";
        /// Return a table's curves to their first point
        closed: bool = Kind::Flag;
        /// Keep the whole curves that pass through this ball; can be repeated, and all must hold
        through: Vec<[f64; 4]> = BALLS, "X,Y,Z,R";
        /// Leave out the curves that pass through this ball; can be repeated
        avoid: Vec<[f64; 4]> = BALLS, "X,Y,Z,R";
        /// Keep the whole curves that pass through this NIfTI volume's voxels that are not 0; can be repeated
        mask: Vec<String> = Kind::Repeated(&Kind::Text), "FILE";
        /// Leave out the curves that pass through this NIfTI volume's voxels that are not 0; can be repeated
        avoid_mask: Vec<String> = Kind::Repeated(&Kind::Text), "FILE";
        /// Leave out curves shorter than this
        min_length: Option<f64> = Kind::Number(Limits::NotNegative), "LENGTH";
        /// Keep at most this many curves, picked at random
        subsample: Option<usize> = Kind::Whole(0, usize::MAX as u64), "N";
        /// The seed that picks them [default: 0]
        seed: Option<u64> = Kind::Whole(0, u64::MAX), "N";
    }
}

impl InputOptions {
    fn check_together(&self) -> Result<(), OptionError> {
        require_for(given!(self, subsample), given!(self, [seed]))?;
        // The read options know their own limits. One option at a time tells whose limit it is.
        let parts = [
            ("units", Self { units: self.units.clone(), ..Self::default() }),
            ("input_units", Self { input_units: self.input_units.clone(), ..Self::default() }),
            ("avoid", Self { avoid: self.avoid.clone(), ..Self::default() }),
            ("through", Self { through: self.through.clone(), ..Self::default() }),
        ];
        for (name, part) in parts {
            part.read_options().validate().map_err(|error| OptionError::value(format!(": {error}")).about(name))?;
        }
        self.read_options().validate().map_err(|error| OptionError::value(error.message()))
    }

    /// The options for [`Document::open_with`](crate::io::Document::open_with). A picture also gives them its
    /// [background](ReadOptions::with_background).
    pub fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::default()
            .with_layers(&self.layer)
            .with_columns(&self.columns)
            .with_closed(self.closed)
            .with_series(self.series)
            .with_projection(self.projection.unwrap_or_default())
            .with_fill_missing(self.fill_missing)
            .with_min_length(self.min_length.unwrap_or(0.0));
        options = self.input_format.into_iter().fold(options, ReadOptions::with_format);
        options = self.units.as_deref().into_iter().fold(options, ReadOptions::with_units);
        options = self.input_units.as_deref().into_iter().fold(options, ReadOptions::with_input_units);
        options = self.id_column.as_deref().into_iter().fold(options, ReadOptions::with_id_column);
        options = self.sort_by.as_deref().into_iter().fold(options, ReadOptions::with_sort_by);
        options = self.curve.into_iter().fold(options, ReadOptions::with_table_curve);
        options = self.split_gaps.iter().cloned().fold(options, ReadOptions::with_split_gaps);
        if let Some(mark) = self.decimal {
            options = options.with_decimal_comma(mark == DecimalMark::Comma);
        }
        if let Some(order) = self.dates {
            options = options.with_day_first(order == DateOrder::DayFirst);
        }
        if let Some(rule) = self.missing {
            options = options.with_break_at_missing(rule == MissingRows::Break);
        }
        for &[x, y, z, radius] in &self.through {
            options = options.with_through([x, y, z], radius);
        }
        for &[x, y, z, radius] in &self.avoid {
            options = options.with_avoid([x, y, z], radius);
        }
        options = self.mask.iter().fold(options, ReadOptions::with_mask_file);
        options = self.avoid_mask.iter().fold(options, ReadOptions::with_avoid_mask_file);
        if let Some(count) = self.subsample {
            options = options.with_subsample(count, self.seed.unwrap_or(0));
        }
        options
    }
}

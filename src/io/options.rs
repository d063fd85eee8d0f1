//! How to read a file.

use std::{borrow::Cow, fmt, path::PathBuf, sync::Arc};

use super::{Document, FileError, Format, GapLimit, Projection, TableCurve, Volume, glimpses::Glimpses, units::Unit};
use crate::{Color, scene::error::require};

/// How to read a file. The default reads all of it, as it is.
#[derive(Clone, Debug)]
#[must_use]
pub struct ReadOptions {
    pub(super) format: Option<Format>,
    pub(super) layers: Vec<String>,
    pub(super) units: Option<String>,
    pub(super) input_units: Option<String>,
    pub(super) columns: Vec<String>,
    pub(super) id_column: Option<String>,
    pub(super) sort_by: Option<String>,
    pub(super) decimal_comma: Option<bool>,
    pub(super) day_first: Option<bool>,
    pub(super) fill_missing: bool,
    pub(super) break_at_missing: Option<bool>,
    pub(super) gap_limits: Vec<GapLimit>,
    pub(super) series: bool,
    pub(super) projection: Projection,
    pub(super) table_curve: Option<TableCurve>,
    pub(super) closed: bool,
    pub(super) min_length: f64,
    pub(super) balls: Vec<([f64; 3], f64)>,
    pub(super) avoided_balls: Vec<([f64; 3], f64)>,
    /// Each with whether a curve must pass through it, or else must not.
    pub(super) masks: Vec<(Volume, bool)>,
    mask_files: Vec<(PathBuf, bool)>,
    pub(super) subsample: Option<(usize, u64)>,
    pub(super) background: Color,
    unpack_limit: Option<usize>,
    progress: Option<Progress>,
    pub(super) glimpses: Option<Glimpses>,
}

#[derive(Clone)]
struct Progress(Arc<dyn Fn(f64) + Send + Sync>);

impl fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Progress")
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            layers: Vec::new(),
            units: None,
            input_units: None,
            columns: Vec::new(),
            id_column: None,
            sort_by: None,
            decimal_comma: None,
            day_first: None,
            fill_missing: false,
            break_at_missing: None,
            gap_limits: Vec::new(),
            series: false,
            projection: Projection::Auto,
            table_curve: None,
            closed: false,
            min_length: 0.0,
            balls: Vec::new(),
            avoided_balls: Vec::new(),
            masks: Vec::new(),
            mask_files: Vec::new(),
            subsample: None,
            background: Color::WHITE,
            unpack_limit: None,
            progress: None,
            glimpses: None,
        }
    }
}

impl ReadOptions {
    /// Sets the format, instead of recognising it.
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Keeps only the curves on these layers, in any letter case. Naming a hidden layer shows it.
    pub fn with_layers(self, layers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { layers: layers.into_iter().map(Into::into).collect(), ..self }
    }

    /// Converts the coordinates to these units: `mm`, `cm`, `m`, `in`, `ft`, `px` and others.
    pub fn with_units(self, units: &str) -> Self {
        Self { units: Some(units.to_owned()), ..self }
    }

    /// Says what units the file is in, where it names none or the wrong ones.
    pub fn with_input_units(self, units: &str) -> Self {
        Self { input_units: Some(units.to_owned()), ..self }
    }

    /// Chooses a table's coordinates, each by its header or by its number from 1.
    pub fn with_columns(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { columns: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Chooses the column that says which curve a table's row belongs to, or `none`.
    pub fn with_id_column(self, column: &str) -> Self {
        Self { id_column: Some(column.to_owned()), ..self }
    }

    /// Orders the rows of each of a table's curves by a column of numbers or dates. Ties keep their order.
    ///
    /// By default they are sorted by a time that runs backwards, and `none` keeps the file's order.
    pub fn with_sort_by(self, column: &str) -> Self {
        Self { sort_by: Some(column.to_owned()), ..self }
    }

    /// Says whether a table's decimal mark is a comma or a point, where its numbers do not show it.
    pub fn with_decimal_comma(self, comma: bool) -> Self {
        Self { decimal_comma: Some(comma), ..self }
    }

    /// Says whether a table's 01/02/2024 is in February or January, where its dates do not show it.
    pub fn with_day_first(self, day_first: bool) -> Self {
        Self { day_first: Some(day_first), ..self }
    }

    /// Sets whether a table's missing inner values are filled in linearly. Otherwise their rows are left out.
    pub fn with_fill_missing(self, fill: bool) -> Self {
        Self { fill_missing: fill, ..self }
    }

    /// Sets whether a table's row that lacks a coordinate ends its curve, as it does by default. Otherwise it is
    /// passed over.
    pub fn with_break_at_missing(self, ends_curve: bool) -> Self {
        Self { break_at_missing: Some(ends_curve), ..self }
    }

    /// Ends a table's curve wherever a column jumps by more than a limit. Each call adds a limit.
    pub fn with_split_gaps(mut self, limit: GapLimit) -> Self {
        self.gap_limits.push(limit);
        self
    }

    /// Sets whether a table's first [column](Self::with_columns) is x, and each other one a curve that is named by
    /// its header.
    pub fn with_series(self, series: bool) -> Self {
        Self { series, ..self }
    }

    /// Sets how longitudes and latitudes become metres.
    pub fn with_projection(self, projection: Projection) -> Self {
        Self { projection, ..self }
    }

    /// Sets the curve that a table's points define. The default is a polyline.
    pub fn with_table_curve(self, curve: TableCurve) -> Self {
        Self { table_curve: Some(curve), ..self }
    }

    /// Sets whether a table's curves return to their first point.
    pub fn with_closed(self, closed: bool) -> Self {
        Self { closed, ..self }
    }

    /// Leaves out curves shorter than this, in the units after conversion.
    pub fn with_min_length(self, length: f64) -> Self {
        Self { min_length: length, ..self }
    }

    /// Keeps only the curves that [pass through](crate::Curve::passes_through) this ball, in the units
    /// after conversion. Each call adds a ball, and a curve must pass through them all.
    pub fn with_through(mut self, centre: [f64; 3], radius: f64) -> Self {
        self.balls.push((centre, radius));
        self
    }

    /// Leaves out the curves that pass through this ball, in the units after conversion. Each call adds a ball.
    pub fn with_avoid(mut self, centre: [f64; 3], radius: f64) -> Self {
        self.avoided_balls.push((centre, radius));
        self
    }

    /// Keeps only the curves that [cross](Volume::is_crossed_by) this mask, in the file's own units. Each call adds
    /// a mask, and a curve must cross them all.
    pub fn with_mask(mut self, mask: Volume) -> Self {
        self.masks.push((mask, true));
        self
    }

    /// Leaves out the curves that cross this mask. Each call adds a mask.
    pub fn with_avoid_mask(mut self, mask: Volume) -> Self {
        self.masks.push((mask, false));
        self
    }

    /// [`with_mask`](Self::with_mask) for a NIfTI file, which is read whenever curves are.
    pub fn with_mask_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.mask_files.push((path.into(), true));
        self
    }

    /// [`with_avoid_mask`](Self::with_avoid_mask) for a NIfTI file, which is read whenever curves are.
    pub fn with_avoid_mask_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.mask_files.push((path.into(), false));
        self
    }

    /// Keeps at most `count` curves, in their order. The same seed always picks the same ones.
    pub fn with_subsample(self, count: usize, seed: u64) -> Self {
        Self { subsample: Some((count, seed)), ..self }
    }

    /// Sets the colour that DXF curves and the outlines of SVG fills must show on, white by default.
    pub fn with_background(self, background: impl Into<Color>) -> Self {
        Self { background: background.into(), ..self }
    }

    /// Sets the most bytes that a gzipped file may unpack to. The default is 100 times its size, and at least 256 MiB.
    pub fn with_unpack_limit(self, bytes: usize) -> Self {
        Self { unpack_limit: Some(bytes), ..self }
    }

    /// Sets a function that hears now and then what share of the file has been read, from 0 to 1.
    pub fn with_progress(self, report: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Progress(Arc::new(report))), ..self }
    }

    /// Sets a function that is shown a sample of what has been read so far, on any thread, a few times while
    /// a TCK or TRK file of over two million points is read. A sample has about 250,000.
    pub fn with_glimpses(self, show: impl Fn(Document) + Send + Sync + 'static) -> Self {
        Self { glimpses: Some(Glimpses(Arc::new(show))), ..self }
    }

    /// Refuses options that no file could be read with, such as an unknown unit. Reading checks this first.
    pub fn validate(&self) -> Result<(), FileError> {
        self.units.iter().chain(&self.input_units).try_for_each(|units| Unit::named(units).map(drop))?;
        for &(centre, radius) in self.balls.iter().chain(&self.avoided_balls) {
            centre.into_iter().try_for_each(|at| require(at.is_finite(), "a coordinate of the ball", at, "finite"))?;
            require(radius >= 0.0, "the ball's radius", radius, "0 or more")?;
        }
        Ok(require(self.min_length >= 0.0, "the least length", self.min_length, "0 or more")?)
    }

    /// The options once they are validated, and their masks are read.
    pub(super) fn prepared(&self) -> Result<Cow<'_, Self>, FileError> {
        self.validate()?;
        let mut prepared = Cow::Borrowed(self);
        for (path, must_cross) in &self.mask_files {
            prepared.to_mut().masks.push((Volume::open(path)?, *must_cross));
        }
        Ok(prepared)
    }

    /// The most bytes that so many packed ones may unpack to. Real curves pack 3 to 30 times, and a bomb 1,000 times.
    pub(super) fn unpack_limit(&self, packed: usize) -> usize {
        self.unpack_limit.unwrap_or(packed.saturating_mul(100).max(256 << 20))
    }

    /// A function to call with each offset reached in `total` bytes. It reports once a mebibyte.
    pub(super) fn meter(&self, total: usize) -> impl FnMut(usize) + '_ {
        let mut next: usize = 0;
        move |offset| {
            if offset >= next
                && let Some(Progress(report)) = &self.progress
            {
                next = offset + (1 << 20);
                report((offset as f64 / total.max(1) as f64).min(1.0));
            }
        }
    }

    /// Whether the layer was asked for by name.
    pub(super) fn names_layer(&self, layer: &str) -> bool {
        self.layers.iter().any(|wanted| super::text::same_letters(wanted, layer))
    }
}

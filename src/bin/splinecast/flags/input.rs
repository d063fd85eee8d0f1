//! Reading the files that a command names.

use std::{io::Read, path::Path};

use anyhow::Context;
use splinecast::io::{Document, Format, ReadOptions, TableCurve};

use super::values;
use crate::{
    progress::Progress,
    report::{Usage, plain},
};

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputFlags {
    /// Read as scene, svg, dxf, table, tck, trk, hair, obj or bcurve [default: by content]
    #[arg(long, value_name = "FORMAT")]
    input_format: Option<Format>,
    /// Keep only this layer, even if it is hidden; can be repeated
    #[arg(long, value_name = "NAME")]
    layer: Vec<String>,
    /// Convert to these units: mm, cm, m, in, ft, px and others
    #[arg(long)]
    units: Option<String>,
    /// The units of a file that names none, or the wrong ones
    #[arg(long, value_name = "UNITS")]
    input_units: Option<String>,
    /// A table's coordinates, by header or by number from 1
    #[arg(long, value_name = "X,Y[,Z]", value_delimiter = ',')]
    pub columns: Vec<String>,
    /// The column that says which curve a row belongs to, or `none`
    #[arg(long, value_name = "COLUMN")]
    id_column: Option<String>,
    /// Order the rows of each of a table's curves by this column
    #[arg(long, value_name = "COLUMN")]
    sort_by: Option<String>,
    /// A table's decimal mark, where its numbers do not show it
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// The order of a table's dates, where they do not show it
    #[arg(long, value_name = "ORDER", value_parser = ["day-first", "month-first"])]
    dates: Option<String>,
    /// Whether a table's row without coordinates is passed over, or ends its curve [default: skip]
    #[arg(long, value_name = "RULE", value_parser = ["skip", "break"])]
    missing: Option<String>,
    /// Fill a table's missing inner values linearly, instead of leaving their rows out
    #[arg(long)]
    fill_missing: bool,
    /// What a table's points define: smooth (the default), polyline, bezier, hermite, bspline,
    /// catmull-rom, beta or nurbs
    #[arg(long, value_name = "TYPE")]
    pub curve: Option<TableCurve>,
    /// Return a table's curves to their first point
    #[arg(long)]
    closed: bool,
    /// Keep the whole curves that pass through this ball; can be repeated, and all must hold
    #[arg(long, value_name = "X,Y,Z,R", value_parser = ball, allow_hyphen_values = true)]
    through: Vec<[f64; 4]>,
    /// Leave out curves shorter than this
    #[arg(long, value_name = "LENGTH", value_parser = values::not_negative)]
    min_length: Option<f64>,
    /// Keep at most this many curves, picked at random
    #[arg(long, value_name = "N")]
    pub subsample: Option<usize>,
    /// The seed that picks them [default: 0]
    #[arg(long, value_name = "N", requires = "subsample")]
    seed: Option<u64>,
}

fn ball(text: &str) -> Result<[f64; 4], String> {
    Some(values::numbers::<4>(text)?)
        .filter(|&[.., radius]| radius >= 0.0)
        .ok_or("the radius must not be negative".into())
}

impl InputFlags {
    /// The library's options for these flags.
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default()
            .with_layers(&self.layer)
            .with_columns(&self.columns)
            .with_closed(self.closed)
            .with_fill_missing(self.fill_missing)
            .with_break_at_missing(self.missing.as_deref() == Some("break"))
            .with_min_length(self.min_length.unwrap_or(0.0));
        if let Some(format) = self.input_format {
            options = options.with_format(format);
        }
        if let Some(units) = &self.units {
            options = options.with_units(units);
        }
        if let Some(units) = &self.input_units {
            options = options.with_input_units(units);
        }
        if let Some(column) = &self.id_column {
            options = options.with_id_column(column);
        }
        if let Some(column) = &self.sort_by {
            options = options.with_sort_by(column);
        }
        for &[x, y, z, radius] in &self.through {
            options = options.with_through([x, y, z], radius);
        }
        if let Some(mark) = &self.decimal {
            options = options.with_decimal_comma(mark == "comma");
        }
        if let Some(order) = &self.dates {
            options = options.with_day_first(order == "day-first");
        }
        if let Some(curve) = self.curve {
            options = options.with_table_curve(curve);
        }
        if let Some(count) = self.subsample {
            options = options.with_subsample(count, self.seed.unwrap_or(0));
        }
        options
    }

    /// Reads a file, or standard input for `-`, and prints its notices.
    pub fn read(&self, file: &Path) -> anyhow::Result<Document> {
        Self::read_with(file, self.options(), |_| {})
    }

    /// [`read`](Self::read) with options that a command has added to. `report` hears what share has been read.
    pub fn read_with(
        file: &Path,
        options: ReadOptions,
        report: impl Fn(f64) + Send + Sync + 'static,
    ) -> anyhow::Result<Document> {
        options.validate().map_err(|error| Usage(error.to_string()))?;
        let name = name_of(file);
        let input: Option<Vec<u8>> = (file == Path::new("-")).then(standard_input).transpose()?;
        let progress = Progress::new(format!("reading {}", plain(&name)), 1000);
        let bar = progress.bar.clone();
        let options = options.with_progress(move |share: f64| {
            bar.set_position((share * 1000.0) as u64);
            report(share);
        });
        let document = if let Some(bytes) = input {
            Document::from_bytes(&bytes, &options).map_err(|error| error.in_file(&name))
        } else {
            Document::open_with(file, &options)
        };
        drop(progress);
        let document = document?;
        document.notices().iter().for_each(|notice| log::warn!("{name}: {notice}"));
        let skipped: Vec<String> = document.skipped().map(|(kind, count)| format!("{kind} ({count})")).collect();
        if !skipped.is_empty() {
            log::warn!("{name}: left out: {}", skipped.join(", "));
        }
        if document.items().is_empty() {
            log::warn!("{name}: there are no curves");
        }
        Ok(document)
    }
}

fn standard_input() -> anyhow::Result<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::new();
    std::io::stdin().read_to_end(&mut bytes).context("standard input")?;
    Ok(bytes)
}

/// What messages call a FILE argument.
pub fn name_of(file: &Path) -> String {
    if file == Path::new("-") { "standard input".into() } else { file.display().to_string() }
}

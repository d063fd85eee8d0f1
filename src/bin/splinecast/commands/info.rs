//! The info command.

use std::{
    collections::BTreeMap,
    fmt::{self, Display},
    io::Write,
    mem::ManuallyDrop,
    path::PathBuf,
};

use rayon::prelude::*;
use serde::Serialize;
use splinecast::{
    DateScale, Family,
    io::{Axis, Document, Item},
};

use crate::{flags::InputFlags, report::plain};

/// The most entries of a list that the summary for people shows.
const SHOWN: usize = 20;
/// It shows fewer texts of each value, since they share a line.
const SHOWN_TEXTS: usize = 5;

#[derive(clap::Args)]
pub struct Args {
    /// A curve file; `-` is standard input
    file: PathBuf,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
}

#[derive(Serialize)]
struct Summary<'a> {
    format: Option<String>,
    curves: usize,
    spans: usize,
    control_points: usize,
    dimension: usize,
    length: f64,
    /// All zero without a curve.
    bounds: Corners,
    units: Option<&'a str>,
    y_down: bool,
    axes: &'a [Axis],
    projection: Option<String>,
    types: BTreeMap<String, u64>,
    layers: BTreeMap<&'a str, u64>,
    names: BTreeMap<&'a str, u64>,
    values: BTreeMap<&'a str, Range>,
    categories: BTreeMap<&'a str, Vec<&'a str>>,
    skipped: BTreeMap<&'a str, u64>,
    notices: Vec<&'a str>,
}

#[derive(Default, Serialize)]
struct Corners {
    min: [f64; 3],
    max: [f64; 3],
}

/// Both are null where a value is missing everywhere.
#[derive(Serialize)]
struct Range {
    min: Option<f64>,
    max: Option<f64>,
    /// The same two in ISO 8601, if they are dates.
    #[serde(skip_serializing_if = "Option::is_none")]
    dates: Option<[String; 2]>,
}

impl Range {
    fn of(range: Option<[f64; 2]>, scale: Option<DateScale>) -> Self {
        let dates = range.zip(scale).map(|(range, scale)| range.map(|number| scale.format(number)));
        Self { min: range.map(|[min, _]| min), max: range.map(|[_, max]| max), dates }
    }
}

impl Display for Range {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some([earliest, latest]) = &self.dates {
            return write!(formatter, "{earliest} to {latest}");
        }
        match self.min.zip(self.max) {
            Some((min, max)) => write!(formatter, "{} to {}", short(min), short(max)),
            None => formatter.write_str("missing"),
        }
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    // The system frees a million curves at the exit far sooner than we would.
    let document = ManuallyDrop::new(args.input.read(&args.file)?);
    let summary = Summary::of(&document);
    let text = if args.json { serde_json::to_string_pretty(&summary)? } else { summary.for_people() };
    Ok(writeln!(std::io::stdout(), "{text}")?)
}

impl<'a> Summary<'a> {
    fn of(document: &'a Document) -> Self {
        let curves = || document.items().iter().map(Item::curve);
        let in_parallel = || document.items().par_iter().map(Item::curve);
        let bounds = in_parallel().map(|curve| curve.bounds()).reduce_with(|a, b| a.union(&b));
        let dates = |name: &str| curves().find(|curve| curve.values(name).is_some())?.dates(name);
        // Adding in order gives the same digits on every run.
        let lengths: Vec<f64> = in_parallel().map(|curve| curve.length()).collect();
        Self {
            format: document.format().map(|format| format.to_string()),
            curves: curves().len(),
            spans: curves().map(|curve| curve.span_count()).sum(),
            control_points: curves().map(|curve| curve.point_count()).sum(),
            dimension: curves().map(|curve| curve.dimension()).max().unwrap_or(0),
            length: lengths.iter().fold(0.0, |sum, length| sum + length),
            bounds: bounds.map(|all| Corners { min: all.min().xyz(), max: all.max().xyz() }).unwrap_or_default(),
            units: document.units(),
            y_down: document.y_down(),
            axes: document.axes(),
            projection: document.projection().map(|projection| projection.to_string()),
            types: family_counts(curves().map(|curve| curve.family())),
            layers: counts(document.items().iter().filter_map(Item::layer)),
            names: counts(document.items().iter().filter_map(Item::name)),
            values: document
                .value_ranges()
                .into_iter()
                .map(|(name, range)| (name, Range::of(range, dates(name))))
                .collect(),
            categories: document.categories(),
            skipped: document.skipped().collect(),
            notices: document.notices().iter().map(|notice| &**notice).collect(),
        }
    }

    fn for_people(&self) -> String {
        let corner = |point: [f64; 3]| -> String {
            point[..self.dimension.clamp(1, 3)].iter().map(|&value| short(value)).collect::<Vec<String>>().join(", ")
        };
        let bounds = format!("({}) to ({})", corner(self.bounds.min), corner(self.bounds.max));
        let x_dates = self.axes.first().and_then(|x| x.dates).filter(|_| self.curves > 0);
        let period = x_dates.map(|scale| Range::of(Some([self.bounds.min[0], self.bounds.max[0]]), Some(scale)));
        let texts: BTreeMap<&str, String> =
            self.categories.iter().map(|(&name, texts)| (name, some_of(texts))).collect();
        let rows = [
            ("format", self.format.clone().unwrap_or_default()),
            ("curves", self.curves.to_string()),
            ("types", listed(&self.types)),
            ("spans", self.spans.to_string()),
            ("points", format!("{} in {} dimensions", self.control_points, self.dimension)),
            ("length", short(self.length)),
            ("bounds", if self.curves == 0 { String::new() } else { bounds }),
            ("dates", period.map(|period| period.to_string()).unwrap_or_default()),
            ("map", self.projection.clone().unwrap_or_default()),
            ("units", self.units.unwrap_or_default().into()),
            ("y axis", if self.y_down { "down".into() } else { String::new() }),
            ("layers", listed(&self.layers)),
            ("names", listed(&self.names)),
            ("values", listed(&self.values)),
            ("texts", listed(&texts)),
            ("skipped", listed(&self.skipped)),
        ];
        let lines = rows.iter().filter(|(_, value)| !value.is_empty());
        lines.map(|(label, value)| format!("{label:<8} {}", plain(value))).collect::<Vec<_>>().join("\n")
    }
}

fn counts<T: Ord + Copy + Send>(keys: impl Iterator<Item = T>) -> BTreeMap<T, u64> {
    let mut keys: Vec<T> = keys.collect();
    keys.par_sort_unstable();
    keys.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64)).collect()
}

fn family_counts(families: impl Iterator<Item = Family>) -> BTreeMap<String, u64> {
    let families: Vec<Family> = families.collect();
    let mut counts: BTreeMap<String, u64> = BTreeMap::new();
    for run in families.chunk_by(|a, b| a == b) {
        *counts.entry(run[0].to_string()).or_default() += run.len() as u64;
    }
    counts
}

fn listed(counts: &BTreeMap<impl Display, impl Display>) -> String {
    let shown = counts.iter().take(SHOWN).map(|(key, count)| format!("{key} ({count})"));
    let more = (counts.len() > SHOWN).then(|| format!("and {} more", counts.len() - SHOWN));
    shown.chain(more).collect::<Vec<String>>().join(", ")
}

fn some_of(texts: &[&str]) -> String {
    match texts.split_at_checked(SHOWN_TEXTS) {
        Some((shown, more @ [_, ..])) => format!("{} and {} more", shown.join(", "), more.len()),
        _ => texts.join(", "),
    }
}

/// Ten digits, without the zeros at the end.
pub(super) fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    format!("{:?}", rounded + 0.0).trim_end_matches(".0").to_owned()
}

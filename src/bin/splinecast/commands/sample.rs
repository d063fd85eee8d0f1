//! The sample command.

use std::path::PathBuf;

use anyhow::Context;
use splinecast::{Curve, Sampling};

use super::output::OutputFlags;
use crate::flags::{InputFlags, JoinFlags, name_of, values};

#[derive(clap::Args)]
pub struct Args {
    /// A curve file; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    rule: Rule,
    /// Sample only between these two parameters
    #[arg(long, value_name = "T0,T1", value_parser = values::numbers::<2>, allow_hyphen_values = true)]
    range: Option<[f64; 2]>,
    #[command(flatten)]
    join: JoinFlags,
    #[command(flatten)]
    input: InputFlags,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Rule {
    /// This many points on each curve, even in arc length, with both ends
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(2..=Curve::MAX_SAMPLES as u64))]
    count: Option<u64>,
    /// A point after each whole D of arc length
    #[arg(long, value_name = "D", value_parser = values::positive)]
    spacing: Option<f64>,
    /// The fewest even points that are at most D apart, with both ends
    #[arg(long, value_name = "D", value_parser = values::positive)]
    max_distance: Option<f64>,
    /// Adjoining points with whole coordinates
    #[arg(long)]
    pixels: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let destination = args.output.for_vertices()?;
    let Rule { count, spacing, max_distance, .. } = args.rule;
    let rule = count.map(|count| Sampling::count(count as usize)).or(spacing.map(Sampling::spacing));
    let mut sampling = rule.or(max_distance.map(Sampling::max_distance)).unwrap_or_else(Sampling::pixels);
    if let Some([from, to]) = args.range {
        anyhow::ensure!(from <= to, crate::report::Usage("--range takes the lower parameter first".into()));
        sampling = sampling.with_range(from..=to);
    }
    let document = args.join.apply(args.input.read(&args.file)?)?;
    destination.save_strips(&document, |strips| {
        for (index, item) in document.items().iter().enumerate() {
            let samples =
                item.curve().sample(&sampling).with_context(|| format!("{}: curve {index}", name_of(&args.file)))?;
            for strip in samples.chunk_by(|a, b| a.strip == b.strip) {
                strips.begin(index);
                strip.iter().try_for_each(|sample| strips.vertex(sample.t, &sample.point))?;
            }
        }
        Ok(())
    })
}

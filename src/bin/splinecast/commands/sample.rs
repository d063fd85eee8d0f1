//! The sample command.

use std::path::PathBuf;

use splinecast::{
    Curve, CurveError, Point, Sampling,
    io::{Document, FileError, Format},
};

use super::strips::{StripFlags, Strips};
use crate::flags::{InputFlags, JoinFlags, name_of, values};

#[derive(clap::Args)]
pub struct Args {
    /// A curve file; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    output: StripFlags,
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
    let Rule { count, spacing, max_distance, pixels } = args.rule;
    let rule = count.map(|count| Sampling::count(count as usize)).or(spacing.map(Sampling::spacing));
    let mut sampling = rule.or(max_distance.map(Sampling::max_distance)).unwrap_or_else(Sampling::pixels);
    if let Some([from, to]) = args.range {
        anyhow::ensure!(from <= to, crate::report::Usage("--range takes the lower parameter first".into()));
        sampling = sampling.with_range(from..=to);
    }
    let (destination, name) = (args.output.open()?, name_of(&args.file));
    let document = args.join.apply(args.output.select_values(args.input.read(&args.file)?, &destination))?;
    args.range.into_iter().for_each(|range| note_clamping(&document, range, &name));
    let sample = |index: usize, strips: &mut Strips<'_, '_>| -> Result<(), FileError> {
        let samples = document.items()[index].curve().sample(&sampling);
        let samples = samples.map_err(|error| FileError::from(error).in_curve(index).in_file(&name))?;
        for strip in samples.chunk_by(|a, b| a.strip == b.strip) {
            strips.begin(index);
            strip.iter().try_for_each(|sample| strips.vertex(sample.t, &sample.point))?;
        }
        Ok(())
    };
    if destination.format == Format::Svg {
        return destination.save_strips_as_svg([&document, &extents(&document, args.range, pixels)?], sample);
    }
    destination.save_strips(&document, |strips| Ok((0..document.items().len()).try_for_each(|at| sample(at, strips))?))
}

fn note_clamping(document: &Document, [from, to]: [f64; 2], name: &str) {
    let domains = document.items().iter().map(|item| item.curve().domain().into_inner()).enumerate();
    let mut exceeded = domains.filter(|&(_, (start, end))| from < start || to > end);
    if let Some((index, (start, end))) = exceeded.next() {
        let others =
            Some(exceeded.count()).filter(|&count| count > 0).map(|count| format!(", and likewise on {count} more"));
        log::warn!(
            "{name}: curve {index}: --range reaches outside its domain of {start} to {end}, and is clamped to that{}",
            others.unwrap_or_default()
        );
    }
}

/// The document with each curve replaced by the diagonal of a box that holds its samples.
fn extents(document: &Document, range: Option<[f64; 2]>, pixels: bool) -> Result<Document, CurveError> {
    let mut extents = document.clone();
    for item in extents.items_mut() {
        let part = range.map(|[from, to]| item.curve().section(from..=to)).transpose()?;
        let bounds = part.as_ref().unwrap_or(item.curve()).bounds();
        let place = |&value: &f64| {
            (if pixels { value.round() } else { value }).clamp(-Curve::MAX_COORDINATE, Curve::MAX_COORDINATE)
        };
        item.set_curve(Curve::polyline(
            [bounds.min(), bounds.max()].map(|corner| corner.iter().map(place).collect::<Point>()),
        )?);
    }
    Ok(extents)
}

//! The convert command.

use std::path::PathBuf;

use splinecast::{io::WriteOptions, picture::StyleOptions};

use super::output::OutputFlags;
use crate::flags::{InputFlags, JoinFlags, values};

#[derive(clap::Args)]
pub struct Args {
    /// A curve file; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    output: OutputFlags,
    /// How far the format may stray from a curve that it cannot hold exactly, in world units
    /// [default: 1e-6 of the curve's size for SVG, and 1e-4 for polylines]
    #[arg(long, value_name = "T", value_parser = values::positive)]
    tolerance: Option<f64>,
    #[command(flatten)]
    join: JoinFlags,
    #[command(flatten)]
    style: StyleOptions,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let destination = args.output.required_for_curves()?;
    let mut document = args.input.read(&args.file)?;
    destination.remove_values_not_held(&mut document);
    document.restyle(&args.style.overrides());
    let document = args.join.apply(document)?;
    destination.save(&document, args.tolerance.into_iter().fold(WriteOptions::default(), WriteOptions::with_tolerance))
}

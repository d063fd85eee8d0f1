//! The offset command.

use std::path::PathBuf;

use splinecast::{Corners, OffsetOptions, io::WriteOptions};

use super::output::OutputFlags;
use crate::flags::{InputFlags, JoinFlags, name_of, values};

#[derive(clap::Args)]
pub struct Args {
    /// A file of plane curves; `-` is standard input
    file: PathBuf,
    /// How far, in world units. A positive one grows shapes, shrinks their holes, and lies left of an open curve
    #[arg(long, value_name = "D", value_parser = values::finite, allow_hyphen_values = true)]
    distance: f64,
    /// How far a spline's offset may be from the true one [default: 1e-5 of the drawing's size, at most 1e-3 of D]
    #[arg(long, value_name = "T", value_parser = values::positive)]
    tolerance: Option<f64>,
    /// The way round the outside of a corner: round, miter or bevel
    #[arg(long, value_name = "STYLE", default_value = "round")]
    corners: Corners,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    join: JoinFlags,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let destination = args.output.required_for_curves()?;
    let name = name_of(&args.file);
    let source = args.join.apply(args.input.read(&args.file)?)?;
    let options = OffsetOptions::default().with_corners(args.corners);
    let options = args.tolerance.into_iter().fold(options, OffsetOptions::with_tolerance);
    let result = source.offset(args.distance, &options).map_err(|error| error.in_file(&name))?;
    let open = result.items().iter().filter(|item| !item.curve().is_closed()).count();
    let closed = result.items().len() - open;
    let units = source.units().map(|units| format!(" {units}")).unwrap_or_default();
    log::warn!("{name}: the offset by {}{units} has {closed} closed and {open} open curves", args.distance);
    if !source.value_ranges().is_empty() {
        log::warn!("{name}: the offset does not carry the curves' values");
    }
    destination.save(&result, WriteOptions::default())
}

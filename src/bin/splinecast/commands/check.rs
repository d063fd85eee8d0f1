//! The check command.

use std::{
    io::{self, BufWriter, Write},
    path::PathBuf,
};

use anyhow::{Context, bail, ensure};
use serde::Serialize;
use splinecast::{
    CheckOptions, Defect, DefectKind, defects,
    io::{Document, Item},
};

use super::{
    check_plot::plot,
    info::short,
    listing::{place, write_json},
    picture::Picture,
    target::Target,
};
use crate::{
    flags::{InputFlags, name_of, values},
    report::{Usage, plain},
};

#[derive(clap::Args)]
pub struct Args {
    /// A drawing; `-` is standard input
    file: PathBuf,
    /// The widest gap that is a near miss and not an open end, in world units
    /// [default: 1% of the drawing's size, at most 10% of the curve's]
    #[arg(long, value_name = "D", value_parser = values::not_negative)]
    gap: Option<f64>,
    /// How near curves must come to meet [default: 1e-7 of the drawing's size, at most a tenth of the gap]
    #[arg(long, value_name = "T", value_parser = values::not_negative)]
    tolerance: Option<f64>,
    /// Print a JSON list
    #[arg(long)]
    json: bool,
    /// Mark the defects on a picture of the drawing
    #[arg(long, value_name = "OUT.png")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
}

#[derive(Serialize)]
struct Record<'a> {
    kind: String,
    curves: [usize; 2],
    layers: [Option<&'a str>; 2],
    point: [f64; 3],
    size: f64,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let picture = args.plot.as_deref().map(Picture::at).transpose()?;
    if let Some(Picture(plot)) = &picture {
        let advice = "the list of defects goes there, so give --plot a file";
        ensure!(!plot.collides_with(&Target::open("-".as_ref())?), Usage(format!("{}: {advice}", plot.name)));
    }
    let name = name_of(&args.file);
    let document = args.input.read(&args.file)?;
    let options = args.gap.into_iter().fold(CheckOptions::default(), CheckOptions::with_gap);
    let options = args.tolerance.into_iter().fold(options, CheckOptions::with_tolerance);
    let found = defects(document.items().iter().map(Item::curve), &options).with_context(|| name.clone())?;
    if let Some(picture) = picture {
        picture.write(&plot(&document, &found)?)?;
    }
    let printed = print(&document, &found, args.json);
    // The exit code must tell of defects even if the reader has stopped listening.
    if !found.is_empty() && !printed.as_ref().is_err_and(|error| error.kind() != io::ErrorKind::BrokenPipe) {
        bail!("{name} has {} defect{}", found.len(), if found.len() == 1 { "" } else { "s" });
    }
    Ok(printed?)
}

fn print(document: &Document, found: &[Defect], as_json: bool) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    if as_json {
        let record = |defect: &Defect| Record {
            kind: defect.kind.to_string(),
            curves: defect.curves,
            layers: defect.curves.map(|curve| document.items()[curve].layer()),
            point: defect.point.xyz(),
            size: defect.size,
        };
        write_json(&mut out, found.iter().map(record))?;
    } else if found.is_empty() {
        writeln!(out, "no defects in {} curves", document.items().len())?;
    } else {
        found.iter().try_for_each(|defect| writeln!(out, "{}", plain(&sentence(document, defect))))?;
    }
    out.flush()
}

fn sentence(document: &Document, defect: &Defect) -> String {
    let [first, second] = defect.curves.map(|curve| match document.items()[curve].layer() {
        Some(layer) => format!("curve {curve} on layer {layer:?}"),
        None => format!("curve {curve}"),
    });
    let is_one = defect.curves[0] == defect.curves[1];
    let curves = if is_one { first } else { format!("{first} and {second}") };
    let measure = match defect.kind {
        DefectKind::NearMiss => "a gap of",
        DefectKind::Crossing if is_one => "a loop of",
        DefectKind::Crossing => "the shorter has a length of",
        _ => "a length of",
    };
    let units = document.units().map(|units| format!(" {units}")).unwrap_or_default();
    format!("{:<11} at {}: {curves}; {measure} {}{units}", defect.kind, place(&defect.point), short(defect.size))
}

//! The intersect command.

use std::{
    io::{self, BufWriter, Write},
    path::PathBuf,
};

use anyhow::Context;
use serde::Serialize;
use splinecast::{Intersection, intersections, io::Item};

use super::listing::{place, write_json};
use crate::flags::{InputFlags, name_of, values};

#[derive(clap::Args)]
pub struct Args {
    /// A curve file; `-` is standard input
    file: PathBuf,
    /// Print a JSON list
    #[arg(long)]
    json: bool,
    /// How near curves must come to meet, in world units [default: 1e-12 of the larger curve's size]
    #[arg(long, value_name = "T", value_parser = values::not_negative)]
    tolerance: Option<f64>,
    #[command(flatten)]
    input: InputFlags,
}

#[derive(Serialize)]
struct Record {
    curves: [usize; 2],
    kind: String,
    t: [f64; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    t_end: Option<[f64; 2]>,
    point: [f64; 3],
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let document = args.input.read(&args.file)?;
    let found = intersections(document.items().iter().map(Item::curve), args.tolerance.unwrap_or(0.0));
    let found: Vec<Intersection> = found.with_context(|| name_of(&args.file))?;
    let mut out = BufWriter::new(io::stdout().lock());
    if args.json {
        let record = |each: &Intersection| {
            let Intersection { curves, kind, t, t_end, .. } = *each;
            Record { curves, kind: kind.to_string(), t, t_end, point: each.point.xyz() }
        };
        write_json(&mut out, found.iter().map(record))?;
    } else {
        for Intersection { curves: [a, b], kind, t, t_end, point, .. } in &found {
            let who = if a == b { format!("curve {a} with itself") } else { format!("curves {a} and {b}") };
            let until = t_end.map(|end| format!(" to {}", place(&end))).unwrap_or_default();
            writeln!(out, "{kind:<8} at {}: {who}, t = {}{until}", place(point), place(t))?;
        }
        writeln!(out, "{} intersection{}", found.len(), if found.len() == 1 { "" } else { "s" })?;
    }
    Ok(out.flush()?)
}

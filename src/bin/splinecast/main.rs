//! The splinecast program. It uses the library's public API only.

mod bench;
mod commands;
mod demo;
mod flags;
mod frame;
mod panics;
mod progress;
mod report;
#[cfg(test)]
#[path = "../../../tests/support/mod.rs"]
mod support;
mod viewer;

use std::process::ExitCode;

use clap::{Arg, CommandFactory, FromArgMatches, Parser};
use commands::{check, convert, fit, info, intersect, offset, render, sample, tessellate, validate};

/// Draws, measures, fits and converts splines. Try `splinecast demo`.
#[derive(Parser)]
#[command(name = "splinecast", version)]
enum Command {
    /// Show a built-in scene, or save it as a picture
    Demo(commands::demo::Args),
    /// Open files in a window
    View(viewer::Args),
    /// Draw files into a PNG
    Render(render::Args),
    /// Turn curves into polylines
    Tessellate(tessellate::Args),
    /// Check the GPU's vertices against the true curves
    Validate(validate::Args),
    /// Count and measure a file's curves
    Info(info::Args),
    /// Put points along curves
    Sample(sample::Args),
    /// Fit a curve to points
    Fit(fit::Args),
    /// List where curves cross, touch and overlap
    Intersect(intersect::Args),
    /// Grow or shrink shapes, as for a kerf
    Offset(offset::Args),
    /// Find what would spoil the cutting of a drawing
    Check(check::Args),
    /// Write a file's curves in another format
    Convert(convert::Args),
    /// Time the standard workloads on this machine
    Bench(bench::Args),
}

/// A negative number goes to its flag, whose message then says what is wrong with it. A flag that takes one
/// value keeps the last that it is given.
fn parse() -> Command {
    let lenient = |flag: Arg| -> Arg {
        let takes_value = flag.get_action().takes_values() && !flag.is_positional();
        flag.allow_negative_numbers(takes_value)
    };
    let matches =
        Command::command().mut_subcommands(|command| command.mut_args(lenient).args_override_self(true)).get_matches();
    Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
}

fn main() -> ExitCode {
    report::start();
    report::finish(match parse() {
        Command::Demo(args) => commands::demo::run(args),
        Command::View(args) => viewer::run(args),
        Command::Render(args) => render::run(args),
        Command::Tessellate(args) => tessellate::run(args),
        Command::Validate(args) => validate::run(args),
        Command::Info(args) => info::run(args),
        Command::Sample(args) => sample::run(args),
        Command::Fit(args) => fit::run(args),
        Command::Intersect(args) => intersect::run(args),
        Command::Offset(args) => offset::run(args),
        Command::Check(args) => check::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Bench(args) => bench::run(args),
    })
}

//! Notices, errors and the exit code. Use `log::warn!` for a notice.

use std::{
    fmt,
    io::{self, Write},
    process::ExitCode,
};

use splinecast::{
    io::{Cause, FileError},
    picture::OptionError,
};

use crate::progress::AboveBar;

/// A mistake on the command line that the parser cannot see. It exits with 2.
#[derive(Debug)]
pub struct Usage(pub String);

impl fmt::Display for Usage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

/// Prints our own warnings as notices. `RUST_LOG` lets other crates' messages through.
pub fn start() {
    env_logger::Builder::new()
        .filter_module("splinecast", log::LevelFilter::Warn)
        .parse_default_env()
        .target(env_logger::Target::Pipe(Box::new(AboveBar)))
        .format(|out, record| match record.target() {
            target if target.starts_with("splinecast") => writeln!(out, "note: {}", plain(&record.args().to_string())),
            target => writeln!(out, "{} {target}: {}", record.level(), record.args()),
        })
        .init();
}

pub fn finish(outcome: anyhow::Result<()>) -> ExitCode {
    match outcome {
        Err(error) if !is_closed_pipe(&error) => {
            // With standard error closed too, the exit code is all that is left.
            writeln!(io::stderr(), "error: {}", plain(&format!("{error:#}"))).ok();
            ExitCode::from(if error.is::<Usage>() || error.is::<OptionError>() { 2 } else { 1 })
        }
        _ => ExitCode::SUCCESS,
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.chain().any(|cause| {
        let system = match cause.downcast_ref::<FileError>().map(FileError::cause) {
            Some(Cause::Io(system)) => Some(system),
            _ => cause.downcast_ref::<io::Error>(),
        };
        system.is_some_and(|system| system.kind() == io::ErrorKind::BrokenPipe)
    })
}

/// Escapes control characters, line breaks and changes of the writing direction, so that a name from
/// a file can neither steer the terminal nor forge a line.
pub fn plain(text: &str) -> String {
    let steers =
        |letter: char| letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|letter| if steers(letter) { letter.escape_default().to_string() } else { letter.into() })
        .collect()
}

//! Makes a plain `cargo bench` run every benchmark.
//!
//! The benchmarks need the `peers` feature, which keeps the other libraries out of ordinary
//! builds and tests. `cargo bench --bench all -- NAME...` runs only the named ones.

use std::process::{Command, ExitCode};

const BENCHMARKS: [&str; 7] = ["compute", "frames", "scale", "figures", "cpu", "toolkit", "loading"];

fn main() -> std::io::Result<ExitCode> {
    // With the feature on, cargo runs them itself; `cargo test --benches` should run none.
    if cfg!(feature = "peers") || !std::env::args().any(|argument| argument == "--bench") {
        return Ok(ExitCode::SUCCESS);
    }
    let named: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let chosen: Vec<&str> =
        if named.is_empty() { BENCHMARKS.into() } else { named.iter().map(String::as_str).collect() };
    let status = Command::new(env!("CARGO"))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(["bench", "--features", "peers", "--no-fail-fast"])
        .args(chosen.into_iter().flat_map(|name| ["--bench", name]))
        .status()?;
    Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

//! What the benchmarks share: the workloads, interleaved timing, and the table.

#![allow(dead_code, reason = "each benchmark uses a part")]

pub mod fibres;
#[path = "../../src/bin/splinecast/bench/workloads.rs"]
pub mod workloads;

use std::{process::Command, time::Instant};

/// Tells a copy of this program what to measure.
const TASK: &str = "SPLINECAST_BENCH_TASK";

/// The milliseconds that `work` takes.
pub fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e3
}

/// Each contender's best time in milliseconds, after one round to warm up. They take turns, so
/// that a busy moment of the machine hits all alike. Each is given the number of the round.
pub fn best_of<const N: usize>(rounds: u32, mut contenders: [&mut dyn FnMut(u32); N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for round in 0..=rounds {
        for (best, contender) in best.iter_mut().zip(&mut contenders) {
            let time = milliseconds(|| contender(round));
            *best = if round == 0 { *best } else { best.min(time) };
        }
    }
    best
}

/// Whether to run a group of rows: all of them, unless arguments or `SPLINECAST_ROWS` name some.
pub fn is_wanted(group: &str) -> bool {
    let listed = std::env::var("SPLINECAST_ROWS").unwrap_or_default();
    let arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let named: Vec<String> = arguments.chain(listed.split_terminator(',').map(String::from)).collect();
    named.is_empty() || named.iter().any(|name| name == group)
}

/// Runs this program again, where [`task`] gives `task`, and reads the figure that it prints.
pub fn in_fresh_process(task: &str, variables: &[(&str, &str)]) -> f64 {
    let mut command = Command::new(std::env::current_exe().expect("the program has a path"));
    let output = command.env(TASK, task).envs(variables.iter().copied()).output().expect("the program can be started");
    let figure = String::from_utf8_lossy(&output.stdout).trim().parse();
    figure.unwrap_or_else(|_| panic!("{task}: {}", String::from_utf8_lossy(&output.stderr)))
}

/// What [`in_fresh_process`] asked of this process.
pub fn task() -> Option<String> {
    std::env::var(TASK).ok()
}

/// The most memory that this process has held, in MiB, where the system tells.
pub fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

/// Starts a Markdown table for [`compare`] and [`row`].
pub fn table(title: &str) {
    println!(
        "\n### {title}\n\n| work | ours | beside | theirs | result | target | met |\n|---|--:|---|--:|--:|---|---|"
    );
}

/// A row of the table. `target` is its description and whether it is met.
pub fn row(work: &str, ours: &str, peer: &str, theirs: &str, result: &str, target: Option<(String, bool)>) {
    let (target, met) = target.map_or((String::new(), ""), |(target, met)| (target, if met { "yes" } else { "NO" }));
    println!("| {work} | {ours} | {peer} | {theirs} | {result} | {target} | {met} |");
}

/// A row for two times in milliseconds, where ours should be `target` times as fast.
pub fn compare(work: &str, ours: f64, peer: &str, theirs: f64, target: Option<f64>) {
    let ratio = theirs / ours;
    let target = target.map(|target| (format!("{target}x"), ratio >= target));
    row(work, &format!("{ours:.2} ms"), peer, &format!("{theirs:.2} ms"), &format!("{ratio:.2}x as fast"), target);
}

/// A row for two times in milliseconds, where ours should be at most `limit` times the other.
pub fn at_most(work: &str, ours: f64, peer: &str, theirs: f64, limit: f64) {
    let (ratio, [ours, theirs]) = (ours / theirs, [ours, theirs].map(|time| format!("{time:.1} ms")));
    row(work, &ours, peer, &theirs, &format!("{ratio:.3} of the time"), Some((format!("{limit}"), ratio <= limit)));
}

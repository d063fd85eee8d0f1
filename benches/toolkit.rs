//! Arc length and its inverse beside kurbo's, how the spline fit grows with its data, and the rows of `cutting`.

mod common;
#[path = "toolkit/cutting.rs"]
mod cutting;

use std::{hint::black_box, time::Instant};

use fastrand::Rng;
use kurbo::{CubicBez, ParamCurveArclen};
use splinecast::{Curve, LengthOptions, fit};

/// The relative accuracy that both libraries are asked for.
const ACCURACY: f64 = 1e-9;
const CUBICS: usize = 10_000;

struct Case {
    ours: Curve,
    kurbos: CubicBez,
    length: f64,
    /// The distance to find.
    distance: f64,
}

/// The cubics of *strands*: each point is a step of up to 40 per axis from the last.
fn cases() -> Vec<Case> {
    let mut rng = Rng::with_seed(1);
    let finest = LengthOptions::default().with_accuracy(1e-13);
    let case = |_| {
        let mut place = (1920.0 * rng.f64(), 1080.0 * rng.f64());
        let points: [(f64, f64); 4] = std::array::from_fn(|_| {
            let next = (place.0 + 80.0 * rng.f64() - 40.0, place.1 + 80.0 * rng.f64() - 40.0);
            std::mem::replace(&mut place, next)
        });
        let ours = Curve::bezier(points).expect("four finite points");
        let length = ours.measure(&finest).expect("a usable accuracy").length;
        let kurbos = CubicBez::new(points[0], points[1], points[2], points[3]);
        Case { ours, kurbos, length, distance: length * rng.f64() }
    };
    (0..CUBICS).map(case).collect()
}

/// A walk with one fix a second, each off by up to 4 m per axis.
fn track(count: usize) -> Vec<[f64; 2]> {
    let (mut rng, mut place, mut heading) = (Rng::with_seed(2), [500_000.0, 5_400_000.0], 0.0f64);
    let fix = |_| {
        heading += 0.3 * (rng.f64() - 0.5);
        place = [place[0] + 1.4 * heading.cos(), place[1] + 1.4 * heading.sin()];
        place.map(|value| value + 4.0 * (rng.f64() - rng.f64()))
    };
    (0..count).map(fix).collect()
}

/// The best seconds of each job. They take turns, so that a busy moment slows both.
fn race(rounds: usize, jobs: [&dyn Fn() -> f64; 2]) -> [f64; 2] {
    let mut best = [f64::INFINITY; 2];
    for _ in 0..rounds {
        for (best, job) in best.iter_mut().zip(jobs) {
            let start = Instant::now();
            black_box(job());
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

fn verdict(ratio: f64, target: f64, is_right: bool) -> String {
    format!("{ratio:.2} | at most {target} | {}", if ratio <= target && is_right { "met" } else { "**missed**" })
}

/// Prints a row. `error` gives a result's error as a share of the curve's length.
fn compare(
    name: &str,
    cases: &[Case],
    ours: impl Fn(&Case) -> f64,
    kurbos: impl Fn(&Case) -> f64,
    error: impl Fn(&Case, f64) -> f64,
) {
    let [our_time, their_time] = race(60, [&|| cases.iter().map(&ours).sum(), &|| cases.iter().map(&kurbos).sum()])
        .map(|seconds| 1e9 * seconds / cases.len() as f64);
    let worst = |job: &dyn Fn(&Case) -> f64| cases.iter().map(|case| error(case, job(case))).fold(0.0, f64::max);
    let (our_error, their_error) = (worst(&ours), worst(&kurbos));
    let verdict = verdict(our_time / their_time, 1.5, our_error <= ACCURACY);
    println!("| {name} | {our_time:.0} | {our_error:.1e} | {their_time:.0} | {their_error:.1e} | {verdict} |");
}

fn main() {
    let cases = cases();
    let agrees = |case: &Case| (case.kurbos.arclen(1e-13 * case.length) / case.length - 1.0).abs() < ACCURACY;
    println!("{CUBICS} cubics, both libraries asked for {ACCURACY:e} of the length.");
    println!(
        "Errors are from our length at 1e-13, which kurbo's confirms for {}.\n",
        cases.iter().filter(|case| agrees(case)).count()
    );
    println!("| work | ns | worst error | kurbo, ns | kurbo's worst error | ratio | target | |");
    println!("|---|---|---|---|---|---|---|---|");
    compare(
        "arc length",
        &cases,
        |case| case.ours.length(),
        |case| case.kurbos.arclen(ACCURACY * case.length),
        |case, length| (length / case.length - 1.0).abs(),
    );
    compare(
        "parameter at a distance",
        &cases,
        |case| case.ours.parameter_at_length(case.distance),
        |case| case.kurbos.inv_arclen(case.distance, ACCURACY * case.length),
        |case, t| {
            let covered = case.ours.measure(&LengthOptions::default().with_accuracy(1e-13).with_range(0.0..=t));
            (covered.expect("a usable range").length - case.distance).abs() / case.length
        },
    );

    let (points, tolerance) = (track(100_000), 8.0);
    let fitted = |points: &[[f64; 2]]| fit::spline(points, tolerance).expect("finite points");
    // Both jobs fit the same points, so neither has the easier data or the shorter, luckier run.
    let in_tenths = || points.chunks(10_000).map(|tenth| fitted(tenth).max_distance).sum();
    let [tenths, whole] = race(9, [&in_tenths, &|| fitted(&points).max_distance]).map(|seconds| 1e3 * seconds);
    let (found, tenth) = (fitted(&points), tenths / 10.0);
    let verdict = verdict(whole / tenth, 12.0, found.max_distance <= tolerance);
    println!("\n| work | 10,000 points, ms | 100,000 points, ms | control points | ratio | target | |");
    println!("|---|---|---|---|---|---|---|");
    println!(
        "| spline fit of a noisy track | {tenth:.1} | {whole:.1} | {} | {verdict} |",
        found.curve.control_points().len()
    );
    cutting::run();
}

//! Sample curves, and comparisons.

use fastrand::Rng;
use proptest::test_runner::{Config, RngSeed};
use splinecast::Curve;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    assert!(distance(found, expected) <= tolerance, "{found:?} is not within {tolerance:e} of {expected:?}");
}

#[track_caller]
pub fn assert_relative(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs(), "{found} is not within {share:e} of {expected}");
}

pub fn random_points(rng: &mut Rng, count: usize, dimension: usize) -> Vec<Vec<f64>> {
    (0..count).map(|_| (0..dimension).map(|_| 200.0 * rng.f64() - 100.0).collect()).collect()
}

pub fn random_weights(rng: &mut Rng, count: usize) -> Vec<f64> {
    (0..count).map(|_| 0.3 + 2.7 * rng.f64()).collect()
}

/// Uneven and unclamped, with one double knot above degree 1.
pub fn random_knots(rng: &mut Rng, degree: usize, count: usize) -> Vec<f64> {
    let mut knots: Vec<f64> = vec![-2.0];
    for index in 1..=count + degree {
        let step = if degree > 1 && index == degree + 2 { 0.0 } else { 0.05 + 3.0 * rng.f64() };
        knots.push(knots[index - 1] + step);
    }
    knots
}

pub fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos()
}

/// `count` steps over the domain, ends included.
pub fn across(curve: &Curve, count: usize) -> impl Iterator<Item = f64> + use<> {
    let (start, end) = curve.domain().into_inner();
    (0..=count).map(move |step| if step == count { end } else { start + (end - start) * step as f64 / count as f64 })
}

/// Curves of every family within about ±100. None jumps.
pub fn every_family(dimension: usize) -> Vec<Curve> {
    let mut rng = Rng::with_seed(dimension as u64);
    let mut points = |count: usize| random_points(&mut rng, count, dimension);
    let cardinal = [[-0.3, 1.7, -1.7, 0.3], [0.6, -2.7, 2.4, -0.3], [-0.3, 0.0, 0.3, 0.0], [0.0, 1.0, 0.0, 0.0]];
    let lopsided = [[0.0, 0.3, -0.2, 0.5], [0.1, 0.0, 0.4, 0.0], [-0.5, 0.2, 0.0, 0.1], [0.7, 0.1, 0.0, 0.0]];
    let shared = points(12);
    let pieces = [
        Curve::polyline(&shared[..3]),
        Curve::bezier(&shared[2..5]).unwrap().with_weights([2.0, 0.5, 3.0]),
        Curve::nurbs_clamped(4, &shared[4..]),
    ];
    let mut curves = vec![
        Curve::polyline(points(5)),
        Curve::polyline(points(5)).unwrap().with_closed(true),
        Curve::bezier_chain(2, points(7)),
        Curve::bezier(points(4)).unwrap().with_weights([1.0, 4.0, 0.25, 1.0]),
        Curve::bezier_chain(2, points(5)).unwrap().with_weights([1.0, 4.0, 0.25, 1.0, 3.0]),
        Curve::hermite(points(4), points(4)),
        Curve::bspline(points(8)),
        Curve::bspline_closed(points(5)),
        Curve::bspline_closed(points(3)),
        Curve::catmull_rom(points(7)),
        Curve::catmull_rom_through(points(2)),
        Curve::catmull_rom_through(points(6)).unwrap().with_alpha(0.5),
        Curve::catmull_rom_closed(points(5)).unwrap().with_alpha(1.0),
        Curve::beta(points(7), 2.5, 4.0),
        Curve::beta(points(5), 0.0, 1.0),
        Curve::beta(points(5), 0.5, 2.0).unwrap().with_closed(true),
        Curve::basis(points(6), cardinal, 1),
        Curve::basis(points(4), lopsided, 1),
        Curve::path(pieces.map(Result::unwrap)),
        Curve::spline_through_closed(points(5)),
        Curve::ellipse(&shared[0], &shared[1], &shared[2]),
    ];
    curves.extend([1, 2, 3, 5, 30].map(|degree| Curve::bezier(points(degree + 1))));
    for degree in [1, 2, 3, 7] {
        let (points, knots) =
            (random_points(&mut rng, degree + 5, dimension), random_knots(&mut rng, degree, degree + 5));
        curves.push(Curve::nurbs(degree, points, knots).unwrap().with_weights(random_weights(&mut rng, degree + 5)));
    }
    curves.into_iter().map(Result::unwrap).collect()
}

/// From (0, 0) to (3, 0), and then from (10, 10) to (10, 15), with t from 0 to 2.
pub fn jumping() -> [Curve; 3] {
    let points = [[0, 0], [3, 0], [10, 10], [10, 15]];
    let lines = [[0.0; 4], [0.0; 4], [-1.0, 1.0, 0.0, 0.0], [1.0, 0.0, 0.0, 0.0]];
    [
        Curve::nurbs(1, points, [0, 0, 1, 1, 2, 2]).unwrap(),
        Curve::path(points.chunks(2).map(|ends| Curve::polyline(ends).unwrap())).unwrap(),
        Curve::basis(points.into_iter().chain([[0, 0]; 2]), lines, 2).unwrap(),
    ]
}

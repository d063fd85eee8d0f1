//! Least squares, interpolation, and splines to a tolerance.

use fastrand::Rng;
use splinecast::{
    Curve, CurveError, Point,
    fit::{self, BezierOptions, FitError, Parameters, Stop},
};

use crate::{oracle::distance_to_segment, support::*};

fn samples(curve: &Curve, count: usize) -> Vec<Point> {
    curve.points(across(curve, count - 1)).collect()
}

fn degree(degree: usize) -> BezierOptions {
    BezierOptions::default().with_degree(degree)
}

#[test]
fn exact_samples_give_their_curve_back() {
    for (own, scale) in [(0, 1.0), (1, 1.0), (4, 1e-8), (9, 1e17), (15, 1.0)] {
        let curve = Curve::bezier(random_points(&mut Rng::with_seed(7), own + 1, 7)).unwrap().scaled(scale).unwrap();
        let found = fit::bezier(samples(&curve, 700), &BezierOptions::default().with_control_points(1..=20)).unwrap();
        assert_near(found.curve.coordinates(), curve.coordinates(), 1e-7 * scale);
        assert!(found.axes[0].stop == Stop::Exact && found.max_distance < 1e-10 * scale);
    }
}

#[test]
fn residuals_are_orthogonal_to_the_free_basis_functions() {
    let points = random_points(&mut Rng::with_seed(8), 600, 2);
    for (fixed, own) in [(false, 0), (false, 6), (true, 1), (true, 6), (false, 25)] {
        let found = fit::bezier(&points, &degree(own).with_fixed_ends(fixed)).unwrap();
        let residuals: Vec<f64> =
            samples(&found.curve, 600).iter().zip(&points).map(|(own, given)| own[1] - given[1]).collect();
        for index in usize::from(fixed)..own + usize::from(!fixed) {
            let shares = across(&found.curve, 599).map(|t| found.curve.basis_values(t)[index]);
            assert_near(&[shares.zip(&residuals).map(|(share, residual)| share * residual).sum()], &[0.0], 1e-5);
        }
        assert_relative(found.axes[1].rse, distance(&residuals, &[0.0; 600]) / ((599 - own) as f64).sqrt(), 1e-9);
        let farthest = points.iter().map(|point| found.curve.nearest(point).unwrap().distance).fold(0.0, f64::max);
        assert_relative(found.max_distance, farthest, 1e-7);
        assert_eq!(*found.curve.point(0.0) == points[0] && *found.curve.point(1.0) == points[599], fixed);
    }
}

#[test]
fn a_fit_of_high_degree_stays_accurate() {
    let wave: Vec<[f64; 2]> = (0..400).map(|i| [f64::from(i), (f64::from(i) / 20.0).sin()]).collect();
    let found = fit::bezier(wave, &degree(200)).unwrap();
    assert!(found.max_distance < 1e-8, "{}", found.max_distance);
}

#[test]
fn each_rule_for_stopping_is_reported() {
    let points: Vec<[f64; 2]> = (-50..=50).map(|i| [f64::from(i), (f64::from(i) / 8.0).sin()]).collect();
    let options = BezierOptions::default().with_control_points(2..=20).with_max_rse(1e-3);
    let found = fit::bezier(&points, &options.clone().with_per_axis(true)).unwrap();
    let (count, rse) = (found.axes[1].control_values.len(), found.axes[1].rse);
    assert_eq!((found.axes[0].control_values.len(), found.axes[1].stop), (2, Stop::ReachedRse));
    let fewer = fit::bezier(&points, &degree(count - 2)).unwrap();
    assert!(rse <= 1e-3 && fewer.axes[1].rse > 1e-3 && fewer.axes[1].stop == Stop::Fixed);
    assert_eq!(fit::bezier(&points, &options).unwrap().axes[0].control_values.len(), count);
    assert_eq!(
        fit::bezier(&points, &options.clone().with_control_points(2..=5)).unwrap().axes[1].stop,
        Stop::MostControlPoints
    );
    assert_eq!(fit::bezier(&points, &options.with_min_improvement(0.9)).unwrap().axes[1].stop, Stop::NoImprovement);
    let summary = found.to_string();
    assert!(summary.contains("axis 1: residual standard error") && summary.contains("largest distance"), "{summary}");
}

#[test]
fn chord_parameters_follow_uneven_points() {
    let points = [0, 1, 2, 2, 10, 11, 40].map(|x| [x, 2 * x]);
    assert!(fit::bezier(points, &degree(1).with_parameters(Parameters::Chord)).unwrap().axes[0].rse < 1e-12);
    assert!(fit::bezier(points, &degree(1)).unwrap().axes[0].rse > 1.0);
}

#[test]
fn missing_values_are_filled_on_request() {
    let points = [[0.0, 1.0], [f64::NAN, 5.0], [f64::NAN, f64::NAN], [6.0, 7.0]];
    assert_eq!(fit::bezier(points, &degree(1)), Err(FitError::MissingValue { index: 1, axis: 0 }));
    assert_eq!(fit::fill_missing(points).unwrap(), [[0, 1], [2, 5], [4, 6], [6, 7]].map(Point::from));
    assert_eq!(fit::fill_missing(&points[..2]), Err(FitError::MissingValue { index: 1, axis: 0 }));
}

#[test]
fn degenerate_data_gives_a_curve_or_a_typed_error() {
    let (same, chord) = ([[3, 4]; 9], degree(3).with_parameters(Parameters::Chord));
    assert_eq!(fit::bezier(same, &chord).unwrap().curve.length(), 0.0);
    assert_eq!(fit::spline(same, 0.1).unwrap().curve, fit::bezier_through(same).unwrap());
    assert_eq!(fit::bezier(&same[..3], &chord), Err(FitError::TooFewPoints { needed: 4, found: 3 }));
    assert_eq!(fit::bezier([0.0, 0.0, 1.0, 1.0], &chord), Err(FitError::Singular { control_points: 4, distinct: 2 }));
    assert_eq!(fit::spline(&same[..0], 0.1), Err(FitError::TooFewPoints { needed: 1, found: 0 }));
    assert!(matches!(fit::spline([0.0, 1.0, 5.0], 1e-30), Err(FitError::Curve(CurveError::TooFine { .. }))));
    assert!(fit::spline(same, f64::NAN).is_err() && fit::bezier(same, &degree(usize::MAX)).is_err());
    assert!(fit::bezier([0.0, f64::INFINITY], &degree(1)).is_err());
}

#[test]
fn one_bezier_passes_through_a_few_points_but_not_many() {
    let mut points = random_points(&mut Rng::with_seed(9), 2000, 3);
    points[3] = points[2].clone();
    let curve = fit::bezier_through(&points[..8]).unwrap();
    assert_eq!(curve.degree(), 6);
    points[..8].iter().for_each(|point| assert!(curve.nearest(point).unwrap().distance < 1e-8));
    for found in [50, 2000] {
        assert_eq!(fit::bezier_through(&points[..found]), Err(FitError::TooManyPoints { found }));
    }
}

/// Fits, checks the guarantee, and returns the curve.
#[track_caller]
fn fitted(points: &[Vec<f64>], tolerance: f64, most_control_points: usize) -> Curve {
    let found = fit::spline(points, tolerance).unwrap();
    let count = found.curve.control_points().len();
    assert!(found.max_distance <= tolerance && count <= most_control_points, "{found}");
    points.iter().for_each(|point| assert!(found.curve.nearest(point).unwrap().distance <= found.max_distance));
    assert_eq!((&*found.curve.point(0.0), &*found.curve.point(f64::MAX)), (&*points[0], &*points[points.len() - 1]));
    found.curve
}

#[test]
fn a_spiral_needs_few_control_points_in_any_units() {
    for (scale, offset) in [(1.0, 0.0), (1e-8, 0.0), (1e17, 0.0), (1e-4, 1e7)] {
        let point = |angle: f64| vec![offset + scale * angle * angle.cos(), offset + scale * angle * angle.sin()];
        fitted(&(0..2000).map(|i| point(f64::from(i) / 100.0)).collect::<Vec<_>>(), 0.01 * scale, 50);
    }
}

#[test]
fn a_noisy_track_with_stops_and_outliers_is_smoothed() {
    let (rng, mut place, mut heading) = (&mut Rng::with_seed(10), [500_000.0, 5_400_000.0], 0.0f64);
    let mut points: Vec<Vec<f64>> = Vec::new();
    for second in 0..3000 {
        heading += 0.05 * normal(rng) + if second % 400 == 399 { 1.5 } else { 0.0 };
        let speed = if second % 1000 > 800 { 0.0 } else { 1.4 };
        place = [place[0] + speed * heading.cos(), place[1] + speed * heading.sin()];
        points.push(place.iter().map(|value| value + 2.0 * normal(rng)).collect());
    }
    fitted(&points, 10.0, 45);
    points[1500][0] += 300.0;
    fitted(&points, 10.0, 60);
    fitted(&points[..300], 0.01, 330);
}

#[test]
fn sparse_points_and_corners_cause_no_wide_swings() {
    let side = |i: i32| vec![f64::from(i.min(200)), f64::from((i - 200).max(0))];
    let mut corner: Vec<Vec<f64>> = (0..400).map(side).collect();
    corner.extend([vec![900.0, 200.0], vec![900.0, 200.0], vec![900.1, 200.1], vec![900.0, -500.0]]);
    let curve = fitted(&corner, 0.01, 45);
    for point in curve.points(across(&curve, 2000)) {
        let is_near = |line: &[Vec<f64>]| {
            distance_to_segment(&point, &line[0], &line[1]) <= 0.04 + 0.3 * distance(&line[0], &line[1])
        };
        assert!(corner.windows(2).any(is_near), "{point}");
    }
}

#[test]
fn any_points_can_be_fitted() {
    let rng = &mut Rng::with_seed(11);
    for case in 0..150 {
        let (count, dimension) = (rng.usize(2..40), rng.usize(1..5));
        let mut points = random_points(rng, count, dimension);
        for index in (1..count).filter(|_| case % 2 == 0) {
            let reach = [0.0, 1e-13, 1e-7, 1e-3, 1.0][rng.usize(..5)];
            points[index] =
                points[index - 1].iter().zip(&points[index]).map(|(last, step)| last + reach * step).collect();
        }
        fitted(&points, 10f64.powi(rng.i32(-8..4)), 3 * count + 4);
    }
}

#[test]
fn a_spline_follows_a_spike() {
    for (count, at) in [(201, 100), (64, 32), (1000, 250), (513, 128)] {
        let points: Vec<[f64; 2]> = (0..count).map(|i| [f64::from(i), if i == at { 3.0 } else { 0.0 }]).collect();
        let found = fit::spline(&points, 1.0).unwrap();
        assert!(points.iter().all(|point| found.curve.nearest(point).unwrap().distance <= 1.0));
    }
}

#[test]
fn a_closed_spline_is_as_smooth_at_its_seam() {
    let mut rng = Rng::with_seed(4);
    let angles = (0..200).map(|i| f64::from(i) * std::f64::consts::TAU / 200.0);
    let ellipse: Vec<Vec<f64>> = angles.map(|angle| vec![5e5 + 3.0 * angle.cos(), angle.sin()]).collect();
    let mut cases = vec![(ellipse.clone(), 0.05, 16), (ellipse.clone(), 1e-4, 80), (ellipse, 10.0, 7)];
    cases.extend((2..40).map(|count| (random_points(&mut rng, count, 1 + count % 3), 0.01, 8 * count)));
    for (points, tolerance, most) in cases {
        let found = fit::spline_closed(&points, tolerance).unwrap();
        let (curve, (start, end)) = (&found.curve, found.curve.domain().into_inner());
        assert!(curve.is_closed() && curve.control_points().len() <= most, "{found}");
        assert!(found.max_distance <= tolerance);
        assert!(points.iter().all(|point| curve.nearest(point).unwrap().distance <= found.max_distance + 1e-12));
        for order in 0..=2 {
            assert_near(&curve.derivative(start, order).unwrap(), &curve.derivative(end, order).unwrap(), 1e-7);
        }
    }
}

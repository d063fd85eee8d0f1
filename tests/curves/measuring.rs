//! Arc length and its inverse.

use std::f64::consts::{FRAC_PI_2, TAU};

use fastrand::Rng;
use proptest::prelude::*;
use splinecast::{Curve, LengthOptions, LengthStop};

use crate::{oracle::*, support::*};

/// The cubic (t², t³) for t from `start` to `end`, which has a cusp at 0; and its exact length.
fn semicubic(start: f64, end: f64) -> (Curve, f64) {
    let tangent = |t: f64| [2.0 * t * (end - start), 3.0 * t * t * (end - start)];
    let curve = Curve::hermite([start, end].map(|t| [t * t, t * t * t]), [start, end].map(tangent)).unwrap();
    let from_cusp = |t: f64| ((4.0 + 9.0 * t * t).powf(1.5) - 8.0) / 27.0;
    (curve, from_cusp(start) + from_cusp(end))
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn a_cusp_anywhere_is_measured(exponent in -9.0..0.5f64, degree in 3..7usize) {
        let (curve, length) = semicubic(-(10f64.powf(exponent)), 1.0);
        assert_relative(curve.elevated(degree).unwrap().length(), length, 1e-9);
        assert_relative(curve.reversed().length(), length, 1e-9);
    }

    #[test]
    fn a_tiny_turn_back_is_not_stepped_over(a in 0.05..0.9f64, gap in 0.001..0.05f64) {
        // Along a line, with a velocity of (t - a)(t - b).
        let b = a + gap;
        let x = |t: f64| t * t * t / 3.0 - (a + b) * t * t / 2.0 + a * b * t;
        let curve = Curve::hermite([0.0, x(1.0)], [a * b, (1.0 - a) * (1.0 - b)]).unwrap();
        assert_relative(curve.with_dimension(2).unwrap().length(), x(1.0) + 2.0 * (x(a) - x(b)), 1e-9);
    }

    #[test]
    fn a_planar_span_is_as_long_as_in_space(seed: u64, count in 3..5usize, exponent in -12..1) {
        // Small whole coordinates give cusps, repeated points and straight lines; noise gives nearly those.
        let rng = &mut Rng::with_seed(seed);
        for _ in 0..40 {
            let noise = if rng.bool() { 10f64.powi(exponent) } else { 0.0 };
            let points = (0..count).map(|_| [(); 2].map(|()| f64::from(rng.i32(0..3)) + noise * rng.f64()));
            let curve = Curve::bezier(points).unwrap();
            assert_relative(curve.length(), curve.with_dimension(3).unwrap().length(), 1e-9);
        }
    }

    #[test]
    fn the_reported_error_covers_the_true_one(seed: u64, degree in 2..7usize, digits in 2..12, rational: bool) {
        let rng = &mut Rng::with_seed(seed);
        let mut curve = Curve::bezier(random_points(rng, degree + 1, 2)).unwrap();
        if rational {
            curve = curve.with_weights(random_weights(rng, degree + 1)).unwrap();
        }
        let measure = |accuracy: f64| curve.measure(&LengthOptions::default().with_accuracy(accuracy)).unwrap();
        let (found, best) = (measure(0.1f64.powi(digits)), measure(1e-14));
        assert_eq!(found.stop, LengthStop::Accurate);
        assert!((found.length - best.length).abs() <= found.error, "{found} against {best}");
    }
}

#[test]
fn every_family_agrees_with_inscribed_polygons() {
    for curve in [3, 7].into_iter().flat_map(every_family) {
        let spans = curve.to_beziers();
        let expected: f64 = spans.iter().map(|span| polygon_length(|t| span.point(t).to_vec(), [0.0, 1.0], 3000)).sum();
        assert_relative(curve.length(), expected, 1e-9);
    }
}

#[test]
fn a_bezier_of_degree_200_is_measured() {
    let points = random_points(&mut Rng::with_seed(3), 201, 3);
    for curve in [Curve::bezier(&points), Curve::bezier(&points).unwrap().with_weights((0..201).map(|i| 1 + i % 3))] {
        let curve = curve.unwrap();
        // The parameter's cosine puts more points near the ends, where the curve is fast.
        let expected = polygon_length(|t| curve.point((1.0 - t.cos()) / 2.0).to_vec(), [0.0, TAU / 2.0], 20_000);
        assert_relative(curve.length(), expected, 1e-9);
    }
}

#[test]
fn weights_far_apart_are_measured() {
    // Weights 1, r, 2r² trace one quarter circle for every r.
    for ratio in [1.0, 30.0, 2e4, 4e-5] {
        let arc =
            Curve::bezier([[1, 0], [1, 1], [0, 1]]).unwrap().with_weights([1.0, ratio, 2.0 * ratio * ratio]).unwrap();
        assert_relative(arc.length(), FRAC_PI_2, 1e-9);
        assert_near(&arc.point(arc.parameter_at_length(1.0)), &[1f64.cos(), 1f64.sin()], 2e-9);
    }
    let corner = Curve::bezier([[0, 0], [3, 4], [6, 0]]).unwrap();
    assert_relative(corner.with_weights([1.0, 1e9, 1.0]).unwrap().length(), 10.0, 1e-8);
    assert_relative(corner.with_weights([1e9, 1.0, 1e9]).unwrap().length(), 6.0, 1e-9);
}

#[test]
fn lengths_do_not_depend_on_units_or_place() {
    for curve in every_family(2) {
        for scale in [1e-60, 1e-8, 1e17, 1e90] {
            assert_relative(curve.scaled(scale).unwrap().length(), scale * curve.length(), 1e-9);
        }
        let far = curve.scaled(1e-5).unwrap().translated([1e7, -1e7]).unwrap();
        assert_relative(far.length(), far.translated([-1e7, 1e7]).unwrap().length(), 1e-9);
    }
}

#[test]
fn the_parameter_at_a_distance_inverts_the_length() {
    for curve in every_family(2).into_iter().chain(every_family(1)).chain([semicubic(-0.4, 1.0).0]) {
        let (length, (start, end)) = (curve.length(), curve.domain().into_inner());
        for share in [0.0, 0.013, 0.37, 0.5, 0.999] {
            let covered = curve.length_between(start, curve.parameter_at_length(share * length));
            assert_near(&[covered], &[share * length], 1e-9 * length);
        }
        assert_eq!(
            [-1.0, f64::NAN, 2.0 * length].map(|distance| curve.parameter_at_length(distance)),
            [start, start, end]
        );
    }
}

#[test]
fn a_measurement_says_why_it_stopped() {
    let (curve, length) = semicubic(-0.4, 1.0);
    for cap in [1, 2, 3, 10, 20] {
        let found = curve.measure(&LengthOptions::default().with_max_steps(cap)).unwrap();
        assert_eq!(found.stop, LengthStop::StepLimit);
        assert!(found.steps <= cap && (found.length - length).abs() <= found.error, "{found}");
    }
    let found = curve.measure(&LengthOptions::default().with_accuracy(1e-30)).unwrap();
    assert_eq!(found.stop, LengthStop::Rounding);
    assert_relative(found.length, length, 1e-13);
    let dot = Curve::bezier([[5, 5]; 4]).unwrap().measure(&LengthOptions::default()).unwrap();
    assert_eq!((dot.length, dot.stop), (0.0, LengthStop::Accurate));
}

#[test]
fn a_jump_has_no_length() {
    for curve in jumping() {
        assert_near(&[curve.length(), curve.length_between(1.5, 0.5)], &[8.0, 4.0], 1e-13);
        assert_near(&[curve.parameter_at_length(4.0)], &[1.2], 1e-9);
        (2..6).for_each(|count| assert_relative(curve.polyline_length(count).unwrap(), 8.0, 1e-14));
    }
}

#[test]
fn a_polyline_of_n_points_cuts_the_corners() {
    let circle = Curve::ellipse([7, 7], [1, 0], [0, 1]).unwrap();
    assert_relative(circle.polyline_length(3).unwrap(), 4.0, 1e-14);
    assert_relative(circle.polyline_length(9).unwrap(), 16.0 * (TAU / 16.0).sin(), 1e-14);
}

#[test]
fn the_estimate_covers_the_rounding_of_a_short_range() {
    let curve = Curve::bezier([[0, 0], [1, 4], [2, 2], [7, 1]]).unwrap();
    let (start, end) = (0.6, 0.6 + 1e-10);
    let found = curve.measure(&LengthOptions::default().with_range(start..=end)).unwrap();
    let expected = distance(&curve.derivative(f64::midpoint(start, end), 1).unwrap(), &[0.0; 2]) * (end - start);
    assert!((found.length - expected).abs() <= found.error && found.error < 1e-13, "{found:?}");
    assert_eq!(found.stop, LengthStop::Rounding);
}

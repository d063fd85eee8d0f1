//! Arcs, interpolating splines, and other ways to give a curve.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use fastrand::Rng;
use splinecast::{Curve, EllipticalArc};

use crate::{oracle::*, support::*};

#[test]
fn arcs_are_exact_and_their_cubics_keep_the_tolerance() {
    let centre = [1.0, 2.0, 3.0];
    for sweep in [0.0, 1e-3, 1.0, FRAC_PI_2, -PI, 5.0, TAU, -2.0 * TAU] {
        let arc = EllipticalArc::circular(centre, 4.0, [[0, 0, 2], [3, 0, 1]], 0.5, sweep).unwrap();
        let (exact, end) = (arc.to_curve().unwrap(), 0.5 + sweep);
        assert_relative(exact.length(), 4.0 * sweep.abs(), 1e-10);
        assert_eq!(exact.is_closed(), sweep.abs() >= TAU);
        let cubics = [1.0, 1.1e-3, 1e-5, 1e-10].map(|tolerance| (arc.to_cubics(tolerance).unwrap(), tolerance));
        for (curve, tolerance) in cubics.into_iter().chain([(exact, 1e-14)]) {
            assert_near(&curve.point(f64::MAX), &[1.0 + 4.0 * end.sin(), 2.0, 3.0 + 4.0 * end.cos()], 1e-13);
            across(&curve, 997).for_each(|t| assert_near(&[distance(&curve.point(t), &centre)], &[4.0], tolerance));
        }
    }
}

#[test]
fn an_ellipse_satisfies_its_equation() {
    let ellipse = Curve::ellipse([0, 0], [5, 0], [0, 3]).unwrap();
    for [x, y, _] in ellipse.points(across(&ellipse, 50)).map(|point| point.xyz()) {
        assert_relative(x * x / 25.0 + y * y / 9.0, 1.0, 1e-14);
    }
    assert_eq!(ellipse.point(0.0), ellipse.point(4.0));
}

#[test]
fn a_rounded_corner_touches_both_sides() {
    for angle in [0.01, 1.0, FRAC_PI_2, 3.0, -2.0f64] {
        let (sine, cosine) = angle.sin_cos();
        let arc =
            EllipticalArc::rounding_corner([1, 1], [[3.0, 0.0], [cosine, sine]], 2.0).unwrap().to_curve().unwrap();
        let reach = 2.0 / (angle.abs() / 2.0).tan();
        assert_near(&arc.point(0.0), &[1.0 + reach, 1.0], 1e-11);
        assert_near(&arc.point(9.0), &[1.0 + reach * cosine, 1.0 + reach * sine], 1e-11);
        assert_near(&arc.tangent(0.0).unwrap(), &[-1.0, 0.0], 1e-12);
        assert_near(&arc.tangent(9.0).unwrap(), &[cosine, sine], 1e-12);
        assert_relative(arc.length(), 2.0 * (PI - angle.abs()), 1e-9);
    }
    let straight = EllipticalArc::rounding_corner([1, 1], [[1, 1], [-2, -2]], 2.0).unwrap().to_curve().unwrap();
    assert_eq!((straight.length(), straight.point(0.5)), (0.0, [1, 1].into()));
    assert!(EllipticalArc::rounding_corner([1, 1], [[1, 1], [2, 2]], 2.0).is_err());
    assert!(EllipticalArc::rounding_corner([1, 1], [[0, 0], [2, 2]], 2.0).is_err());
}

#[track_caller]
fn assert_through(curve: &Curve, points: &[Vec<f64>]) {
    let mut t: f64 = 0.0;
    for (index, point) in points.iter().enumerate() {
        t += distance(point, &points[index.saturating_sub(1)]);
        assert_near(&curve.point(t), point, 1e-9);
    }
    // Single inner knots make a cubic's second derivative continuous.
    assert_eq!(curve.control_points().len(), curve.span_count() + 3);
}

#[test]
fn a_spline_passes_through_its_points_with_the_given_ends() {
    for count in [2, 3, 4, 50] {
        let mut points = random_points(&mut Rng::with_seed(count), count as usize, 3);
        points.insert(1, points[1].clone());
        let natural = Curve::spline_through(&points).unwrap();
        assert_through(&natural, &points);
        [0.0, f64::MAX].into_iter().for_each(|t| assert_near(&natural.derivative(t, 2).unwrap(), &[0.0; 3], 1e-13));
        let steered =
            Curve::spline_through_with_tangents(&points, Some([0, 3, 4].into()), Some([-2, 0, 0].into())).unwrap();
        assert_through(&steered, &points);
        assert_near(&steered.derivative(0.0, 1).unwrap(), &[0.0, 0.6, 0.8], 1e-12);
        assert_near(&steered.derivative(f64::MAX, 1).unwrap(), &[-1.0, 0.0, 0.0], 1e-12);
        let closed = Curve::spline_through_closed(&points).unwrap();
        points.push(points[0].clone());
        assert_through(&closed, &points);
        assert!(closed.is_closed() && closed == Curve::spline_through_closed(&points).unwrap());
        for order in 0..=2 {
            assert_near(&closed.derivative(0.0, order).unwrap(), &closed.derivative(f64::MAX, order).unwrap(), 1e-12);
        }
    }
    assert_eq!(Curve::spline_through([[1, 2]; 3]), Curve::bezier([[1, 2]]));
    assert_eq!(Curve::spline_through_closed([[1, 2]; 3]), Curve::bezier([[1, 2]]));
}

#[test]
fn chains_can_be_given_by_axis() {
    let chain =
        Curve::bezier_chain_by_axis(2, [vec![0f32, 2.0, 6.0], vec![0.0, 2.0, 0.0, -2.0, 0.0], vec![7.0]]).unwrap();
    assert_eq!((chain.degree(), chain.point(0.5), chain.point(1.5)), (2, [1, 1, 7].into(), [4, -1, 7].into()));
    assert!(Curve::bezier_chain_by_axis(2, [[0, 1, 2, 3]]).is_err());
}

#[test]
fn homogeneous_points_are_divided_by_their_weight() {
    let rng = &mut Rng::with_seed(6);
    let lifted = lift(&random_points(rng, 6, 3), &random_weights(rng, 6));
    for curve in [Curve::bezier(&lifted), Curve::nurbs_clamped(2, &lifted), Curve::bspline(&lifted)].map(Result::unwrap)
    {
        let rational = curve.dehomogenized().unwrap();
        across(&curve, 9).for_each(|t| assert_near(&rational.point(t), &project(&curve.point(t)), 1e-12));
    }
    assert!(Curve::bezier([[1, 1], [1, 0]]).unwrap().dehomogenized().is_err());
}

//! Derivatives, boxes and nearest points.

use std::f64::consts::TAU;

use fastrand::Rng;
use splinecast::{Curve, Point};

use crate::support::*;

fn inside(curve: &Curve) -> impl Iterator<Item = f64> + use<> {
    let (start, end) = curve.domain().into_inner();
    [0.031, 0.413, 0.777, 0.961].into_iter().map(move |share| start + share * (end - start))
}

#[test]
fn each_derivative_is_the_slope_of_the_one_before() {
    for curve in every_family(3) {
        let step = 1e-7 * (curve.domain().end() - curve.domain().start());
        for (t, order) in inside(&curve).flat_map(|t| (1..=4).map(move |order| (t, order))) {
            let [before, after] = [t - step, t + step].map(|t| curve.derivative(t, order - 1).unwrap());
            let slope: Vec<f64> = before.iter().zip(&*after).map(|(a, b)| (b - a) / (2.0 * step)).collect();
            let scale = distance(&slope, &[0.0; 3]) + distance(&after, &[0.0; 3]);
            assert_near(&curve.derivative(t, order).unwrap(), &slope, 1e-6 * scale);
        }
    }
}

#[test]
fn a_circle_has_one_curvature_in_any_units() {
    for radius in [1e-6, 2.0, 1e19] {
        let circle = Curve::ellipse([0.0, 0.0], [radius, 0.0], [0.0, radius]).unwrap();
        for t in across(&circle, 11) {
            assert_relative(circle.curvature(t).unwrap(), 1.0 / radius, 1e-12);
            assert_relative(circle.reversed().curvature(t).unwrap(), -1.0 / radius, 1e-12);
            assert_relative(
                circle.rotated_about_axis([1.0, 2.0, 3.0], 2.5).unwrap().curvature(t).unwrap(),
                1.0 / radius,
                1e-12,
            );
            let point = circle.point(t);
            assert_near(&circle.tangent(t).unwrap(), &[-point[1] / radius, point[0] / radius], 1e-13);
        }
    }
}

#[test]
fn a_curve_that_stands_still_has_its_limiting_tangent() {
    let doubled = Curve::bezier([[0, 0], [0, 0], [3, 4], [3, 4]]).unwrap();
    [0.0, 1.0].into_iter().for_each(|t| assert_near(&doubled.tangent(t).unwrap(), &[0.6, 0.8], 1e-15));
    let cusp = Curve::bezier([[0, 0], [2, 2], [0, 2], [2, 0]]).unwrap();
    assert_eq!((cusp.tangent(0.5), cusp.curvature(0.5)), (Some([0, -1].into()), None));
    for dot in [Curve::bezier([[5, 5]]).unwrap(), Curve::bspline([[0.1, 0.7]; 5]).unwrap()] {
        assert_eq!((dot.tangent(0.3), dot.curvature(0.3), dot.length()), (None, None, 0.0));
        assert_eq!((dot.bounds().diagonal(), dot.nearest(dot.point(0.0)).unwrap().distance), (0.0, 0.0));
    }
}

#[test]
fn the_basis_values_weigh_the_control_points() {
    let resting = Curve::hermite([[1, 2], [5, 3], [0, 9]], [[0, 0]; 3]).unwrap();
    for curve in every_family(2).into_iter().filter(|curve| curve.hermite_tangents().is_none()).chain([resting]) {
        for t in across(&curve, 17) {
            let shares = curve.basis_values(t);
            let sum = |axis: usize| curve.control_points().zip(&shares).map(|(point, share)| point[axis] * share).sum();
            assert_near(&[sum(0), sum(1)], &curve.point(t), 1e-11);
        }
    }
}

fn dense(curve: &Curve, per_span: usize) -> Vec<Point> {
    curve.to_beziers().iter().flat_map(|span| span.points(across(span, per_span))).collect()
}

#[test]
fn bounds_are_tight() {
    for curve in every_family(3).into_iter().chain(jumping()) {
        let (bounds, points) = (curve.bounds(), dense(&curve, 10_000));
        for axis in 0..curve.dimension() {
            let values = points.iter().map(|point| point[axis]);
            let (least, most) = (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max));
            for slack in [least - bounds.min()[axis], bounds.max()[axis] - most] {
                assert!((-1e-12..1e-4).contains(&slack), "{slack} for {curve}");
            }
        }
        for scale in [1e-8, 1e17] {
            assert_relative(curve.scaled(scale).unwrap().bounds().diagonal(), scale * bounds.diagonal(), 1e-13);
        }
    }
    let circle = Curve::elliptical_arc([0, 0], [1, 0], [0, 1], 0.3, TAU).unwrap().bounds();
    assert_near(&[circle.min().to_vec(), circle.max().to_vec()].concat(), &[-1.0, -1.0, 1.0, 1.0], 1e-14);
    let union = circle.union(&Curve::bezier([[5, 0, 2]]).unwrap().bounds());
    assert_near(&[union.min().xyz(), union.max().xyz()].concat(), &[-1.0, -1.0, 0.0, 5.0, 1.0, 2.0], 1e-14);
}

#[test]
fn no_point_is_nearer_than_the_nearest() {
    let rng = &mut Rng::with_seed(4);
    let high = Curve::bezier(random_points(rng, 201, 2)).unwrap();
    for curve in every_family(2).into_iter().chain([high]) {
        let points = dense(&curve, 1000);
        for query in random_points(rng, 8, 2) {
            let found = curve.nearest(&query).unwrap();
            assert!(points.iter().all(|point| distance(point, &query) >= found.distance - 1e-11), "{curve}");
            assert_near(&found.point, &curve.point(found.t), 1e-10);
            assert_near(&[found.distance], &[distance(&found.point, &query)], 1e-11);
        }
        inside(&curve).for_each(|t| assert!(curve.nearest(curve.point(t)).unwrap().distance < 1e-11, "{curve}"));
    }
}

#[test]
fn the_nearest_point_of_a_circle_is_exact_even_from_its_centre() {
    let circle = Curve::ellipse([1, 1], [5, 0], [0, 5]).unwrap();
    assert_near(&circle.nearest([7, 9]).unwrap().point, &[4.0, 5.0], 1e-13);
    assert_relative(circle.nearest([1, 1]).unwrap().distance, 5.0, 1e-14);
    jumping().iter().for_each(|curve| assert_near(&curve.nearest([5, 3]).unwrap().point, &[3.0, 0.0], 1e-14));
}

#[test]
fn the_nearest_parameter_before_a_jump_stays_on_its_side() {
    let path = Curve::path([[[0, 0], [1, 0]], [[5, 5], [6, 5]]].map(|ends| Curve::polyline(ends).unwrap())).unwrap();
    assert_near(&path.point(path.nearest([2, 0]).unwrap().t), &[1.0, 0.0], 1e-15);
}

#[test]
fn calls_in_bulk_give_what_single_calls_give() {
    let mut rng = Rng::with_seed(24);
    for dimension in [2, 3, 5] {
        for curve in every_family(dimension).into_iter().chain(jumping()) {
            let mut parameters: Vec<f64> = across(&curve, 12).chain([f64::NAN, -1e9, 1e9]).collect();
            rng.shuffle(&mut parameters[..6]);
            for (order, count) in [(0, 16), (1, 16), (2, 2), (4, 16)] {
                let mut out = vec![f64::NAN; count * curve.dimension()];
                curve.evaluate_into(&parameters[..count], order, &mut out).unwrap();
                for (&t, found) in parameters.iter().zip(out.chunks(curve.dimension())) {
                    let expected = curve.derivative(t, order).unwrap();
                    assert_near(found, &expected, 1e-11 * expected.iter().fold(100.0, |most, own| own.abs().max(most)));
                }
            }
            let points = random_points(&mut rng, 5, curve.dimension());
            for (point, found) in points.iter().zip(curve.nearest_to_each(&points)) {
                assert_near(&[found.unwrap().distance], &[curve.nearest(point).unwrap().distance], 1e-11);
            }
            assert!(curve.evaluate_into(&parameters, 0, &mut [0.0]).is_err());
            assert!(curve.nearest_to_each([[0.0], [1.0]]).all(|found| found.is_err()));
        }
    }
}

#[test]
fn the_nearest_point_is_found_beside_cusps_and_repeated_control_points() {
    let mut rng = Rng::with_seed(25);
    for round in 0..300 {
        let mut point = || [rng.i32(-3..4), rng.i32(-3..4)];
        let [a, b, c] = [point(), point(), point()];
        let cusp = [[-1, 3], [1, -1], [-1, -1], [1, 3]];
        let curve = Curve::bezier([[a, b, c, c], [a, a, b, c], [a, a, b, b], cusp][round % 4]).unwrap();
        let target = [8.0 * rng.f64() - 4.0, 8.0 * rng.f64() - 4.0];
        let sampled = curve.points(across(&curve, 100)).map(|point| distance(&point, &target)).fold(f64::MAX, f64::min);
        assert!(curve.nearest(target).unwrap().distance <= sampled + 1e-12, "{curve:?} {target:?}");
    }
}

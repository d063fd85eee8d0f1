//! Every family against its textbook definition.

use fastrand::Rng;
use proptest::prelude::*;
use splinecast::{Curve, Family};

use crate::{oracle::*, support::*};

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn beziers_follow_de_casteljau(seed: u64, degree in 0..40usize, dimension in 1..8usize, t in 0.0..=1.0) {
        let rng = &mut Rng::with_seed(seed);
        let (points, weights) = (random_points(rng, degree + 1, dimension), random_weights(rng, degree + 1));
        let curve = Curve::bezier(&points).unwrap();
        assert_near(&curve.point(t), &de_casteljau(&points, t), 1e-11);
        let expected = project(&de_casteljau(&lift(&points, &weights), t));
        assert_near(&curve.with_weights(weights).unwrap().point(t), &expected, 1e-11);
    }

    #[test]
    fn nurbs_follow_de_boor(seed: u64, degree in 1..12usize, extra in 2..8usize, clamped: bool, exponent in -6..18) {
        let (rng, count, scale) = (&mut Rng::with_seed(seed), degree + extra, 10f64.powi(exponent));
        let (mut points, weights) = (random_points(rng, count, 3), random_weights(rng, count));
        points.iter_mut().flatten().for_each(|value| *value *= scale);
        let mut knots = random_knots(rng, degree, count);
        if clamped {
            knots = knots.iter().map(|knot| knot.clamp(knots[degree], knots[count])).collect();
        }
        let curve = Curve::nurbs(degree, &points, knots.clone()).unwrap().with_weights(weights.clone()).unwrap();
        for t in across(&curve, 13).chain(knots[degree..=count].iter().copied()) {
            assert_near(&curve.point(t), &project(&de_boor(degree, &lift(&points, &weights), &knots, t)), 1e-11 * scale);
        }
    }

    #[test]
    fn catmull_rom_follows_the_pyramid(seed: u64, alpha in 0.0..=1.0, span in 0..5usize, t in 0.0..1.0) {
        let points = random_points(&mut Rng::with_seed(seed), 5, 3);
        let window: Vec<Vec<f64>> = (0..4).map(|i| points[(span + i) % 5].clone()).collect();
        let curve = Curve::catmull_rom_closed(&points).unwrap().with_alpha(alpha).unwrap();
        assert_near(&curve.point(span as f64 + t), &barry_goldman(&window, alpha, t), 1e-10);
    }

    #[test]
    fn cubics_follow_their_matrices(seed: u64, bias in 0.0..5.0, tension in 0.0..20.0, t in 0.0..1.0) {
        let rng = &mut Rng::with_seed(seed);
        let (points, tangents) = (random_points(rng, 6, 2), random_points(rng, 6, 2));
        let own = std::array::from_fn(|_| std::array::from_fn(|_| rng.f64() - 0.5));
        for (curve, window) in [
            (Curve::bspline(&points), &points[1..5]),
            (Curve::catmull_rom(&points), &points[1..5]),
            (Curve::beta(&points, bias, tension), &points[1..5]),
            (Curve::basis(&points, own, 2), &points[2..]),
            (Curve::hermite(&points, &tangents), &[&points[1..3], &tangents[1..3]].concat()),
        ] {
            let curve = curve.unwrap();
            assert_near(&curve.point(1.0 + t), &by_matrix(&curve.basis_matrix().unwrap(), window, t), 1e-11);
        }
    }
}

#[test]
fn the_highest_degrees_are_accurate() {
    let rng = &mut Rng::with_seed(1);
    for degree in [200, Curve::MAX_DEGREE] {
        let (points, weights) = (random_points(rng, degree + 3, 2), random_weights(rng, degree + 3));
        let (knots, lifted) = (random_knots(rng, degree, degree + 3), lift(&points, &weights));
        let bezier = Curve::bezier(&points[..=degree]).unwrap();
        for t in [0.0, 1e-9, 0.3, 0.5, 0.999, 1.0] {
            assert_near(&bezier.point(t), &de_casteljau(&points[..=degree], t), 1e-10);
        }
        let nurbs = Curve::nurbs(degree, &points, knots.clone()).unwrap().with_weights(weights).unwrap();
        across(&nurbs, 3)
            .for_each(|t| assert_near(&nurbs.point(t), &project(&de_boor(degree, &lifted, &knots, t)), 1e-10));
    }
}

#[test]
fn catmull_rom_reaches_its_ends_and_takes_repeated_points() {
    let points = [[0.0, 0.0], [0.0, 0.0], [1.0, 2.0], [1.0, 2.0], [4.0, 1.0], [5.0, 5.0]];
    for alpha in [0.0, 0.5, 1.0] {
        let curve = Curve::catmull_rom_through(points).unwrap().with_alpha(alpha).unwrap();
        points.iter().enumerate().for_each(|(index, point)| assert_eq!(*curve.point(index as f64), *point));
        assert!((9.0..11.0).contains(&curve.length()));
    }
    let mirrored = Curve::catmull_rom([[-1, -2], [0, 0], [1, 2], [4, 1], [7, 0]]).unwrap();
    assert_eq!(Curve::catmull_rom_through([[0, 0], [1, 2], [4, 1]]).unwrap().to_beziers(), mirrored.to_beziers());
}

#[test]
fn a_definition_can_be_read_back_and_changed() {
    let points = random_points(&mut Rng::with_seed(2), 6, 2);
    let beta = Curve::bspline(&points).unwrap().with_bias_and_tension(2.0, 3.0).unwrap();
    assert_eq!((beta.family(), beta.bias_and_tension()), (Family::Beta, Some((2.0, 3.0))));
    let nurbs = Curve::nurbs_clamped(3, &points).unwrap().with_knots(0..10).unwrap();
    assert_eq!((nurbs.knots().unwrap()[9], nurbs.domain()), (9.0, 3.0..=6.0));
    let swapped = Curve::catmull_rom(&points).unwrap().with_basis_matrix(beta.basis_matrix().unwrap()).unwrap();
    across(&beta, 9).for_each(|t| assert_near(&swapped.point(t), &beta.point(t), 1e-12));
    for curve in every_family(2) {
        let Some(matrix) = curve.basis_matrix() else { continue };
        let same = curve.with_basis_matrix(matrix).unwrap();
        across(&curve, 9).for_each(|t| assert_near(&same.point(t), &curve.point(t), 1e-11));
    }
}

#[test]
fn power_coefficients_give_the_same_points() {
    let cubic = Curve::bezier([[0, 1], [2, 5], [4, 3], [6, 7]]).unwrap();
    assert_eq!(cubic.power_coefficients(0).unwrap(), [[0, 12], [0, -18], [6, 12], [0, 1]].map(Into::into));
    for curve in every_family(3).iter().filter(|curve| curve.degree() < 10) {
        for (index, span) in curve.to_beziers().iter().enumerate() {
            let rows = curve.power_coefficients(index).unwrap();
            let sums: Vec<f64> =
                (0..rows[0].len()).map(|axis| rows.iter().fold(0.0, |sum, row| sum * 0.7 + row[axis])).collect();
            assert_near(&if sums.len() == 4 { project(&sums) } else { sums }, &span.point(0.7), 1e-9);
        }
    }
}

#[test]
fn curves_on_one_pool_are_each_their_own() {
    for curve in every_family(2).iter().filter(|curve| curve.hermite_tangents().is_none()) {
        let doubled: Vec<f64> = curve.coordinates().iter().map(|value| 2.0 * value).collect();
        let both = curve.repeated_on(&[curve.coordinates(), &doubled].concat()).unwrap();
        assert_eq!(&both[0], curve);
        assert_relative(both[1].length(), 2.0 * curve.length(), 1e-9);
    }
}

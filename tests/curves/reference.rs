//! Published results of other systems, and exact values for their examples.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_6};

use fastrand::Rng;
use splinecast::{Curve, EllipticalArc, Sampling, fit};

use crate::{oracle::*, support::*};

const G: [[i32; 2]; 4] = [[20, 20], [50, 180], [300, 50], [100, 10]];
const QUARTIC: [[i32; 2]; 5] = [[0, 0], [1, 4], [2, 2], [3, 0], [5, 5]];

fn rows(points: &[[i32; 2]]) -> Vec<Vec<f64>> {
    points.iter().map(|point| point.map(f64::from).to_vec()).collect()
}

#[track_caller]
fn assert_three_decimals(found: &[f64], published: &[f64]) {
    assert_eq!(found.len(), published.len());
    found.iter().zip(published).for_each(|(found, published)| assert_near(&[*found], &[*published], 5.01e-4));
}

#[test]
fn basis_matrices() {
    let check = |curve: Curve, divisor: f64, rows: [[i32; 4]; 4]| {
        let expected = rows.map(|row| row.map(|entry| f64::from(entry) / divisor));
        assert_near(curve.basis_matrix().unwrap().as_flattened(), expected.as_flattened(), 1e-15);
    };
    let bspline = [[-1, 3, -3, 1], [3, -6, 3, 0], [-3, 0, 3, 0], [1, 4, 1, 0]];
    check(Curve::hermite(G, G).unwrap(), 1.0, [[2, -2, 1, 1], [-3, 3, -2, -1], [0, 0, 1, 0], [1, 0, 0, 0]]);
    check(Curve::bezier(G).unwrap(), 1.0, [[-1, 3, -3, 1], [3, -6, 3, 0], [-3, 3, 0, 0], [1, 0, 0, 0]]);
    check(Curve::bspline(G).unwrap(), 6.0, bspline);
    check(Curve::catmull_rom(G).unwrap(), 2.0, [[-1, 3, -3, 1], [2, -5, 4, -1], [-1, 0, 1, 0], [0, 2, 0, 0]]);
    check(Curve::beta(G, 1.0, 0.0).unwrap(), 6.0, bspline);
    check(
        Curve::beta(G, 2.0, 3.0).unwrap(),
        45.0,
        [[-16, 34, -20, 2], [48, -81, 33, 0], [-48, 36, 12, 0], [16, 27, 2, 0]],
    );
}

#[test]
fn classic_hermite_page() {
    for tangents in [[[0, 500], [0, -500]], [[0, 200], [0, -200]], [[0, 200], [-100, 0]], [[200, 200], [-200, -200]]] {
        let (curve, tangents) = (Curve::hermite([[20, 20], [300, 20]], tangents).unwrap(), rows(&tangents));
        assert_eq!((&*curve.point(0.0), &*curve.point(1.0)), (&[20.0, 20.0][..], &[300.0, 20.0][..]));
        assert_near(&curve.derivative(0.0, 1).unwrap(), &tangents[0], 1e-11);
        assert_near(&curve.derivative(1.0, 1).unwrap(), &tangents[1], 1e-11);
    }
}

#[test]
fn classic_bezier_and_nurbs_pages() {
    let knot_vectors =
        [[0, 0, 0, 0, 1, 1, 1, 1], [0, 0, 0, 1, 2, 3, 3, 3], [0, 1, 2, 3, 4, 5, 6, 7], [0, 0, 1, 1, 2, 2, 3, 3]];
    let curves = knot_vectors.map(|knots| Curve::nurbs(3, G, knots).unwrap());
    for (curve, knots) in curves.iter().zip(knot_vectors) {
        across(curve, 32)
            .for_each(|t| assert_near(&curve.point(t), &de_boor(3, &rows(&G), &knots.map(f64::from), t), 1e-12));
    }
    let (bezier, bspline) = (Curve::bezier(G).unwrap(), Curve::bspline(G).unwrap());
    for t in across(&bezier, 32) {
        assert_near(&curves[0].point(t), &bezier.point(t), 1e-12);
        assert_near(&curves[2].point(3.0 + t), &bspline.point(t), 1e-12);
    }
}

#[test]
fn classic_catmull_rom_and_beta_pages() {
    let curve = Curve::catmull_rom(G).unwrap();
    assert_eq!([curve.point(0.0), curve.point(1.0)], [G[1].into(), G[2].into()]);
    let points = [[20, 20], [170, 180], [150, 180], [300, 20]];
    let starts =
        [(1.0, 0.0, [850.0, 920.0], 6.0), (4.0, 0.0, [16460.0, 17320.0], 210.0), (1.0, 10.0, [3400.0, 3640.0], 22.0)];
    for (bias, tension, sums, divisor) in starts {
        assert_near(&Curve::beta(points, bias, tension).unwrap().point(0.0), &sums.map(|sum| sum / divisor), 1e-12);
    }
}

#[test]
fn bcurve_points_and_weights() {
    let cubic = Curve::bezier([[0, 1], [2, 5], [4, 3], [6, 7]]).unwrap();
    let published = [[0.0, 1.0], [0.6, 2.032], [1.8, 3.304], [3.0, 4.0], [4.8, 5.224], [6.0, 7.0]];
    for (point, published) in cubic.points([-0.5, 0.1, 0.3, 0.5, 0.8, 1.5]).zip(published) {
        assert_three_decimals(&point, &published);
    }
    assert_three_decimals(&cubic.basis_values(0.05), &[0.857, 0.135, 0.007, 0.0]);
    assert_three_decimals(&cubic.basis_values(0.35), &[0.275, 0.444, 0.239, 0.043]);
}

#[test]
fn bcurve_transformations() {
    let cubic = Curve::bezier([[0, 1], [2, 5], [4, 3], [6, 7]]).unwrap();
    let moved = cubic.scaled([0.5, 1.0]).unwrap().rotated(FRAC_PI_2).unwrap().translated([-0.5, 1.0]).unwrap();
    assert_three_decimals(moved.coordinates(), &[-1.5, 1.0, -5.5, 2.0, -3.5, 3.0, -7.5, 4.0]);
    assert_three_decimals(&moved.point(0.2), &[-3.276, 1.6]);
    assert_three_decimals(&[moved.control_polygon_length()], &[10.482]);
    assert_three_decimals(moved.control_bounds().min(), &[-7.5, 1.0]);
    assert_three_decimals(moved.control_bounds().max(), &[-1.5, 4.0]);
}

#[test]
fn bcurve_through_three_points() {
    let curve = fit::bezier_through([[0.0, 0.0], [0.25, 0.5f64.sqrt()], [1.0, 1.0]]).unwrap();
    assert_three_decimals(curve.control_point(1).unwrap(), &[0.035, 0.950]);
    assert_three_decimals(&curve.point(0.5), &[0.267, 0.725]);
}

#[test]
fn lengths() {
    let quadratic = Curve::bezier([[0, 0], [1, 4], [2, 2]]).unwrap();
    assert_relative(quadratic.length(), 4.083817746652, 1e-11);
    assert_relative(quadratic.length_between(0.3, 0.8), 1.433894809584, 1e-11);
    let chain = Curve::bezier_chain(2, [[0, 0], [1, 4], [2, 2], [3, 0], [4, 4]]).unwrap();
    assert_relative(chain.length_between(0.0, 2.0), 8.167635493303, 1e-11);
    assert_relative(Curve::bezier([[3, 2], [3, 0], [5, 5]]).unwrap().length(), 4.695767340944, 1e-11);
    let solid = Curve::bezier([[1.0, 0.0, 0.0], [2.5, 0.0, -1.0], [0.0, 2.5, 1.0], [0.0, 1.0, 0.0]]).unwrap();
    assert_relative(solid.length(), 3.290137390466, 1e-11);
}

#[test]
fn a_degree_per_axis() {
    let axes = [vec![0, 2, 1, 0], vec![0, 4, 2, 0, 5, 0]];
    let (curve, alone) = (
        Curve::bezier_by_axis(axes.clone()).unwrap(),
        axes.map(|axis| Curve::bezier(axis.iter().map(|&v| [v])).unwrap()),
    );
    across(&curve, 20).for_each(|t| assert_near(&curve.point(t), &[alone[0].point(t)[0], alone[1].point(t)[0]], 1e-14));
}

#[test]
fn degree_elevation() {
    for degree in [5, 6] {
        let raised = Curve::bezier(QUARTIC).unwrap().elevated(degree).unwrap();
        assert_eq!(raised.control_points().len(), degree + 1);
        across(&raised, 20).for_each(|t| assert_near(&raised.point(t), &de_casteljau(&rows(&QUARTIC), t), 1e-14));
    }
}

#[test]
fn a_fit_that_chooses_its_degree() {
    let (curve, mut rng) = (Curve::bezier(QUARTIC).unwrap(), Rng::with_seed(1));
    let noisy: Vec<Vec<f64>> = curve
        .points(across(&curve, 299))
        .map(|point| point.iter().map(|value| value + 0.1 * normal(&mut rng)).collect())
        .collect();
    for per_axis in [false, true] {
        let found = fit::bezier(&noisy, &fit::BezierOptions::default().with_per_axis(per_axis)).unwrap();
        found.axes.iter().for_each(|axis| assert_relative(axis.rse, 0.1, 0.12));
        assert!((3..=5).contains(&found.curve.degree()), "{found}");
    }
}

#[test]
fn adjoining_pixels() {
    let curve = Curve::bezier([[300, 200], [300, 0], [500, 500]]).unwrap();
    crate::sampling::assert_adjoining(&curve, &curve.sample(&Sampling::pixels()).unwrap());
}

#[test]
fn an_arc_as_one_cubic() {
    let cubic =
        EllipticalArc::circular([0, 0], 3.0, [[1, 0], [0, 1]], 0.0, FRAC_PI_6).unwrap().to_cubics(0.003).unwrap();
    assert_eq!((cubic.degree(), cubic.span_count()), (3, 1));
    across(&cubic, 50).for_each(|t| assert_relative(distance(&cubic.point(t), &[0.0, 0.0]), 3.0, 1e-3));
    assert_relative(cubic.length(), FRAC_PI_2, 1e-6);
}

//! Transforming, converting, cutting and refining.

use splinecast::{Curve, CurveError, Family};

use crate::support::*;

fn all() -> impl Iterator<Item = Curve> {
    every_family(2).into_iter().chain(jumping()).chain([Curve::bezier([[4, 2]]).unwrap()])
}

#[track_caller]
fn assert_same(changed: &Curve, curve: &Curve) {
    assert_eq!((changed.domain(), changed.is_closed()), (curve.domain(), curve.is_closed()), "{curve}");
    across(curve, 37).for_each(|t| assert_near(&changed.point(t), &curve.point(t), 1e-10));
    assert_relative(changed.length(), curve.length(), 1e-9);
    // A derived curve must be one that the constructors accept.
    changed.with_closed(changed.is_closed()).unwrap();
}

#[test]
fn an_affine_map_gives_the_exact_image() {
    for curve in all() {
        let image = curve.transformed([[2.0, 0.5], [0.0, -3.0], [1.0, 1.0]], [10.0, 20.0, 30.0]).unwrap();
        let flat = curve.with_dimension(1).unwrap();
        assert_eq!(image.is_closed(), curve.is_closed());
        for t in across(&curve, 37) {
            let [x, y, _] = curve.point(t).xyz();
            assert_near(&image.point(t), &[2.0 * x + 0.5 * y + 10.0, 20.0 - 3.0 * y, x + y + 30.0], 1e-10);
            assert_near(&flat.point(t), &[x], 1e-11);
        }
        assert_eq!(
            curve.rotated(0.7).unwrap().scaled(3.0).unwrap().with_dimension(5).unwrap().family(),
            curve.family()
        );
    }
    let turned = Curve::bezier([[1, 0]]).unwrap().rotated_about_axis([1.0; 3], std::f64::consts::TAU / 3.0).unwrap();
    assert_near(turned.coordinates(), &[0.0, 1.0, 0.0], 1e-15);
}

#[test]
fn a_reversed_curve_runs_backwards() {
    for curve in all() {
        let (reversed, (start, end)) = (curve.reversed(), curve.domain().into_inner());
        across(&curve, 37).for_each(|t| assert_near(&reversed.point(start + end - t), &curve.point(t), 1e-10));
        assert_same(&reversed.reversed(), &curve);
    }
    let tight = Curve::nurbs(1, [0.0, 1.0, 5.0], [0.0, 0.0, 1e-20, 1.0, 1.0]).unwrap();
    assert_eq!(tight.reversed().length(), 5.0);
}

#[test]
fn conversions_keep_every_point() {
    for curve in all() {
        assert_eq!(curve.to_nurbs().family(), Family::Nurbs);
        assert_same(&curve.to_nurbs(), &curve);
        let raised = curve.elevated(curve.degree() + 2).unwrap();
        assert_eq!(raised.degree(), curve.degree() + 2);
        assert_same(&raised, &curve);
        assert_relative(curve.to_beziers().iter().map(Curve::length).sum(), curve.length(), 1e-9);
    }
}

#[test]
fn weights_that_drift_along_a_path_stay_in_range() {
    let piece = |x: i32| Curve::bezier([[x, 0], [x, 1], [x + 1, 0]]).unwrap().with_weights([1.0, 5.0, 1e3]).unwrap();
    let path = Curve::path((0..200).map(piece)).unwrap();
    assert_same(&path.to_nurbs(), &path);
}

#[test]
fn a_knot_can_be_inserted_anywhere() {
    for curve in all() {
        for t in across(&curve, 3).skip(1).take(2).map(|t| t + 0.01) {
            let once = curve.with_knot_inserted(t).unwrap();
            let twice = once.with_knot_inserted(t).unwrap();
            assert_eq!(twice.control_points().len(), once.control_points().len() + 1);
            assert_same(&twice, &curve);
        }
    }
    let bspline = Curve::bspline([[0, 0], [1, 2], [3, 1], [4, 4]]).unwrap();
    assert_eq!(bspline.with_knot_inserted(1.0).unwrap().control_points().len(), 5);
    assert!(bspline.to_nurbs().with_knot_inserted(1.0).is_err() && bspline.with_knot_inserted(1.5).is_err());
}

#[test]
fn sections_cover_their_range() {
    for curve in all() {
        let cuts: Vec<f64> = across(&curve, 7).collect();
        for (start, end) in [(0, 7), (0, 3), (2, 3), (1, 6), (5, 7), (4, 4)].map(|(a, b)| (cuts[a], cuts[b])) {
            let section = curve.section(start..=end).unwrap();
            assert_near(&section.point(f64::MIN), &curve.point(start), 1e-10);
            assert_near(&section.point(f64::MAX), &curve.point(end), 1e-10);
            assert_relative(section.length(), curve.length_between(start, end), 1e-9);
            section.with_closed(false).unwrap();
        }
        let (before, after) = curve.bisect();
        assert_relative(before.length() + after.length(), curve.length(), 1e-9);
    }
    let (before, after) = Curve::bezier([[0, 0], [4, 8], [8, 0]]).unwrap().split(0.25);
    assert_eq!(before, Curve::bezier([[0, 0], [1, 2], [2, 3]]).unwrap());
    assert_eq!(after, Curve::bezier([[2, 3], [5, 6], [8, 0]]).unwrap());
    jumping().iter().for_each(|curve| assert_near(&curve.split(1.0).0.point(9.0), &[3.0, 0.0], 1e-14));
}

#[test]
fn a_path_takes_and_loses_pieces() {
    let line = |start: f64, end: f64| Curve::polyline([start, end]).unwrap();
    let path = line(0.0, 1.0).with_piece_appended(&line(3.0, 7.0)).unwrap();
    assert_eq!((path.family(), path.length()), (Family::Path, 5.0));
    let bridged = path.with_piece_inserted(1, &Curve::bezier([1.0, 2.0, 3.0]).unwrap()).unwrap();
    assert_eq!((bridged.point(1.5)[0], bridged.span_count()), (2.0, 3));
    assert_eq!(bridged.with_piece_removed(1).unwrap(), path);
    assert_eq!(path.with_piece_replaced(0, &line(-1.0, 3.0)).unwrap().length(), 8.0);
    assert!(matches!(path.with_piece_removed(2), Err(CurveError::IndexOutOfRange { .. })));
    assert_eq!(line(0.0, 1.0).with_piece_removed(0), Err(CurveError::EmptyPath));
    assert_eq!(bridged.with_control_point(1, 1.5).unwrap().coordinates(), [0.0, 1.5, 1.5, 2.0, 3.0, 3.0, 7.0]);
}

#[test]
fn a_cut_beside_a_joint_leaves_no_sliver() {
    let points = [[0.0, 2.0], [11.0, 18.0], [21.0, 12.0], [34.0, 0.0], [44.0, 10.0]];
    for curve in [Curve::spline_through(points).unwrap(), Curve::catmull_rom_through(points).unwrap()] {
        let joint = curve.nearest(points[1]).unwrap().t;
        for t in [joint - 1e-12, joint.next_down(), joint, joint.next_up(), joint + 1e-12] {
            let (before, after) = curve.split(t);
            assert_eq!([before.span_count(), after.span_count()], [1, 3]);
            assert_near(&after.tangent(0.0).unwrap(), &curve.tangent(t).unwrap(), 1e-9);
            assert_eq!(curve.section(t..=*curve.domain().end()).unwrap(), after);
        }
        assert_eq!(curve.split(joint - 1e-7).1.span_count(), 4);
        assert!(curve.section(joint - 1e-10..=joint + 1e-10).unwrap().length() > 0.0);
    }
}

#[test]
fn a_moved_point_takes_along_all_that_is_joined_to_it() {
    let arc = Curve::elliptical_arc([0, 0], [1, 0], [0, 1], 0.0, std::f64::consts::FRAC_PI_2).unwrap();
    let ring = Curve::bezier([[0, 1], [2, 2], [-2, 2], [0, 1]]).unwrap().with_closed(true).unwrap();
    let line = Curve::polyline([[0, 1], [-1, 1]]).unwrap();
    let path = Curve::path([arc, Curve::bezier([[0, 1]]).unwrap(), ring, line]).unwrap();
    let moved = path.with_control_point(8, [0, 5]).unwrap();
    let at: Vec<usize> = (0..10).filter(|&index| moved.control_point(index).unwrap() == [0.0, 5.0]).collect();
    assert_eq!(at, [2, 3, 4, 7, 8]);
    assert!(moved.pieces()[2].is_closed());
}

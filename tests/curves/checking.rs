//! The check of a drawing, on a bracket with planted defects.

use splinecast::{CheckOptions, Curve, DefectKind::*, defects};

use crate::support::assert_near;

fn line(from: [f64; 2], to: [f64; 2]) -> Curve {
    Curve::polyline([from, to]).unwrap()
}

/// An outline of loose lines and a fillet, with a hole that touches it and a line that divides it.
fn bracket() -> Vec<Curve> {
    vec![
        line([0.0, 0.0], [100.0, 0.0]),
        line([100.0, 50.0], [100.0, 0.0]),
        Curve::elliptical_arc([90, 50], [10, 0], [0, 10], 0.0, std::f64::consts::FRAC_PI_2).unwrap(),
        line([90.000001, 60.0], [0.0, 60.0]),
        line([0.0, 60.0], [0.0, 0.0]),
        Curve::ellipse([20, 5], [5, 0], [0, 5]).unwrap(),
        line([50.0, 0.0], [50.0, 60.0]),
    ]
}

#[test]
fn a_sound_drawing_has_no_defects() {
    assert_eq!(defects(&bracket(), &CheckOptions::default()).unwrap(), []);
    assert_eq!(defects([], &CheckOptions::default()).unwrap(), []);
    let drop = Curve::bezier([[0, 0], [3, 3], [-3, 3], [0, 0]]).unwrap();
    let six = Curve::polyline([[5, 0], [9, 0], [9, 4], [5, 4], [5, 0]]).unwrap();
    assert_eq!(defects([&drop, &six], &CheckOptions::default()).unwrap(), []);
}

#[test]
fn each_planted_defect_is_found_once_with_its_place_and_size() {
    let mut curves = bracket();
    curves[4] = line([0.0, 60.0], [0.0, 0.25]);
    curves[6] = line([50.0, 0.0], [50.0, 59.5]);
    curves.extend([
        Curve::ellipse([20, 5], [3, 4], [4, -3]).unwrap(),
        line([60.0, 0.0], [70.0, 0.0]),
        line([80.0, 0.0], [80.0, 20.0]),
        line([30.0, 30.0], [30.0, 30.0]),
        Curve::polyline([[10, 30], [18, 36], [18, 30], [10, 36]]).unwrap().with_closed(true).unwrap(),
    ]);
    let expected = [
        (Duplicate, [5, 7], [15.0, 5.0], 10.0 * std::f64::consts::PI),
        (Overlap, [0, 8], [65.0, 0.0], 10.0),
        (OpenEnd, [9, 9], [80.0, 20.0], 20.0),
        (NearMiss, [0, 4], [0.0, 0.125], 0.25),
        (NearMiss, [3, 6], [50.0, 59.5], 0.5),
        (Crossing, [11, 11], [14.0, 33.0], 16.0),
        (ZeroLength, [10, 10], [30.0, 30.0], 0.0),
    ];
    let found = defects(&curves, &CheckOptions::default()).unwrap();
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for (defect, (kind, curves, point, size)) in found.iter().zip(expected) {
        assert_eq!((defect.kind, defect.curves), (kind, curves));
        assert_near(&defect.point, &point, 1e-9);
        assert_near(&[defect.size], &[size], 1e-7);
    }
    let narrow = defects(&curves, &CheckOptions::default().with_gap(0.25)).unwrap();
    assert_eq!(narrow.iter().filter(|defect| defect.kind == NearMiss).count(), 1);
    let lenient = defects(&curves, &CheckOptions::default().with_tolerance(0.6)).unwrap();
    assert!(lenient.iter().all(|defect| defect.kind != NearMiss), "{lenient:?}");
}

#[test]
fn a_duplicate_does_not_hide_open_ends() {
    let stroke = line([0.0, 0.0], [1.0, 1.0]);
    let found = defects([&stroke, &stroke.reversed(), &stroke], &CheckOptions::default()).unwrap();
    let found: Vec<_> = found.iter().map(|defect| (defect.kind, defect.curves)).collect();
    assert_eq!(found, [(Duplicate, [0, 1]), (Duplicate, [0, 2]), (OpenEnd, [0, 0]), (OpenEnd, [0, 0])]);
}

#[test]
fn a_crossing_through_the_joint_of_two_loose_curves_is_found_once() {
    let crossings = |curves: &[Curve]| -> Vec<Vec<f64>> {
        let found = defects(curves, &CheckOptions::default()).unwrap();
        found.iter().filter(|defect| defect.kind == Crossing).map(|defect| defect.point.to_vec()).collect()
    };
    let wall = line([0.0, -9.0], [0.0, 9.0]);
    // The seam of this circle is at the joint.
    let circle = Curve::ellipse([-20, 0], [20, 0], [0, 20]).unwrap();
    let bent = Curve::polyline([[1, -9], [0, 0], [1, 9]]).unwrap();
    let left = line([-3.0, 1.0], [0.0, 0.0]);
    let right = line([4.0, 2.0], [1e-8, 1e-8]);
    for passing in [&wall, &circle, &bent] {
        let through =
            |others: &[&Curve]| crossings(&others.iter().copied().chain([passing]).cloned().collect::<Vec<Curve>>());
        for others in [&[&left, &right][..], &[&right.reversed(), &left, &line([0.0, 0.0], [4.0, -2.0]), &left]] {
            let found = through(others);
            assert_eq!(found.len(), 1, "{passing:?}");
            assert_near(&found[0], &[0.0, 0.0], 1e-6);
        }
        assert!(through(&[&left, &line([0.0, 0.0], [-3.0, -1.0])]).is_empty());
        assert!(through(&[&right]).is_empty());
    }
    let fillet = |side: f64, way: f64| Curve::elliptical_arc([side, 0.0], [-side, 0.0], [0.0, way], 0.0, 1.0).unwrap();
    assert_eq!(crossings(&[fillet(2.0, 2.0), wall.clone(), fillet(-2.0, -2.0)]).len(), 1);
    assert!(crossings(&[fillet(2.0, 2.0), wall, fillet(2.0, -2.0)]).is_empty());
    let spokes = [[3.0, 0.0], [0.0, 3.0], [-3.0, 0.0], [0.0, -3.0]].map(|tip| line([0.0, 0.0], tip));
    assert!(crossings(&spokes).is_empty());
}

#[test]
fn a_drawing_that_threads_share_loses_no_defect() {
    let square = |index: u32| {
        let [x, y] = [index % 100, index / 100].map(|cell| 3.0 * f64::from(cell));
        let gap = if index.is_multiple_of(7) { 0.01 } else { 0.0 };
        let corners = [[x, y], [x + 2.0, y], [x + 2.0, y + 2.0], [x, y + 2.0], [x, y + gap]];
        (0..4).map(move |side| line(corners[side], corners[side + 1]))
    };
    let mut curves: Vec<Curve> = (0..9100).flat_map(square).collect();
    curves.push(Curve::polyline([[1.0, -0.5], [1.0, 280.0], [-0.5, 280.0], [-0.5, -0.5], [1.0, -0.5]]).unwrap());
    let found = defects(&curves, &CheckOptions::default()).unwrap();
    let count = |kind| found.iter().filter(|defect| defect.kind == kind).count();
    assert_eq!([count(NearMiss), count(Crossing), found.len()], [1300, 182, 1482]);
}

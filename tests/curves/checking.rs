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

//! Named values: how they run along a curve, and that edits keep them.

use fastrand::Rng;
use splinecast::{Curve, CurveError, Definition, Error, Family, Scene, Stroke};

use crate::support::*;

const NAN: f64 = f64::NAN;

fn numbers(curve: &Curve) -> Vec<f64> {
    let mut rng = Rng::with_seed(7);
    curve.control_points().map(|_| 10.0 * rng.f64()).collect()
}

/// Every family with a value that varies, one that is missing at a point, and a constant.
fn valued() -> impl Iterator<Item = Curve> {
    every_family(2).into_iter().chain(jumping()).flat_map(|curve| {
        let count = curve.control_points().len();
        [0, count / 2, count - 1].map(|missing| {
            let (all, mut some) = (numbers(&curve), numbers(&curve));
            some[missing] = NAN;
            curve
                .with_values("all", &all)
                .unwrap()
                .with_values("some", &some)
                .unwrap()
                .with_values("one", &[4])
                .unwrap()
        })
    })
}

/// Parameters that lie on no joint.
fn inside(curve: &Curve) -> impl Iterator<Item = f64> + use<> {
    let (start, end) = curve.domain().into_inner();
    (0..40).map(move |step| start + (end - start) * (f64::from(step) + 0.3217) / 40.0)
}

#[track_caller]
fn assert_same(found: &Curve, t: f64, expected: &Curve, at: f64) {
    for name in ["all", "some", "one"] {
        match (found.value_at(name, t), expected.value_at(name, at)) {
            (Some(a), Some(b)) => assert!((a - b).abs() < 1e-6, "{name}: {a} is not {b} at {at} of {expected}"),
            (a, b) => assert_eq!(a, b, "{name} at {at} of {expected}"),
        }
    }
}

#[test]
fn a_value_follows_the_curves_own_basis() {
    for curve in valued().filter(|curve| curve.family() != Family::Hermite) {
        for t in across(&curve, 37) {
            let expected: f64 = curve.basis_values(t).iter().zip(numbers(&curve)).map(|(share, n)| share * n).sum();
            assert_near(&[curve.value_at("all", t).unwrap()], &[expected], 1e-11);
            assert_eq!((curve.value_at("one", t), curve.value_at("other", t)), (Some(4.0), None));
        }
    }
    let hermite = Curve::hermite([0.0, 1.0, 5.0], [9.0, -9.0, 9.0]).unwrap().with_values("v", &[0, 8, 4]).unwrap();
    assert_near(&[0.25, 1.75].map(|t| hermite.value_at("v", t).unwrap()), &[2.0, 5.0], 1e-14);
}

#[test]
fn a_missing_number_spoils_only_the_spans_that_use_it() {
    let (points, numbers) = ((0..9).map(f64::from), [0.0, 1.0, 2.0, 3.0, NAN, 5.0, 6.0, 7.0, 8.0]);
    let known = |curve: Result<Curve, CurveError>, step: f64| -> String {
        let curve = curve.unwrap().with_values("v", &numbers).unwrap();
        let steps = (0..).map(|count| f64::from(count) * step).take_while(|t| curve.domain().contains(t));
        steps.map(|t| if curve.value_at("v", t).is_some() { '#' } else { '.' }).collect()
    };
    assert_eq!(known(Curve::polyline(points.clone()), 0.5), "#######...#######");
    assert_eq!(known(Curve::bspline(points.clone()), 0.5), "###.......###");
    assert_eq!(known(Curve::catmull_rom_through(points), 0.5), "#####.#...#.#####");
}

#[test]
fn values_survive_changes_that_keep_the_parameter() {
    for curve in valued() {
        let mut changed = vec![
            curve.to_nurbs(),
            curve.elevated(curve.degree() + 2).unwrap(),
            curve.transformed([[2.0, 1.0], [0.0, 3.0], [1.0, 1.0]], [5.0, 6.0, 7.0]).unwrap(),
            curve.with_coordinates(curve.coordinates()).unwrap(),
            curve.with_closed(curve.is_closed()).unwrap(),
            curve.with_knot_inserted(inside(&curve).nth(17).unwrap()).unwrap(),
            curve.definition().into_curve().unwrap(),
        ];
        changed.extend(curve.basis_matrix().map(|matrix| curve.with_basis_matrix(matrix).unwrap()));
        changed.extend(curve.knots().into_iter().flatten().filter_map(|&knot| curve.with_knot_inserted(knot).ok()));
        for other in changed {
            inside(&curve).for_each(|t| assert_same(&other, t, &curve, t));
            assert!(other.pieces().iter().all(|piece| piece.values("one") == Some(&[4.0])));
        }
        let (reversed, (start, end)) = (curve.reversed(), curve.domain().into_inner());
        inside(&curve).for_each(|t| assert_same(&reversed, start + end - t, &curve, t));
    }
}

#[test]
fn values_survive_cutting() {
    for curve in valued().filter(|curve| curve.degree() < 10) {
        let [early, late] = [7, 31].map(|step| inside(&curve).nth(step).unwrap());
        let (before, after) = curve.split(late);
        for part in [before, after, curve.section(early..=late).unwrap()].into_iter().chain(curve.to_beziers()) {
            inside(&part)
                .step_by(5)
                .for_each(|t| assert_same(&part, t, &curve, curve.nearest(part.point(t)).unwrap().t));
        }
        assert_same(&curve.section(early..=early).unwrap(), 0.0, &curve, early);
    }
}

#[test]
fn pieces_keep_their_own_values() {
    let line = |from: f64| Curve::polyline([from, from + 1.0]).unwrap();
    let pieces = [line(0.0).with_values("v", &[1]).unwrap(), line(1.0).with_values("v", &[5, 7]).unwrap(), line(2.0)];
    let path = Curve::path(pieces).unwrap();
    for curve in [path.to_nurbs(), path.elevated(3).unwrap().to_nurbs(), path.clone()] {
        assert_eq!([0.75, 1.0, 1.5, 2.5].map(|t| curve.value_at("v", t)), [Some(1.0), Some(5.0), Some(6.0), None]);
        assert_eq!((curve.length(), curve.value_names()), (3.0, vec!["v"]));
    }
    assert!(path.without_values().value_names().is_empty() && path.without_values() == path);
}

#[test]
fn a_scene_takes_values_in_bulk() {
    let line = |count: u32| Curve::polyline((0..count).map(f64::from)).unwrap();
    let curves = vec![line(2), line(3).with_values("age", &[9]).unwrap(), Curve::path([line(2), line(2)]).unwrap()];
    let mut scene = Scene::new();
    let ids = scene.add_many(curves, &Stroke::default()).unwrap();
    scene.set_values(&ids, "speed", &[0f32, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]).unwrap();
    scene.set_values(&ids, "id", &[10.0, NAN, 30.0]).unwrap();
    scene.set_values(&ids[..1], "none", &[NAN]).unwrap();
    scene.set_coordinates(&ids, &[1.0; 9]).unwrap();
    let at = |curve: usize, name: &str| scene.curve(ids[curve]).unwrap().value_at(name, 1.5);
    assert_eq!([0, 1, 2].map(|curve| at(curve, "speed")), [Some(1.0), Some(3.5), Some(7.5)]);
    assert_eq!([0, 1, 2].map(|curve| at(curve, "id")), [Some(10.0), None, Some(30.0)]);
    assert_eq!(scene.curve(ids[0]).unwrap().value_names(), ["id", "none", "speed"]);
    let ranges = [("age", Some([9.0, 9.0])), ("id", Some([10.0, 30.0])), ("none", None), ("speed", Some([0.0, 8.0]))];
    assert_eq!(scene.value_ranges(), ranges.into());
    ranges.into_iter().for_each(|(name, range)| assert_eq!(scene.value_range(name), Ok(range)));
    let unknown = scene.value_range("sped").unwrap_err().to_string();
    assert!(unknown.ends_with(r#""sped": the curves have "age", "id", "none", "speed", "x", "y", "z", "length""#));
    assert_eq!(scene.value_range("z"), Ok(Some([0.0; 2])));
    assert!(matches!(scene.set_values(&ids, "v", &[1, 2]), Err(Error::Curve(CurveError::WrongValueCount { .. }))));
    assert!(matches!(line(2).with_values("v", &[f64::INFINITY]), Err(CurveError::ValueOutOfRange { .. })));
}

#[test]
fn a_definition_gives_its_curve_back_and_refuses_the_rest() {
    for curve in every_family(4).into_iter().chain(jumping()) {
        assert_eq!(curve.definition().into_curve().unwrap(), curve);
        assert_eq!(curve.family().to_string().parse(), Ok(curve.family()));
    }
    let refusal = |family, dimension, change: fn(&mut Definition)| {
        let mut definition = Definition::new(family, dimension, vec![0.0, 1.0, 2.0, 3.0]);
        change(&mut definition);
        definition.into_curve().unwrap_err().to_string()
    };
    assert!(refusal(Family::Polyline, 0, |_| ()).contains("at least one coordinate"));
    assert!(refusal(Family::Polyline, 3, |_| ()).contains("whole points"));
    assert!(refusal(Family::Nurbs, 1, |_| ()).contains("needs the field `degree`"));
    assert!(refusal(Family::Bezier, 1, |it| it.alpha = Some(0.0)).contains("no field `alpha`"));
    assert!(refusal(Family::Hermite, 2, |it| it.tangents = Some(vec![0.0; 5])).contains("whole tangents"));
    assert!(refusal(Family::Bezier, 1, |it| it.values = vec![("v".into(), vec![1.0]); 2]).contains("twice"));
}

#[test]
fn a_curve_passes_through_a_ball_exactly_when_it_comes_that_near() {
    let mut rng = Rng::with_seed(1);
    for curve in every_family(2).into_iter().chain(every_family(3)).chain(jumping()) {
        for centre in random_points(&mut rng, 5, 3) {
            let reach = curve.with_dimension(3).unwrap().nearest(&centre).unwrap().distance;
            let passes = |share: f64| curve.passes_through(centre.clone().try_into().unwrap(), share * reach);
            assert!(passes(1.0 + 1e-9) && !passes(1.0 - 1e-9), "{curve}");
        }
    }
}

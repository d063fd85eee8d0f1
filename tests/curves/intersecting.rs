//! Intersections, against dense polylines and against cases with known answers.

use fastrand::Rng;
use splinecast::{
    Curve, CurveError, Intersection,
    IntersectionKind::{self, Crossing, Overlap, Touch},
    Point, intersections,
};

use crate::support::{across, assert_near, every_family, jumping, random_points, random_weights};

fn polyline(points: &[[i32; 2]]) -> Curve {
    Curve::polyline(points).unwrap()
}

fn circle(x: f64, y: f64, radius: f64) -> Curve {
    Curve::ellipse([x, y], [radius, 0.0], [0.0, radius]).unwrap()
}

fn kinds(found: &[Intersection]) -> Vec<IntersectionKind> {
    found.iter().map(|each| each.kind).collect()
}

/// The intersections of two curves, each checked to lie on both.
#[track_caller]
fn meetings(a: &Curve, b: &Curve) -> Vec<Intersection> {
    let found = a.intersections(b, 0.0).unwrap();
    let bounds = a.bounds().union(&b.bounds());
    let slack = 3e-12 * bounds.diagonal() + 1e-14 * bounds.max().iter().fold(0.0, |most, own| own.abs().max(most));
    for each in &found {
        assert_near(&each.point.xyz(), &a.point(each.t[0]).xyz(), slack);
        for [s, t] in each.t_end.into_iter().chain([each.t]) {
            assert_near(&a.point(s).xyz(), &b.point(t).xyz(), slack);
        }
    }
    found
}

/// Points at even steps in each span, so that no corner is cut.
fn dense(curve: &Curve) -> Vec<Point> {
    let spans = curve.to_beziers();
    let steps = |span: &Curve| if span.degree() == 1 { 1 } else { 40 * span.degree() };
    let inner = spans.iter().flat_map(|span| span.points(across(span, steps(span)).skip(1)));
    [curve.point(f64::MIN)].into_iter().chain(inner).collect()
}

fn crossings_of_lines(a: &[Point], b: &[Point]) -> usize {
    let side = |line: &[Point], p: &Point| {
        (line[1][0] - line[0][0]) * (p[1] - line[0][1]) - (line[1][1] - line[0][1]) * (p[0] - line[0][0])
    };
    let straddles = |line: &[Point], other: &[Point]| {
        let sides = [side(line, &other[0]), side(line, &other[1])];
        sides[0] * sides[1] < 0.0 && sides.iter().all(|side| side.abs() > 1e-10)
    };
    let on_line = |own: &[Point]| b.windows(2).filter(|other| straddles(own, other) && straddles(other, own)).count();
    a.windows(2).map(on_line).sum()
}

#[test]
fn every_family_crosses_where_dense_polylines_do() {
    let curves = every_family(2);
    let mut total = 0;
    for (index, curve) in curves.iter().enumerate() {
        let other = curves[(7 * index + 3) % curves.len()].translated([1.5, -2.5]).unwrap();
        let found = meetings(curve, &other);
        assert_eq!(kinds(&found), vec![Crossing; crossings_of_lines(&dense(curve), &dense(&other))], "{index}");
        assert!(found.is_sorted_by(|a, b| a.t[0] <= b.t[0]));
        let own = curve.self_intersections(0.0).unwrap();
        assert_eq!(kinds(&own), vec![Crossing; crossings_of_lines(&dense(curve), &dense(curve)) / 2], "{index}");
        for each in &own {
            assert!(each.curves == [0, 0] && each.t[0] < each.t[1]);
            assert_near(&curve.point(each.t[0]), &curve.point(each.t[1]), 1e-9);
        }
        total += found.len() + own.len();
    }
    assert!(total > 80, "{total}");
}

#[test]
fn lines_and_planes_are_crossed_where_the_height_changes_sign() {
    for (dimension, normal) in [(2, &[3.0, 4.0][..]), (3, &[2.0, -3.0, 6.0][..])] {
        let origin = vec![5.0; dimension];
        let height = |point: &Point| point.iter().zip(normal).map(|(own, normal)| (own - 5.0) * normal).sum::<f64>();
        for curve in every_family(dimension) {
            let changes = dense(&curve).windows(2).filter(|pair| height(&pair[0]) * height(&pair[1]) < 0.0).count();
            let found = curve.plane_intersections(&origin, normal, 0.0).unwrap();
            assert_eq!(kinds(&found), vec![Crossing; changes]);
            assert!(found.iter().all(|each| height(&curve.point(each.t[0])).abs() < 1e-8));
            if dimension == 2 {
                let found = curve.line_intersections(&origin, [-4, 3], 0.0).unwrap();
                assert_eq!(kinds(&found), vec![Crossing; changes]);
                for Intersection { t, point, .. } in found {
                    assert_near(&point, &[5.0 - 4.0 * t[1], 5.0 + 3.0 * t[1]], 1e-9);
                }
            }
        }
    }
    let ring = circle(0.0, 0.0, 1.0).with_dimension(3).unwrap();
    let with_plane = |point: [i32; 3], normal: [i32; 3]| kinds(&ring.plane_intersections(point, normal, 0.0).unwrap());
    assert_eq!(with_plane([1, 0, 0], [1, 0, 1]), [Touch]);
    assert_eq!(with_plane([0, 0, 0], [0, 1, 0]), [Crossing; 2]);
    assert_eq!(with_plane([0, 0, 0], [0, 0, 1]), [Overlap]);
}

#[test]
fn a_section_of_any_family_is_one_overlap_in_any_form_and_place() {
    for (dimension, shift) in [(2, 0.0), (3, 0.0), (2, 5e6)] {
        for (index, curve) in every_family(dimension).iter().enumerate() {
            let curve = curve.translated(vec![shift; dimension]).unwrap();
            let [start, end] = [2, 8].map(|step| across(&curve, 11).nth(step).unwrap());
            let part = curve.section(start..=end).unwrap();
            for other in [part.reversed(), part.elevated(part.degree() + 1).unwrap()] {
                let overlaps: Vec<_> =
                    meetings(&curve, &other).into_iter().filter(|each| each.kind != Crossing).collect();
                assert_eq!(kinds(&overlaps), [Overlap], "{index}");
                assert_near(&[overlaps[0].t[0], overlaps[0].t_end.unwrap()[0]], &[start, end], 1e-6);
            }
            assert_eq!(kinds(&meetings(&curve, &curve)), [Overlap], "{index}");
        }
    }
}

#[test]
fn a_tangent_touches_and_its_neighbours_cross_twice_or_miss() {
    let mut rng = Rng::with_seed(30);
    for round in 0..40 {
        let curve = Curve::bezier(random_points(&mut rng, 3 + round % 4, 2)).unwrap();
        let weights = random_weights(&mut rng, 3 + round % 4);
        let curve = if round % 3 == 0 { curve.with_weights(weights).unwrap() } else { curve };
        let t = 0.1 + 0.8 * rng.f64();
        let (point, along) = (curve.point(t), curve.tangent(t).unwrap());
        let inwards = curve.curvature(t).unwrap().signum();
        for (depth, expected) in [(0.0, &[Touch][..]), (1e-8, &[Crossing; 2]), (-1e-8, &[])] {
            let through = [point[0] - along[1] * inwards * depth, point[1] + along[0] * inwards * depth];
            let mut found = curve.line_intersections(through, &along, 0.0).unwrap();
            found.retain(|each| (each.t[0] - t).abs() < 1e-3);
            assert_eq!(kinds(&found), expected, "{round}");
            assert!(depth != 0.0 || (found[0].t[0] - t).abs() < 1e-6);
        }
    }
}

#[test]
fn the_kinds_are_told_apart_at_joints_seams_ends_and_cusps() {
    let axis = polyline(&[[-5, 0], [0, 0], [0, 0], [5, 0]]);
    let cusp = Curve::bezier([[-1, 3], [1, -1], [-1, -1], [1, 3]]).unwrap();
    let cases: [(Curve, &[IntersectionKind]); 13] = [
        (polyline(&[[-1, -1], [0, 0], [-1, 1]]), &[Crossing]),
        (polyline(&[[-1, 1], [0, 0], [0, 0], [1, 1]]), &[Touch]),
        (polyline(&[[1, 0], [1, 1]]), &[Touch]),
        (polyline(&[[5, 0], [9, 0]]), &[Touch]),
        (polyline(&[[-2, 1], [-1, 0], [1, 0], [2, -1]]), &[Overlap]),
        (Curve::bezier([[0, 0]]).unwrap(), &[Touch]),
        (Curve::bezier([[-3, -1], [-1, 1], [1, -1], [3, 1]]).unwrap(), &[Crossing]),
        (Curve::bezier([[-2, 1], [-1, -1], [0, 1], [1, -1], [2, 1]]).unwrap(), &[Touch]),
        (Curve::bezier([[-2, 0], [-2, 0], [3, 0], [3, 0]]).unwrap(), &[Overlap]),
        (cusp.clone(), &[Touch]),
        (circle(-1.0, 0.0, 1.0), &[Crossing; 2]),
        (circle(0.0, 2.0, 2.0), &[Touch]),
        (Curve::ellipse([0, 2], [0, -2], [2, 0]).unwrap(), &[Touch]),
    ];
    for (index, (curve, expected)) in cases.iter().enumerate() {
        for (angle, scale, shift) in
            [(0.0, 1.0, 0.0), (0.7, 1.0, 0.0), (2.0, 1.0, 5e6), (4.0, 1e90, 0.0), (1.0, 1e-90, 0.0)]
        {
            let (sine, cosine) = f64::sin_cos(angle);
            let matrix = [[scale * cosine, -scale * sine], [scale * sine, scale * cosine]];
            let [a, b] = [&axis, curve].map(|curve| curve.transformed(matrix, [shift; 2]).unwrap());
            assert_eq!(kinds(&meetings(&a, &b)), *expected, "case {index} at {angle}");
            assert_eq!(kinds(&meetings(&b, &a)), *expected, "case {index} at {angle}, swapped");
        }
    }
    assert_eq!(cusp.self_intersections(0.0).unwrap(), []);
    assert_eq!(kinds(&meetings(&circle(0.0, 0.0, 2.0), &circle(1.0, 0.0, 1.0))), [Touch]);
    assert_eq!(meetings(&circle(0.0, 0.0, 1.0), &circle(0.0, 0.0, 1.0 + 1e-10)), []);
    let turned = Curve::ellipse([0.0, 0.0], [0.6, 0.8], [-0.8, 0.6]).unwrap();
    assert_eq!(kinds(&meetings(&circle(0.0, 0.0, 1.0), &turned)), [Overlap; 2]);
    for broken in jumping() {
        assert_eq!(kinds(&meetings(&broken, &polyline(&[[3, -1], [3, 9], [9, 0]]))), [Touch]);
    }
}

#[test]
fn a_curve_that_turns_back_overlaps_itself() {
    let found = polyline(&[[0, 0], [4, 0], [1, 0], [1, 1]]).self_intersections(0.0).unwrap();
    assert_eq!((kinds(&found), found[0].t, found[0].t_end), (vec![Overlap], [0.25, 2.0], Some([1.0, 1.0])));
    let there_and_back = Curve::bezier([[0, 0], [4, 4], [1, 1]]).unwrap();
    assert_eq!(kinds(&there_and_back.self_intersections(0.0).unwrap()), [Overlap]);
    let resting = Curve::polyline([[0, 0]].into_iter().chain(vec![[1, 1]; 50_000]).chain([[2, 0]])).unwrap();
    assert_eq!(resting.self_intersections(0.0).unwrap(), []);
}

#[test]
fn closed_curves_on_a_grid_cross_an_even_number_of_times() {
    let mut rng = Rng::with_seed(31);
    let mut counted = 0;
    for round in 0..300 {
        let mut make = || {
            let points: Vec<[i32; 2]> = (0..5).map(|_| [rng.i32(0..6), rng.i32(0..6)]).collect();
            match round % 3 {
                0 => Curve::polyline(points).unwrap().with_closed(true).unwrap(),
                1 => Curve::catmull_rom_closed(points).unwrap(),
                _ => Curve::bspline_closed(points).unwrap(),
            }
        };
        let (a, b) = (make(), make());
        let found = kinds(&meetings(&a, &b));
        if !found.contains(&Overlap) {
            assert_eq!(found.iter().filter(|&&kind| kind == Crossing).count() % 2, 0, "{a:?} {b:?}");
            counted += 1;
        }
    }
    assert!(counted > 200);
}

#[test]
fn curves_in_space_meet_within_the_tolerance() {
    let arch = Curve::bezier([[-1, 0, 0], [0, 0, 2], [1, 0, 0]]).unwrap();
    let above = Curve::bezier([[0.0, -1.0, 2.001], [0.0, 0.0, 0.001], [0.0, 1.0, 2.001]]).unwrap();
    assert_eq!(arch.intersections(&above, 0.0009).unwrap(), []);
    let found = arch.intersections(&above, 0.0011).unwrap();
    assert_eq!(kinds(&found), [Crossing]);
    assert_near(&found[0].t, &[0.5, 0.5], 1e-6);
    let ridge = Curve::polyline([[-1, 0, 1], [2, 0, 1]]).unwrap();
    assert_eq!(kinds(&meetings(&arch, &ridge)), [Touch]);
}

#[test]
fn all_curves_at_once_give_what_each_pair_gives() {
    let curves = &every_family(2)[..12];
    let mut expected: Vec<Intersection> = Vec::new();
    for a in 0..curves.len() {
        for b in a..curves.len() {
            let pair =
                if a == b { curves[a].self_intersections(0.0) } else { curves[a].intersections(&curves[b], 0.0) };
            for mut each in pair.unwrap() {
                each.curves = [a, b];
                expected.push(each);
            }
        }
    }
    assert_eq!(intersections(curves, 0.0).unwrap(), expected);
    assert_eq!(intersections([], 0.0).unwrap(), []);
}

#[test]
fn bad_arguments_are_refused() {
    let line = polyline(&[[0, 0], [1, 1]]);
    for tolerance in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(line.intersections(&line, tolerance).unwrap_err().to_string().starts_with("the tolerance"));
        assert!(
            line.line_intersections([0, 0], [1, 0], tolerance).unwrap_err().to_string().starts_with("the tolerance")
        );
    }
    assert_eq!(
        line.with_dimension(4).unwrap().self_intersections(0.0),
        Err(CurveError::TooManyDimensions { found: 4 })
    );
    assert!(matches!(line.line_intersections([0, 0], [0, 0], 0.0), Err(CurveError::NoDirection { .. })));
    assert!(matches!(line.plane_intersections([0, 0, 0], [0, 1], 0.0), Err(CurveError::WrongCount { .. })));
}

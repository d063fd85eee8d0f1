//! Offsets, against distances from their sources and against lengths in closed form.

use std::f64::consts::{PI, SQRT_2, TAU};

use fastrand::Rng;
use splinecast::{Corners, Curve, CurveError, Family, OffsetOptions, Point, offsets};

use crate::support::{across, assert_near, assert_relative, every_family};

fn polygon(points: &[[i32; 2]]) -> Curve {
    Curve::polyline(points).unwrap().with_closed(true).unwrap()
}

fn rectangle([left, bottom]: [i32; 2], [right, top]: [i32; 2]) -> Curve {
    polygon(&[[left, bottom], [right, bottom], [right, top], [left, top]])
}

fn circle(x: f64, y: f64, radius: f64) -> Curve {
    Curve::ellipse([x, y], [radius, 0.0], [0.0, radius]).unwrap()
}

fn lengths(curves: &[Curve], distance: f64, corners: Corners) -> Vec<f64> {
    let found = offsets(curves, distance, &OffsetOptions::default().with_corners(corners)).unwrap();
    found.iter().flatten().map(Curve::length).collect()
}

fn distance_to(curves: &[Curve], point: &[f64]) -> f64 {
    curves.iter().map(|curve| curve.nearest(point).unwrap().distance).fold(f64::INFINITY, f64::min)
}

fn is_inside(outline: &[Point], point: &[f64]) -> bool {
    let angle = |corner: &Point| (corner[1] - point[1]).atan2(corner[0] - point[0]);
    let turns = outline.windows(2).map(|pair| (angle(&pair[1]) - angle(&pair[0]) + PI).rem_euclid(TAU) - PI);
    turns.sum::<f64>().abs() > PI
}

/// All of the result is at the distance, and it has every point at the distance on the right side.
#[track_caller]
fn assert_is_offset(curve: &Curve, distance: f64, tolerance: f64) {
    let found = curve.offset(distance, &OffsetOptions::default().with_tolerance(tolerance)).unwrap();
    let source = std::slice::from_ref(curve);
    let is_closed = curve.point(f64::MIN) == curve.point(f64::MAX) || curve.is_closed();
    let outline: Vec<Point> = curve.flatten(distance.abs() / 4.0).unwrap().map(|vertex| vertex.point).collect();
    for part in &found {
        assert!(part.is_closed() || !is_closed);
        for point in part.points(across(part, 37)) {
            let error = distance_to(source, &point) - distance.abs();
            assert!(error.abs() <= tolerance, "{point:?} is off by {error:e} at {distance} from {curve:?}");
            assert!(!is_closed || is_inside(&outline, &point) == (distance < 0.0), "{distance} from {curve:?}");
        }
    }
    for t in across(curve, 53).skip(1).take(52) {
        let (point, Some(along)) = (curve.point(t), curve.tangent(t)) else { continue };
        for side in [distance, -distance] {
            let beside = [point[0] - along[1] * side, point[1] + along[0] * side];
            let further = [point[0] - along[1] * side * 1.02, point[1] + along[0] * side * 1.02];
            let is_wanted = if is_closed { is_inside(&outline, &beside) == (distance < 0.0) } else { side == distance };
            if is_wanted && distance_to(source, &further) >= 1.02 * distance.abs() - 1e-8 {
                let gap = distance_to(&found, &beside);
                assert!(gap <= tolerance, "{beside:?} is missed by {gap:e} at {distance} from {curve:?}");
            }
        }
    }
}

#[test]
fn the_offset_of_every_family_is_at_its_distance_and_whole() {
    for (index, curve) in every_family(2).iter().enumerate() {
        assert_is_offset(curve, [1.0, 7.0, 25.0][index % 3], 1e-3);
        assert_is_offset(curve, [-12.0, -0.5][index % 2], 1e-4);
    }
}

#[test]
fn shapes_on_a_grid_whose_offsets_coincide_are_right() {
    let mut rng = Rng::with_seed(32);
    for round in 0..80 {
        let points: Vec<[i32; 2]> = (0..rng.usize(4..9)).map(|_| [rng.i32(0..6), rng.i32(0..6)]).collect();
        let steps = points.iter().zip(points.iter().cycle().skip(1)).flat_map(|(&own, next)| [own, [next[0], own[1]]]);
        let curve = match round % 5 {
            0 => polygon(&points),
            1 => polygon(&steps.collect::<Vec<_>>()),
            2 => Curve::polyline(&points).unwrap(),
            3 => Curve::catmull_rom_closed(&points).unwrap(),
            _ => Curve::bspline_closed(&points).unwrap(),
        };
        let curve = curve.translated([if round % 7 == 0 { 5e6 } else { 0.0 }; 2]).unwrap();
        assert_is_offset(&curve, [0.5, -0.5, 1.0, -1.0, 0.3, -0.1][rng.usize(0..6)], 1e-4);
    }
}

#[test]
fn random_lines_and_arcs_have_exact_offsets() {
    let mut rng = Rng::with_seed(33);
    for round in 0..60 {
        let count = rng.usize(3..10);
        let mut corner = |index: usize| {
            let (sine, cosine) = (TAU * index as f64 / count as f64).sin_cos();
            let radius = 2.0 + 8.0 * rng.f64();
            [radius * cosine, radius * sine].map(|value| if round % 2 == 0 { value.round() } else { value })
        };
        let corners: Vec<[f64; 2]> = (0..count).map(&mut corner).collect();
        let edge = |(&[x, y], &next): (&[f64; 2], &[f64; 2])| {
            let sweep = [0.0, 0.0, PI / 2.0, -PI / 2.0, PI, 4.0 * rng.f64() - 2.0][rng.usize(0..6)];
            if sweep == 0.0 {
                return Curve::polyline([[x, y], next]).unwrap();
            }
            let ([dx, dy], aside) = ([next[0] - x, next[1] - y], 0.5 / (sweep / 2.0).tan());
            let [u, v] = [dy * aside - dx / 2.0, -dx * aside - dy / 2.0];
            Curve::elliptical_arc([x - u, y - v], [u, v], [-v, u], 0.0, sweep).unwrap()
        };
        let curve = Curve::path(corners.iter().zip(corners.iter().cycle().skip(1)).map(edge)).unwrap();
        let distance = [0.2, -0.2, 1.0, -1.0, 3.0, -2.5][rng.usize(0..6)];
        assert_is_offset(&curve.with_closed(true).unwrap(), distance, 1e-7);
    }
}

#[test]
fn an_outline_that_always_turns_one_way_may_still_cross_itself() {
    let star = polygon(&[[0, 10], [-6, -8], [10, 3], [-10, 3], [6, -8]]);
    let spiral = polygon(&[[0, 0], [12, 0], [12, 9], [4, 9], [4, 4], [16, 4], [16, 14], [0, 14]]);
    for distance in [-1.0, -0.25, 0.25, 1.0] {
        assert_is_offset(&star, distance, 1e-6);
        assert_is_offset(&spiral, distance, 1e-6);
    }
}

#[test]
fn an_edge_that_the_distance_uses_up_exactly_leaves_no_trace() {
    let step = polygon(&[[0, 0], [10, 0], [10, 2], [20, 2], [20, 10], [0, 10]]);
    for curve in [step.reversed(), step] {
        assert_is_offset(&curve, 2.0, 1e-6);
        assert_is_offset(&curve, -2.0, 1e-6);
        assert_eq!(curve.offset(-2.0, &OffsetOptions::default()).unwrap()[0].span_count(), 6);
    }
}

#[test]
fn a_ragged_outline_is_offset_far() {
    let mut rng = Rng::with_seed(34);
    let corner = |index: i32| {
        let (sine, cosine) = (TAU * f64::from(index) / 1200.0).sin_cos();
        let radius = 100.0 + rng.f64();
        [radius * cosine, radius * sine]
    };
    let open = Curve::polyline((0..1200).map(corner)).unwrap();
    let closed = open.with_closed(true).unwrap();
    assert_is_offset(&closed, 300.0, 1e-6);
    assert_is_offset(&closed, -60.0, 1e-6);
    assert_is_offset(&open.section(0.0..=600.0).unwrap(), -20.0, 1e-6);
    assert_eq!(lengths(&[closed], 300.0, Corners::Bevel).len(), 1);
}

#[test]
fn outlines_that_retrace_themselves_lose_no_part() {
    let steps =
        [[0, 5], [0, 1], [2, 1], [2, 0], [3, 0], [3, 2], [0, 2], [0, 1], [2, 1], [2, 3], [1, 3], [3, 3], [3, 5]];
    assert_is_offset(&polygon(&steps), -0.1, 1e-4);
    let hook = [[3, 3], [4, 3], [4, 5], [2, 5], [2, 0], [1, 0], [1, 4], [2, 4], [2, 5], [4, 5], [4, 2], [3, 2]];
    assert_is_offset(&polygon(&hook), 1.0, 1e-4);
    assert_is_offset(&Curve::bspline_closed([[5, 2], [4, 4], [2, 5], [3, 4], [2, 5]]).unwrap(), 0.3, 1e-4);
    let horn = Curve::bspline_closed([[2, 5], [3, 0], [2, 5], [1, 0], [5, 0]]).unwrap();
    assert_is_offset(&horn, -0.1, 1e-4);
    assert_is_offset(&horn.translated([5e6; 2]).unwrap(), -0.1, 1e-4);
}

#[test]
fn corners_are_round_mitred_or_bevelled_whichever_way_a_shape_runs() {
    let square = rectangle([0, 0], [4, 4]);
    for square in [[square.reversed()], [square]] {
        assert_near(&lengths(&square, 1.0, Corners::Round), &[16.0 + TAU], 1e-8);
        assert_near(&lengths(&square, 1.0, Corners::Miter), &[24.0], 1e-12);
        assert_near(&lengths(&square, 1.0, Corners::Bevel), &[16.0 + 4.0 * SQRT_2], 1e-12);
        assert_near(&lengths(&square, -1.5, Corners::Round), &[4.0], 1e-12);
        assert!(lengths(&square, -2.0, Corners::Round).is_empty());
    }
    let mitred = OffsetOptions::default().with_corners(Corners::Miter);
    assert_eq!(rectangle([0, 0], [4, 4]).offset(1.0, &mitred).unwrap(), [rectangle([-1, -1], [5, 5])]);
    let needle = polygon(&[[0, -1], [100, 0], [0, 1]]).offset(1.0, &mitred).unwrap();
    assert_relative(needle[0].bounds().max()[0], 104.0, 1e-12);
    // The mitres on both sides of the notch overlap the edges beyond it.
    let notched = polygon(&[[0, 0], [9, 0], [9, 4], [5, 4], [5, 2], [4, 2], [4, 4], [0, 4]]);
    assert_near(&lengths(&[notched], 2.0, Corners::Miter), &[42.0], 1e-6);
}

#[test]
fn lines_and_arcs_stay_exact_even_at_their_own_radius() {
    let cap = |x: f64, start: f64| Curve::elliptical_arc([x, 0.0], [2.0, 0.0], [0.0, 2.0], start, PI).unwrap();
    let line = |ends: [[i32; 2]; 2]| Curve::polyline(ends).unwrap();
    let slot = [line([[0, -2], [6, -2]]), cap(6.0, -PI / 2.0), line([[6, 2], [0, 2]]), cap(0.0, PI / 2.0)];
    let slot = Curve::path(slot).unwrap();
    for distance in [3.0, -1.5] {
        let found = slot.offset(distance, &OffsetOptions::default().with_tolerance(0.1)).unwrap();
        assert_eq!(found[0].pieces().iter().map(Curve::degree).collect::<Vec<_>>(), [1, 2, 1, 2]);
        for point in found[0].points(across(&found[0], 50)) {
            assert_relative(slot.nearest(point).unwrap().distance, f64::abs(distance), 1e-13);
        }
    }
    let rounded = rectangle([0, 0], [4, 3]).offset(1.0, &OffsetOptions::default()).unwrap();
    let back = rounded[0].offset(-1.0, &OffsetOptions::default()).unwrap();
    assert_eq!((back[0].family(), back[0].span_count()), (Family::Polyline, 4));
    assert_relative(back[0].length(), 14.0, 1e-12);
    assert_near(&lengths(&rounded, -1.25, Corners::Round), &[12.0], 1e-12);
    for distance in [-2.0, -2.001, -3.0, -9.0] {
        assert!(lengths(&[slot.clone(), circle(20.0, 0.0, 2.0)], distance, Corners::Round).is_empty());
    }
}

#[test]
fn a_shape_falls_into_several_and_holes_go_the_other_way() {
    let dumbbell = [[0, 0], [6, 0], [6, 2], [9, 2], [9, 0], [15, 0], [15, 6], [9, 6], [9, 4], [6, 4], [6, 6], [0, 6]];
    for (distance, count) in [(-0.9, 1), (-1.0, 2), (-2.0, 2), (-3.5, 0)] {
        assert_eq!(lengths(&[polygon(&dumbbell)], distance, Corners::Round).len(), count, "{distance}");
    }
    let nested = [circle(0.0, 0.0, 6.0), circle(0.0, 0.0, 10.0).reversed(), circle(0.0, 0.0, 2.0)];
    assert_near(&lengths(&nested, 1.0, Corners::Round), &[5.0, 11.0, 3.0].map(|radius| TAU * radius), 1e-7);
    assert_near(&lengths(&nested, 2.5, Corners::Round), &[TAU * 12.5], 1e-7);
    let as_one = [Curve::path(nested).unwrap()];
    assert_eq!(lengths(&as_one, -1.0, Corners::Round).len(), 3);
    // A hole that grows through the rim makes one outline with it.
    assert_eq!(lengths(&[rectangle([0, 0], [20, 20]), circle(3.0, 10.0, 2.0)], -1.0, Corners::Round).len(), 1);
    let neighbours = [rectangle([0, 0], [4, 4]), rectangle([4, 0], [8, 4])];
    assert_near(&lengths(&neighbours, 1.0, Corners::Miter), &[32.0], 1e-6);
    assert_near(&lengths(&neighbours, -1.0, Corners::Miter), &[8.0; 2], 1e-12);
    let doubled = [rectangle([0, 0], [9, 9]), rectangle([0, 0], [9, 9]), rectangle([2, 2], [7, 7])];
    assert_near(&lengths(&doubled, 1.0, Corners::Miter), &[44.0, 12.0], 1e-6);
}

#[test]
fn an_open_curve_is_offset_to_its_left_at_its_own_height() {
    let corner = Curve::polyline([[0, 0, 7], [4, 0, 7], [4, 4, 7]]).unwrap();
    let left = [Curve::polyline([[0, 1, 7], [3, 1, 7], [3, 4, 7]]).unwrap()];
    assert_eq!(corner.offset(1.0, &OffsetOptions::default()).unwrap(), left);
    assert_eq!(corner.offset(-1.0, &OffsetOptions::default().with_y_down(true)).unwrap(), left);
    let right = corner.offset(-1.0, &OffsetOptions::default()).unwrap();
    assert_near(&right[0].point(0.0), &[0.0, -1.0, 7.0], 1e-12);
    assert_relative(right[0].length(), 8.0 + PI / 2.0, 1e-9);
}

#[test]
fn cusps_repeated_points_and_dots_have_offsets() {
    let curves = [
        Curve::bezier([[-1, 3], [1, -1], [-1, -1], [1, 3]]),
        Curve::bezier([[0, 0], [0, 0], [3, 2], [4, 0]]),
        Curve::bezier([[0, 0], [4, 4], [1, 1]]),
        Curve::bspline([[0, 0], [0, 0], [0, 0], [2, 3], [2, 3], [2, 3], [2, 3], [4, 0], [5, 2]]),
    ];
    for curve in curves.map(Result::unwrap) {
        [0.3, -0.3, 2.0].into_iter().for_each(|distance| assert_is_offset(&curve, distance, 1e-5));
    }
    assert_near(&lengths(&[Curve::polyline([[1, 1]; 3]).unwrap()], 2.0, Corners::Round), &[2.0 * TAU], 1e-7);
}

#[test]
fn bad_arguments_are_refused() {
    let (square, options) = (rectangle([0, 0], [4, 4]), OffsetOptions::default());
    let slope = Curve::polyline([[0, 0, 0], [1, 1, 1]]).unwrap();
    assert_eq!(offsets([&square, &slope], 1.0, &options), Err(CurveError::NotLevel { index: 1 }));
    assert!(matches!(square.offset(f64::NAN, &options), Err(CurveError::BadParameter { .. })));
    assert!(matches!(square.offset(1.0, &options.with_tolerance(0.0)), Err(CurveError::BadParameter { .. })));
    assert!(matches!(square.offset(1.0, &options.with_tolerance(1e-15)), Err(CurveError::TooFine { .. })));
    assert!("square".parse::<Corners>().is_err());
    assert_eq!(square.offset(0.0, &options).unwrap(), [square]);
}

//! Vertices lie on their curves: the GPU is held to Horner, and Horner to de Casteljau and de Boor.

use fastrand::Rng;
use glam::{DVec3, DVec4};
use splinecast::{Curve, Headless, Point, Quality, Scene, Stroke};

use crate::{curves::*, support::back_ends};

fn homogeneous(curve: &Curve) -> Vec<DVec4> {
    let weight = |index: usize| curve.weights().map_or(1.0, |weights| weights[index]);
    curve.control_points().enumerate().map(|(i, p)| DVec3::from(Point::from(p).xyz()).extend(1.0) * weight(i)).collect()
}

fn de_casteljau(curve: &Curve, t: f64) -> DVec3 {
    let mut points = homogeneous(curve);
    while points.len() > 1 {
        points = points.windows(2).map(|pair| pair[0] * (1.0 - t) + pair[1] * t).collect();
    }
    points[0].truncate() / points[0].w
}

fn de_boor(curve: &Curve, t: f64) -> DVec3 {
    let (degree, knots, all) = (curve.degree(), curve.knots().unwrap(), homogeneous(curve));
    let last = (degree..all.len()).rfind(|&i| knots[i] <= t && knots[i] < knots[i + 1]).unwrap();
    let mut points = all[last - degree..=last].to_vec();
    for level in 1..=degree {
        for j in (level..=degree).rev() {
            let (low, high) = (knots[j + last - degree], knots[j + 1 + last - level]);
            let share = (t - low) / (high - low);
            points[j] = points[j - 1] * (1.0 - share) + points[j] * share;
        }
    }
    points[degree].truncate() / points[degree].w
}

fn assert_horner_is(reference: fn(&Curve, f64) -> DVec3, curve: &Curve, allowed: f64) {
    for quality in [Quality::Segments(37), Quality::Tolerance(0.1)] {
        let polylines = Headless::cpu().tessellate(&scene_of([curve.clone()]), quality).unwrap();
        assert!(polylines.vertex_count() >= 2);
        for (point, t) in polylines.strips().flat_map(|strip| strip.vertices()) {
            let off = reference(curve, t).distance(point.into());
            assert!(off <= allowed, "{off:e} off at {t} with {quality:?}: {curve:?}");
        }
    }
}

#[test]
fn horner_agrees_with_de_casteljau() {
    let rng = &mut Rng::with_seed(1);
    for degree in (1..=30).chain([60, 200]) {
        let curve = Curve::bezier(points(rng, degree + 1, 1 + degree % 3)).unwrap();
        assert_horner_is(de_casteljau, &curve, 1e-10);
        assert_horner_is(de_casteljau, &curve.with_weights(weights(rng, degree + 1)).unwrap(), 1e-10);
    }
}

#[test]
fn horner_agrees_with_de_boor() {
    let rng = &mut Rng::with_seed(2);
    for case in 0..120 {
        assert_horner_is(de_boor, &nurbs(rng, 1 + case % 12, 2 + case % 5 % 2), 1e-10);
    }
}

#[test]
fn horner_agrees_with_evaluation_in_every_family() {
    for curve in (0..4).flat_map(|seed| every_family(seed, 2 + seed as usize % 2)) {
        assert_horner_is(point_at, &curve, 1e-10);
    }
}

#[test]
fn weights_far_apart_take_few_vertices() {
    let rng = &mut Rng::with_seed(3);
    for degree in 2..=7 {
        let weights: Vec<f64> = (0..=degree).map(|i| if (i + degree / 4) % 2 == 0 { 1e-4 } else { 1e4 }).collect();
        let curve = Curve::bezier(points(rng, degree + 1, 3)).unwrap().with_weights(weights).unwrap();
        // Here one ulp of the parameter moves the point by 1e-6.
        assert_horner_is(de_casteljau, &curve, 1e-5);
        let polylines = Headless::cpu().tessellate(&scene_of([curve]), Quality::Tolerance(0.1)).unwrap();
        assert!(polylines.vertex_count() < 2000, "{} vertices", polylines.vertex_count());
    }
}

fn assert_valid(curves: Vec<Curve>, quality: Quality) {
    let scene = scene_of(curves);
    for headless in back_ends() {
        let validation = headless.validate(&scene, quality).unwrap();
        assert!(validation.passed(), "{validation}: {:?}", scene.curve(validation.worst_curve().unwrap()));
        assert!(validation.vertex_count() >= 2 * scene.len() as u64);
        assert_eq!(validation.adapter(), headless.adapter());
    }
}

#[test]
fn every_family_is_valid_at_4096_steps() {
    for seed in 0..2 {
        assert_valid(every_family(seed, 2 + seed as usize), Quality::Segments(4096));
    }
}

#[test]
fn every_degree_to_30_is_valid_at_4096_steps() {
    let rng = &mut Rng::with_seed(4);
    let plain: Vec<Curve> = (1..=30).map(|degree| Curve::bezier(points(rng, degree + 1, 3)).unwrap()).collect();
    let rational = plain.iter().map(|curve| curve.with_weights(weights(rng, curve.degree() + 1)).unwrap());
    assert_valid(rational.chain(plain.clone()).collect(), Quality::Segments(4096));
}

#[test]
fn many_seeds_are_valid() {
    assert_valid((10..60).flat_map(|seed| every_family(seed, 3)).collect(), Quality::Tolerance(0.5));
}

#[test]
fn degree_200_is_valid() {
    let rng = &mut Rng::with_seed(5);
    let curves = vec![Curve::bezier(points(rng, 201, 3)).unwrap(), nurbs(rng, 200, 2)];
    assert_valid(curves.clone(), Quality::Segments(300));
    assert_valid(curves, Quality::Tolerance(0.1));
}

#[test]
fn the_tolerance_holds_at_any_size() {
    for size in [1e-6, 1.0, 1e19] {
        let (scale, tolerance) = (size / 200.0, size * 2e-4);
        let curves: Vec<Curve> = every_family(6, 3).iter().map(|curve| curve.scaled([scale; 3]).unwrap()).collect();
        assert_valid(curves.clone(), Quality::Tolerance(tolerance));
        let scene = scene_of(curves);
        for headless in back_ends() {
            let polylines = headless.tessellate(&scene, Quality::Tolerance(tolerance)).unwrap();
            assert_eq!(polylines.strip_count(), scene.len());
            for (id, curve, _) in scene.iter() {
                for (ends, [from, to]) in segments(&polylines, id) {
                    let off =
                        [0.25, 0.5, 0.75].map(|s| distance_to_segment(point_at(curve, from + (to - from) * s), ends));
                    assert!(off.iter().all(|&off| off <= tolerance), "{off:?} on {headless:?}: {curve:?}");
                }
            }
        }
    }
}

#[test]
fn strips_follow_the_conventions() {
    let scene = scene_of(every_family(7, 3));
    for headless in back_ends() {
        let polylines = headless.tessellate(&scene, Quality::Segments(7)).unwrap();
        assert!(polylines.strips().map(|strip| strip.curve()).eq(scene.iter().map(|(id, ..)| id)));
        for (strip, (_, curve, _)) in polylines.strips().zip(scene.iter()) {
            let steps = |piece: &Curve| piece.span_count() * if piece.degree() > 1 { 7 } else { 1 };
            assert_eq!(strip.vertex_count(), 1 + curve.pieces().iter().map(steps).sum::<usize>(), "{curve:?}");
            assert!(strip.parameters().is_sorted());
            assert_eq!(strip.parameters().next().unwrap()..=strip.parameters().last().unwrap(), curve.domain());
            assert!(!curve.is_closed() || strip.points().next() == strip.points().last(), "{curve:?}");
        }
    }
}

#[test]
fn span_ends_are_exact_on_the_cpu() {
    let rng = &mut Rng::with_seed(8);
    for degree in 1..=8 {
        let curve = Curve::nurbs_clamped(degree, points(rng, 12, 3)).unwrap().with_weights(weights(rng, 12)).unwrap();
        let polylines = Headless::cpu().tessellate(&scene_of([curve.clone()]), Quality::Segments(3)).unwrap();
        let points: Vec<[f64; 3]> = polylines.strips().flat_map(|strip| strip.points()).collect();
        assert_eq!([&points[0][..], &points[points.len() - 1]], [0, 11].map(|i| curve.control_point(i).unwrap()));
    }
}

#[test]
fn dots_jumps_and_hidden_curves() {
    let jumping = Curve::nurbs(1, [[0.0, 0.0], [1.0, 0.0], [1.0, 5.0], [2.0, 5.0]], [0, 0, 1, 1, 2, 2]).unwrap();
    let mut scene = scene_of([Curve::bezier([[3.0, 4.0]]).unwrap(), jumping.clone()]);
    let hidden = scene.add(jumping, Stroke::default()).unwrap();
    scene.set_visible(hidden, false).unwrap();
    for headless in back_ends() {
        let polylines = headless.tessellate(&scene, Quality::Segments(5)).unwrap();
        let strips: Vec<Vec<[f64; 2]>> =
            polylines.strips().map(|strip| strip.points().map(|[x, y, _]| [x, y]).collect()).collect();
        assert_eq!(strips, [[[3.0, 4.0]; 2], [[0.0, 0.0], [1.0, 0.0]], [[1.0, 5.0], [2.0, 5.0]]]);
        assert!(polylines.validate(&scene).unwrap().passed());
        assert!(headless.tessellate(&Scene::new(), Quality::default()).unwrap().is_empty());
    }
}

#[test]
fn knots_one_step_of_f64_apart_validate() {
    let points = [[0, 0], [10, 12], [20, 24], [30, 6], [40, 9], [50, 0]];
    let scene = scene_of([Curve::nurbs(2, points, [0.0, 0.0, 0.0, 0.3, 0.3, 0.1 + 0.2, 1.0, 1.0, 1.0]).unwrap()]);
    for headless in back_ends() {
        let validation = headless.validate(&scene, Quality::Segments(4)).unwrap();
        assert!(validation.passed(), "{validation}");
    }
}

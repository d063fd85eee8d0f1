//! Hit tests and box selection.

use fastrand::Rng;
use glam::DVec2;
use splinecast::{Camera, Curve, CurveId, Scene, Selection, Stroke};

use crate::curves::*;

const SIZE: [u32; 2] = [400, 300];

fn page() -> Camera {
    Camera::flat([0.0, 0.0], [400.0, 300.0]).with_y_down(true)
}

fn cameras() -> [Camera; 3] {
    let inside = Camera::perspective([5.0, -3.0, 60.0], [40.0, 10.0, -60.0]).with_fov(80.0);
    [Camera::flat([-130.0, -100.0], [130.0, 100.0]), inside, inside.with_orthographic(true)]
}

/// Each curve's pixels at many parameters; `None` before the near plane.
fn traces(scene: &Scene, camera: &Camera) -> Vec<(CurveId, Vec<Option<DVec2>>)> {
    let pixel = |point| camera.project(point, SIZE).unwrap().map(DVec2::from);
    scene.iter().map(|(id, curve, _)| (id, curve.points(dense(curve, 2000)).map(pixel).collect())).collect()
}

#[test]
fn hits_are_the_nearest_of_all() {
    let (mut scene, rng) = (Scene::new(), &mut Rng::with_seed(1));
    scene.add_many([1, 2].into_iter().flat_map(|seed| every_family(seed, 3)).collect(), &Stroke::pixels(0.0)).unwrap();
    for camera in cameras() {
        let (traces, mut hits) = (traces(&scene, &camera), 0);
        for _ in 0..40 {
            let pixel = DVec2::new(between(rng, 0.0, 400.0), between(rng, 0.0, 300.0));
            let samples = traces.iter().flat_map(|(_, trace)| trace.iter().flatten());
            let nearest = samples.map(|sample| sample.distance(pixel)).fold(f64::INFINITY, f64::min);
            let Some(hit) = scene.hit_test(&camera, SIZE, pixel.into(), 8.0).unwrap() else {
                assert!(nearest > 7.95, "a curve {nearest} px from {pixel} was missed");
                continue;
            };
            assert!(hit.distance() <= 8f64.min(nearest + 0.03), "{hit:?}, but {nearest} is nearer");
            assert!(point_at(scene.curve(hit.curve()).unwrap(), hit.t()).distance(hit.point().into()) < 1e-9);
            let seen = DVec2::from(camera.project(hit.point(), SIZE).unwrap().unwrap());
            assert!((seen.distance(pixel) - hit.distance()).abs() < 0.05, "{hit:?} appears at {seen}, not {pixel}");
            hits += 1;
        }
        assert!(hits > 10);
    }
}

#[test]
fn widths_order_and_visibility_count() {
    let mut scene = Scene::new();
    let mut add = |y: f64, stroke| scene.add(Curve::polyline([[0.0, y], [400.0, y]]).unwrap(), stroke).unwrap();
    let (under, over) = (add(100.0, Stroke::pixels(2.0)), add(110.0, Stroke::world(40.0)));
    let at = |scene: &Scene, y: f64, radius| {
        scene.hit_test(&page(), SIZE, [100.0, y], radius).unwrap().map(|hit| hit.curve())
    };
    assert_eq!(
        [at(&scene, 100.0, 0.0), at(&scene, 133.0, 2.0), at(&scene, 133.0, 4.0)],
        [Some(over), None, Some(over)]
    );
    scene.bring_to_front(under).unwrap();
    assert_eq!([at(&scene, 100.0, 5.0), at(&scene, 103.0, 5.0)], [Some(under), Some(over)]);
    scene.set_visible(over, false).unwrap();
    assert_eq!([at(&scene, 103.0, 5.0), at(&scene, 110.0, 5.0)], [Some(under), None]);
    assert!(scene.hit_test(&page(), SIZE, [f64::NAN, 0.0], 1.0).is_err());
}

#[test]
fn in_depth_the_nearer_curve_is_on_top() {
    let scene = scene_of([1.0, -1.0].map(|z| Curve::polyline([[-1.0, 0.0, z], [1.0, 0.0, z]]).unwrap()));
    for (eye, orthographic, expected) in [(5.0, false, 0), (-5.0, false, 1), (5.0, true, 0), (-5.0, true, 1)] {
        let camera = Camera::perspective([0.0, 0.0, eye], [0.0; 3]).with_orthographic(orthographic);
        assert_eq!(scene.hit_test(&camera, SIZE, [200.0, 150.0], 3.0).unwrap().unwrap().curve().index(), expected);
    }
}

#[test]
fn crosses_are_hit_only_at_their_points() {
    let mut scene = Scene::new();
    scene.add(Curve::polyline([[50.0, 50.0], [250.0, 50.0]]).unwrap(), Stroke::crosses(10.0)).unwrap();
    let at = |x: f64| scene.hit_test(&page(), SIZE, [x, 50.0], 1.0).unwrap().map(|hit| hit.t());
    assert_eq!([at(54.0), at(150.0), at(246.0)], [Some(0.0), None, Some(1.0)]);
}

#[test]
fn boxes_select_what_dense_points_say() {
    let rng = &mut Rng::with_seed(2);
    let mut shrink = |curve: Curve| curve.scaled([0.2; 3]).unwrap().translated(&points(rng, 1, 3)[0][..]).unwrap();
    let scene = scene_of((0..3).flat_map(|seed| every_family(seed, 3)).map(&mut shrink));
    let mut counts = [0, 0];
    for camera in cameras() {
        let traces = traces(&scene, &camera);
        for _ in 0..10 {
            let [a, b] = [(); 2].map(|()| DVec2::new(between(rng, 0.0, 400.0), between(rng, 0.0, 300.0)));
            for (kind, selection) in [Selection::Touching, Selection::Inside].into_iter().enumerate() {
                let selected = scene.select(&camera, SIZE, [a.into(), b.into()], selection).unwrap();
                assert!(selected.is_sorted());
                counts[kind] += selected.len();
                for (id, trace) in &traces {
                    let [surely, possibly] = [-1.0, 1.0].map(|slack| {
                        let holds = |p: &Option<DVec2>| {
                            p.is_some_and(|p| (a.min(b) - p).max(p - a.max(b)).max_element() <= slack)
                        };
                        if selection == Selection::Inside { trace.iter().all(holds) } else { trace.iter().any(holds) }
                    });
                    assert!(if selected.contains(id) { possibly } else { !surely }, "{id:?} {selection:?} {a} {b}");
                }
            }
        }
    }
    assert!(counts[0] > counts[1] && counts[1] > 20, "{counts:?}");
}

#[test]
fn a_stretched_view_finds_what_a_square_one_does() {
    let (size, scales, rng) = ([400, 300], [1e6, 1e-5], &mut fastrand::Rng::with_seed(5));
    let curves: Vec<Curve> = every_family(0, 2).into_iter().filter(|curve| curve.alpha().is_none()).collect();
    let stretched = scene_of(curves.iter().map(|curve| curve.scaled(scales).unwrap()));
    let cameras =
        [Camera::flat([-120.0, -90.0], [120.0, 90.0]), Camera::flat([-12e7, -9e-4], [12e7, 9e-4]).with_stretch(true)];
    let square = scene_of(curves);
    for _ in 0..40 {
        let pixel = [between(rng, 40.0, 360.0), between(rng, 0.0, 300.0)];
        let [a, b] = [(&square, cameras[0]), (&stretched, cameras[1])]
            .map(|(scene, camera)| scene.hit_test(&camera, size, pixel, 80.0).unwrap().unwrap());
        assert!(a.curve().index() == b.curve().index() && (a.t() - b.t()).abs() < 1e-6, "{a:?} against {b:?}");
    }
}

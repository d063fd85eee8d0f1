//! Panning, zooming and orbiting.

use glam::{DVec2, DVec3};
use splinecast::{Camera, Curve, DepthDirection, DrawOptions, Framing, Navigator, Scene, Stroke};

const SIZE: [u32; 2] = [800, 500];
const TARGET: [f64; 3] = [2.0, 3.0, 0.0];

fn cameras() -> [Camera; 6] {
    let (flat, spatial) = (Camera::flat([0.0, -1.0], [4.0, 7.0]), Camera::perspective([9.0, 5.0, 7.0], TARGET));
    let parallel = spatial.with_up([0.0, 0.0, 2.0]).with_orthographic(true).with_fov(20.0);
    [flat, flat.with_y_down(true), flat.with_stretch(true), spatial, parallel, parallel.with_aspect(40.0)]
}

fn pixel(camera: Camera, point: impl Into<splinecast::Point>) -> DVec2 {
    camera.project(point, SIZE).unwrap().unwrap().into()
}

#[test]
fn the_content_follows_the_pointer() {
    for camera in cameras() {
        let (mut navigator, under) = (Navigator::new(&camera, SIZE).unwrap(), [610.0, 90.0]);
        let point = camera.unproject(under, TARGET, SIZE).unwrap();
        let is_at =
            |navigator: &Navigator, place: [f64; 2]| pixel(navigator.camera(SIZE), point).distance(place.into()) < 1e-8;
        assert!(is_at(&navigator, under), "it starts at {camera:?}");
        let before = DVec2::from(navigator.pixel_size(SIZE));
        navigator.zoom(4.0, under, SIZE);
        assert!(is_at(&navigator, under) && navigator.camera(SIZE).aspect().is_some() == camera.aspect().is_some());
        navigator.zoom_axes([2.0, 0.5], under, SIZE);
        assert!(is_at(&navigator, under), "{camera:?}");
        assert!((before / DVec2::from(navigator.pixel_size(SIZE))).abs_diff_eq(DVec2::new(8.0, 2.0), 1e-9));
        navigator.pan([-30.0, 45.0], SIZE);
        assert!(is_at(&navigator, [580.0, 135.0]), "{camera:?}");
    }
}

#[test]
fn an_orbit_keeps_the_target_and_turns_round_the_up_axis() {
    let above = Camera::perspective([0.0, 0.0, 5.0], [0.0; 3]);
    let mut navigator = Navigator::new(&above, SIZE).unwrap().with_up_axis([0.0, 0.0, 1.0]);
    navigator.orbit([0.0, -100.0], SIZE);
    navigator.orbit([70.0, 0.0], SIZE);
    let [eye, target, up] = navigator.camera(SIZE).eye_target_up().unwrap().map(DVec3::from);
    assert_eq!((target, up), (DVec3::ZERO, DVec3::Z));
    assert!((eye.length() - 5.0).abs() < 1e-12 && (eye.z - 5.0 * 0.8f64.cos()).abs() < 1e-12 && eye.x < -1.0, "{eye}");
}

#[test]
fn no_move_makes_the_camera_unusable() {
    for camera in cameras() {
        let mut navigator = Navigator::new(&camera, SIZE).unwrap();
        for amount in [f64::NAN, f64::INFINITY, 0.0, -1.0, 1e300, 1e-300] {
            navigator.zoom(amount, [400.0, 250.0], SIZE);
            navigator.zoom_axes([1.0, amount], [f64::NAN, 0.0], SIZE);
            navigator.pan([f64::NAN, amount], [0, 0]);
            navigator.orbit([amount, 1.0], SIZE);
            navigator
                .camera(SIZE)
                .project(TARGET, SIZE)
                .unwrap_or_else(|error| panic!("{amount}, {camera:?}: {error}"));
        }
    }
    let matrix = Camera::from_matrix(cameras()[3].clip_from_world(SIZE, DepthDirection::Standard).unwrap());
    assert!(Navigator::new(&matrix, SIZE).is_err() && Navigator::new(&Camera::flat([0.0], [0.0]), SIZE).is_err());
}

#[test]
fn a_near_plane_is_kept_and_follows_the_zoom() {
    let mut navigator = Navigator::new(&Camera::perspective([2.0, 3.0, 8.0], TARGET).with_near(6.0), SIZE).unwrap();
    assert!((navigator.camera(SIZE).near().unwrap() - 6.0).abs() < 1e-12);
    navigator.zoom(2.0, [400.0, 250.0], SIZE);
    assert!((navigator.camera(SIZE).near().unwrap() - 3.0).abs() < 1e-12);
}

fn scene_of(curves: impl IntoIterator<Item = Curve>) -> Scene {
    let mut scene = Scene::new();
    scene.add_many(curves.into_iter().collect::<Vec<_>>(), &Stroke::default()).unwrap();
    scene
}

const CORNERS: [[f64; 3]; 4] = [[-9.0, -2.0, -3.0], [9.0, 2.0, -3.0], [9.0, -2.0, 3.0], [-9.0, 2.0, 3.0]];

#[test]
fn what_was_in_view_stays_in_view_in_any_shape() {
    for camera in cameras() {
        let mut navigator = Navigator::new(&camera, SIZE).unwrap();
        navigator.orbit([90.0, 30.0], SIZE);
        navigator.zoom(1.5, [400.0, 250.0], SIZE);
        let before = navigator.camera(SIZE);
        let corners = [[0.0, 0.0], [800.0, 500.0]].map(|corner| before.unproject(corner, TARGET, SIZE).unwrap());
        for size in [[200, 500], [500, 800], [800, 100]] {
            let [low, high] = corners.map(|at| DVec2::from(navigator.camera(size).project(at, size).unwrap().unwrap()));
            // The old picture fills the new one along one side.
            let share = (high - low) / DVec2::from(size.map(f64::from));
            assert!((share.max_element() - 1.0).abs() < 1e-9, "{share} at {size:?}, {camera:?}");
        }
    }
}

#[test]
fn a_fit_keeps_the_direction_and_the_lens() {
    let scene = scene_of([Curve::polyline(CORNERS).unwrap()]);
    let sight = |camera: Camera| {
        let [eye, target, up] = camera.eye_target_up().unwrap().map(DVec3::from);
        [(eye - target).normalize(), up.cross(eye - target).normalize()]
    };
    for camera in &cameras()[3..] {
        let mut navigator = Navigator::new(camera, SIZE).unwrap();
        navigator.orbit([170.0, -260.0], SIZE);
        navigator.zoom(300.0, [10.0, 20.0], SIZE);
        let before = navigator.camera(SIZE);
        navigator.fit(&scene, Framing::default().with_margin(20.0), SIZE).unwrap();
        let after = navigator.camera(SIZE);
        assert!(sight(before).iter().zip(sight(after)).all(|(a, b)| a.distance(b) < 1e-9), "{camera:?}");
        assert_eq!(
            (after.is_orthographic(), after.aspect().is_some()),
            (camera.is_orthographic(), camera.aspect().is_some())
        );
        let gap =
            |corner: [f64; 3]| pixel(after, corner).min(DVec2::new(800.0, 500.0) - pixel(after, corner)).min_element();
        let least = CORNERS.map(gap).into_iter().fold(f64::INFINITY, f64::min);
        assert!((20.0..24.0).contains(&least), "{least} px from the edge, {camera:?}");
    }
}

#[test]
fn a_curve_keeps_growing_at_any_depth() {
    for (depth, orthographic) in [(-6.0, false), (6.0, false), (-6.0, true), (6.0, true)] {
        let [here, beside] = [[1.0, 0.5, depth], [1.0 + 1e-4, 0.5, depth]];
        let scene = scene_of([Curve::polyline([[-3.0, 0.5, depth], [3.0, 0.5, depth]]).unwrap()]);
        let camera = Camera::perspective([0.0, 0.0, 15.0], [0.0; 3]).with_orthographic(orthographic);
        let mut navigator = Navigator::new(&camera, SIZE).unwrap();
        let under = pixel(camera, here);
        navigator.focus(&scene, &DrawOptions::default(), under.into(), SIZE);
        assert!(pixel(navigator.camera(SIZE), [2.0, 1.0, 1.0]).distance(pixel(camera, [2.0, 1.0, 1.0])) < 1e-9);
        for _ in 0..14 {
            navigator.focus(&scene, &DrawOptions::default(), under.into(), SIZE);
            navigator.zoom(2.0, under.into(), SIZE);
        }
        let growth = pixel(navigator.camera(SIZE), beside).distance(under) / pixel(camera, beside).distance(under);
        assert!((growth / 16384.0 - 1.0).abs() < 1e-3, "{growth} at {depth}");
        navigator.pan([40.0, 0.0], SIZE);
        assert!(pixel(navigator.camera(SIZE), here).distance(under + DVec2::new(40.0, 0.0)) < 0.01);
    }
}

#[test]
fn a_zoomed_view_is_the_same_without_perspective_and_loses_no_depth() {
    let mut navigator = Navigator::new(&cameras()[3], SIZE).unwrap();
    navigator.orbit([50.0, 20.0], SIZE);
    navigator.zoom(1000.0, [400.0, 250.0], SIZE);
    let point = navigator.camera(SIZE).unproject([100.0, 70.0], TARGET, SIZE).unwrap();
    navigator.toggle_perspective();
    assert!(pixel(navigator.camera(SIZE), point).distance(DVec2::new(100.0, 70.0)) < 1e-6);
    assert!(CORNERS.iter().all(|&corner| navigator.camera(SIZE).project(corner, SIZE).unwrap().is_some()));
    navigator.toggle_perspective();
    assert_eq!(navigator.camera(SIZE).fov(), Some(45.0));
}

#[test]
fn at_the_limit_of_zoom_curves_are_still_drawn_and_picked() {
    for place in [DVec3::ZERO, DVec3::new(5e5, 4e6, 0.0)] {
        // The curve passes through `place` at t = 0.5.
        let points = [[-300.0, -100.0, 0.0], [-100.0, 200.0, 0.0], [100.0, -200.0, 0.0], [300.0, 100.0, 0.0]];
        let scene = scene_of([Curve::bezier(points.map(|point| place + DVec3::from(point))).unwrap()]);
        let flat = Camera::flat(place - 300.0, place + 300.0);
        let close = Camera::flat(place - 1e-3, place + 1e-3);
        for camera in [flat, flat.with_stretch(true), close, Camera::perspective(place + 500.0, place)] {
            let mut navigator = Navigator::new(&camera, SIZE).unwrap();
            for _ in 0..12 {
                let under = pixel(navigator.camera(SIZE), place).into();
                navigator.focus(&scene, &DrawOptions::default(), under, SIZE);
                navigator.zoom(100.0, under, SIZE);
            }
            let camera = navigator.camera(SIZE);
            assert!((1e-12..1e-5).contains(&navigator.pixel_size(SIZE)[0]), "{camera:?}");
            let hit = scene.hit_test(&camera, SIZE, pixel(camera, place).into(), 2.0).unwrap().unwrap();
            assert!((hit.t() - 0.5).abs() < 1e-6);
            #[cfg(feature = "raster")]
            splinecast::Headless::cpu().render(&scene, &camera, SIZE).unwrap();
        }
    }
}

//! Panning, zooming and orbiting.

use glam::{DVec2, DVec3};
use splinecast::{Camera, DepthDirection, Navigator};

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

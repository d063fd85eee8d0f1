//! The pixel bound in a host's view, where f32 alone would not hold it.

use splinecast::{Camera, Curve};

use crate::{
    host::{Gpu, assert_same},
    scenes::*,
};

fn wave() -> Curve {
    Curve::bezier([[20.0, 60.0], [140.0, 330.0], [200.0, -80.0], [300.0, 200.0]]).unwrap()
}

fn round(centre: &[f64], half_height: f64) -> Camera {
    Camera::flat([centre[0] - half_height, centre[1] - half_height], [centre[0] + half_height, centre[1] + half_height])
}

#[test]
fn a_deep_zoom_uploads_only_the_spans_in_view() {
    let Some(gpu) = Gpu::shared() else { return };
    let mut scene = scene_of(cubics(2000, 10.0), &black(1.0));
    scene.add(wave(), black(1.0)).unwrap();
    let mut host = gpu.host();
    host.settled(&scene, &page());
    for zoom in [1e2, 1e4, 1e6, 1e9] {
        let camera = round(&wave().point(0.37), 120.0 / zoom);
        host.settled(&scene, &camera);
        let stats = host.stats();
        assert!(stats.is_precise() && stats.tolerance_reached() == Some(0.25), "{stats:?}");
        assert!(stats.bytes_uploaded() < 2048 && stats.vertex_count() < 400, "at {zoom}: {stats:?}");
        let in_view = scene_of([wave().section(0.37 - 1.0 / zoom..=0.37 + 1.0 / zoom).unwrap()], &black(1.0));
        let worst = worst_distance(&host, &in_view, &camera, 500);
        assert!(worst <= 0.25, "at {zoom}: {worst} px");
    }
}

#[test]
fn a_zoom_past_f64_is_reported() {
    let Some(gpu) = Gpu::shared() else { return };
    let mut host = gpu.host();
    let line = Curve::polyline([[-300.0, -100.0], [600.0, 200.0]]).unwrap();
    host.settled(&scene_of([line], &black(1.0)), &round(&[0.0, 0.0], 1e-11));
    assert!(!host.stats().is_precise() && host.stats().tolerance_reached() > Some(0.25), "{:?}", host.stats());
}

#[test]
fn detail_at_map_coordinates_looks_as_it_does_at_the_origin() {
    let Some(gpu) = Gpu::shared() else { return };
    // Powers of two, so that the same curve can be given at both places.
    let (unit, far) = (2f64.powi(-18), [9_500_000.125, 5_400_000.5]);
    let picture = |origin: [f64; 2], pan: f64| {
        let near = wave().scaled([unit, unit]).unwrap().translated(origin).unwrap();
        let scene = scene_of([wave().translated([origin[0] - 1e6, origin[1]]).unwrap(), near], &black(2.0));
        gpu.picture(&scene, &round(&[origin[0] + (160.0 + pan) * unit, origin[1] + 120.0 * unit], 120.0 * unit))
    };
    for pan in [0.0, 0.25, 0.5] {
        assert_same(&picture([0.0, 0.0], pan), &picture(far, pan), 1, "far from the origin");
    }
}

#[test]
fn pictures_do_not_depend_on_the_units() {
    let Some(gpu) = Gpu::shared() else { return };
    let pictures = [1.0, 2f64.powi(-40), 2f64.powi(60)].map(|unit| {
        let mut scene = assorted(8, 25);
        let ids: Vec<_> = scene.iter().map(|(id, ..)| id).collect();
        scene.update(&ids, |curve| curve.scaled([unit; 3])).unwrap();
        gpu.picture(
            &scene,
            &Camera::perspective([140.0 * unit, 100.0 * unit, 250.0 * unit], [160.0 * unit, 120.0 * unit, 0.0]),
        )
    });
    assert_same(&pictures[0], &pictures[1], 2, "tiny");
    assert_same(&pictures[0], &pictures[2], 2, "huge");
}

#[test]
fn curves_that_pass_the_eye_need_no_upload() {
    let Some(gpu) = Gpu::shared() else { return };
    let scene = scene_of(cubics(60, 90.0), &black(1.0));
    let mut host = gpu.host();
    host.settled(&scene, &page());
    let camera = Camera::perspective([160.0, 120.0, 5.0], [200.0, 140.0, 0.0]).with_near(1.5);
    host.settled(&scene, &camera);
    assert!(host.stats().bytes_uploaded() < 1024 && host.stats().vertex_count() < 3000, "{:?}", host.stats());
    assert!(worst_distance(&host, &scene, &camera, 1000) <= 0.25);
}

#[test]
fn a_stretched_series_is_precise_without_patches() {
    let Some(gpu) = Gpu::shared() else { return };
    let points = (0..3000).map(|i| [1.7e9 + 3600.0 * f64::from(i), 1e-3 * (0.7 * f64::from(i)).sin()]);
    let (scene, mut host) = (scene_of([Curve::catmull_rom(points).unwrap()], &black(1.0)), gpu.host());
    let from = |hours: f64| Camera::flat([1.7e9, -1.1e-3], [1.7e9 + 3600.0 * hours, 1.1e-3]).with_stretch(true);
    host.settled(&scene, &from(4000.0));
    host.settled(&scene, &from(3000.0));
    let stats = host.stats();
    assert!(stats.is_precise() && stats.bytes_uploaded() < 2048, "{stats:?}");
    let worst = worst_distance(&host, &scene, &from(3000.0), 300);
    assert!(worst <= 0.25, "{worst} px");
}

//! Picking on the GPU.

use std::{
    pin::pin,
    task::{Context, Poll, Waker},
};

use fastrand::Rng;
use glam::{DVec2, DVec3};
use splinecast::{Camera, Curve, Error, Hit, Scene};

use crate::{
    host::{Gpu, Host, SIZE},
    scenes::*,
};

pub fn pick(host: &Host, pixel: [f64; 2], radius: f64) -> Option<Hit> {
    let mut encoder = host.gpu.encoder();
    let pick = host.view.pick(&host.gpu.device, &mut encoder, &host.uploaded, pixel, radius).unwrap();
    assert!(!pick.is_ready());
    let (mut awaited, mut context) = (pin!(pick.hit_async()), Context::from_waker(Waker::noop()));
    assert!(awaited.as_mut().poll(&mut context).is_pending());
    host.gpu.finish(encoder);
    assert!(pick.is_ready());
    assert_eq!(awaited.poll(&mut context), Poll::Ready(pick.hit()));
    pick.hit().unwrap()
}

#[test]
fn finds_the_curve_its_parameter_and_its_point() {
    let Some(gpu) = Gpu::small() else { return };
    let mut scene = assorted(3, 250);
    let ids: Vec<_> = scene.iter().map(|(id, ..)| id).collect();
    ids.iter().for_each(|&id| scene.set_stroke(id, black(0.0)).unwrap());
    let mut rng = Rng::with_seed(1);
    for camera in [page(), Camera::perspective([140.0, 100.0, 200.0], [160.0, 120.0, 0.0])] {
        let mut host = gpu.host();
        host.settled(&scene, &camera);
        assert!(host.view.vertex_batches().count() > 1);
        for _ in 0..15 {
            let pixel = [rng.f64() * 320.0, rng.f64() * 240.0];
            let hit = pick(&host, pixel, 60.0).unwrap();
            let exact = scene.hit_test(&camera, SIZE, pixel, 60.0).unwrap().unwrap();
            assert!((hit.distance() - exact.distance()).abs() <= 0.55, "{hit:?} against {exact:?}");
            let on_curve = scene.curve(hit.curve()).unwrap().point(hit.t()).xyz();
            assert!(DVec3::from(on_curve).distance(hit.point().into()) < 1e-9);
            let shown = camera.project(hit.point(), SIZE).unwrap().unwrap();
            assert!((DVec2::from(shown).distance(pixel.into()) - hit.distance()).abs() < 1e-6);
        }
    }
}

#[test]
fn prefers_what_is_on_top_and_skips_what_is_hidden_or_out_of_reach() {
    let Some(gpu) = Gpu::shared() else { return };
    let mut scene = Scene::new();
    let front = scene.add(Curve::polyline([[60.0, 120.0, 50.0], [260.0, 120.0, 50.0]]).unwrap(), black(10.0)).unwrap();
    let later = scene.add(Curve::polyline([[160.0, 20.0, 0.0], [160.0, 220.0, 0.0]]).unwrap(), black(10.0)).unwrap();
    let mut host = gpu.host();
    let mut picked = |scene: &Scene, camera: Camera, pixel, radius| {
        host.settled(scene, &camera);
        pick(&host, pixel, radius).map(|hit| hit.curve())
    };
    assert_eq!(picked(&scene, page(), [163.0, 120.0], 0.0), Some(later));
    assert_eq!(
        picked(&scene, Camera::perspective([160.0, 120.0, 400.0], [160.0, 120.0, 0.0]), [160.0, 123.0], 0.0),
        Some(front)
    );
    assert_eq!(picked(&scene, page(), [100.0, 130.0], 5.5), Some(front));
    assert_eq!(picked(&scene, page(), [100.0, 130.0], 4.5), None);
    scene.set_visible(later, false).unwrap();
    assert_eq!(picked(&scene, page(), [163.0, 120.0], 0.0), Some(front));
}

#[test]
fn a_curve_added_after_an_undo_has_an_id_of_its_own() {
    let Some(gpu) = Gpu::shared() else { return };
    let (mut host, mut scene) = (gpu.host(), Scene::new());
    let line = Curve::polyline([[60.0, 120.0], [260.0, 120.0]]).unwrap();
    let kept = scene.add(Curve::polyline([[0.0, 0.0], [9.0, 9.0]]).unwrap(), black(1.0)).unwrap();
    let earlier = scene.clone();
    let undone = scene.add(line.clone(), black(10.0)).unwrap();
    host.settled(&scene, &page());

    scene = earlier;
    let added = scene.add(line, black(10.0)).unwrap();
    assert_eq!(scene.remove(undone), Err(Error::StaleId(undone)));
    assert!(scene.iter().map(|(id, ..)| id).eq([kept, added]));
    host.settled(&scene, &page());
    assert_eq!(pick(&host, [100.0, 120.0], 0.0).map(|hit| hit.curve()), Some(added));
}

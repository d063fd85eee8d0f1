//! Values and cuts in a host's frames.

use splinecast::{Color, Colormap, Curve, DrawOptions, Headless, Scene};

use crate::{
    host::{Gpu, Host, SIZE, assert_same},
    scenes::*,
};

fn with_values(mut scene: Scene) -> Scene {
    let ids: Vec<_> = scene.iter().map(|(id, ..)| id).collect();
    let count: usize = scene.iter().map(|(_, curve, _)| curve.control_points().len()).sum();
    let numbers: Vec<f64> = (0..count).map(|index| (index as f64 / 3.0).sin()).collect();
    scene.set_values(&ids, "v", &numbers).unwrap();
    scene
}

#[test]
fn a_new_map_range_or_cut_uploads_no_curves() {
    let Some(gpu) = Gpu::shared() else { return };
    let (scene, mut host) = (with_values(scene_of(cubics(2000, 6.0), &black(1.0))), gpu.host());
    let options =
        |low: f64| DrawOptions::default().with_color_by("v").with_keep("v", low, 1.0).with_keep("x", low, 300.0);
    host.view.set_options(options(-1.0));
    let mut before = host.settled(&scene, &page());
    for options in [
        options(0.0),
        options(0.0).with_color_range(0.0, 0.5),
        options(0.0).with_colormap(Colormap::named("magma").unwrap()).with_clip([0.0, 1.0, 0.0, -100.0]),
    ] {
        host.view.set_options(options);
        let after = host.frame(&scene, &page());
        assert!(host.stats().bytes_uploaded() < 4096, "{:?}", host.stats());
        assert!(!after.compare(&before, 30).is_match());
        before = after;
    }
}

#[test]
fn an_edit_of_values_alone_shows() {
    let Some(gpu) = Gpu::shared() else { return };
    let (mut scene, mut host) = (scene_of([Curve::polyline([[0, 50], [300, 50]]).unwrap()], &black(6.0)), gpu.host());
    let id = scene.iter().next().unwrap().0;
    host.view.set_options(DrawOptions::default().with_color_by("v").with_color_range(0.0, 1.0));
    for (number, color) in [(0.0, Color::rgb(68, 1, 84)), (1.0, Color::rgb(253, 231, 37)), (f64::NAN, Color::BLACK)] {
        scene.set_values(&[id], "v", &[number]).unwrap();
        assert_eq!(host.settled(&scene, &page()).pixel(100, 50), color);
    }
}

#[test]
fn small_buffers_show_the_same_values() {
    let Some((small, large)) = Gpu::tiny().zip(Gpu::shared()) else { return };
    let scene = with_values(scene_of(assorted(5, 80).iter().map(|(_, curve, _)| curve.clone()), &black(1.5)));
    let options = DrawOptions::default().with_color_by("v").with_keep("v", -0.6, 0.8).with_clip([1.0, 1.0, 0.0, -90.0]);
    let [a, b] = [small, large].map(|gpu| {
        let mut host = gpu.host();
        host.view.set_options(options.clone());
        host.settled(&scene, &page())
    });
    assert_same(&a, &b, 3, "in small buffers");
    if cfg!(feature = "raster") {
        let options = options.with_quality(splinecast::Quality::Segments(8));
        let on_gpu =
            crate::support::gpu().unwrap().with_options(options.clone()).render(&scene, &page(), SIZE).unwrap();
        let on_cpu = Headless::cpu().with_options(options).render(&scene, &page(), SIZE).unwrap();
        let differing = crate::support::differing_pixels(&on_gpu, &on_cpu, 8).len();
        assert!(differing < 100, "{differing} pixels differ from the CPU's");
    }
}

#[test]
fn picking_passes_over_what_is_cut_away() {
    let Some(gpu) = Gpu::shared() else { return };
    let rule = Curve::polyline([[0, 50], [300, 50]]).unwrap().with_values("v", &[0, 3]).unwrap();
    let (scene, mut host) = (scene_of([rule], &black(2.0)), gpu.host());
    let found = |host: &Host, pixel: [f64; 2], radius: f64| {
        let mut encoder = gpu.encoder();
        let pick = host.view.pick(&gpu.device, &mut encoder, &host.uploaded, pixel, radius).unwrap();
        gpu.finish(encoder);
        pick.hit().unwrap().map(|hit| hit.point()[0].round())
    };
    let options = DrawOptions::default().with_keep("v", 1.0, 9.0).with_clip([-1.0, 0.0, 0.0, 250.0]);
    host.view.set_options(options.with_width_by("v", 0.0, 30.0));
    host.settled(&scene, &page());
    assert_eq!([50.0, 150.0, 290.0].map(|x| found(&host, [x, 50.0], 5.0)), [None, Some(150.0), None]);
    assert_eq!(found(&host, [50.0, 50.0], 80.0), Some(100.0));
    assert_eq!([120.0, 240.0].map(|x| found(&host, [x, 60.0], 0.0)), [None, Some(240.0)]);
}

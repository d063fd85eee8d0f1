//! Overflow coarsens and reports; it never drops a curve.

use fastrand::Rng;
use splinecast::{Camera, Curve, DrawOptions, Error, Quality, Scene, gpu::wgpu};

use crate::{
    host::{Gpu, SIZE, ink},
    scenes::*,
};

/// An arch in each cell of a 20 by 15 grid.
fn arches() -> Scene {
    let arch = |cell: u32| {
        let (x, y) = (f64::from(cell % 20) * 16.0, f64::from(cell / 20) * 16.0);
        Curve::bezier([[x + 3.0, y + 3.0], [x + 3.0, y + 15.0], [x + 13.0, y + 15.0], [x + 13.0, y + 3.0]]).unwrap()
    };
    scene_of((0..300).map(arch), &black(1.0))
}

#[test]
fn a_budget_coarsens_evenly_and_reports_a_true_bound() {
    let Some(gpu) = Gpu::tiny() else { return };
    let mut scene = arches();
    scene.add_many(arches().iter().map(|(_, curve, _)| curve.clone()).collect(), &black(1.0)).unwrap();
    let mut host = gpu.host();
    host.view.set_options(DrawOptions::default().with_quality(Quality::Tolerance(0.01)).with_vertex_budget(4000));
    host.settled(&scene, &page());

    let stats = host.stats();
    assert!(stats.is_coarsened() && (3900..=4000).contains(&stats.vertex_count()), "{stats:?}");
    let (reached, worst) = (stats.tolerance_reached().unwrap(), worst_distance(&host, &arches(), &page(), 20));
    assert!(0.01 < worst && worst <= reached && reached < 4.0 * worst, "off by {worst}, reported {reached}");
    let mut per_cell = [0; 300];
    host.world_segments()
        .iter()
        .for_each(|[[x, y, _], _]| per_cell[(y / 16.0) as usize * 20 + (x / 16.0) as usize] += 1);
    assert!(per_cell.iter().all(|count| (10..=12).contains(count)), "{per_cell:?}");
}

#[test]
fn the_reported_bound_holds_for_curves_that_pass_the_eye() {
    let Some(gpu) = Gpu::shared() else { return };
    let mut rng = Rng::with_seed(5);
    let scene = scene_of((0..30).map(|_| Curve::bezier(walk(&mut rng, 4, 150.0)).unwrap()), &black(1.0));
    let camera = Camera::perspective([160.0, 120.0, 10.0], [200.0, 140.0, 0.0]).with_near(4.0);
    let mut host = gpu.host();
    let fine = DrawOptions::default().with_quality(Quality::Tolerance(0.05));
    host.view.set_options(fine.clone());
    host.settled(&scene, &camera);
    let wanted = host.stats().vertex_count();
    for budget in [wanted * 9 / 10, wanted / 2, wanted / 5, 70] {
        host.view.set_options(fine.clone().with_vertex_budget(budget));
        host.settled(&scene, &camera);
        let stats = host.stats();
        assert!(stats.is_coarsened() && stats.vertex_count() <= budget, "{stats:?}");
        assert!(worst_distance(&host, &scene, &camera, 300) <= stats.tolerance_reached().unwrap(), "{stats:?}");
    }
}

#[test]
fn buffers_grow_after_a_coarse_frame() {
    let Some(gpu) = Gpu::shared() else { return };
    let scene = scene_of(cubics(3000, 100.0), &black(0.02));
    let mut host = gpu.host();
    host.view.set_options(DrawOptions::default().with_quality(Quality::Tolerance(0.01)));
    let first = host.frame(&scene, &page());
    assert!(host.stats().is_coarsened() && host.stats().tolerance_reached() > Some(0.01));
    assert!(host.view.needs_another_frame());

    let second = host.frame(&scene, &page());
    assert!(!host.stats().is_coarsened() && host.stats().tolerance_reached() == Some(0.01));
    assert!(!host.view.needs_another_frame());
    assert!((ink(&first) / ink(&second) - 1.0).abs() < 0.01);
}

#[test]
fn a_budget_below_one_segment_per_span_is_an_error_but_drops_nothing() {
    let Some(gpu) = Gpu::shared() else { return };
    let (mut host, scene) = (gpu.host(), arches());
    host.view.set_options(DrawOptions::default().with_vertex_budget(100));
    host.frame(&scene, &page());
    assert!(host.view.needs_another_frame());
    let (encoder, result) = host.try_prepare(&scene, &page(), SIZE);
    assert_eq!(result, Err(Error::BudgetTooSmall { budget: 100, needed: 600 }));
    host.draw(encoder);
    assert_eq!(host.segments().len(), 300);

    // Only visible spans count.
    let corner = Camera::flat([0.0, 0.0], [32.0, 24.0]);
    let (encoder, _) = host.try_prepare(&scene, &corner, SIZE);
    host.draw(encoder);
    host.settled(&scene, &corner);
    assert_eq!(host.stats().spans_culled(), 296);
}

#[test]
fn a_lost_device_is_an_error() {
    let Some(gpu) = Gpu::with_limits(wgpu::Limits::default()) else { return };
    let mut host = gpu.host();
    let scene = arches();
    host.frame(&scene, &page());
    gpu.device.destroy();
    for scene in [scene, assorted(1, 3)] {
        let (_, result) = host.try_prepare(&scene, &page(), SIZE);
        assert!(matches!(result, Err(Error::DeviceLost { .. })), "{result:?}");
    }
}

#[test]
fn settings_past_their_limits_are_refused() {
    let Some(gpu) = Gpu::shared() else { return };
    let (mut host, scene) = (gpu.host(), arches());
    let mut refusal = |quality, size: [u32; 2], camera: Camera| {
        host.view.set_options(DrawOptions::default().with_quality(quality));
        host.try_prepare(&scene, &camera, size).1.unwrap_err()
    };
    assert!(matches!(refusal(Quality::Segments(65_537), SIZE, page()), Error::OverLimit { .. }));
    assert!(matches!(refusal(Quality::Tolerance(1e-6), SIZE, page()), Error::ToleranceUnreachable { .. }));
    assert!(matches!(refusal(Quality::Tolerance(f64::NAN), SIZE, page()), Error::BadSetting { .. }));
    assert!(matches!(refusal(Quality::default(), [40_000, 10], page()), Error::OverLimit { .. }));
    assert!(matches!(
        refusal(Quality::default(), SIZE, Camera::perspective([1.0; 3], [1.0; 3])),
        Error::BadCamera { .. }
    ));
    assert!(matches!(refusal(Quality::default(), SIZE, Camera::from_matrix([[0.0; 4]; 4])), Error::BadCamera { .. }));
}

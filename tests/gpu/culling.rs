//! A scene that the pool cannot hold is drawn in rounds of depth, which pass over what is hidden.

use std::sync::LazyLock;

use fastrand::Rng;
use splinecast::{
    Camera, Color, Curve, CurveId, DepthDirection, DrawOptions, Image, Join, Paint, Quality, Scene, Shading, Stroke,
    Units,
    gpu::{Target, wgpu},
};

use crate::{
    host::{DEPTH, FORMAT, Gpu, Host, SIZE, assert_same},
    tiles::before_a_wall,
};

/// Its pool holds 43,690 plain segments, and about 400 tiles can keep their pixels between rounds.
fn modest() -> Option<Gpu> {
    static GPU: LazyLock<Option<Gpu>> = LazyLock::new(|| {
        Gpu::with_limits(wgpu::Limits { max_storage_buffer_binding_size: 1 << 21, ..Default::default() })
    });
    Gpu::shared().and_then(|_| GPU.clone())
}

/// Polylines that wander through a ball of this radius round the origin, in steps of 3.
fn ball(seed: u64, count: usize, radius: f64, mut stroke: impl FnMut(&mut Rng) -> Stroke) -> Scene {
    let (mut random, mut scene) = (Rng::with_seed(seed), Scene::new());
    for _ in 0..count {
        let points = random.usize(2..60);
        let mut direction = || glam::DVec3::from([0; 3].map(|_| random.f64() - 0.5)).normalize();
        let (mut at, mut heading) = (direction() * radius * direction().x.abs().cbrt(), direction());
        let points = (0..points).map(|_| {
            heading = (heading + 0.3 * direction() - at * (at.length() / radius - 1.0).max(0.0)).normalize();
            at += 3.0 * heading;
            at.to_array()
        });
        scene.add(Curve::polyline(points.collect::<Vec<_>>()).unwrap(), stroke(&mut random)).unwrap();
    }
    let ids: Vec<CurveId> = scene.ids().collect();
    let count: usize = scene.iter().map(|(_, curve, _)| curve.point_count()).sum();
    scene.set_values(&ids, "v", &(0..count).map(|index| (index as f64 / 20.0).sin()).collect::<Vec<_>>()).unwrap();
    scene
}

fn thin(random: &mut Rng) -> Stroke {
    let color = Color::rgba(random.u8(..), random.u8(..200), random.u8(..), [255, 255, 100][random.usize(..3)]);
    Stroke::pixels(0.7 + 1.7 * random.f32()).with_color(color)
}

fn any(random: &mut Rng) -> Stroke {
    match random.u32(..8) {
        0 => thin(random).with_width(7.0),
        1 => thin(random).with_width(4.0).with_join(Join::Miter),
        2 => thin(random).with_units(Units::World),
        _ => thin(random),
    }
}

fn outside() -> Camera {
    Camera::perspective([40.0, 30.0, 260.0], [0.0; 3])
}

fn drawn(gpu: &Gpu, scene: &Scene, camera: &Camera, options: &DrawOptions) -> (Image, Host) {
    let mut host = gpu.host();
    host.view.set_options(options.clone());
    let picture = host.settled(scene, camera);
    assert!(!host.stats().fell_short());
    (picture, host)
}

#[test]
fn rounds_change_no_pixel() {
    let Some((whole, modest)) = Gpu::shared().zip(modest()) else { return };
    let cameras = [outside(), outside().with_orthographic(true), Camera::perspective([5.0, 0.0, 20.0], [0.0; 3])];
    let (plain, thin, any) = (DrawOptions::default(), ball(1, 2000, 30.0, thin), ball(2, 800, 25.0, any));
    let [[whole, other_whole], [modest, other_modest]] = [whole, modest].map(|gpu| gpu.in_both_shapes());
    for (gpus, scene, options) in [
        ([&whole, &modest], &thin, plain.clone()),
        ([&other_whole, &other_modest], &thin, plain.clone()),
        ([&whole, &modest], &thin, plain.clone().with_color_by("v").with_keep("v", -0.9, 0.7).with_occlusion(0.5)),
        ([&whole, &modest], &any, plain.with_shading(Shading::Tubes)),
    ] {
        for (camera, tolerance) in cameras.iter().zip([0.25, 0.25, 0.01]) {
            // Points merge otherwise where tessellation has culled their neighbours, so from inside none may.
            let options = options.clone().with_quality(Quality::Tolerance(tolerance));
            let [expected, found] = gpus.map(|gpu| drawn(gpu, scene, camera, &options).0);
            assert_same(&expected, &found, 0, &format!("{camera:?}, {options:?}"));
        }
    }
}

#[test]
fn what_is_hidden_or_out_of_view_is_not_set_up() {
    let Some(gpu) = modest() else { return };
    let scene = ball(3, 6000, 25.0, |_| Stroke::pixels(2.0).with_paint(Paint::Direction));
    let share = |camera: &Camera| {
        let stats = drawn(&gpu, &scene, camera, &DrawOptions::default()).1.stats();
        stats.segments_set_up().unwrap() as f64 / stats.vertex_count() as f64
    };
    let [hidden, aside] = [Camera::perspective([0.0, 0.0, 100.0], [0.0; 3]), Camera::flat([22.0, 0.0], [30.0, 6.0])]
        .each_ref()
        .map(share);
    assert!((0.02..0.5).contains(&hidden) && (0.001..0.05).contains(&aside), "{hidden} and {aside}");
}

#[test]
fn a_lent_depth_buffer_hides_the_same_in_rounds() {
    let Some((whole, modest)) = Gpu::shared().zip(modest()) else { return };
    let (scene, camera, direction) = (ball(4, 2000, 30.0, thin), outside().with_near(10.0), DepthDirection::Reversed);
    let matrix = glam::DMat4::from_cols_array_2d(&camera.clip_from_world(SIZE, direction).unwrap());
    let wall = matrix.project_point3([0.0, 0.0, 22.0].into()).z as f32;
    let [(expected, _), (found, stats)] = [whole, modest].map(|gpu| {
        let mut host = gpu.for_target(Target::new(FORMAT).with_depth(DEPTH, direction)).host();
        (before_a_wall(&mut host, &scene, &camera, wall, 1), host.stats())
    });
    assert_same(&expected, &found, 0, "before a wall");
    assert!(2 * stats.segments_set_up().unwrap() < stats.vertex_count(), "{stats:?}");
}

/// Under values no page is merged, so its capsules last until an edit.
#[test]
fn an_edit_brings_a_hidden_curve_out() {
    let Some((whole, modest)) = Gpu::shared().zip(modest()) else { return };
    let (mut scene, options) = (ball(5, 2000, 20.0, thin), DrawOptions::default().with_color_by("v"));
    let (before, mut host) = drawn(&modest, &scene, &outside(), &options);
    for id in scene.ids().step_by(300).collect::<Vec<_>>() {
        scene.set_control_point(id, 1, [-70.0, 40.0, 50.0]).unwrap();
    }
    let turned = Camera::perspective([60.0, 30.0, 250.0], [0.0; 3]);
    assert!(host.settled(&scene, &outside()) != before);
    assert_same(&drawn(&whole, &scene, &turned, &options).0, &host.settled(&scene, &turned), 0, "after an edit");
}

#[test]
#[cfg(feature = "raster")]
fn two_million_points_match_the_cpu() {
    let Some(gpu) = crate::support::gpu() else { return };
    let scene = ball(6, 72_000, 70.0, |_| Stroke::pixels(1.0).with_paint(Paint::Direction));
    let [found, twin] = [gpu, splinecast::Headless::cpu()].map(|on| on.render(&scene, &outside(), SIZE).unwrap());
    let differing = crate::support::differing_pixels(&found, &twin, 8).len();
    assert!(crate::host::ink(&twin) > 10_000.0 && differing <= 100, "{differing} pixels differ");
}

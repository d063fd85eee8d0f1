//! Where the CPU takes over from the GPU.

#![cfg(all(feature = "gpu", feature = "raster"))]

use splinecast::{
    Backend, Camera, Curve, Headless, Quality, Scene, Stroke,
    gpu::{Gpu, GpuOptions},
};

use crate::support;

fn arch() -> Scene {
    let mut scene = Scene::new();
    scene.add(Curve::bezier([[0, 0], [1, 2], [3, 1]]).unwrap(), Stroke::pixels(3.0)).unwrap();
    scene
}

/// `None` where the tests of the GPU are skipped.
fn gpu() -> Option<Gpu> {
    support::back_ends().iter().find_map(|headless| headless.adapter().map(drop))?;
    Some(Gpu::open(&GpuOptions::default()).unwrap())
}

#[test]
fn auto_takes_only_real_hardware() {
    for gpu in support::back_ends().iter().filter_map(Headless::adapter) {
        assert_eq!(Headless::on(Backend::Auto).unwrap().adapter().is_none(), gpu.is_software());
    }
}

#[test]
fn the_cpu_does_what_the_gpu_cannot() {
    let Some(gpu) = gpu() else { return };
    let size = [(gpu.device.limits().max_texture_dimension_2d + 1).min(32_768), 8];
    let (headless, scene) = (Headless::on_gpu(gpu, Backend::Auto).unwrap(), arch());
    let validation = headless.validate(&scene, Quality::Tolerance(1e-10)).unwrap();
    assert!(validation.adapter().is_none() && validation.worst_distance() < 1e-14, "{validation}");
    let camera = Camera::framing(&scene, size);
    let on_cpu = Headless::cpu().render(&scene, &camera, size).unwrap();
    assert!(headless.render(&scene, &camera, size).unwrap().compare(&on_cpu, 2).is_match());
}

#[test]
fn a_lost_device_costs_no_picture_and_is_opened_again() {
    let Some(gpu) = gpu() else { return };
    let (headless, scene) = (Headless::on_gpu(gpu.clone(), Backend::Auto).unwrap(), arch());
    let camera = Camera::framing(&scene, [64, 48]);
    gpu.device.destroy();
    let image = headless.render(&scene, &camera, [64, 48]).unwrap();
    assert_eq!(image, Headless::cpu().render(&scene, &camera, [64, 48]).unwrap());
    assert!(headless.validate(&scene, Quality::Segments(4)).unwrap().adapter().is_some());
}

//! The asynchronous forms. bindings/web tests them in a browser, where they really wait.

use pollster::block_on;
use splinecast::{
    Backend, Camera, Curve, Error, Headless, Quality, Scene, Stroke,
    gpu::{Gpu, GpuOptions, wgpu},
};

use crate::support;

#[test]
fn they_give_what_the_blocking_forms_give() {
    let mut scene = Scene::new();
    scene.add(Curve::bezier([[0, 0], [1, 2], [3, 1]]).unwrap(), Stroke::pixels(3.0)).unwrap();
    let (camera, quality) = (Camera::framing(&scene, [64, 48]), Quality::Segments(8));
    for blocking in support::back_ends() {
        let backend = if blocking.adapter().is_some() { Backend::Gpu } else { Backend::Cpu };
        let requested = block_on(Headless::request(backend)).unwrap();
        assert_eq!(requested.adapter(), blocking.adapter());
        let image = block_on(blocking.render_async(&scene, &camera, [64, 48])).unwrap();
        assert_eq!(image.data(), blocking.render(&scene, &camera, [64, 48]).unwrap().data());
        let sums = block_on(blocking.density_async(&scene, &camera, [64, 48])).unwrap();
        assert!(sums.iter().sum::<f32>() > 100.0);
        assert_eq!(block_on(blocking.tessellate_async(&scene, quality)).unwrap().vertex_count(), 9);
        assert!(block_on(blocking.validate_async(&scene, quality)).unwrap().passed());
        assert!(matches!(block_on(blocking.render_async(&scene, &camera, [0, 48])), Err(Error::BadSetting { .. })));
    }
}

#[test]
fn checked_work_fails_with_what_the_device_reports() {
    let gpu = match Gpu::open(&GpuOptions::default()) {
        Ok(gpu) => gpu,
        Err(error) => return support::skip_without_adapter(&error),
    };
    let make = |usage: wgpu::BufferUsages| {
        let descriptor = wgpu::BufferDescriptor { label: None, size: 16, usage, mapped_at_creation: false };
        block_on(gpu.checked(|| Ok(gpu.device.create_buffer(&descriptor).size())))
    };
    assert!(matches!(make(wgpu::BufferUsages::empty()), Err(Error::Gpu { .. })));
    assert_eq!(make(wgpu::BufferUsages::STORAGE), Ok(16));
}

//! The host's colour format, sample count, viewport and depth buffer.

use glam::{DMat4, DVec3};
use splinecast::{
    Camera, Color, Curve, DepthDirection, DrawOptions, Error, Image, Scene, Viewport,
    gpu::{GpuScene, Pick, RasterStage, Renderer, Stage, Target, View, wgpu},
};

use crate::{
    host::{DEPTH, FORMAT, Gpu, SIZE, assert_same, begin, ink},
    scenes::*,
};

fn bar(z: f64) -> Curve {
    Curve::polyline([[60.0, 120.0, z], [260.0, 120.0, z]]).unwrap()
}

#[test]
fn a_colour_is_the_same_in_every_format() {
    let Some(gpu) = Gpu::shared() else { return };
    let scene = scene_of([bar(0.0)], &black(10.0).with_color(Color::rgb(188, 0, 255)));
    let middle = |format: wgpu::TextureFormat| {
        let gpu = gpu.for_target(Target::new(format));
        let (mut host, color) = (gpu.host(), gpu.texture(format, 1));
        let mut encoder = host.prepare(&scene, &page());
        host.view.render(&mut begin(&mut encoder, &color, None, None));
        let size = format.block_copy_size(None).unwrap() as usize;
        gpu.texels(encoder, &color)[(120 * 320 + 160) * size..][..size].to_vec()
    };
    assert_eq!(middle(wgpu::TextureFormat::Rgba8Unorm), [188, 0, 255, 255]);
    assert_eq!(middle(wgpu::TextureFormat::Rgba8UnormSrgb), [188, 0, 255, 255]);
    // sRGB 188 is a linear 0.5029, or 0x3806 as a half float.
    let [red, green, blue, alpha]: [u16; 4] = bytemuck::pod_read_unaligned(&middle(wgpu::TextureFormat::Rgba16Float));
    assert!(
        red.abs_diff(0x3806) <= 1 && green == 0 && blue.abs_diff(0x3c00) <= 1 && alpha == 0x3c00,
        "{red:x} {blue:x}"
    );
}

#[test]
fn multisampling_keeps_the_picture() {
    let Some(gpu) = Gpu::shared() else { return };
    let (scene, sampled) = (assorted(5, 12), gpu.for_target(Target::new(FORMAT).with_sample_count(4)));
    let (mut host, samples, resolved) = (sampled.host(), gpu.texture(FORMAT, 4), gpu.texture(FORMAT, 1));
    let mut encoder = host.prepare(&scene, &page());
    host.view.render(&mut begin(&mut encoder, &samples, Some(&resolved), None));
    let picture = Image::from_rgba(SIZE, gpu.texels(encoder, &resolved)).unwrap();
    assert_same(&gpu.picture(&scene, &page()), &picture, 8, "4 samples");
}

#[test]
fn a_viewport_moves_and_clips_the_picture_and_scales_its_strokes() {
    let Some(gpu) = Gpu::shared() else { return };
    let (mut host, scene) = (gpu.host(), scene_of([bar(0.0)], &black(3.0)));
    let viewport = Viewport::new([100, 80]).with_offset([40, 30]).with_scale_factor(2.0);
    let (encoder, result) = host.try_prepare(&scene, &Camera::flat([110.0, 80.0], [210.0, 160.0]), viewport);
    result.unwrap();
    let picture = host.draw(encoder);
    assert!((ink(&picture) - 600.0).abs() < 1.0, "{}", ink(&picture));
    for (x, y, color) in
        [(40, 67, Color::BLACK), (139, 72, Color::BLACK), (39, 70, Color::WHITE), (90, 73, Color::WHITE)]
    {
        assert_eq!(picture.pixel(x, y), color, "at {x}, {y}");
    }
}

/// The ink of a bar at a depth, against a wall that fills the view at z = 0.
fn ink_before_a_wall(gpu: &Gpu, camera: &Camera, direction: DepthDirection, z: f64, bias: f32) -> f64 {
    let wall = DMat4::from_cols_array_2d(&camera.clip_from_world(SIZE, direction).unwrap())
        .project_point3(DVec3::new(160.0, 120.0, 0.0));
    let (mut host, color, depth) = (gpu.host(), gpu.texture(FORMAT, 1), gpu.texture(DEPTH, 1));
    host.view.set_options(DrawOptions::default().with_depth_bias(bias));
    let mut encoder = host.prepare(&scene_of([bar(z)], &black(4.0)), camera);
    host.view.render(&mut begin(&mut encoder, &color, None, Some((&depth, wall.z as f32))));
    ink(&Image::from_rgba(SIZE, gpu.texels(encoder, &color)).unwrap())
}

#[test]
fn strokes_test_the_hosts_depth_in_either_direction_with_a_bias() {
    let Some(gpu) = Gpu::shared() else { return };
    // A pixel is 1.04 units wide at the wall.
    let perspective = Camera::perspective([160.0, 120.0, 300.0], [160.0, 120.0, 0.0]).with_near(10.0);
    for direction in [DepthDirection::Standard, DepthDirection::Reversed] {
        let gpu = gpu.for_target(Target::new(FORMAT).with_depth(DEPTH, direction));
        let own_matrix = Camera::from_matrix(perspective.clip_from_world(SIZE, direction).unwrap());
        for camera in [perspective, perspective.with_orthographic(true), own_matrix] {
            for (z, bias, shown) in
                [(1.0, 0.0, true), (0.0, 0.0, true), (-1.0, 0.0, false), (-1.5, 2.0, true), (-2.5, 2.0, false)]
            {
                let ink = ink_before_a_wall(&gpu, &camera, direction, z, bias);
                assert!(
                    if shown { ink > 750.0 } else { ink == 0.0 },
                    "{direction:?}, {camera:?}, z {z}, bias {bias}: {ink}"
                );
            }
        }
    }
}

#[test]
fn stages_are_timed_where_the_device_can() {
    let Some(gpu) = Gpu::shared() else { return };
    let mut host = gpu.host();
    host.frame(&assorted(1, 20), &page());
    let timed = gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
    assert!(Stage::ALL.iter().all(|&stage| host.stats().gpu_time(stage).is_some() == timed));
    assert!(RasterStage::ALL.iter().all(|&stage| host.stats().raster_time(stage).is_some() == timed));
}

#[test]
fn views_that_share_an_encoder_are_each_timed() {
    let Some(gpu) = Gpu::shared() else { return };
    let (mut host, scene) = (gpu.host(), assorted(1, 20));
    let mut encoder = host.prepare(&scene, &page());
    let mut views: Vec<View> = (0..40).map(|_| View::new(&gpu.device, &gpu.renderer)).collect();
    for view in &mut views {
        view.prepare(&gpu.device, &gpu.queue, &mut encoder, &host.uploaded, &page(), SIZE).unwrap();
    }
    gpu.finish(encoder);
    let timed = gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
    assert!(views.iter().all(|view| view.stats().unwrap().gpu_time(Stage::Emit).is_some() == timed));
}

#[test]
fn a_target_that_cannot_be_drawn_to_fails_every_frame_and_records_nothing() {
    let Some(gpu) = Gpu::shared() else { return };
    let scene = assorted(1, 20);
    for target in [Target::new(wgpu::TextureFormat::Rgba32Float), Target::new(FORMAT).with_sample_count(3)] {
        let mut host = gpu.for_target(target).host();
        for _ in 0..3 {
            let (encoder, result) = host.try_prepare(&scene, &page(), SIZE);
            assert!(matches!(result, Err(Error::Gpu { .. })), "{result:?}");
            assert_eq!(ink(&host.draw(encoder)), 0.0);
        }
        // The spans that the failed frames never made are made for the next view of the same upload.
        (host.view, host.gpu) = (View::new(&gpu.device, &gpu.renderer), gpu.clone());
        assert_same(&host.settled(&scene, &page()), &gpu.picture(&scene, &page()), 0, "after the failures");
    }
}

const _: () = {
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<(Scene, GpuScene, Renderer, View, Pick)>();
};

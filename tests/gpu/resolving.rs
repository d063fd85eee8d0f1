//! Density and occlusion, which shaders resolve for a host and the CPU for a headless call.

use fastrand::Rng;
use splinecast::{
    Camera, Color, Colormap, Curve, Density, DepthDirection, DrawOptions, Paint, Scene, Stroke,
    gpu::{Target, wgpu},
};

use crate::{
    host::{DEPTH, FORMAT, Gpu, SIZE, assert_same, begin},
    scenes::*,
    support,
    tiles::before_a_wall,
};

fn tangle(count: usize) -> Scene {
    let mut rng = Rng::with_seed(5);
    let curves = (0..count).map(|_| Curve::catmull_rom(walk(&mut rng, 8, 30.0)).unwrap());
    scene_of(curves, &Stroke::pixels(1.5).with_paint(Paint::Direction))
}

fn front() -> Camera {
    Camera::perspective([160.0, 120.0, 400.0], [160.0, 120.0, 0.0])
}

#[test]
fn a_host_gets_the_headless_picture() {
    let (Some(gpu), Some(headless)) = (Gpu::shared(), support::gpu()) else { return };
    let (scene, mut host, plain) = (tangle(600), gpu.host(), DrawOptions::default());
    let fading = Colormap::from_colors(&[Color::rgba(0, 0, 200, 80), Color::rgb(200, 0, 0)]).unwrap();
    let mut last = host.settled(&scene, &front());
    for options in [
        plain.clone().with_occlusion(0.8),
        plain.clone().with_density(Density::Linear),
        plain.clone().with_density(Density::Log).with_colormap(fading),
        plain.clone().with_density(Density::Log).with_color_range(0.0, 30.0),
        plain.clone().with_density(Density::Equalized),
    ] {
        host.view.set_options(options.clone());
        let picture = host.settled(&scene, &front());
        let expected = headless.clone().with_options(options.clone()).render(&scene, &front(), SIZE).unwrap();
        assert_same(&picture, &expected, 4, &format!("{options:?}"));
        assert!(!picture.compare(&last, 10).is_match(), "{options:?} changes nothing");
        last = picture;
    }
}

#[test]
fn a_density_is_the_same_in_small_buffers() {
    let (Some(gpu), Some(tiny)) = (Gpu::shared(), Gpu::tiny()) else { return };
    let [tiny, other_shape] = tiny.in_both_shapes();
    let [whole, in_turns, other_shape] = [gpu, tiny, other_shape].map(|gpu| {
        let mut host = gpu.host();
        host.view.set_options(DrawOptions::default().with_density(Density::Log));
        host.settled(&tangle(60), &page())
    });
    assert_same(&whole, &in_turns, 4, "in turns");
    assert_same(&whole, &other_shape, 4, "in the other shape");
}

#[test]
#[cfg(feature = "raster")]
fn a_host_gets_the_headless_colour_bar() {
    let (Some(gpu), Some(headless)) = (Gpu::shared(), support::gpu()) else { return };
    let (scene, options) = (tangle(200), DrawOptions::default().with_density(Density::Log).with_colorbar(true));
    let mut host = gpu.host();
    host.view.set_options(options.clone());
    let mut picture = host.settled(&scene, &page());
    host.view.density_colorbar().unwrap().draw(&mut picture, 1.0, Color::WHITE);
    assert_same(&picture, &headless.with_options(options).render(&scene, &page(), SIZE).unwrap(), 4, "with its bar");
}

#[test]
fn a_density_leaves_out_what_a_lent_depth_buffer_hides() {
    let Some(gpu) = Gpu::shared() else { return };
    let bar = |x: f64, z: f64| Curve::polyline([[x, 120.0, z], [190.0, 120.0, z]]).unwrap();
    let scene = scene_of([bar(130.0, 9.0), bar(130.0, 20.0), bar(130.0, -9.0), bar(60.0, -9.0)], &black(4.0));
    let matrix = glam::DMat4::from_cols_array_2d(&front().clip_from_world(SIZE, DepthDirection::Standard).unwrap());
    let wall = matrix.project_point3([160.0, 120.0, 0.0].into()).z as f32;
    let mut host = gpu.for_target(Target::new(FORMAT).with_depth(DEPTH, DepthDirection::Standard)).host();
    let greys = Colormap::from_colors(&[Color::BLACK, Color::WHITE]).unwrap();
    let options = DrawOptions::default().with_density(Density::Linear).with_colormap(greys).with_color_range(0.0, 5.0);
    host.view.set_options(options);
    let picture = before_a_wall(&mut host, &scene, &front(), wall, 1);
    assert_eq!([picture.pixel(160, 120), picture.pixel(110, 120)], [Color::rgb(102, 102, 102), Color::WHITE]);
}

#[test]
fn a_target_in_linear_light_gets_the_same_colours() {
    let Some(gpu) = Gpu::shared() else { return };
    let upright = Curve::polyline([[150.0, 0.0, 20.0], [150.0, 240.0, 20.0]]).unwrap();
    let level = (100..140).map(|y| Curve::polyline([[0.0, y.into(), 0.0], [320.0, y.into(), 0.0]]).unwrap());
    let scene = scene_of(level.chain([upright]), &black(2.5).with_color([180, 180, 180]));
    for options in [DrawOptions::default().with_occlusion(1.0), DrawOptions::default().with_density(Density::Linear)] {
        let [plain, linear] = [FORMAT, wgpu::TextureFormat::Rgba8UnormSrgb].map(|format| {
            let gpu = gpu.for_target(Target::new(format));
            let (mut host, color) = (gpu.host(), gpu.texture(format, 1));
            host.view.set_options(options.clone());
            let mut encoder = host.prepare(&scene, &front());
            host.view.render(&mut begin(&mut encoder, &color, None, None));
            gpu.texels(encoder, &color)[4 * (120 * 320 + 154)]
        });
        assert!(plain < 170 && plain.abs_diff(linear) <= 3, "{plain} and {linear} for {options:?}");
    }
}

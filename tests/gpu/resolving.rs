//! Density and occlusion, which shaders resolve for a host and the CPU for a headless call.

use fastrand::Rng;
use splinecast::{Camera, Color, Colormap, Curve, Density, DrawOptions, Paint, Scene, Stroke};

use crate::{
    host::{Gpu, SIZE, assert_same},
    scenes::*,
    support,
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
    let [whole, in_turns] = [gpu, tiny].map(|gpu| {
        let mut host = gpu.host();
        host.view.set_options(DrawOptions::default().with_density(Density::Log));
        host.settled(&tangle(300), &page())
    });
    assert_same(&whole, &in_turns, 4, "in turns");
}

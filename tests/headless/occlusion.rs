//! Darkening what lies deep among other strokes.

use splinecast::{Camera, Color, Curve, DrawOptions, Headless, Image, Scene, Stroke};

use crate::support::{assert_same_pixels, back_ends};

const SIZE: [u32; 2] = [96, 64];
const GREY: u8 = 200;

/// A wall of level strokes, and a fence before its left half.
fn yard(gap: f64, width: f32) -> Scene {
    let (mut scene, stroke) = (Scene::new(), Stroke::pixels(width).with_color(Color::rgb(GREY, GREY, GREY)));
    let wall = (-40..=40).map(|y| [[-2.0, f64::from(y) / 50.0, 0.0], [2.0, f64::from(y) / 50.0, 0.0]]);
    let fence = (1..8).map(|x| [[f64::from(x) * -0.25, -0.8, gap], [f64::from(x) * -0.25, 0.8, gap]]);
    scene.add_many(wall.chain(fence).map(|ends| Curve::polyline(ends).unwrap()).collect(), &stroke).unwrap();
    scene
}

fn front() -> Camera {
    Camera::perspective([0.0, 0.0, 400.0], [0.0; 3]).with_fov(0.45)
}

fn render(headless: &Headless, scene: &Scene, camera: &Camera, strength: f32) -> Image {
    headless.clone().with_options(DrawOptions::default().with_occlusion(strength)).render(scene, camera, SIZE).unwrap()
}

/// The least red in some columns of the middle row.
fn darkest(image: &Image, columns: std::ops::Range<u32>) -> u8 {
    columns.map(|x| image.pixel(x, 32).to_array()[0]).min().unwrap()
}

#[test]
fn only_what_lies_close_behind_others_darkens() {
    for (camera, width) in [(front(), 2.0), (front().with_orthographic(true), 3.0)] {
        let mut pictures = Vec::new();
        for headless in back_ends() {
            let [plain, half, full] =
                [0.0, 0.5, 1.0].map(|strength| render(&headless, &yard(0.5, width), &camera, strength));
            let [none, some, most] = [&plain, &half, &full].map(|image| darkest(image, 20..40));
            assert!(none == GREY && some < GREY - 25 && most < some - 15, "{some} and {most} on {headless:?}");
            let fence = (20..40).map(|x| full.pixel(x, 32).to_array()[0]).max().unwrap();
            assert!(fence >= GREY - 3 && darkest(&full, 82..86) >= GREY - 20, "{headless:?}");
            assert!((0..SIZE[0]).all(|x| full.pixel(x, 8) == Color::WHITE), "the background has a halo");
            let far = render(&headless, &yard(80.0, width), &camera, 1.0);
            assert!(darkest(&far, 20..40) >= GREY - 12, "a distant fence casts a halo on {headless:?}");
            pictures.push(full);
        }
        if let [on_cpu, on_gpu] = &pictures[..] {
            assert_same_pixels(on_gpu, on_cpu, 4, format!("{camera:?}"));
        }
    }
}

#[test]
fn a_slope_does_not_darken_itself() {
    let mut scene = Scene::new();
    let ramp = Curve::polyline([[-1, 0, -2], [1, 0, 2]]).unwrap();
    scene.add(ramp, Stroke::pixels(12.0).with_color(Color::rgb(GREY, GREY, GREY))).unwrap();
    for headless in back_ends() {
        let image = render(&headless, &scene, &front().with_fov(0.2).with_orthographic(true), 1.0);
        assert!(darkest(&image, 30..66) >= GREY - 10, "{} on {headless:?}", darkest(&image, 30..66));
    }
}

#[test]
fn a_flat_view_is_unchanged() {
    let (scene, camera) = (yard(0.5, 2.0), Camera::flat([-2.0, -1.0], [2.0, 1.0]));
    for headless in back_ends() {
        assert_eq!(render(&headless, &scene, &camera, 1.0), render(&headless, &scene, &camera, 0.0));
    }
}

#[test]
fn a_strength_outside_its_range_is_refused() {
    for strength in [-0.1, 1.5, f32::NAN] {
        let headless = Headless::cpu().with_options(DrawOptions::default().with_occlusion(strength));
        assert!(headless.render(&Scene::new(), &front(), SIZE).unwrap_err().to_string().contains("occlusion"));
    }
}

//! Light and shade, held to the small pictures in `lighting/`, since both back ends could change alike.
//!
//! A picture that differs is left in `target/tmp/lighting`. If the change is wanted, copy it over the reference.

use std::{f64::consts::TAU, path::Path};

use splinecast::{Camera, Curve, DrawOptions, Image, Scene, Shading, Stroke};

use crate::support::{back_ends, differing_pixels};

const SIZE: [u32; 2] = [96, 72];

/// A polyline, so that the tessellation has no say in the picture.
fn polyline(segments: u32, point: impl Fn(f64) -> [f64; 3]) -> Curve {
    Curve::polyline((0..=segments).map(|index| point(f64::from(index) / f64::from(segments)))).unwrap()
}

/// A wide coil, a rod that cuts through it, and a ring thinner than a pixel.
fn coil() -> Scene {
    let turn = |share: f64| (2.0 * TAU * share).sin_cos();
    let coil = polyline(48, |share| [2.0 * share - 1.0, 0.6 * turn(share).0, 0.6 * turn(share).1]);
    let rod = polyline(1, |share| [2.2 * share - 1.1, 0.3 - 0.5 * share, 0.62]);
    let ring = polyline(32, |share| [1.3 * turn(share / 2.0).0, 0.95 * turn(share / 2.0).1, -0.3]);
    let mut scene = Scene::new();
    scene.add(coil, Stroke::pixels(9.0).with_color([220, 120, 40])).unwrap();
    scene.add(rod, Stroke::pixels(6.0).with_color([50, 110, 220])).unwrap();
    scene.add(ring, Stroke::pixels(0.9).with_color([30, 150, 70])).unwrap();
    scene
}

/// Strands that fall over a ball, in three layers.
fn lock() -> Scene {
    let strand = |index: u32| {
        let radius = 0.7 + 0.12 * f64::from(index % 3);
        let (across, forward) = (f64::from(index) * 0.021 - 1.5 + 0.3 * f64::from(index % 3)).sin_cos();
        polyline(14, |share| {
            let (out, up) = (0.25 + (2.5 - 0.6 * f64::from(index % 3)) * share).sin_cos();
            [1.3 * radius * out * across, radius * up, radius * out * forward]
        })
    };
    let mut scene = Scene::new();
    scene.add_many((0..120).map(strand).collect(), &Stroke::pixels(1.6).with_color([170, 105, 55])).unwrap();
    scene
}

#[test]
fn blond_hair_keeps_its_hue_in_a_highlight() {
    let mut scene = Scene::new();
    let ring = polyline(90, |share| [(TAU * share).cos(), (TAU * share).sin(), 0.0]);
    for width in [2.0, 8.0] {
        scene.add(ring.clone(), Stroke::pixels(width).with_color([240, 200, 120])).unwrap();
        for headless in back_ends() {
            let headless = headless.clone().with_options(DrawOptions::default().with_shading(Shading::Hair));
            let image = headless.render(&scene, &Camera::perspective([0.0, 0.0, 4.0], [0.0; 3]), SIZE).unwrap();
            let bright: Vec<&[u8]> = image.data().chunks(4).filter(|pixel| pixel[0] == 255 && pixel[2] < 180).collect();
            let is_blond =
                |pixel: &&[u8]| (1.7..2.3).contains(&(f64::from(pixel[1] - pixel[2]) / f64::from(255 - pixel[1])));
            assert!(bright.len() > 10 && bright.iter().all(is_blond), "{bright:?}");
        }
    }
}

#[test]
fn both_back_ends_give_the_reference_pictures() {
    let lit = |shading: Shading| DrawOptions::default().with_shading(shading);
    let camera = Camera::perspective([0.4, 0.5, 3.2], [0.0; 3]).with_fov(40.0);
    let mut faults = Vec::new();
    for (name, scene, options) in [
        ("tubes", coil(), lit(Shading::Tubes)),
        ("tubes-lit-from-the-right", coil(), lit(Shading::Tubes).with_light([1.0, -0.3, 0.3])),
        ("hair", lock(), lit(Shading::Hair)),
        ("occlusion", lock(), lit(Shading::Flat).with_occlusion(1.0)),
    ] {
        let file = Path::new("lighting").join(name).with_extension("png");
        let reference = Image::open_png(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/headless").join(&file));
        for headless in back_ends().into_iter().rev() {
            let found = headless.clone().with_options(options.clone()).render(&scene, &camera, SIZE).unwrap();
            // Where two strokes are equally deep, rounding decides a pixel.
            let differing = reference.as_ref().map(|reference| differing_pixels(&found, reference, 3).len());
            if !matches!(differing, Ok(..=4)) {
                let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join(&file);
                std::fs::create_dir_all(kept.parent().unwrap()).unwrap();
                found.save_png(&kept).unwrap();
                faults.push(format!(
                    "{name} on {:?}: {differing:?} pixels differ; see {}",
                    headless.adapter(),
                    kept.display()
                ));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

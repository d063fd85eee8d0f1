//! Sums of ink, and their pictures.

use splinecast::{Camera, Cap, Color, Colormap, Curve, Density, DrawOptions, Error, Headless, Raster, Scene, Stroke};

use crate::support::{assert_same_pixels, back_ends};

const SIZE: [u32; 2] = [64, 48];

fn page() -> Camera {
    Camera::flat([0.0, 0.0], SIZE.map(f64::from)).with_y_down(true)
}

fn rule(y: f64) -> Curve {
    Curve::polyline([[8.0, y], [56.0, y]]).unwrap()
}

fn total(headless: &Headless, curve: &Curve, stroke: Stroke) -> f64 {
    let mut scene = Scene::new();
    scene.add(curve.clone(), stroke).unwrap();
    headless.density(&scene, &page(), SIZE).unwrap().into_iter().map(f64::from).sum()
}

#[test]
fn the_sum_is_area_times_opacity() {
    let wave = Curve::bezier([[8.0, 10.0], [30.0, 60.0], [34.0, -10.0], [56.0, 36.0]]).unwrap();
    let there_and_back = Curve::polyline([[8.0, 8.0], [56.0, 40.0], [56.0, 8.0], [8.0, 40.0]]).unwrap();
    let butt = |width: f32| Stroke::pixels(width).with_cap(Cap::Butt);
    for headless in back_ends() {
        for (curve, stroke, per_length) in [
            (&wave, butt(0.1), 0.1),
            (&wave, butt(1.0).with_opacity(0.001), 0.001),
            (&wave, butt(5.0).with_color(Color::rgba(9, 9, 9, 51)), 1.0),
            (&wave, butt(4.0).with_dashes(&[wave.length() as f32 / 8.0; 2]), 2.0),
            (&there_and_back, butt(1.0), 1.0),
        ] {
            let ratio = total(&headless, curve, stroke.clone()) / (per_length * curve.length());
            assert!((ratio - 1.0).abs() < 0.02, "{ratio} for {stroke:?} on {headless:?}");
        }
    }
}

#[test]
fn nothing_hides_ink_and_faint_coats_still_count() {
    let mut scene = Scene::new();
    let dash = |z: f64| Curve::polyline([[-0.2, 0.0, z], [0.2, 0.0, z]]).unwrap();
    // Each faint coat is less than half of f32's step at 4,096.
    let (solid, faint) = (Stroke::pixels(3.0), Stroke::pixels(3.0).with_opacity(2e-4));
    scene.add_many(vec![dash(0.0); 10_000], &faint).unwrap();
    scene.add_many((0..4096).map(|index| dash(f64::from(index) / 4096.0)).collect(), &solid).unwrap();
    for headless in back_ends() {
        let sums = headless.density(&scene, &Camera::perspective([0.0, 0.0, 2.0], [0.0; 3]), [7, 7]).unwrap();
        let wide = headless.density(&scene, &Camera::flat([-0.1, -0.1], [0.1, 0.1]), [7, 7]).unwrap();
        assert!(sums[24] > 4096.0 && (wide[24] - 4098.0).abs() < 0.05, "{} and {} on {headless:?}", sums[24], wide[24]);
    }
}

/// Bands of 1, 4, 16 and 64 coats, at the rows 8, 16, 24 and 32.
fn bands(opacity: f32) -> Scene {
    let mut scene = Scene::new();
    for (y, count, width) in [(8.0, 1, 2.0), (16.0, 4, 6.0), (24.0, 16, 2.0), (32.0, 64, 2.0)] {
        scene.add_many(vec![rule(y); count], &Stroke::pixels(width).with_cap(Cap::Butt).with_opacity(opacity)).unwrap();
    }
    scene
}

fn greys(headless: &Headless, scene: &Scene, options: DrawOptions) -> [u8; 4] {
    let map = Colormap::from_colors(&[Color::BLACK, Color::WHITE]).unwrap();
    let options = options.with_colormap(map).with_background(Color::rgb(0, 0, 200));
    let image = headless.clone().with_options(options).render(scene, &page(), SIZE).unwrap();
    assert_eq!(image.pixel(30, 42), Color::rgb(0, 0, 200));
    [8, 16, 24, 32].map(|y| image.pixel(30, y).to_array()[0])
}

#[test]
fn each_scale_spans_the_map_at_any_opacity() {
    let ranged = |[low, high]: [f64; 2]| DrawOptions::default().with_color_range(low, high);
    for headless in back_ends() {
        for (density, options, opacity, expected) in [
            (Density::Linear, DrawOptions::default(), 0.01, [4, 16, 64, 255]),
            (Density::Log, DrawOptions::default(), 1.0, [0, 85, 170, 255]),
            (Density::Log, DrawOptions::default(), 1.0 / 1024.0, [0, 85, 170, 255]),
            // The bands' middles have 1, 5, 9 and 11 twelfths of the area below them.
            (Density::Equalized, DrawOptions::default(), 0.25, [0, 102, 204, 255]),
            (Density::Linear, ranged([16.0, 1.0]), 1.0, [255, 204, 0, 0]),
            (Density::Log, ranged([0.0, 256.0]), 1.0, [0, 64, 128, 191]),
        ] {
            let found = greys(&headless, &bands(opacity), options.with_density(density));
            let is_near = found.iter().zip(expected).all(|(found, expected)| found.abs_diff(expected) <= 1);
            assert!(is_near, "{found:?} for {density:?} at {opacity} on {headless:?}");
        }
        assert_eq!(greys(&headless, &Scene::new(), DrawOptions::default().with_density(Density::Log)), [0; 4]);
    }
}

#[test]
fn the_colour_bar_has_the_colours_of_the_sums() {
    let map = Colormap::from_colors(&[Color::BLACK, Color::WHITE]).unwrap();
    let options = DrawOptions::default().with_density(Density::Log).with_colormap(map.clone());
    let render = |options: DrawOptions| Headless::cpu().with_options(options).render(&bands(1.0), &page(), [320, 240]);
    let mut expected = render(options.clone()).unwrap();
    let bar = splinecast::Colorbar::new(map, "density", [1.0, 64.0]).unwrap().with_scale(|sum| sum.log2() / 6.0);
    bar.draw(&mut expected, 1.0, Color::WHITE);
    assert_same_pixels(&render(options.with_colorbar(true)).unwrap(), &expected, 2, "with its bar");
}

#[test]
fn both_back_ends_sum_the_same_ink_in_each_pixel() {
    let mut scene = Scene::new();
    for (index, width) in (0..12).zip([0.3, 1.0, 2.5, 6.0].into_iter().cycle()) {
        let y = f64::from(index) * 3.3;
        let zigzag = Curve::polyline([[3.2, y], [21.7, 44.1 - y], [40.4, 0.5 * y + 9.0], [61.3, 40.0 - y]]).unwrap();
        scene.add(zigzag, Stroke::pixels(width).with_opacity(0.5)).unwrap();
    }
    let sums: Vec<_> = back_ends().iter().map(|headless| headless.density(&scene, &page(), SIZE).unwrap()).collect();
    let [on_cpu, on_gpu] = &sums[..] else { return };
    let worst = on_cpu.iter().zip(on_gpu).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
    assert!(on_cpu.iter().any(|&sum| sum > 2.0) && worst < 0.01, "a sum differs by {worst}");
}

#[test]
fn triangles_are_refused() {
    let options = DrawOptions::default().with_density(Density::Log).with_raster(Raster::Triangles);
    assert!(matches!(Headless::cpu().with_options(options).render(&bands(1.0), &page(), SIZE), Err(Error::NeedsTiles)));
}

//! The CPU's short cuts for plain strokes and flat views give the picture of the general way.

use fastrand::Rng;
use splinecast::{Camera, Cap, Color, Curve, DrawOptions, Headless, Image, Paint, Quality, Scene, Shading, Stroke};

use crate::support::assert_same_pixels;

/// Neither side is a whole number of tiles.
const SIZE: [u32; 2] = [101, 75];

fn page() -> Camera {
    Camera::flat([0.0, 0.0], SIZE.map(f64::from))
}

/// Cubics of 1 to 3 spans in a slab of this depth. Some leave the picture.
fn scribbles(seed: u64, count: usize, depth: f64, widths: &[f32], alpha: u8) -> Scene {
    let (mut random, mut scene) = (Rng::with_seed(seed), Scene::new());
    for _ in 0..count {
        let mut point = [random.f64() * 101.0, random.f64() * 75.0, 0.0];
        let (spans, steps) = (random.usize(1..4), [30.0, 30.0, depth]);
        let points = (0..=3 * spans).map(|_| {
            point = [0, 1, 2].map(|axis| point[axis] + steps[axis] * (random.f64() - 0.5));
            point
        });
        let curve = Curve::bezier_chain(3, points).unwrap();
        let color = Color::rgba(random.u8(..), random.u8(..), random.u8(..), alpha);
        let cap = [Cap::Butt, Cap::Round, Cap::Square][random.usize(..3)];
        scene.add(curve, Stroke::pixels(widths[random.usize(..widths.len())]).with_color(color).with_cap(cap)).unwrap();
    }
    scene
}

fn drawn(scene: &Scene, camera: &Camera, options: DrawOptions) -> Image {
    Headless::cpu().with_options(options).render(scene, camera, SIZE).unwrap()
}

#[test]
fn strips_that_are_set_up_together_match_those_set_up_edge_by_edge() {
    let scene = scribbles(1, 60, 30.0, &[0.4, 1.0, 2.5], 200);
    // Fixed steps, since a plane may add vertices under a tolerance. The last makes strips too long to be held.
    for quality in [1, 3, 8, 1500].map(Quality::Segments) {
        for camera in [page(), Camera::perspective([30.0, 20.0, 110.0], [50.0, 37.0, 0.0])] {
            let options = DrawOptions::default().with_quality(quality);
            // A clipping plane sends every edge the general way, though it cuts none.
            let general = drawn(&scene, &camera, options.clone().with_clip([1.0, 0.0, 0.0, 1e4]));
            assert!(general.data().iter().filter(|&&level| level < 200).count() > 1000);
            let context = format!("{quality:?} under {camera:?}");
            assert_same_pixels(&drawn(&scene, &camera, options), &general, 1, context);
        }
    }
}

/// A last point behind the eye sends a whole polyline the general way.
#[test]
fn so_do_polylines_that_are_lit_coloured_by_value_and_merged() {
    let mut random = Rng::with_seed(4);
    let [mut plain, mut general] = [Scene::new(), Scene::new()];
    for step in [0.1, 0.6, 3.0].repeat(6) {
        let [x, y, turn] = [30.0 + 40.0 * random.f64(), 25.0 + 25.0 * random.f64(), 6.0 * random.f64()];
        let angles = (0..65).map(|index| turn + step * f64::from(index) / 20.0);
        let points: Vec<[f64; 3]> =
            angles.map(|angle| [x + 20.0 * angle.cos(), y + 20.0 * angle.sin(), angle]).collect();
        let stroke = Stroke::pixels(1.0).with_paint(Paint::Direction);
        let with_far_point = points.iter().copied().chain([[0.0, 0.0, 1e6]]);
        let curves = [Curve::polyline(&points).unwrap(), Curve::polyline(with_far_point).unwrap()];
        for (scene, curve) in [&mut plain, &mut general].into_iter().zip(curves) {
            // The edge to the far point is cut off whole, which leaves a butt end.
            let kept: Vec<f64> =
                (0..curve.point_count()).map(|index| if index < 65 { 1.0 } else { f64::NAN }).collect();
            let curve = curve.with_values("kept", &kept).unwrap();
            scene.add(curve, stroke.clone().with_cap(Cap::Butt)).unwrap();
        }
    }
    let camera = Camera::perspective([30.0, 20.0, 130.0], [50.0, 37.0, 0.0]);
    let cut = DrawOptions::default().with_keep("kept", 0.0, 2.0);
    let colored = cut.clone().with_color_by("x").with_color_range(-100.0, 200.0);
    for options in [cut.clone(), cut.with_shading(Shading::Hair), colored.clone(), colored.with_shading(Shading::Hair)]
    {
        let [found, expected] = [&plain, &general].map(|scene| drawn(scene, &camera, options.clone()));
        assert_same_pixels(&found, &expected, 0, format!("{options:?}"));
    }
}

#[test]
fn so_do_polylines_that_are_cut() {
    let mut random = Rng::with_seed(6);
    let [mut plain, mut general] = [Scene::new(), Scene::new()];
    for _ in 0..150 {
        // Whole numbers put many points on the planes, and some edges cross the whole slab.
        let mut point = [random.i32(35..65), random.i32(25..50), random.i32(-3..4)].map(f64::from);
        let step = |_| {
            point = [point[0] + f64::from(random.i32(2..5) * [-1, 1][random.usize(..2)]), point[1], point[2]];
            point = [point[0], point[1] + f64::from(random.i32(-3..4)), point[2] + f64::from(random.i32(-5..6))];
            point
        };
        let points: Vec<[f64; 3]> = (0..12).map(step).chain([[0.0, 0.0, 1e6]]).collect();
        let mut heat: Vec<f64> = (0..12).map(|_| if random.u8(..12) == 0 { f64::NAN } else { random.f64() }).collect();
        // Both end with an edge that is cut off whole.
        heat[11] = f64::NAN;
        heat.push(f64::NAN);
        let cap = [Cap::Butt, Cap::Round, Cap::Square][random.usize(..3)];
        let stroke = Stroke::pixels([0.6, 1.0, 2.0][random.usize(..3)]).with_paint(Paint::Direction).with_cap(cap);
        for (scene, len) in [(&mut plain, 12), (&mut general, 13)] {
            let curve = Curve::polyline(&points[..len]).unwrap().with_values("heat", &heat[..len]).unwrap();
            scene.add(curve, stroke.clone()).unwrap();
        }
    }
    let camera = Camera::perspective([30.0, 20.0, 130.0], [50.0, 37.0, 0.0]);
    let slab = DrawOptions::default().with_keep("heat", -1.0, 2.0).with_keep("z", -2.0, 2.0);
    let warm = DrawOptions::default().with_keep("heat", 0.3, 0.8).with_clip([1.0, 0.3, 0.2, -55.0]);
    let colored = slab.clone().with_color_by("x").with_color_range(-100.0, 200.0);
    for options in [slab, warm.clone(), warm.with_shading(Shading::Hair), colored] {
        let [found, expected] = [&plain, &general].map(|scene| drawn(scene, &camera, options.clone()));
        assert!(expected.data().iter().filter(|&&level| level < 200).count() > 300);
        assert_same_pixels(&found, &expected, 0, format!("{options:?}"));
    }
}

#[test]
fn a_dense_series_keeps_every_spike_along_either_axis() {
    let mut random = Rng::with_seed(5);
    let mut heights: Vec<f64> = (0..60_000).map(|_| 30.0 + 10.0 * random.f64()).collect();
    // Two of them lie at the ends of the blocks that are thinned out.
    let spikes = [(4096, 70.0), (13_311, 5.0), (27_777, 60.0), (41_003, 12.0), (55_555, 66.0)];
    spikes.iter().for_each(|&(index, height)| heights[index] = height);
    for is_upright in [false, true] {
        let place = |index: usize, height: f64| -> [f64; 2] {
            if is_upright { [height, index as f64 / 800.0] } else { [index as f64 / 800.0, height] }
        };
        let mut scene = Scene::new();
        let points = heights.iter().enumerate().map(|(index, &height)| place(index, height));
        scene.add(Curve::polyline(points).unwrap(), Stroke::pixels(2.0).with_color(Color::BLACK)).unwrap();
        let thinned = drawn(&scene, &page(), DrawOptions::default());
        for (index, height) in spikes {
            let [x, y] = place(index, height + (35.0 - height).signum());
            assert!(thinned.pixel(x as u32, (75.0 - y) as u32).to_array()[0] < 20, "the spike at {index} is lost");
        }
        // A clipping plane keeps all points. Their many passes fill the soft edge further, so only the solid part is held.
        let whole = drawn(&scene, &page(), DrawOptions::default().with_clip([1.0, 0.0, 0.0, 1e4]));
        let [solid, all] = [&thinned, &whole].map(|image| image.data().iter().filter(|&&level| level < 128).count());
        assert!(solid <= all && solid > all * 97 / 100, "{solid} levels are dark, and {all} with all points");
    }
}

/// In one plane, depths tie, and the lists keep the drawing order.
#[test]
fn a_flat_view_matches_the_same_view_with_depth() {
    let from_above = Camera::perspective([50.5, 37.5, 37.5], [50.5, 37.5, 0.0]).with_fov(90.0).with_orthographic(true);
    // The last covers the picture many times, so tiles become opaque.
    for scene in [scribbles(2, 80, 0.0, &[0.6, 2.0, 6.0], 150), scribbles(3, 2500, 0.0, &[2.5], 255)] {
        let options = DrawOptions::default().with_quality(Quality::Segments(6));
        let with_depth = drawn(&scene, &from_above, options.clone());
        assert_same_pixels(&drawn(&scene, &page(), options), &with_depth, 1, format!("{} curves", scene.len()));
    }
}

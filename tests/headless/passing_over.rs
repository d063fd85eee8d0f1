//! What the CPU passes over, as out of view, cut away or hidden, changes no bit of the picture.
//!
//! Past the vertex budget, even a small scene is drawn through its tree, or in waves. Within it, every segment
//! is set up, which gives the picture to hold the others to.

use fastrand::Rng;
use splinecast::{
    Arrows, Camera, Cap, Color, Curve, CurveId, DrawOptions, Headless, Image, Join, Lines, Paint, Scene, Shading,
    Stroke, StyleOverrides,
};

use crate::support::assert_same_pixels;

/// Several regions, and neither side a whole number of tiles.
const SIZE: [u32; 2] = [141, 99];

/// A walk through a box of side 2. Some of its steps are far below a pixel, and some repeat a point.
fn walk(random: &mut Rng, points: usize) -> Vec<[f64; 3]> {
    let mut point = [0; 3].map(|_| 2.0 * random.f64() - 1.0);
    let mut heading = [0; 3].map(|_| random.f64() - 0.5);
    let step = [0.004, 0.03, 0.1][random.usize(..3)];
    let next = |_| {
        let step = if random.u8(..50) == 0 { 0.0 } else { step };
        heading = [0, 1, 2].map(|axis| heading[axis] + 0.3 * (random.f64() - 0.5) - 0.1 * point[axis].powi(3));
        point = [0, 1, 2].map(|axis| point[axis] + step * heading[axis].clamp(-1.0, 1.0));
        point
    };
    (0..points).map(next).collect()
}

fn any_curve(random: &mut Rng) -> Curve {
    let count = random.usize(4..40);
    let points = walk(random, count);
    let curve = match random.u8(..10) {
        0 => Curve::catmull_rom_through(points).unwrap(),
        1 => Curve::nurbs_clamped(3, points).unwrap(),
        2 => Curve::polyline(points).unwrap().with_closed(true).unwrap(),
        3 => Curve::bspline(points).unwrap().with_closed(true).unwrap(),
        4 => Curve::polyline(points).unwrap(),
        _ => {
            let singles: Vec<f32> = points.as_flattened().iter().map(|&number| number as f32).collect();
            Curve::polylines(&singles, 3, &[0, count]).unwrap().remove(0)
        }
    };
    let heat: Vec<f64> = (0..count).map(|point| random.f64() + point as f64 / 10.0).collect();
    curve.with_values("heat", &heat).unwrap().with_values("age", &[random.f64()]).unwrap()
}

fn any_color(random: &mut Rng) -> Color {
    Color::rgba(random.u8(..), random.u8(..), random.u8(..), if random.u8(..8) == 0 { 120 } else { 255 })
}

fn thin(random: &mut Rng) -> Stroke {
    let stroke = Stroke::pixels([1.0, 2.0, 2.5][random.usize(..3)]);
    if random.bool() { stroke.with_paint(Paint::Direction) } else { stroke.with_color(any_color(random)) }
}

fn styled(random: &mut Rng) -> Stroke {
    let wide = Stroke::pixels(3.0 + 4.0 * random.f32()).with_color(any_color(random));
    match random.u8(..9) {
        0 => wide.with_cap(Cap::Butt).with_join(Join::Miter),
        1 => wide.with_dashes(&[5.0, 3.0]),
        2 => wide.with_arrows(Arrows::Both),
        3 => wide.with_widths(&[6.0, 0.5]),
        4 => wide.with_paint(Paint::Gradient(&[any_color(random), any_color(random)])),
        5 => Stroke::world(0.06).with_color(any_color(random)),
        6 => Stroke::crosses(5.0),
        7 => wide,
        _ => thin(random),
    }
}

fn scene_of(seed: u64, count: usize, stroke: fn(&mut Rng) -> Stroke) -> Scene {
    let (mut random, mut scene) = (Rng::with_seed(seed), Scene::new());
    for _ in 0..count {
        scene.add(any_curve(&mut random), stroke(&mut random)).unwrap();
    }
    scene
}

fn outside() -> Camera {
    Camera::perspective([1.5, 1.0, 3.0], [0.0; 3])
}

/// From outside, from inside, in parallel, and flat.
fn cameras() -> [Camera; 4] {
    let inside = Camera::perspective([0.1, 0.0, 0.3], [1.0, 0.2, -1.0]).with_fov(80.0);
    [outside(), inside, outside().with_fov(25.0).with_orthographic(true), Camera::flat([-0.8, -0.5], [0.6, 0.7])]
}

fn drawn(scene: &Scene, camera: &Camera, options: DrawOptions) -> Image {
    Headless::cpu().with_options(options).render(scene, camera, SIZE).unwrap()
}

#[track_caller]
fn assert_no_bit_changes(scene: &Scene, camera: &Camera, options: &DrawOptions, context: &str) {
    let passing_over = drawn(scene, camera, options.clone().with_vertex_budget(300));
    assert_same_pixels(&passing_over, &drawn(scene, camera, options.clone()), 0, format!("{context} under {camera:?}"));
}

#[test]
fn behind_thin_strokes() {
    let scene = scene_of(1, 4000, thin);
    for camera in cameras() {
        assert_no_bit_changes(&scene, &camera, &DrawOptions::default(), "plain");
    }
    let lit = DrawOptions::default().with_shading(Shading::Hair).with_occlusion(0.8);
    assert_no_bit_changes(&scene, &outside(), &lit, "hair");
}

#[test]
fn behind_strokes_of_every_style() {
    let scene = scene_of(2, 500, styled);
    for camera in cameras() {
        assert_no_bit_changes(&scene, &camera, &DrawOptions::default(), "styled");
    }
    let tubes = DrawOptions::default().with_shading(Shading::Tubes).with_occlusion(0.8);
    assert_no_bit_changes(&scene, &outside(), &tubes, "tubes");
    assert_no_bit_changes(&scene, &outside(), &DrawOptions::default().with_lines(Lines::Native), "native lines");
    assert_no_bit_changes(&scene, &outside(), &DrawOptions::default().with_vertex_marks(true), "marks");
}

/// Only one of its many blocks has wide strokes, so they get a tree of their own.
#[test]
fn with_a_wide_stroke_among_thin_ones() {
    let mut scene = scene_of(3, 300, thin);
    let dot = Curve::polyline([[0.0, 0.0, 0.0], [0.01, 0.0, 0.0]]).unwrap();
    scene.add_many(vec![dot; 9000], &Stroke::pixels(1.0)).unwrap();
    for (z, width) in [(-0.9, 40.0), (0.2, 12.0)] {
        let line = Curve::polyline([[-1.0, -0.5, z], [0.0, 0.1, z + 0.3], [1.0, 0.0, z]]).unwrap();
        scene.add(line, Stroke::pixels(width).with_color([200, 0, 0])).unwrap();
    }
    for camera in cameras() {
        assert_no_bit_changes(&scene, &camera, &DrawOptions::default(), "mixed");
    }
}

#[test]
fn with_values_and_cuts() {
    let scene = scene_of(4, 1200, thin);
    let options = DrawOptions::default;
    for (name, options) in [
        ("a slab", options().with_keep("z", -0.1, 0.15)),
        ("a plane", options().with_clip([1.0, 1.0, -2.0, 0.1]).with_color_by("length")),
        ("stored values", options().with_keep("heat", 1.0, 2.0).with_keep("age", 0.2, 0.9).with_color_by("heat")),
        ("widths", options().with_width_by("age", 0.5, 6.0)),
    ] {
        for camera in [outside(), cameras()[3]] {
            assert_no_bit_changes(&scene, &camera, &options, name);
        }
    }
}

#[test]
fn a_density_is_the_same_in_waves() {
    let scene = scene_of(5, 1000, thin);
    for camera in [outside(), cameras()[3]] {
        let sums = |budget| {
            let options = DrawOptions::default().with_vertex_budget(budget);
            Headless::cpu().with_options(options).density(&scene, &camera, SIZE).unwrap()
        };
        assert!(sums(300) == sums(1 << 30) && sums(300).iter().any(|&sum| sum > 3.0));
    }
}

#[test]
fn after_random_edits_and_undoing_them() {
    let (mut random, mut scene) = (Rng::with_seed(6), scene_of(6, 1500, thin));
    let mut earlier = scene.clone();
    for round in 0..8 {
        // The last round moves so many curves that the tree is built again.
        for _ in 0..if round == 7 { 900 } else { 12 } {
            let ids: Vec<CurveId> = scene.ids().collect();
            let id = ids[random.usize(..ids.len())];
            match random.u8(..7) {
                0 => drop(scene.remove(id).unwrap()),
                1 => drop(scene.add(any_curve(&mut random), thin(&mut random)).unwrap()),
                2 => scene.set_visible(id, random.bool()).unwrap(),
                3 => scene.bring_to_front(id).unwrap(),
                4 if round > 3 => scene.set_stroke(id, styled(&mut random)).unwrap(),
                5 => scene.set_control_point(id, 1, [0.5, 0.3, 1.4]).unwrap(),
                _ => scene.set_curve(id, any_curve(&mut random)).unwrap(),
            }
        }
        assert_no_bit_changes(&scene, &outside(), &DrawOptions::default(), &format!("round {round}"));
        if round % 3 == 2 {
            std::mem::swap(&mut scene, &mut earlier);
        }
    }
    assert_no_bit_changes(&scene, &cameras()[3], &DrawOptions::default(), "raised");
}

/// Threads share its spans, in stretches.
#[test]
fn a_long_curve_is_as_one_stretch_draws_it() {
    let points = walk(&mut Rng::with_seed(7), 9000);
    let long = Curve::polyline(points).unwrap();
    for stroke in [Stroke::pixels(1.0), Stroke::pixels(5.0).with_opacity(0.5).with_cap(Cap::Butt)] {
        // The many stops of an even taper change nothing, but keep the curve in one stretch once they are overridden.
        let [mut divided, mut whole] = [Scene::new(), Scene::new()];
        divided.add(long.clone(), stroke.clone()).unwrap();
        whole.add(long.clone(), stroke.clone().with_widths(&[1.0; 100])).unwrap();
        let whole = whole.with_overrides(StyleOverrides::default().with_width(stroke.width())).unwrap();
        for camera in [outside(), cameras()[3]] {
            let [divided, whole] = [&divided, &whole].map(|scene| drawn(scene, &camera, DrawOptions::default()));
            assert_same_pixels(&divided, &whole, 0, format!("{} px under {camera:?}", stroke.width()));
        }
    }
}

#[test]
fn overrides_draw_as_rewritten_strokes_do_and_rewrite_none() {
    let scene = scene_of(8, 150, styled);
    let overrides =
        StyleOverrides::default().with_width(9.0).with_paint(Paint::Solid(Color::rgb(0, 90, 0))).with_opacity(0.5);
    let mut rewritten = scene.clone();
    for (id, _, stroke) in scene.iter() {
        rewritten.set_stroke(id, overrides.apply(stroke)).unwrap();
    }
    let overridden = scene.with_overrides(overrides).unwrap();
    assert!(scene.iter().all(|(id, _, stroke)| overridden.stroke(id).unwrap() == stroke));
    assert_eq!(Camera::framing(&overridden, SIZE), Camera::framing(&rewritten, SIZE));
    for headless in crate::support::back_ends() {
        let [found, expected] =
            [&overridden, &rewritten].map(|scene| headless.render(scene, &cameras()[3], SIZE).unwrap());
        assert_same_pixels(&found, &expected, 0, format!("{headless:?}"));
    }
    assert_no_bit_changes(&overridden, &outside(), &DrawOptions::default(), "overridden");
}

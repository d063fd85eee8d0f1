//! The seeded scenes that the benchmarks draw, and their moving cameras.
//!
//! This file stands alone, so that the programs in `benches/` can include it.

use std::f64::consts::TAU;

use fastrand::Rng;
use splinecast::{Camera, Cap, Color, Curve, Scene, Stroke};

/// The picture's width and height.
pub const SIZE: [u32; 2] = [1920, 1080];
/// The tolerance in pixels.
pub const TOLERANCE: f64 = 0.25;
/// The width of every stroke in pixels.
pub const WIDTH: f32 = 1.5;
/// The colour of every stroke: half opaque.
pub const INK: Color = Color::rgba(20, 60, 140, 128);

const VALID: &str = "the workloads hold only valid curves";

fn stroke() -> Stroke {
    Stroke::pixels(WIDTH).with_cap(Cap::Butt).with_color(INK)
}

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// Starts anywhere in the picture, and steps up to 40 px along each axis.
fn walk(rng: &mut Rng, points: usize) -> impl Iterator<Item = [f64; 2]> {
    let first = SIZE.map(|side| between(rng, 0.0, side.into()));
    std::iter::successors(Some(first), move |last| Some(last.map(|value| value + between(rng, -40.0, 40.0))))
        .take(points)
}

fn scene_of(curves: Vec<Curve>) -> Scene {
    let mut scene = Scene::new();
    scene.add_many(curves, &stroke()).expect(VALID);
    scene
}

/// The control points of [`strands`], in pixels: x and y of four points for each curve.
pub fn strand_coordinates(count: usize) -> Vec<f64> {
    let (mut rng, mut coordinates) = (Rng::with_seed(1), Vec::with_capacity(8 * count));
    for _ in 0..count {
        coordinates.extend(walk(&mut rng, 4).flatten());
    }
    coordinates
}

/// Separate cubic Béziers all over the picture. Its camera is [`flat_camera`].
pub fn strands(count: usize) -> Scene {
    let cubic = Curve::bezier([[0.0; 2]; 4]).expect(VALID);
    scene_of(cubic.repeated_on(&strand_coordinates(count)).expect(VALID))
}

/// Rational curves of degree 2 to 5, with 4 to 24 points and uneven knots. Its camera is
/// [`flat_camera`].
pub fn nurbs(count: usize) -> Scene {
    let mut rng = Rng::with_seed(2);
    let curve = |_| {
        let degree = rng.usize(2..=5);
        let points = rng.usize(4.max(degree + 1)..=24);
        let mut knots = vec![0.0; degree + 1];
        for _ in degree..points {
            knots.push(knots[knots.len() - 1] + between(&mut rng, 0.2, 2.0));
        }
        knots.resize(points + degree + 1, knots[points]);
        let weights: Vec<f64> = (0..points).map(|_| between(&mut rng, 0.5, 2.0)).collect();
        Curve::nurbs(degree, walk(&mut rng, points), knots).and_then(|curve| curve.with_weights(weights)).expect(VALID)
    };
    scene_of((0..count).map(curve).collect())
}

/// Catmull-Rom strands of 16 points that grow from the unit sphere, curl and droop. Its camera is
/// [`hair_camera`].
pub fn hair(count: usize) -> Scene {
    let (mut rng, mut coordinates) = (Rng::with_seed(3), Vec::with_capacity(48 * count));
    for _ in 0..count {
        let (height, angle) = (between(&mut rng, -1.0, 1.0), between(&mut rng, 0.0, TAU));
        let radius = (1.0 - height * height).sqrt();
        let mut point = [radius * angle.cos(), height, radius * angle.sin()];
        let mut step = point.map(|value| 0.05 * value);
        for _ in 0..16 {
            coordinates.extend(point);
            step = step.map(|value| 0.95 * value + between(&mut rng, -0.015, 0.015));
            step[1] -= 0.003;
            point = std::array::from_fn(|axis| point[axis] + step[axis]);
        }
    }
    let strand = Curve::catmull_rom_through([[0.0; 3]; 16]).expect(VALID);
    scene_of(strand.repeated_on(&coordinates).expect(VALID))
}

/// Shows the flat workloads with y down, panning and zooming a little in every frame. In frame 0
/// a world unit is a pixel.
pub fn flat_camera(frame: u32) -> Camera {
    crop_camera(frame, SIZE)
}

/// The middle `size` pixels of what [`flat_camera`] shows.
pub fn crop_camera(frame: u32, size: [u32; 2]) -> Camera {
    let (sine, cosine) = (0.3 * f64::from(frame)).sin_cos();
    let (pan, zoom) = ([4.0 * sine, 4.0 * (1.0 - cosine)], 1.0 + 0.005 * sine);
    let corner = |side: f64| -> [f64; 2] {
        std::array::from_fn(|axis| pan[axis] + (f64::from(SIZE[axis]) + side * zoom * f64::from(size[axis])) / 2.0)
    };
    Camera::flat(corner(-1.0), corner(1.0)).with_y_down(true)
}

/// Circles round [`hair`], which fills the height of the picture.
pub fn hair_camera(frame: u32) -> Camera {
    let (sine, cosine) = (0.02 * f64::from(frame)).sin_cos();
    Camera::perspective([5.5 * sine, 0.8, 5.5 * cosine], [0.0, -0.2, 0.0])
}

//! A stand-in for a large tractogram.

use fastrand::Rng;
use glam::DVec3;
use splinecast::{Camera, Curve, Paint, Scene, Stroke};

const POINTS: usize = 100;
/// A two-hundredth of the unit ball's diameter.
const STEP: f64 = 0.01;

/// Opaque polylines, 1 px wide and coloured by direction, which wander smoothly through the unit ball.
pub fn fibres(count: usize) -> Scene {
    let (mut rng, mut scene) = (Rng::with_seed(4), Scene::new());
    let mut in_ball = move || loop {
        let point = DVec3::new(rng.f64(), rng.f64(), rng.f64()) * 2.0 - 1.0;
        if point.length() < 1.0 {
            return point;
        }
    };
    let stroke = Stroke::pixels(1.0).with_paint(Paint::Direction);
    let mut coordinates: Vec<f32> = Vec::with_capacity(3 * POINTS * count);
    for _ in 0..count {
        let (mut point, mut heading, mut bend) = (in_ball(), in_ball().normalize(), DVec3::ZERO);
        let points = (0..POINTS).map(|_| {
            // Near the ball's surface it turns back in.
            bend = 0.9 * bend + 0.02 * in_ball();
            heading = (heading + bend - point * (point.length() - 0.9).max(0.0) * 2.0).normalize();
            point += STEP * heading;
            point.as_vec3().to_array()
        });
        coordinates.extend(points.flatten());
    }
    let offsets: Vec<usize> = (0..=count).map(|fibre| POINTS * fibre).collect();
    let curves = Curve::polylines(&coordinates, 3, &offsets).expect("the points are finite");
    scene.add_many(curves, &stroke).expect("they can be drawn");
    scene
}

/// Circles round [`fibres`], which fill the height of the picture.
pub fn fibres_camera(frame: u32) -> Camera {
    let (sine, cosine) = (0.02 * f64::from(frame)).sin_cos();
    Camera::perspective([2.9 * sine, 0.4, 2.9 * cosine], [0.0; 3])
}

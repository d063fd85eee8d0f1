//! Seeded curves and strokes, and a measure of how well a view follows them.

use fastrand::Rng;
use glam::{DVec2, DVec3};
use splinecast::{Arrows, Camera, Cap, Color, Curve, Join, Paint, Scene, Stroke};

use crate::host::{Host, SIZE};

/// One world unit is one pixel, and y points down.
pub fn page() -> Camera {
    Camera::flat([0.0, 0.0], SIZE.map(f64::from)).with_y_down(true)
}

pub fn black(width: f32) -> Stroke {
    Stroke::pixels(width).with_color(Color::BLACK)
}

pub fn scene_of(curves: impl IntoIterator<Item = Curve>, stroke: &Stroke) -> Scene {
    let mut scene = Scene::new();
    scene.add_many(curves.into_iter().collect(), stroke).unwrap();
    scene
}

/// A random walk that starts on the page.
pub fn walk(rng: &mut Rng, count: usize, stride: f64) -> Vec<[f64; 3]> {
    let mut at = [rng.f64() * 320.0, rng.f64() * 240.0, 0.0];
    let step = |_| {
        at = at.map(|value| value + (rng.f64() * 2.0 - 1.0) * stride);
        at
    };
    (0..count).map(step).collect()
}

pub fn any_curve(rng: &mut Rng) -> Curve {
    let count = rng.usize(6..10);
    let points = walk(rng, count, 25.0);
    let weights: Vec<f64> = (0..count).map(|_| 0.3 + 2.5 * rng.f64()).collect();
    match rng.u32(0..11) {
        0 => Curve::polyline(points).and_then(|curve| curve.with_closed(rng.bool())),
        1 => Curve::bezier(&points[..4]),
        2 => Curve::bezier(points),
        3 => Curve::bspline_closed(points),
        4 => Curve::catmull_rom_through(points).and_then(|curve| curve.with_alpha(0.5)),
        5 => Curve::beta(points, 2.0, 3.0),
        6 => Curve::nurbs_clamped(rng.usize(1..6), points).and_then(|curve| curve.with_weights(weights)),
        7 => Curve::hermite(&points[..2], [[40.0, 0.0, 0.0], [0.0, 60.0, 0.0]]),
        8 => Curve::path([Curve::polyline(&points[..3]).unwrap(), Curve::bezier(&points[2..6]).unwrap()]),
        9 => Curve::bezier(&points[..3]).and_then(|curve| curve.with_weights([1.0, 300.0, 1.0])),
        _ => Curve::catmull_rom(walk(rng, 80, 6.0)),
    }
    .unwrap()
}

pub fn any_stroke(rng: &mut Rng) -> Stroke {
    let mut color = || Color::rgba(rng.u8(..), rng.u8(..200), rng.u8(..), if rng.bool() { 255 } else { 120 });
    let colors = [color(), color()];
    let plain = Stroke::pixels(0.5 + 4.0 * rng.f32()).with_color(colors[0]);
    match rng.u32(0..10) {
        0 => plain.with_dashes(&[6.0, 5.0]).with_cap(Cap::Butt),
        1 => plain.with_join(Join::Miter),
        2 => plain.with_paint(Paint::Gradient(&colors)),
        3 => plain.with_widths(&[1.0, 5.0]),
        4 => plain.with_arrows(Arrows::End),
        _ => plain,
    }
}

pub fn assorted(seed: u64, count: usize) -> Scene {
    let (mut rng, mut scene) = (Rng::with_seed(seed), Scene::new());
    for _ in 0..count {
        scene.add(any_curve(&mut rng), any_stroke(&mut rng)).unwrap();
    }
    scene
}

/// Separate cubics, built in bulk.
pub fn cubics(count: usize, stride: f64) -> Vec<Curve> {
    let mut rng = Rng::with_seed(7);
    let coordinates: Vec<f64> = (0..count).flat_map(|_| walk(&mut rng, 4, stride)).flatten().collect();
    Curve::bezier([[0.0; 3]; 4]).unwrap().repeated_on(&coordinates).unwrap()
}

/// The furthest in pixels that a visible point of the scene lies from the host's segments.
pub fn worst_distance(host: &Host, scene: &Scene, camera: &Camera, samples: u32) -> f64 {
    let pixel = |point: DVec3| camera.project(point, SIZE).unwrap().map(DVec2::from);
    // Halving finds where a segment crosses the near plane.
    let visible_end = |mut seen: DVec3, mut hidden: DVec3| {
        for _ in 0..60 {
            let middle = seen.midpoint(hidden);
            *(if pixel(middle).is_some() { &mut seen } else { &mut hidden }) = middle;
        }
        pixel(seen)
    };
    let on_screen = |[a, b]: [DVec3; 2]| match (pixel(a), pixel(b)) {
        (Some(start), None) => Some([start, visible_end(a, b)?]),
        (None, Some(end)) => Some([visible_end(b, a)?, end]),
        (start, end) => Some([start?, end?]),
    };
    let segments: Vec<[DVec2; 2]> =
        host.world_segments().into_iter().filter_map(|ends| on_screen(ends.map(DVec3::from))).collect();
    let mut distances = Vec::new();
    for (_, curve, _) in scene.iter() {
        let (start, end) = curve.domain().into_inner();
        let points = (0..=samples)
            .filter_map(|i| pixel(curve.point(start + (end - start) * f64::from(i) / f64::from(samples)).xyz().into()));
        for point in
            points.filter(|point| point.cmpge(DVec2::ZERO).all() && point.cmple(SIZE.map(f64::from).into()).all())
        {
            let distance = |&[a, b]: &[DVec2; 2]| {
                point.distance(a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b).max(1e-300)).clamp(0.0, 1.0)))
            };
            distances.push(segments.iter().map(distance).fold(f64::INFINITY, f64::min));
        }
    }
    assert!(distances.len() >= 10, "only {} samples are in view", distances.len());
    distances.into_iter().fold(0.0, f64::max)
}

/// The same curves in strokes that triangles can draw.
pub fn plainly(scene: &Scene) -> Scene {
    let mut plain = scene.clone();
    for (shade, (id, _, stroke)) in (0..200).cycle().zip(scene.iter()) {
        plain.set_stroke(id, Stroke::pixels(stroke.width()).with_color([shade, 0, 200 - shade])).unwrap();
    }
    plain
}

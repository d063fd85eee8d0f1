//! Seeded curves of every family.

use fastrand::Rng;
use glam::DVec3;
use splinecast::{Curve, Polylines, Scene, Stroke};

pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// Points within 100 of the origin on each axis.
pub fn points(rng: &mut Rng, count: usize, dimension: usize) -> Vec<Vec<f64>> {
    (0..count).map(|_| (0..dimension).map(|_| between(rng, -100.0, 100.0)).collect()).collect()
}

pub fn weights(rng: &mut Rng, count: usize) -> Vec<f64> {
    (0..count).map(|_| between(rng, 0.3, 3.0)).collect()
}

/// A rational B-spline with uneven knots, one of them double.
pub fn nurbs(rng: &mut Rng, degree: usize, dimension: usize) -> Curve {
    let (count, mut last) = (degree + 5, between(rng, -10.0, 10.0));
    let mut knots: Vec<f64> = Vec::new();
    for index in 0..=count + degree {
        last += if index == degree + 3 && degree > 1 { 0.0 } else { between(rng, 0.05, 3.0) };
        knots.push(last);
    }
    if rng.bool() {
        knots = knots.iter().map(|knot| knot.clamp(knots[degree], knots[count])).collect();
    }
    Curve::nurbs(degree, points(rng, count, dimension), knots).unwrap().with_weights(weights(rng, count)).unwrap()
}

pub fn every_family(seed: u64, dimension: usize) -> Vec<Curve> {
    let rng = &mut Rng::with_seed(seed);
    let mut take = |count: usize| points(rng, count, dimension);
    let cardinal = [[-0.3, 1.7, -1.7, 0.3], [0.6, -2.7, 2.4, -0.3], [-0.3, 0.0, 0.3, 0.0], [0.0, 1.0, 0.0, 0.0]];
    let joined = take(6);
    let mut curves = vec![
        Curve::polyline(take(5)).unwrap().with_closed(true),
        Curve::bezier_chain(2, take(7)),
        Curve::bezier(take(4)).unwrap().with_weights([1.0, 4.0, 0.25, 1.0]),
        Curve::hermite(take(4), take(4)),
        Curve::bspline(take(7)),
        Curve::bspline_closed(take(5)),
        Curve::catmull_rom(take(6)),
        Curve::catmull_rom_through(take(4)),
        Curve::catmull_rom_through(take(5)).unwrap().with_alpha(0.5),
        Curve::catmull_rom_closed(take(5)).unwrap().with_alpha(1.0),
        Curve::beta(take(6), 2.5, 4.0),
        Curve::basis(take(6), cardinal, 1),
        Curve::nurbs_clamped(3, take(7)),
        Curve::path([Curve::bezier(&joined[..4]).unwrap(), Curve::polyline(&joined[3..]).unwrap()]),
    ];
    curves.extend([1, 2, 3, 4, 5, 9, 16, 30].map(|degree| Curve::bezier(take(degree + 1))));
    curves.into_iter().map(Result::unwrap).chain([1, 2, 3, 4, 5, 7, 11].map(|d| nurbs(rng, d, dimension))).collect()
}

pub fn scene_of(curves: impl IntoIterator<Item = Curve>) -> Scene {
    let mut scene = Scene::new();
    scene.add_many(curves.into_iter().collect(), &Stroke::default()).unwrap();
    scene
}

pub fn point_at(curve: &Curve, t: f64) -> DVec3 {
    curve.point(t).xyz().into()
}

/// Even parameters over a curve's domain, with both ends.
pub fn dense(curve: &Curve, steps: u32) -> impl Iterator<Item = f64> + use<> {
    let (start, end) = curve.domain().into_inner();
    (0..=steps).map(move |step| (start + (end - start) * f64::from(step) / f64::from(steps)).min(end))
}

/// The segments of one curve, each with the parameters of its ends.
pub fn segments(polylines: &Polylines, curve: splinecast::CurveId) -> Vec<([DVec3; 2], [f64; 2])> {
    let strips = polylines.strips().filter(|strip| strip.curve() == curve);
    let pairs = strips.flat_map(|strip| strip.vertices().zip(strip.vertices().skip(1)));
    pairs.map(|((a, from), (b, to))| ([a.into(), b.into()], [from, to])).collect()
}

pub fn distance_to_segment(point: DVec3, [a, b]: [DVec3; 2]) -> f64 {
    let along = (point - a).dot(b - a) / a.distance_squared(b).max(f64::MIN_POSITIVE);
    point.distance(a + (b - a) * along.clamp(0.0, 1.0))
}

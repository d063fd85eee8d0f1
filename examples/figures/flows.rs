//! Paths through velocity fields.

use std::iter::successors;

use anyhow::Result;
use fastrand::Rng;
use glam::{DVec3, dvec3};
use splinecast::{Curve, Scene, Stroke};

use crate::scatter;

/// Drifters in a current that meanders between eddies, each with its speed along its way.
pub fn drifters() -> Result<Scene> {
    let eddies = [(2.2, 0.9, 0.9), (4.6, -1.0, -1.2), (7.2, 1.1, 1.0), (9.4, -0.7, -0.7)];
    let velocity = |at: DVec3| -> DVec3 {
        let swirl = |&(x, y, strength): &(f64, f64, f64)| -> DVec3 {
            let from = at - dvec3(x, y, 0.0);
            strength * DVec3::Z.cross(from) / (from.length_squared() + 0.25)
        };
        dvec3(0.3, 0.0, 0.0) + eddies.iter().map(swirl).sum::<DVec3>()
    };
    let (mut scene, mut random) = (Scene::new(), Rng::with_seed(3));
    let stroke = Stroke::pixels(2.2).with_widths(&[0.2, 1.4, 2.4]);
    for _ in 0..1500 {
        let start = dvec3(11.0 * random.f64(), 7.4 * random.f64() - 3.7, 0.0);
        let in_survey = |at: &DVec3| (0.0..11.0).contains(&at.x) && at.y.abs() < 3.7;
        let points: Vec<DVec3> = path(start, 0.2, velocity).take(20).take_while(in_survey).collect();
        let speeds: Vec<f64> = points.iter().map(|&at| velocity(at).length()).collect();
        if points.len() > 3 {
            let curve = Curve::catmull_rom_through(points.iter().map(|at| [at.x, at.y]))?;
            scene.add(curve.with_values("speed (m/s)", &speeds)?, stroke.clone())?;
        }
    }
    Ok(scene)
}

/// Lorenz's attractor, with his own parameters.
pub fn lorenz() -> Result<Scene> {
    let velocity = |at: DVec3| dvec3(10.0 * (at.y - at.x), at.x * (28.0 - at.z) - at.y, at.x * at.y - 8.0 / 3.0 * at.z);
    let (mut scene, mut random) = (Scene::new(), Rng::with_seed(5));
    for _ in 0..400 {
        let points = path(dvec3(0.0, 0.0, 20.0) + 5.0 * scatter(&mut random), 0.02, velocity).skip(2000).take(500);
        scene.add(Curve::catmull_rom_through(points)?, Stroke::pixels(0.6))?;
    }
    Ok(scene)
}

/// By the classic Runge-Kutta method.
fn path(start: DVec3, step: f64, velocity: impl Fn(DVec3) -> DVec3) -> impl Iterator<Item = DVec3> {
    successors(Some(start), move |&at| {
        let first = velocity(at);
        let second = velocity(at + step / 2.0 * first);
        let third = velocity(at + step / 2.0 * second);
        Some(at + step / 6.0 * (first + 2.0 * second + 2.0 * third + velocity(at + step * third)))
    })
}

//! Bundles in the likeness of the brain's white matter, in millimetres: x to the right, y to the front, z up.

use anyhow::Result;
use fastrand::Rng;
use glam::{DVec3, dvec3};
use splinecast::{Curve, Paint, Scene, Stroke};

use crate::scatter;

/// A fascicle's way in the right half, from two numbers between -1 and 1, with the spread at each point.
type Way = fn(f64, f64) -> Vec<(DVec3, f64)>;

const FIBRES_PER_FASCICLE: usize = 16;

pub fn scene() -> Result<Scene> {
    bundles(&[(callosum, 70), (corticospinal, 40), (arcuate, 22), (occipital, 14)], [1.0, -1.0])
}

pub fn left_bundles() -> Result<Scene> {
    bundles(&[(corticospinal, 14), (arcuate, 10)], [-1.0; 2])
}

/// Each way has so many fascicles on each of two sides, which are signs of x.
fn bundles(ways: &[(Way, usize)], sides: [f64; 2]) -> Result<Scene> {
    let (mut scene, mut random) = (Scene::new(), Rng::with_seed(7));
    let stroke = Stroke::world(0.6).with_paint(Paint::Direction);
    for &(way, fascicles) in ways {
        for number in 0..2 * fascicles {
            let side = dvec3(sides[number % 2], 1.0, 1.0);
            let guide: Vec<(DVec3, f64)> = way(2.0 * random.f64() - 1.0, 2.0 * random.f64() - 1.0)
                .into_iter()
                .map(|(point, spread)| (side * point + 0.6 * spread * scatter(&mut random), spread))
                .collect();
            for _ in 0..FIBRES_PER_FASCICLE {
                let own = scatter(&mut random);
                let points =
                    guide.iter().map(|&(point, spread)| point + spread * (0.4 * own + 0.2 * scatter(&mut random)));
                scene.add(Curve::catmull_rom_through(points.collect::<Vec<DVec3>>())?, stroke.clone())?;
            }
        }
    }
    Ok(scene)
}

/// Joins the halves under an arch from the front to the back.
fn callosum(along: f64, outward: f64) -> Vec<(DVec3, f64)> {
    let (sine, cosine) = (1.7 * along).sin_cos();
    let on_arch = |x: f64, y: f64, z: f64| dvec3(x, y * sine - 6.0, z * cosine + 8.0);
    let half = [
        (on_arch(11.0, 37.0, 20.0), 1.2),
        (on_arch(20.0 + 3.0 * outward, 53.0, 36.0), 1.8),
        (on_arch(20.0 + 13.0 * outward, 76.0, 60.0 - 5.0 * outward), 3.0),
    ];
    let mirrored = half.iter().rev().map(|&(point, spread)| (dvec3(-point.x, point.y, point.z), spread));
    mirrored.chain([(on_arch(0.0, 33.0, 16.0), 1.0)]).chain(half).collect()
}

/// Rises from the brain stem and fans out.
fn corticospinal(along: f64, outward: f64) -> Vec<(DVec3, f64)> {
    vec![
        (dvec3(3.5, -28.0 + along, -56.0), 1.4),
        (dvec3(5.0 + outward, -18.0 + 2.0 * along, -34.0), 1.6),
        (dvec3(15.0 + outward, -11.0 + 4.0 * along, -11.0), 1.4),
        (dvec3(25.0 + outward, -7.0 + 13.0 * along, 13.0), 1.4),
        (dvec3(29.0 + 3.0 * outward, -6.0 + 25.0 * along, 37.0 - 3.0 * outward), 2.0),
        (dvec3(39.0 + 15.0 * outward, -5.0 + 38.0 * along, 56.0 - 11.0 * outward - 9.0 * along * along), 3.0),
    ]
}

/// Curves from the frontal lobe round to the temporal one.
fn arcuate(along: f64, outward: f64) -> Vec<(DVec3, f64)> {
    vec![
        (dvec3(54.0, 36.0 + 12.0 * along, 16.0 + 10.0 * outward), 3.0),
        (dvec3(41.0, 12.0, 25.0 + 2.0 * outward), 1.8),
        (dvec3(39.0, -22.0, 29.0 + 2.0 * outward), 1.6),
        (dvec3(41.0, -45.0 - 2.0 * outward, 13.0), 1.6),
        (dvec3(46.0, -39.0 - 2.0 * outward, -7.0 - 2.0 * outward), 2.0),
        (dvec3(61.0, -18.0 + 14.0 * along, -17.0 - 7.0 * outward), 3.0),
    ]
}

/// Runs low along the whole side.
fn occipital(along: f64, outward: f64) -> Vec<(DVec3, f64)> {
    vec![
        (dvec3(24.0 + 10.0 * outward, 64.0, -2.0 + 8.0 * along), 3.0),
        (dvec3(26.0, 32.0, -5.0 + 2.0 * along), 1.8),
        (dvec3(33.0, 4.0, -13.0), 1.2),
        (dvec3(36.0, -30.0, -8.0 + 2.0 * along), 1.6),
        (dvec3(32.0, -60.0, -4.0 + 5.0 * along), 2.0),
        (dvec3(20.0 + 8.0 * outward, -86.0, -3.0 + 11.0 * along), 3.0),
    ]
}

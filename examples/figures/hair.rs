//! Long wavy hair on a head of radius 1, seen from behind, with z up and the face towards +y.

use anyhow::Result;
use fastrand::Rng;
use glam::{DVec3, dvec3};
use splinecast::{Color, Curve, Scene, Stroke, io::Mesh};

use crate::{anatomy::blob, scatter};

const POINTS: usize = 28;
const LOCKS: usize = 420;
const STRANDS_PER_LOCK: usize = 70;

pub fn scene() -> Result<Scene> {
    let (mut scene, mut random) = (Scene::new(), Rng::with_seed(2));
    for _ in 0..LOCKS {
        let (guide, dye) = (guide(&mut random), 0.8 + 0.4 * random.f64());
        for _ in 0..STRANDS_PER_LOCK {
            let (root, drift) = (0.06 * scatter(&mut random), scatter(&mut random));
            let (stray, length) = (0.025 + 0.16 * random.f64().powi(24), POINTS - random.usize(..5));
            let points = guide[..length].iter().enumerate().map(|(index, &point)| {
                let share = index as f64 / POINTS as f64;
                point + root * (1.0 - 0.75 * share) + drift * stray * share
            });
            let shade = dye * (0.8 + 0.4 * random.f64());
            let [red, green, blue] = [168.0, 92.0, 46.0].map(|channel: f64| (channel * shade) as u8);
            let stroke = Stroke::world(0.004).with_widths(&[0.005, 0.005, 0.004, 0.001]);
            scene.add(Curve::catmull_rom_through(points)?, stroke.with_color(Color::rgb(red, green, blue)))?;
        }
    }
    Ok(scene)
}

/// A mannequin's head, neck and shoulders.
pub fn bust() -> Result<[Mesh; 2]> {
    let head = blob(128, |direction| {
        let bump = |towards: DVec3, size: DVec3| (-((direction - towards.normalize()) / size).length_squared()).exp();
        let jaw = 0.42 * bump(dvec3(0.0, 0.62, -0.8), dvec3(0.5, 0.45, 0.45));
        let nose = 0.2 * bump(dvec3(0.0, 1.0, -0.27), dvec3(0.09, 1.0, 0.09))
            + 0.09 * bump(dvec3(0.0, 1.0, -0.12), dvec3(0.07, 1.0, 0.14));
        let eyes = 0.06 * bump(dvec3(0.35 * direction.x.signum(), 1.0, -0.02), dvec3(0.2, 1.0, 0.1));
        direction * (0.99 + jaw + (nose - eyes) * direction.y.max(0.0))
    })?;
    let body = blob(96, |direction| {
        let z = -2.2 + 1.7 * direction.z.max(-0.9);
        let spread = 1.0 / (1.0 + (5.5 * (z + 2.05)).exp());
        let girth = direction.truncate().clamp_length_max(0.3) / 0.3;
        dvec3((0.43 + 0.95 * spread) * girth.x, (0.45 + 0.2 * spread) * girth.y + 0.1 + 0.15 * spread, z)
    })?;
    Ok([head, body])
}

/// Falls from the parting over the head, in a layer that is the higher the higher its root, then waves in a breeze.
fn guide(random: &mut Rng) -> Vec<DVec3> {
    let root = loop {
        let root = scatter(random).normalize();
        if root.z > 0.75 * root.y - 0.1 {
            break root;
        }
    };
    let (layer, phase, curl) =
        (1.08 + 0.12 * root.z, 0.15 * scatter(random).x + 1.2 * root.x, 0.8 + 0.4 * random.f64());
    let (mut point, mut heading) = (root, (0.4 * root + dvec3(0.8 * root.x.signum() * root.z, -0.5, 0.0)).normalize());
    let step = (3.2 + 0.9 * root.z + 0.4 * random.f64()) / POINTS as f64;
    (0..POINTS)
        .map(|index| {
            let here = point;
            let fall = (0.1 - point.z).max(0.0);
            heading = (heading + 0.4 * dvec3(0.08 * fall * fall + 0.05 * fall * point.x, 0.0, -1.0)).normalize();
            point += step * heading;
            point = point.clamp_length_min(1.0 + (layer - 1.0) * (index as f64 / 3.0).min(1.0));
            heading = (point - here).normalize();
            let (sine, cosine) = (4.5 * here.z + phase).sin_cos();
            here + 0.11 * curl * fall.min(1.2) * dvec3(sine, cosine, 0.3 * sine)
        })
        .collect()
}

//! Locks of hair that grow from a ball and stream in the wind.

use std::{array, f64::consts::TAU, sync::Arc};

use fastrand::Rng;
use glam::{DVec3, Vec3Swizzles};
use rayon::prelude::*;
use splinecast::{Color, Curve, Error, LiveCurves, Paint, Scene, Stroke};

use super::palette::{self, AMBER, ROSE, SKY, TEAL, VIOLET};

const POINTS: usize = 16;
const LOCKS: usize = 320;
/// Strands of one lock differ in brightness.
const SHADES: usize = 5;

type Strand = [DVec3; POINTS];

/// A head of hair. Each strand follows from its number, so more strands only fill it in.
#[derive(Clone)]
pub struct Groom {
    strands: u32,
    locks: Arc<[Lock]>,
}

struct Lock {
    guide: Strand,
    strokes: [Stroke; SHADES],
}

impl Groom {
    /// What the default vertex budget holds at 64 vertices a strand.
    pub const MAX_STRANDS: u32 = 500_000;
    pub const STILL_STRANDS: u32 = 10_000;
    /// In the buffer of live points.
    pub const BYTES_PER_STRAND: u64 = 16 * POINTS as u64;
    /// The entry point takes the phase, the points at rest and the live points, in workgroups of 256.
    pub const SHADER: &str = include_str!("hair.wgsl");

    pub fn new(strands: u32) -> Self {
        // Fewer strands are wider, to cover the ball.
        let width = (1.3 / (strands as f32).sqrt()).clamp(0.004, 0.022);
        Self { strands, locks: (0..LOCKS).map(|index| Lock::new(index, width)).collect() }
    }

    pub fn strands(&self) -> u32 {
        self.strands
    }

    /// The hair at rest, for the shader to move.
    pub fn live(&self) -> Result<(Scene, LiveCurves), Error> {
        let mut scene = Scene::new();
        let live = scene.add_live(self.curves(|strand| strand)?, [0.0; 3], self.stroke(0))?;
        live.ids().iter().enumerate().try_for_each(|(index, &id)| scene.set_stroke(id, self.stroke(index).clone()))?;
        Ok((scene, live))
    }

    /// The hair where the shader puts it at `phase`, as ordinary curves.
    pub fn still(&self, phase: f64) -> Result<Scene, Error> {
        let mut scene = Scene::new();
        for (index, curve) in self.curves(|strand| swayed(strand, phase))?.into_iter().enumerate() {
            scene.add(curve, self.stroke(index).clone())?;
        }
        Ok(scene)
    }

    /// One curve of [`still`](Self::still).
    pub fn strand(&self, index: usize, phase: f64) -> Result<Curve, Error> {
        Ok(Curve::catmull_rom_through(swayed(self.at_rest(index), phase))?)
    }

    fn curves(&self, pose: impl Fn(Strand) -> Strand + Sync) -> Result<Vec<Curve>, Error> {
        let strands: Vec<Strand> =
            (0..self.strands as usize).into_par_iter().map(|index| pose(self.at_rest(index))).collect();
        let coordinates: &[f64] = bytemuck::cast_slice(strands.as_flattened());
        Ok(Curve::catmull_rom_through(self.locks[0].guide)?.repeated_on(coordinates)?)
    }

    fn stroke(&self, index: usize) -> &Stroke {
        &self.locks[index % LOCKS].strokes[index / LOCKS % SHADES]
    }

    fn at_rest(&self, index: usize) -> Strand {
        self.locks[index % LOCKS].strand(index)
    }
}

impl Lock {
    fn strand(&self, number: usize) -> Strand {
        let (guide, mut random) = (&self.guide, Rng::with_seed(number as u64));
        let (root, drift) = (0.17 * in_ball(&mut random), in_ball(&mut random));
        let (length, stray) = (0.72 + 0.28 * random.f64(), 0.05 + 0.5 * random.f64().powi(14));
        array::from_fn(|point| {
            let (share, place) = (share_of(point), point as f64 * length);
            let before = (place as usize).min(POINTS - 2);
            let on_guide = guide[before].lerp(guide[before + 1], place - before as f64);
            on_guide + root * (1.0 - 0.85 * share) + drift * stray * share * share
        })
    }

    fn new(index: usize, width: f32) -> Self {
        let mut random = Rng::with_seed(!(index as u64));
        // Roots on a Fibonacci spiral cover the ball evenly.
        let (height, angle) = (1.0 - (2 * index + 1) as f64 / LOCKS as f64, index as f64 * TAU * 0.381_966_011);
        let root = (glam::DVec2::from_angle(angle) * (1.0 - height * height).sqrt()).extend(height).zxy();
        let step = (3.6 + 2.0 * random.f64() + 0.5 * root.x) / (POINTS - 1) as f64;
        let (mut point, mut heading, bent) = (0.9 * root, root, 0.22 * in_ball(&mut random));
        let guide: Strand = array::from_fn(|_| {
            let here = point;
            heading = (heading + 0.42 * (wind(point) + bent)).normalize();
            point += step * heading;
            here
        });
        let hue = 0.5 + 0.5 * root.y - 0.08 * root.z + 0.16 * (random.f64() - 0.5);
        let strokes = array::from_fn(|shade| {
            let brightness = 0.6 + 0.35 * shade as f64 / (SHADES - 1) as f64;
            let colors: [Color; POINTS] = array::from_fn(|point| dye(share_of(point), hue, brightness));
            Stroke::world(width)
                .with_widths(&[width, width, 0.8 * width, 0.15 * width])
                .with_paint(Paint::Gradient(&colors))
        });
        Self { guide, strokes }
    }
}

/// Blows along x, round the ball, with eddies.
fn wind(point: DVec3) -> DVec3 {
    let eddies =
        sin(1.5 * point.yzx() + DVec3::new(0.3, 1.9, 4.0)) + sin(1.25 * point.zxy() + DVec3::new(2.0, 0.2, 1.1));
    DVec3::new(1.0 + 0.06 * point.y * point.y, -0.03 * point.y.powi(3), 0.0)
        + 0.36 * eddies
        + 1.1 * point / point.length_squared().powi(2)
}

/// The hue drifts from the root to the tip.
fn dye(share: f64, hue: f64, brightness: f64) -> Color {
    let dyes = [TEAL, SKY, VIOLET, ROSE, AMBER, Color::rgb(255, 236, 170)];
    palette::color(brightness * palette::ramp(&dyes, 0.84 * hue + 0.2 * (share - 0.4)))
}

/// The twin of hair.wgsl.
fn swayed(strand: Strand, phase: f64) -> Strand {
    array::from_fn(|index| {
        let (point, share) = (strand[index], share_of(index));
        let wave = sin(1.1 * point.yzx() + 1.3 * point.x - 2.0 * phase + DVec3::new(0.0, 2.0, 4.0));
        let ripple = sin(2.3 * point.zxy() + 1.7 * point.x - 3.0 * phase);
        point + share * share * (0.24 * wave + 0.08 * ripple)
    })
}

fn share_of(point: usize) -> f64 {
    point as f64 / (POINTS - 1) as f64
}

fn sin(angles: DVec3) -> DVec3 {
    angles.map(f64::sin)
}

fn in_ball(random: &mut Rng) -> DVec3 {
    loop {
        let point = 2.0 * DVec3::new(random.f64(), random.f64(), random.f64()) - 1.0;
        if point.length_squared() <= 1.0 {
            return point;
        }
    }
}

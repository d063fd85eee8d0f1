//! An island at UTM coordinates. At its centre lie drawings within drawings, each a tenth of the
//! size of the last, down to a copy of the island a million times smaller.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::DVec2;
use splinecast::{Color, Curve, Error, Join, Scene, Stroke};

use super::{
    contours::Terrain,
    exhibit::{Exhibit, Sign},
    palette::{self, AMBER, IVORY, ROSE, SKY, TEAL, VIOLET},
};

const CENTRE: DVec2 = DVec2::new(500_000.125, 5_400_000.5);
/// The island's unit of length, in metres.
const ISLAND: f64 = 1500.0;

type Drawing = fn(&mut Pen<'_>) -> Result<(), Error>;

/// Each with its radius in metres.
const NESTED: [(Drawing, f64, &str); 6] = [
    (fort, 250.0, "a fort, 500 m across"),
    (garden, 40.0, "its garden, 80 m"),
    (compass, 4.0, "a compass rose, 8 m"),
    (gears, 0.4, "clockwork, 80 cm"),
    (medal, 0.03, "an engraved medal, 6 cm"),
    (|pen| pen.circle(DVec2::ZERO, 1.0, &line(1.5, IVORY)), 0.0036, "the island again, at 1 : 1,000,000"),
];

pub fn exhibit() -> Result<Exhibit, Error> {
    let (mut scene, terrain) = (Scene::new(), Terrain::new());
    for scale in [ISLAND, ISLAND * 1e-6] {
        island(&mut Pen { scene: &mut scene, scale }, &terrain)?;
    }
    fort(&mut Pen { scene: &mut scene, scale: NESTED[0].1 * 1e-6 })?;
    for (draw, scale, _) in NESTED {
        draw(&mut Pen { scene: &mut scene, scale })?;
    }
    let signs = NESTED.iter().map(|&(_, radius, text)| Sign { centre: CENTRE.into(), radius, text }).collect();
    Ok(Exhibit { signs, units: Some("m"), ..Exhibit::of(scene) })
}

/// Draws NURBS round the centre, in a unit of `scale` metres.
struct Pen<'a> {
    scene: &'a mut Scene,
    scale: f64,
}

impl Pen<'_> {
    fn place(&self, point: DVec2) -> DVec2 {
        CENTRE + self.scale * point
    }

    /// A periodic spline, which repeats its first points.
    fn ring(&mut self, degree: usize, points: &[DVec2], stroke: &Stroke) -> Result<(), Error> {
        let wrapped = points.iter().chain(&points[..degree]).map(|&point| self.place(point));
        let curve = Curve::nurbs(degree, wrapped, 0..=(points.len() + 2 * degree) as u32)?;
        self.scene.add(curve.with_closed(true)?, stroke.clone()).map(drop)
    }

    /// The exact circle of nine weighted points.
    fn circle(&mut self, centre: DVec2, radius: f64, stroke: &Stroke) -> Result<(), Error> {
        let weight = |index: u32| if index.is_multiple_of(2) { 1.0 } else { 0.5f64.sqrt() };
        let points = (0..9).map(|index| self.place(centre + polar(radius / weight(index), f64::from(index % 8) / 8.0)));
        let curve = Curve::nurbs(2, points, [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4])?.with_weights((0..9).map(weight))?;
        self.scene.add(curve.with_closed(true)?, stroke.clone()).map(drop)
    }
}

fn line(width: f32, color: Color) -> Stroke {
    Stroke::pixels(width).with_color(color)
}

fn polar(radius: f64, turns: f64) -> DVec2 {
    radius * DVec2::from_angle(FRAC_PI_2 + TAU * turns)
}

/// A motif of radii and shares of its own angle, repeated `count` times round the origin.
fn repeated(count: u32, motif: &[(f64, f64)]) -> Vec<DVec2> {
    let copy = |index: u32| {
        motif.iter().map(move |&(radius, share)| polar(radius, (f64::from(index) + share) / f64::from(count)))
    };
    (0..count).flat_map(copy).collect()
}

fn island(pen: &mut Pen<'_>, terrain: &Terrain) -> Result<(), Error> {
    for step in -9..48i32 {
        let level = f64::from(step) * 0.025;
        let height = palette::color(palette::ramp(&[TEAL, SKY, VIOLET, ROSE, AMBER], level / 0.9));
        let stroke = match step {
            ..0 => line(0.8, SKY).with_opacity(0.5 + 0.048 * step as f32),
            0 => line(2.0, IVORY),
            _ if step % 5 == 0 => line(1.5, height),
            _ => line(0.8, height).with_opacity(0.7),
        };
        for contour in terrain.contours(level).into_iter().filter(|contour| contour.len() >= 8) {
            pen.ring(3, &contour.into_iter().step_by(2).collect::<Vec<DVec2>>(), &stroke)?;
        }
    }
    Ok(())
}

fn fort(pen: &mut Pen<'_>) -> Result<(), Error> {
    let bastion = [(0.5, -0.24), (0.62, -0.23), (0.84, 0.0), (0.62, 0.23), (0.5, 0.24)];
    for (size, width) in [(1.0, 1.6), (0.9, 0.7)] {
        let wall = repeated(6, &bastion.map(|(radius, share)| (size * radius, share)));
        pen.ring(1, &wall, &line(width, IVORY).with_join(Join::Miter))?;
    }
    pen.ring(1, &repeated(6, &[(1.0, 0.0), (0.72, 0.3), (0.8, 0.5), (0.72, 0.7)]), &line(1.0, TEAL))?;
    for block in repeated(12, &[(0.3, 0.5)]) {
        let corners = [(0.82, -0.2), (1.18, -0.2), (1.18, 0.2), (0.82, 0.2)];
        let corners = corners.map(|(size, angle)| size * DVec2::from_angle(angle).rotate(block));
        pen.ring(1, &corners, &line(0.7, AMBER))?;
    }
    Ok(())
}

fn garden(pen: &mut Pen<'_>) -> Result<(), Error> {
    pen.circle(DVec2::ZERO, 1.0, &line(1.2, TEAL))?;
    for bed in repeated(18, &[(0.57, 0.0)]) {
        pen.circle(bed, 0.4, &line(0.7, TEAL).with_opacity(0.8))?;
    }
    pen.ring(3, &repeated(18, &[(1.2, 0.0), (1.0, 0.5)]), &line(0.8, SKY))
}

fn compass(pen: &mut Pen<'_>) -> Result<(), Error> {
    for radius in [1.0, 0.92, 0.14] {
        pen.circle(DVec2::ZERO, radius, &line(1.0, IVORY))?;
    }
    pen.ring(1, &repeated(72, &[(0.92, 0.0), (1.0, 0.5)]), &line(0.7, AMBER))?;
    pen.ring(1, &repeated(8, &[(0.62, 0.5), (0.3, 1.0)]), &line(0.9, VIOLET))?;
    pen.ring(1, &repeated(4, &[(1.25, 0.0), (0.2, 0.25), (0.8, 0.5), (0.2, 0.75)]), &line(1.4, ROSE))
}

fn gears(pen: &mut Pen<'_>) -> Result<(), Error> {
    const MODULE: f64 = 0.0125;
    let mut gear = |centre: DVec2, teeth: u32, turn: f64, color: Color| {
        let [root, tip] = [-1.1, 1.1].map(|depth| MODULE * (f64::from(teeth) + 2.0 * depth));
        let tooth = [(root, -0.33), (tip, -0.17), (tip, 0.17), (root, 0.33)];
        let outline = repeated(teeth, &tooth.map(|(radius, share)| (radius, share + turn)));
        pen.ring(2, &outline.into_iter().map(|point| centre + point).collect::<Vec<DVec2>>(), &line(1.1, color))?;
        pen.circle(centre, 0.6 * root.min(0.25), &line(0.8, color))
    };
    gear(DVec2::ZERO, 24, 0.0, AMBER)?;
    gear(DVec2::ZERO, 72, 0.5, IVORY)?;
    repeated(4, &[(48.0 * MODULE, 0.0)]).into_iter().try_for_each(|planet| gear(planet, 24, 0.5, SKY))?;
    pen.circle(DVec2::ZERO, 1.0, &line(1.2, IVORY))
}

/// Guilloché: bands of waves, each a little out of phase with the last.
fn medal(pen: &mut Pen<'_>) -> Result<(), Error> {
    for (waves, inner, outer, color) in [(14, 0.6, 1.12, ROSE), (9, 0.26, 0.8, VIOLET), (7, 0.1, 0.38, TEAL)] {
        for phase in (0..8).map(|index| f64::from(index) / 8.0) {
            pen.ring(3, &repeated(waves, &[(outer, phase), (inner, phase + 0.5)]), &line(0.8, color))?;
        }
    }
    pen.circle(DVec2::ZERO, 1.0, &line(1.4, AMBER))
}

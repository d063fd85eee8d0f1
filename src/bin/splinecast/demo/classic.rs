//! The five pages of Johnson and McReynolds' demonstration (Dr. Dobb's Journal, 1992).

use splinecast::{Color, Curve, Error, Scene, Stroke};

use super::{
    exhibit::Exhibit,
    palette::{AMBER, ROSE, SKY, TEAL},
};

const POINTS: [[f64; 2]; 4] = [[20.0, 20.0], [50.0, 180.0], [300.0, 50.0], [100.0, 10.0]];
const COLORS: [Color; 4] = [SKY, AMBER, ROSE, TEAL];

fn page<const N: usize>(curves: [(&'static str, Curve); N]) -> Result<Exhibit, Error> {
    let mut scene = Scene::new();
    for ((name, curve), color) in curves.into_iter().zip(COLORS) {
        let id = scene.add(curve, Stroke::pixels(3.5).with_color(color))?;
        scene.set_name(id, Some(name))?;
    }
    let mut exhibit = Exhibit::of(scene);
    exhibit.picture.quality.segments = Some(32);
    exhibit.picture.look.control_points = true;
    exhibit.picture.look.control_polygon = true;
    Ok(exhibit)
}

pub fn hermite() -> Result<Exhibit, Error> {
    let curve = |start: [f64; 2], end: [f64; 2]| Curve::hermite([[20.0, 20.0], [300.0, 20.0]], [start, end]);
    let mut exhibit = page([
        ("tangents (0, 500) and (0, -500)", curve([0.0, 500.0], [0.0, -500.0])?),
        ("(0, 200) and (0, -200)", curve([0.0, 200.0], [0.0, -200.0])?),
        ("(0, 200) and (-100, 0)", curve([0.0, 200.0], [-100.0, 0.0])?),
        ("(200, 200) and (-200, -200)", curve([200.0, 200.0], [-200.0, -200.0])?),
    ])?;
    exhibit.picture.look.control_points = false;
    exhibit.picture.look.control_polygon = false;
    Ok(exhibit)
}

pub fn bezier() -> Result<Exhibit, Error> {
    let mut exhibit = page([
        ("Bézier", Curve::bezier(POINTS)?),
        ("B-spline with knots 0 0 0 0 1 1 1 1", Curve::nurbs(3, POINTS, [0, 0, 0, 0, 1, 1, 1, 1])?),
        ("knots 0 0 0 1 2 3 3 3", Curve::nurbs(3, POINTS, [0, 0, 0, 1, 2, 3, 3, 3])?),
    ])?;
    // The second curve would hide the first.
    let first = exhibit.scene.iter().next().map(|(id, _, stroke)| (id, stroke.clone().with_width(10.0)));
    first.map(|(id, wide)| exhibit.scene.set_stroke(id, wide)).transpose()?;
    Ok(exhibit)
}

pub fn catmull_rom() -> Result<Exhibit, Error> {
    page([("Catmull-Rom", Curve::catmull_rom(POINTS)?)])
}

pub fn beta() -> Result<Exhibit, Error> {
    let points = [[20.0, 20.0], [170.0, 180.0], [150.0, 180.0], [300.0, 20.0]];
    page([
        ("bias 1, tension 0: the B-spline", Curve::beta(points, 1.0, 0.0)?),
        ("bias 4, tension 0", Curve::beta(points, 4.0, 0.0)?),
        ("bias 1, tension 10", Curve::beta(points, 1.0, 10.0)?),
    ])
}

pub fn nurbs() -> Result<Exhibit, Error> {
    page([
        ("knots 0 0 0 0 1 1 1 1", Curve::nurbs(3, POINTS, [0, 0, 0, 0, 1, 1, 1, 1])?),
        ("0 0 0 1 2 3 3 3", Curve::nurbs(3, POINTS, [0, 0, 0, 1, 2, 3, 3, 3])?),
        ("0 1 2 3 4 5 6 7: uniform", Curve::nurbs(3, POINTS, [0, 1, 2, 3, 4, 5, 6, 7])?),
        ("0 0 1 1 2 2 3 3", Curve::nurbs(3, POINTS, [0, 0, 1, 1, 2, 2, 3, 3])?),
    ])
}

//! The program of `docs/tutorial.md`. It remakes that page's pictures, or saves them in the folder that is given.
//!
//! `cargo run --example tutorial [-- FOLDER]`

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::json;
use splinecast::{
    Arrows, Camera, Curve, Headless, Image, Scene, Stroke,
    io::{Axis, Document},
    picture::{Content, Options, Picture},
};

fn main() -> Result<()> {
    let in_docs = || Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/images");
    let folder: PathBuf = std::env::args_os().nth(1).map_or_else(in_docs, Into::into);
    let save = |image: Image, name: &str| image.save_png(folder.join(format!("tutorial-{name}.png")));

    let points = [[0.0, 0.0], [2.0, 1.6], [4.0, 0.4], [6.0, 1.8], [8.0, 0.6]];
    let curve = Curve::catmull_rom_through(points)?;
    let mut scene = Scene::new();
    let id = scene.add(curve, Stroke::pixels(3.0))?;

    let size = [720, 220];
    let camera = Camera::framing(&scene, size);
    let headless = Headless::new()?;
    let image = headless.render(&scene, &camera, size)?;
    save(image, "curve")?;

    scene.set_stroke(id, Stroke::pixels(5.0).with_color([0, 114, 178]).with_arrows(Arrows::End))?;
    let bspline = Curve::nurbs_clamped(3, points)?;
    scene.add(bspline, Stroke::pixels(3.0).with_color([213, 94, 0]).with_dashes(&[10.0, 8.0]))?;
    scene.add_controls(true, true)?;
    let image = headless.render(&scene, &Camera::framing(&scene, size), size)?;
    save(image, "styles")?;

    let mut scene = Scene::new();
    for (ball, drag) in [("shot", 0.0004), ("tennis", 0.02), ("table tennis", 0.13)] {
        for degrees in (15..=75).step_by(15) {
            let (points, speeds) = flight(f64::from(degrees), drag);
            let curve = Curve::polyline(points)?.with_values("speed (m/s)", &speeds)?.with_text("ball", ball);
            scene.add(curve, Stroke::pixels(2.5))?;
        }
    }
    let axis = |name: &str| Axis { name: Some(name.into()), unit: Some("m".into()), dates: None };
    let document = Document::from_scene(&scene).with_axes(vec![axis("distance"), axis("height")]);

    let draw = |options: serde_json::Value| -> Result<Image> {
        let picture = Picture::from_json(&options)?;
        let figure = picture.figure(Content::new(&scene, &document))?;
        let cameras = figure.cameras(picture.viewport())?;
        Ok(figure.render(&headless, &cameras[0], picture.viewport(), 0)?)
    };
    let image = draw(json!({"size": [720, 340], "color_by": "speed (m/s)", "colorbar": true}))?;
    save(image, "values")?;

    let image = draw(json!({
        "size": [1440, 800], "scale_factor": 2,
        "color_by": "ball", "legend": true,
        "width_by": "speed (m/s)", "width_range": [1, 4],
        "axes": true, "title": "Three balls, thrown at 20 m/s",
    }))?;
    Ok(save(image, "figure")?)
}

/// The points and the speeds of a throw at 20 m/s, where the air slows the ball by `drag` times its squared speed.
fn flight(degrees: f64, drag: f64) -> (Vec<[f64; 2]>, Vec<f64>) {
    const SECONDS_PER_STEP: f64 = 0.005;
    let mut place = glam::DVec2::ZERO;
    let mut velocity = 20.0 * glam::DVec2::from_angle(degrees.to_radians());
    let mut points: Vec<[f64; 2]> = Vec::new();
    let mut speeds: Vec<f64> = Vec::new();
    while place.y >= 0.0 {
        points.push(place.into());
        speeds.push(velocity.length());
        velocity -= SECONDS_PER_STEP * (drag * velocity.length() * velocity + 9.81 * glam::DVec2::Y);
        place += SECONDS_PER_STEP * velocity;
    }
    (points, speeds)
}

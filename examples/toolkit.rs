//! Remakes the pictures of `docs/toolkit.md`, or saves them in a given folder.
//!
//! `cargo run --example toolkit [-- FOLDER]`

use std::{
    f64::consts::{FRAC_PI_2, PI},
    path::{Path, PathBuf},
};

use anyhow::Result;
use serde_json::json;
use splinecast::{
    CheckOptions, Color, Corners, Curve, CurveError, Headless, OffsetOptions, Scene, Stroke, defects, intersections,
    io::Document,
    offsets,
    picture::{Content, Options, Picture},
};

fn main() -> Result<()> {
    let usual = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/images");
    let folder = std::env::args_os().nth(1).map_or(usual, PathBuf::from);
    let picture = Picture::from_json(&json!({"size": [900, 280], "color_by": "kind", "legend": true}))?;
    for (name, scene) in [("intersections", meetings()?), ("offsets", outlines()?), ("check", faults()?)] {
        let figure = picture.figure(Content::new(&scene, &Document::new()))?;
        let viewport = picture.viewport();
        let image = figure.render(&Headless::new()?, &figure.cameras(viewport)?[0], viewport, 0)?;
        image.save_png(folder.join(format!("toolkit-{name}.png")))?;
    }
    Ok(())
}

fn circle(x: f64, y: f64, radius: f64) -> Result<Curve, CurveError> {
    Curve::ellipse([x, y], [radius, 0.0], [0.0, radius])
}

fn drawing(curves: &[Curve]) -> Result<Scene> {
    let mut scene = Scene::new();
    scene.add_many(curves.to_vec(), &Stroke::pixels(1.5).with_color(Color::rgb(60, 60, 60)))?;
    Ok(scene)
}

fn mark(scene: &mut Scene, curve: Curve, kind: impl ToString, width: f32) -> Result<()> {
    scene.add(curve.with_text("kind", &kind.to_string()), Stroke::pixels(width))?;
    Ok(())
}

fn meetings() -> Result<Scene> {
    let wave = Curve::catmull_rom_through([[24, 1], [26, 6], [29, 3], [32, 7], [34, 4]])?;
    let branch = [Curve::polyline([[28.0, 9.0].into(), wave.point(1.5)])?, wave.section(1.5..=3.0)?];
    let curves = [
        Curve::bezier([[0, 1], [16, 12], [-6, 12], [10, 1]])?,
        Curve::nurbs_clamped(2, [[0, 4], [3, 9], [5, -3], [10, 8]])?.with_weights([1.0, 2.0, 1.5, 1.0])?,
        circle(17.0, 5.0, 3.0)?,
        Curve::polyline([[12, 2], [22, 2], [22, 5], [20, 5]])?,
        Curve::path(branch)?,
        wave,
    ];
    let mut scene = drawing(&curves)?;
    for found in intersections(&curves, 0.0)? {
        match found.t_end {
            Some(end) => mark(&mut scene, curves[found.curves[0]].section(found.t[0]..=end[0])?, found.kind, 5.0)?,
            None => mark(&mut scene, circle(found.point[0], found.point[1], 0.3)?, found.kind, 2.5)?,
        }
    }
    Ok(scene)
}

fn outlines() -> Result<Scene> {
    let star = (0..10).map(|index| {
        let (sine, cosine) = (f64::from(index) * PI / 5.0).sin_cos();
        let radius = if index % 2 == 0 { 9.0 } else { 1.5 };
        [radius * sine, radius * cosine]
    });
    let plate = [
        [10, -5],
        [17, -5],
        [17, -1],
        [20, -1],
        [20, -5],
        [26, -5],
        [26, 6],
        [20, 6],
        [20, 1],
        [17, 1],
        [17, 6],
        [10, 6],
    ];
    let mut curves =
        vec![Curve::bspline_closed(star)?, Curve::polyline(plate)?.with_closed(true)?, circle(13.5, 2.5, 2.0)?];
    let mut results: Vec<(f64, Curve)> = Vec::new();
    for distance in [1.2, 0.6, -0.6, -1.2] {
        let found = offsets(&curves, distance, &OffsetOptions::default())?;
        results.extend(found.into_iter().flatten().map(|curve| (distance, curve)));
    }
    for (corners, y) in [(Corners::Round, 3.5), (Corners::Miter, -1.5), (Corners::Bevel, -6.0)] {
        let roof = Curve::polyline([[31.0, y], [34.0, y + 2.5], [37.0, y]])?;
        for distance in [1.2, 0.6] {
            let found = roof.offset(distance, &OffsetOptions::default().with_corners(corners))?;
            results.extend(found.into_iter().map(|curve| (distance, curve)));
        }
        curves.push(roof);
    }
    let mut scene = drawing(&curves)?;
    results.into_iter().try_for_each(|(distance, curve)| mark(&mut scene, curve, format!("{distance:+}"), 1.5))?;
    Ok(scene)
}

fn faults() -> Result<Scene> {
    let curves = [
        Curve::polyline([[0.0, 1.0], [0.0, 40.0], [110.0, 40.0]])?,
        Curve::elliptical_arc([110, 30], [10, 0], [0, 10], 0.0, FRAC_PI_2)?,
        Curve::polyline([[120, 30], [120, 0], [0, 0]])?,
        Curve::polyline([[30, 0], [50, 0]])?,
        circle(18.0, 20.0, 8.0)?,
        circle(18.0, 20.0, 8.0)?.reversed(),
        Curve::polyline([[60, 40], [60, 25]])?,
        Curve::polyline([[80, 12], [104, 28], [104, 12], [80, 28]])?.with_closed(true)?,
        Curve::polyline([[45, 18]; 2])?,
    ];
    let mut scene = drawing(&curves)?;
    for defect in defects(&curves, &CheckOptions::default())? {
        if let Some([start, end]) = defect.range {
            mark(&mut scene, curves[defect.curves[0]].section(start..=end)?, defect.kind, 4.0)?;
        }
        mark(&mut scene, circle(defect.point[0], defect.point[1], 2.0)?, defect.kind, 2.5)?;
    }
    Ok(scene)
}

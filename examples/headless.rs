//! Tessellates and draws without a window, as a test of your own would. It takes the GPU if there
//! is one, and otherwise the CPU.
//!
//! `cargo run --example headless [-- OUT.png]`

use anyhow::Result;
use splinecast::{Camera, Curve, Headless, Quality, Scene, Stroke};

const TOLERANCE: f64 = 0.01;
const SIZE: [u32; 2] = [800, 500];

fn main() -> Result<()> {
    let curve = Curve::bspline([[0, 0], [1, 6], [4, -1], [7, 7], [10, 1], [6, -2], [12, -1]])?;
    let mut scene = Scene::new();
    scene.add(curve.clone(), Stroke::pixels(3.0).with_color([0, 128, 128]))?;

    let headless = Headless::new()?;
    let polylines = headless.tessellate(&scene, Quality::Tolerance(TOLERANCE))?;
    let place = headless.adapter().map_or("the CPU".into(), ToString::to_string);
    println!("{} vertices, made on {place}", polylines.vertex_count());

    // Each vertex lies on the curve, and the middle of each chord within the tolerance of it.
    for strip in polylines.strips() {
        let points: Vec<[f64; 2]> = strip.points().map(|[x, y, _]| [x, y]).collect();
        for (&[x, y], t) in points.iter().zip(strip.parameters()) {
            assert!((curve.point(t)[0] - x).hypot(curve.point(t)[1] - y) < 1e-4);
        }
        for chord in points.windows(2) {
            let middle = [0, 1].map(|axis| chord[0][axis].midpoint(chord[1][axis]));
            assert!(curve.nearest(middle)?.distance <= TOLERANCE);
        }
        scene.add(Curve::polyline(points)?, Stroke::crosses(9.0).with_width(1.0))?;
    }

    // A snapshot test would compare with `Image::open_png`. This compares with the CPU's picture.
    let camera = Camera::flat([0.5, -2.0], [10.0, 5.5]);
    let picture = headless.render(&scene, &camera, SIZE)?;
    let difference = picture.compare(&Headless::cpu().render(&scene, &camera, SIZE)?, 64);
    assert!(difference.is_match(), "{difference:?}");

    if let Some(path) = std::env::args_os().nth(1) {
        picture.save_png(path)?;
    }
    Ok(())
}

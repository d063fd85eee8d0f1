//! The CPU tessellator beside lyon, kurbo and curvo. Each stores its points in memory that it has
//! used before.

mod common;
#[path = "common/flatteners.rs"]
mod flatteners;

use std::hint::black_box;

use common::{best_of, compare, is_wanted, table, workloads};
use curvo::prelude::NurbsCurve2D;
use flatteners::{Kurbo, Lyon};
use rayon::ThreadPoolBuilder;
use splinecast::{Curve, Detail, Headless, Polylines, Quality, Scene};

const ROUNDS: u32 = 15;

fn main() {
    table("The CPU tessellator at 0.25 px");
    if is_wanted("strands") {
        strands(100_000);
    }
    if is_wanted("nurbs") {
        nurbs(10_000);
    }
}

/// Tessellates on a pool of its own.
fn ours(scene: &Scene, detail: Detail, threads: usize) -> impl FnMut(u32) {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build().expect("threads can be started");
    let (headless, mut polylines) = (Headless::cpu(), Polylines::new());
    move |_| {
        pool.install(|| headless.tessellate_into(scene, detail, &mut polylines)).expect("the scene is valid");
        black_box(&polylines);
    }
}

fn strands(count: usize) {
    let (scene, coordinates) = (workloads::strands(count), workloads::strand_coordinates(count));
    let (mut with_lyon, mut with_kurbo) = (Lyon::new(&coordinates), Kurbo::new(&coordinates));

    // The peers know no camera, so this is in world units, which are pixels here.
    let detail = Detail::from(Quality::Tolerance(workloads::TOLERANCE));
    let in_view = Quality::Tolerance(workloads::TOLERANCE).in_view(&workloads::flat_camera(0), workloads::SIZE);
    let [mut one, mut two, mut culled] = [(detail, 1), (detail, 2), (in_view, 1)].map(|(d, n)| ours(&scene, d, n));
    let [one, two, culled, lyon, kurbo] =
        best_of(ROUNDS, [&mut one, &mut two, &mut culled, &mut |_| with_lyon.flatten(), &mut |_| with_kurbo.flatten()]);

    let vertices = Headless::cpu().tessellate(&scene, detail).expect("the scene is valid").vertex_count();
    let work = |how: &str| format!("strands-{count}, {how}, {vertices} points");
    let lyon_name = format!("lyon, f32, {} points", with_lyon.points.len());
    compare(&work("one thread"), one, &lyon_name, lyon, Some(1.0));
    compare(&work("two threads"), two, &lyon_name, lyon, Some(2.0));
    compare(&format!("strands-{count}, one thread, under a camera"), culled, &lyon_name, lyon, None);
    compare(&work("one thread"), one, &format!("kurbo, {} points", with_kurbo.points.len()), kurbo, Some(10.0));
}

fn to_curvo(curve: &Curve) -> NurbsCurve2D<f64> {
    let (weights, knots) = curve.weights().zip(curve.knots()).expect("the curves are rational B-splines");
    let points = curve.control_points().zip(weights).map(|(point, &w)| [point[0] * w, point[1] * w, w].into());
    NurbsCurve2D::try_new(curve.degree(), points.collect(), knots.to_vec()).expect("the curves are valid")
}

/// curvo evaluates the parameters that we chose; our time includes choosing them.
fn nurbs(count: usize) {
    let (scene, detail) = (workloads::nurbs(count), Detail::from(Quality::Tolerance(workloads::TOLERANCE)));
    let polylines = Headless::cpu().tessellate(&scene, detail).expect("the scene is valid");
    let curves = scene.iter().map(|(_, curve, _)| to_curvo(curve));
    let tasks: Vec<(_, Vec<f64>)> = curves.zip(polylines.strips().map(|strip| strip.parameters().collect())).collect();
    let mut points = Vec::new();
    let mut curvo = |_| {
        points.clear();
        for (curve, parameters) in &tasks {
            let mut evaluator = curve.evaluator();
            points.extend(parameters.iter().map(|&t| evaluator.point_at(t)));
        }
    };
    let [one, two, curvo] = best_of(ROUNDS, [&mut ours(&scene, detail, 1), &mut ours(&scene, detail, 2), &mut curvo]);

    assert_eq!(points.len(), polylines.vertex_count());
    for (theirs, [x, y, _]) in points.iter().zip(polylines.strips().flat_map(|strip| strip.points())) {
        assert!((theirs.x - x).hypot(theirs.y - y) < 1e-8, "curvo has {theirs} for ({x}, {y})");
    }
    let work = |how: &str| format!("nurbs-{count}, {how}, {} points", points.len());
    compare(&work("one thread"), one, "curvo, the same points", curvo, None);
    compare(&work("two threads"), two, "curvo, the same points", curvo, None);
}

//! Intersections beside lyon's and flo_curves', offsets beside cavalier_contours', and how the check grows.

use std::{f64::consts::TAU, hint::black_box};

use cavalier_contours::polyline::{PlineOffsetOptions, PlineSource, PlineSourceMut, Polyline};
use fastrand::Rng;
use flo_curves::{BezierCurveFactory, Coord2, bezier};
use lyon::geom::CubicBezierSegment;
use splinecast::{CheckOptions, Curve, OffsetOptions, defects};

use crate::common::{at_most, best_of, compare, table};

pub fn run() {
    table("Intersections, offsets and the check");
    cubic_pairs();
    offset("a rectangle", &RECTANGLE, 8.0, 200);
    offset("a bracket of 12 lines and arcs", &BRACKET, 8.0, 200);
    offset("a gear of 400 lines and arcs", &gear(100), 3.0, 5);
    offset("a coast of 5,000 lines", &coast(5000), 3.0, 1);
    check();
}

/// All control points are uniform in one square.
fn cubic_pairs() {
    let mut rng = Rng::with_seed(3);
    let points: Vec<[(f64, f64); 4]> =
        (0..20_000).map(|_| std::array::from_fn(|_| (100.0 * rng.f64(), 100.0 * rng.f64()))).collect();
    let ours: Vec<Curve> = points.iter().map(|&points| Curve::bezier(points).expect("four finite points")).collect();
    let for_lyon = |points: &[(f64, f64); 4]| {
        let [from, ctrl1, ctrl2, to] = points.map(Into::into);
        CubicBezierSegment { from, ctrl1, ctrl2, to }
    };
    let for_flo = |points: &[(f64, f64); 4]| {
        let [from, first, second, to] = points.map(|(x, y)| Coord2(x, y));
        bezier::Curve::from_points(from, (first, second), to)
    };
    let lyons: Vec<CubicBezierSegment<f64>> = points.iter().map(for_lyon).collect();
    let flos: Vec<bezier::Curve<Coord2>> = points.iter().map(for_flo).collect();
    let [mut our_count, mut lyon_count, mut flo_count] = [0; 3];
    let [time, lyon, flo] = best_of(
        7,
        [
            &mut |_| our_count = count(&ours, |a, b| a.intersections(b, 0.0).expect("plane curves").len()),
            &mut |_| lyon_count = count(&lyons, |a, b| a.cubic_intersections_t(b).len()),
            &mut |_| flo_count = count(&flos, |a, b| bezier::curve_intersects_curve_clip(a, b, 0.01).len()),
        ],
    );
    let work = format!("10,000 pairs of cubics, {our_count} found");
    compare(&work, time, &format!("lyon, {lyon_count} found"), lyon, Some(2.0));
    compare(&work, time, &format!("flo_curves to 0.01, {flo_count} found"), flo, Some(2.0));
}

fn count<T>(curves: &[T], meetings: impl Fn(&T, &T) -> usize) -> usize {
    curves.chunks_exact(2).map(|pair| meetings(&pair[0], &pair[1])).sum()
}

/// A vertex's x and y, and the bulge of the edge after it: the tangent of a quarter of its angle.
type Vertex = [f64; 3];

const QUARTER: f64 = std::f64::consts::SQRT_2 - 1.0;
const RECTANGLE: [Vertex; 4] = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 30.0, 0.0], [0.0, 30.0, 0.0]];
const BRACKET: [Vertex; 12] = [
    [0.0, 0.0, 0.0],
    [40.0, 0.0, 0.0],
    [40.0, 8.0, -1.0],
    [50.0, 8.0, 0.0],
    [50.0, 0.0, 0.0],
    [90.0, 0.0, QUARTER],
    [100.0, 10.0, 0.0],
    [100.0, 25.0, 0.0],
    [35.0, 25.0, -QUARTER],
    [30.0, 30.0, 0.0],
    [30.0, 70.0, 1.0],
    [0.0, 70.0, 0.0],
];

fn gear(teeth: usize) -> Vec<Vertex> {
    let vertex = |index: usize| {
        let (sine, cosine) = (TAU * index as f64 / (4 * teeth) as f64).sin_cos();
        let [radius, bulge] = [[200.0, 0.0], [208.0, 0.2], [208.0, 0.0], [200.0, -0.2]][index % 4];
        [radius * cosine, radius * sine, bulge]
    };
    (0..4 * teeth).map(vertex).collect()
}

fn coast(count: usize) -> Vec<Vertex> {
    let mut rng = Rng::with_seed(4);
    let vertex = |index: usize| {
        let angle = TAU * index as f64 / count as f64;
        let radius = 1000.0 + 100.0 * (7.0 * angle).sin() + 10.0 * (90.0 * angle).sin() + rng.f64();
        [radius * angle.cos(), radius * angle.sin(), 0.0]
    };
    (0..count).map(vertex).collect()
}

fn curve_of(vertices: &[Vertex]) -> Curve {
    let edge = |(&[x, y, bulge], next): (&Vertex, &Vertex)| {
        if bulge == 0.0 {
            return Curve::polyline([[x, y], [next[0], next[1]]]);
        }
        let [dx, dy] = [next[0] - x, next[1] - y];
        let aside = (1.0 / bulge - bulge) / 4.0;
        let [u, v] = [dy * aside - dx / 2.0, -dx * aside - dy / 2.0];
        Curve::elliptical_arc([x - u, y - v], [u, v], [-v, u], 0.0, 4.0 * bulge.atan())
    };
    let edges = vertices.iter().zip(vertices.iter().cycle().skip(1)).map(edge);
    let curve = match vertices.iter().all(|vertex| vertex[2] == 0.0) {
        true => Curve::polyline(vertices.iter().map(|&[x, y, _]| [x, y])),
        false => Curve::path(edges.map(|edge| edge.expect("finite vertices"))),
    };
    curve.and_then(|curve| curve.with_closed(true)).expect("a closed outline")
}

/// Ten distances from `-most` to `most`, each `repeats` times. The vertices run anticlockwise.
fn offset(name: &str, vertices: &[Vertex], most: f64, repeats: usize) {
    let distances: Vec<f64> = (0..10).map(|step| most * (f64::from(step) / 4.5 - 1.0)).collect();
    let curve = curve_of(vertices);
    let mut polyline = Polyline::new_closed();
    vertices.iter().for_each(|&[x, y, bulge]| polyline.add(x, y, bulge));
    let ours = |distance: f64| curve.offset(distance, &OffsetOptions::default()).expect("a plane curve");
    let theirs = |distance: f64, handle_self_intersects: bool| {
        polyline.parallel_offset_opt(-distance, &PlineOffsetOptions { handle_self_intersects, ..Default::default() })
    };
    let agrees = |&&distance: &&f64| {
        let length: f64 = theirs(distance, false).iter().map(PlineSource::path_length).sum();
        (ours(distance).iter().map(Curve::length).sum::<f64>() / length - 1.0).abs() < 1e-6
    };
    let all = || distances.iter().cycle().take(10 * repeats);
    let [time, trusting, checking] = best_of(
        7,
        [
            &mut |_| all().for_each(|&distance| drop(black_box(ours(distance)))),
            &mut |_| all().for_each(|&distance| drop(black_box(theirs(distance, false)))),
            &mut |_| all().for_each(|&distance| drop(black_box(theirs(distance, true)))),
        ],
    );
    let agreeing = distances.iter().filter(agrees).count();
    let work = format!("{} offsets of {name}; {agreeing} of 10 lengths agree", 10 * repeats);
    compare(&work, time, "cavalier_contours", trusting, Some(1.0));
    compare(&work, time, "the same, allowing for a source that crosses itself", checking, Some(1.0));
}

/// Parts of ten curves on a square sheet, in a shuffled order. One in ten has a gap and a duplicate.
fn sheet(count: usize) -> Vec<Curve> {
    let across = (count / 10).isqrt();
    let mut curves: Vec<Curve> = Vec::with_capacity(count);
    for part in 0..count / 10 {
        let [x, y] = [part % across, part / across].map(|cell| 12.0 * cell as f64);
        let is_faulty = part % 10 == 0;
        let corners = [[0, 0], [4, 0], [4, 2], [6, 2], [6, 0], [10, 0], [10, 8], [8, 10], [0, 10]];
        let corners = corners.map(|[u, v]| [x + f64::from(u), y + f64::from(v)]);
        let mut edges: Vec<_> = corners.windows(2).map(Curve::polyline).collect();
        edges[6] = Curve::elliptical_arc([x + 8.0, y + 8.0], [2, 0], [0, 2], 0.0, TAU / 4.0);
        edges.push(Curve::polyline([corners[8], [x, y + if is_faulty { 0.05 } else { 0.0 }]]));
        edges.push(if is_faulty { edges[0].clone() } else { Curve::ellipse([x + 5.0, y + 6.0], [2, 0], [0, 2]) });
        curves.extend(edges.into_iter().map(|edge| edge.expect("finite points")));
    }
    Rng::with_seed(5).shuffle(&mut curves);
    curves
}

fn check() {
    let [large, small] = [100_000, 10_000].map(sheet);
    let run = |curves: &[Curve]| {
        assert_eq!(defects(curves, &CheckOptions::default()).expect("plane curves").len(), curves.len() / 50);
    };
    let [large, small] = best_of(15, [&mut |_| run(&large), &mut |_| run(&small)]);
    at_most("the check of 100,000 curves", large, "that of 10,000", small, 12.0);
}

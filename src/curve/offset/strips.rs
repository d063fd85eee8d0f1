//! From curves to unbroken runs of edges, and back.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::edge::{Bend, Edge, Role, weight_of, weld};
use crate::curve::{
    Curve, Form, Shape,
    net::{Net, SpaceNet},
    pool::Pool,
};

/// An unbroken part of a curve, in offsets from an origin in its plane. A dot has no edges.
pub(super) struct Strip {
    /// The index of its curve.
    pub curve: usize,
    pub start: DVec3,
    pub edges: Vec<Edge>,
    pub is_closed: bool,
}

/// Adds a curve's strips. Each is closed if its ends meet. Lengths up to `noise` are rounding.
pub(super) fn add_strips(strips: &mut Vec<Strip>, curve: &Curve, index: usize, origin: DVec2, noise: f64) {
    let first = strips.len();
    let mut span: usize = 0;
    for piece in curve.pieces() {
        let is_polyline = matches!(piece.shape.form, Form::Polyline);
        let corner = |index: usize| piece.stored().position(index, piece.dimension()) - origin.extend(0.0);
        for inner in 0..piece.span_count() {
            let local = (!is_polyline).then(|| SpaceNet::local(piece, inner));
            let start =
                local.as_ref().map_or_else(|| corner(inner), |(own, net)| net.start() + (*own - origin.extend(0.0)));
            let last = strips[first..].last().and_then(|strip| strip.edges.last());
            let continues = last.is_some_and(|last| last.to.distance_squared(start.truncate()) <= noise * noise);
            if span == 0 || (!continues && curve.jumps_before(span)) {
                let edges = Vec::with_capacity(if span == 0 { curve.span_count() } else { 0 });
                strips.push(Strip { curve: index, start, edges, is_closed: false });
            }
            let last = strips.len() - 1;
            let edges = &mut strips[last].edges;
            if let Some((own, net)) = &local {
                add_edges(edges, net, own.truncate() - origin, noise);
            } else {
                let end = corner(if inner + 1 == piece.point_count() { 0 } else { inner + 1 });
                edges.push(Edge::new(start.truncate(), end.truncate(), Bend::Straight));
            }
            span += 1;
        }
    }
    let is_whole = strips.len() == first + 1;
    for strip in &mut strips[first..] {
        let meets = strip.edges.last().is_some_and(|last| last.to.distance(strip.start.truncate()) <= 4.0 * noise);
        strip.is_closed = meets || (is_whole && curve.is_closed());
        weld(&mut strip.edges, noise, strip.is_closed);
    }
}

/// Adds a span as a line or as arcs if it is that, and otherwise as a spline.
fn add_edges(edges: &mut Vec<Edge>, net: &SpaceNet, shift: DVec2, noise: f64) {
    let [from, to] = [net.start().truncate() + shift, net.end().truncate() + shift];
    let chord = net.chord();
    let is_on_chord = |point: &DVec3| chord.cross(*point - net.start()).z.abs() < noise * chord.length();
    if net.points.len() == 2 || (net.points.iter().all(is_on_chord) && net.legs().all(|leg| leg.dot(chord) >= 0.0)) {
        edges.push(Edge::new(from, to, Bend::Straight));
    } else if let Some(slope) = slope_of(net, noise) {
        Edge::add_arc(edges, [from, to], slope, Role::Shown);
    } else {
        let moved = net.mapped(|point| (point.truncate() + shift).extend(0.0));
        edges.push(Edge::new(from, to, Bend::Spline(moved.into())));
    }
}

/// The [slope](Bend::Arc) of a span that is a circular arc: a rational quadratic with equal legs, whose middle
/// weight is the cosine of half its angle.
fn slope_of(net: &SpaceNet, noise: f64) -> Option<f64> {
    let (&[from, apex, to], &[first, middle, last]) = (&*net.points, &*net.weights) else { return None };
    let half_chord = (to - from).truncate() / 2.0;
    let rise = (apex - from).truncate() - half_chord;
    let half_length = half_chord.length();
    let height = rise.perp_dot(half_chord) / half_length;
    let cosine = half_length / (half_length * half_length + height * height).sqrt();
    // Files give weights and points to some ten digits.
    let slack = noise + 1e-10 * half_length;
    let is_circular = rise.dot(half_chord).abs() <= slack * half_length
        && (height * (middle / (first * last).sqrt() - cosine)).abs() <= slack;
    is_circular.then(|| height / half_length)
}

/// Makes one line of lines that continue each other, and a line of each arc that is flat.
pub(super) fn straighten(edges: &mut Vec<Edge>, noise: f64, is_closed: bool) {
    for edge in edges.iter_mut() {
        if matches!(edge.bend, Bend::Arc(slope) if slope.abs() * edge.chord().abs().max_element() <= noise) {
            edge.bend = Bend::Straight;
        }
    }
    let continues = |before: &Edge, after: &Edge| {
        before.is_straight()
            && after.is_straight()
            && before.chord().dot(after.chord()) > 0.0
            && before.chord().perp_dot(after.chord()).abs() <= noise * (after.to - before.from).abs().max_element()
    };
    edges.dedup_by(|after, before| {
        let merges = continues(before, after);
        if merges {
            before.to = after.to;
        }
        merges
    });
    if let (true, [first, .., last]) = (is_closed, edges.as_mut_slice())
        && continues(last, first)
    {
        // The longer one takes in the other, so that the start moves least.
        if first.chord().length_squared() > last.chord().length_squared() {
            first.from = last.from;
            edges.pop();
        } else {
            last.to = first.to;
            edges.remove(0);
        }
    }
}

/// A curve of one or more edges: a polyline, a chain of arcs or of cubics, or a path of those.
pub(super) fn to_curve(edges: &[Edge], is_closed: bool, origin: DVec3, dimension: usize) -> Curve {
    let are_alike = |a: &Edge, b: &Edge| std::mem::discriminant(&a.bend) == std::mem::discriminant(&b.bend);
    let piece_count = edges.chunk_by(are_alike).count();
    let wraps = is_closed && piece_count == 1 && edges[0].is_straight();
    let mut coordinates: Vec<f64> = Vec::with_capacity((3 * edges.len() + piece_count) * dimension);
    let mut add = |point: DVec2| {
        coordinates.extend_from_slice(&(origin.truncate() + point).to_array());
        coordinates.extend((dimension == 3).then_some(origin.z));
    };
    for run in edges.chunk_by(are_alike) {
        for edge in run {
            add(edge.from);
            match &edge.bend {
                Bend::Straight => {}
                &Bend::Arc(slope) => add(edge.apex(slope)),
                Bend::Spline(net) => net.points[1..3].iter().for_each(|handle| add(handle.truncate())),
            }
        }
        if !wraps {
            add(run[run.len() - 1].to);
        }
    }
    // A path and its pieces share the coordinates.
    let pool = Pool::Double(coordinates.into());
    if piece_count == 1 {
        let shape = shape_of(edges, dimension);
        let point_count = shape.point_count - usize::from(wraps);
        return Curve::on(Arc::new(Shape { point_count, closed: is_closed, ..shape }), &pool, 0);
    }
    let mut pieces: Vec<Curve> = Vec::with_capacity(piece_count);
    let mut first_spans: Vec<usize> = Vec::with_capacity(piece_count + 1);
    let mut point_count: usize = 0;
    first_spans.push(0);
    for run in edges.chunk_by(are_alike) {
        let piece = Curve::on(Arc::new(shape_of(run, dimension)), &pool, point_count * dimension);
        point_count += piece.point_count();
        first_spans.push(first_spans[pieces.len()] + run.len());
        pieces.push(piece);
    }
    let form = Form::Path { pieces, first_spans };
    Curve::on(Arc::new(Shape { form, dimension, point_count, closed: is_closed, weights: None }), &pool, 0)
}

/// The shape of an open run of edges of one kind.
fn shape_of(run: &[Edge], dimension: usize) -> Shape {
    let (degree, form) = match run[0].bend {
        Bend::Straight => (1, Form::Polyline),
        Bend::Arc(_) => (2, Form::Bezier { degree: 2 }),
        Bend::Spline(_) => (3, Form::Bezier { degree: 3 }),
    };
    let point_count = degree * run.len() + 1;
    let weight = |point: usize| if point.is_multiple_of(2) { 1.0 } else { weight_of(run[point / 2].slope()) };
    let weights = (degree == 2).then(|| (0..point_count).map(weight).collect());
    Shape { form, dimension, point_count, closed: false, weights }
}

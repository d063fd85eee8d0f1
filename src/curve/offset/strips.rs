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
    let shift = origin.extend(0.0);
    for piece in curve.pieces() {
        let stored = piece.stored();
        let point = |index: usize| stored.position(index, piece.dimension());
        for inner in 0..piece.span_count() {
            // Lines and arcs are read straight from their points, which is far quicker than through a net.
            if let Form::Polyline = piece.shape.form {
                let start = point(inner) - shift;
                let end = point(if inner + 1 == piece.point_count() { 0 } else { inner + 1 }) - shift;
                let line = Edge::new(start.truncate(), end.truncate(), Bend::Straight);
                edges_from(strips, curve, index, span, start, noise).push(line);
            } else if let (Form::Bezier { degree: 2 }, Some(weights)) = (&piece.shape.form, piece.weights())
                && let points = [point(2 * inner), point(2 * inner + 1), point(2 * inner + 2)]
                && let Some(slope) = slope_of(&points, &weights[2 * inner..][..3], noise)
                && slope.abs() * (points[2] - points[0]).abs().max_element() > 4.0 * noise
            {
                let edges = edges_from(strips, curve, index, span, points[0] - shift, noise);
                Edge::add_arc(
                    edges,
                    [points[0].truncate() - origin, points[2].truncate() - origin],
                    slope,
                    Role::Shown,
                );
            } else {
                let (own, net) = SpaceNet::local(piece, inner);
                let edges = edges_from(strips, curve, index, span, net.start() + (own - shift), noise);
                add_edges(edges, &net, own.truncate() - origin, noise);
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

/// The edges that a span continues from `start`. They are those of a new strip if the curve starts or jumps there.
#[inline(always)]
fn edges_from<'a>(
    strips: &'a mut Vec<Strip>,
    curve: &Curve,
    index: usize,
    span: usize,
    start: DVec3,
    noise: f64,
) -> &'a mut Vec<Edge> {
    let last = strips.last().and_then(|strip| strip.edges.last());
    let continues = last.is_some_and(|last| last.to.distance_squared(start.truncate()) <= noise * noise);
    if span == 0 || (!continues && curve.jumps_before(span)) {
        let edges = Vec::with_capacity(if span == 0 { curve.span_count() } else { 0 });
        strips.push(Strip { curve: index, start, edges, is_closed: false });
    }
    let last = strips.len() - 1;
    &mut strips[last].edges
}

/// Adds a span as a line or as arcs if it is that, and otherwise as a spline.
fn add_edges(edges: &mut Vec<Edge>, net: &SpaceNet, shift: DVec2, noise: f64) {
    let [from, to] = [net.start().truncate() + shift, net.end().truncate() + shift];
    let chord = net.chord();
    let is_on_chord = |point: &DVec3| chord.cross(*point - net.start()).z.abs() < noise * chord.length();
    if net.points.len() == 2 || (net.points.iter().all(is_on_chord) && net.legs().all(|leg| leg.dot(chord) >= 0.0)) {
        edges.push(Edge::new(from, to, Bend::Straight));
    } else if let Some(slope) = slope_of(&net.points, &net.weights, noise) {
        Edge::add_arc(edges, [from, to], slope, Role::Shown);
    } else {
        let moved = net.mapped(|point| (point.truncate() + shift).extend(0.0));
        edges.push(Edge::new(from, to, Bend::Spline(moved.into())));
    }
}

/// The [slope](Bend::Arc) of a span that is a circular arc: a rational quadratic with equal legs, whose middle
/// weight is the cosine of half its angle.
#[inline]
fn slope_of(points: &[DVec3], weights: &[f64], noise: f64) -> Option<f64> {
    let (&[from, apex, to], &[first, middle, last]) = (points, weights) else { return None };
    let half_chord = (to - from).truncate() / 2.0;
    let rise = (apex - from).truncate() - half_chord;
    let half_length = half_chord.length();
    let slope = rise.perp_dot(half_chord) / half_chord.length_squared();
    let weight = (middle / first * (middle / last)).sqrt();
    // Files give weights and points to some ten digits.
    let slack = noise + 1e-10 * half_length;
    let is_circular = rise.dot(half_chord).abs() <= slack * half_length
        && (slope * half_length * (weight - weight_of(slope))).abs() <= slack;
    is_circular.then_some(slope)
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
    let piece_count = 1 + edges.windows(2).filter(|pair| !are_alike(&pair[0], &pair[1])).count();
    let wraps = is_closed && piece_count == 1 && edges[0].is_straight();
    let point_count = edges.iter().map(degree).sum::<usize>() + piece_count - usize::from(wraps);
    // A path and its pieces share the coordinates. Any third axis keeps the z that all start as.
    let mut coordinates: Arc<[f64]> = std::iter::repeat_n(origin.z, point_count * dimension).collect();
    let numbers = Arc::make_mut(&mut coordinates);
    let mut filled: usize = 0;
    let mut add = |point: DVec2| {
        (origin.truncate() + point).write_to_slice(&mut numbers[filled..]);
        filled += dimension;
    };
    for (index, edge) in edges.iter().enumerate() {
        add(edge.from);
        match &edge.bend {
            Bend::Straight => {}
            &Bend::Arc(slope) => add(edge.apex(slope)),
            Bend::Spline(net) => net.points[1..3].iter().for_each(|handle| add(handle.truncate())),
        }
        if edges.get(index + 1).map_or(!wraps, |next| !are_alike(edge, next)) {
            add(edge.to);
        }
    }
    let pool = Pool::Double(coordinates);
    if piece_count == 1 {
        let shape = shape_of(edges, dimension);
        return Curve::on(Arc::new(Shape { point_count, closed: is_closed, ..shape }), &pool, 0);
    }
    let mut pieces: Vec<Curve> = Vec::with_capacity(piece_count);
    let mut first_spans: Vec<usize> = Vec::with_capacity(piece_count + 1);
    let mut start: usize = 0;
    // For each degree, this has the last piece with a new shape. Most pieces can share that, and allocate nothing.
    let mut latest: [(usize, &[Edge]); 3] = [(0, &[]); 3];
    first_spans.push(0);
    for run in edges.chunk_by(are_alike) {
        let (piece, other) = &mut latest[degree(&run[0]) - 1];
        let is_same =
            run.len() == other.len() && run.iter().zip(*other).all(|(a, b)| a.slope().abs() == b.slope().abs());
        let shape = if is_same {
            Arc::clone(&pieces[*piece].shape)
        } else {
            *piece = pieces.len();
            *other = run;
            Arc::new(shape_of(run, dimension))
        };
        let end = start + shape.point_count * dimension;
        first_spans.push(first_spans[pieces.len()] + run.len());
        pieces.push(Curve::on(shape, &pool, start));
        start = end;
    }
    let form = Form::Path { pieces, first_spans };
    Curve::on(Arc::new(Shape { form, dimension, point_count, closed: is_closed, weights: None }), &pool, 0)
}

#[inline]
fn degree(edge: &Edge) -> usize {
    match edge.bend {
        Bend::Straight => 1,
        Bend::Arc(_) => 2,
        Bend::Spline(_) => 3,
    }
}

/// The shape of an open run of edges of one kind.
#[inline(always)]
fn shape_of(run: &[Edge], dimension: usize) -> Shape {
    let degree = degree(&run[0]);
    let form = if degree == 1 { Form::Polyline } else { Form::Bezier { degree } };
    let point_count = degree * run.len() + 1;
    let weights = (degree == 2).then(|| {
        let mut weights: Vec<f64> = vec![1.0; point_count];
        run.iter().enumerate().for_each(|(index, edge)| weights[2 * index + 1] = weight_of(edge.slope()));
        weights
    });
    Shape { form, dimension, point_count, closed: false, weights }
}

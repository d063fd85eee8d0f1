//! From curves to unbroken runs of edges, and back.

use glam::{DVec2, DVec3};

use super::edge::{Bend, Edge, Role, weld};
use crate::curve::{
    Curve, Form,
    net::{Net, SpaceNet},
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
    for span in 0..curve.span_count() {
        let (own_origin, local) = SpaceNet::local(curve, span);
        let shift = own_origin - origin.extend(0.0);
        let start = local.start() + shift;
        let last_end = strips[first..].last().and_then(|strip| strip.edges.last()).map(|edge| edge.to);
        if span == 0 || (last_end != Some(start.truncate()) && curve.jumps_before(span)) {
            let edges = Vec::with_capacity(if span == 0 { curve.span_count() } else { 0 });
            strips.push(Strip { curve: index, start, edges, is_closed: false });
        }
        let last = strips.len() - 1;
        add_edges(&mut strips[last].edges, &local, shift.truncate(), noise);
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
    let mut coordinates: Vec<f64> = Vec::with_capacity((3 * edges.len() + 1) * dimension);
    let mut piece = |run: &[Edge], wraps: bool| {
        coordinates.clear();
        let mut add =
            |point: DVec2| coordinates.extend_from_slice(&(origin + point.extend(0.0)).to_array()[..dimension]);
        let mut weights: Vec<f64> =
            Vec::with_capacity(if let Bend::Arc(_) = run[0].bend { 2 * run.len() + 1 } else { 0 });
        for edge in run {
            add(edge.from);
            match &edge.bend {
                Bend::Straight => {}
                &Bend::Arc(slope) => {
                    let (apex, weight) = edge.apex(slope);
                    add(apex);
                    weights.extend([1.0, weight]);
                }
                Bend::Spline(net) => net.points[1..3].iter().for_each(|handle| add(handle.truncate())),
            }
        }
        if !wraps {
            add(run[run.len() - 1].to);
        }
        match run[0].bend {
            Bend::Straight => Curve::derived(Form::Polyline, dimension, &coordinates, None),
            Bend::Arc(_) => {
                weights.push(1.0);
                Curve::derived(Form::Bezier { degree: 2 }, dimension, &coordinates, Some(weights))
            }
            Bend::Spline(_) => Curve::derived(Form::Bezier { degree: 3 }, dimension, &coordinates, None),
        }
    };
    let are_alike = |a: &Edge, b: &Edge| std::mem::discriminant(&a.bend) == std::mem::discriminant(&b.bend);
    let curve = if edges.iter().all(|edge| are_alike(edge, &edges[0])) {
        piece(edges, is_closed && edges[0].is_straight())
    } else {
        Curve::joined(edges.chunk_by(are_alike).map(|run| piece(run, false)))
    };
    curve.closed_if(is_closed)
}

//! A convex outline of lines and arcs cannot cross itself, and nor can its offset unless that has a fold. So
//! rectangles, circles and slots need no search.

use std::borrow::Cow;

use glam::DVec2;

use super::{
    edge::{self, Bend, Edge},
    raw::{RawLoop, Rules},
};

/// A turn of up to this angle the wrong way is rounding.
const STRAIGHT: f64 = 1e-12;

/// The offset of a closed run and whether it runs the other way, if the run is convex and keeps all its edges.
pub(super) fn offset(edges: &[Edge], grows: bool, rules: &Rules) -> Option<(Vec<Edge>, bool)> {
    let is_reversed = turns_left(edges)? == grows;
    let mut source = Cow::from(edges);
    if is_reversed {
        edge::reverse(source.to_mut());
    }
    let RawLoop { mut edges, is_unfolded, .. } = RawLoop::new(&source, rules, 0);
    edge::weld(&mut edges, 4.0 * rules.noise, true);
    (is_unfolded && edge::is_wider_than(&edges, rules.tolerance)).then_some((edges, is_reversed))
}

/// Whether a closed run turns left, if it only turns one way, and goes round once.
fn turns_left(edges: &[Edge]) -> Option<bool> {
    let tangents = |edge: &Edge| {
        let aside = edge.chord().perp() * edge.slope();
        [edge.chord() - aside, edge.chord() + aside]
    };
    let mut before: DVec2 = tangents(edges.last()?)[1];
    let mut only_left = true;
    let mut only_right = true;
    let mut rounds: usize = 0;
    for edge in edges {
        for after in tangents(edge) {
            only_left &= before.perp_dot(after) > -STRAIGHT * before.dot(after);
            only_right &= before.perp_dot(after) < STRAIGHT * before.dot(after);
            rounds += usize::from(before.y < 0.0 && after.y >= 0.0);
            before = after;
        }
        if !(only_left || only_right) || matches!(edge.bend, Bend::Spline(_)) {
            return None;
        }
    }
    (rounds == 1).then_some(only_left)
}

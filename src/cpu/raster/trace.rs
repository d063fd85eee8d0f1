//! Follows a curve's centre line through the view.

use glam::{DVec3, Vec3};

use super::{
    ruler::Ruler,
    runs::{Node, Runs},
};
use crate::{
    Curve, Error, Paint, Stroke,
    subdivide::{clip::Window, pieces::Cutter},
    view::Projection,
};

/// A longer curve is drawn in several parts, to bound the memory.
const MAX_NODES: usize = 1 << 20;
/// Enough to get from the largest coordinates down to a pixel.
const MAX_HALVINGS: u32 = 200;

pub(super) struct Tracer<'a> {
    pub curve: &'a Curve,
    pub stroke: &'a Stroke,
    pub projection: &'a Projection,
    pub window: Window,
    pub ruler: Option<&'a Ruler<'a>>,
    /// The arc lengths before and after which there is no stroke.
    pub trim: [Option<f64>; 2],
    /// Whether anything changes along a segment in a way that depends on its depth.
    pub follows_depth: bool,
}

impl Tracer<'_> {
    /// Hands what is in view to `draw`: at once, unless it is very long.
    pub fn trace(&self, cutter: &Cutter, runs: &mut Runs, mut draw: impl FnMut(&mut Runs)) -> Result<(), Error> {
        runs.clear();
        let by_direction = self.stroke.paint() == Paint::Direction;
        let (mut last, mut open): (Option<(Node, DVec3)>, bool) = (None, false);
        cutter.cut(self.curve, self.stroke, |piece| {
            let measured = self.ruler.map(|ruler| (ruler, self.curve.span(piece.span)));
            for (point, share) in piece.vertices() {
                let local = piece.range[0] + (piece.range[1] - piece.range[0]) * share;
                let mut node = Node {
                    screen: self.projection.screen(point),
                    t: self.curve.parameter(piece.span, local),
                    arc: measured.as_ref().map_or(0.0, |(ruler, span)| ruler.arc_at(piece.span, span, local)),
                    heading: Vec3::ZERO,
                    corner: local == 0.0 || local == 1.0,
                };
                match last.filter(|_| share > 0.0) {
                    Some((before, from)) => {
                        node.arc = node.arc.max(before.arc);
                        if by_direction {
                            node.heading = (point - from).try_normalize().map_or(before.heading, DVec3::as_vec3);
                        }
                        open = self.add_segment(&before, &node, open, 0, runs);
                    }
                    None => open = false,
                }
                last = Some((node, point));
                if runs.nodes.len() > MAX_NODES {
                    draw(runs);
                    runs.clear();
                    open = false;
                }
            }
            Ok::<(), Error>(())
        })?;
        draw(runs);
        Ok(())
    }

    /// Adds what can be seen of a segment. `open` says whether the last run ends at its start, and
    /// the result whether it now ends at its end.
    fn add_segment(&self, a: &Node, b: &Node, open: bool, halvings: u32, runs: &mut Runs) -> bool {
        let (mut a, mut b, mut whole) = (*a, *b, [true; 2]);
        if self.trim[0].is_some_and(|arc| b.arc <= arc) || self.trim[1].is_some_and(|arc| a.arc >= arc) {
            return false;
        }
        if let Some(arc) = self.trim[0].filter(|&arc| a.arc < arc) {
            (a, whole[0]) = (Node { arc, ..a.towards(&b, (arc - a.arc) / (b.arc - a.arc)) }, false);
        }
        if let Some(arc) = self.trim[1].filter(|&arc| b.arc > arc) {
            (b, whole[1]) = (Node { arc, ..a.towards(&b, (arc - a.arc) / (b.arc - a.arc)) }, false);
        }
        if !(self.window.holds(a.screen) && self.window.holds(b.screen)) {
            let Some([from, to]) = self.window.clip([a.screen, b.screen]) else { return false };
            // Shares of a segment far longer than the picture cannot place its ends; those of a half can.
            let reach = a.screen.abs().max(b.screen.abs()).max_element();
            if to - from < 1e-6 && a.screen.distance(b.screen) > 1e-3 * reach && halvings < MAX_HALVINGS {
                let middle = a.towards(&b, 0.5);
                let open = self.add_segment(&a, &middle, open && whole[0], halvings + 1, runs);
                return self.add_segment(&middle, &b, open, halvings + 1, runs) && whole[1];
            }
            (a, b, whole) = (a.towards(&b, from), a.towards(&b, to), [whole[0] && from == 0.0, whole[1] && to == 1.0]);
            if self.projection.perspective {
                // Rounding must not put a cut end behind the eye.
                [a.screen.w, b.screen.w] = [a.screen.w, b.screen.w].map(|w| w.max(self.projection.near));
            }
        }
        if !(open && whole[0]) {
            runs.begin(a);
        }
        if self.stroke.varies() || self.follows_depth {
            runs.nodes.extend(self.inner_shares(&a, &b).into_iter().map(|share| a.towards(&b, share)));
        }
        runs.nodes.push(b);
        whole[1]
    }

    /// Where a segment needs more nodes for its colour and width to be linear between them.
    fn inner_shares(&self, a: &Node, b: &Node) -> Vec<f64> {
        let colors = if let Paint::Gradient(colors) = self.stroke.paint() { colors.len() } else { 1 };
        let (start, end) = self.curve.domain().into_inner();
        let mut shares: Vec<f64> = Vec::new();
        for stops in [colors, self.stroke.widths().len()] {
            let [from, to] = [a.t, b.t].map(|t| (t - start) / (end - start) * (stops - 1) as f64);
            shares.extend((from as usize + 1..to.ceil() as usize).map(|stop| (stop as f64 - from) / (to - from)));
        }
        let (from, to) = (a.screen.w, b.screen.w);
        let parts = ((to / from).ln().abs() / 1.1f64.ln()).ceil().min(1024.0);
        shares.extend(
            (1..parts as u32).map(|part| (from * (to / from).powf(f64::from(part) / parts) - from) / (to - from)),
        );
        shares.sort_by(f64::total_cmp);
        shares
    }
}

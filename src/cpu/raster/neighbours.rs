//! Takes a curve's vertices one by one, and hands each edge to `setup` with those on either side.

use glam::DVec3;

use super::{
    bin::Batch,
    edge::{Drawing, Edge, Node, Pen, Subject},
    merge::Merger,
    plain::PlainStrip,
    setup::Setup,
};
use crate::{
    Quality, Strip,
    scene::Entry,
    stroke::{
        layout::{MISSING, SegmentValues},
        tracer::{Traced, Tracer},
    },
};

pub struct Chain<'a> {
    drawing: &'a Drawing<'a>,
    setup: Setup<'a>,
    /// `None` before the first curve.
    entry: Option<&'a Entry>,
    merger: Option<Merger>,
    tracer: Option<Tracer<'a>>,
    /// Whether the curve's strips may be plain, whether the latest still may, and its vertices if so.
    is_plain: bool,
    holds: bool,
    held: PlainStrip,
    /// Whether a cut has taken the whole of the latest edge.
    is_cut_off: bool,
    /// Whether one has taken the start of a closed curve.
    is_cut_at_seam: bool,
    /// The strip's latest vertex that is kept, and a later one that may yet be dropped.
    anchor: Option<Node>,
    undecided: Option<Node>,
    /// The latest edges, which wait for the one after: none, the last, or both.
    edges: [Edge; 2],
    waiting: usize,
    /// Which of `edges` is the last.
    last: usize,
    /// An edge without length, which is a dot if its strip has no other.
    dot: Option<Edge>,
    /// A closed curve's first edge waits for its last. With it are the one after it, if any, and its place in the batch.
    opening: Option<(Edge, Option<Edge>, usize)>,
    /// Whether the curve is closed, and no edge of it has been drawn or left out yet.
    opens: bool,
    /// The vertices that get a mark once the curve has been drawn.
    marks: Vec<Node>,
}

impl<'a> Chain<'a> {
    pub fn new(drawing: &'a Drawing<'a>, batch: Batch) -> Self {
        Self {
            drawing,
            setup: Setup::new(drawing, batch),
            entry: None,
            merger: None,
            tracer: None,
            is_plain: false,
            holds: false,
            held: PlainStrip::default(),
            is_cut_off: false,
            is_cut_at_seam: false,
            anchor: None,
            undecided: None,
            edges: [Edge::default(); 2],
            waiting: 0,
            last: 0,
            dot: None,
            opening: None,
            opens: false,
            marks: Vec::new(),
        }
    }

    /// `continues` says that the strip goes on from the one before.
    pub fn add(&mut self, entry: &'a Entry, strip: &Strip<'_>, continues: bool) {
        if !self.entry.is_some_and(|known| std::ptr::eq(known, entry)) {
            self.end_curve();
            self.begin_curve(entry);
            self.opens &= strip.parameters().next() == Some(*entry.curve.domain().start());
        } else if !continues {
            self.end_strip();
        }
        if !(self.holds && self.held.extend(strip)) {
            self.release();
            self.add_vertices(strip.columns());
        }
    }

    /// Sends the held vertices the ordinary way.
    fn release(&mut self) {
        if std::mem::take(&mut self.holds) && !self.held.is_empty() {
            let mut held = std::mem::take(&mut self.held);
            self.add_vertices(held.drain());
            self.held = held;
        }
    }

    fn add_vertices(&mut self, [x, y, z, t]: [&[f64]; 4]) {
        let (has_crosses, has_marks) =
            (self.setup.pen.stroke.cross_size().is_some(), self.drawing.options.vertex_marks);
        for (index, &t) in t.iter().enumerate() {
            let at = |column: &[f64]| column.get(index).copied().unwrap_or(0.0);
            let node = Node::new(self.drawing, &self.setup.pen, DVec3::new(at(x), at(y), at(z)), t);
            if has_marks {
                self.marks.push(node);
            }
            if has_crosses {
                let values = self.values([&node; 2]);
                self.setup.cross(&node, self.anchor.as_ref().unwrap_or(&node), values, false);
                self.anchor = Some(node);
            } else if self.merger.is_some() {
                self.merge(node);
            } else if self.tracer.is_some() {
                self.trace(node);
            } else {
                self.keep(node);
            }
        }
    }

    pub fn finish(mut self) -> Batch {
        self.end_curve();
        self.setup.batch
    }

    fn begin_curve(&mut self, entry: &'a Entry) {
        if self.setup.pen.stroke != entry.stroke {
            self.setup.set_pen(Pen::new(self.drawing, &entry.stroke));
        }
        self.setup.subject = Some(Subject::new(entry, &self.setup.pen, self.drawing.projection));
        self.merger = Merger::new(self.drawing, &self.setup.pen, &entry.curve);
        self.tracer = self.drawing.mapping.map(|mapping| Tracer::new(mapping, &entry.curve));
        (self.entry, self.opens) = (Some(entry), entry.curve.is_closed());
        let Pen { is_plain, is_shaded, .. } = self.setup.pen;
        let is_broad = self.setup.is_broad(0.5 * entry.stroke.width() * self.drawing.projection.scale_factor as f32);
        self.is_plain = is_plain
            && !(is_shaded || is_broad || self.opens || self.tracer.is_some() || self.drawing.options.vertex_marks);
        self.holds = self.is_plain;
    }

    #[inline(always)]
    fn merge(&mut self, node: Node) {
        if let Some(undecided) = self.undecided.take() {
            if node.seen.zip(self.merger.as_mut()).is_some_and(|(place, merger)| merger.takes(place)) {
                return self.hold(node);
            }
            self.keep(undecided);
        }
        match (self.anchor.and_then(|anchor| anchor.seen), node.seen, &mut self.merger) {
            (Some(anchor), Some(place), Some(merger)) => {
                merger.begin(anchor, place);
                self.hold(node);
            }
            _ => self.keep(node),
        }
    }

    #[inline(always)]
    fn hold(&mut self, node: Node) {
        if Merger::may_drop(node.t) { self.undecided = Some(node) } else { self.keep(node) }
    }

    #[inline(always)]
    fn keep(&mut self, node: Node) {
        if let Some(anchor) = &self.anchor {
            match Edge::new(self.drawing, &self.setup.pen, [anchor, &node], SegmentValues::NONE) {
                Some(edge) if edge.length > 0.0 => self.link(edge),
                Some(edge) => self.pass_over(edge),
                None => self.break_off(),
            }
        }
        self.anchor = Some(node);
    }

    #[inline(always)]
    fn values(&mut self, [a, b]: [&Node; 2]) -> SegmentValues {
        let Some(tracer) = &mut self.tracer else { return SegmentValues::NONE };
        let Traced { places, widths, kept } = tracer.trace([a.point, b.point], [a.t, b.t]);
        let known = |number: f64| if number.is_nan() { MISSING } else { number.clamp(-1e29, 1e29) as f32 };
        SegmentValues { mapped: places.map(known), width: widths.map(known), kept: kept.map(|share| share as f32) }
    }

    /// [`keep`](Self::keep) for a curve whose values count. They may call for more vertices.
    #[inline(always)]
    fn trace(&mut self, node: Node) {
        let (Some(anchor), Some(tracer)) = (&self.anchor, &mut self.tracer) else {
            (self.anchor, self.is_cut_off) = (Some(node), false);
            return;
        };
        let pixels = || anchor.seen.zip(node.seen).map_or(f64::INFINITY, |(a, b)| (b - a).truncate().length());
        let divisions = tracer.divisions([anchor.t, node.t], &pixels);
        if divisions.len() > 0 && matches!(self.drawing.options.quality, Quality::Tolerance(_)) {
            self.divide(divisions);
        }
        self.keep_traced(node);
    }

    #[inline(never)]
    fn divide(&mut self, divisions: impl Iterator<Item = f64>) {
        for t in divisions {
            let Some(point) = self.tracer.as_ref().map(|tracer| tracer.point(t)) else { return };
            self.keep_traced(Node::new(self.drawing, &self.setup.pen, point, t));
        }
    }

    #[inline(always)]
    fn keep_traced(&mut self, node: Node) {
        let Some(anchor) = self.anchor.replace(node) else { return };
        let values = self.values([&anchor, &node]);
        // A cut that falls on a vertex ends the stroke as cleanly as any other.
        let follows_cut = std::mem::replace(&mut self.is_cut_off, values.kept[0] >= values.kept[1]);
        self.is_cut_at_seam |= self.opens && self.waiting == 0 && (self.is_cut_off || values.kept[0] > 0.0);
        if self.is_cut_off {
            self.edges[self.last].clipped[1] = true;
            return self.break_off();
        }
        match Edge::new(self.drawing, &self.setup.pen, [&anchor, &node], values) {
            Some(edge) if edge.length > 0.0 => {
                self.link(Edge { clipped: [edge.clipped[0] || follows_cut, edge.clipped[1]], ..edge })
            }
            Some(edge) => self.pass_over(edge),
            None => self.break_off(),
        }
    }

    #[inline(always)]
    fn link(&mut self, edge: Edge) {
        if edge.clipped[0] || (self.waiting > 0 && self.edges[self.last].clipped[1]) {
            self.break_off();
        }
        if self.waiting > 0 {
            self.draw_last(Some(&edge));
        }
        self.last ^= 1;
        (self.edges[self.last], self.waiting) = (edge, (self.waiting + 1).min(2));
    }

    #[cold]
    fn pass_over(&mut self, edge: Edge) {
        // One that points at the eye still shows the disc at its nearer end.
        if self.setup.is_end_on(&edge) {
            self.setup.segment(&edge, None, None);
        } else if self.dot.is_none() {
            self.dot = Some(edge);
        }
    }

    #[inline(always)]
    fn draw_last(&mut self, after: Option<&Edge>) {
        let edge = &self.edges[self.last & 1];
        if std::mem::take(&mut self.opens) {
            self.opening = Some((*edge, after.copied(), self.setup.batch.segments.len()));
        } else {
            self.setup.segment(edge, (self.waiting == 2).then(|| &self.edges[!self.last & 1]), after);
        }
    }

    /// Draws what waits, as the end of a stroke.
    fn break_off(&mut self) {
        if self.waiting > 0 {
            self.draw_last(None);
        } else if let Some(dot) = &self.dot {
            self.setup.segment(dot, None, None);
        }
        (self.waiting, self.dot, self.opens) = (0, None, false);
    }

    fn settle(&mut self) {
        if let Setup { pen, subject: Some(subject), batch, .. } = &mut self.setup {
            self.held.set_up(self.drawing, pen, subject.coat, self.merger.as_mut(), batch);
        }
        self.release();
        if let Some(undecided) = self.undecided.take() {
            self.keep(undecided);
        }
    }

    fn end_strip(&mut self) {
        self.settle();
        self.break_off();
        (self.anchor, self.holds) = (None, self.is_plain);
    }

    /// It goes under the rest of its curve, as if it had been drawn first.
    fn draw_opening(&mut self, edge: &Edge, [before, after]: [Option<&Edge>; 2], place: usize) {
        let count = self.setup.batch.segments.len();
        self.setup.segment(edge, before, after);
        if self.setup.batch.segments.len() > count {
            self.setup.batch.move_last_to(place);
        }
    }

    fn end_curve(&mut self) {
        if self.is_plain {
            return self.end_strip();
        }
        self.settle();
        let end = self.entry.filter(|entry| entry.curve.is_closed()).map(|entry| *entry.curve.domain().end());
        let reaches_seam = self.anchor.is_some_and(|anchor| Some(anchor.t) == end);
        self.edges[self.last].clipped[1] |= std::mem::take(&mut self.is_cut_at_seam) && reaches_seam;
        let last = self.edges[self.last];
        let closes = self.waiting > 0 && !last.clipped[1] && reaches_seam;
        if closes && let Some((first, second, place)) = self.opening.take() {
            self.draw_last(Some(&first));
            self.draw_opening(&first, [Some(&last), second.as_ref()], place);
            (self.waiting, self.dot) = (0, None);
        }
        let is_cut = reaches_seam && self.is_cut_off;
        self.end_strip();
        if let Some((mut first, second, place)) = self.opening.take() {
            first.clipped[0] |= is_cut;
            self.draw_opening(&first, [None, second.as_ref()], place);
        }
        for node in std::mem::take(&mut self.marks) {
            let values = self.values([&node; 2]);
            self.setup.cross(&node, &node, values, true);
        }
    }
}

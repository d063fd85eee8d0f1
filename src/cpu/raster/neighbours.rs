//! Takes a curve's vertices one by one, and hands each edge to `setup` with those on either side.

use std::ops::Range;

use glam::{DVec2, DVec3};

use super::{
    bin::Batch,
    decimate::{BLOCK_LEN, Decimator},
    edge::{Drawing, Edge, Node, Pen, Subject},
    halo::Halo,
    merge::{Merger, merged_values},
    paint::narrowed_value,
    plain::{Job, MOST_VERTICES, PlainStrip},
    setup::{Setup, WHOLE_CURVE},
};
use crate::{
    CurveId, Family, Quality, Strip, Stroke,
    curve::xyz,
    scene::{Entry, index::Stretch, tree::POLYLINE_CLUSTER},
    stroke::{
        layout::{NO_DIRECTION, SegmentValues},
        tracer::{Traced, Tracer},
    },
};

pub struct Chain<'a> {
    drawing: &'a Drawing<'a>,
    setup: Setup<'a>,
    /// `None` between curves.
    entry: Option<&'a Entry>,
    /// The stroke that the pen was made from, before the scene's overrides.
    stroke: Option<Stroke>,
    /// Whether the curve has had a strip.
    has_begun: bool,
    /// The latest pixel of the strip that lay apart from the one before.
    latest: Option<DVec2>,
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
    /// Those of the edge from the anchor to it, if values count.
    undecided_values: SegmentValues,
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
            stroke: None,
            has_begun: false,
            latest: None,
            merger: None,
            tracer: None,
            is_plain: false,
            holds: false,
            held: PlainStrip::default(),
            is_cut_off: false,
            is_cut_at_seam: false,
            anchor: None,
            undecided: None,
            undecided_values: SegmentValues::NONE,
            edges: [Edge::default(); 2],
            waiting: 0,
            last: 0,
            dot: None,
            opening: None,
            opens: false,
            marks: Vec::new(),
        }
    }

    #[inline]
    pub fn batch(&mut self) -> &mut Batch {
        &mut self.setup.batch
    }

    pub fn forget_styles(&mut self) {
        self.setup.forget_styles();
    }

    /// Starts a curve of which only the edges on some spans are drawn.
    #[inline]
    pub fn begin_stretch(&mut self, Stretch { id, entry, spans }: &Stretch<'a>) {
        self.begin_curve(*id, entry);
        let curve = &entry.curve;
        if spans.start > 0 {
            self.setup.owned.start = curve.span_range(spans.start)[0];
        }
        if spans.end < curve.span_count() {
            self.setup.owned.end = curve.span_range(spans.end)[0];
        }
    }

    /// The spans whose vertices the stretch that has been begun needs. Cuts take all of it but the `kept` spans.
    #[inline]
    pub fn with_halo(&self, Stretch { entry, spans, .. }: &Stretch<'_>, kept: Range<usize>) -> [Range<usize>; 3] {
        let run: usize = self.merger.as_ref().map_or(1, |merger| merger.run);
        let kept_edge = self.merger.as_ref().filter(|merger| merger.is_reluctant()).map(Merger::kept_edge);
        Halo {
            drawing: self.drawing,
            pen: &self.setup.pen,
            curve: &entry.curve,
            spans: spans.clone(),
            kept,
            run,
            kept_edge,
        }
        .spans()
    }

    /// Draws the edges on a stretch of a polyline, whose points are its vertices.
    pub fn add_polyline(&mut self, stretch: &Stretch<'a>) {
        self.begin_stretch(stretch);
        // A cluster is short enough for all its edges to be tested at once.
        let is_cluster = self.is_plain && stretch.spans.len() <= POLYLINE_CLUSTER;
        if is_cluster && self.add_plain_polyline(stretch) {
            return self.end_curve();
        }
        let kept = self.kept_spans(stretch);
        let is_done = kept.is_empty()
            || self.is_out_of_view(stretch)
            || (self.is_plain && !is_cluster && self.add_plain_polyline(&Stretch { spans: kept.clone(), ..*stretch }));
        if !is_done {
            let mut held = std::mem::take(&mut self.held);
            for spans in self.with_halo(stretch, kept).into_iter().filter(|spans| !spans.is_empty()) {
                self.begin_strip(spans.start as f64);
                for first in (spans.start..=spans.end).step_by(MOST_VERTICES) {
                    held.load(&stretch.entry.curve, first..(spans.end + 1).min(first + MOST_VERTICES));
                    self.add_vertices(held.drain());
                }
            }
            self.held = held;
        }
        self.end_curve();
    }

    /// Draws a stretch of a polyline thinned out, if it is a dense series. The stretch starts and ends with a block.
    pub fn add_series(&mut self, stretch: &Stretch<'a>) -> bool {
        let Drawing { frame, options, mapping, .. } = self.drawing;
        let curve = &stretch.entry.curve;
        if frame.has_depth() || options.density.is_some() || mapping.is_some() || curve.is_closed() {
            return false;
        }
        self.begin_stretch(stretch);
        let has_one_color = self.merger.as_ref().is_some_and(|merger| !merger.is_reluctant());
        let decimator = has_one_color.then(|| Decimator::new(self.drawing, curve)).flatten();
        if let Some(decimator) = &decimator {
            let first = stretch.spans.start.saturating_sub(BLOCK_LEN);
            let end = curve.point_count().min(stretch.spans.end + BLOCK_LEN + 1);
            let mut kept: [Vec<f64>; 4] = Default::default();
            self.begin_strip(first as f64);
            for block in (first..end).step_by(BLOCK_LEN).take_while(|_| !options.interrupt.is_set()) {
                decimator.thin(block..end.min(block + BLOCK_LEN), &mut kept);
                self.add_vertices(kept.each_ref().map(Vec::as_slice));
            }
        }
        self.end_curve();
        decimator.is_some()
    }

    /// The spans of an open polyline's stretch, from the first to the last, whose ends no one cut takes both of.
    #[inline]
    fn kept_spans(&self, Stretch { entry: Entry { curve, .. }, spans, .. }: &Stretch<'_>) -> Range<usize> {
        let Some(tracer) = self.tracer.as_ref().filter(|_| self.drawing.has_cuts && !curve.is_closed()) else {
            return spans.clone();
        };
        let cuts = |index: usize| tracer.cuts_at(index, curve.stored().position(index, curve.dimension()));
        let Range { mut start, mut end } = *spans;
        let mut outer = cuts(start);
        while start < end && outer != 0 && std::mem::replace(&mut outer, cuts(start + 1)) & outer != 0 {
            start += 1;
        }
        outer = cuts(end);
        while start < end && outer != 0 && std::mem::replace(&mut outer, cuts(end - 1)) & outer != 0 {
            end -= 1;
        }
        start..end
    }

    /// A cluster's box is not worth finding, since the tree has tested it.
    #[inline]
    fn is_out_of_view(&self, Stretch { entry: Entry { curve, .. }, spans, .. }: &Stretch<'_>) -> bool {
        let bounds = || curve.stored().box_of(spans.start..spans.end + 1, curve.dimension());
        spans.len() > POLYLINE_CLUSTER
            && spans.end < curve.point_count()
            && !self.setup.pen.window.may_hold(self.drawing.projection, bounds())
    }

    /// Whether the stretch could be set up eight edges at a time.
    #[inline]
    fn add_plain_polyline(&mut self, Stretch { entry: Entry { curve, .. }, spans, .. }: &Stretch<'_>) -> bool {
        let run: usize = self.merger.as_ref().map_or(1, |merger| merger.run);
        // Where few edges merge, two beyond each end can show that none does.
        let short_halo = (self.merger.as_ref().is_some_and(Merger::is_reluctant) && spans.len() <= run).then_some(2);
        for halo in short_halo.into_iter().chain([run]).filter(|halo| spans.len() + 2 * halo < MOST_VERTICES) {
            let points = spans.start.saturating_sub(halo)..curve.point_count().min(spans.end + 1 + halo);
            self.held.load(curve, points);
            self.set_up_held(halo == run);
            if self.held.is_empty() {
                return true;
            }
        }
        self.held.drain();
        false
    }

    #[inline]
    fn set_up_held(&mut self, has_whole_runs: bool) {
        if let Setup { pen, subject: Some(subject), batch, owned, .. } = &mut self.setup {
            let merger = self.merger.as_mut();
            self.held.set_up(
                Job {
                    drawing: self.drawing,
                    pen,
                    coat: subject.coat,
                    owned,
                    merger,
                    tracer: self.tracer.as_ref(),
                    has_whole_runs,
                },
                batch,
            );
        }
    }

    fn begin_strip(&mut self, t: f64) {
        if std::mem::replace(&mut self.has_begun, true) {
            self.end_strip();
        } else if self.opens {
            self.opens = self.entry.is_some_and(|entry| t == *entry.curve.domain().start());
        }
        self.setup.began_in_halo = self.is_in_halo(t);
    }

    /// Whether a vertex lies outside the stretch, and is no end of the curve.
    #[inline]
    fn is_in_halo(&self, t: f64) -> bool {
        let is_inner = |entry: &Entry| *entry.curve.domain().start() < t && t < *entry.curve.domain().end();
        !self.setup.owned.contains(&t) && self.entry.is_some_and(is_inner)
    }

    /// Takes a strip of a spline. `continues` says that it goes on from the one before.
    pub fn add(&mut self, id: CurveId, entry: &'a Entry, strip: &Strip<'_>, continues: bool) {
        if !self.entry.is_some_and(|known| std::ptr::eq(known, entry)) {
            self.end_curve();
            self.begin_curve(id, entry);
        }
        if !(continues && self.has_begun) {
            self.begin_strip(strip.parameters().next().unwrap_or(f64::NAN));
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
            let mut node = Node::new(self.drawing, &self.setup.pen, DVec3::new(at(x), at(y), at(z)), t);
            if !self.setup.pen.is_plain && self.drawing.options.density.is_none() {
                self.snap(&mut node);
            }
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

    /// A span far below a pixel has no direction, and would give a wide stroke a corner. So its vertices become
    /// repeated points, until such spans add up to more.
    #[inline(always)]
    fn snap(&mut self, node: &mut Node) {
        let Some(seen) = &mut node.seen else { return self.latest = None };
        let half_size = self.drawing.projection.half_size;
        let least = f64::from(NO_DIRECTION) * (seen.truncate() - half_size).abs().max(half_size).max_element();
        let is_near = |latest: &DVec2| (seen.truncate() - *latest).abs().max_element() < least;
        match self.latest.filter(is_near).filter(|&latest| self.span_stays_at(node.t, latest, 2.0 * least)) {
            Some(latest) => *seen = latest.extend(seen.z),
            None => self.latest = Some(seen.truncate()),
        }
    }

    /// Whether all of the span that leads to `t` lies so near a pixel. The short steps of a longer one, where it
    /// slows down at a corner, follow its tangent.
    #[cold]
    fn span_stays_at(&self, t: f64, pixel: DVec2, reach: f64) -> bool {
        let Some(Entry { curve, .. }) = self.entry else { return false };
        let (span, local) = curve.locate(t);
        let span = curve.span(span.saturating_sub(usize::from(local == 0.0)));
        let seen = |point: &[f64]| Node::new(self.drawing, &self.setup.pen, xyz(point), t).seen;
        span.points().all(|point| seen(point).is_some_and(|seen| (seen.truncate() - pixel).abs().max_element() < reach))
    }

    #[inline]
    fn begin_curve(&mut self, id: CurveId, entry: &'a Entry) {
        let Drawing { scene, projection, options, mapping, .. } = *self.drawing;
        if self.stroke.as_ref() != Some(&entry.stroke) {
            self.setup.set_pen(Pen::new(self.drawing, &scene.overrides.apply(&entry.stroke)));
            self.stroke = Some(entry.stroke.clone());
        }
        let pen = &self.setup.pen;
        self.setup.subject = Some(Subject::new(entry, pen, self.drawing));
        self.setup.owned = WHOLE_CURVE;
        self.merger = Merger::new(self.drawing, pen, &entry.curve);
        match (&mut self.tracer, mapping) {
            (Some(tracer), _) => tracer.follow(scene, id, &entry.curve),
            (None, Some(mapping)) => self.tracer = Some(Tracer::in_scene(mapping, scene, id, &entry.curve)),
            (None, None) => {}
        }
        self.entry = Some(entry);
        self.opens = entry.curve.is_closed();
        self.has_begun = false;
        let is_broad = self.setup.is_broad(0.5 * pen.stroke.width() * projection.scale_factor as f32);
        // Values may call for more vertices on a spline.
        let is_traced = mapping.is_some() && entry.curve.family() != Family::Polyline;
        self.is_plain = pen.is_plain && !(is_broad || self.opens || is_traced || options.vertex_marks);
        self.holds = self.is_plain;
    }

    #[inline(always)]
    fn merge(&mut self, node: Node) {
        let mut values = SegmentValues::NONE;
        if let Some(before) = self.undecided.or(self.anchor).filter(|_| self.tracer.is_some()) {
            values = self.values([&before, &node]);
        }
        if let Some(undecided) = self.undecided.take() {
            let merged =
                if self.tracer.is_some() { merged_values(&self.undecided_values, &values) } else { Some(values) };
            if let Some(merged) = merged
                && node.seen.zip(self.merger.as_mut()).is_some_and(|(place, merger)| merger.takes(place))
            {
                return self.hold(node, merged);
            }
            self.keep_merged(undecided, self.undecided_values);
        }
        match (self.anchor.and_then(|anchor| anchor.seen), node.seen, &mut self.merger) {
            (Some(anchor), Some(place), Some(merger)) if values.kept == [0.0, 1.0] => {
                merger.begin(anchor, place);
                self.hold(node, values);
            }
            _ => self.keep_merged(node, values),
        }
    }

    #[inline(always)]
    fn hold(&mut self, node: Node, values: SegmentValues) {
        if self.merger.as_ref().is_some_and(|merger| merger.may_drop(node.t)) {
            self.undecided = Some(node);
            self.undecided_values = values;
        } else {
            self.keep_merged(node, values);
        }
    }

    /// One copy of it serves all of merging's ways to keep a point.
    #[inline(never)]
    fn keep_merged(&mut self, node: Node, values: SegmentValues) {
        match self.tracer {
            Some(_) if self.anchor.is_none() => self.trace(node),
            Some(_) => self.keep_traced(node, values),
            None => self.keep(node),
        }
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
        SegmentValues {
            mapped: places.map(narrowed_value),
            width: widths.map(narrowed_value),
            kept: kept.map(|share| share as f32),
        }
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
        self.keep_next(node);
    }

    #[inline(never)]
    fn divide(&mut self, divisions: impl Iterator<Item = f64>) {
        for t in divisions {
            let Some(point) = self.tracer.as_ref().map(|tracer| tracer.point(t)) else { return };
            self.keep_next(Node::new(self.drawing, &self.setup.pen, point, t));
        }
    }

    #[inline(never)]
    fn keep_next(&mut self, node: Node) {
        let Some(anchor) = self.anchor else { return };
        let values = self.values([&anchor, &node]);
        self.keep_traced(node, values);
    }

    /// `values` are those of the edge from the anchor to the node.
    #[inline(always)]
    fn keep_traced(&mut self, node: Node, values: SegmentValues) {
        let Some(anchor) = self.anchor.replace(node) else { return };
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
        self.setup.began_in_halo = false;
    }

    fn settle(&mut self) {
        self.set_up_held(true);
        self.release();
        if let Some(undecided) = self.undecided.take() {
            self.keep_merged(undecided, self.undecided_values);
        }
    }

    fn end_strip(&mut self) {
        self.settle();
        if self.anchor.is_some_and(|anchor| self.is_in_halo(anchor.t)) && !self.edges[self.last].clipped[1] {
            self.setup.end_in_halo();
        }
        self.break_off();
        self.anchor = None;
        self.latest = None;
        self.holds = self.is_plain;
    }

    /// It goes under the rest of its curve, as if it had been drawn first.
    fn draw_opening(&mut self, edge: &Edge, [before, after]: [Option<&Edge>; 2], place: usize) {
        let count = self.setup.batch.segments.len();
        self.setup.segment(edge, before, after);
        if self.setup.batch.segments.len() > count {
            self.setup.batch.move_last_to(place);
        }
    }

    #[inline]
    pub fn end_curve(&mut self) {
        match self.entry {
            Some(_) if !self.has_begun => {}
            Some(_) if self.is_plain => self.end_strip(),
            Some(entry) => self.end_any_curve(entry),
            None => {}
        }
        self.entry = None;
    }

    fn end_any_curve(&mut self, entry: &Entry) {
        self.settle();
        let end = entry.curve.is_closed().then(|| *entry.curve.domain().end());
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

//! The spans round a stretch that decide its segments, so that it is set up as it would be within its whole curve.
//!
//! ```text
//!      halo   |        stretch        |   halo
//! ... --o--o--o--o--o--o--o--o--o--o--o--o--o-- ...
//! ```
//!
//! A halo reaches as far as an edge with a direction, and to points that merging keeps.

use std::ops::Range;

use glam::{DVec2, DVec3};

use super::{
    edge::{Drawing, Node, Pen},
    footprint::depth_step,
};
use crate::{Curve, Family, curve::xyz, stroke::layout::NO_DIRECTION};

/// The soft edge of a wide stroke's cap reaches over a pixel of its segments, so its halo is this many pixels long.
const WIDE_HALO: f64 = 2.0;
/// A halo takes no more spans than this for that, or the stretches of a parked track would each walk all of it.
const LONGEST_HALO: usize = 128;

pub struct Halo<'a> {
    pub drawing: &'a Drawing<'a>,
    pub pen: &'a Pen,
    pub curve: &'a Curve,
    pub spans: Range<usize>,
    /// Those of them from the first to the last that a cut may leave something of.
    pub kept: Range<usize>,
    /// Merging keeps the points whose indices are multiples of this.
    pub run: usize,
    /// It also keeps those between two edges that are longer than this, in pixels and with their depth.
    pub kept_edge: Option<f64>,
}

impl Halo<'_> {
    /// The stretch with its halo, as ranges in order, of which some may be empty. A closed curve's runs on over its seam.
    #[inline]
    pub fn spans(&self) -> [Range<usize>; 3] {
        let count = self.curve.span_count();
        let whole = [0..count, 0..0, 0..0];
        if self.kept.len() == count {
            return whole;
        }
        let kept_or = |point: usize, other: usize| if self.is_kept(point) { point } else { other };
        let back = |from: usize| {
            self.end(from, |at| at.checked_sub(1).map(|point| kept_or(point, point / self.run * self.run)))
        };
        let forth = |from: usize| {
            self.end(from, |at| (at < count).then(|| kept_or(at + 1, count.min((at + 1).next_multiple_of(self.run)))))
        };
        // One edge that is cut off tells the next that its end is.
        let start: usize =
            if self.kept.start > self.spans.start { self.kept.start - 1 } else { back(self.spans.start) };
        let end: usize = if self.kept.end < self.spans.end { self.kept.end + 1 } else { forth(self.spans.end) };
        let main = start..end;
        let head = if self.curve.is_closed() && main.end == count { 0..forth(0) } else { 0..0 };
        let tail = if self.curve.is_closed() && main.start == 0 { back(count)..count } else { count..count };
        let overlaps = (!head.is_empty() && head.end >= main.start) || (!tail.is_empty() && tail.start <= main.end);
        if overlaps { whole } else { [head, main, tail] }
    }

    /// Whether merging is sure to keep an inner point, whatever its index.
    #[inline]
    fn is_kept(&self, point: usize) -> bool {
        let Some(least) = self.kept_edge.filter(|_| point > 0 && point + 1 < self.curve.point_count()) else {
            return false;
        };
        let mut places = [None; 3];
        self.curve.stored().for_each_position(point - 1..point + 2, self.curve.dimension(), |index, point| {
            places[index] = Node::new(self.drawing, self.pen, point, 0.0).seen;
        });
        let [Some(before), Some(own), Some(after)] = places else { return false };
        let scale = DVec3::new(1.0, 1.0, 1.0 / f64::from(depth_step(&self.drawing.frame, own.z as f32)));
        ((own - before) * scale).length_squared().min(((after - own) * scale).length_squared()) > least * least
    }

    /// Steps from the start of one span to that of another, until the two lie far enough apart on the screen.
    #[inline]
    fn end(&self, from: usize, next: impl Fn(usize) -> Option<usize>) -> usize {
        let directed = 2.0 * f64::from(NO_DIRECTION) * self.drawing.projection.half_size.max_element();
        let wanted: f64 = if self.pen.is_plain { directed } else { WIDE_HALO };
        let start = self.pixel(from);
        let mut furthest: f64 = 0.0;
        let mut needs_direction: Option<bool> = None;
        let mut at = from;
        while let Some(further) = next(at) {
            at = further;
            furthest = furthest.max(apart(start, self.pixel(at)));
            let gives_up = at.abs_diff(from) >= LONGEST_HALO
                && (furthest >= directed || !*needs_direction.get_or_insert_with(|| self.needs_direction(directed)));
            if furthest >= wanted || gives_up {
                break;
            }
        }
        at
    }

    /// Whether the stretch has an edge to join, or has to know if its curve is a dot. No stretch that such a halo
    /// passes over does, so a run of repeated points is walked only from its ends.
    #[cold]
    fn needs_direction(&self, directed: f64) -> bool {
        let start = self.pixel(self.spans.start);
        self.spans.start == 0 || self.spans.clone().any(|span| apart(start, self.pixel(span + 1)) > 2.0 * directed)
    }

    /// Where a span starts, or the last one ends, if that is in view.
    #[inline]
    fn pixel(&self, span: usize) -> Option<DVec2> {
        let curve = self.curve;
        let point: DVec3 = if curve.family() == Family::Polyline {
            curve.stored().position(if span < curve.point_count() { span } else { 0 }, curve.dimension())
        } else if span < curve.span_count() {
            xyz(curve.span(span).start())
        } else {
            xyz(curve.span(span - 1).end())
        };
        Node::new(self.drawing, self.pen, point, 0.0).seen.map(DVec3::truncate)
    }
}

/// Along the axis on which two pixels differ most. A stroke breaks off where it leaves the view, so that is far.
#[inline]
fn apart(one: Option<DVec2>, other: Option<DVec2>) -> f64 {
    one.zip(other).map_or(f64::INFINITY, |(one, other)| (one - other).abs().max_element())
}

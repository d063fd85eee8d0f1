//! Curves as one list of the spans that move, ready to be searched.

use std::ops::Range;

use glam::DVec3;

use crate::curve::{
    Curve, CurveError,
    box_tree::{Aabb, BoxTree},
    error::require,
    net::{Net, SpaceNet},
};

/// One span of a [`Trace`].
pub(in crate::curve) struct Link {
    /// In offsets from `origin`.
    pub net: SpaceNet,
    pub origin: DVec3,
    pub bounds: Aabb,
    pub trace: usize,
    /// Its index among the curve's spans.
    pub span: usize,
    /// Links that join have consecutive positions, and a jump skips one.
    pub position: f64,
}

impl Link {
    #[inline]
    pub fn new(net: SpaceNet, origin: DVec3, trace: usize, span: usize, position: f64) -> Self {
        let own = net.bounds();
        Self { bounds: Aabb { min: own.min + origin, max: own.max + origin }, net, origin, trace, span, position }
    }
}

/// A curve without its spans of no length, which would each meet all that the others meet.
pub(in crate::curve) struct Trace {
    pub links: Range<usize>,
    pub is_closed: bool,
    pub tolerance: f64,
}

/// A point on a link.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(in crate::curve) struct Place {
    pub link: usize,
    pub local: f64,
}

#[derive(Default)]
pub(in crate::curve) struct Traces {
    pub links: Vec<Link>,
    pub traces: Vec<Trace>,
}

/// The distance within which two computed points of something in this box count as one.
#[inline]
pub(in crate::curve) fn rounding(bounds: &Aabb) -> f64 {
    (1e-12 * bounds.size() + 8.0 * f64::EPSILON * bounds.magnitude()).max(1e-300)
}

#[inline]
pub(super) fn check_tolerance(tolerance: f64) -> Result<(), CurveError> {
    require((0.0..=Curve::MAX_COORDINATE).contains(&tolerance), "the tolerance", tolerance, "from 0 to 1e100")
}

impl Traces {
    pub fn of(curves: &[&Curve], tolerance: f64) -> Result<Self, CurveError> {
        check_tolerance(tolerance)?;
        let span_count: usize = curves.iter().map(|curve| curve.span_count()).sum();
        let mut traces = Self { links: Vec::with_capacity(span_count), traces: Vec::with_capacity(curves.len()) };
        for batch in curves.chunks(64) {
            // Curves lie all over memory. In this short loop, their misses of the cache overlap.
            for curve in batch {
                std::hint::black_box((curve.family(), curve.stored().position(0, curve.dimension())));
                if curve.dimension() > 3 {
                    return Err(CurveError::TooManyDimensions { found: curve.dimension() });
                }
            }
            batch.iter().for_each(|curve| traces.add(curve, tolerance));
        }
        Ok(traces)
    }

    fn add(&mut self, curve: &Curve, mut tolerance: f64) {
        let first = self.links.len();
        let mut bounds = Aabb::EMPTY;
        for span in 0..curve.span_count() {
            let (origin, net) = SpaceNet::local(curve, span);
            let mut link = Link::new(net, origin, self.traces.len(), span, 0.0);
            bounds = bounds.union(link.bounds);
            if let Some(last) = self.links[first..].last() {
                let jumps = curve.jumps_before(span);
                if !jumps && link.bounds.size() == 0.0 {
                    continue;
                }
                link.position = last.position + if jumps { 2.0 } else { 1.0 };
                if !jumps && last.bounds.size() == 0.0 {
                    link.position = last.position;
                    self.links.pop();
                } else if !jumps {
                    tolerance = tolerance.max(crack(last, &link));
                }
            }
            self.links.push(link);
        }
        let links = first..self.links.len();
        if curve.is_closed() {
            tolerance = tolerance.max(crack(&self.links[links.end - 1], &self.links[first]));
        }
        self.traces.push(Trace { links, is_closed: curve.is_closed(), tolerance: tolerance.max(rounding(&bounds)) });
    }

    /// A tree of the links, whose boxes meet wherever two of them are within reach.
    pub fn tree(&self, links: Range<usize>) -> BoxTree {
        BoxTree::new(links.map(|link| self.padded(link)))
    }

    #[inline]
    pub fn padded(&self, link: usize) -> Aabb {
        self.links[link].bounds.grown(2.0 * self.trace_of(link).tolerance)
    }

    #[inline]
    pub fn trace_of(&self, link: usize) -> &Trace {
        &self.traces[self.links[link].trace]
    }

    #[inline]
    pub fn reach(&self, [a, b]: [usize; 2]) -> f64 {
        2.0 * self.trace_of(a).tolerance.max(self.trace_of(b).tolerance)
    }

    /// The link that joins this one at its start, for an `end` of 0, or at its end, for 1.
    #[inline]
    pub fn neighbour(&self, link: usize, end: usize) -> Option<usize> {
        let Trace { links, is_closed, .. } = self.trace_of(link);
        let outer = [links.start, links.end - 1];
        if link == outer[end] {
            return is_closed.then_some(outer[1 - end]);
        }
        let next = link + 2 * end - 1;
        ((self.links[next].position - self.links[link].position).abs() == 1.0).then_some(next)
    }

    /// The point at a place as an offset from `origin`, which keeps its digits far from zero.
    #[inline]
    pub fn offset(&self, place: Place, origin: DVec3) -> DVec3 {
        let link = &self.links[place.link];
        link.origin - origin + link.net.at(place.local)[0]
    }

    #[inline]
    pub fn point(&self, place: Place) -> DVec3 {
        self.offset(place, DVec3::ZERO)
    }

    /// The parameter at a place on its curve. Before a jump, it is the last that lies on this side.
    #[inline]
    pub fn parameter(&self, curve: &Curve, place: Place) -> f64 {
        let span = self.links[place.link].span;
        let t = curve.parameter(span, place.local);
        let jumps = place.local == 1.0 && span + 1 < curve.span_count() && curve.jumps_before(span + 1);
        if jumps { t.next_down() } else { t }
    }
}

/// Spans count as joined across a small gap, through which no other curve may slip unseen.
fn crack(before: &Link, after: &Link) -> f64 {
    (after.origin - before.origin + after.net.start() - before.net.end()).length()
}

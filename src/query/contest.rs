//! Which of the strokes near a pixel a hit test gives: the nearest, and of those that are as near, the one on top.

use crate::CurveId;

/// The place on a curve that is nearest to a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub(crate) curve: CurveId,
    pub(crate) t: f64,
    pub(crate) point: [f64; 3],
    pub(crate) distance: f64,
}

impl Hit {
    /// The curve.
    pub fn curve(&self) -> CurveId {
        self.curve
    }

    /// The curve's parameter there.
    pub fn t(&self) -> f64 {
        self.t
    }

    /// The point on the curve, in world coordinates.
    pub fn point(&self) -> [f64; 3] {
        self.point
    }

    /// How many pixels away the curve's centre line is.
    pub fn distance(&self) -> f64 {
        self.distance
    }
}

pub(super) struct Candidate {
    pub hit: Hit,
    pub rank: u64,
    /// Pixels to the stroke's edge; 0 on the stroke.
    pub gap: f64,
    /// World units along the line of sight.
    pub depth: f64,
    /// The distance to the centre line in world units.
    pub offset: f64,
}

/// The winner does not depend on the order in which the candidates enter.
pub(super) struct Contest {
    has_depth: bool,
    /// The least gap so far, and the candidates that have it.
    pub gap: f64,
    leaders: Vec<Candidate>,
    /// Among those, the depth and the offset of the frontmost, and the highest rank.
    front: [f64; 2],
    top: u64,
}

impl Contest {
    pub fn new(has_depth: bool, greatest_gap: f64) -> Self {
        Self { has_depth, gap: greatest_gap, leaders: Vec::new(), front: [f64::INFINITY, 0.0], top: 0 }
    }

    pub fn enter(&mut self, candidate: Candidate) {
        if candidate.gap < self.gap {
            *self = Self::new(self.has_depth, candidate.gap);
        }
        if candidate.gap == self.gap {
            if [candidate.depth, candidate.offset] < self.front {
                self.front = [candidate.depth, candidate.offset];
            }
            self.top = self.top.max(candidate.rank);
            self.leaders.push(candidate);
        }
    }

    /// Whether a stroke at this depth and offset lies behind the frontmost leader. Curves on one surface differ
    /// in depth by no more than they are apart.
    pub fn hides(&self, depth: f64, offset: f64) -> bool {
        self.has_depth && depth - self.front[0] > 2.0 * (offset + self.front[1])
    }

    /// Whether a curve of this rank lies under one that the pixel is on.
    pub fn covers(&self, rank: u64) -> bool {
        !self.has_depth && self.gap == 0.0 && rank < self.top
    }

    pub fn winner(&self) -> Option<Hit> {
        let shown = self.leaders.iter().filter(|leader| !self.hides(leader.depth, leader.offset));
        shown
            .max_by(|a, b| a.rank.cmp(&b.rank).then(b.hit.distance.total_cmp(&a.hit.distance)))
            .map(|winner| winner.hit)
    }
}

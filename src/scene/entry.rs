//! What a scene keeps of one curve.

use std::sync::Arc;

use super::{Arrows, Cap, CurveId, Join, Stroke, live_points::LiveSlot};
use crate::{Curve, Family};

/// A stroke with more colours or widths than this takes long to prepare, beside a few spans.
const MOST_DIVISIBLE_STOPS: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub curve: Curve,
    pub stroke: Stroke,
    /// Higher ranks are drawn later.
    pub rank: u64,
    pub visible: bool,
    /// Set for a curve whose points a host's shader writes.
    pub live: Option<LiveSlot>,
    pub labels: Option<Arc<Labels>>,
    pub issuer: u64,
}

impl Entry {
    /// A visible curve, which gets its rank and its issuer when a scene takes it.
    #[inline]
    pub fn new(curve: Curve, stroke: Stroke) -> Self {
        Self { curve, stroke, rank: 0, visible: true, live: None, labels: None, issuer: 0 }
    }

    #[inline]
    pub(super) fn id_at(&self, index: usize) -> CurveId {
        CurveId { index: index as u64, issuer: self.issuer }
    }

    /// Whether the two, which have one index, are states of one curve in one place in the order.
    #[cfg(feature = "gpu")]
    pub fn has_place_of(&self, other: &Self) -> bool {
        (self.issuer, self.rank) == (other.issuer, other.rank)
    }

    /// Whether some of its spans can be drawn without work in proportion to all of them. Dashes and arrowheads
    /// need the whole length, and a spline with flat caps or corners its whole box.
    #[inline]
    pub fn is_divisible(&self) -> bool {
        let stroke = &self.stroke;
        let is_round = stroke.cap() == Cap::Round && stroke.join() == Join::Round;
        let is_unbroken = stroke.dashes().is_empty() && stroke.arrows() == Arrows::None;
        is_unbroken
            && stroke.stop_count() <= MOST_DIVISIBLE_STOPS
            && (is_round || self.curve.family() == Family::Polyline)
    }
}

/// A name and a layer. They lie behind one pointer, since most curves have neither, and those of a layer can share it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Labels {
    pub name: Option<Arc<str>>,
    pub layer: Option<Arc<str>>,
}

impl Labels {
    /// These labels for an entry. `latest` is what the last call gave, which is shared if it is equal.
    pub fn shared(self, latest: &mut Option<Arc<Self>>) -> Option<Arc<Self>> {
        if self.name.is_none() && self.layer.is_none() {
            return None;
        }
        if latest.as_deref() != Some(&self) {
            *latest = Some(Arc::new(self));
        }
        latest.clone()
    }
}

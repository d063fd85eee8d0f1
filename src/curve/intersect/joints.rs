//! Crossings that no two curves make alone: a curve passes through the point where two others join end to end.

use super::{
    assemble::{Manner, Meeting},
    sides,
    traces::{Place, Traces},
};
use crate::platform::Sort;

impl Traces {
    /// The place on a curve and the end of another that lies on it, if a meeting is that.
    ///
    /// Where only ends meet, nothing says which continues which, so they make no crossing.
    pub(in crate::curve) fn landing(&self, Meeting { places, manner }: Meeting) -> Option<[Place; 2]> {
        let reach = self.reach(places.map(|place| place.link));
        match (manner, places.map(|place| self.free_end_near(place, reach))) {
            (Manner::Touch, [None, Some(end)]) => Some([places[0], end]),
            (Manner::Touch, [Some(end), None]) => Some([places[1], end]),
            _ => None,
        }
    }

    /// One [`landing`](Self::landing) for each place at which ends come from both sides of a curve.
    pub(in crate::curve) fn crossings_at_joints(&self, mut landings: Vec<[Place; 2]>) -> Vec<[Place; 2]> {
        landings.stable_sort_by(|a, b| a[0].link.cmp(&b[0].link).then(a[0].local.total_cmp(&b[0].local)));
        let mut crossings: Vec<[Place; 2]> = Vec::new();
        for along in landings.chunk_by_mut(|a, b| self.links[a[0].link].trace == self.links[b[0].link].trace) {
            let are_together = |a: &[Place; 2], b: &[Place; 2]| {
                self.point(a[1]).distance(self.point(b[1])) <= self.reach([a[1].link, b[1].link])
            };
            // The ends at a seam lie on both sides of it.
            let first_count = along.chunk_by(are_together).next().map_or(0, <[_]>::len);
            if are_together(&along[0], &along[along.len() - 1]) {
                along.rotate_left(first_count);
            }
            for joint in along.chunk_by(are_together) {
                let [through, end] = joint[0];
                let is_opposite = |other: &[Place; 2]| sides::lie_on_both_sides(self, through, [end, other[1]]);
                crossings.extend(joint[1..].iter().any(is_opposite).then_some(joint[0]));
            }
        }
        crossings
    }

    /// The end of a link that nothing continues, if a place is within reach of it.
    fn free_end_near(&self, place: Place, reach: f64) -> Option<Place> {
        let end = usize::from(place.local > 0.5);
        let at_end = Place { local: end as f64, ..place };
        let is_near = || place == at_end || self.point(place).distance(self.point(at_end)) <= reach;
        (self.neighbour(place.link, end).is_none() && is_near()).then_some(at_end)
    }
}

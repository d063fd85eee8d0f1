//! A place where two spans are near each other, and how such places join up.
//!
//! A search finds all pairs of parameters at which the curves are within its *reach*, which is twice
//! the tolerance. Each connected set of such pairs is one intersection, if it also comes within the
//! tolerance. With a single threshold, rounding would break a set into many where it grazes that.

use crate::platform::Sort;

/// A range of the parameter on each of two spans or curves.
pub(super) type Zones = [[f64; 2]; 2];

#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    /// The parameters at which the spans are nearest.
    pub at: [f64; 2],
    /// The distance there, as a share of the reach.
    pub distance: f64,
    /// These hold all parameters nearby at which the spans are within reach.
    pub zones: Zones,
    /// If the spans pass at a clear angle, whether the second heads to the left of the first.
    pub heads_left: Option<bool>,
    /// The parameters at the two ends of a stretch that the spans share, in the first one's order.
    pub overlap: Option<[[f64; 2]; 2]>,
}

impl Contact {
    /// The largest `distance` that is within the tolerance.
    pub const MEETS: f64 = 0.5;

    /// The contact on two whole spans, of which it names these ranges.
    #[inline]
    pub fn within(self, ranges: Zones) -> Self {
        let place = |side: usize, t: f64| ranges[side][0] + (ranges[side][1] - ranges[side][0]) * t;
        let pair = |[s, t]: [f64; 2]| [place(0, s), place(1, t)];
        let zone = |side: usize| [place(side, self.zones[side][0]), place(side, self.zones[side][1])];
        Self { at: pair(self.at), zones: [zone(0), zone(1)], overlap: self.overlap.map(|ends| ends.map(pair)), ..self }
    }

    #[inline]
    pub fn reaches_an_end(&self) -> bool {
        self.zones.iter().any(|zone| zone[0] <= 0.0 || zone[1] >= 1.0)
    }

    /// The contact with the least rank stands for its group. An end of a span wins over a place
    /// that only rounding makes nearer.
    pub fn rank(&self) -> f64 {
        let ends = self.at.iter().filter(|&&t| t == 0.0 || t == 1.0).count();
        self.distance - 1e-3 * ends as f64
    }
}

#[inline]
pub(super) fn touch(a: [f64; 2], b: [f64; 2]) -> bool {
    a[0] <= b[1] && b[0] <= a[1]
}

/// Sorts `count` things into groups whose zones touch. A thing may have several zones, each listed
/// with its index. The result has a pair of a group and a thing for each thing, in order.
pub(super) fn groups(mut zones: Vec<(Zones, usize)>, count: usize) -> Vec<(usize, usize)> {
    let mut parents: Vec<usize> = (0..count).collect();
    zones.unstable_sort_by(|a, b| a.0[0][0].total_cmp(&b.0[0][0]));
    // The front of the list holds the zones that the sweep has not yet left.
    let mut open: usize = 0;
    for next in 0..zones.len() {
        let (own, index) = zones[next];
        let mut kept: usize = 0;
        for earlier in 0..open {
            let (other, other_index) = zones[earlier];
            if other[0][1] < own[0][0] {
                continue;
            }
            if touch(own[1], other[1]) {
                let roots = [root(&mut parents, index), root(&mut parents, other_index)];
                parents[roots[0].max(roots[1])] = roots[0].min(roots[1]);
            }
            zones[kept] = zones[earlier];
            kept += 1;
        }
        zones[kept] = (own, index);
        open = kept + 1;
    }
    let mut members: Vec<(usize, usize)> = (0..count).map(|index| (root(&mut parents, index), index)).collect();
    members.unstable_sort_by(Ord::cmp);
    members
}

fn root(parents: &mut [usize], mut index: usize) -> usize {
    while parents[index] != index {
        parents[index] = parents[parents[index]];
        index = parents[index];
    }
    index
}

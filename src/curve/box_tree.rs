//! A bounding volume hierarchy over boxes in f64, built along a Morton curve.

use std::ops::Range;

use glam::DVec3;
use smallvec::SmallVec;

use crate::platform::Sort;

/// A box with sides along the axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aabb {
    pub min: DVec3,
    pub max: DVec3,
}

impl Aabb {
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    #[inline]
    pub fn at(point: DVec3) -> Self {
        Self { min: point, max: point }
    }

    #[inline]
    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().map(Self::at).fold(Self::EMPTY, Self::union)
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    #[inline]
    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        // One comparison of the widest gap is quicker than six, whose results would have to be combined.
        let gaps = (self.min - other.max).max(other.min - self.max);
        let wider = |a: f64, b: f64| if a > b { a } else { b };
        wider(wider(gaps.x, gaps.y), gaps.z) <= 0.0
    }

    /// The length of the longest side.
    #[inline]
    pub fn size(&self) -> f64 {
        (self.max - self.min).max_element()
    }

    /// The largest absolute coordinate.
    #[inline]
    pub fn magnitude(&self) -> f64 {
        self.max.max(-self.min).max_element()
    }

    #[inline]
    pub fn distance_squared(&self, point: DVec3) -> f64 {
        (self.min - point).max(point - self.max).max(DVec3::ZERO).length_squared()
    }
}

/// A node's first child follows it in the list.
struct Node {
    bounds: Aabb,
    start: usize,
    end: usize,
    /// The index of the second child, or 0 in a leaf.
    second: usize,
}

/// Its queries name each box by its place in the list that the tree was built from.
pub(crate) struct BoxTree {
    nodes: Vec<Node>,
    items: Vec<(Aabb, usize)>,
}

const LEAF_SIZE: usize = 8;

impl BoxTree {
    pub fn new(boxes: impl IntoIterator<Item = Aabb>) -> Self {
        let items: Vec<(Aabb, usize)> = boxes.into_iter().zip(0..).collect();
        let mut tree = Self { nodes: Vec::with_capacity(items.len() / 3 + 1), items };
        tree.build(0, tree.items.len());
        tree
    }

    /// Sorts a range of the items on a grid that just covers them, and adds their nodes. A few are not worth sorting.
    fn build(&mut self, start: usize, end: usize) -> Aabb {
        let items = &mut self.items[start..end];
        if items.len() <= 3 * LEAF_SIZE {
            return self.add_leaf(start, end);
        }
        let centres = Aabb::around(items.iter().map(|(bounds, _)| bounds.min + bounds.max));
        let scale = 1023.0 / centres.size();
        let key = |((bounds, _), index): (&(Aabb, usize), u64)| {
            let cell = ((bounds.min + bounds.max - centres.min) * scale).as_u64vec3();
            (spread(cell.x) | spread(cell.y) << 1 | spread(cell.z) << 2) << INDEX_BITS | index
        };
        let mut keys: Vec<u64> = items.iter().zip(0..).map(key).collect();
        keys.sort_unstable();
        let sorted: Vec<(Aabb, usize)> = keys.iter().map(|key| items[(key % (1 << INDEX_BITS)) as usize]).collect();
        if sorted.len() == self.items.len() {
            self.items = sorted;
        } else {
            self.items[start..end].copy_from_slice(&sorted);
        }
        self.split(start, &keys, scale.is_finite())
    }

    /// Items that share a cell get a finer grid, unless their centres are all one point.
    fn split(&mut self, start: usize, keys: &[u64], can_refine: bool) -> Aabb {
        let end = start + keys.len();
        if keys.len() <= LEAF_SIZE {
            return self.add_leaf(start, end);
        }
        let middle = match (keys[0] ^ keys[keys.len() - 1]).ilog2() {
            bit if bit >= INDEX_BITS && can_refine => keys.partition_point(|key| key >> bit & 1 == 0),
            _ if can_refine => return self.build(start, end),
            _ => keys.len() / 2,
        };
        let index = self.nodes.len();
        self.nodes.push(Node { bounds: Aabb::EMPTY, start, end, second: 0 });
        let first = self.split(start, &keys[..middle], can_refine);
        self.nodes[index].second = self.nodes.len();
        self.nodes[index].bounds = first.union(self.split(start + middle, &keys[middle..], can_refine));
        self.nodes[index].bounds
    }

    fn add_leaf(&mut self, start: usize, end: usize) -> Aabb {
        let bounds = self.items[start..end].iter().map(|item| item.0).fold(Aabb::EMPTY, Aabb::union);
        self.nodes.push(Node { bounds, start, end, second: 0 });
        bounds
    }

    /// The indices of all boxes, in an order that keeps neighbours together.
    pub fn order(&self) -> impl Iterator<Item = usize> {
        self.items.iter().map(|item| item.1)
    }

    /// Visits each box that meets `query`.
    pub fn meeting(&self, query: &Aabb, mut visit: impl FnMut(usize)) {
        let mut waiting: SmallVec<[usize; 32]> = SmallVec::from_slice(&[0]);
        while let Some(index) = waiting.pop() {
            let node = &self.nodes[index];
            if !node.bounds.meets(query) {
                continue;
            }
            if node.second == 0 {
                self.items_of(node).iter().filter(|item| item.0.meets(query)).for_each(|item| visit(item.1));
            } else {
                waiting.push(node.second);
                waiting.push(index + 1);
            }
        }
    }

    /// Visits the boxes that are nearer to `point` than the squared distance `limit`, the near ones
    /// first. Each visit returns the limit from then on.
    pub fn nearest(&self, point: DVec3, mut limit: f64, mut visit: impl FnMut(usize) -> f64) {
        let mut waiting: SmallVec<[(f64, usize); 32]> = SmallVec::from_slice(&[(0.0, 0)]);
        while let Some((least, index)) = waiting.pop() {
            let node = &self.nodes[index];
            if least >= limit {
                continue;
            }
            if node.second != 0 {
                let [a, b] = [index + 1, node.second].map(|at| (self.nodes[at].bounds.distance_squared(point), at));
                waiting.extend(if a.0 < b.0 { [b, a] } else { [a, b] });
                continue;
            }
            let mut near: SmallVec<[(f64, usize); LEAF_SIZE]> =
                self.items_of(node).iter().map(|item| (item.0.distance_squared(point), item.1)).collect();
            near.unstable_sort_by(|a, b| a.0.total_cmp(&b.0));
            for (least, item) in near {
                if least < limit {
                    limit = visit(item);
                }
            }
        }
    }

    /// Visits each pair of boxes that meet, once, with the lower index first.
    pub fn pairs(&self, visit: impl FnMut(usize, usize)) {
        self.pairs_at(0..self.nodes.len(), visit);
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The [`pairs`](Self::pairs) whose lowest common node is one of these. Threads can share the nodes out.
    pub fn pairs_at(&self, nodes: Range<usize>, mut visit: impl FnMut(usize, usize)) {
        for (index, node) in nodes.clone().zip(&self.nodes[nodes]) {
            if node.second != 0 {
                self.pairs_between(index + 1, node.second, &mut visit);
                continue;
            }
            let items = self.items_of(node);
            for (place, item) in items.iter().enumerate() {
                pairs_with(item, &items[place + 1..], &mut visit);
            }
        }
    }

    fn pairs_between(&self, first: usize, second: usize, visit: &mut impl FnMut(usize, usize)) {
        let (a, b) = (&self.nodes[first], &self.nodes[second]);
        if !a.bounds.meets(&b.bounds) {
            return;
        }
        if a.second == 0 && b.second == 0 {
            for item in self.items_of(a).iter().filter(|item| item.0.meets(&b.bounds)) {
                pairs_with(item, self.items_of(b), visit);
            }
        } else if a.second == 0 || (b.second != 0 && a.end - a.start < b.end - b.start) {
            self.pairs_between(second, first, visit);
        } else {
            self.pairs_between(first + 1, second, visit);
            self.pairs_between(a.second, second, visit);
        }
    }

    #[inline]
    fn items_of(&self, node: &Node) -> &[(Aabb, usize)] {
        &self.items[node.start..node.end]
    }
}

#[inline]
fn pairs_with((bounds, own): &(Aabb, usize), others: &[(Aabb, usize)], visit: &mut impl FnMut(usize, usize)) {
    // Testing all before visiting any spares the processor a guess for each. A leaf has fewer boxes than bits.
    let mut meeting = others.iter().rev().fold(0u32, |bits, other| bits << 1 | u32::from(other.0.meets(bounds)));
    while meeting != 0 {
        let other = others[meeting.trailing_zeros() as usize].1;
        visit(other.min(*own), other.max(*own));
        meeting &= meeting - 1;
    }
}

/// A sorting key has an item's cell above this many bits of its index.
const INDEX_BITS: u32 = 34;

/// Moves each of the ten low bits to three times its place.
#[inline]
fn spread(cell: u64) -> u64 {
    const STEPS: [(u32, u64); 4] = [(16, 0x0300_00ff), (8, 0x0300_f00f), (4, 0x030c_30c3), (2, 0x0924_9249)];
    STEPS.iter().fold(cell & 0x3ff, |bits, (shift, mask)| (bits | bits << shift) & mask)
}

//! The trees of bounds of a large scene, which follow its edits.
//!
//! ```text
//! the main tree     all curves as they were when it was built
//! a block's tree    those of its curves that have moved since, are new, or are far wider than most
//! ```
//!
//! An index holds the blocks that it describes, so comparing pointers finds the edits. Each costs the tree of
//! one block, and the main tree is built again only once much of the scene has left it.

use std::{
    collections::BinaryHeap,
    fmt,
    ops::Range,
    sync::{Arc, Mutex, PoisonError},
};

use super::{
    CurveId, Entry, StyleOverrides,
    block::{BLOCK_LEN, Block},
    capsule::Capsule,
    extremes::Extremes,
    tree::{Tree, cluster_from},
};
use crate::{
    Error,
    platform::{Sort, threads::prelude::*},
};

/// The main tree is built again when more than one span in so many has moved.
const MOST_MOVED: u64 = 8;
/// The widest strokes of one block in so many may be outliers.
const OUTLYING_BLOCKS: usize = 16;

/// A bit for each slot of a block.
#[derive(Clone, Copy, Default)]
struct Slots([u64; BLOCK_LEN / 64]);

impl Slots {
    const ALL: Self = Self([u64::MAX; BLOCK_LEN / 64]);

    /// Whether none is set of up to 64 slots, from a multiple of 64 on.
    fn is_clear(&self, first: usize, count: usize) -> bool {
        self.0[first / 64].trailing_zeros() as usize >= count.min(64)
    }

    #[inline(always)]
    fn has(&self, slot: usize) -> bool {
        self.0[slot / 64] >> (slot % 64) & 1 != 0
    }

    fn set(&mut self, slot: usize, is_set: bool) {
        self.0[slot / 64] |= u64::from(is_set) << (slot % 64);
    }
}

/// How the trees hold one block.
#[derive(Clone, Default)]
struct Cover {
    block: Arc<Block>,
    /// The curves that the main tree does not hold as they are, and their spans.
    moved: Slots,
    moved_spans: u64,
    /// The curves for which the main tree does not answer.
    left_out: Slots,
    /// It answers for those of them that are visible.
    own: Option<Arc<Tree>>,
    extremes: Extremes,
}

pub(crate) struct Index {
    main: Option<Arc<Tree>>,
    /// How many spans the main tree was built on.
    main_spans: u64,
    /// The index after that of its last curve.
    main_end: usize,
    /// Of the strokes for which it answers.
    main_extremes: Extremes,
    /// A stroke that reaches further would widen the margin of all others, so its block's tree holds it.
    most_reach: [f32; 2],
    covers: Vec<Cover>,
    /// For each block that the main tree was built on, the curves for which it does not answer. It is empty if there are none.
    left_out: Vec<Slots>,
    /// The override that the extremes are for.
    width: Option<f32>,
}

/// The latest index of any clone of a scene.
#[derive(Clone, Default)]
pub(super) struct SharedIndex(Arc<Mutex<Option<Arc<Index>>>>);

impl fmt::Debug for SharedIndex {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("SharedIndex")
    }
}

impl SharedIndex {
    /// The lock is never held during work, which runs on other threads and may outlast a fork.
    pub fn of(&self, blocks: &[Arc<Block>], overrides: &StyleOverrides) -> Result<Arc<Index>, Error> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let latest: Option<Arc<Index>> = lock().clone();
        if let Some(latest) = latest.as_ref().filter(|latest| latest.describes(blocks, overrides)) {
            return Ok(Arc::clone(latest));
        }
        let index = Arc::new(Index::new(latest.as_deref(), blocks, overrides)?);
        *lock() = Some(Arc::clone(&index));
        Ok(index)
    }
}

/// A node of one of the trees.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Node {
    /// 0 is the main tree, and then come those of the blocks.
    tree: u32,
    level: u8,
    index: u32,
}

impl Node {
    #[inline(always)]
    pub fn is_cluster(self) -> bool {
        self.level == 0
    }

    /// So many further on in its level.
    #[inline(always)]
    pub fn sibling(self, steps: usize) -> Self {
        Self { index: self.index + steps as u32, ..self }
    }
}

/// Some consecutive spans of a curve.
#[derive(Clone)]
pub(crate) struct Stretch<'a> {
    pub id: CurveId,
    pub entry: &'a Entry,
    pub spans: Range<usize>,
}

impl Index {
    fn describes(&self, blocks: &[Arc<Block>], overrides: &StyleOverrides) -> bool {
        self.width == overrides.width()
            && self.covers.len() == blocks.len()
            && self.covers.iter().zip(blocks).all(|(cover, block)| Arc::ptr_eq(&cover.block, block))
    }

    fn new(earlier: Option<&Self>, blocks: &[Arc<Block>], overrides: &StyleOverrides) -> Result<Self, Error> {
        let spans: u64 = blocks.iter().map(|block| block.spans()).sum();
        let cover_then = |number: usize| earlier.and_then(|earlier| earlier.covers.get(number));
        let mut covers: Vec<Cover> = (blocks.par_iter().enumerate().with_min_len(64))
            .map(|(number, block)| Cover::new(cover_then(number), block, overrides))
            .collect();
        let moved_spans: u64 = covers.iter().map(|cover| cover.moved_spans).sum();
        let kept = earlier.filter(|earlier| moved_spans <= spans / MOST_MOVED && earlier.main_spans <= 2 * spans);
        let (main, main_spans): (Option<Arc<Tree>>, u64) = match kept {
            Some(earlier) => (earlier.main.clone(), earlier.main_spans),
            None => {
                covers.iter_mut().for_each(|cover| (cover.moved, cover.moved_spans) = Default::default());
                let curves = blocks.iter().enumerate().flat_map(|(number, block)| numbered(number, block));
                (Tree::new(curves.map(|(index, entry)| (index, &entry.curve)))?.map(Arc::new), spans)
            }
        };

        let end = blocks.last().map_or(0, |last| (blocks.len() - 1) * BLOCK_LEN + last.entries().len().max(1));
        let main_end = kept.map_or(end, |earlier| earlier.main_end);
        let most_reach: [f32; 2] =
            [0, 1].map(|units| 2.0 * usual(covers.iter().map(|cover| cover.extremes.reach[units])));
        let is_sorted_out = |number: usize, now: &Cover| -> bool {
            kept.zip(cover_then(number)).is_some_and(|(earlier, then)| {
                let has_no_outlier =
                    !then.extremes.reaches_past(earlier.most_reach) && !now.extremes.reaches_past(most_reach);
                let has_same_limit = earlier.most_reach == most_reach && earlier.width == overrides.width();
                Arc::ptr_eq(&then.block, &now.block) && (has_no_outlier || has_same_limit)
            })
        };
        let stale: Vec<(usize, &mut Cover)> =
            covers.iter_mut().enumerate().filter(|(number, cover)| !is_sorted_out(*number, cover)).collect();
        stale.into_par_iter().try_for_each(|(number, cover)| cover.sort_out(number, most_reach, overrides))?;

        let all = covers.iter().map(|cover| cover.extremes).fold(Extremes::default(), Extremes::union);
        let main_extremes = Extremes { reach: [0, 1].map(|units| all.reach[units].min(most_reach[units])), ..all };
        let of_block = |number: usize| covers.get(number).map_or(Slots::ALL, |cover| cover.left_out);
        let mut left_out: Vec<Slots> = (0..main_end.div_ceil(BLOCK_LEN)).map(of_block).collect();
        if (0..main_end)
            .step_by(64)
            .all(|first| left_out[first / BLOCK_LEN].is_clear(first % BLOCK_LEN, main_end - first))
        {
            left_out.clear();
        }
        Ok(Self { main, main_spans, main_end, left_out, main_extremes, most_reach, covers, width: overrides.width() })
    }

    pub fn roots(&self) -> impl Iterator<Item = Node> {
        let trees = std::iter::once(&self.main).chain(self.covers.iter().map(|cover| &cover.own));
        (0..).zip(trees).filter_map(|(tree, own)| Some(Node { tree, level: own.as_ref()?.height(), index: 0 }))
    }

    #[inline(always)]
    fn tree(&self, node: Node) -> &Tree {
        let tree = if node.tree == 0 { &self.main } else { &self.covers[node.tree as usize - 1].own };
        tree.as_deref().expect("a node comes from a tree")
    }

    /// Of the strokes below a node.
    #[inline(always)]
    pub fn extremes(&self, node: Node) -> &Extremes {
        if node.tree == 0 { &self.main_extremes } else { &self.covers[node.tree as usize - 1].extremes }
    }

    #[inline(always)]
    pub fn capsule(&self, node: Node) -> Capsule {
        self.tree(node).capsule(node.level, node.index)
    }

    /// The capsules of a node and of the next in its level.
    #[cfg(feature = "raster")]
    #[inline(always)]
    pub fn capsules<S: fearless_simd::Simd, V: crate::platform::Doubles<S>>(
        &self,
        simd: S,
        first: Node,
    ) -> super::capsule::Capsules<V> {
        self.tree(first).capsules(simd, first.level, first.index)
    }

    /// The first child of a node that is no cluster, and how many it has.
    #[inline(always)]
    pub fn family(&self, node: Node) -> (Node, usize) {
        let children = self.tree(node).children(node.level, node.index);
        (Node { level: node.level - 1, index: children.start, ..node }, children.len())
    }

    /// False for a cluster that is hidden or out of date.
    #[inline(always)]
    pub fn is_current(&self, node: Node) -> bool {
        self.left_out.is_empty() || node.level > 0 || node.tree > 0 || {
            let curve = self.cluster(node)[0] as usize;
            !self.left_out[curve / BLOCK_LEN].has(curve % BLOCK_LEN)
        }
    }

    /// Those that are current.
    #[inline(always)]
    fn children(&self, node: Node) -> impl Iterator<Item = (Node, Capsule)> {
        let (first, count) = self.family(node);
        let children = (0..count).map(move |steps| first.sibling(steps));
        children.filter(|&child| self.is_current(child)).map(|child| (child, self.capsule(child)))
    }

    /// Where the capsules of a node's children lie.
    #[cfg(feature = "raster")]
    #[inline(always)]
    pub fn memory_of_children(&self, node: Node) -> &[u8] {
        self.tree(node).memory_of_children(node.level, node.index)
    }

    /// The index of a cluster's curve, and its first span.
    #[inline(always)]
    pub fn cluster(&self, node: Node) -> [u32; 2] {
        self.tree(node).cluster(node.index)
    }

    /// Where the entry of a cluster's curve lies. Finding that reads none of it.
    #[inline(always)]
    pub fn slot(&self, [curve, _]: [u32; 2]) -> &Option<Entry> {
        &self.covers[curve as usize / BLOCK_LEN].block.entries()[curve as usize % BLOCK_LEN]
    }

    #[inline(always)]
    pub fn stretch(&self, cluster @ [curve, first_span]: [u32; 2]) -> Stretch<'_> {
        let entry = self.slot(cluster).as_ref().expect("only current clusters are handed out");
        Stretch { id: entry.id_at(curve as usize), entry, spans: cluster_from(&entry.curve, first_span as usize) }
    }

    /// The visible curves that have a cluster which `may_hold` accepts with all that lie above it, in drawing order.
    pub fn candidates(&self, may_hold: impl Fn(&Capsule, &Extremes) -> bool) -> Vec<(CurveId, &Entry)> {
        let mut found: Vec<Slots> = vec![Slots::default(); self.covers.len()];
        let mut waiting: Vec<Node> = self.roots().collect();
        while let Some(node) = waiting.pop() {
            for (child, _) in self.children(node).filter(|(_, capsule)| may_hold(capsule, self.extremes(node))) {
                if child.is_cluster() {
                    let curve = self.cluster(child)[0] as usize;
                    found[curve / BLOCK_LEN].set(curve % BLOCK_LEN, true);
                } else {
                    waiting.push(child);
                }
            }
        }
        let blocks = self.covers.iter().zip(&found).enumerate().filter(|(_, (_, slots))| slots.0 != Slots::default().0);
        let mut curves: Vec<(CurveId, &Entry)> = Vec::new();
        for (number, (cover, slots)) in blocks {
            let own = numbered(number, &cover.block).filter(|&(index, _)| slots.has(index as usize % BLOCK_LEN));
            curves.extend(own.map(|(index, entry)| (entry.id_at(index as usize), entry)));
        }
        curves.stable_sort_by_key(|(_, entry)| entry.rank);
        curves
    }

    /// Branch and bound. `promise` gives how good anything in a capsule can be, where greater is better; or `None`
    /// if nothing in it can improve on `best`. The most promising clusters are visited first.
    pub fn search<T, E>(
        &self,
        best: &mut T,
        promise: impl Fn(&T, &Capsule, &Extremes) -> Option<f64>,
        mut visit: impl FnMut(&mut T, Stretch<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut waiting: BinaryHeap<(i64, Node)> = self.roots().map(|root| (i64::MAX, root)).collect();
        while let Some((_, node)) = waiting.pop() {
            // The best may have improved while this one waited.
            if promise(best, &self.capsule(node), self.extremes(node)).is_none() {
                continue;
            } else if node.is_cluster() {
                visit(best, self.stretch(self.cluster(node)))?;
                continue;
            }
            for (child, capsule) in self.children(node) {
                waiting.extend(promise(best, &capsule, self.extremes(node)).map(|promise| (in_order(promise), child)));
            }
        }
        Ok(())
    }
}

/// A whole number that sorts as the float does.
fn in_order(number: f64) -> i64 {
    let bits = number.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

/// The entries of a block with the indices of their ids.
fn numbered(number: usize, block: &Block) -> impl Iterator<Item = (u32, &Entry)> + Clone {
    let slots = (number * BLOCK_LEN..).zip(block.entries());
    slots.filter_map(|(index, slot)| Some((index as u32, slot.as_ref()?)))
}

/// The greatest of the numbers that is no outlier.
fn usual(numbers: impl Iterator<Item = f32>) -> f32 {
    let mut numbers: Vec<f32> = numbers.chain([0.0]).collect();
    let place = numbers.len() - 1 - numbers.len() / OUTLYING_BLOCKS;
    *numbers.select_nth_unstable_by(place, f32::total_cmp).1
}

impl Cover {
    /// It finds what has moved. If the block has changed, it has yet to be [sorted out](Self::sort_out).
    fn new(then: Option<&Self>, block: &Arc<Block>, overrides: &StyleOverrides) -> Self {
        let extremes = block.extremes(overrides);
        if let Some(then) = then.filter(|then| Arc::ptr_eq(&then.block, block)) {
            return Self { extremes, ..then.clone() };
        }
        let mut cover = Self { block: Arc::clone(block), extremes, ..Self::default() };
        for (slot, now) in numbered(0, block).map(|(slot, now)| (slot as usize, now)) {
            let held =
                then.filter(|then| !then.moved.has(slot)).and_then(|then| then.block.entries().get(slot)?.as_ref());
            if !held.is_some_and(|held| held.curve.shares_points_with(&now.curve)) {
                cover.moved.set(slot, true);
                cover.moved_spans += now.curve.span_count() as u64;
            }
        }
        cover
    }

    /// Gives each visible curve to the main tree or to the block's own.
    fn sort_out(&mut self, number: usize, most_reach: [f32; 2], overrides: &StyleOverrides) -> Result<(), Error> {
        let has_outliers = self.extremes.reaches_past(most_reach);
        let mut restyler = overrides.restyler();
        let mut own: Vec<(u32, &crate::Curve)> = Vec::new();
        let mut in_main = Slots::default();
        for (index, entry) in numbered(number, &self.block).filter(|(_, entry)| entry.visible) {
            let slot = index as usize % BLOCK_LEN;
            let is_outlier = has_outliers && Extremes::of(restyler.apply(&entry.stroke)).reaches_past(most_reach);
            if is_outlier || self.moved.has(slot) {
                own.push((index, &entry.curve));
            } else {
                in_main.set(slot, true);
            }
        }
        self.left_out = Slots(in_main.0.map(|word| !word));
        self.own = Tree::new(own.into_iter())?.map(Arc::new);
        Ok(())
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/scale.md")]
struct Manual;

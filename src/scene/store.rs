//! The retained scene.
//!
//! Curves sit in shared blocks that are copied on the first write, so a clone of a scene is a
//! cheap snapshot. Whoever holds one finds what has changed since by comparing block pointers,
//! and the scene needs no log of its edits.

use std::{
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use super::{
    CurveId, Entry, Stroke, StyleOverrides,
    block::{BLOCK_LEN, Block},
    error::{MAX_COORDINATE, at_most},
    index::{Index, SharedIndex},
};
use crate::{
    Curve, CurveError, Error, Point,
    curve::{Form, Stored, pool_of},
    platform::{Sort, threads::prelude::*},
};

/// Curves with strokes, in drawing order: later ones lie over earlier ones.
///
/// A failed edit changes nothing. Clones share their data until one is edited, so keeping a clone
/// is a cheap way to undo.
#[derive(Debug)]
pub struct Scene {
    /// Shared with its clones.
    #[cfg_attr(not(feature = "gpu"), allow(dead_code))]
    pub(crate) lineage: u64,
    /// Its own, since a clone hands out the same indices.
    issuer: u64,
    blocks: Vec<Arc<Block>>,
    len: usize,
    next_index: u64,
    next_rank: u64,
    /// Shared with its clones, so that a tree which one of them builds serves all.
    index: SharedIndex,
    /// They apply to each stroke as it is drawn.
    pub(crate) overrides: StyleOverrides,
}

/// A number that no other call in this process gets, and never 0.
pub(crate) fn unique() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Default for Scene {
    fn default() -> Self {
        let issuer = unique();
        Self {
            lineage: issuer,
            issuer,
            blocks: Vec::new(),
            len: 0,
            next_index: 0,
            next_rank: 0,
            index: SharedIndex::default(),
            overrides: StyleOverrides::default(),
        }
    }
}

impl Clone for Scene {
    fn clone(&self) -> Self {
        Self {
            issuer: unique(),
            blocks: self.blocks.clone(),
            index: self.index.clone(),
            overrides: self.overrides.clone(),
            ..*self
        }
    }
}

impl Scene {
    /// The largest magnitude of a coordinate that can be drawn.
    pub const MAX_COORDINATE: f64 = MAX_COORDINATE;
    /// The most control points of one curve.
    pub const MAX_POINTS: usize = 1 << 28;

    /// An empty scene.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of curves, hidden ones included.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no curve.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds a curve of up to three dimensions on top of the others.
    pub fn add(&mut self, curve: Curve, stroke: Stroke) -> Result<CurveId, Error> {
        Self::check(&curve, &stroke)?;
        Ok(self.push(Entry::new(curve, stroke)))
    }

    /// Refuses what cannot be drawn.
    pub(crate) fn check(curve: &Curve, stroke: &Stroke) -> Result<(), Error> {
        stroke.validate()?;
        check_drawable(curve)
    }

    /// Adds curves with one stroke. With [`Curve::polylines`] or [`Curve::repeated_on`], no curve needs an allocation.
    pub fn add_many(&mut self, curves: Vec<Curve>, stroke: &Stroke) -> Result<Vec<CurveId>, Error> {
        stroke.validate()?;
        curves.iter().try_for_each(check_drawable)?;
        let first = self.next_index;
        let mut curves = curves.into_iter();
        self.extend(curves.len(), || Entry::new(curves.next().expect("they were counted"), stroke.clone()));
        Ok((first..self.next_index).map(|index| CurveId { index, issuer: self.issuer }).collect())
    }

    /// Removes a curve and returns it. Its id is stale from then on.
    pub fn remove(&mut self, id: CurveId) -> Result<Curve, Error> {
        let curve = self.curve(id)?.clone();
        Arc::make_mut(&mut self.blocks[id.index as usize / BLOCK_LEN])
            .edit(id.index as usize % BLOCK_LEN, |slot| *slot = None);
        self.len -= 1;
        Ok(curve)
    }

    /// The id with this [`index`](CurveId::index), if its curve is in the scene.
    #[inline]
    pub fn id_at(&self, index: u64) -> Option<CurveId> {
        let index = usize::try_from(index).ok()?;
        Some(self.blocks.get(index / BLOCK_LEN)?.entries().get(index % BLOCK_LEN)?.as_ref()?.id_at(index))
    }

    /// The curve with this id.
    #[inline]
    pub fn curve(&self, id: CurveId) -> Result<&Curve, Error> {
        Ok(&self.entry(id)?.curve)
    }

    /// The stroke of the curve with this id.
    #[inline]
    pub fn stroke(&self, id: CurveId) -> Result<&Stroke, Error> {
        Ok(&self.entry(id)?.stroke)
    }

    /// Whether the curve is drawn.
    #[inline]
    pub fn is_visible(&self, id: CurveId) -> Result<bool, Error> {
        Ok(self.entry(id)?.visible)
    }

    /// All curves in drawing order, hidden ones included.
    pub fn iter(&self) -> impl Iterator<Item = (CurveId, &Curve, &Stroke)> {
        self.entries().map(|(id, entry)| (id, &entry.curve, &entry.stroke))
    }

    /// The ids of all curves in drawing order, hidden ones included.
    pub fn ids(&self) -> impl Iterator<Item = CurveId> {
        self.entries().map(|(id, _)| id)
    }

    /// The [`index`](CurveId::index) that the next curve will get.
    pub fn next_index(&self) -> u64 {
        self.next_index
    }

    /// A clone that is drawn, framed and searched with parts of every stroke replaced, in place of any earlier
    /// overrides. It rewrites nothing, so [`stroke`](Self::stroke) still gives a curve's own.
    pub fn with_overrides(&self, overrides: StyleOverrides) -> Result<Self, Error> {
        overrides.apply(&Stroke::default()).validate()?;
        Ok(Self { overrides, ..self.clone() })
    }

    /// The scene with its overrides written into its strokes.
    #[cfg(any(feature = "gpu", feature = "io"))]
    pub(crate) fn restyled(&self) -> std::borrow::Cow<'_, Self> {
        use std::borrow::Cow;

        if self.overrides.is_empty() {
            return Cow::Borrowed(self);
        }
        let mut scene = Self { overrides: StyleOverrides::default(), ..self.clone() };
        scene.blocks.iter_mut().for_each(|block| Arc::make_mut(block).restyle(&self.overrides));
        Cow::Owned(scene)
    }

    /// A clone without overrides, with other entries in each block's slots, and with a tree of its own.
    #[cfg(all(feature = "io", feature = "raster"))]
    pub(crate) fn with_entries(&self, blocks: Vec<Vec<Option<Entry>>>) -> Self {
        Self {
            len: blocks.iter().flatten().flatten().count(),
            blocks: blocks.into_iter().map(|entries| Arc::new(Block::of(entries))).collect(),
            issuer: unique(),
            index: SharedIndex::default(),
            overrides: StyleOverrides::default(),
            ..*self
        }
    }

    /// Replaces a curve, which keeps its id, stroke and place in the order.
    pub fn set_curve(&mut self, id: CurveId, curve: Curve) -> Result<(), Error> {
        self.set_curves(&[id], vec![curve])
    }

    /// Restyles a curve.
    pub fn set_stroke(&mut self, id: CurveId, stroke: Stroke) -> Result<(), Error> {
        stroke.validate()?;
        self.edit(id, |entry| entry.stroke = stroke)
    }

    /// Shows or hides a curve.
    pub fn set_visible(&mut self, id: CurveId, visible: bool) -> Result<(), Error> {
        self.edit(id, |entry| entry.visible = visible)
    }

    /// Draws a curve over all others.
    pub fn bring_to_front(&mut self, id: CurveId) -> Result<(), Error> {
        let rank = self.next_rank;
        self.edit(id, |entry| entry.rank = rank)?;
        self.next_rank += 1;
        Ok(())
    }

    /// Moves one control point, as [`Curve::with_control_point`] does.
    pub fn set_control_point(&mut self, id: CurveId, index: usize, point: impl Into<Point>) -> Result<(), Error> {
        self.set_curve(id, self.curve(id)?.with_control_point(index, point)?)
    }

    /// Moves all control points of many curves. `coordinates` holds those of each curve in turn,
    /// as [`Curve::coordinates`] gives them. No curve but a path needs an allocation.
    pub fn set_coordinates(&mut self, ids: &[CurveId], coordinates: &[impl Into<f64> + Copy]) -> Result<(), Error> {
        let len_of = |curve: &Curve| curve.point_count() * curve.dimension();
        let expected: usize = ids.iter().map(|&id| self.curve(id).map(len_of)).sum::<Result<usize, Error>>()?;
        if expected != coordinates.len() {
            return Err(CurveError::WrongCount { what: "coordinates", expected, found: coordinates.len() }.into());
        }
        let (pool, mut start) = (pool_of(coordinates), 0);
        self.update(ids, |curve| {
            let moved = curve.on_pool(&pool, start);
            start += len_of(curve);
            moved
        })
    }

    /// Replaces each curve of a group by what `change` makes of it: all of them, or none.
    ///
    /// This is how a group is moved, turned or scaled.
    pub fn update(
        &mut self,
        ids: &[CurveId],
        mut change: impl FnMut(&Curve) -> Result<Curve, CurveError>,
    ) -> Result<(), Error> {
        let mut curves: Vec<Curve> = Vec::with_capacity(ids.len());
        for &id in ids {
            curves.push(change(self.curve(id)?)?);
        }
        self.set_curves(ids, curves)
    }

    pub(super) fn set_curves(&mut self, ids: &[CurveId], curves: Vec<Curve>) -> Result<(), Error> {
        for (&id, curve) in ids.iter().zip(&curves) {
            check_drawable(curve)?;
            if self.entry(id)?.live.is_some() {
                return Err(Error::NotLive {
                    reason: "its points belong to the host's shader; remove it and add another",
                });
            }
        }
        for (&id, curve) in ids.iter().zip(curves) {
            self.edit(id, |entry| entry.curve = curve)?;
        }
        Ok(())
    }

    /// The entry has been checked.
    pub(crate) fn push(&mut self, entry: Entry) -> CurveId {
        let id = CurveId { index: self.next_index, issuer: self.issuer };
        let mut entry = Some(entry);
        self.extend(1, || entry.take().expect("it is taken once"));
        id
    }

    /// It asks only once for each block whether a clone shares it.
    #[inline]
    fn extend(&mut self, count: usize, mut next: impl FnMut() -> Entry) {
        let end = self.next_index + count as u64;
        while self.next_index < end {
            let index = self.next_index as usize / BLOCK_LEN;
            if index == self.blocks.len() {
                // A scene that has filled one block is likely to fill the next.
                self.blocks.push(Arc::new(Block::with_capacity(if index == 0 { 0 } else { BLOCK_LEN })));
            }
            let block = Arc::make_mut(&mut self.blocks[index]);
            let count = end.min(((index + 1) * BLOCK_LEN) as u64) - self.next_index;
            let (first, issuer) = (self.next_rank, self.issuer);
            block.extend((0..count as usize).map(|place| Entry { rank: first + place as u64, issuer, ..next() }));
            self.len += count as usize;
            self.next_index += count;
            self.next_rank += count;
        }
    }

    #[inline]
    pub(crate) fn entry(&self, id: CurveId) -> Result<&Entry, Error> {
        let block = self.blocks.get(id.index as usize / BLOCK_LEN);
        let entry = block.and_then(|block| block.entries().get(id.index as usize % BLOCK_LEN)?.as_ref());
        match entry {
            Some(entry) if entry.issuer == id.issuer => Ok(entry),
            _ => Err(Error::StaleId(id)),
        }
    }

    pub(super) fn edit(&mut self, id: CurveId, change: impl FnOnce(&mut Entry)) -> Result<(), Error> {
        self.entry(id)?;
        let block = Arc::make_mut(&mut self.blocks[id.index as usize / BLOCK_LEN]);
        block.edit(id.index as usize % BLOCK_LEN, |slot| slot.as_mut().map_or((), change));
        Ok(())
    }

    pub(crate) fn blocks(&self) -> &[Arc<Block>] {
        &self.blocks
    }

    /// What each block answers, in order. Threads share the work if there is enough of it.
    pub(crate) fn of_each_block<'a, T: Send>(&'a self, ask: impl Fn(&'a Block) -> T + Sync) -> Vec<T> {
        match &self.blocks[..] {
            few @ ([] | [_] | [_, _]) => few.iter().map(|block| ask(block)).collect(),
            many => many.par_iter().map(|block| ask(block)).collect(),
        }
    }

    /// The tree of bounds, which is built or brought up to date if need be.
    pub(crate) fn index(&self) -> Result<Arc<Index>, Error> {
        at_most(u32::MAX.into(), "curves added to one scene", self.next_index)?;
        self.index.of(&self.blocks, &self.overrides)
    }

    /// No curve has this rank or a higher one.
    #[cfg(feature = "raster")]
    pub(crate) fn next_rank(&self) -> u64 {
        self.next_rank
    }

    /// Whether no curve has been [brought to the front](Self::bring_to_front), so that later ids lie on top.
    pub fn is_in_order_of_ids(&self) -> bool {
        self.next_rank == self.next_index
    }

    /// All entries by id, in runs of at most `len`. Finding the runs reads no entry.
    pub(crate) fn runs_by_id(&self, len: usize) -> impl Iterator<Item = impl Iterator<Item = (CurveId, &Entry)>> {
        (0..).step_by(BLOCK_LEN).zip(&self.blocks).flat_map(move |(first, block)| {
            let end = first + block.entries().len();
            (first..end).step_by(len).map(move |start| self.entries_at(start..end.min(start + len)))
        })
    }

    /// The entries with these indices, which lie in one block.
    pub(crate) fn entries_at(&self, indices: Range<usize>) -> impl Iterator<Item = (CurveId, &Entry)> {
        let slots = &self.blocks[indices.start / BLOCK_LEN].entries()[indices.start % BLOCK_LEN..];
        indices.zip(slots).filter_map(|(index, slot)| slot.as_ref().map(|entry| (entry.id_at(index), entry)))
    }

    /// The slots that follow this curve's, as far as they lie together.
    pub(crate) fn slots_after(&self, id: CurveId) -> &[Option<Entry>] {
        let next = id.index as usize + 1;
        self.blocks.get(next / BLOCK_LEN).and_then(|block| block.entries().get(next % BLOCK_LEN..)).unwrap_or_default()
    }

    /// All entries in drawing order.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (CurveId, &Entry)> {
        let by_id = self.runs_by_id(BLOCK_LEN).flatten();
        if self.is_in_order_of_ids() {
            return rayon::iter::Either::Left(by_id);
        }
        let mut sorted: Vec<(CurveId, &Entry)> = by_id.collect();
        sorted.stable_sort_by_key(|(_, entry)| entry.rank);
        rayon::iter::Either::Right(sorted.into_iter())
    }

    /// Each index that may differ from `earlier`, with its latest id and its entry then and now.
    /// `None` if the two scenes are not clones of one.
    #[cfg(feature = "gpu")]
    pub(crate) fn changes_since<'a>(
        &'a self,
        earlier: &'a Self,
    ) -> Option<impl Iterator<Item = (CurveId, Option<&'a Entry>, Option<&'a Entry>)>> {
        let entries = |scene: &'a Self, block: usize| -> &'a [Option<Entry>] {
            scene.blocks.get(block).map_or(&[], |block| block.entries())
        };
        let changes = (0..self.blocks.len().max(earlier.blocks.len()))
            .map(move |block| (block, entries(earlier, block), entries(self, block)))
            .filter(|(_, then, now)| !std::ptr::eq(*then, *now))
            .flat_map(move |(block, then, now)| {
                let at =
                    |entries: &'a [Option<Entry>], slot: usize| -> Option<&'a Entry> { entries.get(slot)?.as_ref() };
                (0..then.len().max(now.len())).filter_map(move |slot| {
                    let (then, now) = (at(then, slot), at(now, slot));
                    Some((now.or(then)?.id_at(block * BLOCK_LEN + slot), then, now))
                })
            })
            .filter(|(_, then, now)| {
                !then.zip(*now).is_some_and(|(a, b)| {
                    a.has_place_of(b) && a.curve.is_clone_of(&b.curve) && a.stroke == b.stroke && a.visible == b.visible
                })
            });
        (self.lineage == earlier.lineage).then_some(changes)
    }
}

#[inline]
pub(super) fn check_drawable(curve: &Curve) -> Result<(), Error> {
    if curve.dimension() > 3 {
        return Err(Error::TooManyDimensions { dimension: curve.dimension() });
    }
    at_most(Scene::MAX_POINTS as u64, "control points in one curve", curve.shape.point_count as u64)?;
    let within = |coordinates: &[f64]| match coordinates.iter().find(|value| value.abs() > Scene::MAX_COORDINATE) {
        Some(&value) => Err(Error::TooFarOut { value }),
        None => Ok(()),
    };
    match curve.stored() {
        // Without an early exit, these tests take a vector at a time.
        Stored::Single(numbers) if numbers.iter().fold(true, |all, number| all & (number.abs() < 1e29)) => {}
        Stored::Double(numbers) if numbers.iter().fold(true, |all, number| all & (number.abs() < 1e29)) => {}
        _ => within(&curve.copied_coordinates())?,
    }
    if matches!(curve.shape.form, Form::Polyline | Form::Bezier { .. }) {
        return Ok(());
    }
    // These families can stray far from their points.
    let straying =
        |piece: &&Curve| matches!(piece.shape.form, Form::Hermite { .. } | Form::Basis { .. } | Form::Beta { .. });
    curve.pieces().iter().filter(straying).flat_map(Curve::spans).try_for_each(|span| within(&span.coordinates))
}

//! Keeps a scene's chunks in step with it.
//!
//! Chunks hold their curves in drawing order, so order survives any edit. A new or raised curve is
//! appended; a removed one is only hidden, until most of its chunk is waste; an edited one is
//! overwritten, unless its spans change in number. Otherwise the chunk is packed again.

mod chunk;
mod direct;
mod mirror;
pub mod pack;
mod packer;
mod table;
mod values;

use std::{collections::BTreeSet, ops::Range, sync::Arc};

pub use chunk::{Chunk, PartSource, Role};
use chunk::{Load, is_batch};
use packer::Packer;
pub use table::{Scale, ValueTable};

use super::{
    buffer::{READ_BACK, UPLOADED, Uploader, buffer, largest_binding},
    guard::guarded,
};
use crate::{
    CurveId, Error, LiveCurves, Scene,
    platform::Sort,
    scene::{Entry, LiveBatch, error::at_most, unique},
};

/// A [`Scene`] on the GPU. Any number of [`View`](super::View)s share one.
#[derive(Debug, Default)]
pub struct GpuScene {
    /// The scene as last uploaded.
    pub(super) scene: Scene,
    pub(crate) chunks: Vec<Chunk>,
    live_buffers: Vec<(Arc<LiveBatch>, wgpu::Buffer)>,
    pub(super) bytes_uploaded: u64,
    /// Unique for each state of the scene, and 0 before the first.
    pub(super) version: u64,
    /// Whether even large chunks of polylines go through tessellation.
    is_for_reading: bool,
}

impl GpuScene {
    /// Nothing uploaded yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// For a caller that reads the vertices back, and so needs them culled and with their parameters.
    pub(crate) fn for_reading() -> Self {
        Self { is_for_reading: true, ..Self::default() }
    }

    /// Uploads what has changed since the last call, and gives the number of bytes.
    ///
    /// After an error nothing is left uploaded, and the next call starts afresh.
    pub fn sync(&mut self, device: &wgpu::Device, queue: &wgpu::Queue, scene: &Scene) -> Result<u64, Error> {
        let scene: &Scene = &scene.restyled();
        if scene.changes_since(&self.scene).is_some_and(|mut changes| changes.next().is_none()) {
            return Ok(0);
        }
        let mut uploader = Uploader::new(device, queue);
        self.version = unique();
        let earlier = std::mem::replace(&mut self.scene, scene.clone());
        let result = guarded(device, || {
            let mut packer = Packer::new(device);
            match scene.changes_since(&earlier) {
                Some(changes) => self.apply(&mut packer, scene, changes)?,
                None => {
                    self.chunks.clear();
                    scene.entries().try_for_each(|(id, entry)| packer.append(&mut self.chunks, id, entry))?;
                }
            }
            self.chunks.iter_mut().for_each(|chunk| chunk.flush(&mut uploader, !self.is_for_reading));
            self.sync_live_buffers(&mut uploader)
        });
        if result.is_err() {
            *self = Self { bytes_uploaded: self.bytes_uploaded, ..Self::default() };
        }
        self.bytes_uploaded += uploader.bytes;
        result.map(|()| uploader.bytes)
    }

    /// Some of a scene's curves, which are given in drawing order. It cannot be synced. With `is_culled`, even large
    /// chunks of polylines go through tessellation.
    pub(crate) fn of_some(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        scene: &Scene,
        entries: &[(CurveId, &Entry)],
        is_culled: bool,
    ) -> Result<Self, Error> {
        let (mut some, mut uploader) = (Self { scene: scene.clone(), ..Self::default() }, Uploader::new(device, queue));
        guarded(device, || {
            let mut packer = Packer::new(device);
            entries.iter().try_for_each(|&(id, entry)| packer.append(&mut some.chunks, id, entry))?;
            some.chunks.iter_mut().for_each(|chunk| chunk.flush(&mut uploader, !is_culled));
            some.sync_live_buffers(&mut uploader)
        })?;
        Ok(some)
    }

    /// The storage buffer that holds these curves' control points, once they are synced.
    ///
    /// It is an `array<vec4f>` with the points of each curve in turn: the offset from the curves'
    /// origin, and the weight. It starts with the points that were given, and stays the same
    /// buffer while any of the curves is in the scene. Values written to it must be finite.
    pub fn live_points(&self, curves: &LiveCurves) -> Option<&wgpu::Buffer> {
        self.live_buffer(&curves.batch)
    }

    /// Says that the host has written to [`live_points`](Self::live_points), or will have by the
    /// time that the next prepared view runs.
    pub fn mark_moved(&mut self, curves: &LiveCurves) {
        let moved = self.chunks.iter_mut().filter(|chunk| is_batch(chunk.live.as_ref(), Some(&curves.batch)));
        moved.for_each(Chunk::mark_all_stale);
    }

    /// The buffer from which a chunk's spans are made.
    pub(super) fn points_of<'a>(&'a self, chunk: &'a Chunk) -> &'a wgpu::Buffer {
        chunk.live.as_ref().and_then(|batch| self.live_buffer(batch)).unwrap_or(&chunk.points.buffer)
    }

    fn live_buffer(&self, batch: &Arc<LiveBatch>) -> Option<&wgpu::Buffer> {
        self.live_buffers.iter().find(|(known, _)| Arc::ptr_eq(known, batch)).map(|(_, buffer)| buffer)
    }

    fn sync_live_buffers(&mut self, uploader: &mut Uploader<'_>) -> Result<(), Error> {
        self.live_buffers
            .retain(|(batch, _)| self.chunks.iter().any(|chunk| is_batch(chunk.live.as_ref(), Some(batch))));
        for batch in self.chunks.iter().filter_map(|chunk| chunk.live.as_ref()) {
            if self.live_buffer(batch).is_none() {
                at_most(
                    largest_binding(uploader.device) / 16,
                    "live control points in one buffer",
                    batch.points.len() as u64,
                )?;
                let usage = UPLOADED | READ_BACK;
                let points = buffer(uploader.device, "live points", 16 * batch.points.len() as u64, usage);
                uploader.write(&points, 0, &batch.points);
                self.live_buffers.push((Arc::clone(batch), points));
            }
        }
        Ok(())
    }

    fn apply<'a>(
        &mut self,
        packer: &mut Packer<'_>,
        scene: &'a Scene,
        changes: impl Iterator<Item = (CurveId, Option<&'a Entry>, Option<&'a Entry>)>,
    ) -> Result<(), Error> {
        let mut to_repack: BTreeSet<usize> = BTreeSet::new();
        let mut added: Vec<(CurveId, &Entry)> = Vec::new();
        for (id, then, now) in changes {
            match (then, now) {
                (Some(then), Some(now)) if then.has_place_of(now) => {
                    packer.packed.pack(now);
                    let holders = self.chunks_of(now.rank);
                    to_repack.extend(holders.filter(|&chunk| !self.chunks[chunk].replace(&packer.packed, now.rank)));
                }
                _ => {
                    if let Some(then) = then {
                        self.chunks_of(then.rank).for_each(|chunk| self.chunks[chunk].retire(then.rank));
                    }
                    added.extend(now.map(|now| (id, now)));
                }
            }
        }
        to_repack.extend((0..self.chunks.len()).filter(|&chunk| self.chunks[chunk].is_mostly_waste()));

        // Going back to a clone of the scene can bring curves back in among the others.
        added.stable_sort_by_key(|(_, entry)| entry.rank);
        let last_rank: Option<u64> = self.chunks.last().map(|chunk| chunk.ranks()[1]);
        let appended = added.split_off(added.partition_point(|(_, entry)| Some(entry.rank) <= last_rank));
        to_repack.extend(added.iter().map(|(_, entry)| self.chunks_of(entry.rank).start));

        while let Some(chunk) = to_repack.pop_last() {
            let run = self.repacked_with(chunk, packer.limit);
            to_repack.split_off(&run.start);
            let earlier_rank: Option<u64> = run.start.checked_sub(1).map(|before| self.chunks[before].ranks()[1]);
            let mut members = added.split_off(added.partition_point(|(_, entry)| Some(entry.rank) <= earlier_rank));
            let sources = self.chunks[run.clone()].iter().flat_map(|chunk| chunk.sources.iter());
            for source in sources.filter(|source| source.role == Role::Own && source.ordinal == 0) {
                members.push((source.curve, scene.entry(source.curve)?));
            }
            members.stable_sort_by_key(|(_, entry)| entry.rank);
            let mut fresh: Vec<Chunk> = Vec::new();
            members.into_iter().try_for_each(|(id, entry)| packer.append(&mut fresh, id, entry))?;
            self.chunks.splice(run, fresh);
        }
        appended.into_iter().try_for_each(|(id, entry)| packer.append(&mut self.chunks, id, entry))
    }

    /// The chunks that may hold the curve with this place in the drawing order.
    fn chunks_of(&self, rank: u64) -> Range<usize> {
        self.chunks.partition_point(|chunk| chunk.ranks()[1] < rank)
            ..self.chunks.partition_point(|chunk| chunk.ranks()[0] <= rank)
    }

    /// The chunks that are packed again with this one: those that share a curve with it, and a
    /// small one after it, which keeps overflow from leaving ever more small chunks.
    fn repacked_with(&self, chunk: usize, limit: Load) -> Range<usize> {
        let shares_a_curve = |next: usize| self.chunks[next - 1].ranks()[1] == self.chunks[next].ranks()[0];
        let takes_next = self.chunks.get(chunk + 1).is_some_and(|next| next.load().plus(next.load()).fits(limit));
        let start = (1..=chunk).rev().find(|&first| !shares_a_curve(first)).unwrap_or(0);
        let end = (chunk + 1 + usize::from(takes_next)..self.chunks.len()).find(|&next| !shares_a_curve(next));
        start..end.unwrap_or(self.chunks.len())
    }
}

//! A self-contained run of the scene, each of whose buffers fits one storage binding.

use std::{
    ops::Range,
    sync::{Arc, Mutex, PoisonError},
};

use glam::DVec3;

use super::mirror::{Mirror, Uploader};
use crate::{
    CurveId,
    gpu::{
        layout::*,
        pack::{Packed, PackedPart, SpanMap},
        renderer::{buffer, largest_binding},
        shaders::Variant,
    },
    scene::{LiveBatch, unique},
};

/// Keeps a span's index within 16 bits, and a chunk's vertices within 32.
const MOST_SPANS: u64 = 65_000;
/// A header and six points.
const LARGEST_SPAN: u64 = 7 * 16;

/// Why a part is where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Own,
    /// A ghost of a part in the chunk before or after, where a curve is cut between two.
    Ghost,
    /// The same, at the start of its chunk.
    FirstGhost,
    /// Its curve was removed or raised.
    Retired,
}

/// What the CPU remembers of a part.
#[derive(Clone, Debug)]
pub struct Source {
    pub curve: CurveId,
    pub rank: u64,
    pub spans: SpanMap,
    pub role: Role,
    /// Its place among the curve's parts, and their number.
    pub ordinal: [u32; 2],
    /// The points and the words of data that are set aside for it.
    pub room: [u32; 2],
}

/// Spans, points and words of data.
#[derive(Clone, Copy, Debug, Default)]
pub struct Load(pub [usize; 3]);

impl Load {
    pub fn of(parts: &[PackedPart], style: &[u32]) -> Self {
        parts.iter().fold(Self([0, 0, style.len()]), |Self([spans, points, data]), packed| {
            Self([spans + packed.part.span_count() as usize, points + packed.points.len(), data + packed.data.len()])
        })
    }

    /// The most that one chunk holds.
    pub fn limit(device: &wgpu::Device) -> Self {
        let bytes = largest_binding(device);
        Self(
            [(bytes / LARGEST_SPAN).min(MOST_SPANS), bytes / 16, bytes / 4 - u64::from(STYLE_LISTS)]
                .map(|most| most as usize),
        )
    }

    pub fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + other.0[i]))
    }

    pub fn fits(self, limit: Self) -> bool {
        self.0.iter().zip(limit.0).all(|(&load, most)| load <= most)
    }
}

#[derive(Debug)]
pub struct Chunk {
    /// Unique among all chunks, as is each revision.
    pub identity: u64,
    pub revision: u64,
    pub parts: Mirror<Part>,
    pub points: Mirror<[f32; 4]>,
    pub data: Mirror<u32>,
    pub spans: wgpu::Buffer,
    /// Tells the spans stage which parts to do.
    pub spans_job: wgpu::Buffer,
    /// Shared with pending picks.
    pub sources: Arc<Vec<Source>>,
    /// Set if the points are in a host's buffer.
    pub live: Option<Arc<LiveBatch>>,
    pub span_count: u32,
    pub curved_spans: u32,
    /// What its parts need of the shaders, and where they lie. These only grow.
    pub variant: Variant,
    pub any_opaque: bool,
    pub bounds: [DVec3; 2],
    pub largest_extent: f32,
    /// The parts whose spans the next prepared view has to make.
    stale: Mutex<Range<u32>>,
    spans_order: u32,
    changed: bool,
    last_style: u32,
    /// Spans of retired parts, and bytes that edits have left behind.
    waste: [usize; 2],
}

impl Chunk {
    pub fn new(device: &wgpu::Device, live: Option<Arc<LiveBatch>>) -> Self {
        let mut data: Mirror<u32> = Mirror::new(device, "data");
        data.append(&[0; STYLE_LISTS as usize]);
        Self {
            identity: unique(),
            revision: 0,
            parts: Mirror::new(device, "parts"),
            points: Mirror::new(device, "points"),
            data,
            spans: buffer(device, "spans", 0, wgpu::BufferUsages::STORAGE),
            spans_job: buffer(device, "spans job", 0, wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST),
            sources: Arc::default(),
            live,
            span_count: 0,
            curved_spans: 0,
            variant: Variant { order: 2, ..Variant::default() },
            any_opaque: false,
            bounds: [DVec3::MAX, DVec3::MIN],
            largest_extent: 0.0,
            stale: Mutex::new(0..0),
            spans_order: 0,
            changed: false,
            last_style: 0,
            waste: [0, 0],
        }
    }

    pub fn load(&self) -> Load {
        Load([self.span_count as usize, self.points.len(), self.data.len() - STYLE_LISTS as usize])
    }

    /// The ranks of its first and last curve. A chunk is never empty.
    pub fn ranks(&self) -> [u64; 2] {
        [self.sources[0].rank, self.sources[self.sources.len() - 1].rank]
    }

    pub fn parts_of(&self, rank: u64) -> Range<usize> {
        let first = self.sources.partition_point(|source| source.rank < rank);
        first..first + self.sources[first..].iter().take_while(|source| source.rank == rank).count()
    }

    pub fn is_mostly_waste(&self) -> bool {
        2 * self.waste[0] > self.span_count as usize
            || 2 * self.waste[1] > 16 * self.points.len() + 4 * self.data.len() + 4096
    }

    /// Appends one of a curve's parts. The caller has made sure that it fits.
    pub fn append(&mut self, packed: &Packed, ordinal: usize, curve: CurveId, rank: u64, role: Role) {
        let new = &packed.parts[ordinal];
        let (spans, ordinal) = (SpanMap::default(), [ordinal as u32, packed.parts.len() as u32]);
        Arc::make_mut(&mut self.sources).push(Source { curve, rank, spans, role, ordinal, room: [0, 0] });
        let index = self.parts.append(&[Part { spans: self.span_count, ..Part::default() }]);
        self.span_count += new.part.span_count();
        self.curved_spans += if field(new.part.spans, SPANS_DEGREE) > 1 { new.part.span_count() } else { 0 };
        self.write(index as usize, packed);
    }

    /// Replaces a curve's parts where they are, unless their spans differ in number or they do not fit.
    pub fn replace(&mut self, packed: &Packed, rank: u64, limit: Load) -> bool {
        for index in self.parts_of(rank) {
            let (Source { ordinal: [ordinal, count], role, .. }, old) = (&self.sources[index], &self.parts[index]);
            let Some(new) = packed.parts.get(*ordinal as usize).filter(|_| *count as usize == packed.parts.len())
            else {
                return false;
            };
            let same_spans = (old.flags ^ flags_as(*role, new)) & (PART_SPAN_COUNT | PART_CONTINUES) == 0;
            if !same_spans
                || !self.load().plus(Load([0, new.points.len(), new.data.len() + packed.style.len()])).fits(limit)
            {
                return false;
            }
            self.write(index, packed);
        }
        true
    }

    pub fn retire(&mut self, rank: u64) {
        for index in self.parts_of(rank) {
            let part = self.parts[index];
            Arc::make_mut(&mut self.sources)[index].role = Role::Retired;
            self.parts.overwrite(index as u32, &[Part { flags: part.flags | PART_HIDDEN, ..part }]);
            self.waste[0] += part.span_count() as usize;
            self.changed = true;
        }
    }

    fn write(&mut self, index: usize, packed: &Packed) {
        let old = self.parts[index];
        let style = self.place_style(old.style, &packed.style);
        let source = &mut Arc::make_mut(&mut self.sources)[index];
        let new = &packed.parts[source.ordinal[0] as usize];
        source.spans = new.spans.clone();
        let (first_point, moved) = place(
            &mut self.points,
            old.first_point,
            &mut source.room[0],
            &packed.points[new.points.clone()],
            &mut self.waste[1],
        );
        let (data, redefined) =
            place(&mut self.data, old.data, &mut source.room[1], &packed.data[new.data.clone()], &mut self.waste[1]);
        let part = Part {
            first_point: if self.live.is_some() { new.part.first_point } else { first_point },
            spans: with_field(new.part.spans, SPANS_FIRST, field(old.spans, SPANS_FIRST)),
            data,
            style,
            flags: flags_as(source.role, new),
            measure: if new.part.measure == 0 { 0 } else { data + new.part.measure - 1 },
            ..new.part
        };
        if self.parts.overwrite(index as u32, &[part]) || moved || redefined {
            self.take_in(&part);
            self.mark_stale(index as u32..index as u32 + 1);
        }
    }

    /// Neighbouring curves often have one style, so a record is shared and never overwritten.
    fn place_style(&mut self, old: u32, record: &[u32]) -> u32 {
        if record.is_empty() {
            return 0;
        }
        let known =
            [old, self.last_style].into_iter().find(|&at| at != 0 && self.data[at as usize..].starts_with(record));
        self.last_style = known.unwrap_or_else(|| {
            self.waste[1] += if old == 0 { 0 } else { size_of_val(record) };
            self.data.append(record)
        });
        self.last_style
    }

    fn take_in(&mut self, part: &Part) {
        self.variant.order = self.variant.order.max(field(part.spans, SPANS_DEGREE) / 2 * 2 + 2);
        self.variant.rationals |= part.has(PART_RATIONAL);
        self.variant.measured |= part.measure != 0;
        self.variant.contests |= part.has(PART_CONTESTED);
        self.any_opaque |= part.has(PART_OPAQUE);
        self.largest_extent = self.largest_extent.max(part.extent);
        let (origin, extent) = (part.origin(), f64::from(part.extent));
        self.bounds = [self.bounds[0].min(origin - extent), self.bounds[1].max(origin + extent)];
    }

    fn mark_stale(&mut self, parts: Range<u32>) {
        let stale = self.stale.get_mut().unwrap_or_else(PoisonError::into_inner);
        *stale = if Range::is_empty(stale) { parts } else { stale.start.min(parts.start)..stale.end.max(parts.end) };
        self.changed = true;
    }

    /// Makes every view redo all its spans.
    pub fn mark_all_stale(&mut self) {
        self.mark_stale(0..self.parts.len() as u32);
        self.revision = unique();
    }

    pub fn take_stale(&self) -> Range<u32> {
        std::mem::take(&mut self.stale.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// For when the passes that took the stale parts may never run.
    pub fn distrust_spans(&self) {
        *self.stale.lock().unwrap_or_else(PoisonError::into_inner) = 0..self.parts.len() as u32;
    }

    pub fn flush(&mut self, uploader: &mut Uploader<'_>) {
        if !self.changed {
            return;
        }
        self.parts.flush(uploader);
        self.points.flush(uploader);
        self.data.flush(uploader);
        let bytes = self.span_count as usize * (self.variant.order as usize + 1) * 16;
        if bytes as u64 > self.spans.size() || self.spans_order != self.variant.order {
            self.spans = buffer(uploader.device, "spans", uploader.roomy(bytes), wgpu::BufferUsages::STORAGE);
            self.spans_order = self.variant.order;
            self.mark_all_stale();
        }
        (self.revision, self.changed) = (unique(), false);
    }
}

fn flags_as(role: Role, packed: &PackedPart) -> u32 {
    match role {
        Role::FirstGhost => packed.part.flags & !PART_CONTINUES | PART_GHOST,
        Role::Ghost => packed.part.flags | PART_GHOST,
        Role::Own | Role::Retired => packed.part.flags,
    }
}

/// Puts items in the room that they had, or else at the end. Gives their place, and whether they changed.
fn place<T: bytemuck::Pod>(
    mirror: &mut Mirror<T>,
    at: u32,
    room: &mut u32,
    items: &[T],
    waste: &mut usize,
) -> (u32, bool) {
    if items.len() <= *room as usize {
        return (at, mirror.overwrite(at, items));
    }
    *waste += *room as usize * size_of::<T>();
    *room = items.len() as u32;
    (mirror.append(items), true)
}

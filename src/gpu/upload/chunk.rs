//! A self-contained run of the scene, each of whose buffers fits one storage binding.

use std::{
    ops::Range,
    sync::{Arc, Mutex, PoisonError},
};

use glam::DVec3;

use super::{
    direct::DirectVertices,
    mirror::Mirror,
    pack::{Packed, PackedPart, SpanMap},
    table::ValueTable,
};
use crate::{
    CurveId,
    gpu::{
        buffer::{UNIFORM, Uploader, buffer, largest_binding, usual_binding},
        layout::*,
    },
    scene::{Entry, LiveBatch, unique},
    stroke::style::Thinness,
};

/// Keeps a part's index within 16 bits, and the vertices of a chunk's curved spans within 32.
const USUAL_SPANS: usize = 65_000;
/// A header and six points.
const LARGEST_SPAN: u64 = 7 * 16;

/// Why a chunk holds a part.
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
pub struct PartSource {
    pub curve: CurveId,
    /// The curve's place in the drawing order.
    pub rank: u64,
    pub spans: SpanMap,
    pub role: Role,
    /// Its place among the curve's parts, and their number.
    pub ordinal: u32,
    part_count: u32,
    /// The points and the words of data that are set aside for it.
    point_room: u32,
    data_room: u32,
}

/// How much of a chunk is taken.
#[derive(Clone, Copy, Debug, Default)]
pub struct Load {
    pub spans: usize,
    curved_spans: usize,
    parts: usize,
    points: usize,
    /// In words.
    data: usize,
}

impl Load {
    pub fn of(parts: &[PackedPart], style: &[u32]) -> Self {
        parts.iter().fold(Self { data: style.len() + 1, ..Self::default() }, |sum, packed| {
            sum.plus(Self {
                spans: packed.part.span_count() as usize,
                curved_spans: packed.part.curved_span_count() as usize,
                parts: 1,
                points: packed.points.len(),
                data: packed.data.len(),
            })
        })
    }

    /// The most that a chunk holds which has `earlier` others before it.
    ///
    /// Some edits upload a whole chunk, and each chunk costs a frame some dispatches. So the first is
    /// small, and each later one may have twice the straight spans of the one before.
    pub fn limit(device: &wgpu::Device, earlier: usize) -> Self {
        let bytes = largest_binding(device);
        Self {
            spans: ((usual_binding(device) / LARGEST_SPAN) as usize).min(USUAL_SPANS << earlier.min(8)),
            curved_spans: USUAL_SPANS,
            parts: USUAL_SPANS,
            points: (bytes / 16) as usize,
            data: (bytes / 4 - u64::from(STYLE_LISTS)) as usize,
        }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            spans: self.spans + other.spans,
            curved_spans: self.curved_spans + other.curved_spans,
            parts: self.parts + other.parts,
            points: self.points + other.points,
            data: self.data + other.data,
        }
    }

    pub fn fits(self, limit: Self) -> bool {
        self.spans <= limit.spans
            && self.curved_spans <= limit.curved_spans
            && self.parts <= limit.parts
            && self.points <= limit.points
            && self.data <= limit.data
    }
}

/// What edits have left unused in a chunk.
#[derive(Debug, Default)]
struct Waste {
    retired_spans: usize,
    bytes: usize,
}

#[derive(Debug)]
pub struct Chunk {
    /// Unique among all chunks, as is each revision.
    pub identity: u64,
    pub revision: u64,
    /// Counts the curves that were put in, even those that differ only in their values.
    pub edits: u64,
    /// The table that a view last asked for.
    pub values: Mutex<Option<ValueTable>>,
    pub parts: Mirror<Part>,
    pub points: Mirror<[f32; 4]>,
    pub data: Mirror<u32>,
    /// The style records of `data` again, for the rasteriser's table of all chunks' styles.
    pub styles: Vec<u32>,
    /// The greatest that any of its strokes has had.
    pub thinness: Thinness,
    pub spans: wgpu::Buffer,
    /// Set if it has many polylines and nothing else. These then take the place of `points` and `spans` on the GPU.
    pub direct: Option<DirectVertices>,
    has_only_polylines: bool,
    pub limit: Load,
    /// Tells the spans stage which parts to do.
    pub stale_buffer: wgpu::Buffer,
    /// Shared with pending picks.
    pub sources: Arc<Vec<PartSource>>,
    /// Set if the points are in a host's buffer.
    pub live: Option<Arc<LiveBatch>>,
    pub span_count: u32,
    pub curved_spans: u32,
    /// How many of the parts that show cannot be drawn with triangles.
    pub parts_for_tiles: u32,
    /// The sum of the extents with which its parts were added.
    total_extent: f64,
    /// The most Bézier points of a span: 2, 4 or 6. This and the next four sum up the parts, and only grow.
    pub order: u32,
    /// Whether any part has a measure record, so that the pages need arc lengths.
    pub measured: bool,
    /// The union of the parts' flags.
    flags: u32,
    pub bounds: [DVec3; 2],
    pub largest_extent: f32,
    /// The parts whose spans the next prepared view has to make.
    stale: Mutex<Range<u32>>,
    spans_order: u32,
    changed: bool,
    last_style: u32,
    waste: Waste,
}

impl Chunk {
    pub fn new(device: &wgpu::Device, live: Option<Arc<LiveBatch>>, limit: Load) -> Self {
        let mut data: Mirror<u32> = Mirror::new(device, "data");
        data.append(&[0; STYLE_LISTS as usize]);
        Self {
            identity: unique(),
            revision: 0,
            edits: 0,
            values: Mutex::default(),
            parts: Mirror::new(device, "parts"),
            points: Mirror::new(device, "points"),
            data,
            styles: Vec::new(),
            thinness: Thinness::Hairline,
            spans: buffer(device, "spans", 0, wgpu::BufferUsages::STORAGE),
            direct: None,
            has_only_polylines: true,
            limit,
            stale_buffer: buffer(device, "stale parts", 0, UNIFORM),
            sources: Arc::default(),
            live,
            span_count: 0,
            curved_spans: 0,
            parts_for_tiles: 0,
            total_extent: 0.0,
            order: 2,
            measured: false,
            flags: 0,
            bounds: [DVec3::MAX, DVec3::MIN],
            largest_extent: 0.0,
            stale: Mutex::new(0..0),
            spans_order: 0,
            changed: false,
            last_style: 0,
            waste: Waste::default(),
        }
    }

    pub fn load(&self) -> Load {
        Load {
            spans: self.span_count as usize,
            curved_spans: self.curved_spans as usize,
            parts: self.parts.len(),
            points: self.points.len(),
            data: self.data.len() - STYLE_LISTS as usize,
        }
    }

    pub fn any_part_has(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }

    /// About how far its curves get in one span, in world units.
    pub fn mean_step(&self) -> f64 {
        2.0 * self.total_extent / f64::from(self.span_count)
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
        2 * self.waste.retired_spans > self.span_count as usize
            || 2 * self.waste.bytes > 16 * self.points.len() + 4 * self.data.len() + 4096
    }

    /// Appends one of a curve's parts. The caller has made sure that it fits.
    pub fn append(&mut self, packed: &Packed, ordinal: usize, curve: CurveId, rank: u64, role: Role) {
        let new = &packed.parts[ordinal];
        let (spans, ordinal, part_count) = (SpanMap::default(), ordinal as u32, packed.parts.len() as u32);
        Arc::make_mut(&mut self.sources).push(PartSource {
            curve,
            rank,
            spans,
            role,
            ordinal,
            part_count,
            point_room: 0,
            data_room: 0,
        });
        let index = self.parts.append(&[Part { first_span: self.span_count, ..Part::default() }]);
        self.span_count += new.part.span_count();
        self.curved_spans += new.part.curved_span_count();
        self.total_extent += f64::from(new.part.extent);
        self.write(index as usize, packed);
    }

    /// Replaces a curve's parts where they are, unless their spans differ in number or they do not fit.
    pub fn replace(&mut self, packed: &Packed, rank: u64) -> bool {
        for index in self.parts_of(rank) {
            let (PartSource { ordinal, part_count, role, .. }, old) = (&self.sources[index], &self.parts[index]);
            let Some(new) = packed.parts.get(*ordinal as usize).filter(|_| *part_count as usize == packed.parts.len())
            else {
                return false;
            };
            let same_spans = (old.flags ^ flags_as(*role, new)) & (PART_SPAN_COUNT | PART_CONTINUES) == 0;
            let curved_spans = new.part.curved_span_count().saturating_sub(old.curved_span_count());
            let added = Load {
                curved_spans: curved_spans as usize,
                points: new.points.len(),
                data: new.data.len() + packed.style.len() + 1,
                ..Load::default()
            };
            if !same_spans || !self.load().plus(added).fits(self.limit) {
                return false;
            }
            self.curved_spans = self.curved_spans + new.part.curved_span_count() - old.curved_span_count();
            self.write(index, packed);
        }
        true
    }

    pub fn retire(&mut self, rank: u64) {
        for index in self.parts_of(rank) {
            let part = self.parts[index];
            Arc::make_mut(&mut self.sources)[index].role = Role::Retired;
            self.set_part(index, Part { flags: part.flags | PART_HIDDEN, ..part });
            self.waste.retired_spans += part.span_count() as usize;
            self.mark_stale(index as u32..index as u32 + 1);
        }
    }

    fn write(&mut self, index: usize, packed: &Packed) {
        let old = self.parts[index];
        self.edits += 1;
        self.thinness = self.thinness.max(packed.thinness);
        let style = self.place_style(old.style, &packed.style);
        let source = &mut Arc::make_mut(&mut self.sources)[index];
        let new = &packed.parts[source.ordinal as usize];
        source.spans = new.spans.clone();
        let (first_point, moved) = place(
            &mut self.points,
            old.first_point,
            &mut source.point_room,
            &packed.points[new.points.clone()],
            &mut self.waste.bytes,
        );
        let (data, redefined) = place(
            &mut self.data,
            old.data,
            &mut source.data_room,
            &packed.data[new.data.clone()],
            &mut self.waste.bytes,
        );
        let part = Part {
            first_point: if self.live.is_some() { new.part.first_point } else { first_point },
            first_span: old.first_span,
            data,
            style,
            flags: flags_as(source.role, new),
            measure: if new.part.measure == 0 { 0 } else { data + new.part.measure - 1 },
            ..new.part
        };
        if self.set_part(index, part) || moved || redefined {
            self.include(&part);
            self.mark_stale(index as u32..index as u32 + 1);
        }
    }

    /// Tells whether it differs from the one that was there.
    fn set_part(&mut self, index: usize, part: Part) -> bool {
        let count = |part: &Part| u32::from(part.flags & (PART_NEEDS_TILES | PART_HIDDEN) == PART_NEEDS_TILES);
        self.parts_for_tiles = self.parts_for_tiles + count(&part) - count(&self.parts[index]);
        self.parts.overwrite(index as u32, &[part])
    }

    /// Neighbouring curves often have one style, so a record is shared and never overwritten. The word
    /// before it says where it is in `styles`.
    fn place_style(&mut self, old: u32, record: &[u32]) -> u32 {
        if record.is_empty() {
            return 0;
        }
        let known =
            [old, self.last_style].into_iter().find(|&at| at != 0 && self.data[at as usize..].starts_with(record));
        self.last_style = known.unwrap_or_else(|| {
            self.waste.bytes += if old == 0 { 0 } else { size_of_val(record) };
            let in_styles = self.styles.len() as u32;
            self.styles.extend(record);
            self.data.append(&[in_styles]);
            self.data.append(record)
        });
        self.last_style
    }

    fn include(&mut self, part: &Part) {
        self.order = self.order.max(field(part.spans, SPANS_DEGREE) / 2 * 2 + 2);
        self.measured |= part.measure != 0;
        self.flags |= part.flags;
        self.has_only_polylines &= DirectVertices::suit(part);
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

    /// Marks every part stale, for when the passes that took the stale ones will never run.
    pub fn forget_spans(&self) {
        *self.stale.lock().unwrap_or_else(PoisonError::into_inner) = 0..self.parts.len() as u32;
    }

    /// With `may_be_direct` false, it has spans whatever it holds.
    pub fn flush(&mut self, uploader: &mut Uploader<'_>, may_be_direct: bool) {
        if !self.changed {
            return;
        }
        self.parts.flush(uploader);
        self.data.flush(uploader);
        // A few spans take little memory, and are worth culling.
        let is_large = 2 * self.span_count as usize >= Load::limit(uploader.device, 0).spans;
        if may_be_direct && self.has_only_polylines && is_large {
            self.flush_vertices(uploader);
        } else {
            self.flush_points(uploader);
        }
        self.revision = unique();
        self.changed = false;
    }

    fn flush_vertices(&mut self, uploader: &mut Uploader<'_>) {
        self.points.evict(uploader.device);
        if std::mem::take(&mut self.spans_order) != 0 {
            self.spans = buffer(uploader.device, "spans", 0, wgpu::BufferUsages::STORAGE);
        }
        let stale = self.take_stale();
        let direct = self.direct.get_or_insert_with(|| DirectVertices::new(uploader.device));
        direct.follow(&self.parts, &self.points, stale);
        direct.vertices.flush(uploader);
    }

    /// The bytes that the control points of all its spans take.
    pub fn span_bytes(&self) -> usize {
        self.span_count as usize * (self.order as usize + 1) * 16
    }

    fn flush_points(&mut self, uploader: &mut Uploader<'_>) {
        self.direct = None;
        self.points.flush(uploader);
        let bytes = self.span_bytes();
        if bytes as u64 > self.spans.size() || self.spans_order != self.order {
            self.spans = buffer(uploader.device, "spans", uploader.with_headroom(bytes), wgpu::BufferUsages::STORAGE);
            self.spans_order = self.order;
            self.mark_all_stale();
        }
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

pub fn batch_of(entry: &Entry) -> Option<&Arc<LiveBatch>> {
    entry.live.as_ref().map(|slot| &slot.batch)
}

pub fn is_batch(a: Option<&Arc<LiveBatch>>, b: Option<&Arc<LiveBatch>>) -> bool {
    a.map(Arc::as_ptr) == b.map(Arc::as_ptr)
}

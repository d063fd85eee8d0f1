//! Finds the pixels that each segment may touch: its box while it is fresh, and then its part of one row of tiles.

use std::ops::{ControlFlow, Range};

use glam::Vec2;

use super::{
    footprint::{DepthLine, Footprint},
    lanes::both,
};
use crate::{
    cpu::prefetch::{prefetch, prefetch_start},
    stroke::{
        layout::{RasterFrame, SEGMENT_WIDE, SHAPE_KIND, STYLE_LISTS, Segment, SegmentDetail, TILE},
        shared::field,
    },
};

pub const SIDE: usize = TILE as usize;
/// How many segments ahead of the one being binned are fetched.
const LOOK_AHEAD: usize = 12;
const BATCHES_AHEAD: usize = 4;
/// Regrouping more segments than this would take much memory.
const MOST_REGROUPED: usize = 1 << 18;
/// The segments of curves that have more than so many already come in runs of one row.
const LONG_CURVE: usize = 512;
/// Adding this to a number that is not negative leaves the nearest whole number in the low bits of the float.
pub const ROUNDER: f32 = 8_388_608.0;

/// The pixels whose centres a footprint's upright box holds: the first and the one after the last, along each axis.
#[derive(Clone, Copy)]
pub struct PixelBox {
    pub columns: [u16; 2],
    pub lines: [u16; 2],
}

impl PixelBox {
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        (self.columns[0] >= self.columns[1]) | (self.lines[0] >= self.lines[1])
    }

    #[inline(always)]
    pub fn rows(self) -> Range<usize> {
        usize::from(self.lines[0]) / SIDE..usize::from(self.lines[1]).div_ceil(SIDE)
    }

    /// Its pixels in the tile in this column of the row that starts at line `top`, which has some.
    #[inline(always)]
    pub fn bits_in_tile(self, column: usize, top: usize) -> u64 {
        pixel_bits::<SIDE>(self.lines, top) & pixel_bits::<1>(self.columns, column * SIDE)
    }

    /// Its lines within the row of tiles that starts at line `top`.
    #[inline(always)]
    pub fn lines_in_row(self, top: usize) -> [u8; 2] {
        self.lines.map(|line| usize::from(line).saturating_sub(top).min(SIDE) as u8)
    }

    /// Whether it is so narrow that its segment is listed in all its tiles.
    #[inline(always)]
    pub fn is_tight(self) -> bool {
        usize::from((self.columns[1] - self.columns[0]).min(self.lines[1] - self.lines[0])) <= SIDE
    }

    /// The columns that its segment may touch in that row.
    #[inline(always)]
    pub fn columns_in_row(self, segment: &Segment, top: usize) -> [u16; 2] {
        let columns = self.columns;
        if self.is_tight() {
            return columns;
        }
        let Footprint { centre, half_size, .. } = Footprint::of(segment);
        let (direction, y) = (Vec2::from(segment.direction), (top + SIDE / 2) as f32 - centre.y);
        let (ends, sides) = (slab(direction, half_size.x, y), slab(direction.perp(), half_size.y, y));
        let [low, high] = [ends[0].max(sides[0]), ends[1].min(sides[1])];
        pixel_range(centre.x + low, centre.x + high, columns.map(f32::from))
    }
}

/// The segments of a run of curves. They are in drawing order until they are listed.
#[derive(Default)]
pub struct Batch {
    pub segments: Vec<Segment>,
    /// As far as the last segment that has one.
    pub details: Vec<SegmentDetail>,
    pub styles: Vec<u32>,
    /// Whether any is not thin.
    pub has_wide: bool,
    /// The pixels that are being drawn, along x and y.
    pub area: [[f32; 2]; 2],
    pub boxes: Vec<PixelBox>,
    /// How many curves it was made for.
    curves: usize,
    /// The segments of each row, the last first, and where each row's end.
    listed: Vec<u32>,
    row_ends: Vec<u32>,
}

/// The pixels within `limits` whose centres lie in a range.
#[inline(always)]
fn pixel_range(low: f32, high: f32, [least, most]: [f32; 2]) -> [u16; 2] {
    both(
        [low, high],
        #[inline(always)]
        |value| {
            let value: f32 = if value > least { value } else { least };
            ((if value < most { value } else { most }) + ROUNDER).to_bits() as u16
        },
    )
}

impl Batch {
    /// For some rows of tiles of a picture of this width.
    pub fn new(rows: Range<usize>, width: usize, curves: usize) -> Self {
        let (segments, boxes) = (Vec::with_capacity(16 * curves), Vec::with_capacity(16 * curves));
        let area = [[0, width], [rows.start * SIDE, rows.end * SIDE]].map(|range| range.map(|end| end as f32));
        Self { segments, boxes, curves, styles: vec![0; STYLE_LISTS as usize], area, ..Self::default() }
    }

    /// Its index, unless it lies outside the area.
    #[inline(always)]
    pub fn push(&mut self, segment: Segment, detail: Option<SegmentDetail>) -> Option<usize> {
        let Footprint { centre, extent, .. } = Footprint::of(&segment);
        let columns = pixel_range(centre.x - extent.x, centre.x + extent.x, self.area[0]);
        let lines = pixel_range(centre.y - extent.y, centre.y + extent.y, self.area[1]);
        let index = self.push_boxed(segment, PixelBox { columns, lines })?;
        self.has_wide |= field(segment.shape, SHAPE_KIND) >= SEGMENT_WIDE;
        if let Some(detail) = detail {
            self.details.resize(index, SegmentDetail::default());
            self.details.push(detail);
        }
        Some(index)
    }

    #[inline(always)]
    pub fn push_boxed(&mut self, segment: Segment, pixels: PixelBox) -> Option<usize> {
        (!pixels.is_empty()).then(|| {
            self.boxes.push(pixels);
            self.segments.push(segment);
            self.segments.len() - 1
        })
    }

    /// Removes its segments, and keeps its styles.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.segments.clear();
        self.details.clear();
        self.boxes.clear();
    }

    pub fn move_last_to(&mut self, index: usize) {
        self.segments[index..].rotate_right(1);
        self.boxes[index..].rotate_right(1);
        if self.details.len() > index {
            self.details.resize(self.segments.len(), SegmentDetail::default());
            self.details[index..].rotate_right(1);
        }
    }

    pub fn listed_by_row(mut self) -> Self {
        let rows = self.area[1][1] as usize / SIDE;
        let (mut starts, mut ends): (Vec<u32>, Vec<u32>) = (vec![0; rows + 1], vec![0; rows + 1]);
        for Range { start, end } in self.boxes.iter().map(|pixels| pixels.rows()) {
            starts[start] += 1;
            ends[end] += 1;
        }
        let (mut started, mut ended, mut total): (u32, u32, u32) = (0, 0, 0);
        self.row_ends = Vec::with_capacity(rows + 1);
        for (start, end) in starts.iter_mut().zip(ends) {
            self.row_ends.push(total);
            (started, ended) = (started + std::mem::replace(start, started), ended + end);
            total += started - ended;
        }
        // Stored by their first row, the segments of a row lie in a few pages of memory.
        let regroups = self.segments.len() <= MOST_REGROUPED.min(LONG_CURVE * self.curves);
        let mut order: Vec<u32> = vec![0; if regroups { self.segments.len() } else { 0 }];
        self.listed = vec![0; total as usize];
        for (index, pixels) in self.boxes.iter().enumerate().rev() {
            let (rows, mut place) = (pixels.rows(), index as u32);
            if regroups {
                place = starts[rows.start];
                starts[rows.start] += 1;
                order[place as usize] = index as u32;
            }
            for next in &mut self.row_ends[rows] {
                self.listed[*next as usize] = place;
                *next += 1;
            }
        }
        if regroups {
            self.segments = order.iter().map(|&index| self.segments[index as usize]).collect();
            if !self.details.is_empty() {
                self.details =
                    order.iter().map(|&index| self.details.get(index as usize).copied().unwrap_or_default()).collect();
            }
            self.boxes = order.iter().map(|&index| self.boxes[index as usize]).collect();
        }
        self.segments.shrink_to_fit();
        self.details.shrink_to_fit();
        self.boxes.shrink_to_fit();
        self
    }

    fn in_row(&self, row: usize) -> &[u32] {
        let end = |row: usize| -> usize { self.row_ends.get(row).map_or(0, |&end| end as usize) };
        &self.listed[row.checked_sub(1).map_or(0, end)..end(row)]
    }
}

/// A segment in one row of tiles.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub segment: &'a Segment,
    pub batch: &'a Batch,
    pub index: u32,
    /// The tile's rows of pixels that it may touch.
    pub rows: [u8; 2],
    /// The columns of its box.
    columns: [u16; 2],
}

/// The segments of one row of tiles, with later curves first.
#[derive(Default)]
pub struct Row<'a> {
    pub members: Vec<Member<'a>>,
    /// Its first line of pixels.
    pub top: usize,
    /// What each batch has in it.
    lists: Vec<&'a [u32]>,
}

/// The x at which a row's pixels lie within `reach` of a line through the origin. `y` is the row's middle.
#[inline(always)]
fn slab(normal: Vec2, reach: f32, y: f32) -> [f32; 2] {
    if normal.x.abs() < 1e-6 {
        return [-1e18, 1e18];
    }
    let (inverse, half_row) = (1.0 / normal.x, (SIDE - 1) as f32 / 2.0);
    let (middle, half_width) = (-normal.y * inverse * y, (reach + half_row * normal.y.abs()) * inverse.abs());
    [middle - half_width, middle + half_width]
}

impl<'a> Row<'a> {
    pub fn gather(&mut self, batches: &'a [Batch], row: usize) {
        self.members.clear();
        self.top = row * SIDE;
        // Each batch's list is a miss in the cache, and these loads wait together.
        self.lists.clear();
        self.lists.extend(batches.iter().map(|batch| batch.in_row(row)));
        for (place, batch) in batches.iter().enumerate().rev() {
            prefetch_start(self.lists[place.saturating_sub(BATCHES_AHEAD)]);
            let member = |&index: &u32| Member {
                segment: &batch.segments[index as usize],
                batch,
                index,
                rows: [0; 2],
                columns: [0; 2],
            };
            self.members.extend(self.lists[place].iter().map(member));
        }
    }

    /// Gives each member its rows, and visits it with its index and the columns of pixels that it may touch.
    #[inline(always)]
    pub fn for_each(&mut self, mut visit: impl FnMut(usize, &Member<'a>, Range<usize>) -> ControlFlow<()>) {
        for index in 0..self.members.len() {
            if let Some(later) = self.members.get(index + LOOK_AHEAD) {
                later.fetch();
                prefetch(&later.batch.boxes, later.index as usize);
                if !later.batch.details.is_empty() {
                    prefetch(&later.batch.details, later.index as usize);
                }
            }
            let member = &mut self.members[index];
            let pixels = member.batch.boxes[member.index as usize];
            member.rows = pixels.lines_in_row(self.top);
            member.columns = pixels.columns;
            let columns = pixels.columns_in_row(member.segment, self.top);
            if columns[0] < columns[1] && visit(index, member, columns[0].into()..columns[1].into()).is_break() {
                return;
            }
        }
    }

    /// Lists the members of each tile. An entry is a depth key above a member's index, so that the least is in front.
    #[inline(always)]
    pub fn bin(&mut self, lists: &mut [Vec<u64>], frame: &RasterFrame) {
        lists.iter_mut().for_each(Vec::clear);
        let top = self.top;
        self.for_each(
            #[inline(always)]
            |index, member, columns| {
                let line = DepthLine::of(frame, member.segment);
                for column in tiles_of(&columns) {
                    let key = line.key(frame, column, top);
                    lists[column].push(u64::from(key) << 32 | index as u64);
                }
                ControlFlow::Continue(())
            },
        );
    }
}

/// A bit for each pixel of a tile that lies in these columns, or on these lines, of the picture.
#[inline(always)]
pub fn pixel_bits<const STRIDE: usize>([start, end]: [u16; 2], first: usize) -> u64 {
    let skipped = usize::from(start).saturating_sub(first).min(SIDE - 1);
    let left = (first + SIDE).saturating_sub(end.into()).min(SIDE - 1);
    if STRIDE == 1 {
        (0xff << skipped & 0xff >> left) * 0x0101_0101_0101_0101
    } else {
        u64::MAX << (STRIDE * skipped) & u64::MAX >> (STRIDE * left)
    }
}

#[inline(always)]
pub fn tiles_of(columns: &Range<usize>) -> Range<usize> {
    columns.start / SIDE..columns.end.div_ceil(SIDE)
}

impl Member<'_> {
    /// Starts to load its segment, which may lie across two cache lines.
    #[inline(always)]
    pub fn fetch(&self) {
        prefetch(std::slice::from_ref(&self.segment.start), 0);
        prefetch(std::slice::from_ref(&self.segment.nearness), 0);
    }

    #[inline(always)]
    pub fn bits_in_tile(&self, column: usize) -> u64 {
        PixelBox { columns: self.columns, lines: [self.rows[0].into(), self.rows[1].into()] }.bits_in_tile(column, 0)
    }

    #[inline(always)]
    pub fn lines(&self) -> Range<usize> {
        self.rows[0].into()..self.rows[1].into()
    }
}

//! Finds the tiles that each segment touches: its rows while it is fresh, and then its tiles in one row.

use std::ops::Range;

use glam::Vec2;

use super::footprint::{Footprint, depth_key};
use crate::{
    cpu::prefetch::prefetch,
    stroke::layout::{RasterFrame, STYLE_LISTS, Segment, SegmentDetail, TILE},
};

const SIDE: f32 = TILE as f32;
/// From a tile's middle to the centres of its outermost pixels.
const HALF_TILE: f32 = (SIDE - 1.0) / 2.0;
/// How many segments ahead of the one being binned are fetched.
const LOOK_AHEAD: usize = 16;

/// The segments of a run of curves, in drawing order.
#[derive(Default)]
pub struct Batch {
    pub segments: Vec<Segment>,
    /// As far as the last segment that has one.
    pub details: Vec<SegmentDetail>,
    pub styles: Vec<u32>,
    /// The rows of tiles that are being drawn.
    rows: Range<usize>,
    /// Those that each segment touches, until they are listed.
    touched: Vec<[u16; 2]>,
    /// The segments of each row, the last first, and where each row's end.
    listed: Vec<u32>,
    row_ends: Vec<u32>,
}

/// The cells of this size whose middles lie in a range, as the first and the one after the last.
#[inline(always)]
fn cell_range(low: f32, high: f32, size: f32, count: f32) -> [i32; 2] {
    // Both are made positive, so that truncating rounds down.
    let within = |value: f32| -> i32 { (if value > 0.0 { value } else { 0.0 }).min(count) as i32 };
    [count as i32 - within(count + 0.5 - low / size), within(high / size + 0.5)]
}

impl Batch {
    pub fn new(rows: Range<usize>, curves: usize) -> Self {
        let (segments, touched) = (Vec::with_capacity(16 * curves), Vec::with_capacity(16 * curves));
        Self { segments, touched, styles: vec![0; STYLE_LISTS as usize], rows, ..Self::default() }
    }

    /// Its index, unless it touches none of the rows.
    #[inline(always)]
    pub fn push(&mut self, segment: Segment, detail: Option<SegmentDetail>) -> Option<usize> {
        let Footprint { centre, extent, .. } = Footprint::of(&segment);
        let reach = extent.y + HALF_TILE;
        let [first, end] = cell_range(centre.y - reach, centre.y + reach, SIDE, self.rows.end as i32 as f32);
        let first = first.max(self.rows.start as i32);
        if first >= end {
            return None;
        }
        if let Some(detail) = detail {
            self.details.resize(self.segments.len(), SegmentDetail::default());
            self.details.push(detail);
        }
        self.touched.push([first as u16, end as u16]);
        self.segments.push(segment);
        Some(self.segments.len() - 1)
    }

    pub fn listed_by_row(mut self) -> Self {
        let touched = std::mem::take(&mut self.touched);
        let rows = |&[first, end]: &[u16; 2]| usize::from(first)..usize::from(end);
        self.row_ends = vec![0; self.rows.end];
        touched.iter().flat_map(rows).for_each(|row| self.row_ends[row] += 1);
        let total = self.row_ends.iter_mut().fold(0, |sum, count| sum + std::mem::replace(count, sum));
        self.listed = vec![0; total as usize];
        for (index, touched) in touched.iter().enumerate().rev() {
            for next in &mut self.row_ends[rows(touched)] {
                self.listed[*next as usize] = index as u32;
                *next += 1;
            }
        }
        self.segments.shrink_to_fit();
        self.details.shrink_to_fit();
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
}

/// The lists of one row of tiles. An entry is a depth key above the index of a member, so that the least is in front.
#[derive(Default)]
pub struct Bins<'a> {
    pub members: Vec<Member<'a>>,
    pub lists: Vec<Vec<u64>>,
}

/// The x at which the middles of a row's tiles lie within `reach` of a line through the origin.
#[inline(always)]
fn slab(normal: Vec2, reach: f32, y: f32) -> [f32; 2] {
    if normal.x.abs() < 1e-6 {
        return [-1e18, 1e18];
    }
    let inverse = 1.0 / normal.x;
    let (middle, half_width) =
        (-normal.y * inverse * y, (reach + HALF_TILE * normal.abs().element_sum()) * inverse.abs());
    [middle - half_width, middle + half_width]
}

impl<'a> Bins<'a> {
    /// Each list gets its entries with later curves first.
    pub fn fill(&mut self, batches: &'a [Batch], row: usize, width: usize, frame: &RasterFrame) {
        self.members.clear();
        self.lists.resize_with(width.div_ceil(TILE as usize), Vec::new);
        self.lists.iter_mut().for_each(Vec::clear);
        for batch in batches.iter().rev() {
            let member = |&index: &u32| Member { segment: &batch.segments[index as usize], batch, index, rows: [0; 2] };
            self.members.extend(batch.in_row(row).iter().map(member));
        }
        let (top, columns, has_depth) = (row as f32 * SIDE, self.lists.len() as f32, frame.has_depth());
        for index in 0..self.members.len() {
            if let Some(later) = self.members.get(index + LOOK_AHEAD) {
                prefetch(std::slice::from_ref(&later.segment.start), 0);
                prefetch(std::slice::from_ref(&later.segment.nearness), 0);
            }
            let member = &mut self.members[index];
            let Footprint { centre, half_size, extent } = Footprint::of(member.segment);
            let [first, end] = cell_range(centre.y - top - extent.y, centre.y - top + extent.y, 1.0, SIDE);
            member.rows = [first as u8, end as u8];
            let [mut low, mut high] = [-extent.x - HALF_TILE, extent.x + HALF_TILE];
            // The box round a short segment is tight enough.
            if extent.min_element() > SIDE / 2.0 {
                let (direction, y) = (Vec2::from(member.segment.direction), top + SIDE / 2.0 - centre.y);
                for [from, to] in [slab(direction, half_size.x, y), slab(direction.perp(), half_size.y, y)] {
                    [low, high] = [low.max(from), high.min(to)];
                }
            }
            let [first, end] = cell_range(centre.x + low, centre.x + high, SIDE, columns);
            for column in first..end {
                let middle = Vec2::new((column as f32 + 0.5) * SIDE, top + SIDE / 2.0);
                let key: u32 = if has_depth { depth_key(frame, member.segment, middle) } else { 0 };
                self.lists[column as usize].push(u64::from(key) << 32 | index as u64);
            }
        }
    }
}

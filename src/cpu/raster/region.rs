//! A square of the picture whose segments come slab by slab, from front to back.
//!
//! Its tiles keep their pixels between slabs. Each gets its entries in the same order as from one whole list, so the
//! slabs change no pixel.

use std::{cmp::Reverse, ops::Range, sync::Mutex};

use fearless_simd::prelude::*;

use super::{
    bin::{PixelBox, SIDE, tiles_of},
    brush::Brush,
    edge::Drawing,
    fine::{LOOK_AHEAD, Layers, Scratch, Solids, Target, Tile, store},
    footprint::{DepthLine, greatest_nearness, hiding_nearness},
    lanes::{HUGE, bits_of, on_best_level},
    open::{MOST_TILES, Open},
    pixel::Pixels,
};
use crate::{
    cpu::prefetch::prefetch,
    stroke::layout::{SHAPE_DETAILED, Segment, SegmentDetail},
};

/// A segment that waits for its slab. It fills a line of the cache.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Waiting {
    pub segment: Segment,
    pub pixels: PixelBox,
    /// Of two segments of one curve at one depth, the greater lies on top.
    pub order: u32,
    /// Where its detail is in its queue, if it has one.
    pub detail: u32,
}

#[derive(Default)]
pub struct Queue {
    pub segments: Vec<Waiting>,
    details: Vec<SegmentDetail>,
}

impl Queue {
    /// `detail` is asked only of a segment that has one. A segment that is not wanted is written all the same,
    /// since no processor can guess which are.
    #[inline(always)]
    pub fn push<'d>(
        &mut self,
        is_wanted: bool,
        (segment, pixels, order): (&Segment, PixelBox, u32),
        detail: impl FnOnce() -> &'d SegmentDetail,
    ) {
        // With room made first, the record is written in place, and not built on the stack and then copied.
        self.segments.reserve(1);
        let (len, index) = (self.segments.len(), self.details.len() as u32);
        self.segments.extend(std::iter::once_with(|| Waiting { segment: *segment, pixels, order, detail: index }));
        self.segments.truncate(len + usize::from(is_wanted));
        if segment.shape & SHAPE_DETAILED != 0 && is_wanted {
            self.details.push(*detail());
        }
    }

    #[inline(always)]
    fn push_if(&mut self, is_wanted: bool, other: &Self, waiting: &Waiting) {
        let Waiting { segment, pixels, order, detail } = waiting;
        self.push(is_wanted, (segment, *pixels, *order), || &other.details[*detail as usize]);
    }

    pub fn clear(&mut self) {
        self.segments.clear();
        self.details.clear();
    }
}

/// A listed segment's entry in a tile, before its key is due.
#[derive(Clone, Copy, Default)]
pub struct Carried {
    key: u32,
    index: u32,
    tile: u16,
}

/// Packs a tile's entry so that sorting the words puts nearly all in order.
///
/// ```text
/// | depth key, from the slab's first | the coat, inverted, as far as it fits | index among the listed |
/// ```
#[derive(Clone, Copy)]
struct Packing {
    first_key: u32,
    key_shift: u32,
    coat_shift: u32,
    index_mask: u64,
}

impl Packing {
    #[inline(always)]
    fn entry(self, key: u32, coat: u32, index: usize) -> u64 {
        let order = u64::from(key.saturating_sub(self.first_key)) << 32 | u64::from(!coat << self.coat_shift);
        order << self.key_shift & !self.index_mask | index as u64
    }
}

pub struct Region<'a> {
    drawing: &'a Drawing<'a>,
    pub open: Open,
    /// What each tile has so far. It counts only once the tile is painted.
    layers: Vec<Layers>,
    solids: Vec<Solids>,
    is_painted: Vec<bool>,
    /// The pixels of each tile that are not opaque, though a solid part or the floor may have closed them.
    unfilled: Vec<u64>,
    /// The tiles that the slabs may close by passing their solid parts or their floor.
    closing: Vec<u16>,
    /// The depth key up to which all has been drawn.
    pub drawn_to: u64,
    /// The segments that are being drawn, each tile's entries of them, and a bit for each tile that has any.
    listed: Queue,
    lists: Vec<Vec<u64>>,
    touched: [u32; MOST_TILES],
    /// The entries past `drawn_to`, in the order of their segments.
    pub carried: Vec<Carried>,
    due: Vec<Carried>,
    spare: Queue,
}

impl<'a> Region<'a> {
    pub fn new(drawing: &'a Drawing<'a>) -> Self {
        const TILES: usize = MOST_TILES * MOST_TILES;
        Self {
            drawing,
            open: Open::default(),
            layers: vec![Layers::default(); TILES],
            solids: vec![Solids::default(); if drawing.may_be_wide { TILES } else { 0 }],
            is_painted: vec![false; TILES],
            unfilled: vec![0; TILES],
            closing: Vec::new(),
            drawn_to: 0,
            listed: Queue::default(),
            lists: vec![Vec::new(); TILES],
            touched: [0; MOST_TILES],
            carried: Vec::new(),
            due: Vec::new(),
            spare: Queue::default(),
        }
    }

    /// Starts afresh on these tiles.
    pub fn begin(&mut self, columns: Range<usize>, rows: Range<usize>) {
        self.open.begin(columns, rows, self.drawing.size);
        self.is_painted.fill(false);
        self.closing.clear();
        self.carried.clear();
        self.listed.clear();
        self.drawn_to = 0;
        self.unfilled.copy_from_slice(self.open.pixels());
        if self.drawing.options.floor.is_some() {
            on_best_level!(simd => {
                self.lay_floor(simd);
                self.close_tiles(simd, 1);
            });
        }
    }

    /// The floor closes tiles though nothing is painted on them.
    #[inline(always)]
    fn lay_floor<S: Simd>(&mut self, simd: S) {
        for row in 0..self.open.rows.len() {
            for index in (row * MOST_TILES..).take(self.open.columns.len()) {
                let place = self.place_of(index);
                let mut tile =
                    Tile::new(simd, self.drawing, place, &mut self.layers[index], self.solids.get_mut(index));
                tile.clear();
                if Tile::pixels_not_hiding(simd, &self.layers[index], -HUGE / 2.0) != u64::MAX {
                    self.is_painted[index] = true;
                    self.closing.push(index as u16);
                }
            }
        }
    }

    /// A tile's column and its first line.
    #[inline(always)]
    fn place_of(&self, index: usize) -> [usize; 2] {
        [self.open.columns.start + index % MOST_TILES, (self.open.rows.start + index / MOST_TILES) * SIDE]
    }

    /// Draws all entries whose keys lie before `limit`. `due` holds all segments that may have one and are not carried.
    pub fn draw_to(&mut self, limit: u64, due: &[Queue], styles: &[u32]) {
        let count: usize = self.listed.segments.len() + due.iter().map(|queue| queue.segments.len()).sum::<usize>();
        let packing = Packing {
            first_key: self.drawn_to as u32,
            key_shift: ((limit - self.drawn_to - 1) as u32 | 1).leading_zeros(),
            coat_shift: self.drawing.greatest_coat.leading_zeros(),
            index_mask: (count as u64).next_power_of_two() - 1,
        };
        on_best_level!(simd => {
            for queue in due {
                self.bin(queue);
            }
            self.list_due(limit, packing);
            self.draw_tiles(simd, packing, styles);
            self.close_tiles(simd, limit);
        });
        self.drawn_to = limit;
        if self.listed.segments.len() > 2 * self.carried.len() {
            self.forget_drawn();
        }
    }

    /// Leaves only the segments listed that have entries to come.
    fn forget_drawn(&mut self) {
        self.spare.clear();
        for entries in self.carried.chunk_by_mut(|a, b| a.index == b.index) {
            let index = self.spare.segments.len() as u32;
            self.spare.push_if(true, &self.listed, &self.listed.segments[entries[0].index as usize]);
            entries.iter_mut().for_each(|entry| entry.index = index);
        }
        std::mem::swap(&mut self.listed, &mut self.spare);
    }

    /// Moves the entries whose keys lie before `limit` to their tiles' lists.
    #[inline(always)]
    fn list_due(&mut self, limit: u64, packing: Packing) {
        self.due.resize(self.due.len().max(self.carried.len()), Carried::default());
        let (carried, due) = (&mut self.carried[..], &mut self.due[..]);
        let [mut kept, mut due_count] = [0; 2];
        for index in 0..carried.len() {
            let entry = carried[index];
            let is_due = u64::from(entry.key) < limit;
            let is_wanted = self.unfilled[usize::from(entry.tile)] != 0;
            carried[kept] = entry;
            due[due_count] = entry;
            kept += usize::from(is_wanted & !is_due);
            due_count += usize::from(is_wanted & is_due);
        }
        self.carried.truncate(kept);
        for &Carried { key, index, tile } in &due[..due_count] {
            let (index, tile) = (index as usize, usize::from(tile));
            self.lists[tile].push(packing.entry(key, self.listed.segments[index].segment.coat, index));
            self.touched[tile / MOST_TILES % MOST_TILES] |= 1 << (tile % MOST_TILES);
        }
    }

    /// Lists the segments that touch an open pixel, and carries their entries.
    #[inline(always)]
    fn bin(&mut self, queue: &Queue) {
        let first = self.carried.len();
        for waiting in &queue.segments {
            let (index, before) = (self.listed.segments.len(), self.carried.len());
            let entry = |tile: usize| Carried { key: 0, index: index as u32, tile: tile as u16 };
            if let Some(tiles) = self.open.in_square(waiting.pixels).filter(|_| waiting.pixels.is_tight()) {
                self.carried.extend([Carried::default(); 4]);
                let mut end = before;
                for (tile, is_open) in tiles {
                    self.carried[end] = entry(tile);
                    end += usize::from(is_open);
                }
                self.carried.truncate(end);
            } else {
                self.bin_long(waiting, entry);
            }
            self.listed.push_if(self.carried.len() > before, queue, waiting);
        }
        let frame = &self.drawing.frame;
        for Carried { key, index, tile } in &mut self.carried[first..] {
            let tile = usize::from(*tile);
            let line = DepthLine::of(frame, &self.listed.segments[*index as usize].segment);
            *key = line.key(
                frame,
                self.open.columns.start + tile % MOST_TILES,
                (self.open.rows.start + tile / MOST_TILES) * SIDE,
            );
        }
    }

    #[inline(always)]
    fn bin_long(&mut self, Waiting { segment, pixels, .. }: &Waiting, entry: impl Fn(usize) -> Carried) {
        let [left, right] =
            [self.open.columns.start, self.open.columns.end].map(|column| (column * SIDE).min(u16::MAX.into()) as u16);
        let rows = pixels.rows();
        for row in rows.start.max(self.open.rows.start)..rows.end.min(self.open.rows.end) {
            let [start, end] = pixels.columns_in_row(segment, row * SIDE);
            let columns = [start.max(left), end.min(right)];
            if columns[0] >= columns[1] {
                continue;
            }
            for column in tiles_of(&(columns[0].into()..columns[1].into())) {
                let tile = ((row - self.open.rows.start) * MOST_TILES + column - self.open.columns.start)
                    % (MOST_TILES * MOST_TILES);
                if self.open.pixels()[tile] & pixels.bits_in_tile(column, row * SIDE) != 0 {
                    self.carried.push(entry(tile));
                }
            }
        }
    }

    #[inline(always)]
    fn draw_tiles<S: Simd>(&mut self, simd: S, packing: Packing, styles: &[u32]) {
        let mut scratch = Scratch::new(simd);
        let listed = &self.listed;
        let waiting = |entry: &u64| -> &Waiting { &listed.segments[(entry & packing.index_mask) as usize] };
        let fetch = |entry: &u64| prefetch(&listed.segments, (entry & packing.index_mask) as usize);
        let rows = std::mem::take(&mut self.touched).into_iter().enumerate();
        let touched: Vec<usize> =
            rows.flat_map(|(row, tiles)| bits_of(tiles).map(move |column| row * MOST_TILES + column)).collect();
        for (number, &index) in touched.iter().enumerate() {
            if let Some(&next) = touched.get(number + 1) {
                self.lists[next].iter().take(4 * LOOK_AHEAD).for_each(fetch);
                prefetch(&self.layers, next);
            }
            let place @ [column, top] = self.place_of(index);
            let list = &mut self.lists[index];
            list.sort_unstable();
            for tied in list.chunk_by_mut(|a, b| a ^ b <= packing.index_mask).filter(|tied| tied.len() > 1) {
                tied.sort_unstable_by_key(|entry| Reverse((waiting(entry).segment.coat, waiting(entry).order)));
            }
            let mut tile = Tile::new(simd, self.drawing, place, &mut self.layers[index], self.solids.get_mut(index));
            tile.open = self.unfilled[index];
            let is_new = !std::mem::replace(&mut self.is_painted[index], true);
            if is_new {
                tile.clear();
            }
            for (place, Waiting { segment, pixels, detail, .. }) in list.iter().map(waiting).enumerate() {
                list.get(place + LOOK_AHEAD).into_iter().for_each(fetch);
                let touched = pixels.bits_in_tile(column, top);
                tile.draw(segment, touched, || Brush::new(segment, &listed.details, *detail, styles), &mut scratch);
            }
            tile.flush(&scratch);
            list.clear();
            self.closing.extend((is_new && self.drawing.may_be_wide).then_some(index as u16));
            self.unfilled[index] = tile.open;
            self.open.narrow(index, tile.open);
        }
    }

    /// A pixel closes once the slabs have passed its solid part or its floor.
    #[inline(always)]
    fn close_tiles<S: Simd>(&mut self, simd: S, limit: u64) {
        let Ok(limit) = u32::try_from(limit) else { return };
        let hiding = hiding_nearness(&self.drawing.frame, greatest_nearness(&self.drawing.frame, limit));
        self.closing.retain(
            #[inline(always)]
            |&index| {
                let index = usize::from(index);
                self.open.narrow(index, Tile::pixels_not_hiding(simd, &self.layers[index], hiding));
                self.open.pixels()[index] != 0
            },
        );
    }

    /// Writes its pixels into the picture's rows of tiles.
    pub fn store(&mut self, targets: &[Mutex<&mut Target<'_>>]) {
        on_best_level!(simd => self.store_with(simd, targets));
    }

    #[inline(always)]
    fn store_with<S: Simd>(&mut self, simd: S, targets: &[Mutex<&mut Target<'_>>]) {
        for (row, target) in targets[self.open.rows.clone()].iter().enumerate() {
            let mut target = target.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            for (index, column) in (row * MOST_TILES..).zip(self.open.columns.clone()) {
                if self.is_painted[index] {
                    let place = self.place_of(index);
                    Tile::new(simd, self.drawing, place, &mut self.layers[index], self.solids.get_mut(index))
                        .finish(&mut target);
                } else {
                    store(self.drawing, &[Pixels::blank(simd); SIDE], &mut target, column);
                }
            }
        }
    }
}

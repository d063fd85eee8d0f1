//! A square of the picture whose segments come slab by slab, from front to back.
//!
//! Its tiles keep their pixels between slabs, and know which of them nothing further back can change:
//!
//! ```text
//! open_pixels[tile]   bit 8·line + column    a segment whose box holds no open pixel is not listed
//! open_tiles[row]     bit column             a node of the tree that covers no open tile is not visited
//! ```
//!
//! A tile gets its entries in the same order as from one whole list, so the slabs change no pixel.

use std::{cmp::Reverse, ops::Range, sync::Mutex};

use fearless_simd::prelude::*;
use glam::Vec2;

use super::{
    bin::{PixelBox, SIDE, tiles_of},
    edge::Drawing,
    fine::{CHECK_EVERY, Extras, Target, Tile},
    footprint::{depth_key, frontmost, greatest_nearness, hiding_nearness},
    lanes::on_best_level,
    pixel::SavedRow,
};
use crate::stroke::layout::{SHAPE_DETAILED, Segment, SegmentDetail};

/// The most tiles along a side. A row of them is then one word, and their pixels about fill a core's cache.
pub const MOST_TILES: usize = 32;

/// A segment that waits for its slab. It fills a line of the cache.
#[derive(Clone, Copy)]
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
    /// `details` are those among which the segment has its own.
    #[inline(always)]
    pub fn push(&mut self, waiting: &Waiting, details: &[SegmentDetail]) {
        self.segments.push(Waiting { detail: self.details.len() as u32, ..*waiting });
        if waiting.segment.shape & SHAPE_DETAILED != 0 {
            self.details.push(details[waiting.detail as usize]);
        }
    }

    pub fn clear(&mut self) {
        self.segments.clear();
        self.details.clear();
    }
}

/// The first and the last column and row of some of a region's tiles.
#[derive(Clone, Copy)]
pub struct TileBox {
    pub columns: [u8; 2],
    pub rows: [u8; 2],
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
    /// Its tiles, among those of the picture.
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    open_tiles: [u32; MOST_TILES],
    open_pixels: Box<[u64; MOST_TILES * MOST_TILES]>,
    /// What each tile has so far. It counts only once the tile is painted.
    saved: Vec<[SavedRow; SIDE]>,
    saved_depths: Vec<[SavedRow; SIDE]>,
    is_painted: Vec<bool>,
    /// Where depth is tested: the least nearness of each tile's solid parts, and the tiles that may yet close.
    backmost: Vec<f32>,
    closing: Vec<u16>,
    /// The depth key up to which all has been drawn.
    pub drawn_to: u64,
    /// The segments that are being drawn, each tile's entries of them, and the tiles that have any.
    listed: Queue,
    lists: Vec<Vec<u64>>,
    touched: Vec<u16>,
    /// The segments that reach past `drawn_to` in some tile.
    pub carried: Queue,
    spare: Queue,
}

/// A bit for each pixel of a tile that lies in these columns, or on these lines, of the picture.
#[inline(always)]
fn pixel_bits<const STRIDE: usize>([start, end]: [u16; 2], first: usize) -> u64 {
    let skipped = usize::from(start).saturating_sub(first).min(SIDE - 1);
    let left = (first + SIDE).saturating_sub(end.into()).min(SIDE - 1);
    if STRIDE == 1 {
        (0xff << skipped & 0xff >> left) * 0x0101_0101_0101_0101
    } else {
        u64::MAX << (STRIDE * skipped) & u64::MAX >> (STRIDE * left)
    }
}

impl<'a> Region<'a> {
    pub fn new(drawing: &'a Drawing<'a>) -> Self {
        const TILES: usize = MOST_TILES * MOST_TILES;
        Self {
            drawing,
            columns: 0..0,
            rows: 0..0,
            open_tiles: [0; MOST_TILES],
            open_pixels: Box::new([0; TILES]),
            saved: vec![Default::default(); TILES],
            saved_depths: vec![Default::default(); if drawing.may_be_wide { TILES } else { 0 }],
            is_painted: vec![false; TILES],
            backmost: vec![0.0; TILES],
            closing: Vec::new(),
            drawn_to: 0,
            listed: Queue::default(),
            lists: vec![Vec::new(); TILES],
            touched: Vec::new(),
            carried: Queue::default(),
            spare: Queue::default(),
        }
    }

    /// Starts afresh on these tiles.
    pub fn begin(&mut self, columns: Range<usize>, rows: Range<usize>) {
        let [width, height] = self.drawing.size.map(|side| [0, side as u16]);
        for (row, top) in rows.clone().map(|row| row * SIDE).enumerate() {
            for (column, left) in columns.clone().map(|column| column * SIDE).enumerate() {
                self.open_pixels[row * MOST_TILES + column] =
                    pixel_bits::<1>(width, left) & pixel_bits::<SIDE>(height, top);
            }
        }
        self.open_tiles.fill(0);
        self.open_tiles[..rows.len()].fill(u32::MAX >> (MOST_TILES - columns.len()));
        self.is_painted.fill(false);
        self.backmost.fill(f32::NEG_INFINITY);
        self.closing.clear();
        self.carried.clear();
        self.drawn_to = 0;
        (self.columns, self.rows) = (columns, rows);
    }

    #[inline(always)]
    pub fn is_open(&self, TileBox { columns, rows }: TileBox) -> bool {
        let rows = &self.open_tiles[rows[0].into()..=rows[1].into()];
        let columns = u32::MAX << columns[0] & u32::MAX >> (MOST_TILES as u8 - 1 - columns[1]);
        rows.iter().any(|open| open & columns != 0)
    }

    /// Whether any of these pixels of the picture lies in an open tile of the region.
    #[inline(always)]
    pub fn may_take(&self, pixels: PixelBox) -> bool {
        let columns = tiles_of(&(pixels.columns[0].into()..pixels.columns[1].into()));
        let within = |own: Range<usize>, all: &Range<usize>| -> Option<[u8; 2]> {
            let [start, end] = [own.start.max(all.start), own.end.min(all.end)];
            (start < end).then(|| [(start - all.start) as u8, (end - 1 - all.start) as u8])
        };
        let tiles = within(columns, &self.columns).zip(within(pixels.rows(), &self.rows));
        tiles.is_some_and(|(columns, rows)| self.is_open(TileBox { columns, rows }))
    }

    /// Draws all entries whose keys lie before `limit`. `due` holds all segments that may have one and are not carried.
    pub fn draw_to(&mut self, limit: u64, due: &[Queue], styles: &[u32]) {
        let count: usize = self.carried.segments.len() + due.iter().map(|queue| queue.segments.len()).sum::<usize>();
        let packing = Packing {
            first_key: self.drawn_to as u32,
            key_shift: ((limit - self.drawn_to - 1) as u32 | 1).leading_zeros(),
            coat_shift: self.drawing.greatest_coat.leading_zeros(),
            index_mask: (count as u64).next_power_of_two() - 1,
        };
        let mut carried = std::mem::replace(&mut self.carried, std::mem::take(&mut self.spare));
        self.listed.clear();
        on_best_level!(simd => {
            self.bin(&carried, self.drawn_to..limit, packing, self.drawing.may_be_wide);
            for queue in due {
                self.bin(queue, 0..limit, packing, false);
            }
            self.draw_tiles(simd, packing, styles);
            self.close_tiles(simd, limit);
        });
        carried.clear();
        self.spare = carried;
        self.drawn_to = limit;
    }

    /// Lists the entries that have these keys, and carries the segments that have later ones. Where depth is
    /// tested, a pixel closes only to segments that start behind the slab, so a carried one `ignores_closing`.
    #[inline(always)]
    fn bin(&mut self, queue: &Queue, keys: Range<u64>, packing: Packing, ignores_closing: bool) {
        let frame = &self.drawing.frame;
        let [left, right] =
            [self.columns.start, self.columns.end].map(|column| (column * SIDE).min(u16::MAX.into()) as u16);
        for waiting @ Waiting { segment, pixels, .. } in &queue.segments {
            let (mut is_listed, mut is_carried) = (false, false);
            let rows = pixels.rows();
            for row in rows.start.max(self.rows.start)..rows.end.min(self.rows.end) {
                let [start, end] = pixels.columns_in_row(segment, row * SIDE);
                let columns = [start.max(left), end.min(right)];
                if columns[0] >= columns[1] {
                    continue;
                }
                let lines = pixel_bits::<SIDE>(pixels.lines, row * SIDE);
                for column in tiles_of(&(columns[0].into()..columns[1].into())) {
                    let tile = ((row - self.rows.start) * MOST_TILES + column - self.columns.start)
                        % (MOST_TILES * MOST_TILES);
                    let is_hidden: bool = if ignores_closing {
                        self.backmost[tile] > hiding_nearness(frame, frontmost(frame, segment))
                    } else {
                        self.open_pixels[tile] & lines & pixel_bits::<1>(columns, column * SIDE) == 0
                    };
                    if is_hidden {
                        continue;
                    }
                    let middle =
                        Vec2::new((column * SIDE + SIDE / 2) as i32 as f32, (row * SIDE + SIDE / 2) as i32 as f32);
                    let key = depth_key(frame, segment, middle);
                    is_carried |= u64::from(key) >= keys.end;
                    if keys.contains(&key.into()) {
                        let list = &mut self.lists[tile];
                        if list.is_empty() {
                            self.touched.push(tile as u16);
                        }
                        list.push(packing.entry(key, segment.coat, self.listed.segments.len()));
                        is_listed = true;
                    }
                }
            }
            if is_listed {
                self.listed.push(waiting, &queue.details);
            }
            if is_carried {
                self.carried.push(waiting, &queue.details);
            }
        }
    }

    #[inline(always)]
    fn draw_tiles<S: Simd>(&mut self, simd: S, packing: Packing, styles: &[u32]) {
        let mut tile = Tile::new(simd, self.drawing, 0);
        tile.tests_depth = self.drawing.may_be_wide;
        let listed = &self.listed;
        let waiting = |entry: &u64| -> &Waiting { &listed.segments[(entry & packing.index_mask) as usize] };
        for index in self.touched.drain(..).map(usize::from) {
            let list = &mut self.lists[index];
            list.sort_unstable();
            for tied in list.chunk_by_mut(|a, b| a ^ b <= packing.index_mask).filter(|tied| tied.len() > 1) {
                tied.sort_unstable_by_key(|entry| Reverse((waiting(entry).segment.coat, waiting(entry).order)));
            }
            let top = (self.rows.start + index / MOST_TILES) * SIDE;
            tile.move_to(self.columns.start + index % MOST_TILES, top);
            let is_painted = std::mem::replace(&mut self.is_painted[index], true);
            tile.restore(is_painted.then(|| (&self.saved[index], self.saved_depths.get(index))));
            for (count, Waiting { segment, pixels, detail, .. }) in (1..).zip(list.iter().map(waiting)) {
                tile.draw(segment, pixels.lines_in_row(top), || Extras::new(segment, &listed.details, *detail, styles));
                if count % CHECK_EVERY == 0 && !tile.tests_depth && tile.is_opaque() {
                    break;
                }
            }
            list.clear();
            tile.save(&mut self.saved[index], self.saved_depths.get_mut(index));
            if tile.tests_depth {
                self.backmost[index] = tile.backmost();
                self.closing.extend((!is_painted).then_some(index as u16));
            } else {
                self.open_pixels[index] &= tile.open_pixels();
                self.open_tiles[index / MOST_TILES] &=
                    !(u32::from(self.open_pixels[index] == 0) << (index % MOST_TILES));
            }
        }
    }

    /// Where depth is tested, a pixel closes once the slabs have passed its solid part.
    #[inline(always)]
    fn close_tiles<S: Simd>(&mut self, simd: S, limit: u64) {
        let Ok(limit) = u32::try_from(limit) else { return };
        let hiding = hiding_nearness(&self.drawing.frame, greatest_nearness(&self.drawing.frame, limit));
        self.closing.retain(
            #[inline(always)]
            |&index| {
                let index = usize::from(index);
                self.open_pixels[index] &= Tile::pixels_not_hiding(simd, &self.saved_depths[index], hiding);
                self.open_tiles[index / MOST_TILES] &=
                    !(u32::from(self.open_pixels[index] == 0) << (index % MOST_TILES));
                self.open_pixels[index] != 0
            },
        );
    }

    /// Writes its pixels into the picture's rows of tiles.
    pub fn store(&self, targets: &[Mutex<&mut Target<'_>>]) {
        on_best_level!(simd => self.store_with(simd, targets));
    }

    #[inline(always)]
    fn store_with<S: Simd>(&self, simd: S, targets: &[Mutex<&mut Target<'_>>]) {
        let mut tile = Tile::new(simd, self.drawing, 0);
        for (row, target) in targets[self.rows.clone()].iter().enumerate() {
            let mut target = target.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            for (index, column) in (row * MOST_TILES..).zip(self.columns.clone()) {
                tile.tests_depth = self.drawing.may_be_wide && self.is_painted[index];
                tile.restore(self.is_painted[index].then(|| (&self.saved[index], self.saved_depths.get(index))));
                tile.finish(&mut target, column);
            }
        }
    }
}

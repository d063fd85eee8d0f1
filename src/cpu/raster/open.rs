//! The pixels of a region that something further back can still change.
//!
//! ```text
//! pixels[tile]   bit 8·line + column    a cluster or a segment that touches no open pixel is passed over
//! tiles[row]     bit column             a node of the tree that covers no open tile is not visited
//! ```

use std::ops::Range;

use fearless_simd::{prelude::*, u32x16};
use glam::Vec2;

use super::{
    bin::{PixelBox, SIDE, pixel_bits},
    lanes::{Pair, bits_of, both, centres, rows_at},
};

/// The most tiles along a side. A row of them is then one word, and their pixels about fill a core's cache.
pub const MOST_TILES: usize = 32;

/// For each set of a tile's rows, the first pixel of each. Times a set of columns, that gives a box.
static ROW_STARTS: [u64; 256] = {
    let mut starts = [0; 256];
    let mut rows: usize = 1;
    while rows < starts.len() {
        starts[rows] = starts[rows / 2] << SIDE | rows as u64 & 1;
        rows += 1;
    }
    starts
};

/// The first and the last column and row of some of a region's tiles.
#[derive(Clone, Copy)]
pub struct TileBox {
    pub columns: [u8; 2],
    pub rows: [u8; 2],
}

impl TileBox {
    pub const ALL: Self = Self { columns: [0, MOST_TILES as u8 - 1], rows: [0, MOST_TILES as u8 - 1] };
}

/// The pixels that a cluster may touch: those of a box that lie near a line. They count from the region's corner.
#[derive(Clone, Copy)]
pub struct Band {
    /// The first and the last.
    pub columns: [u8; 2],
    pub lines: [u8; 2],
    pub ends: [Vec2; 2],
    pub reach: f32,
}

impl Band {
    #[inline(always)]
    pub fn tiles(&self) -> TileBox {
        let tiles = |[first, last]: [u8; 2]| [first / SIDE as u8, last / SIDE as u8];
        TileBox { columns: tiles(self.columns), rows: tiles(self.lines) }
    }
}

pub struct Open {
    /// The region's tiles, among those of the picture.
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    tiles: [u32; MOST_TILES],
    pixels: Box<[u64; MOST_TILES * MOST_TILES]>,
}

impl Default for Open {
    fn default() -> Self {
        Self { columns: 0..0, rows: 0..0, tiles: [0; MOST_TILES], pixels: Box::new([0; _]) }
    }
}

impl Open {
    /// Opens all pixels of these tiles that lie in a picture of this size.
    pub fn begin(&mut self, columns: Range<usize>, rows: Range<usize>, size: [usize; 2]) {
        let [width, height] = size.map(|side| [0, side as u16]);
        for (row, top) in rows.clone().map(|row| row * SIDE).enumerate() {
            for (column, left) in columns.clone().map(|column| column * SIDE).enumerate() {
                self.pixels[row * MOST_TILES + column] = pixel_bits::<1>(width, left) & pixel_bits::<SIDE>(height, top);
            }
        }
        self.tiles.fill(0);
        self.tiles[..rows.len()].fill(u32::MAX >> (MOST_TILES - columns.len()));
        (self.columns, self.rows) = (columns, rows);
    }

    #[inline(always)]
    pub fn pixels(&self) -> &[u64; MOST_TILES * MOST_TILES] {
        &self.pixels
    }

    /// Closes all of a tile's pixels but these.
    #[inline(always)]
    pub fn narrow(&mut self, tile: usize, pixels: u64) {
        self.pixels[tile] &= pixels;
        self.tiles[tile / MOST_TILES] &= !(u32::from(self.pixels[tile] == 0) << (tile % MOST_TILES));
    }

    #[inline(always)]
    pub fn has_tile_in<S: Simd>(&self, simd: S, tiles: TileBox) -> bool {
        self.open_rows(simd, tiles) != 0
    }

    /// A bit for each row that has an open tile in the box.
    #[inline(always)]
    fn open_rows<S: Simd>(&self, simd: S, TileBox { columns, rows }: TileBox) -> u32 {
        let mut closed: u32 = 0;
        for (half, open) in self.tiles.as_chunks().0.iter().enumerate() {
            let open = u32x16::load_array_ref(simd, open) & bits_within(columns);
            closed |= (open.simd_eq(0).to_bitmask() as u32) << (16 * half);
        }
        !closed & bits_within(rows)
    }

    /// Keeps the things whose bands have an open pixel.
    #[inline(always)]
    pub fn retain<S: Simd, T: Copy>(&self, simd: S, things: &mut Vec<(T, Band)>) {
        // `Vec::retain` would not be inlined, and so not get the best instructions.
        let mut kept: usize = 0;
        for index in 0..things.len() {
            things[kept] = things[index];
            kept += usize::from(self.has_open_pixel(simd, &things[kept].1));
        }
        things.truncate(kept);
    }

    #[inline(always)]
    fn has_open_pixel<S: Simd>(&self, simd: S, band: &Band) -> bool {
        let in_box = bits_within(band.tiles().columns);
        let [start, end] = band.ends;
        let normal = (end - start).perp();
        let reach = band.reach * (normal.length() + 1e-6);
        let half_open = |[first, last]: [u8; 2]| -> [u16; 2] { [first.into(), u16::from(last) + 1] };
        let x = centres(simd, 0);
        let in_first_tile =
            (x.combine(x) - start.x) * normal.x + (rows_at::<Pair<S>>(simd, 0) + 0.5 - start.y) * normal.y;
        for row in bits_of(self.open_rows(simd, band.tiles())) {
            let lines = pixel_bits::<SIDE>(half_open(band.lines), row * SIDE);
            for column in bits_of(self.tiles[row] & in_box) {
                let corner = Vec2::new((column * SIDE) as i32 as f32, (row * SIDE) as i32 as f32);
                let mut beside = in_first_tile + corner.dot(normal);
                let mut near: u64 = 0;
                for pair in 0..SIDE / 2 {
                    near |= beside.abs().simd_le(reach).to_bitmask() << (2 * SIDE * pair);
                    beside += 2.0 * normal.y;
                }
                let open = self.pixels[row * MOST_TILES + column];
                if open & near & lines & pixel_bits::<1>(half_open(band.columns), column * SIDE) != 0 {
                    return true;
                }
            }
        }
        false
    }

    /// The part of a box of the picture that lies in the region, from its corner. It may be empty.
    #[inline(always)]
    fn within(&self, PixelBox { columns, lines }: PixelBox) -> PixelBox {
        let part = |own: [u16; 2], tiles: &Range<usize>| -> [u16; 2] {
            both(own, |end| usize::from(end).saturating_sub(tiles.start * SIDE).min(tiles.len() * SIDE) as u16)
        };
        PixelBox { columns: part(columns, &self.columns), lines: part(lines, &self.rows) }
    }

    /// For a box that lies in a square of four tiles: each one's index, and whether the box has an open pixel there.
    /// Most segments are so short, and this has no branch.
    #[inline(always)]
    pub fn in_square(&self, pixels: PixelBox) -> Option<[(usize, bool); 4]> {
        let PixelBox { columns, lines } = self.within(pixels);
        let [[left, right], [top, bottom]] = both([columns, lines], |ends| both(ends, usize::from));
        let [width, height] = [right - left / SIDE * SIDE, bottom - top / SIDE * SIDE];
        if width.max(height) > 2 * SIDE {
            return None;
        }
        let across: u64 = (1 << width) - (1 << (left % SIDE));
        let down: u64 = (1 << height) - (1 << (top % SIDE));
        let mut tiles = [(0, false); 4];
        for (index, tile) in tiles.iter_mut().enumerate() {
            let [column, row] = [index % 2, index / 2];
            let own = (across >> (SIDE * column) & 0xff) * ROW_STARTS[(down >> (SIDE * row) & 0xff) as usize];
            let index = ((top / SIDE + row) * MOST_TILES + left / SIDE + column) % (MOST_TILES * MOST_TILES);
            *tile = (index, self.pixels[index] & own != 0);
        }
        Some(tiles)
    }

    /// False only if none of these pixels of the picture is an open one of the region.
    #[inline(always)]
    pub fn may_take<S: Simd>(&self, simd: S, pixels: PixelBox) -> bool {
        if let Some([(_, a), (_, b), (_, c), (_, d)]) = self.in_square(pixels) {
            return a | b | c | d;
        }
        let own @ PixelBox { columns, lines } = self.within(pixels);
        let tiles = |[start, end]: [u16; 2]| [(start / SIDE as u16) as u8, ((end - 1) / SIDE as u16) as u8];
        !own.is_empty() && self.has_tile_in(simd, TileBox { columns: tiles(columns), rows: tiles(lines) })
    }
}

/// From the first to the last.
#[inline(always)]
fn bits_within([first, last]: [u8; 2]) -> u32 {
    u32::MAX << first & u32::MAX >> (MOST_TILES as u8 - 1 - last)
}

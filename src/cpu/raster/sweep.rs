//! Composites a row of tiles in a flat view. The drawing order is the only order there, so it needs no lists.
//!
//! Each segment in turn goes behind those after it. Its vectors start where it does, so a short one
//! takes one column of them, where tiles would often give it two.

use std::ops::ControlFlow;

use fearless_simd::prelude::*;

use super::{
    bin::{Row, SIDE, tiles_of},
    edge::Drawing,
    fine::Tile,
    lanes::{centres, on_best_level, splat},
    paint::channels,
    pixel::{PLANES, Pixels},
    planes::{Borrowed, Planes},
    thin::{Profile, for_each_row, is_plain},
};
use crate::stroke::{layout::OPAQUE_BELOW, style::packed};

/// It looks which tiles have become opaque after this many plain columns of vectors for each tile.
const CHECK_EVERY: usize = 4;
/// As how many plain ones any other counts.
const STYLED_COST: usize = 16;
/// A pixel that has no coat reads only so many of its numbers.
const PLANES_WITHOUT_COAT: usize = 5;

/// `bytes` are the row's pixels, `width` to a line.
pub fn draw_row(
    drawing: &Drawing<'_>,
    row: &mut Row<'_>,
    planes: &mut Planes<PLANES>,
    bytes: &mut [[u8; 4]],
    width: usize,
) {
    on_best_level!(simd => sweep(simd, drawing, row, planes, bytes, width));
}

#[inline(always)]
fn sweep<S: Simd>(
    simd: S,
    drawing: &Drawing<'_>,
    row: &mut Row<'_>,
    planes: &mut Planes<PLANES>,
    bytes: &mut [[u8; 4]],
    width: usize,
) {
    let (mut tile, tiles) = (Tile::new(simd, drawing, row.top), width.div_ceil(SIDE));
    planes.fill(&Pixels::blank(simd).to_planes().map(|lanes| lanes[0])[..PLANES_WITHOUT_COAT]);
    let (mut planes, mut is_opaque, mut work) = (planes.borrowed(), vec![false; tiles], 0_usize);
    row.for_each(
        #[inline(always)]
        |_, member, columns| {
            let segment = *member.segment;
            if is_plain(&segment) {
                let (fragment, profile) =
                    (tile.even_fragment(&segment), Profile::new(&segment, splat(simd, segment.radius)));
                let mut x = columns.start;
                while x < columns.end {
                    if !(is_opaque[x / SIDE] && is_opaque[((x + SIDE).min(columns.end) - 1) / SIDE]) {
                        tile.x = centres(simd, x);
                        for_each_row(
                            &segment,
                            &profile,
                            tile.local(&segment, member.rows[0]),
                            member.lines(),
                            #[inline(always)]
                            |line, coverage| {
                                let mut pixels = Pixels::from_planes(planes.load(simd, line, x));
                                pixels.blend_in_order(&fragment, coverage);
                                planes.store(line, x, &pixels.to_planes());
                            },
                        );
                        work += 1;
                    }
                    x += SIDE;
                }
            } else {
                for x in tiles_of(&columns).filter(|&column| !is_opaque[column]).map(|column| column * SIDE) {
                    tile.x = centres(simd, x);
                    for line in member.lines() {
                        tile.pixels[line] = Pixels::from_planes(planes.load(simd, line, x));
                    }
                    tile.draw_any(member);
                    for line in member.lines() {
                        planes.store(line, x, &tile.pixels[line].to_planes());
                    }
                    work += STYLED_COST;
                }
            }
            if work >= CHECK_EVERY * tiles {
                work = 0;
                return mark_opaque(simd, &planes, &mut is_opaque);
            }
            ControlFlow::Continue(())
        },
    );
    let background = channels(packed(drawing.options.background));
    for (line, bytes) in bytes.chunks_mut(width).enumerate() {
        for (column, bytes) in bytes.chunks_mut(SIDE).enumerate() {
            Pixels::from_planes(planes.load(simd, line, column * SIDE)).store_over(background, bytes);
        }
    }
}

/// It breaks once all tiles are.
#[inline(always)]
fn mark_opaque<S: Simd>(simd: S, planes: &Borrowed<'_, PLANES>, is_opaque: &mut [bool]) -> ControlFlow<()> {
    let mut flow = ControlFlow::Break(());
    'tiles: for (column, is_opaque) in is_opaque.iter_mut().enumerate().filter(|(_, is_opaque)| !**is_opaque) {
        for line in 0..SIDE {
            if !Pixels::from_planes(planes.load(simd, line, column * SIDE)).clear.simd_lt(OPAQUE_BELOW).all_true() {
                flow = ControlFlow::Continue(());
                continue 'tiles;
            }
        }
        *is_opaque = true;
    }
    flow
}

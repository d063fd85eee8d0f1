//! Composites a row of tiles in a flat view. The drawing order is the only order there, so it needs no lists.
//!
//! Each segment in turn goes behind those after it. Its vectors start where it does, so a short one
//! takes one column of them, where tiles would often give it two.

use std::ops::{ControlFlow, Range};

use fearless_simd::prelude::*;

use super::{
    bin::{Member, Row, SIDE},
    brush::{Brush, Samples, set_of},
    edge::Drawing,
    footprint::Outline,
    lanes::{Lanes, centres, on_best_level, out_of_line, splat},
    paint::channels,
    pixel::{Fragment, PLANES, Pixels},
    planes::{Borrowed, Planes},
    thin::{Local, Profile, for_each_row, is_plain},
};
use crate::{Color, stroke::style::packed};

/// The row looks for opaque tiles once it has drawn this many columns of vectors for each tile.
const CHECK_EVERY: usize = 4;
/// A styled segment costs about as much as this many plain ones.
const STYLED_COST: usize = 4;
/// A pixel that has no coat reads only so many of its numbers.
const PLANES_WITHOUT_COAT: usize = 5;

/// The pixels of a row of tiles, as far as they have been drawn.
pub struct Sweep {
    planes: Planes<PLANES>,
    /// While it is set, the planes hold anything.
    is_blank: bool,
    is_opaque: Vec<bool>,
    width: usize,
}

impl Sweep {
    pub fn new(width: usize) -> Self {
        Self { planes: Planes::new(width), is_blank: true, is_opaque: vec![false; width.div_ceil(SIDE)], width }
    }

    /// Puts a row's segments behind what it has.
    pub fn add(&mut self, drawing: &Drawing<'_>, row: &mut Row<'_>) {
        if !row.members.is_empty() {
            on_best_level!(simd => sweep(simd, drawing, row, self));
        }
    }

    pub fn find_opaque(&mut self) {
        if !self.is_blank {
            on_best_level!(simd => _ = mark_opaque(simd, &self.planes.borrowed(), &mut self.is_opaque));
        }
    }

    /// Whether any tile in these columns is not known to be opaque.
    pub fn is_open(&self, columns: Range<usize>) -> bool {
        self.is_opaque.iter().take(columns.end).skip(columns.start).any(|is_opaque| !is_opaque)
    }

    /// Writes its pixels over the background, and is then blank again.
    pub fn empty_into(&mut self, bytes: &mut [[u8; 4]], background: Color) {
        on_best_level!(simd => self.store(simd, bytes, background));
        self.is_blank = true;
        self.is_opaque.fill(false);
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, simd: S, bytes: &mut [[u8; 4]], background: Color) {
        let background = channels(packed(background));
        if self.is_blank {
            let mut blank = [[0; 4]; SIDE];
            Pixels::<Lanes<S>>::blank(simd).store_over(background, &mut blank);
            return bytes.fill(blank[0]);
        }
        let planes = self.planes.borrowed();
        for (line, bytes) in bytes.chunks_mut(self.width).enumerate() {
            for (column, bytes) in bytes.chunks_mut(SIDE).enumerate() {
                Pixels::from_planes(planes.load(simd, line, column * SIDE)).store_over(background, bytes);
            }
        }
    }
}

#[inline(always)]
fn sweep<S: Simd>(simd: S, drawing: &Drawing<'_>, row: &mut Row<'_>, state: &mut Sweep) {
    let top = row.top;
    let mut samples = Samples::new(simd);
    if std::mem::take(&mut state.is_blank) {
        state.planes.fill(&Pixels::<Lanes<S>>::blank(simd).to_planes().map(|lanes| lanes[0])[..PLANES_WITHOUT_COAT]);
    }
    let mut planes = state.planes.borrowed();
    let is_opaque = &mut state.is_opaque[..];
    let mut work: usize = 0;
    row.for_each(
        #[inline(always)]
        |_, member, columns| {
            let segment = *member.segment;
            if is_plain(&segment) {
                let (fragment, profile) =
                    (Fragment::even(simd, &segment), Profile::new(&segment, splat(simd, segment.radius)));
                let mut x = columns.start;
                while x < columns.end {
                    if !is_covered(is_opaque, x, &columns) {
                        for_each_row(
                            &segment,
                            &profile,
                            Local::new(&segment, centres(simd, x), top as i32 as f32 + 0.5),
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
                // This is kept apart, so that the loop over plain segments stays small.
                work += STYLED_COST
                    * out_of_line(
                        simd,
                        #[inline(always)]
                        || add_any(simd, drawing, (member, columns, top), is_opaque, &mut planes, &mut samples),
                    );
            }
            if work >= CHECK_EVERY * is_opaque.len() {
                work = 0;
                return mark_opaque(simd, &planes, is_opaque);
            }
            ControlFlow::Continue(())
        },
    );
}

/// Whether the vector that starts at pixel `x` has only opaque tiles within these columns.
#[inline(always)]
fn is_covered(is_opaque: &[bool], x: usize, columns: &Range<usize>) -> bool {
    is_opaque[x / SIDE] && is_opaque[((x + SIDE).min(columns.end) - 1) / SIDE]
}

/// Adds a member of any style, in these columns of the row at line `top`. It tells how many columns of vectors that took.
#[inline(always)]
fn add_any<S: Simd>(
    simd: S,
    drawing: &Drawing<'_>,
    (member, columns, top): (&Member<'_>, Range<usize>, usize),
    is_opaque: &[bool],
    planes: &mut Borrowed<'_, PLANES>,
    samples: &mut Samples<S>,
) -> usize {
    let brush = Brush::of(member);
    // The box round a short segment is tight enough.
    let outline = if columns.len() > SIDE { Some(Outline::of(brush.segment, top)) } else { None };
    let even = brush.even_fragment(simd);
    let varies = brush.varies(&drawing.frame);
    let mut count: usize = 0;
    let mut x = columns.start;
    while x < columns.end {
        let lines = match &outline {
            Some(outline) => outline.lines_at(x, member.rows),
            None => member.lines(),
        };
        if !(lines.is_empty() || is_covered(is_opaque, x, &columns)) {
            samples.move_to(centres(simd, x), top as i32 as f32 + 0.5);
            brush.cover(drawing, samples, lines.clone());
            if varies {
                brush.paint(drawing, samples, set_of(&lines));
            }
            // Borrowed afresh, the planes' addresses stay in registers.
            let mut planes = planes.reborrowed();
            for line in lines {
                let fragment = samples.fragment(brush.segment, line, &even, varies);
                let mut pixels = Pixels::from_planes(planes.load(simd, line, x));
                pixels.blend_in_order(&fragment, fragment.coverage);
                planes.store(line, x, &pixels.to_planes());
            }
            count += 1;
        }
        x += SIDE;
    }
    count
}

/// Marks the tiles that have become opaque, and breaks once all are.
#[inline(always)]
fn mark_opaque<S: Simd>(simd: S, planes: &Borrowed<'_, PLANES>, is_opaque: &mut [bool]) -> ControlFlow<()> {
    let mut flow = ControlFlow::Break(());
    'tiles: for (column, is_opaque) in is_opaque.iter_mut().enumerate().filter(|(_, is_opaque)| !**is_opaque) {
        for line in 0..SIDE {
            if Pixels::from_planes(planes.load(simd, line, column * SIDE)).is_open().any_true() {
                flow = ControlFlow::Continue(());
                continue 'tiles;
            }
        }
        *is_opaque = true;
    }
    flow
}

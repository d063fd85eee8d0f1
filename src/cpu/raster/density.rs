//! Sums the ink of a row of tiles. A sum needs no order, so it goes from segment to segment as `sweep` does.
//! The shaders sum in the fine stage, under `DENSITY`.

use std::ops::ControlFlow;

use fearless_simd::{prelude::*, u32x8};

use super::{
    bin::{Member, Row, SIDE, tiles_of},
    brush::{Brush, Samples, set_of},
    edge::Drawing,
    lanes::{centres, on_best_level, only, out_of_line, splat},
    pixel::Fragment,
    planes::{Borrowed, Planes},
    thin::{Local, Profile, for_each_row, is_plain},
};
use crate::{output::density::Ink, stroke::layout::SEGMENT_WIDE};

/// A pixel's sum and its coverage, and the latest coat of wide segments with its coverage so far.
const PLANES: usize = 4;
/// After this many segments a tile's sums go into f64, so that a faint coat still counts among millions.
const CARRY_EVERY: u32 = 256;

/// The ink of a row of tiles so far.
pub struct Sums {
    planes: Planes<PLANES>,
    /// For each tile, what has been carried, and how many segments have started in it since.
    totals: Vec<[[f64; SIDE]; SIDE]>,
    uncarried: Vec<u32>,
    width: usize,
}

impl Sums {
    pub fn new(width: usize) -> Self {
        let tiles = width.div_ceil(SIDE);
        Self { planes: Planes::new(width), totals: vec![[[0.0; SIDE]; SIDE]; tiles], uncarried: vec![0; tiles], width }
    }

    pub fn add(&mut self, drawing: &Drawing<'_>, row: &mut Row<'_>) {
        on_best_level!(simd => sum(simd, drawing, row, self));
    }

    /// Writes its pixels, and then has no ink again.
    pub fn empty_into(&mut self, pixels: &mut [Ink]) {
        on_best_level!(simd => self.store(simd, pixels));
        self.planes.fill(&[0.0; PLANES]);
        self.totals.fill([[0.0; SIDE]; SIDE]);
        self.uncarried.fill(0);
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, simd: S, pixels: &mut [Ink]) {
        let planes = self.planes.borrowed();
        for (line, pixels) in pixels.chunks_mut(self.width).enumerate() {
            for (column, pixels) in pixels.chunks_mut(SIDE).enumerate() {
                let ([sum, covered, ..], totals) = (planes.load(simd, line, column * SIDE), self.totals[column][line]);
                for (lane, pixel) in pixels.iter_mut().enumerate() {
                    *pixel = Ink { sum: (totals[lane] + f64::from(sum[lane])) as f32, covered: covered[lane].min(1.0) };
                }
            }
        }
    }
}

/// [`Sums`] while segments are added to them.
struct Adder<'a, S: Simd> {
    simd: S,
    planes: Borrowed<'a, PLANES>,
    /// The centres of the first line.
    y: f32,
    totals: &'a mut [[[f64; SIDE]; SIDE]],
    uncarried: &'a mut [u32],
}

#[inline(always)]
fn sum<S: Simd>(simd: S, drawing: &Drawing<'_>, row: &mut Row<'_>, state: &mut Sums) {
    let Sums { planes, totals, uncarried, .. } = state;
    let mut sums = Adder { simd, planes: planes.borrowed(), y: row.top as f32 + 0.5, totals, uncarried };
    let mut samples = Samples::new(simd);
    row.for_each(
        #[inline(always)]
        |_, member, columns| {
            let segment = *member.segment;
            if is_plain(&segment) && segment.alpha != 0.0 {
                let (profile, mut x) = (Profile::new(&segment, splat(simd, segment.radius)), columns.start);
                while x < columns.end {
                    for_each_row(
                        &segment,
                        &profile,
                        Local::new(&segment, centres(simd, x), sums.y),
                        member.lines(),
                        #[inline(always)]
                        |line, coverage| {
                            let [sum, covered, ..] = sums.planes.load(simd, line, x);
                            sums.planes.store(line, x, &[sum + coverage * segment.alpha, covered + coverage]);
                        },
                    );
                    sums.count(x / SIDE);
                    x += SIDE;
                }
            } else {
                for column in tiles_of(&columns) {
                    out_of_line(
                        simd,
                        #[inline(always)]
                        || sums.add_any(drawing, member, column * SIDE, &mut samples),
                    );
                    sums.count(column);
                }
            }
            ControlFlow::Continue(())
        },
    );
}

impl<S: Simd> Adder<'_, S> {
    /// Vectors that start in a tile reach into the next, so both are carried.
    #[inline(always)]
    fn count(&mut self, column: usize) {
        self.uncarried[column] = (self.uncarried[column] + 1) % CARRY_EVERY;
        if self.uncarried[column] != 0 {
            return;
        }
        for (column, totals) in self.totals.iter_mut().enumerate().skip(column).take(2) {
            for (line, totals) in totals.iter_mut().enumerate() {
                let [sums, ..] = self.planes.load(self.simd, line, column * SIDE);
                totals.iter_mut().zip(sums.to_array()).for_each(|(total, sum)| *total += f64::from(sum));
                self.planes.store(line, column * SIDE, &[splat(self.simd, 0.0)]);
            }
        }
    }

    #[inline(always)]
    fn add_any(&mut self, drawing: &Drawing<'_>, member: &Member<'_>, x: usize, samples: &mut Samples<S>) {
        let simd = self.simd;
        let brush = Brush::of(member);
        let even = brush.even_fragment(simd);
        let varies = brush.varies(&drawing.frame);
        samples.move_to(centres(simd, x), self.y);
        brush.cover(drawing, samples, member.lines());
        if varies {
            brush.paint(drawing, samples, set_of(&member.lines()));
        }
        for line in member.lines() {
            let Fragment { mut coverage, alpha, coat, .. } = samples.fragment(brush.segment, line, &even, varies);
            let [sum, covered, mut latest, mut coat_covered] = self.planes.load(simd, line, x);
            if brush.kind() == SEGMENT_WIDE {
                let coat = u32x8::splat(simd, coat);
                let stays = coverage.simd_le(0.0) | latest.to_bits().simd_eq(coat);
                let before = only(stays, coat_covered, 0.0);
                latest = stays.select(latest, coat.bitcast());
                coat_covered = before.max(coverage);
                coverage = coat_covered - before;
            }
            let coverage = only(alpha.simd_gt(0.0), coverage, 0.0);
            self.planes.store(line, x, &[sum + coverage * alpha, covered + coverage, latest, coat_covered]);
        }
    }
}

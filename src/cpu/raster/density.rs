//! Sums the ink of each tile's list. The shaders do so in the fine stage, under `DENSITY`.

use fearless_simd::{prelude::*, u32x8};
use glam::Vec3;

use super::{
    bin::{Bins, Member},
    coverage::cross_coverage,
    edge::Drawing,
    lanes::{Lanes, on_best_level, only, out_of_line, saturate, splat},
    paint::{Paint, Style},
    thin::{Local, Profile, band_coverage, thin_coverage},
    wide::Wide,
};
use crate::{
    output::density::Ink,
    stroke::{layout::*, shared::field},
};

const SIDE: usize = TILE as usize;
/// After this many entries the sums go into f64, so that a faint coat still counts among millions.
const CARRY_EVERY: usize = 256;

/// A row of a tile's pixels.
#[derive(Clone, Copy)]
struct Sums<S: Simd> {
    sum: Lanes<S>,
    covered: Lanes<S>,
    /// The latest coat of wide segments, and its coverage so far.
    coat: u32x8<S>,
    coat_covered: Lanes<S>,
}

struct Tile<S: Simd> {
    /// The centres of its first row.
    x: Lanes<S>,
    y: f32,
    rows: [Sums<S>; SIDE],
}

/// `pixels` are a row of tiles, `width` to a line.
pub fn sum_row(drawing: &Drawing<'_>, bins: &Bins<'_>, row: usize, pixels: &mut [Ink], width: usize) {
    on_best_level!(simd => sum_tiles(simd, drawing, bins, row, pixels, width));
}

#[inline(always)]
fn sum_tiles<S: Simd>(simd: S, drawing: &Drawing<'_>, bins: &Bins<'_>, row: usize, pixels: &mut [Ink], width: usize) {
    let (centres, zero): (Lanes<S>, Lanes<S>) =
        ([0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5].simd_into(simd), splat(simd, 0.0));
    let blank = Sums { sum: zero, covered: zero, coat: u32x8::splat(simd, 0), coat_covered: zero };
    for (column, list) in bins.lists.iter().enumerate().filter(|(_, list)| !list.is_empty()) {
        let mut tile = Tile { x: centres + (column * SIDE) as f32, y: (row * SIDE) as f32 + 0.5, rows: [blank; SIDE] };
        let mut totals = [[0.0_f64; SIDE]; SIDE];
        for entries in list.chunks(CARRY_EVERY) {
            for entry in entries {
                tile.add(drawing, &bins.members[*entry as u32 as usize]);
            }
            for (totals, sums) in totals.iter_mut().zip(&mut tile.rows) {
                totals.iter_mut().zip(sums.sum.to_array()).for_each(|(total, sum)| *total += f64::from(sum));
                sums.sum = zero;
            }
        }
        for ((line, totals), sums) in pixels.chunks_mut(width).zip(totals).zip(&tile.rows) {
            for ((pixel, sum), covered) in line[column * SIDE..].iter_mut().zip(totals).zip(sums.covered.to_array()) {
                *pixel = Ink { sum: sum as f32, covered: covered.min(1.0) };
            }
        }
    }
}

impl<S: Simd> Tile<S> {
    #[inline(always)]
    fn local(&self, segment: &Segment, row: u8) -> Local<S> {
        let ([dx, dy], x, y) =
            (segment.direction, self.x - segment.start[0], self.y - segment.start[1] + f32::from(row));
        Local { along: x * dx + y * dy, across: y * dx - x * dy }
    }

    #[inline(always)]
    fn add(&mut self, drawing: &Drawing<'_>, member: &Member<'_>) {
        let (segment, [first, end], simd) = (member.segment, member.rows, self.x.simd);
        let kind = field(segment.shape, SHAPE_KIND);
        if kind > SEGMENT_THIN || segment.shape & SHAPE_DETAILED != 0 || segment.alpha == 0.0 {
            return out_of_line(
                simd,
                #[inline(always)]
                || self.add_any(drawing, member),
            );
        }
        let (profile, [dx, dy]) = (Profile::new(segment, splat(simd, segment.radius)), segment.direction);
        let mut local = self.local(segment, first);
        for sums in self.rows.iter_mut().take(end.into()).skip(first.into()) {
            let coverage: Lanes<S> = if kind == SEGMENT_BAND {
                band_coverage(segment, local, &profile)
            } else {
                thin_coverage(segment, local, &profile)
            };
            sums.sum += coverage * segment.alpha;
            sums.covered += coverage;
            local = Local { along: local.along + dy, across: local.across + dx };
        }
    }

    #[inline(always)]
    fn add_any(&mut self, Drawing { frame, palette, .. }: &Drawing<'_>, member: &Member<'_>) {
        let (segment, simd, none) = (member.segment, self.x.simd, SegmentDetail::default());
        let (kind, is_detailed) = (field(segment.shape, SHAPE_KIND), segment.shape & SHAPE_DETAILED != 0);
        let detail: &SegmentDetail = if is_detailed { &member.batch.details[member.index as usize] } else { &none };
        let paint = Paint { detail, style: Style::at(&member.batch.styles, detail.style), palette };
        let wide = Wide::new(simd, segment, paint, frame.has_depth());
        for row in member.rows[0]..member.rows[1] {
            let local = self.local(segment, row);
            let (sums, mut share) =
                (&mut self.rows[usize::from(row) % SIDE], saturate(local.along / segment.length.max(1e-10)));
            let coverage: Lanes<S> = if kind == SEGMENT_WIDE {
                let (sample, coat) = (wide.sample(local), u32x8::splat(simd, segment.coat));
                let stays = sample.coverage.simd_le(0.0) | sums.coat.simd_eq(coat);
                let before = only(stays, sums.coat_covered, 0.0);
                (sums.coat, sums.coat_covered) = (stays.select(sums.coat, coat), before.max(sample.coverage));
                share = sample.share;
                sums.coat_covered - before
            } else if kind == SEGMENT_CROSS {
                let half_width = segment.radius * f32::from(segment.shape as u16) / 65535.0;
                cross_coverage(local.along, local.across, segment.radius, half_width)
            } else {
                thin_coverage(segment, local, &Profile::new(segment, paint.radii_at(share)))
            };
            let mut alpha = splat(simd, segment.alpha);
            if is_detailed {
                alpha *= paint.colors_at(Vec3::ZERO, paint.fractions_at(share), [share; 3])[3];
            }
            let coverage = only(alpha.simd_gt(0.0), coverage, 0.0);
            sums.sum += coverage * alpha;
            sums.covered += coverage;
        }
    }
}

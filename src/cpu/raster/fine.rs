//! Composites each tile's list from front to back, a row of pixels or two at a time.
//!
//! A plain segment's fragments wait in a short queue. Covering and blending in one loop is so long a chain that
//! no two rows overlap, and most rows have nothing for an open pixel.

use fearless_simd::{prelude::*, u32x8};
use glam::Vec4;

use super::{
    bin::{Member, Row, SIDE},
    brush::{Brush, Samples},
    edge::Drawing,
    footprint::{depth_step, frontmost, hiding_nearness},
    lanes::{HUGE, Lanes, Mask, Pair, Rows, bits_of, centres, mix, on_best_level, only, out_of_line, saturate},
    paint::channels,
    pixel::{Fragment, Held, Pixels, SavedRows},
    solid::{Beside, Solid},
    sort::sorted_parts,
    thin::{Local, Profile, for_each_row, is_plain},
};
use crate::{
    output::{density::Ink, occlusion::Painted},
    stroke::{layout::*, shared::field, style::packed},
};

/// How many entries ahead of the one being drawn are fetched.
pub const LOOK_AHEAD: usize = 4;
const PAIRS: usize = SIDE / 2;
const QUEUE_LEN: usize = 32;

/// A row of tiles in the picture.
pub struct Target<'a> {
    pub pixels: Output<'a>,
    pub width: usize,
}

pub enum Output<'a> {
    Bytes(&'a mut [[u8; 4]]),
    Painted(&'a mut [Painted]),
    Ink(&'a mut [Ink]),
}

/// The [`Pixels`] and the [`Held`] coats of each pair of a tile's rows.
pub type Layers = [[SavedRows; 2]; PAIRS];
pub type Solids = [SavedRows; PAIRS];

/// What a plain segment gives a pair of rows.
#[derive(Clone, Copy)]
struct Queued<S: Simd> {
    coverage: Pair<S>,
    nearness: Pair<S>,
    /// With the opacity.
    color: Vec4,
    coat: u32,
    pair: u32,
}

/// The memory that drawing a tile needs.
pub struct Scratch<S: Simd> {
    samples: Samples<S>,
    queue: [Queued<S>; QUEUE_LEN],
}

impl<S: Simd> Scratch<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = Pair::splat(simd, 0.0);
        let queued = Queued { coverage: zero, nearness: zero, color: Vec4::ZERO, coat: 0, pair: 0 };
        Self { samples: Samples::new(simd), queue: [queued; QUEUE_LEN] }
    }
}

/// A set of a tile's pixels has bit `8·row + column` for each.
pub struct Tile<'a, S: Simd> {
    simd: S,
    drawing: &'a Drawing<'a>,
    column: usize,
    top: usize,
    layers: &'a mut Layers,
    /// Set if it has a depth buffer, as a wide stroke needs. Thin ones give the same pixels either way.
    solids: Option<&'a mut Solids>,
    /// The pixels that are not yet opaque. With a depth buffer, a solid part may yet replace any, so it has all.
    pub open: u64,
    /// How many fragments wait to be blended.
    queued: usize,
    /// It is 0, and hides from the compiler that a row is stored where it was loaded. The compiler would turn a
    /// choice between old and new into a masked store, which takes ten times as long on AMD's processors.
    no_rows: usize,
}

pub fn draw_row(drawing: &Drawing<'_>, row: &mut Row<'_>, lists: &mut [Vec<u64>], target: &mut Target<'_>) {
    on_best_level!(simd => draw_tiles(simd, drawing, row, lists, target));
}

#[inline(always)]
fn draw_tiles<S: Simd>(
    simd: S,
    drawing: &Drawing<'_>,
    row: &mut Row<'_>,
    lists: &mut [Vec<u64>],
    target: &mut Target<'_>,
) {
    row.bin(lists, &drawing.frame);
    let members = &row.members[..];
    let member = |entry: &u64| -> &Member<'_> { &members[*entry as u32 as usize] };
    let is_wide = |member: &Member<'_>| field(member.segment.shape, SHAPE_KIND) >= SEGMENT_WIDE;
    let may_be_wide = members.iter().any(|member| member.batch.has_wide && is_wide(member));
    let mut layers = Layers::default();
    let mut solids = Solids::default();
    let mut scratch = Scratch::new(simd);
    for (column, list) in lists.iter_mut().enumerate() {
        if list.is_empty() {
            store(drawing, &[Pixels::blank(simd); SIDE], target, column);
            continue;
        }
        let solids = (may_be_wide && list.iter().map(member).any(is_wide)).then_some(&mut solids);
        let mut tile = Tile::new(simd, drawing, [column, row.top], &mut layers, solids);
        tile.clear();
        'list: for part in sorted_parts(list) {
            for (index, own) in part.iter().map(member).enumerate() {
                part.get(index + LOOK_AHEAD).map(member).into_iter().for_each(Member::fetch);
                tile.draw(own.segment, own.bits_in_tile(column), || Brush::of(own), &mut scratch);
                if tile.open == 0 {
                    break 'list;
                }
            }
        }
        tile.flush(&scratch);
        tile.finish(target);
    }
}

impl<'a, S: Simd> Tile<'a, S> {
    /// The one in this column of the row that starts at line `top`.
    #[inline(always)]
    pub fn new(
        simd: S,
        drawing: &'a Drawing<'a>,
        [column, top]: [usize; 2],
        layers: &'a mut Layers,
        solids: Option<&'a mut Solids>,
    ) -> Self {
        Self { simd, drawing, column, top, layers, solids, open: u64::MAX, queued: 0, no_rows: std::hint::black_box(0) }
    }

    /// Leaves nothing in it but the picture's floor.
    #[inline(always)]
    pub fn clear(&mut self) {
        let [width, height] = self.drawing.size;
        for (pair, [pixels, held]) in self.layers.iter_mut().enumerate() {
            let mut limit = [-HUGE; 2 * SIDE];
            if let Some(floor) = &self.drawing.options.floor {
                for (limit, row) in limit.as_chunks_mut::<SIDE>().0.iter_mut().zip(self.top + 2 * pair..) {
                    let line = &floor[row.min(height - 1) * width..][..width];
                    *limit = std::array::from_fn(|lane| line[(self.column * SIDE + lane).min(width - 1)]);
                }
            }
            Pixels::<Pair<S>>::blank(self.simd).save(pixels, 0);
            Held::blank(Pair::simd_from(self.simd, limit)).save(held, 0);
        }
        if let Some(solids) = &mut self.solids {
            for row in 0..SIDE {
                Solid::blank(self.simd).save(&mut solids[row / 2], row);
            }
        }
    }

    /// Writes its pixels into their row of tiles.
    #[inline(always)]
    pub fn finish(&self, target: &mut Target<'_>) {
        let mut rows = [Pixels::blank(self.simd); SIDE];
        for (row, pixels) in rows.iter_mut().enumerate() {
            let mut held: Held<Lanes<S>>;
            (*pixels, held) = self.load(self.simd, row);
            held.release(pixels, Mask::splat(self.simd, true));
            if let Some(solids) = &self.solids {
                Solid::restored(self.simd, &solids[row / 2], row).finish(pixels, held.limit);
            }
        }
        store(self.drawing, &rows, target, self.column);
    }

    /// The pixels in which nothing that hides all behind it is nearer than this.
    #[inline(always)]
    pub fn pixels_not_hiding(simd: S, layers: &Layers, nearness: f32) -> u64 {
        let mut bits: u64 = 0;
        for (pair, [_, held]) in layers.iter().enumerate() {
            bits |= Held::<Pair<S>>::restored(simd, held, 0).limit.simd_le(nearness).to_bitmask() << (2 * SIDE * pair);
        }
        bits
    }

    /// The centres of the first row's pixels.
    #[inline(always)]
    fn centres(&self) -> (Lanes<S>, f32) {
        (centres(self.simd, self.column * SIDE), self.top as i32 as f32 + 0.5)
    }

    /// Adds a segment that touches at most these pixels. The last is followed by [`flush`](Self::flush).
    #[inline(always)]
    pub fn draw<'b>(
        &mut self,
        segment: &Segment,
        touched: u64,
        brush: impl FnOnce() -> Brush<'b>,
        scratch: &mut Scratch<S>,
    ) {
        let shown = touched & self.open;
        if shown == 0 {
            return;
        }
        let is_queued = self.solids.is_none() && is_plain(segment);
        if self.queued > if is_queued { QUEUE_LEN - PAIRS } else { 0 } {
            self.flush(scratch);
        }
        if !is_queued {
            let brush = brush();
            // This is kept apart, so that the loop over plain segments stays small.
            return out_of_line(
                self.simd,
                #[inline(always)]
                || self.draw_any(&brush, shown, &mut scratch.samples),
            );
        }
        let segment = *segment;
        let (x, y) = self.centres();
        let local = Local::new(&segment, x.combine(x), y);
        let color = channels(segment.color).with_w(segment.alpha);
        let per_length = 1.0 / segment.length.max(1e-10);
        let mut queued = self.queued;
        for_each_row(
            &segment,
            &Profile::new(&segment, Pair::splat(self.simd, segment.radius)),
            local,
            0..PAIRS,
            #[inline(always)]
            |pair, coverage| {
                let nearness = mix(segment.nearness, saturate(local.below(&segment, pair).along * per_length));
                scratch.queue[queued % QUEUE_LEN] =
                    Queued { coverage, nearness, color, coat: segment.coat, pair: pair as u32 };
                queued += usize::from(coverage.simd_gt(0.0).to_bitmask() & shown >> (2 * SIDE * pair) != 0);
            },
        );
        self.queued = queued;
    }

    /// Blends the fragments that wait.
    #[inline(always)]
    pub fn flush(&mut self, scratch: &Scratch<S>) {
        let simd = self.simd;
        let queue = &scratch.queue[..std::mem::take(&mut self.queued)];
        out_of_line(
            simd,
            #[inline(always)]
            || {
                for &Queued { coverage, nearness, color, coat, pair } in queue {
                    let fragment = Fragment { coverage, nearness, ..Fragment::of_color(simd, color, coat) };
                    self.blend(2 * pair as usize, &fragment);
                }
            },
        );
    }

    /// Adds a fragment from this row on, where there is no depth buffer.
    #[inline(always)]
    fn blend<V: Rows>(&mut self, row: usize, fragment: &Fragment<V>) {
        let row = row % SIDE;
        let (mut pixels, mut held) = self.load::<V>(fragment.coverage.token(), row);
        let step = steps_at(&self.drawing.frame, fragment.nearness);
        let is_above_floor = fragment.nearness.simd_gt(held.limit + step * -DEPTH_TIE);
        held.add(&mut pixels, fragment, only(is_above_floor, fragment.coverage, 0.0), step);
        self.save(row, &pixels, &held);
        self.open &= !((!pixels.is_open()).to_bitmask() << (SIDE * row));
    }

    #[inline(always)]
    fn draw_any(&mut self, brush: &Brush<'_>, mut shown: u64, samples: &mut Samples<S>) {
        let frame = &self.drawing.frame;
        let segment = brush.segment;
        shown &= Self::pixels_not_hiding(self.simd, self.layers, hiding_nearness(frame, frontmost(frame, segment)));
        if shown == 0 {
            return;
        }
        let (x, y) = self.centres();
        samples.move_to(x, y);
        brush.cover(self.drawing, samples, rows_of(shown));
        let is_tube = brush.is_tube(frame);
        let mut rows: u8 = 0;
        for row in rows_of(shown) {
            let covered = samples.rows[row % SIDE].coverage.simd_gt(0.0).to_bitmask();
            rows |= u8::from(covered & shown >> (SIDE * row) != 0) << row;
        }
        let varies = brush.varies(frame);
        if varies && rows != 0 {
            brush.paint(self.drawing, samples, rows);
        }
        let even = brush.even_fragment(self.simd);
        let slack: f32 = if is_tube { 0.0 } else { slack_of(frame, segment) };
        for row in bits_of(rows.into()) {
            let mut fragment = samples.fragment(segment, row, &even, varies);
            // A degenerate arrowhead may reach past its box, where it would show only if it were not passed over.
            let bits = u32x8::simd_from(self.simd, [1, 2, 4, 8, 16, 32, 64, 128]) & (shown >> (SIDE * row)) as u32;
            fragment.coverage = only(!bits.simd_eq(0), fragment.coverage, 0.0);
            let Some(mut solid) = self.solids.as_ref().map(|solids| Solid::restored(self.simd, &solids[row / 2], row))
            else {
                self.blend(row, &fragment);
                continue;
            };
            let (mut pixels, mut held) = self.load(self.simd, row);
            let beside = Beside { offset: offset_of(segment, samples.local(segment, row)), slack };
            solid.add((&mut pixels, &mut held), &fragment, &beside, steps_at(frame, fragment.nearness));
            self.save(row, &pixels, &held);
            if let Some(solids) = &mut self.solids {
                solid.save(&mut solids[(row / 2 + self.no_rows) % PAIRS], row);
            }
        }
    }

    #[inline(always)]
    fn load<V: Rows>(&self, simd: V::Level, row: usize) -> (Pixels<V>, Held<V>) {
        let [pixels, held] = &self.layers[row / 2 % PAIRS];
        (Pixels::restored(simd, pixels, row), Held::restored(simd, held, row))
    }

    #[inline(always)]
    fn save<V: Rows>(&mut self, row: usize, pixels: &Pixels<V>, held: &Held<V>) {
        let saved = &mut self.layers[(row / 2 + self.no_rows) % PAIRS];
        pixels.save(&mut saved[0], row);
        held.save(&mut saved[1], row);
    }
}

/// From the first to the last row that has one of these pixels.
#[inline(always)]
fn rows_of(pixels: u64) -> std::ops::Range<usize> {
    pixels.trailing_zeros() as usize / SIDE..SIDE - pixels.leading_zeros() as usize / SIDE
}

#[inline(always)]
fn steps_at<V: Rows>(frame: &RasterFrame, nearness: V) -> V {
    nearness * frame.per_pixel[0] + frame.per_pixel[1]
}

/// Writes a tile's rows into this column of their row of tiles.
#[inline(always)]
pub fn store<S: Simd>(drawing: &Drawing<'_>, rows: &[Pixels<Lanes<S>>; SIDE], target: &mut Target<'_>, column: usize) {
    match &mut target.pixels {
        Output::Bytes(bytes) => {
            let background = channels(packed(drawing.options.background));
            for (pixels, line) in rows.iter().zip(bytes.chunks_mut(target.width)) {
                pixels.store_over(background, &mut line[column * SIDE..]);
            }
        }
        Output::Painted(painted) => {
            for (pixels, line) in rows.iter().zip(painted.chunks_mut(target.width)) {
                let [red, green, blue] = pixels.color;
                let alpha = 1.0 - pixels.clear;
                let nearness = pixels.nearness_sum / alpha.max(1e-20);
                for (lane, pixel) in line[column * SIDE..].iter_mut().take(SIDE).enumerate() {
                    let color = [red[lane], green[lane], blue[lane], alpha[lane]];
                    *pixel = Painted { color, nearness: nearness[lane] };
                }
            }
        }
        Output::Ink(_) => unreachable!("ink is summed, and not composited"),
    }
}

/// By how many pixels in depth another stroke along this segment's curve may differ from it.
#[inline(always)]
fn slack_of(frame: &RasterFrame, segment: &Segment) -> f32 {
    let rise = (segment.nearness[1] - segment.nearness[0]).abs() / depth_step(frame, segment.nearness[0]);
    0.5 + (rise / segment.length.max(1e-3)).min(4.0)
}

/// From the nearest place on a segment to each pixel.
#[inline(always)]
fn offset_of<S: Simd>(segment: &Segment, local: Local<Lanes<S>>) -> [Lanes<S>; 2] {
    let [dx, dy] = segment.direction;
    let past = local.along - local.along.max(0.0).min(segment.length);
    [past * dx - local.across * dy, past * dy + local.across * dx]
}

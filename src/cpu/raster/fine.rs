//! Composites each tile's list from front to back, a row of pixels at a time.

use fearless_simd::{prelude::*, u32x8};

use super::{
    bin::{Member, Row, SIDE},
    brush::{Brush, Samples, rows_in},
    edge::Drawing,
    footprint::{depth_step, frontmost, hiding_nearness},
    lanes::{HUGE, Lanes, Mask, centres, mix, on_best_level, only, out_of_line, saturate, splat},
    paint::channels,
    pixel::{Fragment, Held, Pixels, SavedRow},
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

/// The [`Pixels`] and the [`Held`] coats of each of a tile's rows.
pub type Layers = [[SavedRow; 2]; SIDE];
pub type Solids = [SavedRow; SIDE];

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
    let mut samples = Samples::new(simd);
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
                tile.draw(own.segment, own.bits_in_tile(column), || Brush::of(own), &mut samples);
                if tile.open == 0 {
                    break 'list;
                }
            }
        }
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
        Self { simd, drawing, column, top, layers, solids, open: u64::MAX, no_rows: std::hint::black_box(0) }
    }

    /// Leaves nothing in it but the picture's floor.
    #[inline(always)]
    pub fn clear(&mut self) {
        let [width, height] = self.drawing.size;
        for (row, [pixels, held]) in self.layers.iter_mut().enumerate() {
            let mut limit = [-HUGE; SIDE];
            if let Some(floor) = &self.drawing.options.floor {
                let line = &floor[(self.top + row).min(height - 1) * width..][..width];
                limit = std::array::from_fn(|lane| line[(self.column * SIDE + lane).min(width - 1)]);
            }
            Pixels::blank(self.simd).save(pixels);
            Held::blank(limit.simd_into(self.simd)).save(held);
        }
        for solid in self.solids.iter_mut().flat_map(|solids| solids.iter_mut()) {
            Solid::blank(self.simd).save(solid);
        }
    }

    /// Writes its pixels into their row of tiles.
    #[inline(always)]
    pub fn finish(&self, target: &mut Target<'_>) {
        let mut rows = [Pixels::blank(self.simd); SIDE];
        for (row, pixels) in rows.iter_mut().enumerate() {
            *pixels = Pixels::restored(self.simd, &self.layers[row][0]);
            let mut held = Held::restored(self.simd, &self.layers[row][1]);
            held.release(pixels, Mask::splat(self.simd, true));
            if let Some(solids) = &self.solids {
                Solid::restored(self.simd, &solids[row]).finish(pixels, held.limit);
            }
        }
        store(self.drawing, &rows, target, self.column);
    }

    /// The pixels in which nothing that hides all behind it is nearer than this.
    #[inline(always)]
    pub fn pixels_not_hiding(simd: S, layers: &Layers, nearness: f32) -> u64 {
        let mut bits: u64 = 0;
        for (row, [_, held]) in layers.iter().enumerate() {
            bits |= Held::restored(simd, held).limit.simd_le(nearness).to_bitmask() << (SIDE * row);
        }
        bits
    }

    /// The centres of the first row's pixels.
    #[inline(always)]
    fn centres(&self) -> (Lanes<S>, f32) {
        (centres(self.simd, self.column * SIDE), self.top as i32 as f32 + 0.5)
    }

    /// Adds a segment that touches at most these pixels.
    #[inline(always)]
    pub fn draw<'b>(
        &mut self,
        segment: &Segment,
        touched: u64,
        brush: impl FnOnce() -> Brush<'b>,
        samples: &mut Samples<S>,
    ) {
        let shown = touched & self.open;
        if shown == 0 {
            return;
        } else if self.solids.is_some() || !is_plain(segment) {
            let brush = brush();
            // This is kept apart, so that the loop over plain segments stays small.
            return out_of_line(
                self.simd,
                #[inline(always)]
                || self.draw_any(&brush, shown, samples),
            );
        }
        let segment = *segment;
        let (x, y) = self.centres();
        let local = Local::new(&segment, x, y);
        let even = Fragment::even(self.simd, &segment);
        let per_length = 1.0 / segment.length.max(1e-10);
        for_each_row(
            &segment,
            &Profile::new(&segment, splat(self.simd, segment.radius)),
            local,
            rows_of(shown),
            #[inline(always)]
            |row, coverage| {
                let nearness = mix(segment.nearness, saturate(local.below(&segment, row).along * per_length));
                self.blend(row, &Fragment { coverage, nearness, ..even });
            },
        );
    }

    /// Adds a row's fragment where there is no depth buffer.
    #[inline(always)]
    fn blend(&mut self, row: usize, fragment: &Fragment<S>) {
        let row = row % SIDE;
        let (mut pixels, mut held) = self.load(row);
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
        for row in rows_in(rows) {
            let mut fragment = samples.fragment(segment, row, &even, varies);
            // A degenerate arrowhead may reach past its box, where it would show only if it were not passed over.
            let bits = u32x8::simd_from(self.simd, [1, 2, 4, 8, 16, 32, 64, 128]) & (shown >> (SIDE * row)) as u32;
            fragment.coverage = only(!bits.simd_eq(0), fragment.coverage, 0.0);
            let Some(mut solid) = self.solids.as_ref().map(|solids| Solid::restored(self.simd, &solids[row])) else {
                self.blend(row, &fragment);
                continue;
            };
            let (mut pixels, mut held) = self.load(row);
            let beside = Beside { offset: offset_of(segment, samples.local(segment, row)), slack };
            solid.add((&mut pixels, &mut held), &fragment, &beside, steps_at(frame, fragment.nearness));
            self.save(row, &pixels, &held);
            if let Some(solids) = &mut self.solids {
                solid.save(&mut solids[(row + self.no_rows) % SIDE]);
            }
        }
    }

    #[inline(always)]
    fn load(&self, row: usize) -> (Pixels<S>, Held<S>) {
        let [pixels, held] = &self.layers[row % SIDE];
        (Pixels::restored(self.simd, pixels), Held::restored(self.simd, held))
    }

    #[inline(always)]
    fn save(&mut self, row: usize, pixels: &Pixels<S>, held: &Held<S>) {
        let saved = &mut self.layers[(row + self.no_rows) % SIDE];
        pixels.save(&mut saved[0]);
        held.save(&mut saved[1]);
    }
}

/// From the first to the last row that has one of these pixels.
#[inline(always)]
fn rows_of(pixels: u64) -> std::ops::Range<usize> {
    pixels.trailing_zeros() as usize / SIDE..SIDE - pixels.leading_zeros() as usize / SIDE
}

#[inline(always)]
fn steps_at<S: Simd>(frame: &RasterFrame, nearness: Lanes<S>) -> Lanes<S> {
    nearness * frame.per_pixel[0] + frame.per_pixel[1]
}

/// Writes a tile's rows into this column of their row of tiles.
#[inline(always)]
pub fn store<S: Simd>(drawing: &Drawing<'_>, rows: &[Pixels<S>; SIDE], target: &mut Target<'_>, column: usize) {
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
fn offset_of<S: Simd>(segment: &Segment, local: Local<S>) -> [Lanes<S>; 2] {
    let [dx, dy] = segment.direction;
    let past = local.along - local.along.max(0.0).min(segment.length);
    [past * dx - local.across * dy, past * dy + local.across * dx]
}

//! Composites each tile's list from front to back, a row of pixels at a time.

use fearless_simd::prelude::*;

use super::{
    bin::{Member, Row, SIDE},
    coverage::cross_coverage,
    edge::Drawing,
    footprint::{depth_step, frontmost, hiding_nearness},
    lanes::{HUGE, Lanes, centres, mix, on_best_level, out_of_line, saturate, splat},
    light::{in_view, lit_color, strand_light, surface_light},
    paint::{Paint, Style, by_lane, channels, mapped_color, unpacked_places},
    pixel::{Depths, Fragment, Pixels, SavedRow},
    sort::sorted_parts,
    thin::{Local, Profile, aliased_coverage, for_each_row, is_plain, thin_coverage},
    tube::tube_surface,
    wide::Wide,
};
use crate::{
    Color,
    output::{density::Ink, occlusion::Painted},
    stroke::{layout::*, shared::field, style::packed},
};

/// After this many entries, a tile looks whether it has become opaque.
pub const CHECK_EVERY: usize = 16;
/// How many entries ahead of the one being drawn are fetched.
const LOOK_AHEAD: usize = 4;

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

pub struct Tile<'a, S: Simd> {
    simd: S,
    drawing: &'a Drawing<'a>,
    /// The centres of its first row.
    pub x: Lanes<S>,
    y: f32,
    pub pixels: [Pixels<S>; SIDE],
    depths: [Depths<S>; SIDE],
    /// Whether it tests the depth of each pixel, as a wide stroke needs. Thin ones give the same pixels either way.
    pub tests_depth: bool,
    keeps_nearness: bool,
}

/// What a segment refers to.
#[derive(Clone, Copy)]
pub struct Extras<'a> {
    detail: Option<&'a SegmentDetail>,
    styles: &'a [u32],
}

impl<'a> Extras<'a> {
    /// If the segment has a detail, it is at `index`.
    #[inline(always)]
    pub fn new(segment: &Segment, details: &'a [SegmentDetail], index: u32, styles: &'a [u32]) -> Self {
        Self { detail: (segment.shape & SHAPE_DETAILED != 0).then(|| &details[index as usize]), styles }
    }

    #[inline(always)]
    pub fn of(member: &Member<'a>) -> Self {
        Self::new(member.segment, &member.batch.details, member.index, &member.batch.styles)
    }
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
    let is_wide = |member: &Member<'_>| field(member.segment.shape, SHAPE_KIND) >= SEGMENT_WIDE;
    let may_test_depth = members.iter().any(|member| member.batch.has_wide && is_wide(member));
    let mut tile = Tile::new(simd, drawing, row.top);
    for (column, list) in lists.iter_mut().enumerate() {
        let member = |entry: &u64| -> &Member<'_> { &members[*entry as u32 as usize] };
        tile.move_to(column, row.top);
        let has_floor = drawing.options.floor.is_some() && !list.is_empty();
        tile.tests_depth = has_floor || (may_test_depth && list.iter().map(member).any(is_wide));
        tile.restore(None);
        'list: for part in sorted_parts(list) {
            for (index, member_now) in part.iter().map(member).enumerate() {
                part.get(index + LOOK_AHEAD).map(member).into_iter().for_each(Member::fetch);
                tile.draw(member_now.segment, member_now.rows, || Extras::of(member_now));
                if (index + 1).is_multiple_of(CHECK_EVERY) && !tile.tests_depth && tile.is_opaque() {
                    break 'list;
                }
            }
        }
        tile.finish(target, column);
    }
}

impl<'a, S: Simd> Tile<'a, S> {
    /// The first of the row that starts at line `top`.
    #[inline(always)]
    pub fn new(simd: S, drawing: &'a Drawing<'a>, top: usize) -> Self {
        let (pixels, depths) = ([Pixels::blank(simd); SIDE], [Depths::blank(simd); SIDE]);
        let (x, y) = (centres(simd, 0), top as f32 + 0.5);
        Self {
            simd,
            drawing,
            x,
            y,
            pixels,
            depths,
            tests_depth: false,
            keeps_nearness: drawing.frame.is_occluded(drawing.options),
        }
    }

    /// Makes it the tile in this column of the row that starts at line `top`.
    #[inline(always)]
    pub fn move_to(&mut self, column: usize, top: usize) {
        self.x = centres(self.simd, column * SIDE);
        self.y = top as i32 as f32 + 0.5;
    }

    /// Gives it the pixels and the depths that were saved, or blank ones.
    #[inline(always)]
    pub fn restore(&mut self, saved: Option<(&[SavedRow; SIDE], Option<&[SavedRow; SIDE]>)>) {
        for row in 0..SIDE {
            self.pixels[row] = match saved {
                Some((pixels, _)) => Pixels::restored(self.simd, &pixels[row]),
                None => Pixels::blank(self.simd),
            };
            if self.tests_depth {
                self.depths[row] = match saved {
                    Some((_, Some(depths))) => Depths::restored(self.simd, &depths[row]),
                    _ => self.first_depths(row),
                };
            }
        }
    }

    /// The depths of a row before any stroke: blank, but for the picture's floor.
    #[inline(always)]
    fn first_depths(&self, row: usize) -> Depths<S> {
        let mut depths = Depths::blank(self.simd);
        if let Some(floor) = &self.drawing.options.floor {
            let [width, height] = self.drawing.size;
            let line = &floor[(self.y as usize + row).min(height - 1) * width..][..width];
            let nearness: [f32; SIDE] = self.x.to_array().map(|x| line[(x as usize).min(width - 1)]);
            depths.solid_nearness = Lanes::from_slice(self.simd, &nearness);
        }
        depths
    }

    #[inline(always)]
    pub fn save(&self, pixels: &mut [SavedRow; SIDE], mut depths: Option<&mut [SavedRow; SIDE]>) {
        for row in 0..SIDE {
            self.pixels[row].save(&mut pixels[row]);
            if let Some(depths) = &mut depths {
                self.depths[row].save(&mut depths[row]);
            }
        }
    }

    /// Writes its pixels into their row of tiles.
    #[inline(always)]
    pub fn finish(&mut self, target: &mut Target<'_>, column: usize) {
        if self.tests_depth {
            for (pixels, depths) in self.pixels.iter_mut().zip(&self.depths) {
                depths.finish(pixels);
            }
        }
        match &mut target.pixels {
            Output::Bytes(bytes) => self.store(bytes, target.width, self.drawing.options.background, column),
            Output::Painted(painted) => self.store_painted(painted, target.width, column),
            Output::Ink(_) => unreachable!("ink is summed, and not composited"),
        }
    }

    /// A bit for each pixel that is not opaque, row after row.
    #[inline(always)]
    pub fn open_pixels(&self) -> u64 {
        let mut bits: u64 = 0;
        for (row, pixels) in self.pixels.iter().enumerate() {
            bits |= pixels.is_open().to_bitmask() << (SIDE * row);
        }
        bits
    }

    /// A bit for each pixel whose solid part, if it has one, is no nearer than this.
    #[inline(always)]
    pub fn pixels_not_hiding(simd: S, depths: &[SavedRow; SIDE], nearness: f32) -> u64 {
        let mut bits: u64 = 0;
        for (row, saved) in depths.iter().enumerate() {
            bits |= Depths::restored(simd, saved).solid_nearness.simd_le(nearness).to_bitmask() << (SIDE * row);
        }
        bits
    }

    /// The least nearness of its pixels' solid parts.
    #[inline(always)]
    pub fn backmost(&self) -> f32 {
        let mut least = self.depths[0].solid_nearness;
        for row in &self.depths[1..] {
            least = least.min(row.solid_nearness);
        }
        least.to_array().into_iter().fold(HUGE, f32::min)
    }

    #[inline(always)]
    pub fn is_opaque(&self) -> bool {
        let mut clear = self.pixels[0].clear;
        for row in &self.pixels[1..] {
            clear = clear.max(row.clear);
        }
        clear.simd_lt(OPAQUE_BELOW).all_true()
    }

    /// Whether all of a row lies behind solid parts that are nearer than `hiding`.
    #[inline(always)]
    fn hides(&self, row: u8, hiding: f32) -> bool {
        self.depths[usize::from(row) % SIDE].solid_nearness.simd_gt(hiding).all_true()
    }

    #[inline(always)]
    fn draw_in_depth(&mut self, segment: &Segment, [first, end]: [u8; 2], extras: Extras<'_>) {
        let frame = &self.drawing.frame;
        let hiding = hiding_nearness(frame, frontmost(frame, segment));
        let mut shown = first;
        while shown < end && self.hides(shown, hiding) {
            shown += 1;
        }
        if shown == end {
            return;
        } else if !is_plain(segment) {
            return self.draw_any(segment, [shown, end], extras);
        }
        // Its coverage is worked out as in a tile that tests no depth, to the bit.
        let even = Fragment { slack: slack_of(frame, segment), ..self.even_fragment(segment) };
        let profile = Profile::new(segment, splat(self.simd, segment.radius));
        let per_length = 1.0 / segment.length.max(1e-10);
        let mut local = self.local(segment, first);
        for_each_row(
            segment,
            &profile,
            local,
            first.into()..end.into(),
            #[inline(always)]
            |row, coverage| {
                let share = saturate(local.along * per_length);
                let nearness = mix(segment.nearness, share);
                let fragment = Fragment { coverage, nearness, offset: offset_of(segment, local, share), ..even };
                self.depths[row % SIDE].add(&mut self.pixels[row % SIDE], &fragment, frame);
                local = local.below(segment);
            },
        );
    }

    /// The pixels of one row, along and across a segment.
    #[inline(always)]
    pub fn local(&self, segment: &Segment, row: u8) -> Local<S> {
        Local::new(segment, self.x, self.y + f32::from(row))
    }

    /// What a segment of one colour gives, but for its coverage and depth.
    #[inline(always)]
    pub fn even_fragment(&self, segment: &Segment) -> Fragment<S> {
        let (simd, color, zero) = (self.simd, channels(segment.color), splat(self.simd, 0.0));
        Fragment {
            coverage: zero,
            adds: true,
            color: [splat(simd, color.x), splat(simd, color.y), splat(simd, color.z)],
            alpha: splat(simd, segment.alpha),
            coat: segment.coat,
            nearness: zero,
            offset: [zero; 2],
            slack: 0.0,
        }
    }

    /// Puts a segment behind what these rows of pixels have.
    #[inline(always)]
    pub fn draw<'e>(&mut self, segment: &Segment, rows: [u8; 2], extras: impl FnOnce() -> Extras<'e>) {
        if self.tests_depth {
            return self.draw_tested(segment, rows, extras());
        } else if !is_plain(segment) {
            return self.draw_any(segment, rows, extras());
        }
        let segment = *segment;
        let lines = rows[0].into()..rows[1].into();
        let (fragment, profile) =
            (self.even_fragment(&segment), Profile::new(&segment, splat(self.simd, segment.radius)));
        let mut local = self.local(&segment, rows[0]);
        if self.keeps_nearness {
            let per_length = 1.0 / segment.length.max(1e-10);
            for_each_row(
                &segment,
                &profile,
                local,
                lines,
                #[inline(always)]
                |row, coverage| {
                    let nearness = mix(segment.nearness, saturate(local.along * per_length));
                    self.pixels[row % SIDE].blend_at(&fragment, coverage, nearness);
                    local = local.below(&segment);
                },
            );
        } else {
            for_each_row(
                &segment,
                &profile,
                local,
                lines,
                #[inline(always)]
                |row, coverage| self.pixels[row % SIDE].blend(&fragment, coverage),
            );
        }
    }

    /// Kept apart, so that the loop over plain segments stays small.
    #[inline(always)]
    pub fn draw_any(&mut self, segment: &Segment, rows: [u8; 2], extras: Extras<'_>) {
        out_of_line(
            self.simd,
            #[inline(always)]
            || self.draw_rows(segment, rows, extras),
        );
    }

    /// It is kept apart likewise.
    #[inline(always)]
    fn draw_tested(&mut self, segment: &Segment, rows: [u8; 2], extras: Extras<'_>) {
        out_of_line(
            self.simd,
            #[inline(always)]
            || self.draw_in_depth(segment, rows, extras),
        );
    }

    #[inline(always)]
    fn draw_rows(&mut self, segment: &Segment, [first, end]: [u8; 2], extras: Extras<'_>) {
        let Drawing { frame, palette, .. } = self.drawing;
        let kind = field(segment.shape, SHAPE_KIND);
        let is_detailed = extras.detail.is_some();
        let none = SegmentDetail::default();
        let detail: &SegmentDetail = extras.detail.unwrap_or(&none);
        let paint = Paint { detail, style: Style::at(extras.styles, detail.style), palette };
        let wide = Wide::new(self.simd, segment, paint, frame.has_depth());
        let per_length = 1.0 / segment.length.max(1e-10);
        let slack = slack_of(frame, segment);
        let hiding = hiding_nearness(frame, frontmost(frame, segment));
        for row in first..end {
            if self.tests_depth && self.hides(row, hiding) {
                continue;
            }
            let local = self.local(segment, row);
            let nearest = saturate(local.along * per_length);
            let (mut share, mut radius) = (nearest, splat(self.simd, segment.radius));
            let coverage: Lanes<S> = match kind {
                SEGMENT_WIDE => {
                    let sample = wide.sample(local);
                    (share, radius) = (sample.share, sample.radius);
                    sample.coverage
                }
                SEGMENT_CROSS => {
                    let half_width = segment.radius * f32::from(segment.shape as u16) / 65535.0;
                    cross_coverage(local.along, local.across, segment.radius, half_width)
                }
                SEGMENT_ALIASED => aliased_coverage(segment, local),
                _ => thin_coverage(
                    segment,
                    local,
                    &Profile::new(segment, if is_detailed { paint.radii_at(share) } else { radius }),
                ),
            };
            let mut shows = coverage.simd_gt(0.0);
            if self.tests_depth {
                shows &= self.depths[usize::from(row) % SIDE].solid_nearness.simd_le(hiding);
            }
            if !shows.any_true() {
                continue;
            }
            let mut fragment = Fragment {
                coverage,
                adds: kind <= SEGMENT_THIN,
                nearness: mix(segment.nearness, share),
                offset: offset_of(segment, local, nearest),
                slack,
                ..self.even_fragment(segment)
            };
            if is_detailed {
                self.shade(&mut fragment, segment, &paint, local, [share, radius]);
            } else if segment.shape & SHAPE_MAPPED != 0 {
                let fraction: Lanes<S> =
                    if frame.is_perspective() { share * segment.nearness[1] / fragment.nearness } else { share };
                let [red, green, blue, _] = by_lane(mix(unpacked_places(segment.color), fraction), |place| {
                    channels(mapped_color(palette, place))
                });
                fragment.color = [red, green, blue];
            }
            let row = usize::from(row) % SIDE;
            if self.tests_depth {
                self.depths[row].add(&mut self.pixels[row], &fragment, frame);
            } else {
                self.pixels[row].blend_at(&fragment, coverage, fragment.nearness);
            }
        }
    }

    #[inline(always)]
    fn shade(
        &self,
        fragment: &mut Fragment<S>,
        segment: &Segment,
        paint: &Paint<'_>,
        local: Local<S>,
        [share, radius]: [Lanes<S>; 2],
    ) {
        let frame = &self.drawing.frame;
        if frame.shading == SHADING_FLAT
            && paint.detail.flags & (STROKE_VARIES | STROKE_BY_DIRECTION | DETAIL_MAPPED) == 0
        {
            return;
        }
        let fraction = paint.fractions_at(share);
        let tangent = paint.tangents_at(fraction);
        let [red, green, blue, alpha] = paint.colors_at(channels(segment.color).truncate(), fraction, tangent);
        (fragment.color, fragment.alpha) = ([red, green, blue], alpha * segment.alpha);
        let light = match frame.shading {
            SHADING_FLAT => return,
            SHADING_TUBES if !fragment.adds => {
                let surface = tube_surface(frame, segment, paint, local, [share, radius]);
                let on_axis = mix(segment.nearness, surface.share);
                fragment.nearness = on_axis + surface.height * (on_axis * frame.per_pixel[0] + frame.per_pixel[1]);
                fragment.slack = 0.0;
                surface_light(frame, surface.normal)
            }
            _ => strand_light(frame, in_view(frame, tangent)),
        };
        fragment.color = lit_color(fragment.color, light);
    }

    #[inline(always)]
    fn store_painted(&self, target: &mut [Painted], width: usize, column: usize) {
        for (pixels, row) in self.pixels.iter().zip(target.chunks_mut(width)) {
            let (alpha, [red, green, blue]) = (1.0 - pixels.clear, pixels.color);
            let nearness = pixels.nearness_sum / alpha.max(1e-20);
            for (lane, pixel) in row[column * SIDE..].iter_mut().take(SIDE).enumerate() {
                *pixel = Painted { color: [red[lane], green[lane], blue[lane], alpha[lane]], nearness: nearness[lane] };
            }
        }
    }

    #[inline(always)]
    fn store(&self, target: &mut [[u8; 4]], width: usize, background: Color, column: usize) {
        let background = channels(packed(background));
        for (pixels, line) in self.pixels.iter().zip(target.chunks_mut(width)) {
            pixels.store_over(background, &mut line[column * SIDE..]);
        }
    }
}

/// By how many pixels in depth another stroke along this segment's curve may differ from it.
#[inline(always)]
fn slack_of(frame: &RasterFrame, segment: &Segment) -> f32 {
    let rise = (segment.nearness[1] - segment.nearness[0]).abs() / depth_step(frame, segment.nearness[0]);
    0.5 + (rise / segment.length.max(1e-3)).min(4.0)
}

/// From the place at `share` of a segment to each pixel.
#[inline(always)]
fn offset_of<S: Simd>(segment: &Segment, local: Local<S>, share: Lanes<S>) -> [Lanes<S>; 2] {
    let [dx, dy] = segment.direction;
    let past = local.along - share * segment.length;
    [past * dx - local.across * dy, past * dy + local.across * dx]
}

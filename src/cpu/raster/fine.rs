//! Composites each tile's list from front to back, a row of pixels at a time.

use fearless_simd::prelude::*;

use super::{
    bin::{Member, Row, SIDE},
    coverage::cross_coverage,
    edge::Drawing,
    footprint::depth_step,
    lanes::{Lanes, centres, mix, on_best_level, out_of_line, saturate, splat},
    light::{in_view, seen_at, strand_light, surface_light},
    paint::{Paint, Style, by_lane, channels, mapped_color, unpacked_places},
    pixel::{Depths, Fragment, Pixels},
    sort::sorted_parts,
    thin::{Local, Profile, aliased_coverage, for_each_row, is_plain, thin_coverage},
    wide::{Wide, tube_surface},
};
use crate::{
    Color,
    output::{density::Ink, occlusion::Painted},
    stroke::{layout::*, shared::field, style::packed},
};

/// After this many entries, a tile looks whether it has become opaque.
const CHECK_EVERY: usize = 16;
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
    /// Whether it has a wide stroke in depth, and so tests the depth of each pixel.
    tests_depth: bool,
    keeps_nearness: bool,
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
    let (pixels, depths) = (tile.pixels, tile.depths);
    tile.keeps_nearness = matches!(target.pixels, Output::Painted(_));
    for (column, list) in lists.iter_mut().enumerate() {
        let member = |entry: &u64| -> &Member<'_> { &members[*entry as u32 as usize] };
        (tile.x, tile.pixels) = (centres(simd, column * SIDE), pixels);
        tile.tests_depth = may_test_depth && list.iter().map(member).any(is_wide);
        if tile.tests_depth {
            tile.depths = depths;
            tile.draw_in_depth(list, members);
        } else {
            'list: for part in sorted_parts(list) {
                for (index, entry) in part.iter().enumerate() {
                    part.get(index + LOOK_AHEAD).map(member).into_iter().for_each(Member::fetch);
                    tile.draw(member(entry));
                    if (index + 1).is_multiple_of(CHECK_EVERY) && tile.is_opaque() {
                        break 'list;
                    }
                }
            }
        }
        match &mut target.pixels {
            Output::Bytes(bytes) => tile.store(bytes, target.width, drawing.options.background, column),
            Output::Painted(painted) => tile.store_painted(painted, target.width, column),
            Output::Ink(_) => unreachable!("ink is summed, and not composited"),
        }
    }
}

impl<'a, S: Simd> Tile<'a, S> {
    /// The first of the row that starts at line `top`.
    #[inline(always)]
    pub fn new(simd: S, drawing: &'a Drawing<'a>, top: usize) -> Self {
        let (pixels, depths) = ([Pixels::blank(simd); SIDE], [Depths::blank(simd); SIDE]);
        let (x, y) = (centres(simd, 0), top as f32 + 0.5);
        Self { simd, drawing, x, y, pixels, depths, tests_depth: false, keeps_nearness: false }
    }

    #[inline(always)]
    fn is_opaque(&self) -> bool {
        let mut clear = self.pixels[0].clear;
        for row in &self.pixels[1..] {
            clear = clear.max(row.clear);
        }
        clear.simd_lt(OPAQUE_BELOW).all_true()
    }

    #[inline(always)]
    fn draw_in_depth(&mut self, list: &mut [u64], members: &[Member<'_>]) {
        list.sort_unstable();
        for entry in list {
            let mut member = members[*entry as u32 as usize];
            // The most by which a tube's surface or a tie can bring it forward.
            let nearest = member.segment.nearness[0].max(member.segment.nearness[1]);
            let nearest = nearest + (member.segment.radius + 5.0) * depth_step(&self.drawing.frame, nearest);
            let [first, end] = &mut member.rows;
            while *first < *end && self.depths[usize::from(*first) % SIDE].solid_nearness.simd_gt(nearest).all_true() {
                *first += 1;
            }
            if *first < *end {
                self.draw_any(&member);
            }
        }
        for (pixels, depths) in self.pixels.iter_mut().zip(&self.depths) {
            depths.finish(pixels);
        }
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

    #[inline(always)]
    fn draw(&mut self, member: &Member<'_>) {
        let segment = *member.segment;
        if !is_plain(&segment) {
            return self.draw_any(member);
        }
        let (fragment, profile) =
            (self.even_fragment(&segment), Profile::new(&segment, splat(self.simd, segment.radius)));
        let mut local = self.local(&segment, member.rows[0]);
        if self.keeps_nearness {
            let per_length = 1.0 / segment.length.max(1e-10);
            for_each_row(
                &segment,
                &profile,
                local,
                member.lines(),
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
                member.lines(),
                #[inline(always)]
                |row, coverage| self.pixels[row % SIDE].blend(&fragment, coverage),
            );
        }
    }

    /// Kept apart, so that the loop over plain segments stays small.
    #[inline(always)]
    pub fn draw_any(&mut self, member: &Member<'_>) {
        out_of_line(
            self.simd,
            #[inline(always)]
            || self.draw_rows(member),
        );
    }

    #[inline(always)]
    fn draw_rows(&mut self, member: &Member<'_>) {
        let (segment, Drawing { frame, palette, .. }) = (member.segment, self.drawing);
        let (kind, [dx, dy], is_detailed) =
            (field(segment.shape, SHAPE_KIND), segment.direction, segment.shape & SHAPE_DETAILED != 0);
        let none = SegmentDetail::default();
        let detail: &SegmentDetail = if is_detailed { &member.batch.details[member.index as usize] } else { &none };
        let paint = Paint { detail, style: Style::at(&member.batch.styles, detail.style), palette };
        let wide = Wide::new(self.simd, segment, paint, frame.has_depth());
        let per_length = 1.0 / segment.length.max(1e-10);
        let rise = (segment.nearness[1] - segment.nearness[0]).abs() / depth_step(frame, segment.nearness[0]);
        let slack = 0.5 + (rise / segment.length.max(1e-3)).min(4.0);
        for row in member.rows[0]..member.rows[1] {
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
            if !coverage.simd_gt(0.0).any_true() {
                continue;
            }
            let past = local.along - nearest * segment.length;
            let mut fragment = Fragment {
                coverage,
                adds: kind <= SEGMENT_THIN,
                nearness: mix(segment.nearness, share),
                offset: [past * dx - local.across * dy, past * dy + local.across * dx],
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
        let [gain, shine] = match frame.shading {
            SHADING_FLAT => return,
            SHADING_TUBES if !fragment.adds => {
                let ([x, y], [dx, dy], along) = (segment.start, segment.direction, share * segment.length);
                let tangent = seen_at(frame, tangent, [along * dx + x, along * dy + y]);
                let surface = tube_surface(segment, paint.detail, local, radius, tangent);
                let on_axis = mix(segment.nearness, surface.share);
                fragment.nearness = on_axis + surface.height * (on_axis * frame.per_pixel[0] + frame.per_pixel[1]);
                fragment.slack = 0.0;
                surface_light(frame, surface.normal)
            }
            _ => strand_light(frame, in_view(frame, tangent)),
        };
        for channel in &mut fragment.color {
            *channel = (*channel * gain + shine).min(1.0);
        }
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

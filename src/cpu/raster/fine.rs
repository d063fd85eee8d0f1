//! Composites each tile's list from front to back, a row of pixels at a time.

use fearless_simd::{prelude::*, u32x8};

use super::{
    bin::{Bins, Member},
    coverage::cross_coverage,
    edge::Drawing,
    footprint::depth_step,
    lanes::{Lanes, mix, on_best_level, out_of_line, saturate, splat},
    light::{in_view, strand_light, surface_light},
    paint::{Paint, Style, by_lane, channels, mapped_color, unpacked_places},
    pixel::{Depths, Fragment, Pixels},
    sort::sorted_parts,
    thin::{Local, Profile, aliased_coverage, band_coverage, thin_coverage},
    wide::{Wide, tube_surface},
};
use crate::{
    Color,
    output::{density::Ink, occlusion::Painted},
    stroke::{layout::*, shared::field, style::packed},
};

const SIDE: usize = TILE as usize;
/// After this many entries, a tile looks whether it has become opaque.
const CHECK_EVERY: usize = 16;

/// A row of tiles in the picture.
pub struct Target<'a> {
    pub pixels: Output<'a>,
    pub width: usize,
    pub background: Color,
}

pub enum Output<'a> {
    Bytes(&'a mut [[u8; 4]]),
    Painted(&'a mut [Painted]),
    Ink(&'a mut [Ink]),
}

struct Tile<'a, S: Simd> {
    simd: S,
    drawing: &'a Drawing<'a>,
    /// The centres of its first row.
    x: Lanes<S>,
    y: f32,
    pixels: [Pixels<S>; SIDE],
    depths: [Depths<S>; SIDE],
    /// Whether it has a wide stroke in depth, and so tests the depth of each pixel.
    tests_depth: bool,
    keeps_nearness: bool,
}

pub fn draw_row(drawing: &Drawing<'_>, bins: &mut Bins<'_>, row: usize, target: &mut Target<'_>) {
    on_best_level!(simd => draw_tiles(simd, drawing, bins, row, target));
}

#[inline(always)]
fn draw_tiles<S: Simd>(simd: S, drawing: &Drawing<'_>, bins: &mut Bins<'_>, row: usize, target: &mut Target<'_>) {
    let (has_depth, members) = (drawing.frame.has_depth(), &bins.members[..]);
    let is_wide = |member: &Member<'_>| field(member.segment.shape, SHAPE_KIND) >= SEGMENT_WIDE;
    let may_test_depth = has_depth && members.iter().any(is_wide);
    let centres: Lanes<S> = [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5].simd_into(simd);
    let (pixels, depths) = ([Pixels::blank(simd); SIDE], [Depths::blank(simd); SIDE]);
    let keeps_nearness = matches!(target.pixels, Output::Painted(_));
    let mut tile = Tile {
        simd,
        drawing,
        x: centres,
        y: (row * SIDE) as f32 + 0.5,
        pixels,
        depths,
        tests_depth: false,
        keeps_nearness,
    };
    for (column, list) in bins.lists.iter_mut().enumerate() {
        let member = |entry: &u64| -> &Member<'_> { &members[*entry as u32 as usize] };
        (tile.x, tile.pixels) = (centres + (column * SIDE) as f32, pixels);
        tile.tests_depth = may_test_depth && list.iter().map(member).any(is_wide);
        if tile.tests_depth {
            tile.depths = depths;
            tile.draw_in_depth(list, members);
        } else {
            'list: for part in sorted_parts(list, !has_depth) {
                for entries in part.chunks(CHECK_EVERY) {
                    for entry in entries {
                        tile.draw(member(entry));
                    }
                    if tile.is_opaque() {
                        break 'list;
                    }
                }
            }
        }
        match &mut target.pixels {
            Output::Bytes(bytes) => tile.store(bytes, target.width, target.background, column),
            Output::Painted(painted) => tile.store_painted(painted, target.width, column),
            Output::Ink(_) => unreachable!("ink is summed, and not composited"),
        }
    }
}

impl<S: Simd> Tile<'_, S> {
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
    fn local(&self, segment: &Segment, row: u8) -> Local<S> {
        let ([dx, dy], x, y) =
            (segment.direction, self.x - segment.start[0], self.y - segment.start[1] + f32::from(row));
        Local { along: x * dx + y * dy, across: y * dx - x * dy }
    }

    /// What a segment of one colour gives, but for its coverage and depth.
    #[inline(always)]
    fn even_fragment(&self, segment: &Segment) -> Fragment<S> {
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
        let (segment, [first, end]) = (member.segment, member.rows);
        let kind = segment.shape & (SHAPE_KIND | SHAPE_DETAILED | SHAPE_MAPPED);
        if field(kind, SHAPE_KIND) > SEGMENT_THIN || kind & !SHAPE_KIND != 0 {
            return self.draw_any(member);
        }
        let (fragment, profile) =
            (self.even_fragment(segment), Profile::new(segment, splat(self.simd, segment.radius)));
        let (mut local, [dx, dy], segment) = (self.local(segment, first), segment.direction, *segment);
        let rows = self.pixels.iter_mut().take(end.into()).skip(first.into());
        if self.keeps_nearness {
            let per_length = 1.0 / segment.length.max(1e-10);
            for pixels in rows {
                let nearness = mix(segment.nearness, saturate(local.along * per_length));
                pixels.blend_at(&fragment, thin_coverage(&segment, local, &profile), nearness);
                local = Local { along: local.along + dy, across: local.across + dx };
            }
        } else if field(kind, SHAPE_KIND) == SEGMENT_BAND {
            for pixels in rows {
                pixels.blend(&fragment, band_coverage(&segment, local, &profile));
                local = Local { along: local.along + dy, across: local.across + dx };
            }
        } else {
            for pixels in rows {
                pixels.blend(&fragment, thin_coverage(&segment, local, &profile));
                local = Local { along: local.along + dy, across: local.across + dx };
            }
        }
    }

    /// Kept apart, so that the loop over plain segments stays small.
    #[inline(always)]
    fn draw_any(&mut self, member: &Member<'_>) {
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
                let surface = tube_surface(segment, paint.detail.rise, local, radius, in_view(frame, tangent));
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

    /// Puts the tile over the background, and rounds it to straight alpha.
    #[inline(always)]
    fn store(&self, target: &mut [[u8; 4]], width: usize, background: Color, column: usize) {
        let background = channels(packed(background));
        let under = background.truncate() * background.w;
        for (pixels, row) in self.pixels.iter().zip(target.chunks_mut(width)) {
            let alpha = 1.0 - pixels.clear * (1.0 - background.w);
            let scale: Lanes<S> = if background.w == 1.0 { splat(self.simd, 255.0) } else { 255.0 / alpha.max(1e-20) };
            let mut bytes: u32x8<S> = byte(alpha * 255.0) << 24;
            for channel in 0..3 {
                bytes |= byte((pixels.color[channel] + pixels.clear * under[channel]) * scale) << (8 * channel as u32);
            }
            let (bytes, row) = (bytes.to_array().map(u32::to_le_bytes), &mut row[column * SIDE..]);
            match row.first_chunk_mut() {
                Some(whole) => *whole = bytes,
                None => row.copy_from_slice(&bytes[..row.len()]),
            }
        }
    }
}

#[inline(always)]
fn byte<S: Simd>(level: Lanes<S>) -> u32x8<S> {
    // Adding 2^23 leaves the rounded whole number in the low bits of the float.
    (level.max(0.0).min(255.0) + 8_388_608.0).to_bits() & 0xff
}

//! Works out a segment of any style for a few rows of eight pixels: first its coverage, and then its colours.
//!
//! Each kind of segment has a loop of its own, whose rows do not wait for each other. One loop that chose among
//! the kinds and tested each row for ink took three times as long.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::{
    bin::{Member, SIDE},
    coverage::cross_coverage,
    edge::Drawing,
    lanes::{Lanes, bits_of, mix, out_of_line, saturate, splat},
    light::{in_view, lit_color, strand_light, surface_light},
    paint::{Paint, Style, mapped_colors, unpacked_places},
    pixel::Fragment,
    thin::{Local, Profile, aliased_coverage, for_each_row, is_plain, thin_coverage},
    tube::tube_surface,
    wide::{Wide, WideSample},
};
use crate::stroke::{layout::*, shared::field};

/// A segment with what it refers to.
#[derive(Clone, Copy)]
pub struct Brush<'a> {
    pub segment: &'a Segment,
    detail: Option<&'a SegmentDetail>,
    styles: &'a [u32],
}

/// What a brush gives the rows of a tile.
pub struct Samples<S: Simd> {
    /// The centres of the first row's pixels.
    x: Lanes<S>,
    y: f32,
    pub rows: [WideSample<S>; SIDE],
    /// These count only if the brush [varies](Brush::varies).
    colors: [[Lanes<S>; 4]; SIDE],
    nearness: [Lanes<S>; SIDE],
}

impl<S: Simd> Samples<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = splat(simd, 0.0);
        let rows = [WideSample { coverage: zero, share: zero, radius: zero }; SIDE];
        Self { x: zero, y: 0.0, rows, colors: [[zero; 4]; SIDE], nearness: [zero; SIDE] }
    }

    #[inline(always)]
    pub fn move_to(&mut self, x: Lanes<S>, y: f32) {
        self.x = x;
        self.y = y;
    }

    #[inline(always)]
    pub fn local(&self, segment: &Segment, row: usize) -> Local<Lanes<S>> {
        Local::new(segment, self.x, self.y + row as i32 as f32)
    }

    #[inline(always)]
    fn fill(&mut self, segment: &Segment, rows: Range<usize>, sample: impl Fn(Local<Lanes<S>>) -> WideSample<S>) {
        for row in rows {
            self.rows[row % SIDE] = sample(self.local(segment, row));
        }
    }

    /// `even` is the brush's [own](Brush::even_fragment). If it `varies`, the row has been painted.
    #[inline(always)]
    pub fn fragment(
        &self,
        segment: &Segment,
        row: usize,
        even: &Fragment<Lanes<S>>,
        varies: bool,
    ) -> Fragment<Lanes<S>> {
        let WideSample { coverage, share, .. } = self.rows[row % SIDE];
        if !varies {
            return Fragment { coverage, nearness: mix(segment.nearness, share), ..*even };
        }
        let [red, green, blue, alpha] = self.colors[row % SIDE];
        Fragment { coverage, color: [red, green, blue], alpha, nearness: self.nearness[row % SIDE], ..*even }
    }
}

#[inline(always)]
pub fn set_of(rows: &Range<usize>) -> u8 {
    ((1_u32 << rows.end) - (1 << rows.start)) as u8
}

impl<'a> Brush<'a> {
    /// If the segment has a detail, it is at `index`.
    #[inline(always)]
    pub fn new(segment: &'a Segment, details: &'a [SegmentDetail], index: u32, styles: &'a [u32]) -> Self {
        Self { segment, detail: (segment.shape & SHAPE_DETAILED != 0).then(|| &details[index as usize]), styles }
    }

    #[inline(always)]
    pub fn of(member: &Member<'a>) -> Self {
        Self::new(member.segment, &member.batch.details, member.index, &member.batch.styles)
    }

    #[inline(always)]
    pub fn kind(&self) -> u32 {
        field(self.segment.shape, SHAPE_KIND)
    }

    #[inline(always)]
    pub fn even_fragment<S: Simd>(&self, simd: S) -> Fragment<Lanes<S>> {
        Fragment { adds: self.kind() <= SEGMENT_THIN, ..Fragment::even(simd, self.segment) }
    }

    /// Whether its colour differs from pixel to pixel.
    #[inline(always)]
    pub fn varies(&self, frame: &RasterFrame) -> bool {
        const VARYING: u32 = STROKE_BY_DIRECTION | DETAIL_MAPPED | DETAIL_GRADIENT;
        match self.detail {
            Some(detail) => frame.shading != SHADING_FLAT || detail.flags & VARYING != 0,
            None => self.segment.shape & SHAPE_MAPPED != 0,
        }
    }

    /// Whether its pixels have the depth of a tube's surface.
    #[inline(always)]
    pub fn is_tube(&self, frame: &RasterFrame) -> bool {
        frame.shading == SHADING_TUBES && self.detail.is_some() && self.kind() > SEGMENT_THIN
    }

    #[inline(always)]
    fn paint_of(&self, drawing: &'a Drawing<'_>) -> Option<Paint<'a>> {
        let detail = self.detail?;
        Some(Paint { detail, style: Style::at(self.styles, detail.style), palette: &drawing.palette })
    }

    #[inline(always)]
    pub fn cover<S: Simd>(&self, drawing: &Drawing<'_>, samples: &mut Samples<S>, rows: Range<usize>) {
        out_of_line(
            samples.x.simd,
            #[inline(always)]
            || self.cover_rows(drawing, samples, rows),
        );
    }

    #[inline(always)]
    fn cover_rows<S: Simd>(&self, drawing: &Drawing<'_>, samples: &mut Samples<S>, rows: Range<usize>) {
        let simd = samples.x.simd;
        let segment = self.segment;
        let paint = self.paint_of(drawing);
        let kind = self.kind();
        if let Some(paint) = paint.filter(|_| kind == SEGMENT_WIDE) {
            let wide = Wide::new(simd, segment, paint, &drawing.frame);
            if wide.is_round() {
                let lean = wide.even_lean();
                samples.fill(
                    segment,
                    rows,
                    #[inline(always)]
                    |local| wide.round_sample(local, lean),
                );
            } else if let Some(dashes) = wide.round_dashes() {
                // In one loop, each row would be too long a chain for the next to overlap it.
                samples.fill(
                    segment,
                    rows.clone(),
                    #[inline(always)]
                    |local| wide.nearest_dash(local, &dashes),
                );
                for sample in &mut samples.rows[rows] {
                    sample.coverage = wide.line(sample.coverage.sqrt(), sample.radius);
                }
            } else if let Some(dashes) = wide.plain_strip() {
                samples.fill(
                    segment,
                    rows,
                    #[inline(always)]
                    |local| wide.strip_sample(local, dashes.as_ref()),
                );
            } else if let Some(head) = wide.even_head() {
                samples.fill(
                    segment,
                    rows,
                    #[inline(always)]
                    |local| wide.head_sample(local, &head),
                );
            } else {
                samples.fill(
                    segment,
                    rows,
                    #[inline(always)]
                    |local| wide.any_sample(local),
                );
            }
            return;
        }
        let per_length = 1.0 / segment.length.max(1e-10);
        if is_plain(segment) {
            // Its samples are those of a tile without a depth buffer, to the bit.
            let local = samples.local(segment, 0);
            let radius = splat(simd, segment.radius);
            return for_each_row(
                segment,
                &Profile::new(segment, radius),
                local,
                rows,
                #[inline(always)]
                |row, coverage| {
                    let share = saturate(local.below(segment, row).along * per_length);
                    samples.rows[row % SIDE] = WideSample { coverage, share, radius };
                },
            );
        }
        samples.fill(
            segment,
            rows,
            #[inline(always)]
            |local| {
                let share = saturate(local.along * per_length);
                let radius: Lanes<S> = match &paint {
                    Some(paint) => paint.radii_at(share),
                    None => splat(simd, segment.radius),
                };
                let coverage: Lanes<S> = match kind {
                    SEGMENT_CROSS => {
                        let half_width = segment.radius * f32::from(segment.shape as u16) / 65535.0;
                        cross_coverage(local.along, local.across, segment.radius, half_width)
                    }
                    SEGMENT_ALIASED => aliased_coverage(segment, local),
                    _ => thin_coverage(segment, local, &Profile::new(segment, radius)),
                };
                WideSample { coverage, share, radius }
            },
        );
    }

    /// Colours a set of rows that it has covered. Only a brush that [varies](Self::varies) needs this.
    #[inline(always)]
    pub fn paint<S: Simd>(&self, drawing: &Drawing<'_>, samples: &mut Samples<S>, rows: u8) {
        out_of_line(
            samples.x.simd,
            #[inline(always)]
            || self.paint_rows(drawing, samples, rows),
        );
    }

    #[inline(always)]
    fn paint_rows<S: Simd>(&self, drawing: &Drawing<'_>, samples: &mut Samples<S>, rows: u8) {
        let frame = &drawing.frame;
        let segment = self.segment;
        let Some(paint) = self.paint_of(drawing) else {
            for row in bits_of(rows.into()) {
                let share = samples.rows[row].share;
                let nearness = mix(segment.nearness, share);
                let fraction: Lanes<S> =
                    if frame.is_perspective() { share * segment.nearness[1] / nearness } else { share };
                let [red, green, blue] = mapped_colors(&drawing.palette, mix(unpacked_places(segment.color), fraction));
                samples.colors[row] = [red, green, blue, splat(share.simd, segment.alpha)];
                samples.nearness[row] = nearness;
            }
            return;
        };
        let ramp = paint.ramp(segment.color);
        let is_tube = self.is_tube(frame);
        let has_direction = frame.shading != SHADING_FLAT || paint.detail.flags & STROKE_BY_DIRECTION != 0;
        for row in bits_of(rows.into()) {
            let WideSample { share, radius, .. } = samples.rows[row];
            let fraction = paint.fractions_at(share);
            let tangent: [Lanes<S>; 3] = if has_direction { paint.tangents_at(fraction) } else { [share; 3] };
            let [red, green, blue, alpha] = paint.colors_at(ramp, fraction, tangent);
            let mut color = [red, green, blue];
            let mut nearness = mix(segment.nearness, share);
            if is_tube {
                let surface = tube_surface(frame, segment, &paint, samples.local(segment, row), [share, radius]);
                let on_axis = mix(segment.nearness, surface.share);
                nearness = on_axis + surface.height * (on_axis * frame.per_pixel[0] + frame.per_pixel[1]);
                color = lit_color(color, surface_light(frame, surface.normal));
            } else if frame.shading != SHADING_FLAT {
                color = lit_color(color, strand_light(frame, in_view(frame, tangent)));
            }
            samples.colors[row] = [color[0], color[1], color[2], alpha * segment.alpha];
            samples.nearness[row] = nearness;
        }
    }
}

//! Sets up the commonest strips eight edges at a time: those of open curves that are thin, have one colour on
//! each edge, and lie in view. To the bit, it gives what `neighbours`, `setup` and `joints` give one edge at a time.

use std::ops::Range;

use fearless_simd::{f64x8, prelude::*, u32x8};
use glam::DVec3;

use super::{
    bin::{Batch, PixelBox, ROUNDER},
    cuts::{Cuts, Taken, points_at},
    edge::{Drawing, NO_LENGTH, Pen},
    joints::{cap_share, shape_of},
    lanes::{LANES, Lanes, Mask, bits_of, both, dot, hypot, in_use, narrowed, on_best_level, only, splat, wide},
    light::{in_view, lit_color, strand_light},
    merge::{Merger, has_even_places},
    paint::{channel_of, has_one_color, mapped_color, narrowed_value},
};
use crate::{
    Curve, Strip,
    stroke::{layout::*, tracer::Tracer},
};

/// The vertices of the longest strip that is held, which then stays in the cache.
pub const MOST_VERTICES: usize = 4096;

/// The vertices of one strip, which may come in several parts.
#[derive(Default)]
pub struct PlainStrip {
    len: usize,
    /// x, y, z and t. These and the rest have room for a vector past their end.
    vertices: [Vec<f64>; 4],
    /// The pixel and the nearness of each vertex that is kept.
    places: [Vec<f64>; 3],
    /// The direction and the length of the edge that ends at each.
    edges: [Vec<f32>; 3],
    /// The pixel at which each edge starts, and the nearness of both its ends.
    ends: [Vec<f32>; 4],
    /// These and the vertices in screen space count only if it `is_cut`.
    cuts: Cuts,
    screen: [Vec<f64>; 4],
    is_cut: bool,
    /// The place in the colour map of each, if a value colours them.
    mapped: Vec<f32>,
}

/// What a strip is set up with.
pub struct Job<'a, 't> {
    pub drawing: &'a Drawing<'a>,
    pub pen: &'a Pen,
    pub coat: u32,
    /// The parameters at which the edges that are drawn start.
    pub owned: &'a Range<f64>,
    pub merger: Option<&'a mut Merger>,
    /// Set for a polyline whose values count.
    pub tracer: Option<&'a Tracer<'t>>,
    /// Whether the strip starts and ends with points that merging keeps. If not, it must have nothing to merge.
    pub has_whole_runs: bool,
}

impl PlainStrip {
    /// False, with nothing added, if the strip would be too long.
    #[inline]
    pub fn extend(&mut self, strip: &Strip<'_>) -> bool {
        let own = self.len..self.len + strip.vertex_count();
        if own.end > MOST_VERTICES {
            return false;
        }
        self.make_room(own.end);
        for (to, from) in self.vertices.iter_mut().zip(strip.columns()) {
            if from.is_empty() { to[own.clone()].fill(0.0) } else { to[own.clone()].copy_from_slice(from) }
        }
        self.len = own.end;
        true
    }

    /// Takes a polyline's points in place of its vertices. One past a closed polyline's last is its first.
    #[inline]
    pub fn load(&mut self, curve: &Curve, points: Range<usize>) {
        self.len = points.len();
        self.make_room(self.len);
        let [x, y, z, t] = self.vertices.each_mut().map(|column| &mut column[..points.len()]);
        for (t, index) in t.iter_mut().zip(points.start as i32..) {
            *t = index.into();
        }
        let own = points.start..points.end.min(curve.point_count());
        let mut put = |place: usize, point: DVec3| [x[place], y[place], z[place]] = point.to_array();
        if own.len() < points.len() {
            put(own.len(), curve.stored().position(0, curve.dimension()));
        }
        curve.stored().for_each_position(own, curve.dimension(), put);
    }

    #[inline(always)]
    fn make_room(&mut self, vertices: usize) {
        let room = vertices + 2 * LANES;
        if self.edges[0].len() < room {
            self.vertices
                .iter_mut()
                .chain(&mut self.places)
                .chain(&mut self.screen)
                .for_each(|numbers| numbers.resize(room, 0.0));
            self.edges.iter_mut().chain(&mut self.ends).for_each(|numbers| numbers.resize(room, 0.0));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Empties it, and gives its x, y, z and t.
    pub fn drain(&mut self) -> [&[f64]; 4] {
        let len = std::mem::take(&mut self.len);
        self.vertices.each_ref().map(|column| &column[..len])
    }

    /// Adds its segments to the batch, and empties it. If what cuts leave of it is not plain after all, or repeats a
    /// point, it does neither, though it may have merged its vertices.
    #[inline]
    pub fn set_up(&mut self, job: Job<'_, '_>, batch: &mut Batch) {
        if self.len >= 2 {
            on_best_level!(simd => self.set_up_with(simd, job, batch));
        }
    }

    #[inline(always)]
    fn set_up_with<S: Simd>(&mut self, simd: S, job: Job<'_, '_>, batch: &mut Batch) {
        let Job { drawing, pen, coat, owned, merger, tracer, has_whole_runs } = job;
        self.mapped.clear();
        self.is_cut = false;
        if let Some(tracer) = tracer {
            let [x, y, z, t] = &self.vertices;
            let taken: Taken = if drawing.has_cuts {
                self.cuts.find(simd, tracer, (t[0] as usize, [x, y, z]), self.len - 1)
            } else {
                Taken::Nothing
            };
            self.is_cut = taken == Taken::Some;
            if taken == Taken::All {
                self.len = 0;
            }
            if taken == Taken::All || !self.trace(tracer) {
                return;
            }
        }
        if !self.project(simd, drawing, pen) {
            return;
        }
        if let Some(merger) = merger
            && self.has_short_edge(simd, merger)
        {
            if !has_whole_runs || self.is_cut {
                return;
            }
            self.merge(merger, pen.is_shaded);
        }
        let edges = self.len - 1;
        if !(self.measure(simd, drawing, edges) && self.has_even_edges()) {
            return;
        }
        let radius = 0.5 * pen.stroke.width() * drawing.projection.scale_factor as f32;
        let bare = Segment { radius, color: pen.packed_color, alpha: pen.alpha, coat, ..Segment::default() };
        // The neighbours are few, so a search from each end soon finds those that are owned.
        let starts = &self.vertices[3][..edges];
        let before = starts.iter().take_while(|&&t| t < owned.start).count();
        let end = edges - starts.iter().rev().take_while(|&&t| t >= owned.end).count();
        if !self.mapped.is_empty() {
            self.mapped.resize(self.len + LANES, 0.0);
        }
        for first in (before..end).step_by(LANES) {
            let shown = in_use(first, end) & if self.is_cut { self.cuts.shown(simd, first) } else { u64::MAX };
            if shown != 0 {
                let colors: [u32; LANES] = self.colors(simd, first, drawing, pen);
                self.push(simd, (first, shown), bare, &colors, (&drawing.frame, pen), batch);
            }
        }
        self.len = 0;
    }

    /// Finds the places in the colour map. False if one is missing.
    #[inline(always)]
    fn trace(&mut self, tracer: &Tracer<'_>) -> bool {
        let Some(rule) = tracer.color() else { return true };
        let [x, y, z, t] = &self.vertices;
        for at in (0..self.len).step_by(LANES) {
            let places = tracer.outputs_at(rule, t[0] as usize + at, points_at([x, y, z], at));
            let mut narrow = [0.0; LANES];
            narrow.iter_mut().zip(places).for_each(|(narrow, place)| *narrow = narrowed_value(place));
            self.mapped.extend_from_slice(&narrow);
        }
        self.mapped.truncate(self.len);
        self.mapped.iter().fold(true, |all, &place| all & (place != MISSING))
    }

    /// Whether no edge shows more than one colour of the map.
    #[inline(always)]
    fn has_even_edges(&self) -> bool {
        self.mapped.windows(2).zip(&self.edges[2][1..]).all(|(ends, &length)| has_one_color(length, [ends[0], ends[1]]))
    }

    /// Whether merging may drop any point.
    #[inline(always)]
    fn has_short_edge<S: Simd>(&self, simd: S, merger: &Merger) -> bool {
        let [x, y, nearness] = &self.places;
        let least = merger.kept_edge() * merger.kept_edge();
        for at in (0..self.len - 1).step_by(LANES) {
            let (x, y) = (wide(simd, x, at + 1) - wide(simd, x, at), wide(simd, y, at + 1) - wide(simd, y, at));
            let rise = wide(simd, nearness, at + 1) - wide(simd, nearness, at);
            let step = wide(simd, nearness, at) * merger.per_pixel[0] + merger.per_pixel[1];
            if (rise * rise).simd_le((least - (x * x + y * y)) * step * step).to_bitmask() & in_use(at, self.len - 1)
                != 0
            {
                return true;
            }
        }
        false
    }

    /// The directions of eight edges in the world.
    #[inline(always)]
    fn tangents<S: Simd>(&self, simd: S, first: usize) -> [Lanes<S>; 3] {
        let mut delta = [f64x8::splat(simd, 0.0); 3];
        for (delta, column) in delta.iter_mut().zip(&self.vertices) {
            *delta = wide(simd, column, first + 1) - wide(simd, column, first);
        }
        let [x, y, z] = delta;
        let scale = 1.0 / (x * x + y * y + z * z).sqrt();
        [narrowed(x * scale), narrowed(y * scale), narrowed(z * scale)]
    }

    /// The colours of eight edges, which may depend on their values and on their directions in the world.
    #[inline(always)]
    fn colors<S: Simd>(&self, simd: S, first: usize, drawing: &Drawing<'_>, pen: &Pen) -> [u32; LANES] {
        let mut own = [pen.packed_color; LANES];
        let [from, to] = if self.is_cut { self.cuts.ranges(simd, first) } else { [splat(simd, 0.5); 2] };
        if !self.mapped.is_empty() {
            let [start, end] = both(
                [first, first + 1],
                #[inline(always)]
                |at| Lanes::from_slice(simd, &self.mapped[at..][..LANES]),
            );
            let places = start + (end - start) * (from + to) / 2.0;
            for (own, place) in own.iter_mut().zip(places.to_array()) {
                *own = mapped_color(&drawing.palette, place);
            }
        }
        let frame = &drawing.frame;
        let is_by_direction = pen.flags & STROKE_BY_DIRECTION != 0 && self.mapped.is_empty();
        if !is_by_direction && frame.shading == SHADING_FLAT {
            return own;
        }
        let own = u32x8::simd_from(simd, own);
        let tangent = self.tangents(simd, first);
        let mut color = tangent;
        for (channel, along) in color.iter_mut().enumerate() {
            *along = if is_by_direction { along.abs() } else { channel_of(own, channel) };
        }
        if frame.shading != SHADING_FLAT {
            color = lit_color(color, strand_light(frame, in_view(frame, tangent)));
        }
        let mut packed = u32x8::splat(simd, 0);
        for (channel, share) in color.into_iter().enumerate() {
            let level = (share.min(1.0) * 255.0 + 0.5).floor();
            packed |= ((level + ROUNDER).to_bits() & 0xff) << (8 * channel as u32);
        }
        packed.to_array()
    }

    /// Whether all vertices lie inside the pen's window.
    #[inline(always)]
    fn project<S: Simd>(&mut self, simd: S, drawing: &Drawing<'_>, pen: &Pen) -> bool {
        for at in (0..self.len).step_by(LANES) {
            let [x, y, z, _] = &self.vertices;
            let screen = drawing.projection.screens([wide(simd, x, at), wide(simd, y, at), wide(simd, z, at)]);
            if !pen.window.holds_lanes(screen) & in_use(at, self.len) != 0 {
                return false;
            }
            if self.is_cut {
                for (numbers, lanes) in self.screen.iter_mut().zip(screen) {
                    lanes.store_slice(&mut numbers[at..at + LANES]);
                }
            }
            for (numbers, lanes) in self.places.iter_mut().zip(drawing.places(screen)) {
                lanes.store_slice(&mut numbers[at..at + LANES]);
            }
        }
        true
    }

    /// Keeps only the vertices that merging does. Their points in the world count only if the pen `is_shaded`.
    fn merge(&mut self, merger: &mut Merger, is_shaded: bool) {
        let [x, y, z] = &mut self.places;
        let [points @ .., t] = &mut self.vertices;
        let (mut last, mut is_undecided) = (0, false);
        for index in 1..self.len {
            let place = DVec3::new(x[index], y[index], z[index]);
            let is_even = || {
                self.mapped.is_empty()
                    || has_even_places(self.mapped[last - 1], [self.mapped[last], self.mapped[index]])
            };
            if !(is_undecided && is_even() && merger.takes(place)) {
                merger.begin(DVec3::new(x[last], y[last], z[last]), place);
                last += 1;
            }
            [x[last], y[last], z[last]] = place.to_array();
            t[last] = t[index];
            if !self.mapped.is_empty() {
                self.mapped[last] = self.mapped[index];
            }
            if is_shaded {
                points.iter_mut().for_each(|column| column[last] = column[index]);
            }
            is_undecided = merger.may_drop(t[index]);
        }
        self.len = last + 1;
        self.mapped.truncate(self.len);
    }

    /// Whether all edges have a direction, as far as cuts leave any of them.
    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, drawing: &Drawing<'_>, edges: usize) -> bool {
        for at in (0..edges).step_by(LANES) {
            let mut shown = in_use(at, edges);
            let [start, end]: [[f64x8<S>; 3]; 2] = if self.is_cut {
                shown &= self.cuts.shown(simd, at);
                let [start, end] = self.cuts.ends(simd, at, &self.screen);
                [drawing.places(start), drawing.places(end)]
            } else {
                let [x, y, z] = &self.places;
                both(
                    [at, at + 1],
                    #[inline(always)]
                    |at| [wide(simd, x, at), wide(simd, y, at), wide(simd, z, at)],
                )
            };
            let (x, y) = (narrowed(end[0] - start[0]), narrowed(end[1] - start[1]));
            let length = hypot(x, y);
            if !length.simd_gt(2.0 * NO_LENGTH as f32).to_bitmask() & shown != 0 {
                return false;
            }
            for (numbers, lanes) in self.ends.iter_mut().zip([start[0], start[1], start[2], end[2]]) {
                narrowed(lanes).store_slice(&mut numbers[at..at + LANES]);
            }
            for (numbers, lanes) in self.edges.iter_mut().zip([x / length, y / length, length]) {
                lanes.store_slice(&mut numbers[at + 1..at + 1 + LANES]);
            }
        }
        true
    }

    #[inline(always)]
    fn edges_at<S: Simd>(&self, simd: S, at: usize) -> [Lanes<S>; 3] {
        let ([x, y, length], own) = (&self.edges, at..at + LANES);
        [
            Lanes::from_slice(simd, &x[own.clone()]),
            Lanes::from_slice(simd, &y[own.clone()]),
            Lanes::from_slice(simd, &length[own]),
        ]
    }

    /// Adds the segments of those of eight edges that have a bit.
    #[inline(always)]
    fn push<S: Simd>(
        &self,
        simd: S,
        (first, shown): (usize, u64),
        bare: Segment,
        colors: &[u32; LANES],
        (frame, pen): (&RasterFrame, &Pen),
        batch: &mut Batch,
    ) {
        let (edges, cap) = (self.len - 1, pen.cap(frame));
        let ([dx, dy, length], reach) = (self.edges_at(simd, first + 1), bare.radius + FRINGE);
        let index = Lanes::simd_from(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]) + first as i32 as f32;
        let mut linked = [index.simd_gt(0.0), index.simd_lt(edges as i32 as f32 - 1.0)];
        let mut has_cap = [Mask::splat(simd, true); 2];
        if self.is_cut {
            let clipped = self.cuts.part(simd, first, &mut linked);
            // A tube, or a stroke that points at the eye, shows its cross-section where it is cut.
            let is_end_on = dot(self.tangents(simd, first), frame.toward).abs().simd_gt(STEEP_COSINE);
            let keeps_cap = is_end_on | Mask::splat(simd, frame.shading == SHADING_TUBES);
            has_cap = [keeps_cap | !clipped[0], keeps_cap | !clipped[1]];
        }
        let side = bare.radius + THIN_FRINGE;
        let has_disc = cap == CAP_ROUND && bare.radius > 0.5;
        let extension: f32 = if has_disc { 0.0 } else { cap_share(cap) * bare.radius };
        let (mut shape, mut is_round) = (u32x8::splat(simd, 0), linked);
        let (mut extensions, mut overhangs) = ([length; 2], [length; 2]);
        for end in 0..2 {
            let [x, y, other_length] = self.edges_at(simd, first + 2 * end);
            let (cosine, shorter) = (dx * x + dy * y, other_length.min(length));
            let tilt = only(cosine.simd_gt(REVERSAL_COSINE), (dx * y - dy * x) / (cosine + 1.0), REVERSAL_TILT);
            let size = tilt.abs();
            let looks_round = size.simd_le(CUT_TILT) & (size * bare.radius * size).simd_le(CUT_OVERSHOOT);
            let is_clear = (size * 2.0 * reach).simd_le(shorter) & (shorter.simd_ge(reach) | size.simd_le(SLIGHT_TILT));
            let is_cut = linked[end] & looks_round & is_clear;
            is_round[end] = !is_cut & (linked[end] | (has_cap[end] & Mask::splat(simd, has_disc)));
            let steps = only(is_cut, tilt, 0.0) * 127.0 + 1.5 * ROUNDER;
            shape |= (steps.to_bits() & 0xff) << (8 * end as u32);
            shape |= flag_where(simd, is_round[end], SHAPE_ROUND_START << end);
            extensions[end] = only(has_cap[end] & !linked[end], splat(simd, extension), 0.0);
            overhangs[end] =
                only(!is_round[end], (steps - 1.5 * ROUNDER).abs() * (1.0 / 127.0) * side + THIN_FRINGE, side);
        }
        let has_discs = is_round[0] | is_round[1];
        shape |= flag_where(simd, has_discs, shape_of(SEGMENT_THIN, [0.0; 2]));
        shape |= flag_where(simd, !has_discs, shape_of(SEGMENT_BAND, [0.0; 2]));
        shape |= flag_where(simd, linked[0] & is_round[0], SHAPE_AFTER_DISC);

        let length = length + extensions[0] + extensions[1];
        let [x, y, from, to] = &self.ends;
        let x = Lanes::from_slice(simd, &x[first..first + LANES]) - dx * extensions[0];
        let y = Lanes::from_slice(simd, &y[first..first + LANES]) - dy * extensions[0];
        let half_length = (length + overhangs[0] + overhangs[1]) * 0.5;
        let mut boxes = [[[0_u32; LANES]; 2]; 2];
        for (axis, (start, along, across)) in [(x, dx, dy), (y, dy, dx)].into_iter().enumerate() {
            let centre = start + along * (half_length - overhangs[0]);
            let (extent, [least, most]) = (along.abs() * half_length + across.abs() * side, batch.area[axis]);
            for (end, edge) in [centre - extent, centre + extent].into_iter().enumerate() {
                boxes[axis][end] = (edge.max(least).min(most) + ROUNDER).to_bits().to_array();
            }
        }
        let [x, y, dx, dy, length] = [x.to_array(), y.to_array(), dx.to_array(), dy.to_array(), length.to_array()];
        let (shape, nearness) = (shape.to_array(), [&from[first..first + LANES], &to[first..first + LANES]]);
        for lane in bits_of(shown as u32).map(|lane| lane % LANES) {
            let segment = Segment {
                start: [x[lane], y[lane]],
                direction: [dx[lane], dy[lane]],
                length: length[lane],
                shape: shape[lane],
                color: colors[lane],
                nearness: [nearness[0][lane], nearness[1][lane]],
                ..bare
            };
            let range = |[low, high]: &[[u32; LANES]; 2]| [low[lane] as u16, high[lane] as u16];
            batch.push_boxed(segment, PixelBox { columns: range(&boxes[0]), lines: range(&boxes[1]) });
        }
    }
}

#[inline(always)]
fn flag_where<S: Simd>(simd: S, mask: Mask<S>, flag: u32) -> u32x8<S> {
    mask.select(u32x8::splat(simd, flag), u32x8::splat(simd, 0))
}

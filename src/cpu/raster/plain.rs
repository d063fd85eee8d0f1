//! Sets up the commonest strips eight edges at a time: those of open curves that are thin, have one colour on
//! each edge, and are neither cut nor out of view. To the bit, it gives what `neighbours`, `setup` and `joints` give one edge at a time.

use std::ops::Range;

use fearless_simd::{f64x8, prelude::*, u32x8};
use glam::DVec3;

use super::{
    bin::{Batch, PixelBox, ROUNDER},
    edge::{Drawing, NO_LENGTH, Pen},
    joints::{cap_share, shape_of},
    lanes::{Lanes, Mask, hypot, on_best_level, only, splat},
    light::{in_view, lit_color, strand_light},
    merge::{Merger, has_even_places},
    paint::{channel_of, has_one_color, mapped_color, narrowed_value},
};
use crate::{
    Curve, Strip,
    stroke::{layout::*, tracer::Tracer},
    view::Projection,
};

const LANES: usize = 8;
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

#[inline(always)]
fn wide<S: Simd>(simd: S, numbers: &[f64], at: usize) -> f64x8<S> {
    f64x8::from_slice(simd, &numbers[at..at + LANES])
}

#[inline(always)]
fn narrowed<S: Simd>(numbers: f64x8<S>) -> Lanes<S> {
    let mut narrow = [0.0; LANES];
    for (narrow, number) in narrow.iter_mut().zip(numbers.to_array()) {
        *narrow = number as f32;
    }
    narrow.simd_into(numbers.simd)
}

/// A bit for each lane that holds one of `len` things, from the one at `at`.
#[inline(always)]
fn in_use(at: usize, len: usize) -> u64 {
    (1 << (len - at).min(LANES)) - 1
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
            self.vertices.iter_mut().chain(&mut self.places).for_each(|numbers| numbers.resize(room, 0.0));
            self.edges.iter_mut().for_each(|numbers| numbers.resize(room, 0.0));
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

    /// Adds its segments to the batch, and empties it. If it is not plain after all, or repeats a point, it does neither,
    /// though it may have merged its vertices.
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
        if !(tracer.is_none_or(|tracer| self.trace(tracer)) && self.project(simd, drawing, pen)) {
            return;
        }
        if let Some(merger) = merger
            && self.has_short_edge(simd, merger)
        {
            if !has_whole_runs {
                return;
            }
            self.merge(merger, pen.is_shaded);
        }
        let edges = self.len - 1;
        if !(self.measure(simd, edges) && self.has_even_edges()) {
            return;
        }
        let radius = 0.5 * pen.stroke.width() * drawing.projection.scale_factor as f32;
        let bare = Segment { radius, color: pen.packed_color, alpha: pen.alpha, coat, ..Segment::default() };
        // The neighbours are few, so a search from each end soon finds those that are owned.
        let starts = &self.vertices[3][..edges];
        let before = starts.iter().take_while(|&&t| t < owned.start).count();
        let end = edges - starts.iter().rev().take_while(|&&t| t >= owned.end).count();
        for first in (before..end).step_by(LANES) {
            let colors: [u32; LANES] = self.colors(simd, first, drawing, pen);
            self.push(simd, first..end.min(first + LANES), bare, &colors, pen.cap(&drawing.frame), batch);
        }
        self.len = 0;
    }

    /// Finds the places in the colour map. False if a cut takes a point, or a place is missing.
    #[inline(always)]
    fn trace(&mut self, tracer: &Tracer<'_>) -> bool {
        let [x, y, z, t] = &self.vertices;
        for (place, index) in (0..self.len).zip(t[0] as usize..) {
            let point = DVec3::new(x[place], y[place], z[place]);
            let mapped: Option<f64> = tracer.place_at(index, point);
            if tracer.cuts_at(index, point) != 0 || mapped.is_some_and(f64::is_nan) {
                return false;
            }
            self.mapped.extend(mapped.map(narrowed_value));
        }
        true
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

    /// The colours of eight edges, which may depend on their values and on their directions in the world.
    #[inline(always)]
    fn colors<S: Simd>(&self, simd: S, first: usize, drawing: &Drawing<'_>, pen: &Pen) -> [u32; LANES] {
        let mut own = [pen.packed_color; LANES];
        for (own, ends) in own.iter_mut().zip(self.mapped.get(first..).unwrap_or_default().windows(2)) {
            *own = mapped_color(&drawing.palette, ends[0] + (ends[1] - ends[0]) / 2.0);
        }
        let frame = &drawing.frame;
        let is_by_direction = pen.flags & STROKE_BY_DIRECTION != 0 && self.mapped.is_empty();
        if !is_by_direction && frame.shading == SHADING_FLAT {
            return own;
        }
        let own = u32x8::simd_from(simd, own);
        let mut delta = [f64x8::splat(simd, 0.0); 3];
        for (delta, column) in delta.iter_mut().zip(&self.vertices) {
            *delta = wide(simd, column, first + 1) - wide(simd, column, first);
        }
        let [x, y, z] = delta;
        let scale = 1.0 / (x * x + y * y + z * z).sqrt();
        let tangent = [narrowed(x * scale), narrowed(y * scale), narrowed(z * scale)];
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
        let Projection { half_size, perspective, near, origin, ref screen_from_view, .. } = *drawing.projection;
        for at in (0..self.len).step_by(LANES) {
            let [x, y, z, _] = &self.vertices;
            let [x, y, z] = [wide(simd, x, at) - origin.x, wide(simd, y, at) - origin.y, wide(simd, z, at) - origin.z];
            let mut screen = [x; 4];
            for (axis, screen) in screen.iter_mut().enumerate() {
                let row = screen_from_view.row(axis);
                *screen = x * row.x + y * row.y + z * row.z + row.w;
            }
            if !pen.window.holds_lanes(screen) & in_use(at, self.len) != 0 {
                return false;
            }
            let [x, y, z, w] = screen;
            let place: [f64x8<S>; 3] = if perspective {
                let inverse = 1.0 / w.max(near);
                [x * inverse + half_size.x, half_size.y - y * inverse, inverse * near]
            } else {
                let [_, _, per_nearness, at_origin] = drawing.frame.depth_plane.map(f64::from);
                let nearness: f64x8<S> =
                    if drawing.frame.has_depth() { (z - at_origin) / per_nearness } else { f64x8::splat(simd, 0.0) };
                [x + half_size.x, half_size.y - y, nearness]
            };
            for (numbers, lanes) in self.places.iter_mut().zip(place) {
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

    /// Whether all edges have a direction.
    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, edges: usize) -> bool {
        for at in (0..edges).step_by(LANES) {
            let [x, y, _] = &self.places;
            let (x, y) = (wide(simd, x, at + 1) - wide(simd, x, at), wide(simd, y, at + 1) - wide(simd, y, at));
            let (x, y) = (narrowed(x), narrowed(y));
            let length = hypot(x, y);
            if !length.simd_gt(2.0 * NO_LENGTH as f32).to_bitmask() & in_use(at, edges) != 0 {
                return false;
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

    /// Adds the segments of up to eight edges.
    #[inline(always)]
    fn push<S: Simd>(
        &self,
        simd: S,
        own: Range<usize>,
        bare: Segment,
        colors: &[u32; LANES],
        cap: u32,
        batch: &mut Batch,
    ) {
        let (first, edges) = (own.start, self.len - 1);
        let ([dx, dy, length], reach) = (self.edges_at(simd, first + 1), bare.radius + FRINGE);
        let index = Lanes::simd_from(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]) + first as i32 as f32;
        let linked = [index.simd_gt(0.0), index.simd_lt(edges as i32 as f32 - 1.0)];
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
            is_round[end] = !is_cut & (linked[end] | Mask::splat(simd, has_disc));
            let steps = only(is_cut, tilt, 0.0) * 127.0 + 1.5 * ROUNDER;
            shape |= (steps.to_bits() & 0xff) << (8 * end as u32);
            shape |= flag_where(simd, is_round[end], SHAPE_ROUND_START << end);
            extensions[end] = only(!linked[end], splat(simd, extension), 0.0);
            overhangs[end] =
                only(!is_round[end], (steps - 1.5 * ROUNDER).abs() * (1.0 / 127.0) * side + THIN_FRINGE, side);
        }
        let has_discs = is_round[0] | is_round[1];
        shape |= flag_where(simd, has_discs, shape_of(SEGMENT_THIN, [0.0; 2]));
        shape |= flag_where(simd, !has_discs, shape_of(SEGMENT_BAND, [0.0; 2]));
        shape |= flag_where(simd, linked[0] & is_round[0], SHAPE_AFTER_DISC);

        let ([x, y, nearness], length) = (&self.places, length + extensions[0] + extensions[1]);
        let x = narrowed(wide(simd, x, first)) - dx * extensions[0];
        let y = narrowed(wide(simd, y, first)) - dy * extensions[0];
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
        let (shape, nearness) = (shape.to_array(), &nearness[first..=first + LANES]);
        for lane in 0..own.len().min(LANES) {
            let segment = Segment {
                start: [x[lane], y[lane]],
                direction: [dx[lane], dy[lane]],
                length: length[lane],
                shape: shape[lane],
                color: colors[lane],
                nearness: [nearness[lane] as f32, nearness[lane + 1] as f32],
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

//! Sets up the commonest strips eight edges at a time: those of open curves, thin and of one colour, that lie
//! wholly in view. It gives what `neighbours`, `setup` and `joints` give one edge at a time.

use fearless_simd::{f64x8, prelude::*, u32x8};
use glam::DVec3;

use super::{
    bin::{Batch, PixelBox, ROUNDER},
    edge::{Drawing, NO_LENGTH, Pen},
    joints::{cap_share, shape_of},
    lanes::{Lanes, Mask, hypot, on_best_level, only, splat},
    merge::Merger,
};
use crate::{Strip, stroke::layout::*, view::Projection};

const LANES: usize = 8;
/// The vertices of the longest strip that is held, which then stays in the cache.
const MOST_VERTICES: usize = 4096;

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
        if self.edges[0].len() < own.end + 2 * LANES {
            let room = own.end + 2 * LANES;
            self.vertices.iter_mut().chain(&mut self.places).for_each(|numbers| numbers.resize(room, 0.0));
            self.edges.iter_mut().for_each(|numbers| numbers.resize(room, 0.0));
        }
        for (to, from) in self.vertices.iter_mut().zip(strip.columns()) {
            if from.is_empty() { to[own.clone()].fill(0.0) } else { to[own.clone()].copy_from_slice(from) }
        }
        self.len = own.end;
        true
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Empties it, and gives its x, y, z and t.
    pub fn drain(&mut self) -> [&[f64]; 4] {
        let len = std::mem::take(&mut self.len);
        self.vertices.each_ref().map(|column| &column[..len])
    }

    /// Adds its segments to the batch, and empties it. If it leaves the view or repeats a point, it does neither.
    pub fn set_up(
        &mut self,
        drawing: &Drawing<'_>,
        pen: &Pen,
        coat: u32,
        merger: Option<&mut Merger>,
        batch: &mut Batch,
    ) {
        if self.len >= 2 {
            on_best_level!(simd => self.set_up_with(simd, drawing, pen, coat, merger, batch));
        }
    }

    #[inline(always)]
    fn set_up_with<S: Simd>(
        &mut self,
        simd: S,
        drawing: &Drawing<'_>,
        pen: &Pen,
        coat: u32,
        merger: Option<&mut Merger>,
        batch: &mut Batch,
    ) {
        if !self.project(simd, drawing, pen) {
            return;
        }
        let edges = merger.map_or(self.len, |merger| self.merge(merger)) - 1;
        if self.measure(simd, edges) {
            let radius = 0.5 * pen.stroke.width() * drawing.projection.scale_factor as f32;
            let bare = Segment { radius, color: pen.packed_color, alpha: pen.alpha, coat, ..Segment::default() };
            for first in (0..edges).step_by(LANES) {
                self.push(simd, first, edges, bare, pen.cap(&drawing.frame), batch);
            }
            self.len = 0;
        }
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

    /// Moves the places that are kept to the front, and gives their number.
    fn merge(&mut self, merger: &mut Merger) -> usize {
        let ([x, y, z], t) = (&mut self.places, &self.vertices[3]);
        let (mut last, mut is_undecided) = (0, false);
        for index in 1..self.len {
            let place = DVec3::new(x[index], y[index], z[index]);
            if !(is_undecided && merger.takes(place)) {
                merger.begin(DVec3::new(x[last], y[last], z[last]), place);
                last += 1;
            }
            [x[last], y[last], z[last]] = place.to_array();
            is_undecided = Merger::may_drop(t[index]);
        }
        last + 1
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
    fn push<S: Simd>(&self, simd: S, first: usize, edges: usize, bare: Segment, cap: u32, batch: &mut Batch) {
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
            let tilt = only(cosine.simd_gt(-0.999999), (dx * y - dy * x) / (cosine + 1.0), 1e3);
            let size = tilt.abs();
            let looks_round = size.simd_le(0.6) & (size * bare.radius * size).simd_le(0.12);
            let is_clear = (size * 2.0 * reach).simd_le(shorter) & (shorter.simd_ge(reach) | size.simd_le(0.05));
            let is_cut = linked[end] & looks_round & is_clear;
            is_round[end] = !is_cut & (linked[end] | Mask::splat(simd, has_disc));
            let steps = only(is_cut, tilt, 0.0) * 127.0 + 1.5 * ROUNDER;
            shape |= (steps.to_bits() & 0xff) << (8 * end as u32);
            shape |= flag_where(simd, is_round[end], SHAPE_ROUND_START << end);
            extensions[end] = only(!linked[end], splat(simd, extension), 0.0);
            overhangs[end] = only(!is_round[end], (steps - 1.5 * ROUNDER).abs() * (side / 127.0) + THIN_FRINGE, side);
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
        for lane in 0..(edges - first).min(LANES) {
            let segment = Segment {
                start: [x[lane], y[lane]],
                direction: [dx[lane], dy[lane]],
                length: length[lane],
                shape: shape[lane],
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

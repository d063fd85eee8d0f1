//! What cuts leave of the edges of a plain strip, eight at a time. `neighbours` and `edge` find the same one by one.

use fearless_simd::{f64x8, prelude::*};

use super::lanes::{LANES, Lanes, Mask, in_use, narrowed, wide};
use crate::stroke::tracer::Tracer;

/// For each edge, the range within 0 to 1 that is kept. It is empty or reversed if the edge is cut off.
#[derive(Default)]
pub struct Cuts {
    /// The first edge has index 1, so that each has a neighbour on either side.
    kept: [Vec<f32>; 2],
}

/// How much the cuts take of a strip.
#[derive(Clone, Copy, PartialEq)]
pub enum Taken {
    Nothing,
    Some,
    All,
}

impl Cuts {
    /// For so many edges of a polyline, from its point `first` on. The columns have room for a vector past their end.
    #[inline(always)]
    pub fn find<S: Simd>(
        &mut self,
        simd: S,
        tracer: &Tracer<'_>,
        (first, columns): (usize, [&[f64]; 3]),
        edges: usize,
    ) -> Taken {
        if self.kept[0].len() < edges + 2 * LANES {
            self.kept.iter_mut().for_each(|shares| shares.resize(edges + 2 * LANES, 0.0));
        }
        let [mut any_cut, mut any_kept] = [0; 2];
        for at in (0..edges).step_by(LANES) {
            let [mut from, mut to] = [f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0)];
            for rule in tracer.cuts() {
                let start = f64x8::simd_from(simd, tracer.outputs_at(rule, first + at, points_at(columns, at)));
                let end = f64x8::simd_from(simd, tracer.outputs_at(rule, first + at + 1, points_at(columns, at + 1)));
                let keeps = [start.simd_ge(0.0), end.simd_ge(0.0)];
                let is_off = !(keeps[0] | keeps[1]) | start.is_nan() | end.is_nan();
                let crossing = start / (start - end);
                from = is_off.select(f64x8::splat(simd, 1.0), keeps[0].select(from, from.max(crossing)));
                to = (is_off | keeps[1]).select(to, to.min(crossing));
            }
            let [from, to] = [narrowed(from), narrowed(to)];
            any_cut |= !(from.simd_eq(0.0) & to.simd_eq(1.0)).to_bitmask() & in_use(at, edges);
            any_kept |= from.simd_lt(to).to_bitmask() & in_use(at, edges);
            from.store_slice(&mut self.kept[0][at + 1..][..LANES]);
            to.store_slice(&mut self.kept[1][at + 1..][..LANES]);
        }
        match (any_cut, any_kept) {
            (0, _) => Taken::Nothing,
            (_, 0) => Taken::All,
            _ => Taken::Some,
        }
    }

    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, index: usize) -> [Lanes<S>; 2] {
        let [from, to] = &self.kept;
        [Lanes::from_slice(simd, &from[index..][..LANES]), Lanes::from_slice(simd, &to[index..][..LANES])]
    }

    /// The ranges of eight edges.
    #[inline(always)]
    pub fn ranges<S: Simd>(&self, simd: S, first: usize) -> [Lanes<S>; 2] {
        self.at(simd, first + 1)
    }

    /// A bit for each of eight edges of which something is left.
    #[inline(always)]
    pub fn shown<S: Simd>(&self, simd: S, first: usize) -> u64 {
        let [from, to] = self.ranges(simd, first);
        from.simd_lt(to).to_bitmask()
    }

    /// What is left of eight edges between these vertices in screen space.
    #[inline(always)]
    pub fn ends<S: Simd>(&self, simd: S, first: usize, screen: &[Vec<f64>; 4]) -> [[f64x8<S>; 4]; 2] {
        let mut ends = [[f64x8::splat(simd, 0.0); 4]; 2];
        for (end, share) in ends.iter_mut().zip(self.ranges(simd, first)) {
            let (low, high) = share.widen();
            let share: f64x8<S> = low.combine(high);
            for (own, numbers) in end.iter_mut().zip(screen) {
                let [a, b] = [wide(simd, numbers, first), wide(simd, numbers, first + 1)];
                *own = share.simd_lt(0.5).select(a + (b - a) * share, b + (a - b) * (1.0 - share));
            }
        }
        ends
    }

    /// Unlinks eight edges from the neighbours that cuts part them from, and tells which of their ends are cut.
    #[inline(always)]
    pub fn part<S: Simd>(&self, simd: S, first: usize, linked: &mut [Mask<S>; 2]) -> [Mask<S>; 2] {
        let [before, [from, to], after] = [self.at(simd, first), self.at(simd, first + 1), self.at(simd, first + 2)];
        // A cut that falls on a vertex ends the stroke as cleanly as any other.
        let clipped = [
            from.simd_gt(0.0) | (linked[0] & before[0].simd_ge(before[1])),
            to.simd_lt(1.0) | (linked[1] & after[0].simd_ge(after[1])),
        ];
        linked[0] &= !clipped[0] & before[1].simd_ge(1.0);
        linked[1] &= !clipped[1] & after[0].simd_le(0.0);
        clipped
    }
}

#[inline(always)]
pub fn points_at([x, y, z]: [&[f64]; 3], at: usize) -> [&[f64; LANES]; 3] {
    [&x[at..].as_chunks().0[0], &y[at..].as_chunks().0[0], &z[at..].as_chunks().0[0]]
}

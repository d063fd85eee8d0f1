//! The pixels of a row of tiles, with an array for each of their numbers, so that any eight of a line are a vector.

use fearless_simd::prelude::*;

use super::{bin::SIDE, lanes::Lanes};

pub struct Planes<const N: usize> {
    numbers: Vec<f32>,
    stride: usize,
}

impl<const N: usize> Planes<N> {
    pub fn new(width: usize) -> Self {
        // A vector may start at the last pixel. An odd number of cache lines spreads the lines over the cache's sets.
        let stride = ((width + SIDE).div_ceil(16) | 1) * 16;
        Self { numbers: vec![0.0; N * SIDE * stride], stride }
    }

    /// Sets the first numbers of all pixels alike. Inlined, it uses the caller's vectors.
    #[inline(always)]
    pub fn fill(&mut self, numbers: &[f32]) {
        for (plane, &number) in self.numbers.chunks_mut(SIDE * self.stride).zip(numbers) {
            plane.fill(number);
        }
    }

    #[inline(always)]
    pub fn borrowed(&mut self) -> Borrowed<'_, N> {
        let (mut rest, len) = (&mut self.numbers[..], SIDE * self.stride);
        let planes = std::array::from_fn(|_| {
            let (plane, after) = std::mem::take(&mut rest).split_at_mut(len);
            rest = after;
            plane
        });
        Borrowed { planes, len, stride: self.stride }
    }
}

/// The compiler sees that these slices have one length, and checks an index once for all.
pub struct Borrowed<'a, const N: usize> {
    planes: [&'a mut [f32]; N],
    len: usize,
    stride: usize,
}

impl<const N: usize> Borrowed<'_, N> {
    #[inline(always)]
    pub fn reborrowed(&mut self) -> Borrowed<'_, N> {
        let len = self.len;
        let mut planes: [&mut [f32]; N] = std::array::from_fn(|_| Default::default());
        for (shorter, plane) in planes.iter_mut().zip(&mut self.planes) {
            *shorter = &mut plane[..len];
        }
        Borrowed { planes, len, stride: self.stride }
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, line: usize, x: usize) -> [Lanes<S>; N] {
        let (at, mut lanes) = (line * self.stride + x, [Lanes::splat(simd, 0.0); N]);
        for (lanes, plane) in lanes.iter_mut().zip(&self.planes) {
            *lanes = Lanes::from_slice(simd, &plane[..self.len][at..at + SIDE]);
        }
        lanes
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, line: usize, x: usize, lanes: &[Lanes<S>]) {
        let at = line * self.stride + x;
        for (plane, lanes) in self.planes.iter_mut().zip(lanes) {
            lanes.store_slice(&mut plane[..self.len][at..at + SIDE]);
        }
    }
}

//! One polynomial or rational piece of a curve, in Bézier form.

use smallvec::SmallVec;

use super::point::magnitude;

/// A Bézier span on the local parameter 0 to 1.
///
/// The points are in world coordinates. Subtract the first before any arithmetic, or a curve far
/// from the origin loses its detail.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Span {
    pub dimension: usize,
    /// Point by point, not multiplied by the weights.
    pub coordinates: SmallVec<[f64; 18]>,
    /// Empty for a polynomial span. The largest is at most 1.
    pub weights: SmallVec<[f64; 6]>,
}

impl Span {
    pub fn degree(&self) -> usize {
        self.coordinates.len() / self.dimension - 1
    }

    pub fn is_rational(&self) -> bool {
        !self.weights.is_empty()
    }

    pub fn points(&self) -> std::slice::ChunksExact<'_, f64> {
        self.coordinates.chunks_exact(self.dimension)
    }

    pub fn weight(&self, index: usize) -> f64 {
        self.weights.get(index).copied().unwrap_or(1.0)
    }

    pub fn start(&self) -> &[f64] {
        &self.coordinates[..self.dimension]
    }

    pub fn end(&self) -> &[f64] {
        &self.coordinates[self.coordinates.len() - self.dimension..]
    }

    /// The distance from this span's end to the start of `next`, unless they meet.
    pub fn gap_to(&self, next: &Self) -> Option<f64> {
        gap_between(self.end(), next.start(), self.points().chain(next.points()))
    }

    /// Moves point `target` to `share` of the way from point `left` to the one after it, in
    /// homogeneous space. This is the one step of de Casteljau's and de Boor's algorithms.
    pub fn blend(&mut self, target: usize, left: usize, share: f64) {
        self.mix(target, left, 1.0 - share, share);
    }

    /// [`blend`](Self::blend), for a caller that knows `rest`, which is `1 - share`, more exactly.
    #[inline]
    pub(super) fn mix(&mut self, target: usize, left: usize, mut rest: f64, mut share: f64) {
        if self.is_rational() {
            let (from, to) = (self.weights[left] * rest, self.weights[left + 1] * share);
            self.weights[target] = from + to;
            (rest, share) = (from / (from + to), to / (from + to));
        }
        let (dimension, coordinates) = (self.dimension, self.coordinates.as_mut_slice());
        for axis in 0..dimension {
            let (from, to) = (coordinates[left * dimension + axis], coordinates[(left + 1) * dimension + axis]);
            coordinates[target * dimension + axis] = between(from, to, rest, share);
        }
    }

    /// Turns the de Boor points of one knot interval into Bézier points. `knots` are the
    /// 2·degree round the interval, which is the middle one.
    pub fn clamp_knots(&mut self, knots: &[f64]) {
        let degree = self.degree();
        let (start, end) = (knots[degree - 1], knots[degree]);
        for level in 1..degree {
            for j in 0..degree - level {
                let (low, high) = (knots[j + level - 1], knots[j + degree]);
                self.mix(j, j, (high - start) / (high - low), (start - low) / (high - low));
            }
        }
        for level in 1..degree {
            for j in (level + 1..=degree).rev() {
                let high = knots[degree + j - level];
                self.mix(j, j - 1, (high - end) / (high - start), (end - start) / (high - start));
            }
        }
    }
}

/// `rest · from + share · to`, where the two sum to 1. Starting from the nearer end keeps shares of
/// 0 and 1 exact.
#[inline]
pub(super) fn between(from: f64, to: f64, rest: f64, share: f64) -> f64 {
    if share < 0.5 { from + (to - from) * share } else { to - (to - from) * rest }
}

/// The distance between two points, unless it is too small to be meant: a millionth of the size of
/// what lies `around` them, or the rounding of their coordinates.
pub(super) fn gap_between<'a>(end: &[f64], start: &[f64], around: impl Iterator<Item = &'a [f64]>) -> Option<f64> {
    let (gap, size) = (distance(end, start), around.map(|point| distance(point, end)).fold(0.0, f64::max));
    (gap > 1e-6 * size + 8.0 * f64::EPSILON * magnitude(end)).then_some(gap)
}

pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

//! One polynomial or rational piece of a curve, in Bézier form.

use smallvec::SmallVec;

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

    /// The distance from this span's end to the start of `next`, unless it is too small to be
    /// meant: a millionth of the spans' size, or the rounding of their coordinates.
    pub fn gap_to(&self, next: &Self) -> Option<f64> {
        let gap = distance(self.end(), next.start());
        let size = self.points().chain(next.points()).map(|point| distance(point, self.end())).fold(0.0, f64::max);
        let magnitude = self.end().iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        (gap > 1e-6 * size + 8.0 * f64::EPSILON * magnitude).then_some(gap)
    }

    /// Moves point `target` to `share` of the way from point `left` to the one after it, in
    /// homogeneous space. This is the one step of de Casteljau's and de Boor's algorithms.
    pub fn blend(&mut self, target: usize, left: usize, mut share: f64) {
        if self.is_rational() {
            let (from, to) = (self.weights[left] * (1.0 - share), self.weights[left + 1] * share);
            self.weights[target] = from + to;
            share = to / (from + to);
        }
        let dimension = self.dimension;
        for axis in 0..dimension {
            let (from, to) =
                (self.coordinates[left * dimension + axis], self.coordinates[(left + 1) * dimension + axis]);
            // Starting from the nearer end keeps shares of 0 and 1 exact.
            self.coordinates[target * dimension + axis] =
                if share < 0.5 { from + (to - from) * share } else { to - (to - from) * (1.0 - share) };
        }
    }

    /// Turns the de Boor points of one knot interval into Bézier points. `knots` are the
    /// 2·degree round the interval, which is the middle one.
    pub fn clamp_knots(&mut self, knots: &[f64]) {
        let degree = self.degree();
        let (start, end) = (knots[degree - 1], knots[degree]);
        for level in 1..degree {
            for j in 0..degree - level {
                let low = knots[j + level - 1];
                self.blend(j, j, (start - low) / (knots[j + degree] - low));
            }
        }
        for level in 1..degree {
            for j in (level + 1..=degree).rev() {
                self.blend(j, j - 1, (end - start) / (knots[degree + j - level] - start));
            }
        }
    }
}

pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

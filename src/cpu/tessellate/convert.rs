//! Turns eight spans into Bézier form, and that into the power basis.

use fearless_simd::{Simd, f64x8, prelude::*};

use super::lanes::{Basis, Lanes, Spans};

/// Eight Bézier spans of `N` points, one to a lane.
pub(super) struct Beziers<S: Simd, const N: usize> {
    pub origin: [f64x8<S>; 3],
    /// By axis, then by point: offsets from the origin times the weights, and last the weights.
    pub points: [[f64x8<S>; N]; 4],
    /// The last point in the world; exact where it is a control point.
    pub end: [f64x8<S>; 3],
    pub range: [f64x8<S>; 2],
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, lanes: &Lanes) -> f64x8<S> {
    f64x8::load_array_ref(simd, lanes)
}

impl<S: Simd, const N: usize> Beziers<S, N> {
    #[inline(always)]
    pub fn new(simd: S, spans: &Spans) -> Self {
        let (kind, zero, one) = (spans.kind, f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0));
        let range = [load(simd, &spans.range[0]), load(simd, &spans.range[1])];
        let mut new =
            Self { origin: [zero; 3], points: [[zero; N], [zero; N], [zero; N], [one; N]], end: [zero; 3], range };
        if kind.rational {
            // Only their ratios matter, and those cannot overflow.
            let scale = one / load(simd, &spans.weights[0]);
            for i in 1..N {
                new.points[3][i] = load(simd, &spans.weights[i]) * scale;
            }
        }
        let inset = usize::from(N == 4 && kind.basis == Basis::UniformCatmullRom);
        for axis in 0..3 {
            if axis == 2 && !kind.has_z {
                break;
            }
            new.origin[axis] = load(simd, &spans.coordinates[inset][axis]);
            new.end[axis] = load(simd, &spans.coordinates[N - 1 - inset][axis]);
            for i in 0..N {
                new.points[axis][i] = (load(simd, &spans.coordinates[i][axis]) - new.origin[axis]) * new.points[3][i];
            }
            if let ([a, b, c, d], 1) = (&mut new.points[axis][..], inset) {
                (*a, *b, *c, *d) = (zero, (*c - *a) * (1.0 / 6.0), *c - *d * (1.0 / 6.0), *c);
            }
        }
        if kind.basis == Basis::BSpline {
            new.clamp_knots(simd, spans);
        }
        new
    }

    /// Turns de Boor points into Bézier points, as `Span::clamp_knots` does.
    #[inline(always)]
    fn clamp_knots(&mut self, simd: S, spans: &Spans) {
        let (degree, knots) = (N - 1, &spans.knots);
        let (start, end) = (load(simd, &knots[degree - 1]), load(simd, &knots[degree]));
        self.range = [start, end];
        for level in 1..degree {
            for j in 0..degree - level {
                let low = load(simd, &knots[j + level - 1]);
                self.blend(spans, j, j, (start - low) / (load(simd, &knots[j + degree]) - low));
            }
        }
        let mut shares = [start; N];
        for j in 1..degree {
            shares[j] = (end - start) / (load(simd, &knots[degree + j]) - start);
        }
        for level in 1..degree {
            for back in 0..degree - level {
                self.blend(spans, degree - back, degree - back - 1, shares[degree - back - level]);
            }
        }
        let (is_clamped, scale) = (end.simd_eq(load(simd, &knots[2 * degree - 1])), 1.0 / self.points[3][degree]);
        for axis in 0..3 {
            self.end[axis] = is_clamped.select(self.end[axis], self.origin[axis] + self.points[axis][degree] * scale);
        }
    }

    /// Moves point `target` to `share` of the way from point `left` to the next.
    #[inline(always)]
    fn blend(&mut self, spans: &Spans, target: usize, left: usize, share: f64x8<S>) {
        for (axis, points) in self.points.iter_mut().enumerate() {
            if axis != 2 || spans.kind.has_z {
                points[target] = points[left] + (points[left + 1] - points[left]) * share;
            }
        }
    }

    /// One axis's coefficients of 1, t, t² and so on: forward differences times binomials.
    #[inline(always)]
    pub fn power_basis(&self, axis: usize) -> [f64x8<S>; N] {
        let (mut terms, mut binomial) = (self.points[axis], 1.0);
        for level in 1..N {
            for back in 0..N - level {
                terms[N - 1 - back] -= terms[N - 2 - back];
            }
        }
        for (power, term) in terms.iter_mut().enumerate().skip(1) {
            binomial = binomial * (N - power) as f64 / power as f64;
            *term *= binomial;
        }
        terms
    }
}

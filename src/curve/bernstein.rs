//! Evaluating and cutting one span, in Bernstein form, which is stable at every degree.

use smallvec::SmallVec;

use super::{Point, Span, span::between};

pub(super) type Values = SmallVec<[f64; 8]>;

/// A row of Pascal's triangle. Its largest entry at the highest degree is about 5e152.
pub(super) fn binomials(degree: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=degree).scan(1.0, move |next: &mut f64, index| {
        let own = *next;
        *next = own * (degree - index) as f64 / (index + 1) as f64;
        Some(own)
    })
}

/// The value of each Bernstein polynomial at `t`, in linear time.
pub(super) fn bernstein(degree: usize, t: f64) -> Values {
    let mut values: Values = binomials(degree).collect();
    let (mut rising, mut falling, slice) = (1.0, 1.0, values.as_mut_slice());
    for index in 0..=degree {
        slice[index] *= rising;
        slice[degree - index] *= falling;
        (rising, falling) = (rising * t, falling * (1.0 - t));
    }
    values
}

impl Span {
    /// Adds `factor` times `offset` to every point.
    #[inline]
    pub(super) fn shift(&mut self, factor: f64, offset: &[f64]) {
        for point in self.coordinates.chunks_exact_mut(self.dimension) {
            point.iter_mut().zip(offset).for_each(|(own, offset)| *own += factor * offset);
        }
    }

    /// Each point's share of the position at `t`.
    pub(super) fn shares_at(&self, t: f64) -> Values {
        let mut shares = bernstein(self.degree(), t);
        if self.is_rational() {
            shares.iter_mut().zip(&self.weights).for_each(|(share, weight)| *share *= weight);
            let total: f64 = shares.iter().sum();
            shares.iter_mut().for_each(|share| *share /= total);
        }
        shares
    }

    /// The position at `t`. Both ends are exact.
    pub(super) fn position_at(&self, t: f64) -> Point {
        let anchor = if t < 0.5 { self.start() } else { self.end() };
        let mut sum = Point::zero(self.dimension);
        for (point, share) in self.points().zip(self.shares_at(t)) {
            for ((sum, value), anchor) in sum.iter_mut().zip(point).zip(anchor) {
                *sum += share * (value - anchor);
            }
        }
        sum.plus(1.0, anchor)
    }

    /// The position and its first `order` derivatives by the local parameter.
    pub(super) fn derivatives_at(&self, t: f64, order: usize) -> SmallVec<[Point; 3]> {
        let (position, degree, width) = (self.position_at(t), self.degree(), self.dimension + 1);
        // Homogeneous offsets from the position itself, so that the quotient rule cancels nothing.
        let anchor: &[f64] = if self.is_rational() { &position } else { self.start() };
        let mut rows: SmallVec<[f64; 24]> = SmallVec::new();
        for (index, point) in self.points().enumerate() {
            rows.extend(point.iter().zip(anchor).map(|(value, anchor)| (value - anchor) * self.weight(index)));
            rows.push(self.weight(index));
        }
        let mut weights: Values = SmallVec::new();
        weights.push(bernstein(degree, t).iter().enumerate().map(|(index, share)| share * self.weight(index)).sum());
        let mut found: SmallVec<[Point; 3]> = SmallVec::new();
        found.push(position);
        for level in 1..=order {
            let mut sum = Point::zero(width);
            if let Some(left) = degree.checked_sub(level) {
                for at in 0..(left + 1) * width {
                    rows[at] = (rows[at + width] - rows[at]) * (left + 1) as f64;
                }
                sum = rows
                    .chunks_exact(width)
                    .zip(bernstein(left, t))
                    .fold(sum, |sum, (row, share)| sum.plus(share, row));
            }
            weights.push(sum[self.dimension]);
            let mut derivative = Point::from(&sum[..self.dimension]);
            if self.is_rational() {
                for (lower, binomial) in binomials(level).enumerate().take(level).skip(1) {
                    derivative = derivative.plus(-binomial * weights[level - lower], &found[lower]);
                }
                derivative = derivative.times(1.0 / weights[0]);
            }
            found.push(derivative);
        }
        found
    }

    /// The part up to `t`.
    pub(super) fn before(mut self, t: f64) -> Self {
        if t < 1.0 {
            self.keep_before(1.0 - t, t);
        }
        self
    }

    /// The part from `t` on.
    pub(super) fn after(mut self, t: f64) -> Self {
        let degree = if t > 0.0 { self.degree() } else { 0 };
        for level in 1..=degree {
            if self.is_rational() {
                (0..=degree - level).for_each(|point| self.blend(point, point, t));
            } else {
                let (step, values) = (self.dimension, &mut self.coordinates[..(degree - level + 2) * self.dimension]);
                (step..values.len())
                    .for_each(|at| values[at - step] = between(values[at - step], values[at], 1.0 - t, t));
            }
        }
        self
    }

    /// The part between two local parameters, of which `start` is not the larger.
    pub(super) fn part(self, start: f64, end: f64) -> Self {
        let mut rest = self.after(start);
        if end < 1.0 {
            rest.keep_before((1.0 - end) / (1.0 - start), (end - start) / (1.0 - start));
        }
        rest
    }

    fn keep_before(&mut self, rest: f64, share: f64) {
        let degree = self.degree();
        for level in 1..=degree {
            if self.is_rational() {
                (level..=degree).rev().for_each(|point| self.mix(point, point - 1, rest, share));
            } else {
                let (step, values) = (self.dimension, &mut self.coordinates[(level - 1) * self.dimension..]);
                (step..values.len())
                    .rev()
                    .for_each(|at| values[at] = between(values[at - step], values[at], rest, share));
            }
        }
    }

    /// The same span with at least this degree.
    pub(super) fn raised_to(mut self, degree: usize) -> Self {
        for new in self.degree() + 1..=degree {
            let end = Point::from(self.end());
            self.coordinates.extend_from_slice(&end);
            if let Some(&last) = self.weights.last() {
                self.weights.push(last);
            }
            for point in (1..new).rev() {
                self.mix(point, point - 1, point as f64 / new as f64, (new - point) as f64 / new as f64);
            }
        }
        self
    }
}

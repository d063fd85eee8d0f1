//! A part of a span, laid out for measuring.
//!
//! The code is written once for any storage. With arrays, which the common cubics use, its loops
//! unroll and nothing is allocated.

use crate::curve::{Span, bernstein::binomials};

/// An array or a vector.
pub(super) trait Row<T>: AsRef<[T]> + AsMut<[T]> + Clone {}
impl<T, R: AsRef<[T]> + AsMut<[T]> + Clone> Row<T> for R {}

/// Control points axis by axis, in offsets from the first point, which is always the origin.
#[derive(Clone)]
pub(super) struct Piece<Axis, Axes, const RATIONAL: bool> {
    axes: Axes,
    /// Unused unless `RATIONAL`.
    weights: Axis,
}

pub(super) type Cubic<const DIMENSION: usize> = Piece<[f64; 4], [[f64; 4]; DIMENSION], false>;
pub(super) type General<const RATIONAL: bool> = Piece<Vec<f64>, Vec<Vec<f64>>, RATIONAL>;

impl<const DIMENSION: usize> Cubic<DIMENSION> {
    #[inline]
    pub fn new(coordinates: &[f64]) -> Self {
        let coordinates = &coordinates[..4 * DIMENSION];
        let axis = |axis: usize| std::array::from_fn(|point| coordinates[point * DIMENSION + axis] - coordinates[axis]);
        Self { axes: std::array::from_fn(axis), weights: [1.0; 4] }
    }
}

impl<const RATIONAL: bool> General<RATIONAL> {
    pub fn new(span: &Span) -> Self {
        let axis = |axis: usize| span.points().map(|point| point[axis] - span.start()[axis]).collect();
        Self { axes: (0..span.dimension).map(axis).collect(), weights: span.weights.to_vec() }
    }
}

/// What the control polygon says about a piece. Its length lies between `chord` and `polygon`.
pub(super) struct Hull {
    pub chord: f64,
    pub polygon: f64,
    /// The speed stays well away from zero and from poles, so quadrature can be trusted.
    pub is_regular: bool,
}

impl Hull {
    pub fn estimate(&self) -> f64 {
        (self.polygon + self.chord) / 2.0
    }
}

/// What measuring needs of a [`Piece`].
pub(super) trait Measurable: Clone {
    fn degree(&self) -> usize;
    fn hull(&self) -> Hull;
    fn split(&self, t: f64) -> (Self, Self);
    /// The speed at each of some parameters.
    fn speeds<const N: usize>(&self, parameters: &[f64; N]) -> [f64; N];
}

/// The least advance of an edge along the chord, as a share of the longest edge, in a regular piece.
const LEAST_ADVANCE: f64 = 0.45;

impl<Axis: Row<f64>, Axes: Row<Axis>, const RATIONAL: bool> Measurable for Piece<Axis, Axes, RATIONAL> {
    #[inline]
    fn degree(&self) -> usize {
        self.axes.as_ref()[0].as_ref().len() - 1
    }

    #[inline]
    fn hull(&self) -> Hull {
        let (degree, axes) = (self.degree(), self.axes.as_ref().iter().map(Axis::as_ref));
        let chord = axes.clone().map(|axis| axis[degree] * axis[degree]).sum::<f64>().sqrt();
        let (mut polygon, mut longest, mut least_advance) = (0.0, 0.0, f64::INFINITY);
        for edge in 0..degree {
            let (mut squared, mut advance) = (0.0, 0.0);
            for axis in axes.clone() {
                let step = axis[edge + 1] - axis[edge];
                (squared, advance) = (squared + step * step, advance + step * axis[degree]);
            }
            let length = f64::sqrt(squared);
            polygon += length;
            longest = if length > longest { length } else { longest };
            least_advance = if advance < least_advance { advance } else { least_advance };
        }
        let weights = self.weights.as_ref().iter().copied();
        let evenly_weighted =
            !RATIONAL || weights.clone().fold(0.0, f64::max) <= 2.0 * weights.fold(f64::MAX, f64::min);
        Hull { chord, polygon, is_regular: evenly_weighted && least_advance > LEAST_ADVANCE * longest * chord }
    }

    #[inline]
    fn split(&self, t: f64) -> (Self, Self) {
        let (mut left, mut right) = (self.clone(), self.clone());
        if RATIONAL {
            de_casteljau(left.weights.as_mut(), right.weights.as_mut(), t);
        }
        for (before, after) in left.axes.as_mut().iter_mut().zip(right.axes.as_mut()) {
            let (before, after) = (before.as_mut(), after.as_mut());
            if RATIONAL {
                after.iter_mut().zip(self.weights.as_ref()).for_each(|(value, weight)| *value *= weight);
            }
            de_casteljau(before, after, t);
            if RATIONAL {
                before.iter_mut().zip(left.weights.as_ref()).for_each(|(value, weight)| *value /= weight);
                after.iter_mut().zip(right.weights.as_ref()).for_each(|(value, weight)| *value /= weight);
            }
            let origin = after[0];
            after.iter_mut().for_each(|value| *value -= origin);
        }
        (left, right)
    }

    #[inline]
    fn speeds<const N: usize>(&self, parameters: &[f64; N]) -> [f64; N] {
        let (degree, weights) = (self.degree(), self.weights.as_ref());
        let value = |at: &dyn Fn(usize) -> f64| evaluate(degree, at, parameters);
        let mut squares: [f64; N] = [0.0; N];
        let (mut weight, mut weight_slope) = ([1.0; N], [0.0; N]);
        if RATIONAL {
            weight = value(&|i| weights[i]);
            weight_slope = evaluate(degree - 1, |i| degree as f64 * (weights[i + 1] - weights[i]), parameters);
        }
        for axis in self.axes.as_ref().iter().map(Axis::as_ref) {
            let weighted = |i: usize| if RATIONAL { axis[i] * weights[i] } else { axis[i] };
            let mut slope = evaluate(degree - 1, |i| degree as f64 * (weighted(i + 1) - weighted(i)), parameters);
            if RATIONAL {
                let position = value(&weighted);
                slope = std::array::from_fn(|n| (slope[n] - position[n] / weight[n] * weight_slope[n]) / weight[n]);
            }
            squares.iter_mut().zip(slope).for_each(|(square, slope)| *square += slope * slope);
        }
        squares.iter_mut().for_each(|square| *square = square.sqrt());
        squares
    }
}

/// Splits the coefficients that `after` holds.
#[inline]
fn de_casteljau(before: &mut [f64], after: &mut [f64], t: f64) {
    let count = after.len();
    for (level, first) in before.iter_mut().enumerate() {
        *first = after[0];
        for i in 1..count - level {
            after[i - 1] = after[i - 1] * (1.0 - t) + after[i] * t;
        }
    }
}

/// A polynomial in Bernstein form at several parameters, by Horner's rule in `1 - t`.
#[inline(always)]
fn evaluate<const N: usize>(degree: usize, coefficient: impl Fn(usize) -> f64, parameters: &[f64; N]) -> [f64; N] {
    let (mut sums, mut powers): ([f64; N], [f64; N]) = ([coefficient(0); N], [1.0; N]);
    for (index, binomial) in binomials(degree).enumerate().skip(1) {
        let scaled = binomial * coefficient(index);
        for n in 0..N {
            powers[n] *= parameters[n];
            sums[n] = sums[n] * (1.0 - parameters[n]) + powers[n] * scaled;
        }
    }
    sums
}

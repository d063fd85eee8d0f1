//! A point or vector of any dimension.

use std::ops::{Deref, DerefMut};

use glam::{DVec2, DVec3, DVec4, Vec2, Vec3, Vec4};
use smallvec::SmallVec;

/// A point or vector of any dimension, which reads as a slice of coordinates.
///
/// Arrays, slices, vectors and tuples of `f32` or `f64` convert into it, as do glam's vectors.
/// Up to four coordinates need no allocation.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Point(SmallVec<[f64; 4]>);

impl Point {
    /// The first three coordinates; missing ones are 0.
    pub fn xyz(&self) -> [f64; 3] {
        xyz(self).to_array()
    }

    pub(crate) fn zero(dimension: usize) -> Self {
        Self(SmallVec::from_elem(0.0, dimension))
    }

    /// This plus `factor` times `other`, whose missing coordinates are 0.
    #[inline]
    pub(crate) fn plus(mut self, factor: f64, other: &[f64]) -> Self {
        self.iter_mut().zip(other).for_each(|(own, other)| *own += factor * other);
        self
    }

    pub(crate) fn times(mut self, factor: f64) -> Self {
        self.iter_mut().for_each(|own| *own *= factor);
        self
    }

    /// The vector from `start` to `end`.
    pub(crate) fn between(start: &[f64], end: &[f64]) -> Self {
        start.iter().zip(end).map(|(start, end)| end - start).collect()
    }

    /// The vector of length 1 in this direction, if it has one.
    pub(crate) fn unit(&self) -> Option<Self> {
        let largest = magnitude(self);
        let scaled: Self = self.iter().map(|value| value / largest).collect();
        let length = norm(&scaled);
        length.is_finite().then(|| scaled.times(1.0 / length)).filter(|_| largest > 0.0)
    }
}

#[inline]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[inline]
pub(crate) fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

/// The largest absolute value.
pub(crate) fn magnitude(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

/// The first three coordinates; missing ones are 0.
#[inline]
pub(crate) fn xyz(coordinates: &[f64]) -> DVec3 {
    match *coordinates {
        [] => DVec3::ZERO,
        [x] => DVec3::new(x, 0.0, 0.0),
        [x, y] => DVec3::new(x, y, 0.0),
        [x, y, z, ..] => DVec3::new(x, y, z),
    }
}

impl Deref for Point {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl AsRef<[f64]> for Point {
    fn as_ref(&self) -> &[f64] {
        self
    }
}

impl DerefMut for Point {
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

impl FromIterator<f64> for Point {
    fn from_iter<I: IntoIterator<Item = f64>>(coordinates: I) -> Self {
        Self(coordinates.into_iter().collect())
    }
}

impl<T: Into<f64> + Copy> From<&[T]> for Point {
    fn from(coordinates: &[T]) -> Self {
        coordinates.iter().map(|&value| value.into()).collect()
    }
}

impl<T: Into<f64> + Copy, const N: usize> From<[T; N]> for Point {
    fn from(coordinates: [T; N]) -> Self {
        coordinates.as_slice().into()
    }
}

impl<T: Into<f64> + Copy> From<Vec<T>> for Point {
    fn from(coordinates: Vec<T>) -> Self {
        coordinates.as_slice().into()
    }
}

impl<T: Into<f64> + Copy> From<(T, T)> for Point {
    fn from((x, y): (T, T)) -> Self {
        [x, y].into()
    }
}

impl<T: Into<f64> + Copy> From<(T, T, T)> for Point {
    fn from((x, y, z): (T, T, T)) -> Self {
        [x, y, z].into()
    }
}

impl<P: Into<Point> + Clone> From<&P> for Point {
    fn from(point: &P) -> Self {
        point.clone().into()
    }
}

macro_rules! point_from {
    ($($source:ty),* => |$value:ident| $array:expr) => {$(
        impl From<$source> for Point {
            fn from($value: $source) -> Self {
                $array.into()
            }
        }
    )*};
}

point_from!(f32, f64 => |value| [value]);
point_from!(Vec2, Vec3, Vec4, DVec2, DVec3, DVec4 => |vector| vector.to_array());

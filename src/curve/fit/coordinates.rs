//! The arithmetic of points in a spline fit, which is several times as fast where their size is fixed.

use glam::DVec3;

use crate::curve::{Point, point::dot, xyz};

pub(super) trait Coordinates: Clone + Default {
    fn of(coordinates: &[f64]) -> Self;
    fn to_point(&self, dimension: usize) -> Point;
    /// This plus `factor` times `other`.
    fn add_scaled(self, factor: f64, other: &Self) -> Self;
    fn scaled(self, factor: f64) -> Self;
    fn product(&self, other: &Self) -> f64;

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.clone().add_scaled(-1.0, other)
    }

    #[inline]
    fn norm(&self) -> f64 {
        self.product(self).sqrt()
    }
}

/// This holds up to three dimensions.
impl Coordinates for DVec3 {
    fn of(coordinates: &[f64]) -> Self {
        xyz(coordinates)
    }

    fn to_point(&self, dimension: usize) -> Point {
        self.to_array()[..dimension].into()
    }

    #[inline]
    fn add_scaled(self, factor: f64, other: &Self) -> Self {
        self + *other * factor
    }

    #[inline]
    fn scaled(self, factor: f64) -> Self {
        self * factor
    }

    #[inline]
    fn product(&self, other: &Self) -> f64 {
        self.dot(*other)
    }
}

impl Coordinates for Point {
    fn of(coordinates: &[f64]) -> Self {
        coordinates.into()
    }

    fn to_point(&self, _: usize) -> Point {
        self.clone()
    }

    fn add_scaled(self, factor: f64, other: &Self) -> Self {
        self.plus(factor, other)
    }

    fn scaled(self, factor: f64) -> Self {
        self.times(factor)
    }

    fn product(&self, other: &Self) -> f64 {
        dot(self, other)
    }
}

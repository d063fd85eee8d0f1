//! The points to fit.

use super::FitError;
use crate::curve::{
    Point,
    construct::{check_coordinates, flatten},
    span::distance,
};

/// One or more finite points of one dimension.
pub(super) struct Data {
    pub dimension: usize,
    pub coordinates: Vec<f64>,
}

impl Data {
    pub fn new(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, FitError> {
        let (dimension, coordinates) = flatten(points)?;
        if coordinates.is_empty() {
            return Err(FitError::TooFewPoints { needed: 1, found: 0 });
        }
        if let Some(at) = coordinates.iter().position(|value| value.is_nan()) {
            return Err(FitError::MissingValue { index: at / dimension, axis: at % dimension });
        }
        check_coordinates(&coordinates, dimension)?;
        Ok(Self { dimension, coordinates })
    }

    pub fn count(&self) -> usize {
        self.coordinates.len() / self.dimension
    }

    #[inline]
    pub fn point(&self, index: usize) -> &[f64] {
        &self.coordinates[index * self.dimension..][..self.dimension]
    }

    pub fn last(&self) -> &[f64] {
        self.point(self.count() - 1)
    }

    pub fn points(&self) -> std::slice::ChunksExact<'_, f64> {
        self.coordinates.chunks_exact(self.dimension)
    }

    /// The points in offsets from the first, so that fitting far from the origin loses nothing.
    pub fn offsets(&self) -> Self {
        let origin = self.point(0).iter().cycle();
        let coordinates = self.coordinates.iter().zip(origin).map(|(value, origin)| value - origin).collect();
        Self { dimension: self.dimension, coordinates }
    }

    /// The distance of each point from the first, along the lines between them.
    pub fn chord_lengths(&self) -> Vec<f64> {
        let mut lengths: Vec<f64> = vec![0.0; self.count()];
        for index in 1..lengths.len() {
            lengths[index] = lengths[index - 1] + distance(self.point(index - 1), self.point(index));
        }
        lengths
    }
}

/// The points with each NaN replaced, linearly between its known neighbours on the same axis.
///
/// The first and last point must be complete.
pub fn fill_missing(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Vec<Point>, FitError> {
    let (dimension, mut coordinates) = flatten(points)?;
    fill_gaps(&mut coordinates, dimension);
    Ok(Data::new(coordinates.chunks_exact(dimension))?.points().map(Point::from).collect())
}

/// Fills each NaN that has a known value before and after it, in equal steps.
pub(crate) fn fill_gaps(coordinates: &mut [f64], dimension: usize) {
    let count = coordinates.len() / dimension;
    for axis in 0..dimension {
        let known: Vec<usize> = (0..count).filter(|index| !coordinates[index * dimension + axis].is_nan()).collect();
        for pair in known.windows(2) {
            let [from, to] = [pair[0], pair[1]].map(|index| coordinates[index * dimension + axis]);
            for index in pair[0] + 1..pair[1] {
                let share = (index - pair[0]) as f64 / (pair[1] - pair[0]) as f64;
                coordinates[index * dimension + axis] = from + (to - from) * share;
            }
        }
    }
}

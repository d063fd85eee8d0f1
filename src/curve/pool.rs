//! The coordinates that curves share, in the precision that they came in.
//!
//! ```text
//! Curve { start, shape: 4 points } --+
//! Curve { start, shape: 9 points } --+--> Pool: x y z x y z ...
//! ```
//!
//! Only polylines lie in a pool of f32, since they are what comes by the million.

use std::{
    ops::Range,
    sync::{Arc, OnceLock},
};

use glam::{DVec3, Vec3A};

use super::xyz;
use crate::platform::Pages;

#[derive(Clone)]
pub(super) enum Pool {
    Double(Arc<[f64]>),
    /// The kinds share one variant, which keeps a curve at five words.
    Bulk(Arc<Bulk>),
}

/// The coordinates of polylines that were made together.
pub(super) enum Bulk {
    Double(Pages<f64>),
    Single(Singles),
}

/// Coordinates in f32, with f64 copies of the stretches that a caller has borrowed as f64.
pub(super) struct Singles {
    numbers: Pages<f32>,
    /// The most coordinates of one curve.
    longest: usize,
    /// Each holds the curves that start in one granule, so it reaches `longest` into the next.
    widened: OnceLock<Box<[Widened]>>,
}

type Widened = OnceLock<Box<[f64]>>;

/// A run of coordinates as a pool holds them.
#[derive(Clone, Copy)]
pub(crate) enum Stored<'a> {
    Double(&'a [f64]),
    Single(&'a [f32]),
}

impl Pool {
    pub fn of_singles(numbers: Pages<f32>, longest: usize) -> Self {
        Self::Bulk(Arc::new(Bulk::Single(Singles { numbers, longest, widened: OnceLock::new() })))
    }

    pub fn of_doubles(numbers: Pages<f64>) -> Self {
        Self::Bulk(Arc::new(Bulk::Double(numbers)))
    }

    /// Whether the two are one allocation.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Double(own), Self::Double(other)) => Arc::ptr_eq(own, other),
            (Self::Bulk(own), Self::Bulk(other)) => Arc::ptr_eq(own, other),
            _ => false,
        }
    }

    #[inline(always)]
    pub fn stored(&self, range: Range<usize>) -> Stored<'_> {
        match self {
            Self::Double(numbers) => Stored::Double(&numbers[range]),
            Self::Bulk(bulk) => match &**bulk {
                Bulk::Double(numbers) => Stored::Double(&numbers[range]),
                Bulk::Single(singles) => Stored::Single(&singles.numbers[range]),
            },
        }
    }

    /// The coordinates of one curve in f64, for as long as the pool lives.
    #[inline]
    pub fn doubles(&self, range: Range<usize>) -> &[f64] {
        match self {
            Self::Double(numbers) => &numbers[range],
            Self::Bulk(bulk) => match &**bulk {
                Bulk::Double(numbers) => &numbers[range],
                Bulk::Single(singles) => singles.widened(range),
            },
        }
    }
}

impl Singles {
    #[cold]
    fn widened(&self, range: Range<usize>) -> &[f64] {
        let granule = 4 * self.longest.max(256);
        let count = self.numbers.len().div_ceil(granule);
        let copies = self.widened.get_or_init(|| (0..count).map(|_| Widened::new()).collect());
        let first = range.start / granule * granule;
        let copy = copies[range.start / granule].get_or_init(|| {
            self.numbers[first..].iter().take(granule + self.longest).map(|&number| f64::from(number)).collect()
        });
        &copy[range.start - first..range.end - first]
    }
}

impl<'a> Stored<'a> {
    /// The coordinates at these indices.
    #[inline]
    pub fn part(self, range: Range<usize>) -> Self {
        match self {
            Self::Double(numbers) => Self::Double(&numbers[range]),
            Self::Single(numbers) => Self::Single(&numbers[range]),
        }
    }

    /// The coordinates in f64, in a collection of the caller's choice.
    #[inline]
    pub fn collect<C: FromIterator<f64>>(self) -> C {
        match self {
            Self::Double(numbers) => numbers.iter().copied().collect(),
            Self::Single(numbers) => numbers.iter().map(|&number| f64::from(number)).collect(),
        }
    }

    /// The first three axes of a point. Those that it lacks are 0.
    #[inline(always)]
    pub fn position(self, index: usize, dimension: usize) -> DVec3 {
        match self {
            Self::Double(numbers) => xyz(&numbers[index * dimension..][..dimension]),
            Self::Single(numbers) => match numbers[index * dimension..][..dimension] {
                [x, y, z, ..] => DVec3::new(x.into(), y.into(), z.into()),
                [x, y] => DVec3::new(x.into(), y.into(), 0.0),
                [x] => DVec3::new(x.into(), 0.0, 0.0),
                [] => DVec3::ZERO,
            },
        }
    }

    /// Visits the points with these indices, each with its place among them. The common layouts get a loop each.
    #[inline(always)]
    pub fn for_each_position(self, indices: Range<usize>, dimension: usize, mut visit: impl FnMut(usize, DVec3)) {
        match (self, dimension) {
            (Self::Single(numbers), 3) => {
                for (place, &point) in numbers.as_chunks().0[indices].iter().enumerate() {
                    visit(place, glam::Vec3::from_array(point).as_dvec3());
                }
            }
            (Self::Double(numbers), 3) => {
                for (place, &point) in numbers.as_chunks().0[indices].iter().enumerate() {
                    visit(place, DVec3::from_array(point));
                }
            }
            (Self::Double(numbers), 2) => {
                for (place, &[x, y]) in numbers.as_chunks().0[indices].iter().enumerate() {
                    visit(place, DVec3::new(x, y, 0.0));
                }
            }
            _ => {
                for (place, index) in indices.enumerate() {
                    visit(place, self.position(index, dimension));
                }
            }
        }
    }

    /// The least and the greatest corner of the box round the points with these indices.
    pub fn box_of(self, indices: Range<usize>, dimension: usize) -> [DVec3; 2] {
        let (Self::Single(numbers), 3) = (self, dimension) else {
            let [mut min, mut max] = [DVec3::INFINITY, DVec3::NEG_INFINITY];
            self.for_each_position(indices, dimension, |_, point| [min, max] = [min.min(point), max.max(point)]);
            return [min, max];
        };
        let points = numbers.as_chunks().0[indices].iter().map(|&point| Vec3A::from_array(point));
        let empty = [Vec3A::INFINITY, Vec3A::NEG_INFINITY];
        points.fold(empty, |[min, max], point| [min.min(point), max.max(point)]).map(|corner| corner.as_dvec3())
    }
}

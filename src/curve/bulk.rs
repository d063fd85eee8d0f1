//! Many polylines at once, on shared pools.

use std::{collections::BTreeMap, ops::Range, sync::Arc};

use super::{
    Curve, CurveError, Form, Shape,
    construct::{check_coordinates, expect_count},
    pool::{Pool, Stored},
};
use crate::platform::threads::prelude::*;

/// A pool ends with the curve that brings it to this many coordinates. Each is one thread's task.
const POOL_LEN: usize = 1 << 20;

/// A number type in which polylines can keep their coordinates: `f32` or `f64`.
pub trait Coordinate: Copy + Into<f64> + Sync + sealed::Precision {}

impl Coordinate for f32 {}
impl Coordinate for f64 {}

mod sealed {
    pub trait Precision: Sized {
        /// The numbers themselves, if they are f32.
        fn singles(numbers: &[Self]) -> Option<&[f32]>;
    }

    impl Precision for f32 {
        fn singles(numbers: &[f32]) -> Option<&[f32]> {
            Some(numbers)
        }
    }

    impl Precision for f64 {
        fn singles(_: &[f64]) -> Option<&[f32]> {
            None
        }
    }
}

impl Curve {
    /// Many polylines, each on the points from one of `offsets` to the next. The offsets rise from 0 to the
    /// number of points. A curve of one point is a dot.
    ///
    /// The coordinates are copied on all threads, and keep their precision. No curve needs an allocation.
    ///
    /// ```
    /// # use splinecast::Curve;
    /// let coordinates: [f32; 10] = [0.0, 0.0, 3.0, 4.0, 0.0, 1.0, 1.0, 1.0, 1.0, 2.0];
    /// let lines = Curve::polylines(&coordinates, 2, &[0, 2, 5])?;
    /// assert_eq!((lines[0].length(), lines[1].point_count()), (5.0, 3));
    /// # Ok::<(), splinecast::CurveError>(())
    /// ```
    pub fn polylines<T: Coordinate>(
        coordinates: &[T],
        dimension: usize,
        offsets: &[usize],
    ) -> Result<Vec<Self>, CurveError> {
        check_offsets(coordinates.len(), dimension, offsets)?;
        let mut tasks: Vec<Range<usize>> = Vec::new();
        let mut first: usize = 0;
        while first + 1 < offsets.len() {
            let is_within = |&offset: &usize| (offset - offsets[first]) * dimension < POOL_LEN;
            let end = (first + offsets[first..].partition_point(is_within)).min(offsets.len() - 1);
            tasks.push(first..end);
            first = end;
        }
        let pooled = |curves: Range<usize>| -> Result<Vec<Self>, CurveError> {
            let base = offsets[curves.start];
            let own = &coordinates[base * dimension..offsets[curves.end] * dimension];
            let runs = curves.clone().map(|curve| offsets[curve] - base..offsets[curve + 1] - base);
            match T::singles(own) {
                Some(singles) => Self::polylines_on(singles.to_vec(), dimension, runs),
                None => Self::polylines_on_doubles(own.iter().map(|&number| number.into()).collect(), dimension, runs),
            }
            .map_err(|(index, error)| CurveError::InCurve { index: curves.start + index, error: Box::new(error) })
        };
        let parts: Vec<Result<Vec<Self>, CurveError>> = tasks.into_par_iter().map(pooled).collect();
        let mut curves: Vec<Self> = Vec::with_capacity(offsets.len().saturating_sub(1));
        parts.into_iter().try_for_each(|part| part.map(|part| curves.extend(part)))?;
        Ok(curves)
    }

    /// Polylines on these runs of points, none of them empty. An error comes with the index of its run.
    pub(crate) fn polylines_on(
        numbers: Vec<f32>,
        dimension: usize,
        runs: impl Iterator<Item = Range<usize>> + Clone,
    ) -> Result<Vec<Self>, (usize, CurveError)> {
        let longest = runs.clone().map(|run| run.len() * dimension).max().unwrap_or(0);
        on_pool(&Pool::of_singles(numbers, longest), dimension, runs)
    }

    /// The same as [`polylines_on`](Self::polylines_on), in f64.
    pub(crate) fn polylines_on_doubles(
        numbers: Arc<[f64]>,
        dimension: usize,
        runs: impl Iterator<Item = Range<usize>>,
    ) -> Result<Vec<Self>, (usize, CurveError)> {
        on_pool(&Pool::Double(numbers), dimension, runs)
    }

    /// This curve, which is no path, on numbers of its own. It then keeps no pool alive that others have left.
    #[cfg(feature = "io")]
    pub(crate) fn detached(&self) -> Self {
        let pool = match self.stored() {
            Stored::Double(numbers) => Pool::Double(numbers.into()),
            Stored::Single(numbers) => Pool::of_singles(numbers.to_vec(), numbers.len()),
        };
        Self::on(Arc::clone(&self.shape), &pool, 0).with_values_mapped(self, <[f64]>::to_vec)
    }
}

fn check_offsets(coordinates: usize, dimension: usize, offsets: &[usize]) -> Result<(), CurveError> {
    if dimension == 0 {
        return Err(CurveError::NoCoordinates);
    }
    expect_count("points before the first offset", 0, offsets.first().copied().unwrap_or(0))?;
    let points = offsets.last().copied().unwrap_or(0);
    expect_count("coordinates up to the last offset", points.saturating_mul(dimension), coordinates)?;
    match offsets.windows(2).position(|pair| pair[0] >= pair[1]) {
        Some(index) => {
            let error = CurveError::TooFewPoints { family: super::Family::Polyline, needed: 1, found: 0 };
            Err(CurveError::InCurve { index, error: Box::new(error) })
        }
        None => Ok(()),
    }
}

fn on_pool(
    pool: &Pool,
    dimension: usize,
    runs: impl Iterator<Item = Range<usize>>,
) -> Result<Vec<Curve>, (usize, CurveError)> {
    let mut shapes: BTreeMap<usize, Arc<Shape>> = BTreeMap::new();
    let mut curve_on = |run: Range<usize>| -> Result<Curve, CurveError> {
        let own = run.start * dimension..run.end * dimension;
        let stored = pool.stored(own.clone());
        match stored {
            // Without an early exit, this test takes a vector at a time.
            Stored::Single(numbers) if numbers.iter().fold(true, |all, number| all & number.is_finite()) => {}
            Stored::Single(_) => check_coordinates(&stored.collect::<Vec<f64>>(), dimension)?,
            Stored::Double(numbers) => check_coordinates(numbers, dimension)?,
        }
        if run.len() == 1 {
            return Ok(Curve::derived(Form::Bezier { degree: 0 }, dimension, &stored.collect::<Vec<f64>>(), None));
        }
        let shape = shapes.entry(run.len()).or_insert_with(|| {
            Arc::new(Shape { form: Form::Polyline, dimension, point_count: run.len(), closed: false, weights: None })
        });
        Ok(Curve::on(Arc::clone(shape), pool, own.start))
    };
    runs.enumerate().map(|(index, run)| curve_on(run).map_err(|error| (index, error))).collect()
}

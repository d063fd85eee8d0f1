//! Many polylines at once, on shared pools.

use std::{collections::BTreeMap, ops::Range, sync::Arc};

use super::{
    Curve, CurveError, Form, Shape,
    construct::{check_coordinates, expect_count},
    pool::{Pool, Stored},
};
use crate::platform::{HUGE_PAGE, Pages, threads::prelude::*};

/// A pool has as many curves as fit in so many bytes, and at least one. Each is one thread's task.
const POOL_SIZE: usize = 2 * HUGE_PAGE;

/// A number type in which polylines can keep their coordinates: `f32` or `f64`.
pub trait Coordinate: Copy + Into<f64> + Sync + sealed::Precision {}

impl Coordinate for f32 {}
impl Coordinate for f64 {}

mod sealed {
    /// Numbers in their own precision.
    pub enum Numbers<'a> {
        Single(&'a [f32]),
        Double(&'a [f64]),
    }

    pub trait Precision: Sized {
        fn numbers(numbers: &[Self]) -> Numbers<'_>;
    }

    impl Precision for f32 {
        fn numbers(numbers: &[f32]) -> Numbers<'_> {
            Numbers::Single(numbers)
        }
    }

    impl Precision for f64 {
        fn numbers(numbers: &[f64]) -> Numbers<'_> {
            Numbers::Double(numbers)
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
            let is_within = |&offset: &usize| (offset - offsets[first]) * dimension * size_of::<T>() <= POOL_SIZE;
            let end = first + offsets[first + 1..].partition_point(is_within).max(1);
            tasks.push(first..end);
            first = end;
        }
        let pooled = |curves: Range<usize>| -> Result<Vec<Self>, CurveError> {
            let base = offsets[curves.start];
            let own = &coordinates[base * dimension..offsets[curves.end] * dimension];
            let runs = curves.clone().map(|curve| offsets[curve] - base..offsets[curve + 1] - base);
            match T::numbers(own) {
                sealed::Numbers::Single(own) => Self::polylines_on(copied(own), dimension, runs),
                sealed::Numbers::Double(own) => Self::polylines_on_doubles(copied(own), dimension, runs),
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
        numbers: Pages<f32>,
        dimension: usize,
        runs: impl Iterator<Item = Range<usize>> + Clone,
    ) -> Result<Vec<Self>, (usize, CurveError)> {
        let longest = runs.clone().map(|run| run.len() * dimension).max().unwrap_or(0);
        on_pool(&Pool::of_singles(numbers, longest), dimension, runs)
    }

    /// The same as [`polylines_on`](Self::polylines_on), in f64.
    pub(crate) fn polylines_on_doubles(
        numbers: Pages<f64>,
        dimension: usize,
        runs: impl Iterator<Item = Range<usize>>,
    ) -> Result<Vec<Self>, (usize, CurveError)> {
        on_pool(&Pool::of_doubles(numbers), dimension, runs)
    }

    /// This curve, which is no path, on numbers of its own. It then keeps no pool alive that others have left.
    #[cfg(feature = "io")]
    pub(crate) fn detached(&self) -> Self {
        let pool = match self.stored() {
            Stored::Double(numbers) => Pool::Double(numbers.into()),
            Stored::Single(numbers) => Pool::of_singles(numbers.to_vec().into(), numbers.len()),
        };
        Self::on(Arc::clone(&self.shape), &pool, 0).with_values_mapped(self, <[f64]>::to_vec)
    }
}

/// One long series is copied on all threads too.
fn copied<T: bytemuck::Pod + Send + Sync>(numbers: &[T]) -> Pages<T> {
    let mut copy: Pages<T> = Pages::zeroed(numbers.len());
    let each = POOL_SIZE / size_of::<T>();
    copy.par_chunks_mut(each).zip(numbers.par_chunks(each)).for_each(|(to, from)| to.copy_from_slice(from));
    copy
}

/// Adding 1 to an exponent carries into the sign only for NaN and infinity, so this takes a vector at a time.
#[inline]
pub(crate) fn are_finite(numbers: &[f32]) -> bool {
    numbers.iter().fold(0, |all, number| all | (number.abs().to_bits() + f32::MIN_POSITIVE.to_bits())) >> 31 == 0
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
            Stored::Single(numbers) if are_finite(numbers) => {}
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
    let mut curves: Vec<Curve> = Vec::with_capacity(runs.size_hint().0);
    for (index, run) in runs.enumerate() {
        curves.push(curve_on(run).map_err(|error| (index, error))?);
    }
    Ok(curves)
}

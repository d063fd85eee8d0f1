//! Least squares in the Bernstein basis, for every degree up to one, from one pass over the data.

use nalgebra::DMatrix;

use super::{FitError, data::Data};
use crate::curve::{Span, bernstein::bernstein};

/// Directions that are this much weaker than the strongest are left out, as they would only
/// magnify rounding. It first happens near degree 40.
const RANK_THRESHOLD: f64 = 1e-12;

/// The triangular factor of the basis values beside the points. It has the same least squares as
/// they do, and no more rows than columns.
pub(super) struct Problem {
    factor: DMatrix<f64>,
    /// The most control points.
    most: usize,
    /// The last point, if the ends are fixed. The first is the origin.
    end: Option<Vec<f64>>,
    point_count: usize,
}

/// The best Bézier with some number of control points.
pub(super) struct Solution {
    /// A row for each control point, and a column for each axis.
    pub control: DMatrix<f64>,
    pub rse: Vec<f64>,
}

impl Problem {
    /// The first of `offsets` is the origin.
    pub fn new(offsets: &Data, parameters: &[f64], most: usize, fixed_ends: bool) -> Self {
        let width = most + offsets.dimension;
        let block = (4 * width).max(256);
        let mut factor: DMatrix<f64> = DMatrix::zeros(0, width);
        for (chunk, parameters) in parameters.chunks(block).enumerate() {
            let first = factor.nrows();
            let mut rows = factor.resize_vertically(first + parameters.len(), 0.0);
            for (row, &t) in parameters.iter().enumerate() {
                let basis = bernstein(most - 1, t);
                // Squares of the tiniest values would be slow and inexact.
                let basis = basis.iter().map(|&value| if value < 1e-30 { 0.0 } else { value });
                let values = basis.chain(offsets.point(chunk * block + row).iter().copied());
                values.enumerate().for_each(|(column, value)| rows[(first + row, column)] = value);
            }
            factor = rows.qr().unpack_r();
        }
        Self { factor, most, end: fixed_ends.then(|| offsets.last().to_vec()), point_count: parameters.len() }
    }

    pub fn solve(&self, count: usize) -> Result<Solution, FitError> {
        let dimension = self.factor.ncols() - self.most;
        let (basis, points) = (self.basis(count), self.factor.columns(self.most, dimension));
        let mut control: DMatrix<f64> = DMatrix::zeros(count, dimension);
        let first = usize::from(self.end.is_some());
        if let Some(end) = &self.end {
            control.row_mut(count - 1).copy_from_slice(end);
        }
        let free = count - 2 * first;
        if free > 0 {
            let singular = || FitError::Singular { control_points: count, distinct: self.point_count };
            let columns = basis.columns(first, free).into_owned();
            let svd = columns.try_svd(true, true, f64::EPSILON, 1000 * count).ok_or_else(singular)?;
            let threshold = RANK_THRESHOLD * svd.singular_values.max();
            // Each further pass solves for what rounding left.
            for _ in 0..3 {
                let change = svd.solve(&(points - &basis * &control), threshold).map_err(|_| singular())?;
                let mut rows = control.rows_mut(first, free);
                rows += change;
            }
        }
        let freedom = (self.point_count - count).max(1) as f64;
        let rse = (points - &basis * &control).column_iter().map(|axis| axis.norm() / freedom.sqrt()).collect();
        Ok(Solution { control, rse })
    }

    /// The factor's columns for the basis of `count` control points.
    fn basis(&self, count: usize) -> DMatrix<f64> {
        let identity = DMatrix::<f64>::identity(count, count);
        let each_alone = Span { dimension: count, coordinates: identity.as_slice().into(), weights: [][..].into() };
        let raised = each_alone.raised_to(self.most - 1);
        self.factor.columns(0, self.most) * DMatrix::from_row_slice(self.most, count, &raised.coordinates)
    }
}

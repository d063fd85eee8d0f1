//! Cubic basis matrices. Rows are the coefficients of t³, t², t and 1; columns are the window's points.

use super::bernstein::Values;

pub(crate) type Matrix = [[f64; 4]; 4];

/// Columns are both end points, then both tangents.
pub(crate) const HERMITE: Matrix =
    [[2.0, -2.0, 1.0, 1.0], [-3.0, 3.0, -2.0, -1.0], [0.0, 0.0, 1.0, 0.0], [1.0, 0.0, 0.0, 0.0]];

pub(crate) const BEZIER: Matrix =
    [[-1.0, 3.0, -3.0, 1.0], [3.0, -6.0, 3.0, 0.0], [-3.0, 3.0, 0.0, 0.0], [1.0, 0.0, 0.0, 0.0]];

pub(crate) const CATMULL_ROM: Matrix =
    [[-0.5, 1.5, -1.5, 0.5], [1.0, -2.5, 2.0, -0.5], [-0.5, 0.0, 0.5, 0.0], [0.0, 1.0, 0.0, 0.0]];

/// The terms whose sum divides the beta-spline's matrix.
pub(crate) fn beta_divisor_terms(bias: f64, tension: f64) -> [f64; 5] {
    [tension, 2.0 * bias.powi(3), 4.0 * bias * bias, 4.0 * bias, 2.0]
}

/// Bias 1 and tension 0 give the uniform B-spline.
pub(crate) fn beta(bias: f64, tension: f64) -> Matrix {
    let (b, b2, b3, s) = (bias, bias * bias, bias.powi(3), tension);
    let divisor: f64 = beta_divisor_terms(bias, tension).iter().sum();
    [
        [-2.0 * b3, 2.0 * (s + b3 + b2 + b), -2.0 * (s + b2 + b + 1.0), 2.0],
        [6.0 * b3, -3.0 * (s + 2.0 * b3 + 2.0 * b2), 3.0 * (s + 2.0 * b2), 0.0],
        [-6.0 * b3, 6.0 * (b3 - b), 6.0 * b, 0.0],
        [2.0 * b3, s + 4.0 * (b2 + b), 2.0, 0.0],
    ]
    .map(|row| row.map(|entry| entry / divisor))
}

/// The same basis with one row for each Bézier control point of the span.
pub(crate) fn bezier_rows(matrix: &Matrix) -> Matrix {
    let [a, b, c, d] = matrix;
    [
        *d,
        std::array::from_fn(|i| d[i] + c[i] / 3.0),
        std::array::from_fn(|i| d[i] + (2.0 * c[i] + b[i]) / 3.0),
        std::array::from_fn(|i| d[i] + c[i] + b[i] + a[i]),
    ]
}

/// Whether moving the points moves the curve with them: each row of [`bezier_rows`] sums to 1.
pub(crate) fn is_affine(rows: &Matrix) -> bool {
    rows.iter().all(|row| (row.iter().sum::<f64>() - 1.0).abs() <= 1e-14 * amplification(row))
}

/// By how much a row can magnify an error in the points.
pub(crate) fn amplification(row: &[f64; 4]) -> f64 {
    row.iter().map(|entry| entry.abs()).sum()
}

/// How far a Catmull-Rom span's inner Bézier point lies from its end: shares of the chord beyond
/// that end and of the span's own chord, given their knot intervals.
///
/// A repeated point gives an empty interval; the tangent there is zero, which is its limit.
pub(crate) fn catmull_rom_handle(beyond: f64, own: f64) -> (f64, f64) {
    if beyond == 0.0 || own == 0.0 {
        return (0.0, 0.0);
    }
    let sum = 3.0 * (beyond + own);
    (own / sum * (own / beyond), beyond / sum)
}

/// The `degree + 1` B-spline basis functions that live on the non-empty interval from knot `first`.
pub(super) fn bspline_values(knots: &[f64], degree: usize, first: usize, t: f64) -> Values {
    let mut values: Values = Values::from_elem(1.0, degree + 1);
    for level in 1..=degree {
        let mut carried: f64 = 0.0;
        for (index, value) in values[..level].iter_mut().enumerate() {
            let (low, high) = (knots[first + index + 1 - level], knots[first + index + 1]);
            (*value, carried) = (carried + *value * ((high - t) / (high - low)), *value * ((t - low) / (high - low)));
        }
        values[level] = carried;
    }
    values
}

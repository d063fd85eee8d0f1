//! Rows of aerofoil files that are no points.

use super::split::Row;

/// MSES gives the sides of a box round the unit chord before the points, and perhaps a fifth number.
pub(super) fn is_domain(row: &Row<'_>) -> bool {
    let numbers: Option<Vec<f64>> = row.cells.iter().map(|text| text.parse().ok()).collect();
    let Some(&[left, right, bottom, top, ref rest @ ..]) = numbers.as_deref() else { return false };
    left < 0.0 && right > 1.0 && bottom < 0.0 && top > 0.0 && rest.len() <= 1
}

/// Lednicer's files give two counts, and then both surfaces from the nose. Some list the nose once.
pub(super) fn lednicer_outline(coordinates: &[f64]) -> Option<Vec<f64>> {
    let (&[upper, lower], points) = coordinates.as_chunks().0.split_first()?;
    let are_whole = upper.fract() == 0.0 && lower.fract() == 0.0 && upper.min(lower) >= 5.0;
    if !are_whole || (upper + lower - points.len() as f64).abs() > 2.0 {
        return None;
    }
    let chord: f64 = points[points.len() - 1][0] - points[0][0];
    let surfaces: Vec<&[[f64; 2]]> = points.chunk_by(|a, b| a[0] - b[0] < chord / 2.0).collect();
    let &[first, second] = surfaces.as_slice() else { return None };
    ((first.len() as f64 - upper).abs() <= 1.0)
        .then(|| first.iter().rev().chain(&second[usize::from(first[0] == second[0])..]).flatten().copied().collect())
}

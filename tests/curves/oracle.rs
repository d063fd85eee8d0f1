//! Textbook algorithms that share nothing with the library.

use crate::support::distance;

fn mix(a: &[f64], b: &[f64], share: f64) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| (1.0 - share) * a + share * b).collect()
}

/// Each point times its weight, and then the weight.
pub fn lift(points: &[Vec<f64>], weights: &[f64]) -> Vec<Vec<f64>> {
    points.iter().zip(weights).map(|(point, weight)| point.iter().chain(&[1.0]).map(|x| x * weight).collect()).collect()
}

pub fn project(point: &[f64]) -> Vec<f64> {
    let (weight, rest) = point.split_last().unwrap();
    rest.iter().map(|value| value / weight).collect()
}

pub fn de_casteljau(points: &[Vec<f64>], t: f64) -> Vec<f64> {
    let mut row = points.to_vec();
    for count in (1..row.len()).rev() {
        for index in 0..count {
            for axis in 0..row[0].len() {
                row[index][axis] = (1.0 - t) * row[index][axis] + t * row[index + 1][axis];
            }
        }
    }
    row.swap_remove(0)
}

pub fn de_boor(degree: usize, points: &[Vec<f64>], knots: &[f64], t: f64) -> Vec<f64> {
    let k = (degree..points.len()).rfind(|&k| knots[k] <= t && knots[k] < knots[k + 1]).unwrap();
    let mut row = points[k - degree..=k].to_vec();
    for level in 1..=degree {
        for j in (level..=degree).rev() {
            let (low, high) = (knots[j + k - degree], knots[j + 1 + k - level]);
            row[j] = mix(&row[j - 1], &row[j], (t - low) / (high - low));
        }
    }
    row.swap_remove(degree)
}

/// The Catmull-Rom span between the inner two of four points, by Barry and Goldman's pyramid.
pub fn barry_goldman(window: &[Vec<f64>], alpha: f64, share: f64) -> Vec<f64> {
    let mut knots = [0.0; 4];
    (1..4).for_each(|i| knots[i] = knots[i - 1] + distance(&window[i - 1], &window[i]).powf(alpha));
    let t = knots[1] + share * (knots[2] - knots[1]);
    let over = |a: &[f64], b: &[f64], i: usize, j: usize| mix(a, b, (t - knots[i]) / (knots[j] - knots[i]));
    let [a, b, c] = [0, 1, 2].map(|i| over(&window[i], &window[i + 1], i, i + 1));
    over(&over(&a, &b, 0, 2), &over(&b, &c, 1, 3), 1, 2)
}

/// `[t³ t² t 1] · matrix · window`.
pub fn by_matrix(matrix: &[[f64; 4]; 4], window: &[Vec<f64>], t: f64) -> Vec<f64> {
    let share = |column: usize| matrix.iter().fold(0.0, |sum, row| sum * t + row[column]);
    (0..window[0].len()).map(|axis| (0..4).map(|column| share(column) * window[column][axis]).sum()).collect()
}

/// The length of a smooth curve, from two inscribed polygons by Richardson's extrapolation.
pub fn polygon_length<P: AsRef<[f64]>>(point: impl Fn(f64) -> P, [start, end]: [f64; 2], steps: usize) -> f64 {
    let points: Vec<P> =
        (0..=2 * steps).map(|i| point(start + (end - start) * i as f64 / (2 * steps) as f64)).collect();
    let [fine, coarse] = [1, 2].map(|stride| {
        (0..2 * steps).step_by(stride).map(|i| distance(points[i].as_ref(), points[i + stride].as_ref())).sum::<f64>()
    });
    fine + (fine - coarse) / 3.0
}

pub fn distance_to_segment(point: &[f64], start: &[f64], end: &[f64]) -> f64 {
    let along: f64 = (0..point.len()).map(|i| (point[i] - start[i]) * (end[i] - start[i])).sum();
    distance(point, &mix(start, end, (along / distance(start, end).powi(2).max(1e-300)).clamp(0.0, 1.0)))
}

//! The smooth cubic spline through points.

use super::{
    Curve, CurveError, Family, Form, Point,
    construct::{check_coordinates, expect_count, flatten},
    point::magnitude,
    span::distance,
};

impl Curve {
    /// The cubic spline through the points that has continuous curvature, and none at its ends.
    ///
    /// It is a NURBS curve whose parameter is the distance along the chords. A point that repeats
    /// the one before is passed once, and if all are the same the result is a dot.
    pub fn spline_through(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        Self::spline_through_with_tangents(points, None, None)
    }

    /// [`spline_through`](Self::spline_through), with the direction of travel given at either end.
    ///
    /// A tangent's length does not matter, and one of length 0 counts as not given.
    pub fn spline_through_with_tangents(
        points: impl IntoIterator<Item = impl Into<Point>>,
        start: Option<Point>,
        end: Option<Point>,
    ) -> Result<Self, CurveError> {
        let sites = Sites::new(points, false)?;
        for tangent in start.iter().chain(&end) {
            expect_count("coordinates per tangent", sites.points[0].len(), tangent.len())?;
            check_coordinates(tangent, tangent.len())?;
        }
        sites.curve(|| sites.open_accelerations([start, end].map(|tangent| tangent?.unit())))
    }

    /// [`spline_through`](Self::spline_through), closed and just as smooth where its ends meet.
    /// The last point may repeat the first.
    pub fn spline_through_closed(points: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, CurveError> {
        let sites = Sites::new(points, true)?;
        Ok(sites.curve(|| sites.periodic_accelerations())?.closed_if(sites.points.len() > 1))
    }
}

/// Distinct points at their distances along the chords. A loop lists its first point again.
pub(super) struct Sites {
    pub points: Vec<Point>,
    pub knots: Vec<f64>,
    /// For each point, its index among those that were given.
    #[cfg_attr(not(feature = "io"), allow(dead_code))]
    pub rows: Vec<usize>,
}

/// One equation of a tridiagonal system: the three factors, and the right-hand side.
type Equation = ([f64; 3], Point);

impl Sites {
    pub fn new(points: impl IntoIterator<Item = impl Into<Point>>, closed: bool) -> Result<Self, CurveError> {
        let (dimension, mut coordinates) = flatten(points)?;
        if coordinates.is_empty() {
            return Err(CurveError::TooFewPoints { family: Family::Nurbs, needed: 1, found: 0 });
        }
        check_coordinates(&coordinates, dimension)?;
        if closed {
            coordinates.extend_from_within(..dimension);
        }
        let all = coordinates.chunks_exact(dimension);
        let total: f64 = all.clone().zip(all.clone().skip(1)).map(|(a, b)| distance(a, b)).sum();
        // A chord as short as rounding has no meaningful direction, but would bend the spline.
        let noise = 4.0 * f64::EPSILON * (magnitude(&coordinates) + total);
        let mut sites = Self { points: vec![coordinates[..dimension].into()], knots: vec![0.0], rows: vec![0] };
        for (row, point) in all.enumerate() {
            let last = sites.points.len() - 1;
            let chord = distance(&sites.points[last], point);
            if chord > noise {
                sites.points.push(point.into());
                sites.rows.push(row);
                sites.knots.push(sites.knots[last] + chord);
            }
        }
        if let [_, .., last] = sites.points.as_mut_slice() {
            *last = coordinates[coordinates.len() - dimension..].into();
        }
        Ok(sites)
    }

    pub fn width(&self, span: usize) -> f64 {
        self.knots[span + 1] - self.knots[span]
    }

    pub fn slope(&self, span: usize) -> Point {
        Point::between(&self.points[span], &self.points[span + 1]).times(1.0 / self.width(span))
    }

    /// Says that two spans have the same velocity where they meet.
    fn joint(&self, before: usize, after: usize) -> Equation {
        let (left, right) = (self.width(before), self.width(after));
        ([left, 2.0 * (left + right), right], Point::between(&self.slope(before), &self.slope(after)).times(6.0))
    }

    pub fn open_accelerations(&self, [start, end]: [Option<Point>; 2]) -> Vec<Point> {
        let last = self.points.len() - 2;
        let natural = || ([0.0, 1.0, 0.0], Point::zero(self.points[0].len()));
        let first = start.map_or_else(natural, |tangent| {
            ([0.0, 2.0 * self.width(0), self.width(0)], Point::between(&tangent, &self.slope(0)).times(6.0))
        });
        let end = end.map_or_else(natural, |tangent| {
            ([self.width(last), 2.0 * self.width(last), 0.0], Point::between(&self.slope(last), &tangent).times(6.0))
        });
        solve([first].into_iter().chain((0..last).map(|span| self.joint(span, span + 1))).chain([end]))
    }

    pub fn periodic_accelerations(&self) -> Vec<Point> {
        let (last, dimension) = (self.points.len() - 2, self.points[0].len());
        // One more coordinate carries how each value depends on the one at the seam.
        let seam = || ([0.0, 1.0, 0.0], (0..=dimension).map(|axis| f64::from(axis == dimension)).collect());
        let inner = (0..last).map(|span| self.joint(span, span + 1));
        let inner = inner.map(|(factors, side)| (factors, side.iter().copied().chain([0.0]).collect()));
        let open = solve([seam()].into_iter().chain(inner).chain([seam()]));
        let ([left, middle, right], side) = self.joint(last, 0);
        let divisor = middle + left * open[last][dimension] + right * open[1][dimension];
        let at_seam = side.plus(-left, &open[last]).plus(-right, &open[1]).times(1.0 / divisor);
        open.iter().map(|value| at_seam.clone().times(value[dimension]).plus(1.0, value)).collect()
    }

    /// The velocity at a point, given the second derivatives at all of them.
    pub fn velocity(&self, index: usize, second: &[Point]) -> Point {
        let (span, other, reach) = match index + 1 == self.points.len() {
            true => (index - 1, index - 1, self.width(index - 1)),
            false => (index, index + 1, -self.width(index)),
        };
        self.slope(span).plus(reach / 3.0, &second[index]).plus(reach / 6.0, &second[other])
    }

    /// The coordinates of the spline with these second derivatives at its points.
    pub fn control_points(&self, second: &[Point]) -> Vec<f64> {
        let (last, mut coordinates): (usize, Vec<f64>) = (self.points.len() - 1, self.points[0].to_vec());
        for (index, point) in self.points.iter().enumerate() {
            let before = if index == 0 { 0.0 } else { self.width(index - 1) };
            let after = if index == last { 0.0 } else { self.width(index) };
            // The blossom at the knots before, at and after this point.
            let offset = self.velocity(index, second).times((after - before) / 3.0);
            coordinates.extend_from_slice(&offset.plus(-before * after / 6.0, &second[index]).plus(1.0, point));
        }
        coordinates.extend_from_slice(&self.points[last]);
        coordinates
    }

    /// The spline with these second derivatives at its points.
    pub fn curve(&self, accelerations: impl FnOnce() -> Vec<Point>) -> Result<Curve, CurveError> {
        let last = self.points.len() - 1;
        if last == 0 {
            return Curve::bezier(&self.points);
        }
        let knots = [&[0.0; 3], &self.knots[..], &[self.knots[last]; 3]].concat();
        Curve::assemble(Form::nurbs(3, knots), self.points[0].len(), self.control_points(&accelerations()), None, false)
    }
}

/// Solves a diagonally dominant tridiagonal system.
fn solve(equations: impl Iterator<Item = Equation>) -> Vec<Point> {
    let (mut uppers, mut values): (Vec<f64>, Vec<Point>) = (Vec::new(), Vec::new());
    for ([lower, middle, upper], side) in equations {
        let pivot = middle - lower * uppers.last().unwrap_or(&0.0);
        uppers.push(upper / pivot);
        values.push(side.plus(-lower, values.last().map_or(&[], |value| value)).times(1.0 / pivot));
    }
    for index in (1..values.len()).rev() {
        values[index - 1] = values[index - 1].clone().plus(-uppers[index - 1], &values[index]);
    }
    values
}

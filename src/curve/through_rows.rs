//! The smooth curve through a table's rows, with the values that they hold.

use super::{Column, Curve, CurveError, Form, Point, fit::fill_gaps, interpolate::Sites, values::widened};

impl Curve {
    /// [`spline_through`](Self::spline_through), which stays a function of x if x only rises or only
    /// falls. Each of `values` has a number for each row or one for all.
    ///
    /// A value must meet its rows, overshoot none, and be missing only beside a row that lacks it.
    /// Where the spline's own control points cannot give that, its knots are tripled. That leaves
    /// its shape alone, and gives each span points of its own.
    pub(crate) fn spline_through_rows(
        coordinates: &[f64],
        dimension: usize,
        closed: bool,
        x_is_time: bool,
        values: Vec<Column>,
    ) -> Result<Self, CurveError> {
        let mut sites = Sites::new(coordinates.chunks(dimension), closed)?;
        if sites.points.len() == 1 {
            let firsts = values.iter().map(|column| Column::of_curve(&column.name, &column.numbers[..1]));
            return Ok(Self::bezier(&sites.points)?.with_columns(firsts.collect()));
        }
        let limits_x = !closed && sites.keep_x_monotonic(x_is_time);
        let second = sites.accelerations(closed);
        let as_spline = |column: &Column| Some(Column::of_curve(&column.name, sites.spline_value(column, closed)?));
        if !limits_x && let Some(columns) = values.iter().map(as_spline).collect() {
            return Ok(sites.curve(|| second)?.closed_if(closed).with_columns(columns));
        }
        let mut velocities = sites.velocities(&second);
        if limits_x {
            sites.limit(&mut velocities);
        }
        let last = sites.knots.len() - 1;
        let tripled = sites.knots.iter().flat_map(|&knot| [knot; 3]);
        let form = Form::nurbs(3, [0.0].into_iter().chain(tripled).chain([sites.knots[last]]).collect());
        let columns = values.iter().map(|column| Column::of_curve(&column.name, sites.bezier_value(column, closed)));
        let curve = Self::assemble(form, dimension, sites.bezier_points(&velocities), None, false)?;
        Ok(curve.closed_if(closed).with_columns(columns.collect()))
    }
}

impl Sites {
    fn accelerations(&self, closed: bool) -> Vec<Point> {
        if closed { self.periodic_accelerations() } else { self.open_accelerations([None, None]) }
    }

    fn velocities(&self, second: &[Point]) -> Vec<Point> {
        (0..self.points.len()).map(|index| self.velocity(index, second)).collect()
    }

    /// Where x only rises or only falls, takes it as the parameter if chords will not do: they mean
    /// nothing between unlike units, and would let a time series run backwards.
    ///
    /// Returns whether chords were kept all the same, so that x must be [limited](Self::limit).
    fn keep_x_monotonic(&mut self, x_is_time: bool) -> bool {
        let steps = || self.points.windows(2).map(|pair| pair[1][0] - pair[0][0]);
        let is_monotonic = steps().all(|step| step > 0.0) || steps().all(|step| step < 0.0);
        if !is_monotonic || !(x_is_time || self.turns_back()) {
            return false;
        }
        let over_x = self.points.iter().map(|point| (point[0] - self.points[0][0]).abs()).collect();
        let chords: Vec<f64> = std::mem::replace(&mut self.knots, over_x);
        let keeps_chords = !x_is_time && self.swings_far();
        if keeps_chords {
            self.knots = chords;
        }
        keeps_chords
    }

    /// Whether x runs against its rows anywhere.
    fn turns_back(&self) -> bool {
        let velocities = self.velocities(&self.accelerations(false));
        velocities.windows(2).enumerate().any(|(span, ends)| {
            // The Bézier coefficients of the derivative, in units of the span's own slope.
            let [start, end] = [0, 1].map(|end| ends[end][0] / self.slope(span)[0]);
            let middle = 3.0 - start - end;
            start < 0.0 || end < 0.0 || (middle < 0.0 && middle * middle > start * end)
        })
    }

    /// Whether the spline leaves its rows' range by more than twice that range, as it does over x
    /// after a step that is nearly upright.
    fn swings_far(&self) -> bool {
        let (dimension, controls) = (self.points[0].len(), self.control_points(&self.accelerations(false)));
        (1..dimension).any(|axis| {
            let rows: Vec<f64> = self.points.iter().map(|point| point[axis]).collect();
            let [least, most] = widened(None, &rows).unwrap_or_default();
            let near = least - 2.0 * (most - least)..=most + 2.0 * (most - least);
            !controls.iter().skip(axis).step_by(dimension).all(|control| near.contains(control))
        })
    }

    /// Hyman's filter: slows the first axis just enough that no span passes its ends. Returns whether it did.
    fn limit(&self, velocities: &mut [Point]) -> bool {
        let (last, mut changed) = (self.points.len() - 2, false);
        for (index, velocity) in velocities.iter_mut().enumerate() {
            let slopes = [index.saturating_sub(1), index.min(last)].map(|span| 3.0 * self.slope(span)[0]);
            let limited = slopes.into_iter().fold(velocity[0], |own, most| own.max(most.min(0.0)).min(most.max(0.0)));
            changed |= std::mem::replace(&mut velocity[0], limited) != limited;
        }
        changed
    }

    /// The spans with these velocities at their ends, as a chain of cubic Béziers.
    fn bezier_points(&self, velocities: &[Point]) -> Vec<f64> {
        let mut coordinates: Vec<f64> = self.points[0].to_vec();
        for (span, ends) in self.points.windows(2).enumerate() {
            let reach = self.width(span) / 3.0;
            coordinates.extend_from_slice(&ends[0].clone().plus(reach, &velocities[span]));
            coordinates.extend_from_slice(&ends[1].clone().plus(-reach, &velocities[span + 1]));
            coordinates.extend_from_slice(&ends[1]);
        }
        coordinates
    }

    /// A value's number at each of these points. A loop ends on its first row.
    fn numbers_of(&self, column: &Column) -> Vec<f64> {
        self.rows.iter().map(|row| column.numbers[row % column.numbers.len()]).collect()
    }

    fn with_numbers(&self, numbers: &[f64]) -> Self {
        Self { points: numbers.iter().map(Point::from).collect(), knots: self.knots.clone(), rows: Vec::new() }
    }

    /// A value at the spline's own control points, unless it is missing somewhere or would overshoot.
    fn spline_value(&self, column: &Column, closed: bool) -> Option<Vec<f64>> {
        if !column.per_point {
            return Some(column.numbers.to_vec());
        }
        let numbers = Some(self.numbers_of(column)).filter(|numbers| !numbers.iter().any(|number| number.is_nan()))?;
        let (value, [least, most]) = (self.with_numbers(&numbers), widened(None, &numbers)?);
        let second = value.accelerations(closed);
        let controls = value.control_points(&second);
        let is_within = controls.iter().all(|control| (least..=most).contains(control));
        (is_within && !value.limit(&mut value.velocities(&second))).then_some(controls)
    }

    /// A value at the [`bezier_points`](Self::bezier_points).
    fn bezier_value(&self, column: &Column, closed: bool) -> Vec<f64> {
        let numbers = self.numbers_of(column);
        let mut known = numbers.iter().copied().filter(|number| !number.is_nan());
        let Some(first) = known.next().filter(|_| column.per_point) else { return vec![numbers[0]] };
        let (mut filled, last) = (numbers.clone(), numbers.len() - 1);
        (filled[0], filled[last]) = (first, known.next_back().unwrap_or(first));
        fill_gaps(&mut filled, 1);
        let value = self.with_numbers(&filled);
        let mut velocities = value.velocities(&value.accelerations(closed));
        value.limit(&mut velocities);
        let mut controls = value.bezier_points(&velocities);
        for (span, &[start, end]) in numbers.array_windows().enumerate() {
            let is_missing = start.is_nan() || end.is_nan();
            let inner =
                |at: usize| if is_missing { f64::NAN } else { controls[at].max(start.min(end)).min(start.max(end)) };
            let points = [start, inner(3 * span + 1), inner(3 * span + 2), end];
            controls[3 * span..][..4].copy_from_slice(&points);
        }
        controls
    }
}

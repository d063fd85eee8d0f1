//! Lines, Béziers and exact arcs, collected into the simplest curve that holds them.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DVec3};

use crate::{Curve, CurveError, curve::Form};

/// The part of `centre + u·cos(angle) + v·sin(angle)` from `start` on through `sweep` radians.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub centre: DVec3,
    pub u: DVec3,
    pub v: DVec3,
    pub start: f64,
    pub sweep: f64,
}

impl Arc {
    pub fn at(&self, share: f64) -> DVec3 {
        self.centre + self.radius_at(share)
    }

    /// The major and minor half axes, and the angle at which the major one lies.
    pub fn axes(&self) -> (DVec3, DVec3, f64) {
        let Self { u, v, .. } = *self;
        let turn = (2.0 * u.dot(v)).atan2(u.length_squared() - v.length_squared()) / 2.0;
        (u * turn.cos() + v * turn.sin(), v * turn.cos() - u * turn.sin(), turn)
    }

    fn radius_at(&self, share: f64) -> DVec3 {
        let (sin, cos) = (self.start + self.sweep * share).sin_cos();
        // Quarter turns land on the axes exactly.
        let clean = |value: f64| if value.abs() < 1e-15 { 0.0 } else { value };
        self.u * clean(cos) + self.v * clean(sin)
    }
}

/// A rational quadratic that is an arc, with the angle 0 at its middle.
#[derive(Clone, Copy)]
pub(super) struct Conic {
    pub arc: Arc,
    pub is_elliptic: bool,
}

impl Conic {
    /// A quadratic whose middle weight is cos(h) times the mean of its ends' is the arc of an ellipse from -h to h.
    pub fn of([from, corner, to]: [DVec3; 3], weights: [f64; 3], tolerance: f64) -> Option<Self> {
        let weight = weights[1] / weights[0] * (weights[0] / weights[2]).sqrt();
        let (middle, half_chord) = (from.midpoint(to), (to - from) / 2.0);
        let rise = corner - middle;
        // On a flat arc, the points give a circle's angle far better than the weight does.
        let circular = rise.length().atan2(half_chord.length());
        let is_elliptic = rise.dot(half_chord.try_normalize()?).abs() > tolerance
            || rise.length() * (weight - circular.cos()).abs() > tolerance;
        let half = if is_elliptic { weight.acos() } else { circular };
        let (u, v) = (rise / (half.sin() * half.tan()), half_chord / half.sin());
        let arc = Arc { centre: middle - u * half.cos(), u, v, start: -half, sweep: 2.0 * half };
        (u.is_finite() && v.is_finite()).then_some(Self { arc, is_elliptic })
    }
}

/// How far rounding may have moved a curve's points off the circle that they were on.
pub(super) fn rounding_of(curve: &Curve) -> f64 {
    let magnitude = curve.coordinates().iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    2e-14 * magnitude + 1e-10 * curve.control_bounds().diagonal()
}

/// Neighbouring segments of one kind, from the point at `first` on.
#[derive(Clone)]
struct Run {
    degree: usize,
    first: usize,
    /// Empty unless they are arcs.
    weights: Vec<f64>,
}

/// One connected run of segments.
#[derive(Clone)]
pub(super) struct Outline {
    points: Vec<DVec3>,
    runs: Vec<Run>,
}

impl Outline {
    pub fn new(start: DVec3) -> Self {
        Self { points: vec![start], runs: Vec::new() }
    }

    pub fn of_arc(arc: Arc) -> Self {
        let mut outline = Self::new(arc.at(0.0));
        outline.arc_to(arc, arc.at(if arc.sweep.abs() == TAU { 0.0 } else { 1.0 }));
        outline
    }

    pub fn start(&self) -> DVec3 {
        self.points[0]
    }

    pub fn end(&self) -> DVec3 {
        self.points[self.points.len() - 1]
    }

    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// Whether it lies on one line, so that it encloses nothing.
    pub fn is_straight(&self) -> bool {
        let offsets = self.points.iter().map(|&point| point - self.start());
        let longest =
            offsets.clone().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or_default();
        offsets.into_iter().all(|offset| offset.cross(longest).length() <= 1e-12 * longest.length_squared())
    }

    pub fn line_to(&mut self, end: DVec3) {
        self.bezier_to(&[end]);
    }

    /// Adds a Bézier by its control points after the first.
    pub fn bezier_to(&mut self, points: &[DVec3]) {
        self.run(points.len(), false);
        self.points.extend_from_slice(points);
    }

    /// Adds an arc of up to a full turn as rational quadratics, which end exactly on `end`.
    pub fn arc_to(&mut self, arc: Arc, end: DVec3) {
        let count = (arc.sweep.abs() / FRAC_PI_2 - 1e-9).ceil().clamp(1.0, 4.0) as usize;
        let half = arc.sweep / (2 * count) as f64;
        for index in 0..count {
            let share = |along: f64| (index as f64 + along) / count as f64;
            let to = if index + 1 == count { end } else { arc.at(share(1.0)) };
            // Measured from the chord, this stays accurate on a flat arc with a distant centre.
            let corner = self.end().midpoint(to) + arc.radius_at(share(0.5)) * (half.sin() * half.tan());
            self.run(2, true).weights.extend([half.cos(), 1.0]);
            self.points.extend([corner, to]);
        }
    }

    fn run(&mut self, degree: usize, rational: bool) -> &mut Run {
        if !self.runs.last().is_some_and(|run| run.degree == degree && run.weights.is_empty() != rational) {
            let weights = if rational { vec![1.0] } else { Vec::new() };
            self.runs.push(Run { degree, first: self.points.len() - 1, weights });
        }
        let last = self.runs.len() - 1;
        &mut self.runs[last]
    }

    /// The curve under a transform. Closing adds a line if the ends are apart. Without any length,
    /// it is a dot.
    pub fn finish(mut self, closed: bool, transform: &DAffine3, dimension: usize) -> Result<Curve, CurveError> {
        let (start, last) = (self.start(), self.points.len() - 1);
        if self.points.iter().all(|&point| point == start) {
            return Curve::bezier([&transform.transform_point3(start).to_array()[..dimension]]);
        }
        if closed {
            let size = self.points.iter().map(|point| point.distance(start)).fold(0.0, f64::max);
            // Relative coordinates come home with their rounding errors.
            if self.end().distance(start) <= 1e-12 * size + 1e-14 * start.length() && last > 1 {
                self.points[last] = start;
            } else {
                self.line_to(start);
            }
        }
        let coordinates = |points: &[DVec3]| -> Vec<f64> {
            let mut coordinates: Vec<f64> = Vec::with_capacity(points.len() * dimension);
            for &point in points {
                coordinates.extend_from_slice(&transform.transform_point3(point).to_array()[..dimension]);
            }
            coordinates
        };
        let whole = self.runs.len() == 1;
        let mut pieces: Vec<Curve> = Vec::with_capacity(self.runs.len());
        let mut end = self.points.len() - 1;
        for Run { degree, first, weights } in self.runs.into_iter().rev() {
            let form = if degree == 1 { Form::Polyline } else { Form::Bezier { degree } };
            let wraps = whole && closed && degree == 1;
            let points = coordinates(&self.points[first..=end - usize::from(wraps)]);
            let weights = (!weights.is_empty()).then_some(weights);
            pieces.push(Curve::assemble(form, dimension, points, weights, whole && closed)?);
            end = first;
        }
        if whole {
            return Ok(pieces.remove(0));
        }
        let path = Curve::path(pieces.into_iter().rev())?;
        if closed { path.with_closed(true) } else { Ok(path) }
    }
}

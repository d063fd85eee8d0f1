//! Arcs of circles and ellipses.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::{
    Curve, CurveError, Point,
    construct::{check_coordinates, expect_count},
    error::require,
    point::{dot, norm},
    span::distance,
};

/// The points `centre + cos(angle)·x_axis + sin(angle)·y_axis`, in any dimension.
///
/// Angles are in radians. The arc runs from `start` through `sweep`, which may be negative and
/// may be up to 1,000 turns. A whole number of turns gives a closed curve.
#[derive(Clone, Debug, PartialEq)]
pub struct EllipticalArc {
    centre: Point,
    axes: [Point; 2],
    start: f64,
    sweep: f64,
}

impl EllipticalArc {
    /// An arc of an ellipse. The axes are vectors from the centre, and need not be perpendicular.
    pub fn new(
        centre: impl Into<Point>,
        x_axis: impl Into<Point>,
        y_axis: impl Into<Point>,
        start: f64,
        sweep: f64,
    ) -> Result<Self, CurveError> {
        let (centre, axes): (Point, [Point; 2]) = (centre.into(), [x_axis.into(), y_axis.into()]);
        check_vectors(&centre, &axes)?;
        require(start.is_finite(), "the start angle", start, "finite")?;
        require(sweep.abs() <= 1000.0 * TAU, "the sweep", sweep, "finite and within ±1,000 turns")?;
        Ok(Self { centre, axes, start, sweep })
    }

    /// An arc of a circle in the plane of two directions. Angles run from the first towards the second.
    pub fn circular(
        centre: impl Into<Point>,
        radius: f64,
        plane: [impl Into<Point>; 2],
        start: f64,
        sweep: f64,
    ) -> Result<Self, CurveError> {
        let (centre, plane): (Point, [Point; 2]) = (centre.into(), plane.map(Into::into));
        check_radius(radius)?;
        let [x_axis, other] = directions(&centre, &plane)?;
        let y_axis = across(&x_axis, other).ok_or(CurveError::NoDirection { what: "a plane of parallel vectors" })?;
        Self::new(centre, x_axis.times(radius), y_axis.times(radius), start, sweep)
    }

    /// The arc that rounds a corner. It touches the two lines that leave the corner in these
    /// directions, and runs from the first to the second.
    ///
    /// Opposite directions make no corner, and give an arc of no length. Equal ones are an error.
    pub fn rounding_corner(
        corner: impl Into<Point>,
        sides: [impl Into<Point>; 2],
        radius: f64,
    ) -> Result<Self, CurveError> {
        let (corner, sides): (Point, [Point; 2]) = (corner.into(), sides.map(Into::into));
        check_radius(radius)?;
        let [first, second] = directions(&corner, &sides)?;
        let (apart, together) = (distance(&first, &second), norm(&first.clone().plus(1.0, &second)));
        let Some(inwards) = across(&first, second) else {
            require(apart > together, "the corner's angle", 0.0, "above 0")?;
            return Self::new(&corner, Point::zero(corner.len()), Point::zero(corner.len()), 0.0, 0.0);
        };
        let centre = corner.plus(radius * together / apart, &first).plus(radius, &inwards);
        Self::new(centre, inwards.times(-radius), first.times(-radius), 0.0, 2.0 * together.atan2(apart))
    }

    /// The arc exactly, as a chain of rational quadratics of at most a quarter turn each.
    pub fn to_curve(&self) -> Result<Curve, CurveError> {
        let spans = self.spans_of(FRAC_PI_2);
        let cosine = (self.sweep / spans as f64 / 2.0).cos();
        let weight = |index: usize| if index.is_multiple_of(2) { 1.0 } else { cosine };
        let points = (0..=2 * spans).map(|index| self.at(index, 2 * spans, 1.0 / weight(index), 0.0));
        Ok(Curve::bezier_chain(2, points)?.with_weights((0..=2 * spans).map(weight))?.closed_if(self.is_whole()))
    }

    /// The arc as a chain of cubics that stays within `tolerance` of it, with exact ends and end
    /// directions. Each covers at most a quarter turn.
    pub fn to_cubics(&self, tolerance: f64) -> Result<Curve, CurveError> {
        require(tolerance > 0.0, "the tolerance", tolerance, "above 0")?;
        let [x, y] = &self.axes;
        let radius = ((dot(x, x) + dot(y, y)) / 2.0 + ((dot(x, x) - dot(y, y)) / 2.0).hypot(dot(x, y))).sqrt();
        let least = 4.0 * f64::EPSILON * (radius + norm(&self.centre));
        if tolerance < least {
            return Err(CurveError::TooFine { name: "the tolerance", value: tolerance, least });
        }
        // Up to a quarter turn, a cubic strays by under 2/27·(angle/4)⁶·1.01 of the radius.
        let spans = self.spans_of((4.0 * (13.3 * tolerance / radius).powf(1.0 / 6.0)).min(FRAC_PI_2));
        let handle = 4.0 / 3.0 * (self.sweep / spans as f64 / 4.0).tan();
        let points =
            (0..=3 * spans).map(|index| self.at((index + 1) / 3, spans, 1.0, [0.0, handle, -handle][index % 3]));
        Ok(Curve::bezier_chain(3, points)?.closed_if(self.is_whole()))
    }

    fn spans_of(&self, most: f64) -> usize {
        (self.sweep.abs() / most - 1e-9).ceil().max(1.0) as usize
    }

    fn is_whole(&self) -> bool {
        let turns = self.sweep.abs() / TAU;
        self.sweep.abs() > PI && (turns - turns.round()).abs() <= 1e-12 * turns
    }

    /// The point `outwards` radii from the centre and `onwards` along the tangent, after `step` of `steps`.
    fn at(&self, step: usize, steps: usize, outwards: f64, onwards: f64) -> Point {
        let step = if self.is_whole() { step % steps } else { step };
        let (sine, cosine) = (self.start % TAU + self.sweep * (step as f64 / steps as f64)).sin_cos();
        let offset = self.axes[0].clone().times(outwards * cosine - onwards * sine);
        offset.plus(outwards * sine + onwards * cosine, &self.axes[1]).plus(1.0, &self.centre)
    }
}

impl Curve {
    /// The exact arc `centre + cos(angle)·x_axis + sin(angle)·y_axis`, from `start` through
    /// `sweep` radians. [`EllipticalArc`] has more ways to make one.
    pub fn elliptical_arc(
        centre: impl Into<Point>,
        x_axis: impl Into<Point>,
        y_axis: impl Into<Point>,
        start: f64,
        sweep: f64,
    ) -> Result<Self, CurveError> {
        EllipticalArc::new(centre, x_axis, y_axis, start, sweep)?.to_curve()
    }

    /// The exact, closed ellipse with these two vectors from its centre as axes.
    pub fn ellipse(
        centre: impl Into<Point>,
        x_axis: impl Into<Point>,
        y_axis: impl Into<Point>,
    ) -> Result<Self, CurveError> {
        Self::elliptical_arc(centre, x_axis, y_axis, 0.0, TAU)
    }
}

fn check_radius(radius: f64) -> Result<(), CurveError> {
    require((0.0..=Curve::MAX_COORDINATE).contains(&radius), "the radius", radius, "from 0 to 1e100")
}

fn check_vectors(point: &Point, vectors: &[Point; 2]) -> Result<(), CurveError> {
    if point.is_empty() {
        return Err(CurveError::NoCoordinates);
    }
    vectors.iter().try_for_each(|vector| expect_count("coordinates per vector", point.len(), vector.len()))?;
    check_coordinates(&[&**point, &*vectors[0], &*vectors[1]].concat(), point.len())
}

fn directions(point: &Point, vectors: &[Point; 2]) -> Result<[Point; 2], CurveError> {
    check_vectors(point, vectors)?;
    let unit = |vector: &Point| vector.unit().ok_or(CurveError::NoDirection { what: "a vector of length 0" });
    Ok([unit(&vectors[0])?, unit(&vectors[1])?])
}

/// The direction at right angles to one unit vector, on the side of another.
fn across(axis: &Point, other: Point) -> Option<Point> {
    let without_axis = |vector: Point| vector.clone().plus(-dot(&vector, axis), axis);
    // The second pass removes what rounding left of the axis.
    Some(without_axis(without_axis(other))).filter(|rest| norm(rest) > 1e-14)?.unit()
}

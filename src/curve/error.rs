//! Why a curve was refused.

use super::{Curve, Family};

/// Why a curve could not be made, changed or measured. Indices count from 0, and the wording of
/// its texts may change.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum CurveError {
    #[error("this {family} curve needs at least {needed} points{}, but has {found}", reason_for_count(*family))]
    TooFewPoints { family: Family, needed: usize, found: usize },
    #[error("{points} points leave {left_over} over: after the first {first}, each span takes {step} more")]
    PointsLeftOver { points: usize, left_over: usize, first: usize, step: usize },
    #[error("point {index} has {found} coordinates, where {expected} are expected")]
    MixedDimensions { index: usize, expected: usize, found: usize },
    #[error("a point needs at least one coordinate")]
    NoCoordinates,
    #[error("point {index} has the coordinate {value:e}, which is not a finite number within ±{limit:e}", limit = Curve::MAX_COORDINATE)]
    CoordinateOutOfRange { index: usize, value: f64 },
    #[error("degree {degree} is outside the range {least} to {most}", most = Curve::MAX_DEGREE)]
    DegreeOutOfRange { degree: usize, least: usize },
    #[error("expected {expected} {what}, found {found}")]
    WrongCount { what: &'static str, expected: usize, found: usize },
    #[error("knot {index} is {value}: knots must be finite and never decrease")]
    BadKnot { index: usize, value: f64 },
    #[error("the domain is empty: the knots at its two ends are both {knot}")]
    EmptyDomain { knot: f64 },
    #[error("weight {index} is {value}: weights must be positive and finite")]
    BadWeight { index: usize, value: f64 },
    #[error("the largest weight is {ratio:e} times the smallest, and the limit is {limit:e}", limit = Curve::MAX_WEIGHT_RATIO)]
    WeightsTooFarApart { ratio: f64 },
    #[error("bias {bias} with tension {tension} makes the beta-spline divide by zero")]
    SingularBeta { bias: f64, tension: f64 },
    #[error("{name} is {value:?}, but must be {requirement}")]
    BadParameter { name: &'static str, value: f64, requirement: &'static str },
    #[error("a {family} curve has no {property}")]
    NotInFamily { family: Family, property: &'static str },
    #[error("the curve cannot be closed: its ends are {gap:e} apart")]
    EndsDoNotMeet { gap: f64 },
    #[error("a path needs at least one piece")]
    EmptyPath,
    #[error("there is no {what} {index}: the curve has {count}")]
    IndexOutOfRange { what: &'static str, index: usize, count: usize },
    #[error("{what} is too large for f64")]
    Overflow { what: &'static str },
    #[error("{what} has no direction")]
    NoDirection { what: &'static str },
    #[error("about {requested:.3e} points are too many: the limit is {limit}", limit = Curve::MAX_SAMPLES)]
    TooManySamples { requested: f64 },
    #[error("{name} is {value:e}, which is finer than f64 can hold here: the least is {least:.1e}")]
    TooFine { name: &'static str, value: f64, least: f64 },
    #[error("unknown type {name:?}: the types are {}", Family::ALL.map(Family::name).join(", "))]
    UnknownFamily { name: String },
    #[error("a {family} curve needs the field `{field}`")]
    MissingField { family: Family, field: &'static str },
    #[error("a {family} curve has no field `{field}`: its own are {}", family.fields().join(", "))]
    ForeignField { family: Family, field: &'static str },
    #[error(
        "the value {name:?} has {found} numbers, but needs one for each curve ({curves}) or control point ({points})"
    )]
    WrongValueCount { name: String, found: usize, curves: usize, points: usize },
    #[error("the value {name:?} holds {value:e}, which is not a finite number within ±{limit:e}", limit = Curve::MAX_COORDINATE)]
    ValueOutOfRange { name: String, value: f64 },
    #[error("the value {name:?} is given twice")]
    RepeatedValue { name: String },
    #[error("a curve has {found} dimensions, and only curves of up to 3 can be intersected")]
    TooManyDimensions { found: usize },
    #[error("curve {index} does not lie in the xy plane or at one z, so it has no offset")]
    NotLevel { index: usize },
    #[error("unknown corners {name:?}: they are round, miter or bevel")]
    UnknownCorners { name: String },
    #[error("the offsets of several curves coincide near {near:?}: remove the overlap, or raise the tolerance")]
    OffsetsCoincide { near: [f64; 2] },
    #[error("curve {index}: {error}")]
    InCurve { index: usize, error: Box<CurveError> },
}

fn reason_for_count(family: Family) -> &'static str {
    if matches!(family, Family::Bezier | Family::Nurbs) { " for its degree" } else { "" }
}

/// Refuses a parameter unless it `holds`.
pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    requirement: &'static str,
) -> Result<(), CurveError> {
    if holds { Ok(()) } else { Err(CurveError::BadParameter { name, value, requirement }) }
}

//! Why a scene could not be changed, tessellated or drawn.

use super::CurveId;
use crate::CurveError;

pub(super) const MAX_COORDINATE: f64 = 1e30;

/// Why a scene could not be changed, tessellated or drawn. The wording of its texts may change.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum Error {
    #[error(transparent)]
    Curve(#[from] CurveError),
    #[error("{0:?} is not in this scene: it was removed, or belongs to another")]
    StaleId(CurveId),
    #[error("a curve of {dimension} dimensions cannot be drawn: the limit is 3")]
    TooManyDimensions { dimension: usize },
    #[error("the coordinate {value:e} cannot be drawn: the limit is ±{MAX_COORDINATE:e}")]
    TooFarOut { value: f64 },
    #[error("{name} is {value:?}, but must be {requirement}")]
    BadSetting { name: &'static str, value: f64, requirement: &'static str },
    #[error("the camera is unusable: {reason}")]
    BadCamera { reason: &'static str },
    #[error("{requested} {what} are too many: the limit is {limit}")]
    OverLimit { what: &'static str, requested: u64, limit: u64 },
    #[error("the tolerance {tolerance:e} is finer than {precision} can hold here: the least is {least:.1e}")]
    ToleranceUnreachable { tolerance: f64, least: f64, precision: &'static str },
    #[error("the vertex budget of {budget} is too small: one segment per visible span takes {needed}")]
    BudgetTooSmall { budget: u64, needed: u64 },
    #[error("this does not work for a live curve: {reason}")]
    NotLive { reason: &'static str },
    #[error("SPLINECAST_BACKEND is {name:?}, but must be auto, gpu or cpu")]
    UnknownBackend { name: String },
    #[error("{name:?} is none of {}", known.join(", "))]
    UnknownName { name: String, known: &'static [&'static str] },
    #[error("{name:?} is not a colour map. These are, each also with _r to reverse it: {known}")]
    UnknownColormap { name: String, known: String },
    #[error(
        "triangles and native lines cannot show values, cuts, density, shading or occlusion: draw smooth lines with tiles"
    )]
    NeedsTiles,
    #[error("no usable GPU adapter: {reason}")]
    NoAdapter { reason: String },
    #[error("the GPU is out of memory")]
    OutOfMemory,
    #[error("there is not enough memory for the picture: {} MiB more were refused", bytes.div_ceil(1 << 20))]
    OutOfHostMemory { bytes: u64 },
    #[error("the GPU device was lost: {reason}")]
    DeviceLost { reason: String },
    #[error("the GPU refused the work: {reason}")]
    Gpu { reason: String },
    #[error("there is no value {name:?}: {}", listed(known))]
    UnknownValue { name: String, known: Vec<String> },
    #[error("the work was interrupted")]
    Interrupted,
}

fn listed(names: &[String]) -> String {
    const SHOWN: usize = 50;
    let shown = names.iter().take(SHOWN).map(|name| format!("{name:?}")).collect::<Vec<String>>().join(", ");
    match names.len() {
        0 => "the curves have none".into(),
        1..=SHOWN => format!("the curves have {shown}"),
        count => format!("the curves have {shown} and {} more", count - SHOWN),
    }
}

/// Refuses a setting unless it `holds`.
pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: impl Into<f64>,
    requirement: &'static str,
) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::BadSetting { name, value: value.into(), requirement }) }
}

/// Refuses a count above its limit.
pub(crate) fn at_most(limit: u64, what: &'static str, requested: u64) -> Result<(), Error> {
    if requested <= limit { Ok(()) } else { Err(Error::OverLimit { what, requested, limit }) }
}

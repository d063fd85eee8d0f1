//! What a document's coordinates measure.

use serde::{Deserialize, Serialize};

use super::geo::map::Map;
use crate::DateScale;

/// What a file says about one axis of its coordinates.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Axis {
    /// Its name, such as a table's header, without the unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Its own unit as the file writes it, where the axes share no [unit of length](super::Document::units).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// How its numbers count time, if they came from dates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dates: Option<DateScale>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Coordinates {
    pub axes: Vec<Axis>,
    pub map: Option<Map>,
    /// Whether the user said that the curves are series.
    pub is_series: bool,
}

//! The end of a range, which may be a date.

use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};
use serde_json::Value;

use crate::DateScale;

/// Its numbers are seconds since 1970.
const UNIX: DateScale = DateScale::new(0.0, 1.0);

/// The end of a range. It parses from a number, or from a date in ISO 8601, which is in UTC unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    /// A number in the units of its value or axis.
    Number(f64),
    /// A moment, in seconds since 1970. [`Picture::resolved`](super::Picture::resolved) finds its number.
    Date(f64),
}

impl From<f64> for Bound {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<Bound> for f64 {
    fn from(bound: Bound) -> Self {
        let (Bound::Number(number) | Bound::Date(number)) = bound;
        number
    }
}

impl FromStr for Bound {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim();
        if let Ok(number) = text.parse() {
            return Ok(Self::Number(number));
        }
        UNIX.parse(text)
            .map(Self::Date)
            .ok_or_else(|| format!("{text:?} is neither a number nor a date such as 2024-12-31"))
    }
}

impl Serialize for Bound {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Date(seconds) => serializer.serialize_str(&UNIX.format(seconds)),
            Self::Number(number) => serializer.serialize_f64(number),
        }
    }
}

impl<'de> Deserialize<'de> for Bound {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::String(text) => text.parse().map_err(D::Error::custom),
            number => f64::deserialize(number).map(Self::Number).map_err(D::Error::custom),
        }
    }
}

//! The jump in a column at which a curve ends.

use std::{fmt, str::FromStr};

use crate::io::{
    FileError,
    dates::duration_in_seconds,
    error::{Result, malformed, quoted},
    text::number,
};

/// The most that a column may change from one row of a curve to the next. It parses from `COLUMN=MOST`, where
/// MOST is a number, or a duration such as `90s`, `10min`, `1h30m` or `2d`.
///
/// ```
/// let limit: splinecast::io::GapLimit = "time=10min".parse()?;
/// assert_eq!((limit.column.as_str(), limit.most, limit.is_duration), ("time", 600.0, true));
/// # Ok::<(), splinecast::io::FileError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GapLimit {
    /// The column's header, or its number from 1.
    pub column: String,
    /// The limit is in the column's own numbers, or in seconds for a duration or a column of dates.
    pub most: f64,
    /// Whether it was given with a unit of time.
    pub is_duration: bool,
}

impl FromStr for GapLimit {
    type Err = FileError;

    fn from_str(text: &str) -> Result<Self> {
        let parsed = || -> Option<Self> {
            let (column, most) = text.rsplit_once('=').filter(|(column, _)| !column.trim().is_empty())?;
            let plain: Option<f64> = number(most.trim());
            let most: f64 = plain.or_else(|| duration_in_seconds(most.trim())).filter(|&most| most >= 0.0)?;
            Some(Self { column: column.trim().into(), most, is_duration: plain.is_none() })
        };
        let advice = "is not a column with its longest step, such as time=10min or frame=3";
        parsed().ok_or_else(|| malformed(format!("{} {advice}", quoted(text))))
    }
}

impl fmt::Display for GapLimit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}={}{}", self.column, self.most, if self.is_duration { "s" } else { "" })
    }
}

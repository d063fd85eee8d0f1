//! Numbers that stand for dates.

const DAY: f64 = 86_400.0;
const YEAR: f64 = 365.2425 * DAY;

/// How the numbers of a value or an axis count time: number n is the Unix second `origin + unit * n`.
///
/// ```
/// let days = splinecast::DateScale::new(1_767_225_600.0, 86_400.0);
/// assert_eq!(days.to_unix(1.5), 1_767_355_200.0);
/// assert_eq!(days.from_unix(1_767_355_200.0), 1.5);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(any(feature = "io", feature = "serde"), derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(any(feature = "io", feature = "serde"), serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct DateScale {
    /// The moment that 0 stands for, in seconds since the start of 1970 in UTC.
    pub origin: f64,
    /// The seconds that 1 more stands for.
    pub unit: f64,
    /// Whether the data gave times of day only, which are then counted on the first days of 1970.
    #[cfg_attr(any(feature = "io", feature = "serde"), serde(default, rename = "time_of_day"))]
    #[cfg_attr(any(feature = "io", feature = "serde"), serde(skip_serializing_if = "std::ops::Not::not"))]
    pub is_time_of_day: bool,
}

impl DateScale {
    /// Dates that are counted from the Unix second `origin`, in steps of `unit` seconds.
    pub const fn new(origin: f64, unit: f64) -> Self {
        Self { origin, unit, is_time_of_day: false }
    }

    /// The scale for dates between two Unix seconds. It counts years, such as 2024.5, if they span two or
    /// more. Otherwise it counts from the earliest: days if they span two or more, or else seconds.
    pub fn spanning(earliest: f64, latest: f64) -> Self {
        match latest - earliest {
            span if span >= 2.0 * YEAR => Self::new(-1970.0 * YEAR, YEAR),
            span if span >= 2.0 * DAY => Self::new(earliest, DAY),
            _ => Self::new(earliest, 1.0),
        }
    }

    /// The Unix second that a number stands for.
    pub fn to_unix(self, number: f64) -> f64 {
        self.origin + self.unit * number
    }

    /// The number that stands for a Unix second.
    pub fn from_unix(self, seconds: f64) -> f64 {
        (seconds - self.origin) / self.unit
    }

    /// What the numbers of a [`spanning`](Self::spanning) scale count, for a notice.
    #[cfg(feature = "io")]
    pub(crate) fn counts(self) -> &'static str {
        match self.unit {
            YEAR => "years, such as 2024.5",
            DAY => "days since the earliest",
            _ => "seconds since the earliest",
        }
    }
}

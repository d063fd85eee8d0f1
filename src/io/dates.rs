//! Dates as ISO 8601, and the values that hold them.

use jiff::{
    SignedDuration, Span,
    civil::{DateTime, Time, datetime},
    fmt::temporal::Pieces,
};

use super::{Document, error::Result};
use crate::{
    Curve, DateScale,
    curve::{tags::set_dates, values::widened},
};

pub(super) const EPOCH: DateTime = datetime(1970, 1, 1, 0, 0, 0, 0);

/// Reads `10min` or `P1DT2H`. A day has 24 hours, and months and years have no one length.
pub(crate) fn duration_in_seconds(text: &str) -> Option<f64> {
    let span: Span = text.parse().ok().filter(|span: &Span| span.get_years() == 0 && span.get_months() == 0)?;
    // `Span::total` would bring its time zones into the wasm.
    let counts =
        [span.get_days().into(), span.get_hours().into(), span.get_minutes(), span.get_seconds()].map(i128::from);
    let seconds = (((i128::from(span.get_weeks()) * 7 + counts[0]) * 24 + counts[1]) * 60 + counts[2]) * 60 + counts[3];
    let parts = [span.get_milliseconds(), span.get_microseconds(), span.get_nanoseconds()];
    Some(parts.into_iter().fold(seconds, |sum, part| sum * 1000 + i128::from(part)) as f64 / 1e9)
}

/// The Unix second of a date, or of a date and a time, in ISO 8601. Without an offset it is taken as UTC.
pub(super) fn iso_seconds(text: &str) -> Option<f64> {
    let pieces = Pieces::parse(text).ok()?;
    let local = pieces.date().to_datetime(pieces.time().unwrap_or(Time::midnight()));
    let offset: i32 = pieces.to_numeric_offset().map_or(0, |offset| offset.seconds());
    Some(local.duration_since(EPOCH).as_secs_f64() - f64::from(offset))
}

impl DateScale {
    /// The number for a date in ISO 8601, such as `2026-03`, `2026-03-01` or `2026-03-01T10:00+01:00`, or for
    /// a time such as `10:00` on a scale of times of day. A bare number is no date.
    ///
    /// ```
    /// let days = splinecast::DateScale::new(0.0, 86_400.0);
    /// assert_eq!(days.parse("1970-01-03T12:00"), Some(2.5));
    /// assert_eq!([days.format(2.0), days.format(2.5)], ["1970-01-03", "1970-01-03T12:00:00"]);
    /// ```
    pub fn parse(self, text: &str) -> Option<f64> {
        let text: &str = text.trim();
        let seconds: f64 = if self.is_time_of_day {
            let time: Time = text.parse().ok().filter(|_| text.contains(':'))?;
            let seconds = time.duration_since(Time::midnight()).as_secs_f64();
            // Long before the start, it means the next day, as in data that runs past midnight.
            if self.origin - seconds > 43_200.0 { seconds + 86_400.0 } else { seconds }
        } else if text.get(4..5) == Some("-") {
            iso_seconds(text).or_else(|| iso_seconds(&format!("{text}-01")))?
        } else {
            return None;
        };
        Some(self.from_unix(seconds))
    }

    /// The date that a number stands for, in ISO 8601 and UTC, to the millisecond. Midnight is left out.
    /// A number outside the calendar stays a number.
    pub fn format(self, number: f64) -> String {
        let milliseconds = (self.to_unix(number) * 1e3).round();
        match EPOCH.checked_add(SignedDuration::from_millis(milliseconds as i64)) {
            Ok(_) if milliseconds.is_nan() => number.to_string(),
            Ok(moment) if self.is_time_of_day => moment.time().to_string(),
            Ok(moment) if moment.time() == Time::midnight() => moment.date().to_string(),
            Ok(moment) => moment.to_string(),
            Err(_) => number.to_string(),
        }
    }
}

impl Document {
    /// Takes a value from Unix seconds to the scale that suits its range, and marks it as dates.
    pub(super) fn count_dates(&mut self, name: &str) -> Result<()> {
        let pieces = self.items.iter().flat_map(|item| item.curve.pieces());
        let range = pieces.filter_map(|piece| piece.values(name)).fold(None, widened);
        let Some([earliest, latest]) = range else { return Ok(()) };
        let scale = DateScale::spanning(earliest, latest);
        self.note(format!("the times in {name:?} are taken as {}", scale.counts()));
        self.recount_dates(name, scale, |_| Some(DateScale::new(0.0, 1.0)))
    }

    /// Takes a value to a scale, on the curves for which `old_scale` gives another.
    pub(super) fn recount_dates(
        &mut self,
        name: &str,
        scale: DateScale,
        old_scale: impl Fn(&Curve) -> Option<DateScale>,
    ) -> Result<()> {
        let mut changed: Vec<&mut Curve> = Vec::new();
        let mut curves: Vec<Curve> = Vec::new();
        for item in &mut self.items {
            let Some(old) = old_scale(&item.curve).filter(|_| item.curve.dates(name) != Some(scale)) else { continue };
            curves.push(item.curve.with_value_changed(name, |number| scale.from_unix(old.to_unix(number))));
            changed.push(&mut item.curve);
        }
        set_dates(&mut curves, name, scale)?;
        changed.into_iter().zip(curves).for_each(|(place, curve)| *place = curve);
        Ok(())
    }
}

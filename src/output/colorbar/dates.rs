//! Round dates and times along a bar or an axis, in UTC.

use jiff::{Timestamp, civil::Date, tz::TimeZone};

use super::ticks::{self, Label, Tick};
use crate::DateScale;

const MINUTE: f64 = 60.0;
const HOUR: f64 = 3600.0;
const DAY: f64 = 86_400.0;
const MONTH: f64 = 365.2425 / 12.0 * DAY;
/// A Monday, from which weeks count.
const MONDAY: f64 = 4.0 * DAY;

/// Each unit of time, with the multiples of it that are round.
const STEPS: [(f64, &[u32]); 5] = [
    (1.0, &[1, 2, 5, 10, 15, 30]),
    (MINUTE, &[1, 2, 5, 10, 15, 30]),
    (HOUR, &[1, 2, 3, 6, 12]),
    (DAY, &[1, 2, 7, 14]),
    (MONTH, &[1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12_000, 24_000, 60_000]),
];

/// Ticks at least `spacing` of the range apart, and `name` with whatever they all leave out.
pub(crate) fn ticks(range: [f64; 2], spacing: f64, scale: DateScale, name: &str) -> (Vec<Tick>, String) {
    let [start, end] = range.map(|number| scale.to_unix(number));
    let (low, high) = (start.min(end), start.max(end));
    if written(low, true, Last::Day).is_none() || written(high, true, Last::Day).is_none() {
        return (ticks::linear(range, spacing), name.into());
    }
    let least = (high - low) * spacing.max(0.01);
    if least < 0.5 {
        let second = low.floor();
        let since = written(second, !scale.is_time_of_day, Last::Second).unwrap_or_default();
        return (ticks::linear([start - second, end - second], spacing), format!("{name} (seconds after {since})"));
    }
    let mut steps = STEPS.iter().flat_map(|&(unit, counts)| counts.iter().map(move |&count| (unit, count)));
    let (unit, count) = steps.find(|&(unit, count)| unit * f64::from(count) >= least).unwrap_or((MONTH, 60_000));
    let step = unit * f64::from(count);
    let moments: Vec<f64> = if unit == MONTH {
        let [first, last] = [low, high].map(|seconds| (seconds / MONTH) as i32 + 12 * 1970);
        (first - 2..=last + 2).filter(|month| month % count as i32 == 0).filter_map(start_of_month).collect()
    } else {
        let multiples = ((low - MONDAY) / step).floor() as i64..=((high - MONDAY) / step).ceil() as i64;
        multiples.map(|multiple| MONDAY + multiple as f64 * step).collect()
    };
    let text = |seconds: f64| match step {
        _ if step >= 12.0 * MONTH => written(seconds, true, Last::Year),
        _ if step >= MONTH => written(seconds, true, Last::Month),
        _ if !scale.is_time_of_day && seconds % DAY == 0.0 => written(seconds, true, Last::Day),
        MINUTE.. => written(seconds, false, Last::Minute),
        _ => written(seconds, false, Last::Second),
    };
    let within = || moments.iter().copied().filter(|seconds| (low..=high).contains(seconds));
    let tick = |seconds: f64| -> Option<Tick> {
        let label = Label { text: text(seconds)?, exponent: String::new() };
        Some(Tick { share: (seconds - start) / (end - start), label })
    };
    let shows_date = scale.is_time_of_day || within().any(|seconds| seconds % DAY == 0.0);
    let day = written(low.midpoint(high), true, Last::Day).filter(|_| !shows_date);
    (within().filter_map(tick).collect(), day.map_or(name.into(), |day| format!("{name} ({day})")))
}

/// One of a row of moments that are `step` apart, with the digits that tell it from the next.
pub(crate) fn moment_label(moment: f64, step: f64, scale: Option<DateScale>) -> String {
    let date = scale.and_then(|scale| {
        let last = match step * scale.unit {
            DAY.. if !scale.is_time_of_day => Last::Day,
            MINUTE.. => Last::Minute,
            1.0.. => Last::Second,
            _ => Last::Millisecond,
        };
        written(scale.to_unix(moment), !scale.is_time_of_day, last)
    });
    let decimals = if step > 0.0 { (-step.log10().floor()).clamp(0.0, 17.0) as usize } else { 0 };
    date.unwrap_or_else(|| format!("{moment:.decimals$}").replace('-', "−"))
}

/// Months count from January of the year 0.
fn start_of_month(month: i32) -> Option<f64> {
    let date = Date::new(month.div_euclid(12).try_into().ok()?, month.rem_euclid(12) as i8 + 1, 1).ok()?;
    Some(TimeZone::UTC.to_timestamp(date.into()).ok()?.as_second() as f64)
}

/// The last field that is written, as the length of what follows it in `2024-02-28T18:00:00.000Z`.
enum Last {
    Year = 20,
    Month = 17,
    Day = 14,
    Minute = 8,
    Second = 5,
    Millisecond = 1,
}

/// `None` beyond the calendar.
fn written(seconds: f64, has_date: bool, last: Last) -> Option<String> {
    let moment =
        Timestamp::from_millisecond(Some(seconds * 1e3).filter(|time| time.is_finite())?.round() as i64).ok()?;
    let whole = format!("{moment:.3}").replace('T', " ");
    let start = if has_date { 0 } else { whole.find(' ')? + 1 };
    Some(whole.get(start..whole.len() - last as usize)?.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_fall_on_round_dates_and_say_what_they_leave_out() {
        // 2024-02-28, a Wednesday, at midnight.
        let scale = DateScale::new(1_709_078_400.0, DAY);
        for (days, expected) in [
            ([0.0, 3000.0], "2026 2028 2030 2032, t"),
            ([0.0, 200.0], "2024-03 2024-05 2024-07 2024-09, t"),
            ([0.0, 20.0], "2024-03-04 2024-03-11 2024-03-18, t"),
            ([0.7, 1.6], "18:00 2024-02-29 06:00 12:00, t"),
            ([0.5, 0.53], "12:00 12:10 12:20 12:30 12:40, t (2024-02-28)"),
            ([0.0, 1.0 / DAY], "0.0 0.2 0.4 0.6 0.8 1.0, t (seconds after 2024-02-28 00:00:00)"),
            ([0.0, 1e9], "0 2×10 4×10 6×10 8×10 1×10, t"),
        ] {
            let (ticks, name) = ticks(days, 0.19, scale, "t");
            let words: Vec<String> = ticks.into_iter().map(|tick| tick.label.text).collect();
            assert_eq!(format!("{}, {name}", words.join(" ")), expected);
        }
    }
}

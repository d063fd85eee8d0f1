//! Dates and times as an axis.

use jiff::civil::Date;
use smallvec::SmallVec;

use crate::io::dates::{EPOCH, iso_seconds};

const DAY: f64 = 86_400.0;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

pub(super) fn is_date(text: &str) -> bool {
    seconds(text, true).or_else(|| seconds(text, false)).is_some()
}

/// Whether a date is a time without a day.
pub(super) fn is_time_of_day(text: &str) -> bool {
    text.split_once(':').is_some_and(|(hour, _)| hour.len() <= 2)
}

/// Seconds since 1970 for a date, a date and a time, or a time alone. `day_first` settles 01/02/2024.
pub(super) fn seconds(text: &str, day_first: bool) -> Option<f64> {
    if !(5..=48).contains(&text.len()) {
        return None;
    } else if text.as_bytes()[4] == b'-'
        && let Some(seconds) = iso_seconds(text)
    {
        return Some(seconds);
    }
    let Some(colon) = text.find(':') else { return Some(days(text, day_first)? * DAY) };
    let date = text[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit());
    let time = time_of_day(&text[date.len()..])?;
    if date.is_empty() {
        Some(time)
    } else {
        Some(days(date.trim_end_matches(['T', ' ', ',']), day_first)? * DAY + time)
    }
}

fn days(text: &str, day_first: bool) -> Option<f64> {
    let parts: SmallVec<[&str; 4]> = text.split(['-', '/', '.', ' ', ',']).filter(|part| !part.is_empty()).collect();
    let named = |part: &str| {
        let is_month = |month: &&str| {
            part.len() >= 3 && month.get(..part.len()).is_some_and(|start| start.eq_ignore_ascii_case(part))
        };
        MONTHS.iter().position(is_month).map(|index| index as i8 + 1)
    };
    // Spaces and commas between bare numbers separate columns.
    let marks = ['-', '/', '.'].into_iter().filter(|&mark| text.contains(mark)).count();
    let is_bare = parts.iter().all(|part| named(part).is_none());
    if (is_bare && (marks != 1 || text.contains([' ', ',']))) || text.starts_with('-') {
        return None;
    }
    let (year, month, day) = match *parts {
        [year, month] if year.len() == 4 && month.len() == 2 && !text.contains('.') => (year, month, "1"),
        [month, year] if named(month).is_some() || (month.len() <= 2 && year.len() == 4) => (year, month, "1"),
        [year, month, day] if year.len() == 4 && named(year).is_none() => (year, month, day),
        [month, day, year] if named(month).is_some() => (year, month, day),
        [day, month, year] if day_first || named(month).is_some() || text.contains('.') => (year, month, day),
        [month, day, year] => (year, month, day),
        _ => return None,
    };
    // Between bare numbers and hyphens, a short year could as well come first. Excel writes Mar-58.
    let may_be_short: bool = if text.contains('-') { !is_bare } else { parts.len() == 3 };
    let year: i16 = match (year.len(), year.parse().ok()?) {
        (4, year @ 1..) => year,
        (2, short @ 0..) if may_be_short => short + if short < 50 { 2000 } else { 1900 },
        _ => return None,
    };
    let month: i8 = named(month).or(month.parse().ok())?;
    Some(Date::new(year, month, day.parse().ok()?).ok()?.duration_since(EPOCH.date()).as_secs_f64() / DAY)
}

fn time_of_day(text: &str) -> Option<f64> {
    let (clock, suffix) =
        text.split_at(text.find(|letter| !matches!(letter, '0'..='9' | ':' | '.' | ',')).unwrap_or(text.len()));
    let number = |part: &str| part.parse().or_else(|_| part.replace(',', ".").parse()).ok();
    let parts: SmallVec<[f64; 3]> = clock.split(':').map(number).collect::<Option<_>>()?;
    let (hour, minute, second) = match *parts {
        [hour, minute] if !clock.contains(',') => (hour, minute, 0.0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let hour = match suffix.trim().to_ascii_lowercase().as_str() {
        "" | "z" | "utc" | "gmt" => hour,
        "am" => hour % 12.0,
        "pm" => hour % 12.0 + 12.0,
        zone => {
            let digits = zone.strip_prefix(['+', '-'])?.replace(':', "");
            let offset: u16 = format!("{digits:0<4}").parse().ok()?;
            hour - (f64::from(offset / 100) + f64::from(offset % 100) / 60.0)
                * if zone.starts_with('-') { -1.0 } else { 1.0 }
        }
    };
    (parts[0] <= 24.0 && minute < 60.0 && second < 61.0).then_some(hour * 3600.0 + minute * 60.0 + second)
}

/// A time without a date that falls by more than half a day is on the next day.
pub(super) fn passes_midnight(last: f64, time: f64) -> bool {
    last <= DAY && time >= 0.0 && last - time > DAY / 2.0
}

pub(super) fn run_past_midnight<'a>(times: impl Iterator<Item = &'a mut f64>) {
    let (mut last, mut days): (f64, f64) = (0.0, 0.0);
    for time in times.filter(|time| (0.0..=DAY).contains(*time)) {
        days += f64::from(passes_midnight(std::mem::replace(&mut last, *time), *time));
        *time += days * DAY;
    }
}

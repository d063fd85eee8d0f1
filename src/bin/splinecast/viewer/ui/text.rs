//! Numbers and curves in words.

use std::time::Duration;

use splinecast::{Curve, DateScale, Family};

use crate::report::plain;

/// With commas between the thousands.
pub fn count(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}

/// Such as "1 curve" and "1,200 curves".
pub fn curves(number: usize) -> String {
    format!("{} curve{}", count(number as u64), if number == 1 { "" } else { "s" })
}

/// To six significant digits.
pub fn number(value: f64) -> String {
    rounded(value, 6)
}

/// A number, or the date that it stands for.
pub fn number_or_date(value: f64, dates: Option<DateScale>) -> String {
    dates.map_or_else(|| number(value), |dates| dates.format(value))
}

/// Such as "time = 2026-03-01T10:00".
pub fn value(name: &str, value: f64, dates: Option<DateScale>) -> String {
    format!("{} = {}", plain(&format!("{name:.24}")), number_or_date(value, dates))
}

/// With as many significant digits as fit into so many letters.
pub fn short(value: f64, letters: usize) -> String {
    let mut texts = (1..=letters.min(7)).rev().flat_map(|digits| {
        let decimal = rounded(value, digits);
        let scientific = format!("{:e}", decimal.parse().unwrap_or(value));
        [decimal, scientific]
    });
    let fits = |text: &String| text.len() <= letters;
    texts.find(fits).unwrap_or_else(|| rounded(value, 1))
}

fn rounded(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.0$e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

pub fn length(value: f64, units: Option<&str>) -> String {
    let prefixed = [(1e3, "km"), (1.0, "m"), (1e-3, "mm"), (1e-6, "µm"), (1e-9, "nm")];
    match (units, prefixed.into_iter().find(|&(factor, _)| value >= 0.999_999 * factor)) {
        (Some("m"), Some((factor, name))) => format!("{} {name}", number(value / factor)),
        (Some(units), _) => format!("{} {units}", number(value)),
        (None, _) => number(value),
    }
}

pub fn time(duration: Duration) -> String {
    format!("{:.2} ms", 1e3 * duration.as_secs_f64())
}

/// Such as "Closed rational Bézier, degree 2".
pub fn kind(curve: &Curve) -> String {
    let family = match curve.family() {
        Family::Bezier if curve.weights().is_some() => "rational Bézier".into(),
        Family::Bezier => "Bézier".into(),
        Family::Hermite => "Hermite".into(),
        Family::BSpline => "B-spline".into(),
        Family::CatmullRom => "Catmull-Rom".into(),
        Family::Beta => "beta-spline".into(),
        Family::Nurbs => "NURBS".into(),
        Family::Path => format!("path of {} pieces", curve.pieces().len()),
        other => other.to_string(),
    };
    let mut words = format!("{}{family}, degree {}", if curve.is_closed() { "closed " } else { "" }, curve.degree());
    words[..1].make_ascii_uppercase();
    words
}

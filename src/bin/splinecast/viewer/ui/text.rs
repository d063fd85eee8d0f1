//! Numbers and curves in words.

use std::time::Duration;

use splinecast::{Curve, Family};

/// With commas between the thousands.
pub fn count(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}

/// To six significant digits.
pub fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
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

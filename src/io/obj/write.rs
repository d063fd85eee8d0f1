//! Writing polylines as `l`, dots as `p` and other curves as B-splines.

use std::io::Write;

use crate::{
    Curve, Family, Stroke,
    io::{
        Document,
        error::Result,
        text::{write_number, write_numbers},
    },
};

/// The format cannot say whether a curve is closed. Readers take a line whose ends meet for closed and
/// any other curve for open, and these comments stand before the exceptions.
pub(super) const OPEN: &str = "# splinecast: open";
pub(super) const CLOSED: &str = "# splinecast: closed";

pub(in crate::io) fn write(document: &Document, out: &mut impl Write) -> Result<Vec<crate::Message>> {
    let (document, mut notices) = document.in_space()?;
    let (mut vertices, mut name, mut layer): (usize, Option<&str>, Option<&str>) = (0, None, None);
    writeln!(out, "# splinecast")?;
    for item in &document.items {
        if std::mem::replace(&mut name, item.name()) != name {
            writeln!(out, "o {}", label(name.unwrap_or("")))?;
        }
        if std::mem::replace(&mut layer, item.layer()) != layer {
            writeln!(out, "g {}", label(layer.unwrap_or("default")))?;
        }
        vertices += write_curve(out, &item.curve, vertices + 1)?;
    }
    let is_styled = document.items.iter().any(|item| item.stroke != Stroke::default());
    notices.extend((is_styled || document.units.is_some()).then(|| "OBJ holds no styles or units".into()));
    Ok(notices)
}

/// Returns the number of vertices written.
fn write_curve(out: &mut impl Write, curve: &Curve, first: usize) -> Result<usize> {
    let is_dot = curve.point_count() == 1;
    let ends_meet = curve.positions().next() == curve.positions().next_back();
    match (curve.family() == Family::Polyline, curve.is_closed()) {
        (true, false) if ends_meet => writeln!(out, "{OPEN}")?,
        (false, true) => writeln!(out, "{CLOSED}")?,
        _ => {}
    }
    let curve = if is_dot || curve.family() == Family::Polyline { curve.clone() } else { curve.to_nurbs() };
    for (index, point) in curve.positions().enumerate() {
        out.write_all(b"v ")?;
        write_numbers(out, &point, " ")?;
        if let Some(weights) = curve.weights() {
            out.write_all(b" ")?;
            write_number(out, weights[index])?;
        }
        out.write_all(b"\n")?;
    }
    let count = curve.point_count();
    if curve.knots().is_some() {
        let rational = if curve.weights().is_some() { "rat " } else { "" };
        write!(out, "cstype {rational}bspline\ndeg {}\ncurv ", curve.degree())?;
        write_numbers(out, &[*curve.domain().start(), *curve.domain().end()], " ")?;
    } else {
        out.write_all(if is_dot { b"p" } else { b"l" })?;
    }
    let seam = (curve.is_closed() && curve.family() == Family::Polyline).then_some(first);
    (first..first + count).chain(seam).try_for_each(|index| write!(out, " {index}"))?;
    if let Some(knots) = curve.knots() {
        out.write_all(b"\nparm u ")?;
        write_numbers(out, knots, " ")?;
        out.write_all(b"\nend")?;
    }
    out.write_all(b"\n")?;
    Ok(count)
}

/// OBJ has no escapes, so what would start a comment or another line is replaced.
fn label(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() || matches!(letter, '#' | '\\' | '\u{2028}' | '\u{2029}'), "_")
}

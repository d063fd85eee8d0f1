//! Writes BCurve text.

use std::io::Write;

use crate::{
    Curve, Stroke,
    io::{
        Document, Item,
        error::{Result, unsupported},
        text::write_numbers,
    },
};

/// Each span becomes one curve. Several make a set.
pub fn write(document: &Document, out: &mut impl Write) -> Result<Vec<crate::Message>> {
    let curves = || document.items.iter().map(Item::curve);
    if let Some(index) = curves().position(|curve| curve.spans().any(|span| span.is_rational())) {
        let message = "BCurve text has no weights, so it cannot hold this rational curve: write DXF or a scene file";
        return Err(unsupported(message).in_curve(index));
    }
    let dimension = curves().map(Curve::dimension).max().unwrap_or(2);
    let count: usize = curves().map(Curve::span_count).sum();
    if count != 1 {
        writeln!(out, "{dimension} {count}")?;
    }
    for span in curves().flat_map(Curve::spans) {
        write!(out, "{} {dimension}", span.degree())?;
        for point in span.points() {
            write!(out, "  {dimension} ")?;
            write_numbers(out, point, " ")?;
            out.write_all(" 0".repeat(dimension - point.len()).as_bytes())?;
        }
        writeln!(out)?;
    }
    let is_bare = |item: &Item| {
        item.curve.span_count() == 1
            && !item.curve.is_closed()
            && *item == Item::new(item.curve.clone(), Stroke::default())
    };
    let losses = [
        (
            !document.items.iter().all(is_bare) || document.units.is_some(),
            "BCurve text holds each span as an open curve, without styles, names or units",
        ),
        (document.y_down, "BCurve text cannot say that y points down, so the drawing is mirrored when it is read back"),
    ];
    Ok(losses.into_iter().filter(|(lost, _)| *lost).map(|(_, notice)| notice.into()).collect())
}

//! Writing a scene file, one curve a line.

use std::{
    collections::BTreeMap,
    io::{self, Write},
};

use serde::Serialize;

use super::{map::MapFields, style, syntax::VERSION};
use crate::{
    Curve, DateScale, Family, Orientation,
    io::{
        Document, FileError, Item,
        error::Result,
        text::{write_number, write_numbers},
    },
};

pub(in crate::io) fn write(document: &Document, out: &mut impl Write) -> Result<()> {
    write!(out, "{{\"version\": {VERSION}")?;
    text_field(out, "units", document.units())?;
    if document.y_down {
        out.write_all(b", \"y_down\": true")?;
    }
    text_field(out, "up", (document.orientation() != Orientation::YUp).then_some("z"))?;
    if document.orientation() == Orientation::Anatomical {
        out.write_all(b", \"anatomical\": true")?;
    }
    if !document.axes().is_empty() {
        json_field(out, "axes", &document.axes())?;
    }
    if document.coordinates.is_series {
        json_field(out, "series", &true)?;
    }
    if let Some(map) = document.coordinates.map {
        json_field(out, "projection", &MapFields::from(map))?;
    }
    out.write_all(b", \"curves\": [")?;
    for (index, item) in document.items.iter().enumerate() {
        out.write_all(if index == 0 { b"\n  " } else { b",\n  " })?;
        write_item(out, item).map_err(|error: FileError| error.in_curve(index))?;
    }
    Ok(out.write_all(b"\n]}\n")?)
}

fn write_item(out: &mut impl Write, item: &Item) -> Result<()> {
    item.stroke.validate()?;
    write_curve(out, &item.curve)?;
    text_field(out, "name", item.name())?;
    text_field(out, "layer", item.layer())?;
    style::write(out, &item.stroke)?;
    Ok(out.write_all(b"}")?)
}

/// Leaves the object open.
fn write_curve(out: &mut impl Write, curve: &Curve) -> Result<()> {
    if curve.dimension() > 3 && !matches!(curve.family(), Family::Bezier | Family::Path) {
        // Only Béziers may have so many coordinates in a file.
        let spans = Curve::path(curve.to_beziers())?;
        return write_curve(out, &spans.with_closed(curve.is_closed()).unwrap_or(spans));
    }
    let fields = curve.definition();
    write!(out, "{{\"type\": \"{}\"", fields.family)?;
    if fields.closed {
        out.write_all(b", \"closed\": true")?;
    }
    if let Some(pieces) = &fields.pieces {
        for (index, piece) in pieces.iter().enumerate() {
            out.write_all(if index == 0 { b", \"pieces\": [" } else { b"}, " })?;
            write_curve(out, piece)?;
        }
        return Ok(out.write_all(b"}]")?);
    }
    let degree = fields.degree.filter(|_| fields.family != Family::Bezier || curve.span_count() > 1);
    let numbers = [
        ("degree", degree.map(|degree| degree as f64)),
        ("alpha", fields.alpha.filter(|&alpha| alpha != 0.0)),
        ("bias", fields.bias),
        ("tension", fields.tension),
    ];
    numbers.into_iter().try_for_each(|(name, value)| number_field(out, name, value))?;
    text_field(out, "ends", fields.through_ends.map(|through| if through { "through" } else { "inner" }))?;
    rows_field(out, "tangents", fields.tangents.as_deref(), fields.dimension)?;
    rows_field(out, "matrix", fields.matrix.as_ref().map(|matrix| matrix.as_flattened()), 4)?;
    number_field(out, "step", fields.step.map(|step| step as f64))?;
    rows_field(out, "points", Some(&fields.points), fields.dimension)?;
    for (name, values) in [("knots", &fields.knots), ("weights", &fields.weights)] {
        if let Some(values) = values {
            write!(out, ", \"{name}\": [")?;
            write_numbers(out, values, ", ")?;
            out.write_all(b"]")?;
        }
    }
    values_field(out, &fields.values, &fields.texts)?;
    if !fields.dates.is_empty() {
        let dates: BTreeMap<String, DateScale> = fields.dates.into_iter().collect();
        json_field(out, "dates", &dates)?;
    }
    Ok(())
}

fn values_field(out: &mut impl Write, values: &[(String, Vec<f64>)], texts: &[(String, String)]) -> io::Result<()> {
    for (index, (name, numbers)) in values.iter().enumerate() {
        out.write_all(if index == 0 { b", \"values\": {" } else { b", " })?;
        serde_json::to_writer(&mut *out, name)?;
        let (open, close): (&[u8], &[u8]) = if numbers.len() == 1 { (b": ", b"") } else { (b": [", b"]") };
        for (index, &number) in numbers.iter().enumerate() {
            out.write_all(if index == 0 { open } else { b", " })?;
            if number.is_nan() { out.write_all(b"null") } else { write_number(out, number) }?;
        }
        out.write_all(close)?;
    }
    for (index, (name, text)) in (values.len()..).zip(texts) {
        out.write_all(if index == 0 { b", \"values\": {" } else { b", " })?;
        serde_json::to_writer(&mut *out, name)?;
        out.write_all(b": ")?;
        serde_json::to_writer(&mut *out, text)?;
    }
    out.write_all(if values.is_empty() && texts.is_empty() { b"" } else { b"}" })
}

fn number_field(out: &mut impl Write, name: &str, value: Option<f64>) -> io::Result<()> {
    let Some(value) = value else { return Ok(()) };
    write!(out, ", \"{name}\": ")?;
    write_number(out, value)
}

fn rows_field(out: &mut impl Write, name: &str, values: Option<&[f64]>, row_length: usize) -> io::Result<()> {
    let Some(values) = values else { return Ok(()) };
    write!(out, ", \"{name}\": [")?;
    for (index, row) in values.chunks(row_length).enumerate() {
        out.write_all(if index == 0 { b"[" } else { b"], [" })?;
        write_numbers(out, row, ", ")?;
    }
    out.write_all(b"]]")
}

fn text_field(out: &mut impl Write, name: &str, text: Option<&str>) -> io::Result<()> {
    text.map_or(Ok(()), |text| json_field(out, name, &text))
}

fn json_field(out: &mut impl Write, name: &str, value: &impl Serialize) -> io::Result<()> {
    write!(out, ", \"{name}\": ")?;
    Ok(serde_json::to_writer(out, value)?)
}

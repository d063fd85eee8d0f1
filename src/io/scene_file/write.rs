//! Writing a scene file, one curve a line.

use std::io::{self, Write};

use super::{VERSION, style};
use crate::{
    Curve,
    curve::Form,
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
    let (form, dimension) = (&curve.shape.form, curve.dimension());
    if dimension > 3 && !matches!(form, Form::Bezier { .. } | Form::Path { .. }) {
        // Only Béziers may have so many coordinates in a file.
        let spans = Curve::path(curve.to_beziers())?;
        return write_curve(out, &spans.with_closed(curve.is_closed()).unwrap_or(spans));
    }
    write!(out, "{{\"type\": \"{}\"", curve.family())?;
    if curve.is_closed() {
        out.write_all(b", \"closed\": true")?;
    }
    match form {
        Form::Polyline | Form::BSpline => {}
        Form::Bezier { .. } if curve.span_count() == 1 => {}
        Form::Bezier { degree } | Form::Nurbs { degree, .. } => number_field(out, "degree", *degree as f64)?,
        Form::Hermite { tangents } => rows_field(out, "tangents", tangents, dimension)?,
        Form::CatmullRom { alpha, through_ends } => {
            if *alpha != 0.0 {
                number_field(out, "alpha", *alpha)?;
            }
            text_field(out, "ends", through_ends.then_some("through"))?;
        }
        Form::Beta { bias, tension } => {
            number_field(out, "bias", *bias)?;
            number_field(out, "tension", *tension)?;
        }
        Form::Basis { matrix, step } => {
            rows_field(out, "matrix", matrix.as_flattened(), 4)?;
            number_field(out, "step", *step as f64)?;
        }
        Form::Path { pieces, .. } => {
            for (index, piece) in pieces.iter().enumerate() {
                out.write_all(if index == 0 { b", \"pieces\": [" } else { b"}, " })?;
                write_curve(out, piece)?;
            }
            return Ok(out.write_all(b"}]")?);
        }
    }
    rows_field(out, "points", curve.coordinates(), dimension)?;
    for (name, values) in [("knots", curve.knots()), ("weights", curve.weights())] {
        if let Some(values) = values {
            write!(out, ", \"{name}\": [")?;
            write_numbers(out, values, ", ")?;
            out.write_all(b"]")?;
        }
    }
    Ok(())
}

fn number_field(out: &mut impl Write, name: &str, value: f64) -> io::Result<()> {
    write!(out, ", \"{name}\": ")?;
    write_number(out, value)
}

fn rows_field(out: &mut impl Write, name: &str, values: &[f64], row_length: usize) -> io::Result<()> {
    write!(out, ", \"{name}\": [")?;
    for (index, row) in values.chunks(row_length).enumerate() {
        out.write_all(if index == 0 { b"[" } else { b"], [" })?;
        write_numbers(out, row, ", ")?;
    }
    out.write_all(b"]]")
}

fn text_field(out: &mut impl Write, name: &str, text: Option<&str>) -> io::Result<()> {
    let Some(text) = text else { return Ok(()) };
    write!(out, ", \"{name}\": ")?;
    Ok(serde_json::to_writer(out, text)?)
}

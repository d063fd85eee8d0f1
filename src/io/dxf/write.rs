//! Writing polylines as polylines, and all other curves as exact SPLINE entities.

use std::{
    collections::{BTreeMap, HashMap},
    io::{self, Write},
};

use super::{
    APPLICATION, palette,
    skeleton::{MODEL_SPACE, Writer},
    strings::escaped,
};
use crate::{
    Color, Curve, Family, Paint, Stroke,
    curve::xyz,
    io::{Document, Item, error::Result, units::Unit},
};

pub(in crate::io) fn write(document: &Document, out: &mut impl Write) -> Result<Vec<String>> {
    let (document, mut notices) = document.in_space()?;
    let units = document.units().and_then(|name| Unit::named(name).ok()?.dxf_code);
    if let (Some(name), None) = (document.units(), units) {
        notices.push(format!("DXF has no unit {name:?}, so the drawing names none; --units converts it"));
    }
    let names = document.layers().map(|(name, _)| layer_name(name)).chain(["0".into()]);
    let layers: BTreeMap<String, String> = names.map(|name| (name.to_uppercase(), name)).collect();
    let mut writer = Writer::new(out);
    writer.start(units.unwrap_or(0), &layers.values().map(String::as_str).collect::<Vec<&str>>())?;
    let mut numbers: HashMap<Color, i64> = HashMap::new();
    for item in &document.items {
        let color = if let Paint::Solid(color) | Paint::Gradient(&[color, ..]) = item.stroke.paint() {
            Some(color)
        } else {
            None
        };
        let ink = color.map(|color| (color, *numbers.entry(color).or_insert_with(|| palette::nearest(color))));
        let head = Head { item, layer: layer_name(item.layer().unwrap_or("0")), ink };
        unbroken_parts(&item.curve)?.iter().try_for_each(|part| writer.curve(part, &head))?;
    }
    writer.finish()?;
    let only_color = |stroke: &Stroke| {
        matches!(stroke.paint(), Paint::Automatic | Paint::Solid(_))
            && *stroke == Stroke::default().with_paint(stroke.paint())
    };
    if !document.items.iter().all(|item| only_color(&item.stroke)) {
        notices.push("of each style, DXF keeps one colour".into());
    }
    if document.items.iter().any(|item| item.curve.degree() > 10) {
        notices.push("some CAD programs refuse splines above degree 10; `tessellate` writes polylines".into());
    }
    Ok(notices)
}

/// What every entity starts with.
struct Head<'a> {
    item: &'a Item,
    layer: String,
    /// The colour, and the nearest numbered one.
    ink: Option<(Color, i64)>,
}

/// Replaces what the format forbids in a layer's name.
fn layer_name(name: &str) -> String {
    let is_forbidden = |letter: char| letter.is_control() || "<>/\\\":;?*|=`,^\u{2028}\u{2029}".contains(letter);
    let allowed: String =
        name.trim().chars().take(255).map(|letter| if is_forbidden(letter) { '_' } else { letter }).collect();
    if allowed.is_empty() { "_".into() } else { allowed }
}

/// Clamped splines. CAD programs take no jump, and many draw unclamped knots wrongly.
fn unbroken_parts(curve: &Curve) -> Result<Vec<Curve>> {
    if curve.family() == Family::Polyline {
        return Ok(vec![curve.clone()]);
    } else if curve.degree() == 0 && curve.span_count() == 1 {
        return Ok(vec![Curve::polyline([curve.coordinates(); 2])?]);
    }
    let whole = curve.to_nurbs();
    let (knots, degree) = (whole.knots().unwrap_or(&[]), whole.degree());
    let (start, end) = whole.domain().into_inner();
    let is_regular =
        |run: &[f64]| if run[0] == start || run[0] == end { run.len() == degree + 1 } else { run.len() <= degree };
    if knots.chunk_by(|a, b| a == b).all(is_regular) && knots.first() == Some(&start) && knots.last() == Some(&end) {
        return Ok(vec![whole]);
    }
    let mut parts: Vec<Curve> = Vec::new();
    let mut spans: Vec<Curve> = Vec::new();
    for (index, span) in whole.to_beziers().into_iter().enumerate() {
        if whole.jumps_before(index) {
            parts.push(Curve::path(std::mem::take(&mut spans))?.to_nurbs());
        }
        spans.push(span);
    }
    parts.push(Curve::path(spans)?.to_nurbs());
    Ok(parts)
}

impl<W: Write> Writer<W> {
    fn curve(&mut self, curve: &Curve, head: &Head<'_>) -> io::Result<()> {
        let points = || curve.control_points().map(|point| xyz(point).to_array());
        let (elevation, closed) = (xyz(curve.control_point(0).unwrap_or(&[])).z, u8::from(curve.is_closed()));
        let is_level = points().all(|point| point[2] == elevation);
        if let Some(knots) = curve.knots() {
            const RATIONAL: u8 = 4;
            const PLANAR: u8 = 8;
            self.entity("SPLINE", "AcDbSpline", head)?;
            if is_level {
                self.groups(&[(210, "0"), (220, "0"), (230, "1")])?;
            }
            // Some readers take the closed flag as a wish to wrap the points round once more.
            self.group(70, RATIONAL * u8::from(curve.weights().is_some()) + PLANAR * u8::from(is_level))?;
            for (code, count) in [(71, curve.degree()), (72, knots.len()), (73, points().len()), (74, 0)] {
                self.group(code, count)?;
            }
            knots.iter().try_for_each(|&knot| self.number(40, knot))?;
            curve.weights().into_iter().flatten().try_for_each(|&weight| self.number(41, weight))?;
            points().try_for_each(|point| self.point(&point))?;
            self.labels(head)
        } else if is_level {
            self.entity("LWPOLYLINE", "AcDbPolyline", head)?;
            self.group(90, points().len())?;
            self.group(70, closed)?;
            self.number(38, elevation)?;
            points().try_for_each(|point| self.point(&point[..2]))?;
            self.labels(head)
        } else {
            let owner = self.entity("POLYLINE", "AcDb3dPolyline", head)?;
            self.group(66, 1)?;
            self.point(&[0.0; 3])?;
            self.group(70, 8 + closed)?;
            self.labels(head)?;
            for point in points() {
                self.record("VERTEX", owner)?;
                self.groups(&[
                    (100, "AcDbEntity"),
                    (8, &head.layer),
                    (100, "AcDbVertex"),
                    (100, "AcDb3dPolylineVertex"),
                ])?;
                self.point(&point)?;
                self.group(70, 32)?;
            }
            self.record("SEQEND", owner)?;
            self.groups(&[(100, "AcDbEntity"), (8, &head.layer)])
        }
    }

    fn entity(&mut self, kind: &str, class: &str, head: &Head<'_>) -> io::Result<u64> {
        let handle = self.record(kind, MODEL_SPACE)?;
        self.groups(&[(100, "AcDbEntity"), (8, &head.layer)])?;
        if let Some((color, number)) = head.ink {
            let [red, green, blue, alpha] = color.to_array();
            self.group(62, number)?;
            self.group(420, u32::from_be_bytes([0, red, green, blue]))?;
            if alpha < 255 {
                self.group(440, u32::from_be_bytes([2, 0, 0, alpha]))?;
            }
        }
        self.group(100, class).map(|()| handle)
    }

    /// The name, and a layer's true name, go in extended data, whose lines hold 255 bytes.
    fn labels(&mut self, head: &Head<'_>) -> io::Result<()> {
        let labels = [("name", head.item.name()), ("layer", head.item.layer().filter(|&layer| layer != head.layer))];
        if labels.iter().any(|(_, text)| text.is_some()) {
            self.group(1001, APPLICATION)?;
        }
        for (kind, text) in labels {
            let Some(text) = text.map(escaped) else { continue };
            let mut rest = Some(text.as_str());
            while let Some((part, later)) = rest.map(|rest| rest.split_at(rest.floor_char_boundary(240))) {
                self.group(1000, format_args!("{kind}={part}"))?;
                rest = Some(later).filter(|later| !later.is_empty());
            }
        }
        Ok(())
    }
}

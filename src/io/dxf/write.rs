//! Writing each curve as the simplest entity that holds it exactly.

use std::{
    borrow::Cow,
    collections::HashMap,
    f64::consts::TAU,
    io::{self, Write},
};

use glam::DVec3;

use super::{
    extended::{APPLICATION, Extended},
    geometry::axes,
    layers::{Layer, Layers},
    line_types::LineTypes,
    palette,
    recognise::{self, Conic, FlatPolyline, Shape},
    skeleton::{MODEL_SPACE, Writer},
};
use crate::{
    Color, Curve, Message, Paint, Stroke,
    curve::xyz,
    io::{
        Document,
        error::Result,
        source::{NumberedColor, PIXELS_ACROSS},
        text::tidy,
        units::Unit,
    },
};

pub(in crate::io) fn write(document: &Document, out: &mut impl Write) -> Result<Vec<Message>> {
    let (mut document, mut notices) = document.in_space()?;
    to_millimetres_if_unnamed(&mut document)?;
    let units = document.units().and_then(|name| Unit::named(name).ok()?.dxf_code);
    if let (Some(name), None) = (document.units(), units) {
        let notice = Message::from(format!("DXF has no unit {name:?}, so the drawing names none; "));
        notices.push(notice.option("units").text(" converts it"));
    }
    let layers = Layers::of(&document, &mut notices);
    let mut writer = Writer::new(out);
    let extents @ [min, max] = extents(&document);
    let line_types = LineTypes::of(&document, (max - min).max_element() / PIXELS_ACROSS);
    writer.start(units.unwrap_or(0), extents, &layers.table, &line_types.table)?;
    let mut misdrawn: usize = 0;
    let mut numbers: HashMap<Color, i64> = HashMap::new();
    for (index, item) in document.items().iter().enumerate() {
        let (layer, color) = (layers.named(item.layer()), item.stroke.first_color());
        let follows_layer = color == layer.color.color && (layer.is_followed || color.is_none());
        let nearest = color.map_or(7, |color| *numbers.entry(color).or_insert_with(|| palette::nearest(color)));
        let own =
            item.source.color_number.map(i64::from).filter(|&own| color.is_some() && palette::color(own) == color);
        let number = own.unwrap_or(nearest);
        let color = (!follows_layer).then_some(NumberedColor { number, color });
        let head = Head { layer, color, line_type: line_types.name_for(index), line_weight: item.source.line_weight };
        let true_layer = item.layer.clone().filter(|name| **name != layer.name);
        let extended = Extended { name: item.name.clone(), layer: true_layer, ..Extended::default() };
        let closed = item.curve.is_closed();
        match recognise::shape(&item.curve, item.source.is_polyline) {
            Some(Shape::Line(ends)) => writer.line(ends, &head, extended)?,
            Some(Shape::Conic(conic)) => writer.conic(&conic, &head, extended)?,
            Some(Shape::Flat(polyline)) => writer.flat_polyline(&polyline, closed, &head, extended)?,
            Some(Shape::Spatial(points)) => writer.spatial_polyline(&points, closed, &head, extended)?,
            None => {
                let parts = unbroken_parts(&item.curve)?;
                let is_contour = closed && item.source.is_contour && parts.len() == 1;
                for part in parts {
                    // LibreCAD takes a quadratic for a smooth one of its own, and drops its corners.
                    let part = if part.degree() == 2 && part.weights().is_none() { part.elevated(3)? } else { part };
                    misdrawn += usize::from(part.degree() > 3 || part.weights().is_some() || is_contour);
                    let is_open = !closed && part.with_closed(true).is_ok();
                    writer.spline(&part, is_contour, &head, Extended { is_open, ..extended.clone() })?;
                }
            }
        }
    }
    writer.finish()?;
    if document.source.exploded > 0 {
        let count = document.source.exploded;
        notices.push(format!("blocks were exploded into their curves; inserts: {count}").into());
    }
    if !document.source.unread.is_empty() {
        let kinds: Vec<&str> = document.source.unread.iter().copied().collect();
        notices.push(format!("the drawing's {} are not kept", kinds.join(" and ")).into());
    }
    let is_held = |stroke: &Stroke| {
        let solid = stroke.clone().with_dashes(&[]).with_dash_offset(0.0).with_world_dashes(false);
        matches!(stroke.paint(), Paint::Automatic | Paint::Solid(_))
            && solid == Stroke::default().with_paint(stroke.paint())
    };
    if !document.items.iter().all(|item| is_held(&item.stroke)) {
        notices.push("of each style, DXF keeps one colour and the dashes".into());
    }
    if misdrawn > 0 {
        let notice = format!(
            "LibreCAD cannot draw a spline with weights, a degree above 3 or the closed flag, and other CAD programs stop at \
             degree 10; `tessellate` writes polylines. Such splines: {misdrawn}"
        );
        notices.push(notice.into());
    }
    Ok(notices)
}

/// DXF has no name for pixels or points, so a drawing whose true size is known gets that in millimetres.
fn to_millimetres_if_unnamed(document: &mut Cow<'_, Document>) -> Result<()> {
    match document.units() {
        Some("px") if !document.source.has_physical_size => Ok(()),
        Some("px" | "pt") => document.to_mut().convert(Unit::named("mm")?),
        _ => Ok(()),
    }
}

fn extents(document: &Document) -> [DVec3; 2] {
    let boxes = document.items().iter().map(|item| item.curve().bounds());
    let corners = boxes.map(|bounds| [xyz(bounds.min()), xyz(bounds.max())]);
    corners.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default()
}

/// What every entity starts with.
struct Head<'a> {
    layer: &'a Layer,
    /// `None` follows the layer.
    color: Option<NumberedColor>,
    line_type: Option<&'a str>,
    line_weight: Option<u8>,
}

/// Clamped splines. CAD programs take no jump, and many draw unclamped knots wrongly.
fn unbroken_parts(curve: &Curve) -> Result<Vec<Curve>> {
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
    fn line(&mut self, [from, to]: [DVec3; 2], head: &Head<'_>, extended: Extended) -> io::Result<()> {
        self.entity("LINE", "AcDbLine", head)?;
        self.point(10, &from.to_array())?;
        self.point(11, &to.to_array())?;
        self.extended(&extended)
    }

    /// The numbers were worked out from control points, so a radius of 5 is tidied back to 5.
    fn conic(&mut self, conic: &Conic, head: &Head<'_>, extended: Extended) -> io::Result<()> {
        let &Conic { normal, centre, major, ratio, start, sweep, is_reversed } = conic;
        let (rounding, turn) = (4e-15 * (centre.abs().max_element() + major.length()), sweep.unwrap_or(1.0).min(1.0));
        // A short arc fixes its centre less well, but its ends must stay where they are.
        let noise = (rounding / (turn * turn)).min(rounding + 1e-10 * turn * major.length());
        let tidied = |point: DVec3| point.to_array().map(|value| tidy(value, noise));
        let angle_noise = noise / major.length();
        let degrees = |angle: f64| tidy(angle.to_degrees().rem_euclid(360.0), angle_noise.to_degrees()) % 360.0;
        if let Some(ratio) = ratio {
            self.entity("ELLIPSE", "AcDbEllipse", head)?;
            self.point(10, &tidied(centre))?;
            self.point(11, &tidied(major))?;
            self.normal(normal)?;
            self.number(40, tidy(ratio, angle_noise))?;
            let angles = sweep.map(|sweep| [start, start + sweep].map(|angle| degrees(angle).to_radians()));
            let [first, last] = angles.unwrap_or_default();
            self.number(41, first)?;
            self.number(42, if last == 0.0 { TAU } else { last })?;
        } else {
            self.entity(if sweep.is_some() { "ARC" } else { "CIRCLE" }, "AcDbCircle", head)?;
            self.point(10, &tidied(axes(normal).transpose() * centre))?;
            self.number(40, tidy(major.length(), noise))?;
            self.normal(normal)?;
            if let Some(sweep) = sweep {
                self.group(100, "AcDbArc")?;
                self.number(50, degrees(start))?;
                self.number(51, degrees(start + sweep))?;
            }
        }
        let start = if sweep.is_some() { 0.0 } else { degrees(start).to_radians() };
        self.extended(&Extended { is_reversed, start, ..extended })
    }

    fn flat_polyline(
        &mut self,
        FlatPolyline { normal, vertices }: &FlatPolyline,
        closed: bool,
        head: &Head<'_>,
        extended: Extended,
    ) -> io::Result<()> {
        self.entity("LWPOLYLINE", "AcDbPolyline", head)?;
        self.group(90, vertices.len())?;
        // This flag lets the dashes run on through the vertices.
        self.group(70, u8::from(closed) + 128 * u8::from(head.line_type.is_some()))?;
        self.number(38, vertices[0].0.z)?;
        for &(point, bulge) in vertices {
            self.point(10, &[point.x, point.y])?;
            if bulge != 0.0 {
                self.number(42, tidy(bulge, 1e-14 * bulge.abs()))?;
            }
        }
        self.normal(*normal)?;
        self.extended(&extended)
    }

    fn spatial_polyline(
        &mut self,
        points: &[DVec3],
        closed: bool,
        head: &Head<'_>,
        extended: Extended,
    ) -> io::Result<()> {
        let (owner, layer): (u64, &str) = (self.entity("POLYLINE", "AcDb3dPolyline", head)?, &head.layer.name);
        self.group(66, 1)?;
        self.point(10, &[0.0; 3])?;
        self.group(70, 8 + u8::from(closed))?;
        self.extended(&extended)?;
        for point in points {
            self.record("VERTEX", owner)?;
            self.groups(&[(100, "AcDbEntity"), (8, layer), (100, "AcDbVertex"), (100, "AcDb3dPolylineVertex")])?;
            self.point(10, &point.to_array())?;
            self.group(70, 32)?;
        }
        self.record("SEQEND", owner)?;
        self.groups(&[(100, "AcDbEntity"), (8, layer)])
    }

    fn spline(&mut self, curve: &Curve, is_contour: bool, head: &Head<'_>, extended: Extended) -> io::Result<()> {
        const RATIONAL: u8 = 4;
        const PLANAR: u8 = 8;
        let (points, knots) = (|| curve.positions().map(DVec3::from), curve.knots().unwrap_or(&[]));
        let elevation = points().next().unwrap_or_default().z;
        let is_level = points().all(|point| point.z == elevation);
        self.entity("SPLINE", "AcDbSpline", head)?;
        if is_level {
            self.point(210, &DVec3::Z.to_array())?;
        }
        // LibreCAD wraps the points of a closed spline round once more, so only a cutter's contour has that flag.
        let flags = RATIONAL * u8::from(curve.weights().is_some()) + PLANAR * u8::from(is_level);
        self.group(70, flags + u8::from(is_contour))?;
        for (code, count) in [(71, curve.degree()), (72, knots.len()), (73, points().len()), (74, 0)] {
            self.group(code, count)?;
        }
        knots.iter().try_for_each(|&knot| self.number(40, knot))?;
        curve.weights().into_iter().flatten().try_for_each(|&weight| self.number(41, weight))?;
        points().try_for_each(|point| self.point(10, &point.to_array()))?;
        self.extended(&extended)
    }

    fn entity(&mut self, kind: &str, class: &str, head: &Head<'_>) -> io::Result<u64> {
        let handle = self.record(kind, MODEL_SPACE)?;
        self.groups(&[(100, "AcDbEntity"), (8, &head.layer.name)])?;
        head.line_type.into_iter().try_for_each(|name| self.group(6, name))?;
        if let Some(NumberedColor { number, color }) = head.color {
            self.color(number, color)?;
            if let Some([.., alpha @ ..=254]) = color.map(Color::to_array) {
                self.group(440, u32::from_be_bytes([2, 0, 0, alpha]))?;
            }
        }
        head.line_weight.into_iter().try_for_each(|weight| self.group(370, weight))?;
        self.group(100, class).map(|()| handle)
    }

    fn normal(&mut self, normal: DVec3) -> io::Result<()> {
        if normal == DVec3::Z { Ok(()) } else { self.point(210, &normal.to_array()) }
    }

    fn extended(&mut self, extended: &Extended) -> io::Result<()> {
        let lines = extended.lines();
        if !lines.is_empty() {
            self.group(1001, APPLICATION)?;
        }
        lines.iter().try_for_each(|line| self.group(1000, line))
    }
}

//! Writing one `path` for each curve.

use std::{
    collections::HashMap,
    io::{self, Write},
};

use glam::DVec2;

use super::{
    cubics,
    tree::{INKSCAPE, NAMESPACE, ORDER, ORIGIN},
};
use crate::{
    Arrows, Cap, Curve, Error, Join, Paint, Stroke, Units,
    curve::xyz,
    io::{
        Document, FileError, Item,
        error::Result,
        text::{tidy, write_number, write_numbers},
        units::Unit,
    },
    scene::error::require,
};

/// `curves_of` gives the curves to draw for the item at an index.
pub(in crate::io) fn write<C: AsRef<[Curve]>>(
    document: &Document,
    tolerance: Option<f64>,
    mut curves_of: impl FnMut(usize) -> Result<C>,
    out: &mut impl Write,
) -> Result<Vec<crate::Message>> {
    document.require_dimensions(3)?;
    if let Some(tolerance) = tolerance {
        require(tolerance > 0.0, "the tolerance", tolerance, "positive")?;
    }
    // SVG's y points down.
    let flip = DVec2::new(1.0, if document.y_down { 1.0 } else { -1.0 });
    write_root(out, document, flip)?;
    let (items, order) = (&document.items, order_by_layer(&document.items));
    let is_restacked = !order.is_sorted();
    for run in order.chunk_by(|&a, &b| items[a].layer == items[b].layer) {
        let layer = items[run[0]].layer();
        if let Some(layer) = layer {
            writeln!(out, "<g inkscape:groupmode=\"layer\" inkscape:label=\"{}\">", escaped(layer))?;
        }
        for &index in run {
            for curve in curves_of(index)?.as_ref() {
                let item = Item { curve: curve.clone(), ..items[index].clone() };
                write_path(out, &item, is_restacked.then_some(index), flip, tolerance)
                    .map_err(|error: FileError| error.in_curve(index))?;
            }
        }
        if layer.is_some() {
            writeln!(out, "</g>")?;
        }
    }
    writeln!(out, "</svg>")?;
    let is_plain = |stroke: &Stroke| {
        !stroke.varies()
            && stroke.paint() != Paint::Direction
            && stroke.arrows() == Arrows::None
            && stroke.cross_size().is_none()
    };
    let has_depth = document.items.iter().any(|item| item.curve.control_points().any(|point| xyz(point).z != 0.0));
    let is_off_page = |item: &Item| {
        document.source.page.is_some_and(|page| {
            let [min, max] = reach(item, flip);
            max.cmplt(page.corner).any() || min.cmpgt(page.corner + page.size).any()
        })
    };
    let losses = [
        (is_restacked, "an SVG layer keeps its curves together, so other programs stack them in another order"),
        (items.iter().any(is_off_page), "the page is kept as it was, and some curves lie outside it"),
        (has_depth, "SVG is flat, so z is dropped"),
        (
            !document.items.iter().all(|item| is_plain(&item.stroke)),
            "SVG strokes have one colour, one width and no arrowheads",
        ),
    ];
    Ok(losses
        .into_iter()
        .filter(|(lost, _)| *lost)
        .map(|(_, notice)| notice.into())
        .chain(document.pale_notice())
        .collect())
}

/// Each layer's curves go where its first one is.
fn order_by_layer(items: &[Item]) -> Vec<usize> {
    let mut firsts: HashMap<&str, usize> = HashMap::new();
    let places: Vec<usize> = (items.iter().enumerate())
        .map(|(index, item)| item.layer().map_or(index, |layer| *firsts.entry(layer).or_insert(index)))
        .collect();
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by_key(|&index| places[index]);
    order
}

/// The corners of a box round an item's stroke, with y down.
fn reach(Item { curve, stroke, .. }: &Item, flip: DVec2) -> [DVec2; 2] {
    let (bounds, width) =
        (curve.bounds(), if stroke.units() == Units::World { f64::from(stroke.width()) } else { 0.0 });
    let [a, b] = [bounds.min(), bounds.max()].map(|corner| xyz(corner).truncate() * flip);
    [a.min(b) - width, a.max(b) + width]
}

/// The corner and size of a page that holds all the curves.
fn page_round(document: &Document, flip: DVec2) -> (DVec2, DVec2) {
    let boxes = document.items.iter().map(|item| reach(item, flip));
    let [min, max] = boxes.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default();
    let margin = Some(0.02 * (max - min).max_element()).filter(|&margin| margin > 0.0).unwrap_or(1.0);
    // A page that starts at the origin keeps the coordinates of what came from SVG, in every program.
    let on_page = document.y_down
        && document.units() == Some("px")
        && max.min_element() > 0.0
        && min.min_element() > -2.0 * margin;
    let corner = if on_page { DVec2::ZERO } else { min - margin };
    (corner, (max + margin - corner).max(corner.abs() * f64::EPSILON))
}

fn write_root(out: &mut impl Write, document: &Document, flip: DVec2) -> io::Result<()> {
    let page = document.source.page;
    // By way of pixels, 210 mm would gain a last digit.
    let tidied = |side: f64| tidy(side, 1e-15 * side);
    let (corner, size) = page.map_or_else(|| page_round(document, flip), |page| (page.corner, page.size.map(tidied)));
    write!(out, "<svg xmlns=\"{NAMESPACE}\" xmlns:inkscape=\"{INKSCAPE}\" fill=\"none\" viewBox=\"")?;
    write_numbers(out, &[corner.x, corner.y, size.x, size.y], " ")?;
    if let Some(Ok(unit)) = document.units().map(Unit::named) {
        let symbol = match unit.symbol() {
            "px" => page.map_or("px", |page| page.unit),
            known @ ("pt" | "in" | "cm") => known,
            _ => "mm",
        };
        let factor = Unit::named(symbol).map_or(1.0, |shown| unit.per(shown));
        let converted = |side: f64| if factor == 1.0 { side } else { tidied(side * factor) };
        write!(out, "\" width=\"{:?}{symbol}\" height=\"{:?}{symbol}", converted(size.x), converted(size.y))?;
    }
    if corner != DVec2::ZERO {
        write!(out, "\" {ORIGIN}=\"0 0")?;
    }
    writeln!(out, "\">")
}

fn write_path(
    out: &mut impl Write,
    item: &Item,
    order: Option<usize>,
    flip: DVec2,
    tolerance: Option<f64>,
) -> Result<()> {
    item.stroke.validate()?;
    out.write_all(b"<path")?;
    if let Some(name) = item.name() {
        write!(out, " data-name=\"{}\"", escaped(name))?;
    }
    if let Some(order) = order {
        write!(out, " {ORDER}=\"{order}\"")?;
    }
    write_stroke(out, &item.stroke)?;
    out.write_all(b" d=\"")?;
    write_data(out, &item.curve, flip, tolerance)?;
    Ok(out.write_all(b"\"/>\n")?)
}

fn write_data(out: &mut impl Write, curve: &Curve, flip: DVec2, tolerance: Option<f64>) -> Result<()> {
    let mut command = |letter: &[u8], points: &[DVec2]| -> io::Result<()> {
        points.iter().enumerate().try_for_each(|(index, point)| {
            out.write_all(if index == 0 { letter } else { b" " })?;
            write_numbers(out, &(point * flip).to_array(), ",")
        })
    };
    let least = 1e-13 * curve.coordinates().iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    let tolerance = tolerance.unwrap_or_else(|| least.max(1e-6 * curve.control_bounds().diagonal()));
    let (mut points, mut parts, mut is_whole): (Vec<DVec2>, Vec<[DVec2; 4]>, bool) = (Vec::new(), Vec::new(), true);
    for (index, span) in curve.spans().enumerate() {
        points.clear();
        points.extend(span.points().map(|point| xyz(point).truncate()));
        if index == 0 || curve.jumps_before(index) {
            is_whole = index == 0;
            command(b"M", &points[..1])?;
        }
        match (span.degree(), span.is_rational()) {
            (degree @ (0 | 1), _) => command(b"L", &points[degree..])?,
            (2, false) => command(b"Q", &points[1..])?,
            (3, false) => command(b"C", &points[1..])?,
            _ if tolerance < least => {
                return Err(Error::ToleranceUnreachable { tolerance, least, precision: "f64" }.into());
            }
            _ => {
                cubics::approximate(&span, tolerance, &mut parts);
                parts.drain(..).try_for_each(|cubic| command(b"C", &cubic[1..]))?;
            }
        }
    }
    Ok(out.write_all(if curve.is_closed() && is_whole { b"Z" } else { b"" })?)
}

fn write_stroke(out: &mut impl Write, stroke: &Stroke) -> io::Result<()> {
    let mut opacity = stroke.opacity();
    if let Some(color) = stroke.first_color() {
        opacity *= f32::from(color.to_array()[3]) / 255.0;
        write!(out, " stroke=\"{}\"", color.opaque())?;
    } else {
        out.write_all(b" stroke=\"currentColor\"")?;
    }
    let numbers = [
        ("width", stroke.width(), 1.0),
        ("opacity", opacity, 1.0),
        ("miterlimit", stroke.miter_limit(), 4.0),
        ("dashoffset", stroke.dash_offset(), 0.0),
    ];
    for (name, value, _) in numbers.into_iter().filter(|(_, value, default)| value != default) {
        write!(out, " stroke-{name}=\"")?;
        write_number(out, value)?;
        out.write_all(b"\"")?;
    }
    if !stroke.dashes().is_empty() {
        out.write_all(b" stroke-dasharray=\"")?;
        write_numbers(out, stroke.dashes(), " ")?;
        out.write_all(b"\"")?;
    }
    let keywords = [
        (stroke.cap() == Cap::Round, " stroke-linecap=\"round\""),
        (stroke.cap() == Cap::Square, " stroke-linecap=\"square\""),
        (stroke.join() == Join::Round, " stroke-linejoin=\"round\""),
        (stroke.join() == Join::Bevel, " stroke-linejoin=\"bevel\""),
        (stroke.units() == Units::Pixels, " vector-effect=\"non-scaling-stroke\""),
    ];
    keywords.into_iter().filter(|(holds, _)| *holds).try_for_each(|(_, attribute)| out.write_all(attribute.as_bytes()))
}

/// For an attribute's value. XML cannot hold most control characters at all.
fn escaped(text: &str) -> String {
    let escape = |letter: char| match letter {
        '&' | '<' | '>' | '"' | '\'' | '\t' | '\n' | '\r' => format!("&#{};", u32::from(letter)),
        ..' ' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.into(),
        _ => letter.into(),
    };
    text.chars().map(escape).collect()
}

//! Writing one `path` for each curve.

use std::{
    collections::HashMap,
    io::{self, Write},
};

use glam::DVec2;

use super::{
    data::Frame,
    strokes::Strokes,
    tree::{INKSCAPE, NAMESPACE, ORDER, ORIGIN, UNITLESS},
};
use crate::{
    Arrows, Curve, Paint, Stroke, Units,
    curve::xyz,
    io::{
        Document, Item,
        error::Result,
        source::PIXELS_ACROSS,
        text::{tidy, write_numbers},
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
    let (corner, size) = page_of(document, flip);
    let frame = Frame { flip, shift: shift_for(corner, size) };
    write_root(out, document, corner, size, frame.shift)?;
    let least_pixels = if document.units() == Some("px") { size.max_element() } else { 0.0 };
    let mut strokes = Strokes::new(size.max_element() / PIXELS_ACROSS.max(least_pixels));
    let (items, order) = (&document.items, order_by_layer(&document.items));
    let is_restacked = !order.is_sorted();
    for run in order.chunk_by(|&a, &b| items[a].layer == items[b].layer) {
        let layer = items[run[0]].layer();
        if let Some(layer) = layer {
            writeln!(out, "<g inkscape:groupmode=\"layer\" inkscape:label=\"{}\">", escaped(layer))?;
        }
        for &index in run {
            for curve in curves_of(index)?.as_ref() {
                start_path(out, &items[index], is_restacked.then_some(index), &mut strokes)
                    .and_then(|()| frame.write(out, curve, tolerance))
                    .map_err(|error| error.in_curve(index))?;
                out.write_all(b"\"/>\n")?;
            }
        }
        if layer.is_some() {
            writeln!(out, "</g>")?;
        }
    }
    strokes.write_sheet(out)?;
    writeln!(out, "</svg>")?;
    let is_plain = |stroke: &Stroke| {
        !stroke.varies()
            && stroke.paint() != Paint::Direction
            && stroke.arrows() == Arrows::None
            && stroke.cross_size().is_none()
    };
    let has_depth = document.items.iter().any(|item| item.curve.positions().any(|[.., z]| z != 0.0));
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

/// By way of pixels, 210 mm would gain a last digit.
fn tidied(side: f64) -> f64 {
    tidy(side, 1e-15 * side)
}

/// The corner and size of the page.
fn page_of(document: &Document, flip: DVec2) -> (DVec2, DVec2) {
    document.source.page.map_or_else(|| page_round(document, flip), |page| (page.corner, page.size.map(tidied)))
}

/// Browsers draw in f32, in which map coordinates have steps of half a metre. So the numbers count from a
/// round point near the page, if that lies far from the origin.
fn shift_for(corner: DVec2, size: DVec2) -> DVec2 {
    let step = 10f64.powf(size.max_element().log10().ceil());
    let shift = |at: f64| if at.abs() > 2.0 * step { (at / step).round() * step } else { 0.0 };
    Some(corner.map(shift)).filter(|shift| shift.is_finite()).unwrap_or_default()
}

fn write_root(out: &mut impl Write, document: &Document, corner: DVec2, size: DVec2, shift: DVec2) -> io::Result<()> {
    /// No printer or cutter takes a longer page, in millimetres.
    const LONGEST_SHEET: f64 = 5000.0;
    /// In pixels.
    const SMALLEST_ICON: f64 = 16.0;
    let page = document.source.page;
    write!(out, "<svg xmlns=\"{NAMESPACE}\" xmlns:inkscape=\"{INKSCAPE}\" fill=\"none\" viewBox=\"")?;
    write_numbers(out, &[corner.x - shift.x, corner.y - shift.y, size.x, size.y], " ")?;
    if let Some(Ok(unit)) = document.units().map(Unit::named) {
        let symbol = match unit.symbol() {
            "px" => page.map_or("px", |page| page.unit),
            known @ ("pt" | "in" | "cm") => known,
            _ => "mm",
        };
        let factor = Unit::named(symbol).map_or(1.0, |shown| unit.per(shown));
        let converted = |side: f64| if factor == 1.0 { side } else { tidied(side * factor) };
        write!(out, "\" width=\"{:?}{symbol}\" height=\"{:?}{symbol}", converted(size.x), converted(size.y))?;
        if symbol == "mm" && converted(size.max_element()) > LONGEST_SHEET {
            // At its true size, a browser would show one empty corner of a map.
            write!(out, "\" style=\"max-width:100vw;max-height:100vh")?;
        }
    } else if size.max_element() < SMALLEST_ICON {
        // Other programs would take the user units for pixels, and draw a speck or nothing.
        let [width, height] = (size / size.max_element() * PIXELS_ACROSS).ceil().to_array();
        write!(out, "\" width=\"{width}\" height=\"{height}\" {UNITLESS}=\"")?;
    }
    if corner != DVec2::ZERO {
        write!(out, "\" {ORIGIN}=\"")?;
        write_numbers(out, &(-shift).to_array(), " ")?;
    }
    writeln!(out, "\">")
}

/// Writes a path up to its data.
fn start_path(out: &mut impl Write, item: &Item, order: Option<usize>, strokes: &mut Strokes) -> Result<()> {
    item.stroke.validate()?;
    out.write_all(b"<path")?;
    if let Some(name) = item.name() {
        write!(out, " data-name=\"{}\"", escaped(name))?;
    }
    if let Some(order) = order {
        write!(out, " {ORDER}=\"{order}\"")?;
    }
    strokes.write(out, &item.stroke)?;
    Ok(out.write_all(b" d=\"")?)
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

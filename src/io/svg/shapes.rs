//! The basic shapes as outlines.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DVec2, DVec3};
use roxmltree::Node;

use super::{
    css::Properties,
    lengths::Ruler,
    path::{self, Subpath},
    tree::attribute,
};
use crate::io::{
    Document,
    outline::{Arc, Outline},
};

pub(super) const NAMES: [&str; 7] = ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];

/// None for an element that is not a shape.
pub(super) fn outlines(
    name: &str,
    node: Node<'_, '_>,
    properties: &Properties<'_>,
    ruler: &Ruler,
    document: &mut Document,
) -> Vec<Subpath> {
    let length = |name: &str, whole: f64| properties.read(name, |text| ruler.length(text, whole));
    let pair = |x: &str, y: &str| [length(x, ruler.viewport.x), length(y, ruler.viewport.y)];
    let point = |x: &str, y: &str| DVec2::from(pair(x, y).map(Option::unwrap_or_default));
    let radii = || -> DVec2 {
        let [x, y] = pair("rx", "ry").map(|radius| radius.filter(|&radius| radius >= 0.0));
        DVec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0))
    };
    let outline: Option<Outline> = match name {
        "path" => return path::subpaths(path_data(properties), document),
        "rect" => rectangle(point("x", "y"), point("width", "height"), radii()),
        "ellipse" => ellipse(point("cx", "cy"), radii()),
        "circle" => ellipse(point("cx", "cy"), DVec2::splat(length("r", ruler.diagonal()).unwrap_or(0.0))),
        "line" => lines([ruler.point(node, "x1", "y1"), ruler.point(node, "x2", "y2")]),
        "polyline" | "polygon" => {
            let points: &str = attribute(node, "points").unwrap_or("");
            let is_faulty = svgtypes::NumberListParser::from(points).any(|number| number.is_err());
            document.skip("points after an error", usize::from(is_faulty));
            lines(svgtypes::PointsParser::from(points).map(DVec2::from))
        }
        _ => return Vec::new(),
    };
    document.skip("shapes without a size", usize::from(outline.is_none()));
    outline.map(|outline| (outline, !matches!(name, "line" | "polyline"))).into_iter().collect()
}

/// The attribute, or CSS's `d: path("…")`.
fn path_data<'a>(properties: &'a Properties<'_>) -> &'a str {
    let data: &str = properties.get("d").filter(|&data| data != "none").unwrap_or("");
    data.strip_prefix("path(").map_or(data, |inner| inner.trim_matches([')', '"', '\'', ' ']))
}

fn lines(points: impl IntoIterator<Item = DVec2>) -> Option<Outline> {
    let mut points = points.into_iter().map(|point| point.extend(0.0));
    let mut outline = Outline::new(points.next()?);
    points.for_each(|point| outline.line_to(point));
    (!outline.is_empty()).then_some(outline)
}

fn arc(centre: DVec2, radii: DVec2, start: f64, sweep: f64) -> Arc {
    Arc { centre: centre.extend(0.0), u: DVec3::X * radii.x, v: DVec3::Y * radii.y, start, sweep }
}

fn ellipse(centre: DVec2, radii: DVec2) -> Option<Outline> {
    (radii.min_element() > 0.0).then(|| Outline::of_arc(arc(centre, radii, 0.0, TAU)))
}

/// It starts where the top edge does, which is where its dashes start.
fn rectangle(corner: DVec2, size: DVec2, radii: DVec2) -> Option<Outline> {
    if size.min_element() <= 0.0 {
        return None;
    } else if radii.min_element() == 0.0 {
        return lines([DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|share| corner + size * share));
    }
    let radii = radii.min(size / 2.0);
    let mut outline = Outline::new((corner + radii.with_y(0.0)).extend(0.0));
    for (turn, share) in (-1..).zip([DVec2::X, DVec2::ONE, DVec2::Y, DVec2::ZERO]) {
        let rounding =
            arc(corner + radii + (size - 2.0 * radii) * share, radii, f64::from(turn) * FRAC_PI_2, FRAC_PI_2);
        if rounding.at(0.0) != outline.end() {
            outline.line_to(rounding.at(0.0));
        }
        outline.arc_to(rounding, rounding.at(1.0));
    }
    Some(outline)
}

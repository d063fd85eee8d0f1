//! GPX: each segment of a track, and each route.

use std::sync::Arc;

use roxmltree::Node;

use super::lines::{Line, Lines, is_place, unix_second};
use crate::{
    Stroke,
    io::{
        Document, ReadOptions, clear_missing_fixes,
        error::{Result, malformed, quoted},
        svg::xml,
        text,
    },
};

/// A point's elements that are words, even where they look like numbers.
const LABELS: [&str; 9] = ["name", "cmt", "desc", "src", "sym", "type", "fix", "text", "urlname"];

pub(in crate::io) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    xml::with_tree(xml::decode(bytes), |tree| {
        let root = tree.root_element();
        if !is(root, "gpx") {
            return Err(malformed(format!(
                "this XML file is not GPX: its root element is {}",
                quoted(root.tag_name().name())
            )));
        }
        let mut lines = Lines::new(bytes.len());
        let mut meter = options.meter(bytes.len());
        lines.document.skip("waypoints", children(root, "wpt").count());
        for owner in root.children() {
            let route = is(owner, "rte").then_some((owner, "rtept"));
            let segments = children(owner, "trkseg").map(|segment| (segment, "trkpt"));
            let label = |name: &'static str| children(owner, name).find_map(content).map(Arc::<str>::from);
            let (name, kind) = (label("name"), label("type"));
            for (parent, tag) in route.into_iter().chain(segments) {
                meter(parent.range().start);
                let mut line = line(children(parent, tag).collect(), &mut lines)?;
                line.name.clone_from(&name);
                line.texts.extend(kind.as_deref().map(|kind| ("type".into(), kind.into())));
                lines.push(line, Stroke::default())?;
            }
        }
        lines.finish(true, options)
    })
}

fn is(node: Node<'_, '_>, name: &str) -> bool {
    node.tag_name().name() == name
}

fn children<'a, 'input>(parent: Node<'a, 'input>, name: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
    parent.children().filter(move |&node| is(node, name))
}

fn content<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.text().map(str::trim).filter(|text| !text.is_empty())
}

/// Devices that follow their locale write decimal commas.
fn number(text: &str) -> Option<f64> {
    text::number(text.trim()).or_else(|| text::number(&text.trim().replace(',', ".")))
}

fn place(point: Node<'_, '_>) -> Result<[f64; 2]> {
    let [longitude, latitude] = ["lon", "lat"].map(|name| point.attribute(name).unwrap_or(""));
    let place = number(longitude).zip(number(latitude)).map(<[f64; 2]>::from).filter(|&place| is_place(place));
    place.ok_or_else(|| {
        let message =
            format!("latitude {} with longitude {} is not a place in degrees", quoted(latitude), quoted(longitude));
        malformed(message).at_line(point.document().text_pos_at(point.range().start).row as usize)
    })
}

fn line(mut points: Vec<Node<'_, '_>>, lines: &mut Lines) -> Result<Line> {
    let mut line = Line { places: points.iter().map(|&point| place(point)).collect::<Result<_>>()?, ..Line::default() };
    clear_missing_fixes(line.places.as_flattened_mut(), 2);
    let mut has_fix = line.places.iter().map(|place| !place[0].is_nan());
    points.retain(|_| has_fix.next() == Some(true));
    lines.document.skip("points at 0, 0, which have no fix", line.places.len() - points.len());
    line.places.retain(|place| !place[0].is_nan());
    // Extensions hold the heart rate, the cadence and the like, at any depth.
    for (index, point) in points.iter().enumerate() {
        for element in point.descendants().skip(1).filter(Node::is_element) {
            let name = element.tag_name().name();
            let Some(text) = content(element).filter(|_| !LABELS.contains(&name)) else { continue };
            let Some(number) = (if name == "time" { unix_second(text) } else { number(text) }) else {
                lines.document.skip("times that are not ISO 8601", usize::from(name == "time"));
                continue;
            };
            if !line.values.contains_key(name) {
                lines.reserve(points.len())?;
                lines.dates.extend((name == "time").then(|| name.into()));
                line.values.insert(name.into(), vec![f64::NAN; points.len()]);
            }
            line.values.get_mut(name).into_iter().for_each(|numbers| numbers[index] = number);
        }
    }
    Ok(line)
}

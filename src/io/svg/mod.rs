//! SVG: each subpath of each shape as one curve, in f64 and with exact arcs.

mod css;
mod cubics;
mod path;
mod place;
mod shapes;
mod style;
mod write;
mod xml;

use std::collections::{HashMap, HashSet};

use glam::{DAffine2, DAffine3, DVec2, DVec3};
use roxmltree::Node;

pub(super) use self::write::write;
use self::{css::Cascade, style::Style};
use super::{
    Document, Item, ReadOptions,
    error::{Result, malformed, quoted},
    text::line_at,
};
use crate::{Color, Paint};

type Ids<'a> = HashMap<&'a str, Node<'a, 'a>>;

const NAMESPACE: &str = "http://www.w3.org/2000/svg";
const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    let text = xml::decode(bytes);
    let tree = xml::parse(&text)?;
    let Some(root) = tree.descendants().find(|node| tag(*node) == Some("svg")) else {
        let name = quoted(tree.root_element().tag_name().name());
        return Err(malformed(format!("this XML file is not SVG: its root element is {name}")));
    };
    let ids: Ids<'_> = tree.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    xml::check_expansion(root, &ids)?;
    let sheets = css::sheets(root);
    let mut reader = Reader {
        cascade: Cascade::new(&sheets, text.len())?,
        document: Document { units: Some("px".into()), y_down: true, ..Document::new() },
        ids,
        options,
        meter: Box::new(options.meter(text.len())),
        unpainted: 0,
    };
    let place = Place { transform: DAffine2::IDENTITY, viewport: DVec2::splat(100.0), layer: None, name: None };
    reader.element(root, &Style::default(), place, Role::Root)?;
    count_unreached(root, &mut reader.document);
    Ok(reader.finish())
}

/// What no walk from the root meets: the icons of a sprite sheet, and a web page's other pictures.
fn count_unreached(root: Node<'_, '_>, document: &mut Document) {
    let all = |name: &'static str| root.document().descendants().filter(move |&node| tag(node) == Some(name));
    let used: HashSet<&str> = all("use").filter_map(linked_id).collect();
    let is_unused = |symbol: &Node<'_, '_>| symbol.attribute("id").is_none_or(|id| !used.contains(id));
    document.skip("unused symbols", all("symbol").filter(is_unused).count());
    document.skip("further svg elements", all("svg").filter(|svg| svg.range().start >= root.range().end).count());
}

/// The name of an SVG element. Files written by hand often leave the namespace out.
fn tag<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let name = node.tag_name();
    (node.is_element() && name.namespace().is_none_or(|namespace| namespace == NAMESPACE)).then(|| name.name())
}

/// The id that an element refers to. Nothing outside the file is ever followed.
fn linked_id<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == "href")?.value().trim().strip_prefix('#')
}

fn line_of(node: Node<'_, '_>) -> usize {
    line_at(node.document().input_text(), node.range().start)
}

/// What an element takes from the ones round it, besides its style.
#[derive(Clone, Copy)]
struct Place<'a> {
    transform: DAffine2,
    /// What percentages refer to.
    viewport: DVec2,
    layer: Option<&'a str>,
    name: Option<&'a str>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role<'a> {
    Root,
    Child,
    UsedBy(Node<'a, 'a>),
}

struct Reader<'a> {
    cascade: Cascade<'a>,
    ids: Ids<'a>,
    document: Document,
    options: &'a ReadOptions,
    meter: Box<dyn FnMut(usize) + 'a>,
    /// Curves with neither stroke nor fill.
    unpainted: usize,
}

impl<'a> Reader<'a> {
    /// [`xml::check_expansion`] has bounded the depth of this recursion.
    fn element(
        &mut self,
        node: Node<'a, 'a>,
        inherited: &Style<'a>,
        mut place: Place<'a>,
        role: Role<'a>,
    ) -> Result<()> {
        let name = match tag(node) {
            Some("symbol") if role == Role::Child => return Ok(()),
            Some(name @ ("svg" | "symbol" | "g" | "a" | "switch" | "use")) => name,
            Some(name) if shapes::NAMES.contains(&name) => name,
            Some(name @ ("text" | "image" | "foreignObject" | "flowRoot")) => {
                self.document.skip(name, 1);
                return Ok(());
            }
            _ => return Ok(()),
        };
        (self.meter)(node.range().start);
        let properties = self.cascade.properties(node)?;
        let mut style = inherited.with(&properties, place.viewport);
        if name == "line" {
            style.fill = svgtypes::Paint::None;
        }
        let layer = layer_name(node);
        if properties.get("display") == Some("none") && !layer.is_some_and(|layer| self.options.names_layer(layer)) {
            self.document.skip("hidden elements", 1);
            return Ok(());
        }
        for (property, kind) in [("clip-path", "clips"), ("mask", "masks"), ("filter", "filters")] {
            self.document.skip(kind, usize::from(properties.get(property).is_some_and(|value| value != "none")));
        }
        place.layer = layer.or(place.layer);
        let label = node.attribute("data-name").or(node.attribute("id"));
        place.name = if role == Role::Child { label } else { place.name.or(label) };
        let ruler = style.ruler(place.viewport);
        let outlines = shapes::outlines(name, node, &properties, &ruler, &mut self.document);
        place.transform *= place::transform(&properties, &outlines, &ruler, &mut self.document);
        match name {
            "svg" | "symbol" => {
                let Some((inner, viewport)) = place::viewport(node, role, &ruler) else { return Ok(()) };
                let is_clipped = !matches!(properties.get("overflow"), Some("visible" | "auto"));
                self.document.skip("clips", usize::from(name == "svg" && role != Role::Root && is_clipped));
                (place.transform, place.viewport) = (place.transform * inner, viewport);
            }
            "use" => {
                let Some(&target) = linked_id(node).and_then(|id| self.ids.get(id)) else {
                    self.document.skip("references to other files or missing ids", 1);
                    return Ok(());
                };
                place.transform *= DAffine2::from_translation(ruler.point(node, "x", "y"));
                return self.element(target, &style, place, Role::UsedBy(node));
            }
            "g" | "a" | "switch" => {}
            _ => return self.shape(node, outlines, &style, place).map_err(|error| error.at_line(line_of(node))),
        }
        let children = node.children().filter(|&child| tag(child).is_some() && applies(child));
        let most = if name == "switch" { 1 } else { usize::MAX };
        children
            .filter(|&child| !matches!(tag(child), Some("title" | "desc" | "metadata")))
            .take(most)
            .try_for_each(|child| self.element(child, &style, place, Role::Child))
    }

    fn shape(
        &mut self,
        node: Node<'a, 'a>,
        outlines: Vec<path::Subpath>,
        style: &Style<'a>,
        place: Place<'a>,
    ) -> Result<()> {
        if outlines.is_empty() {
            return Ok(());
        } else if !style.visible {
            self.document.skip("hidden elements", 1);
            return Ok(());
        }
        let mut stroke = match self.stroke(style, &place.transform)? {
            Some(stroke) => stroke,
            None => {
                self.unpainted += outlines.len();
                crate::Stroke::default().with_color(Color::TRANSPARENT)
            }
        };
        let [x, y, origin] = place.transform.to_cols_array_2d().map(|column| DVec2::from(column).extend(0.0));
        let transform = DAffine3::from_cols(x, y, DVec3::Z, origin);
        let (name, layer) = (place.name.map(Into::into), place.layer.map(Into::into));
        let curves = outlines.into_iter().map(|(outline, closed)| outline.finish(closed, &transform, 2));
        let curves: Vec<crate::Curve> = curves.collect::<std::result::Result<_, _>>()?;
        if let Some(stated) = node.attribute("pathLength").and_then(|length| super::text::number(length.trim())) {
            let length: f64 = curves.iter().map(crate::Curve::length).sum();
            stroke = style::with_dashes_times(
                stroke,
                length / (stated * place.transform.matrix2.determinant().abs().sqrt()),
            );
        }
        stroke.validate()?;
        for curve in curves {
            self.document.push(Item { curve, stroke: stroke.clone(), name: name.clone(), layer: layer.clone() });
        }
        Ok(())
    }

    fn finish(mut self) -> Document {
        if self.unpainted == self.document.items.len() {
            // Such a file expects its paint from a page round it.
            for item in &mut self.document.items {
                item.stroke = item.stroke.clone().with_paint(Paint::Automatic);
            }
        } else if self.unpainted > 0 {
            let count = self.unpainted;
            self.document.note(format!("curves with neither stroke nor fill are kept, but invisible: {count}"));
        }
        self.document
    }
}

/// The label of an Inkscape layer.
fn layer_name<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attribute((INKSCAPE, "groupmode")).filter(|&mode| mode == "layer")?;
    node.attribute((INKSCAPE, "label")).or(node.attribute("id"))
}

/// Whether an element's conditions hold for an English reader without extensions.
fn applies(node: Node<'_, '_>) -> bool {
    let english =
        |languages: &str| languages.split(',').any(|language| language.trim().split('-').next() == Some("en"));
    !node.has_attribute("requiredExtensions") && node.attribute("systemLanguage").is_none_or(english)
}

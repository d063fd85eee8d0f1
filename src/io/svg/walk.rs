//! Walking the elements that a browser would draw.

use std::collections::HashSet;

use glam::{DAffine2, DAffine3, DVec2, DVec3};
use roxmltree::{Node, NodeId};

use super::{
    css::{Properties, UNDEFINED},
    paint::{self, Look, Painter},
    path::Subpath,
    shapes,
    style::{Ink, Style},
    transform,
    tree::{INKSCAPE, ORDER, attribute, line_of, linked_id, tag},
    viewport::{self, Extent},
};
use crate::{
    Color, Curve, Paint, Stroke,
    io::{
        Document, Item, ReadOptions,
        error::{Result, malformed},
        text,
    },
};

const CONTAINERS: [&str; 5] = ["svg", "g", "a", "switch", "use"];
const LEFT_OUT: [&str; 4] = ["text", "image", "foreignObject", "flowRoot"];

pub(super) fn read<'a>(
    root: Node<'a, 'a>,
    painter: Painter<'a>,
    circular: HashSet<NodeId>,
    document: Document,
    options: &'a ReadOptions,
) -> Result<Document> {
    let meter = Box::new(options.meter(root.document().input_text().len()));
    let mut walker = Walker {
        painter,
        circular,
        document,
        options,
        meter,
        first_circular: None,
        unpainted: Vec::new(),
        transparent: 0,
        orders: Vec::new(),
        clipped: None,
    };
    let place = Place { transform: DAffine2::IDENTITY, layer: None, name: None };
    walker.element(root, &Style::on(options.background), place, Role::Root)?;
    walker.finish()
}

/// What an element takes from the ones round it, besides its style.
#[derive(Clone, Copy)]
struct Place<'a> {
    transform: DAffine2,
    layer: Option<&'a str>,
    name: Option<&'a str>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role<'a> {
    Root,
    Child,
    UsedBy(Node<'a, 'a>),
}

struct Walker<'a> {
    painter: Painter<'a>,
    circular: HashSet<NodeId>,
    document: Document,
    options: &'a ReadOptions,
    meter: Box<dyn FnMut(usize) + 'a>,
    first_circular: Option<Node<'a, 'a>>,
    /// The curves with neither stroke nor fill.
    unpainted: Vec<usize>,
    transparent: usize,
    /// What the curves say of their place in the drawing order.
    orders: Vec<usize>,
    /// What has been drawn in the innermost viewport that clips.
    clipped: Option<Extent>,
}

impl<'a> Walker<'a> {
    /// [`expansion::check`](super::expansion::check) has bounded the depth of this recursion.
    fn element(
        &mut self,
        node: Node<'a, 'a>,
        inherited: &Style<'a>,
        mut place: Place<'a>,
        role: Role<'a>,
    ) -> Result<()> {
        let name = match tag(node).filter(|_| role == Role::Root || applies(node)) {
            Some(name @ "symbol") if role != Role::Child => name,
            Some(name) if CONTAINERS.contains(&name) || shapes::NAMES.contains(&name) => name,
            Some(name) if LEFT_OUT.contains(&name) => {
                self.document.skip(name, 1);
                return Ok(());
            }
            _ => return Ok(()),
        };
        (self.meter)(node.range().start);
        let properties = self.painter.cascade.properties(node, &inherited.variables)?;
        let mut style = inherited.with(&properties, &self.painter.ids);
        let layer = layer_name(node);
        // A symbol shows only through `use`, whatever its own display says.
        let is_hidden = properties.get("display") == Some("none") && name != "symbol";
        if is_hidden && !layer.is_some_and(|layer| self.options.names_layer(layer)) {
            self.document.skip("hidden elements", 1);
            return Ok(());
        }
        self.count_effects(&properties, &style);
        place.layer = layer.or(place.layer);
        let label = attribute(node, "data-name").or(attribute(node, "id"));
        place.name = if role == Role::Child { label } else { place.name.or(label) };
        let outlines = shapes::outlines(name, node, &properties, &style.ruler, &mut self.document);
        place.transform *= transform::of(&properties, &outlines, &style.ruler, &mut self.document);
        match name {
            "svg" if role == Role::Root => {
                let (inner, size, page) = viewport::root(node, &style.ruler);
                (style.ruler.viewport, style.ruler.root) =
                    (size, (style.ruler.font_size, page.map_or(size, |page| page.size)));
                (place.transform, self.document.source.page) = (place.transform * inner, page);
                self.children(node, &style, place)
            }
            "svg" | "symbol" => {
                let user = if let Role::UsedBy(user) = role { Some(user) } else { None };
                self.nested(node, user, !matches!(properties.get("overflow"), Some("visible" | "auto")), style, place)
            }
            "use" => self.used(node, style, place),
            "g" | "a" | "switch" => self.children(node, &style, place),
            _ => self.shape(node, outlines, style, place).map_err(|error| error.at_line(line_of(node))),
        }
    }

    fn count_effects(&mut self, properties: &Properties<'_>, style: &Style<'a>) {
        for (property, kind) in [("clip-path", "clips"), ("mask", "masks"), ("filter", "filters")] {
            self.document.skip(kind, usize::from(properties.get(property).is_some_and(|value| value != "none")));
        }
        // Colours in other spaces, such as `oklch(…)`, with no plain one to fall back on.
        for property in ["fill", "stroke"] {
            let is_function = properties.get(property).is_some_and(|value| value.ends_with(')') && value != UNDEFINED);
            let is_lost =
                is_function && properties.read(property, |value| style.ink(value, &self.painter.ids)).is_none();
            self.document.skip("unreadable colours", usize::from(is_lost));
        }
    }

    fn children(&mut self, node: Node<'a, 'a>, style: &Style<'a>, place: Place<'a>) -> Result<()> {
        let is_drawn =
            |name: &str| [&CONTAINERS[..], &shapes::NAMES, &LEFT_OUT].iter().any(|names| names.contains(&name));
        let children = node.children().filter(|&child| tag(child).is_some_and(is_drawn) && applies(child));
        let most = if tag(node) == Some("switch") { 1 } else { usize::MAX };
        children.take(most).try_for_each(|child| self.element(child, style, place, Role::Child))
    }

    /// An `svg` or a `symbol` in another. Its clip is counted only if something reaches past it.
    fn nested(
        &mut self,
        node: Node<'a, 'a>,
        user: Option<Node<'a, 'a>>,
        clips: bool,
        mut style: Style<'a>,
        mut place: Place<'a>,
    ) -> Result<()> {
        let Some(viewport) = viewport::nested(node, user, &style.ruler) else { return Ok(()) };
        let outer = place.transform;
        (place.transform, style.ruler.viewport) = (outer * viewport.transform, viewport.inner_size);
        if !clips {
            return self.children(node, &style, place);
        }
        let before = self.clipped.replace(Extent::EMPTY);
        self.children(node, &style, place)?;
        let drawn = self.clipped.unwrap_or(Extent::EMPTY);
        self.document.skip("clips", usize::from(viewport.cuts(drawn, outer)));
        self.clipped = before.map(|before| before.union(drawn));
        Ok(())
    }

    fn used(&mut self, node: Node<'a, 'a>, mut style: Style<'a>, mut place: Place<'a>) -> Result<()> {
        match linked_id(node).and_then(|id| self.painter.ids.get(id)) {
            None => self.document.skip("references to other files or missing ids", 1),
            Some(_) if self.circular.contains(&node.id()) => {
                self.document.skip("references that lead back to themselves", 1);
                self.first_circular.get_or_insert(node);
            }
            Some(&target) => {
                place.transform *= DAffine2::from_translation(style.ruler.point(node, "x", "y"));
                style.context = [style.fill, style.stroke];
                self.element(target, &style, place, Role::UsedBy(node))?;
            }
        }
        Ok(())
    }

    fn shape(
        &mut self,
        node: Node<'a, 'a>,
        outlines: Vec<Subpath>,
        mut style: Style<'a>,
        place: Place<'a>,
    ) -> Result<()> {
        let (matrix, count) = (place.transform.matrix2, self.document.items.len());
        if outlines.is_empty() {
            return Ok(());
        } else if !style.visible || matrix.determinant() == 0.0 {
            self.document.skip("hidden elements", 1);
            return Ok(());
        } else if tag(node) == Some("line") {
            style.fill = Ink::None;
        }
        self.document.skip("markers", usize::from(style.markers.contains(&true)));
        let look = self.painter.look(&style, matrix, &mut self.document)?;
        // Path data with neither a paint nor a page is no picture, just a list of curves.
        let is_bare = style.fill == Ink::Unstated && self.document.source.page.is_none();
        let is_fill = matches!(look, Look::Outlined(_)) && !is_bare;
        match look {
            Look::Unpainted => self.unpainted.extend(count..count + outlines.len()),
            Look::Transparent => self.transparent += outlines.len(),
            _ => {}
        }
        let mut stroke = match look {
            Look::Stroked(stroke) | Look::Outlined(stroke) => stroke,
            _ => Stroke::default().with_color(Color::TRANSPARENT),
        };
        let [x, y, origin] = place.transform.to_cols_array_2d().map(|column| DVec2::from(column).extend(0.0));
        let transform = DAffine3::from_cols(x, y, DVec3::Z, origin);
        let curves = outlines.into_iter().map(|(outline, closed)| {
            let closed = closed || (is_fill && !outline.is_straight());
            outline.finish(closed, &transform, 2)
        });
        let curves: Vec<Curve> = curves.collect::<std::result::Result<_, _>>()?;
        if let Some(stated) = attribute(node, "pathLength").and_then(|length| text::number(length.trim())) {
            let length: f64 = curves.iter().map(Curve::length).sum();
            stroke = paint::with_dashes_times(stroke, length / (stated * matrix.determinant().abs().sqrt()));
        }
        stroke.validate()?;
        let (name, layer) = (place.name.map(Into::into), place.layer.map(Into::into));
        let order: Option<usize> = attribute(node, ORDER).and_then(|order| order.parse().ok());
        for curve in curves {
            self.clipped = self.clipped.map(|drawn| drawn.union(Extent::of(&curve, &stroke)));
            self.orders.extend(order);
            self.document.push(Item { name: name.clone(), layer: layer.clone(), ..Item::new(curve, stroke.clone()) });
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Document> {
        let items = &mut self.document.items;
        if let (Some(node), true) = (self.first_circular, items.is_empty()) {
            return Err(
                malformed("this `use` refers to itself, and there is nothing else to draw").at_line(line_of(node))
            );
        }
        if self.unpainted.len() + self.transparent == items.len() {
            // Such a file expects its paint from a page round it.
            for index in self.unpainted.drain(..) {
                items[index].stroke = items[index].stroke.clone().with_paint(Paint::Automatic);
            }
        }
        restore_order(items, &self.orders);
        let invisible = self.unpainted.len() + self.transparent;
        if invisible > 0 {
            self.document.note(format!("curves with neither stroke nor fill are kept, but invisible: {invisible}"));
        }
        Ok(self.document)
    }
}

/// Undoes our writer's gathering by layer, unless an editor has added curves since or restacked a layer's.
fn restore_order(items: &mut Vec<Item>, orders: &[usize]) {
    let follows = |index: usize| items[index].layer != items[index - 1].layer || orders[index] >= orders[index - 1];
    if orders.len() == items.len() && (1..items.len()).all(follows) {
        let mut numbered: Vec<(&usize, Item)> = orders.iter().zip(items.drain(..)).collect();
        numbered.sort_by_key(|&(order, _)| order);
        items.extend(numbered.into_iter().map(|(_, item)| item));
    }
}

/// The label of an Inkscape layer.
fn layer_name<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attribute((INKSCAPE, "groupmode")).filter(|&mode| mode == "layer")?;
    node.attribute((INKSCAPE, "label")).or(attribute(node, "id"))
}

/// Whether an element's conditions hold for an English reader without extensions.
fn applies(node: Node<'_, '_>) -> bool {
    let is_english =
        |language: &str| language.trim().split('-').next().is_some_and(|code| code.eq_ignore_ascii_case("en"));
    attribute(node, "requiredExtensions").is_none()
        && attribute(node, "systemLanguage").is_none_or(|languages| languages.split(',').any(is_english))
}

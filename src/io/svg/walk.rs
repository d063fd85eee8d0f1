//! Walking the elements that a browser would draw.

use std::collections::HashSet;

use glam::{DAffine2, DAffine3, DVec2, DVec3};
use roxmltree::{Node, NodeId};

use super::{
    clipper::{self, Clipper},
    css::{Properties, UNDEFINED},
    drawn::{self, Clip, Coat, Shape},
    lengths::Ruler,
    paint::{self, Look, Painter},
    path::Subpath,
    shapes,
    style::{Ink, Style},
    transform,
    tree::{INKSCAPE, ORDER, attribute, line_of, linked_id, referred_to, tag},
    viewport,
};
use crate::{
    Color, Curve, Paint, Stroke,
    io::{
        Document, Item, ReadOptions,
        clip::{FillRule, Region},
        error::{Result, malformed},
        text,
    },
    platform::Sort,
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
        shapes: Vec::new(),
        clipper: Clipper::default(),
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
    shapes: Vec<Shape<'a>>,
    clipper: Clipper,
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
            // A clip holds only shapes and text, or a `use` of one.
            Some("svg" | "g" | "a" | "switch" | "symbol") if !self.clipper.open.is_empty() => return Ok(()),
            Some("use") if !self.clipper.open.is_empty() && role != Role::Child => return Ok(()),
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
        let (first, ruler) = (self.shapes.len(), style.ruler);
        if name == "use" {
            place.transform *= DAffine2::from_translation(ruler.point(node, "x", "y"));
        }
        let user_space = place.transform;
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
        }?;
        let clip = self.clip_path(&properties, first, user_space, ruler);
        let clipped =
            clip.and_then(|clip| clip.map_or(Ok(()), |clip| self.clipper.apply(&clip, &mut self.shapes[first..])));
        clipped.map_err(|error| error.at_line(line_of(node)))
    }

    fn count_effects(&mut self, properties: &Properties<'_>, style: &Style<'a>) {
        for (property, kind) in [("mask", "masks"), ("filter", "filters")] {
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

    /// An `svg` or a `symbol` in another.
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
        let first = self.shapes.len();
        self.children(node, &style, place)?;
        let curves = self.shapes[first..].iter().flat_map(|shape| &shape.curves);
        if !clips || viewport.holds(curves, outer) {
            return Ok(());
        }
        let clip = self.clipper.area(vec![viewport.frame(outer)?], FillRule::NonZero)?;
        self.clipper.apply(&clip, &mut self.shapes[first..])
    }

    fn used(&mut self, node: Node<'a, 'a>, mut style: Style<'a>, place: Place<'a>) -> Result<()> {
        match linked_id(node).and_then(|id| self.painter.ids.get(id)) {
            None => self.document.skip("references to other files or missing ids", 1),
            Some(_) if self.circular.contains(&node.id()) => {
                self.document.skip("references that lead back to themselves", 1);
                self.first_circular.get_or_insert(node);
            }
            Some(&target) => {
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
        let matrix = place.transform.matrix2;
        if outlines.is_empty() {
            return Ok(());
        } else if !style.visible || matrix.determinant() == 0.0 {
            self.document.skip("hidden elements", 1);
            return Ok(());
        } else if tag(node) == Some("line") {
            style.fill = Ink::None;
        }
        self.document.skip("markers", usize::from(style.markers.contains(&true)));
        // Path data with neither a paint nor a page is no picture, just a list of curves.
        let is_bare = style.fill == Ink::Unstated && self.document.source.page.is_none();
        let invisible = || Stroke::default().with_color(Color::TRANSPARENT);
        let (mut stroke, coat) = match self.painter.look(&style, matrix, &mut self.document)? {
            _ if !self.clipper.open.is_empty() => (invisible(), Coat::Fill(style.clip_rule)),
            Look::Outlined(stroke) if !is_bare => (stroke, Coat::Fill(style.fill_rule)),
            Look::Stroked(stroke) | Look::Outlined(stroke) => (stroke, Coat::Stroke),
            Look::Transparent => (invisible(), Coat::Transparent),
            Look::Unpainted => (invisible(), Coat::Unpainted),
        };
        let [x, y, origin] = place.transform.to_cols_array_2d().map(|column| DVec2::from(column).extend(0.0));
        let transform = DAffine3::from_cols(x, y, DVec3::Z, origin);
        let curves = outlines.into_iter().map(|(outline, closed)| {
            let closed = closed || (matches!(coat, Coat::Fill(_)) && !outline.is_straight());
            outline.finish(closed, &transform, 2)
        });
        let curves: Vec<Curve> = curves.collect::<std::result::Result<_, _>>()?;
        if let Some(stated) = attribute(node, "pathLength").and_then(|length| text::number(length.trim())) {
            let length: f64 = curves.iter().map(Curve::length).sum();
            stroke = paint::with_dashes_times(stroke, length / (stated * matrix.determinant().abs().sqrt()));
        }
        stroke.validate()?;
        self.shapes.push(Shape { node, curves, stroke, coat, name: place.name, layer: place.layer, clips: Vec::new() });
        Ok(())
    }

    fn finish(mut self) -> Result<Document> {
        if let (Some(node), true) = (self.first_circular, self.shapes.is_empty()) {
            return Err(
                malformed("this `use` refers to itself, and there is nothing else to draw").at_line(line_of(node))
            );
        }
        let is_invisible = |shape: &Shape<'_>| matches!(shape.coat, Coat::Transparent | Coat::Unpainted);
        // Such a file expects its paint from a page round it.
        let lacks_paint = self.shapes.iter().all(is_invisible);
        let mut invisible: usize = 0;
        let mut orders: Vec<usize> = Vec::new();
        for mut shape in self.shapes {
            if lacks_paint && shape.coat == Coat::Unpainted {
                shape.stroke = shape.stroke.with_paint(Paint::Automatic);
                shape.coat = Coat::Stroke;
            }
            let (node, before, counts) = (shape.node, self.document.items.len(), is_invisible(&shape));
            shape.add_to(&mut self.document).map_err(|error| error.at_line(line_of(node)))?;
            let added = self.document.items.len() - before;
            invisible += if counts { added } else { 0 };
            let order: Option<usize> = attribute(node, ORDER).and_then(|order| order.parse().ok());
            orders.extend(std::iter::repeat_n(order, added).flatten());
        }
        restore_order(&mut self.document.items, &orders);
        if invisible > 0 {
            self.document.note(format!("curves with neither stroke nor fill are kept, but invisible: {invisible}"));
        }
        Ok(self.document)
    }
}

/// Clips. The content of a `clipPath` is walked as any other, into a list of its own.
impl<'a> Walker<'a> {
    /// The clip that the property names, for the shapes from `first` on.
    fn clip_path(
        &mut self,
        properties: &Properties<'_>,
        first: usize,
        user_space: DAffine2,
        ruler: Ruler,
    ) -> Result<Option<Clip>> {
        let Some(value) = properties.get("clip-path").filter(|&value| value != "none" && first < self.shapes.len())
        else {
            return Ok(None);
        };
        let target = referred_to(value, &self.painter.ids).and_then(|(target, _)| target);
        let usable = target.filter(|&node| tag(node) == Some("clipPath") && !self.clipper.open.contains(&node.id()));
        let clip = usable.map(|node| self.clip(node, first, user_space, ruler)).transpose()?.flatten();
        self.document.skip("clips", usize::from(clip.is_none()));
        Ok(clip)
    }

    /// `None` if it holds text, whose outlines are not known.
    fn clip(&mut self, node: Node<'a, 'a>, first: usize, user_space: DAffine2, ruler: Ruler) -> Result<Option<Clip>> {
        self.clipper.enter(node.id())?;
        let mut style = self.painter.style_of(node)?;
        style.ruler = Ruler { font_size: style.ruler.font_size, ..ruler };
        let properties = self.painter.cascade.properties(node, &style.variables)?;
        let mut transform = user_space * transform::of(&properties, &[], &ruler, &mut self.document);
        if attribute(node, "clipPathUnits") == Some("objectBoundingBox") {
            transform *= drawn::bounding_box(&self.shapes[first..], user_space)?;
            style.ruler.viewport = DVec2::ONE;
        }
        let key = clipper::key(node.id(), transform);
        let content = match self.clipper.known.get(&key) {
            Some(known) => known.clone(),
            None => self.content_of_clip(node, &style, transform)?,
        };
        self.clipper.known.insert(key, content.clone());
        let outer = self.clip_path(&properties, first, user_space, ruler)?;
        self.clipper.open.pop();
        Ok(content.map(|content| Clip::of(&Vec::from_iter([content].into_iter().chain(outer)), Region::Intersection)))
    }

    fn content_of_clip(&mut self, node: Node<'a, 'a>, style: &Style<'a>, transform: DAffine2) -> Result<Option<Clip>> {
        // Nothing in a clip is drawn, so nothing there is counted as left out.
        let drawn = std::mem::take(&mut self.shapes);
        let document = std::mem::take(&mut self.document);
        self.children(node, style, Place { transform, layer: None, name: None })?;
        let shapes = std::mem::replace(&mut self.shapes, drawn);
        if std::mem::replace(&mut self.document, document).skipped().any(|(kind, _)| kind == "text") {
            return Ok(None);
        }
        self.clipper.union(shapes, node.children().count()).map(Some)
    }
}

/// Undoes our writer's gathering by layer, unless an editor has added curves since or restacked a layer's.
fn restore_order(items: &mut Vec<Item>, orders: &[usize]) {
    let follows = |index: usize| items[index].layer != items[index - 1].layer || orders[index] >= orders[index - 1];
    if orders.len() == items.len() && (1..items.len()).all(follows) {
        let mut numbered: Vec<(&usize, Item)> = orders.iter().zip(items.drain(..)).collect();
        numbered.stable_sort_by_key(|&(order, _)| order);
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

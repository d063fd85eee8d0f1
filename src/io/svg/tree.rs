//! SVG's names, and looking things up in the XML tree.

use std::collections::HashMap;

use roxmltree::Node;

use crate::io::text::line_at;

pub(super) const NAMESPACE: &str = "http://www.w3.org/2000/svg";
pub(super) const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
pub(super) const XLINK: &str = "http://www.w3.org/1999/xlink";
/// On the root of our own files: the point, in its user units, from which coordinates count.
pub(super) const ORIGIN: &str = "data-splinecast-origin";
/// On the root of our own files: the width and height only say how large to show coordinates that have no unit.
pub(super) const UNITLESS: &str = "data-splinecast-unitless";
/// On the paths of our own files: each one's place in the drawing order, where layers have changed it.
pub(super) const ORDER: &str = "data-splinecast-order";

pub(super) type Ids<'a> = HashMap<&'a str, Node<'a, 'a>>;

/// The name of an SVG element. Files written by hand often leave the namespace out.
pub(super) fn tag<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let name = node.tag_name();
    (node.is_element() && name.namespace().is_none_or(|namespace| namespace == NAMESPACE)).then(|| name.name())
}

/// An attribute without a prefix. [`Node::attribute`] would take an editor's `sodipodi:x` for `x`.
pub(super) fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|found| found.name() == name && found.namespace().is_none()).map(|found| found.value())
}

/// The id that an element refers to. Nothing outside the file is ever followed.
pub(super) fn linked_id<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    attribute(node, "href").or_else(|| node.attribute("href"))?.trim().strip_prefix('#')
}

/// For a value that starts with `url()`: the element that it names, if the file has it, and what follows.
pub(super) fn referred_to<'a, 'v>(value: &'v str, ids: &Ids<'a>) -> Option<(Option<Node<'a, 'a>>, &'v str)> {
    let (link, rest) = value.strip_prefix("url(")?.split_once(')')?;
    let target = link.trim_matches([' ', '"', '\'']).strip_prefix('#').and_then(|id| ids.get(id));
    Some((target.copied(), rest.trim()))
}

pub(super) fn line_of(node: Node<'_, '_>) -> usize {
    line_at(node.document().input_text(), node.range().start)
}

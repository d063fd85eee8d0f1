//! SVG: each subpath of each shape as one curve, in f64 and with exact arcs.

mod clipper;
mod css;
mod cubics;
mod data;
mod drawn;
mod dtd;
mod expansion;
mod lengths;
mod paint;
mod path;
mod shapes;
mod strokes;
mod style;
mod transform;
mod tree;
mod viewport;
mod walk;
mod write;
pub(super) mod xml;

use std::collections::{HashMap, HashSet};

use roxmltree::Node;

pub(super) use self::write::write;
use self::{
    css::Cascade,
    dtd::Prolog,
    paint::Painter,
    tree::{Ids, UNITLESS, attribute, linked_id, tag},
};
use super::{
    Document, ReadOptions,
    error::{Result, malformed, quoted},
};

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    xml::with_tree(xml::decode(bytes), |tree| {
        let Some(root) = tree.descendants().find(|node| tag(*node) == Some("svg")) else {
            let name = quoted(tree.root_element().tag_name().name());
            return Err(malformed(format!("this XML file is not SVG: its root element is {name}")));
        };
        let id_of = |node| attribute(node, "id").or_else(|| node.attribute("id"));
        let ids: Ids<'_> = tree.descendants().rev().filter_map(|node| Some((id_of(node)?, node))).collect();
        let circular = expansion::check(root, &ids)?;
        let units = attribute(root, UNITLESS).is_none().then_some("px");
        let mut document = Document::new().with_units(units).with_y_down(true);
        let names_no_units = options.units.is_none() && options.input_units.is_none();
        document.source.has_physical_size = names_no_units && viewport::has_physical_size(root);
        count_unreached(root, &mut document);
        let (text, sheets, background) = (tree.input_text(), css::sheets(tree), options.background);
        let cascade = Cascade::new(&sheets, &Prolog::of(text).defaults, text.len(), background, &mut document)?;
        walk::read(root, Painter { cascade, ids, background, gradients: HashMap::new() }, circular, document, options)
    })
}

/// What no walk from the root meets: the icons of a sprite sheet, a web page's other pictures, and so on.
fn count_unreached(root: Node<'_, '_>, document: &mut Document) {
    let (mut used, mut symbols): (HashSet<&str>, Vec<Option<&str>>) = (HashSet::new(), Vec::new());
    for node in root.document().descendants() {
        match tag(node) {
            Some("use") => used.extend(linked_id(node)),
            Some("symbol") => symbols.push(node.attribute("id")),
            Some("svg") if node.range().start >= root.range().end => document.skip("further svg elements", 1),
            Some("animate" | "animateTransform" | "animateMotion" | "set") => document.skip("animations", 1),
            _ if node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet") => {
                document.skip("style sheets in other files", 1);
            }
            _ => {}
        }
    }
    document.skip("unused symbols", symbols.iter().filter(|id| id.is_none_or(|id| !used.contains(id))).count());
}

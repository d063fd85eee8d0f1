//! What `use` would expand to: too much, too deep, or itself.

use std::collections::{HashMap, HashSet};

use roxmltree::{Node, NodeId};

use super::tree::{Ids, line_of, linked_id, tag};
use crate::io::error::{Result, within};

pub(super) const MAX_DEPTH: usize = 256;
/// In elements, each counting once more for every 32 bytes of its attributes.
const MAX_COPIED: usize = 5_000_000;

/// Returns the `use` elements that lead back to themselves. Without them, the tree is within the limits.
pub(super) fn check<'a>(root: Node<'a, 'a>, ids: &Ids<'a>) -> Result<HashSet<NodeId>> {
    let mut scales = Scales { ids, targets: HashMap::new(), path: Vec::new(), circular: HashSet::new() };
    let expanded = scales.weigh(root)?.weight;
    let own: usize = root.descendants().map(own_weight).sum();
    within(MAX_COPIED, "elements copied by `use`", expanded.saturating_sub(own))?;
    Ok(scales.circular)
}

fn own_weight(node: Node<'_, '_>) -> usize {
    1 + node.attributes().map(|attribute| attribute.name().len() + attribute.value().len()).sum::<usize>() / 32
}

#[derive(Clone, Copy)]
struct Expanded {
    weight: usize,
    height: usize,
}

impl Expanded {
    fn add(&mut self, inner: Self) {
        (self.weight, self.height) = (self.weight.saturating_add(inner.weight), self.height.max(inner.height + 1));
    }
}

struct Scales<'a, 'b> {
    ids: &'b Ids<'a>,
    targets: HashMap<NodeId, Expanded>,
    /// The elements that are being weighed, from the root down.
    path: Vec<NodeId>,
    circular: HashSet<NodeId>,
}

impl<'a> Scales<'a, '_> {
    fn weigh(&mut self, node: Node<'a, 'a>) -> Result<Expanded> {
        let fits = |depth| within(MAX_DEPTH, "levels of nesting", depth).map_err(|error| error.at_line(line_of(node)));
        fits(self.path.len())?;
        self.path.push(node.id());
        let mut total = Expanded { weight: own_weight(node), height: 0 };
        for child in node.children() {
            total.add(self.weigh(child)?);
        }
        if tag(node) == Some("use")
            && let Some(&target) = linked_id(node).and_then(|id| self.ids.get(id))
        {
            if self.path.contains(&target.id()) {
                self.circular.insert(node.id());
            } else if !self.circular.contains(&node.id()) {
                let inner = self.targets.get(&target.id()).copied().map_or_else(|| self.weigh(target), Ok)?;
                self.targets.insert(target.id(), inner);
                total.add(inner);
            }
        }
        self.path.pop();
        fits(self.path.len() + total.height)?;
        Ok(total)
    }
}

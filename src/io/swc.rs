//! SWC neurons: each branch between forks as one polyline.

use std::collections::HashMap;

use super::{
    Document, Item, ReadOptions,
    error::{FileError, Result, malformed},
    swc_rows::{Node, rows},
    text,
};
use crate::{
    Color, Curve, Stroke,
    curve::{Column, Form},
};

const SOMA: i64 = 1;

/// The standard types from 1 on, in the colours that morphology viewers give them.
const TYPES: [(&str, Color); 4] = [
    ("soma", Color::rgb(0x7f, 0x7f, 0x7f)),
    ("axon", Color::rgb(0x1f, 0x77, 0xb4)),
    ("basal dendrite", Color::rgb(0xd6, 0x27, 0x28)),
    ("apical dendrite", Color::rgb(0x94, 0x67, 0xbd)),
];

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Document> {
    let mut rows = rows(text).peekable();
    // Some programs leave the mark of a comment off the columns' names.
    rows.next_if(|(_, cells)| cells.len() >= 7 && cells.iter().all(|cell| text::number(cell).is_none()));
    let nodes = rows.map(|(line, cells)| Node::read(line, &cells).map_err(|error| error.at_line(line)));
    let nodes: Vec<Node> = nodes.collect::<Result<_>>()?;
    let parents = parents(&nodes)?;
    let mut children: Vec<Vec<usize>> = vec![Vec::new(); nodes.len()];
    for (child, parent) in parents.iter().enumerate() {
        parent.iter().for_each(|&parent| children[parent].push(child));
    }
    refuse_loops(&nodes, &parents, &children)?;
    let successor = |node: usize| match children[node][..] {
        [child] if parents[node].is_some() && nodes[child].kind == nodes[node].kind => Some(child),
        _ => None,
    };
    let mut document = Document::new().with_units(Some("um"));
    let mut meter = options.meter(nodes.len() << 8);
    for (first, &parent) in parents.iter().enumerate() {
        meter(first << 8);
        let is_soma = |node: &usize| nodes[*node].kind == SOMA;
        let branch: Vec<usize> = match parent {
            // A soma of one node is a ball.
            None if children[first].is_empty() || (is_soma(&first) && !children[first].iter().any(is_soma)) => {
                vec![first]
            }
            Some(parent) if successor(parent) != Some(first) => {
                [parent].into_iter().chain(std::iter::successors(Some(first), |&node| successor(node))).collect()
            }
            _ => continue,
        };
        let branch: Vec<&Node> = branch.into_iter().map(|node| &nodes[node]).collect();
        document.push(item(&branch, &nodes[first]).map_err(|error| error.at_line(nodes[first].line))?);
    }
    Ok(document)
}

/// Each node's parent, by its place in the file.
fn parents(nodes: &[Node]) -> Result<Vec<Option<usize>>> {
    let mut places: HashMap<i64, usize> = HashMap::new();
    for (place, node) in nodes.iter().enumerate() {
        if places.insert(node.id, place).is_some() {
            return Err(malformed(format!("two nodes have the id {}", node.id)).at_line(node.line));
        }
    }
    let parent_of = |node: &Node| match places.get(&node.parent) {
        Some(&place) if node.parent != node.id => Ok(Some(place)),
        None if node.parent > 0 => Err(malformed(format!("no node has the id {}", node.parent)).at_line(node.line)),
        _ => Ok(None),
    };
    nodes.iter().map(parent_of).collect()
}

fn refuse_loops(nodes: &[Node], parents: &[Option<usize>], children: &[Vec<usize>]) -> Result<()> {
    let mut is_reached: Vec<bool> = vec![false; nodes.len()];
    let mut pending: Vec<usize> = (0..nodes.len()).filter(|&node| parents[node].is_none()).collect();
    while let Some(node) = pending.pop() {
        is_reached[node] = true;
        pending.extend(&children[node]);
    }
    let Some((node, _)) = nodes.iter().zip(is_reached).find(|(_, is_reached)| !is_reached) else { return Ok(()) };
    Err(malformed(format!("the parents of node {} run in a circle", node.id)).at_line(node.line))
}

/// `first` is the first node that belongs to the branch alone, and gives it its type.
fn item(branch: &[&Node], first: &Node) -> Result<Item> {
    let coordinates: Vec<f64> = branch.iter().flat_map(|node| node.place).collect();
    let mut radii: Vec<f64> = branch.iter().map(|node| node.radius).collect();
    // A neurite does not swell to the size of the soma that it leaves.
    if branch[0].kind == SOMA {
        radii[0] = if first.kind == SOMA { radii[0] } else { first.radius };
    }
    let widths: Vec<f32> = radii.iter().map(|radius| (2.0 * radius) as f32).collect();
    let mut stroke = Stroke::world(1.0).with_widths(&widths);
    if stroke.validate().is_err() || stroke.width() == 0.0 {
        stroke = Stroke::default();
    }
    let form = if branch.len() == 1 { Form::Bezier { degree: 0 } } else { Form::Polyline };
    let values = vec![Column::of_curve(&"radius".into(), radii), Column::of_curve(&"type".into(), [first.kind as f64])];
    let curve = Curve::assemble(form, 3, coordinates, None, false).map_err(FileError::from)?.with_columns(values);
    Ok(match TYPES.iter().zip(1..).find(|&(_, kind)| kind == first.kind) {
        Some((&(layer, color), _)) => Item::new(curve, stroke.with_color(color)).with_layer(layer),
        None => Item::new(curve, stroke).with_layer(&format!("type {}", first.kind)),
    })
}

//! An element's properties, from its attributes, the style sheets and its `style`.

use std::{cell::Cell, collections::HashMap};

use roxmltree::Node;
use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, Rule, StyleSheet};

use super::tag;
use crate::io::error::{Result, within};

/// Matching recurses once for each part of a selector.
const MAX_SELECTOR_BYTES: usize = 2048;

/// The text of all `style` elements.
pub(super) fn sheets(root: Node<'_, '_>) -> String {
    let styles = root.descendants().filter(|&node| tag(node) == Some("style"));
    styles
        .flat_map(|style| style.children().filter(Node::is_text).filter_map(|text| text.text()).chain(["\n"]))
        .collect()
}

/// Names and values, with later ones overriding earlier ones.
pub(super) struct Properties<'a>(pub Vec<(&'a str, &'a str)>);

impl<'a> Properties<'a> {
    pub fn get(&self, name: &str) -> Option<&'a str> {
        self.0.iter().rev().find(|(key, _)| *key == name).map(|&(_, value)| value)
    }
}

pub(super) struct Cascade<'a> {
    /// By rising specificity.
    rules: Vec<Rule<'a>>,
    /// The rules that need a class or id, by its name, and under "" all others. Exported drawings
    /// have a class for each of thousands of shapes.
    by_name: HashMap<String, Vec<usize>>,
    /// Some selectors take exponential time.
    steps: Cell<usize>,
    most_steps: usize,
}

impl<'a> Cascade<'a> {
    pub fn new(sheets: &'a str, file_size: usize) -> Result<Self> {
        let rules = StyleSheet::parse(sheets).rules;
        let mut by_name: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, rule) in rules.iter().enumerate() {
            let selector = rule.selector.to_string();
            within(MAX_SELECTOR_BYTES, "bytes in a CSS selector", selector.len())?;
            let last_test = selector.strip_suffix("']").and_then(|rest| rest.rsplit_once('['));
            let name = last_test.and_then(|(_, test)| test.strip_prefix("class~='").or(test.strip_prefix("id='")));
            by_name.entry(name.unwrap_or("").to_owned()).or_default().push(index);
        }
        Ok(Self { rules, by_name, steps: Cell::new(0), most_steps: 20_000_000 + 20 * file_size })
    }

    pub fn properties(&self, node: Node<'a, 'a>) -> Result<Properties<'a>> {
        let classes = node.attribute("class").unwrap_or("").split_whitespace();
        let lists = classes.chain(node.attribute("id")).chain([""]).filter_map(|name| self.by_name.get(name));
        let element = Matching { node, cascade: self };
        let mut matching: Vec<usize> = lists
            .flatten()
            .copied()
            .take_while(|_| self.step(1))
            .filter(|&index| {
                self.rules[index].selector.matches(&element) && self.step(self.rules[index].declarations.len())
            })
            .collect();
        within(self.most_steps, "steps of matching CSS selectors", self.steps.get())?;
        matching.sort_unstable();
        let mut declarations: Vec<Declaration<'a>> =
            matching.into_iter().flat_map(|index| &self.rules[index].declarations).copied().collect();
        declarations.extend(DeclarationTokenizer::from(node.attribute("style").unwrap_or("")));
        declarations.sort_by_key(|declaration| declaration.important);
        let attributes = node.attributes().filter(|attribute| attribute.namespace().is_none());
        let all = attributes
            .map(|attribute| (attribute.name(), attribute.value().trim()))
            .chain(declarations.into_iter().map(|declaration| (declaration.name, declaration.value)));
        Ok(Properties(all.collect()))
    }

    fn step(&self, count: usize) -> bool {
        self.steps.set(self.steps.get() + count);
        self.steps.get() <= self.most_steps
    }
}

#[derive(Clone, Copy)]
struct Matching<'a> {
    node: Node<'a, 'a>,
    cascade: &'a Cascade<'a>,
}

impl simplecss::Element for Matching<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.node.parent_element().filter(|_| self.cascade.step(1)).map(|node| Self { node, ..*self })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.node.prev_sibling_element().filter(|_| self.cascade.step(1)).map(|node| Self { node, ..*self })
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}

//! An element's properties, from its attributes, the style sheets and its `style`.

mod budget;
mod declarations;
mod matching;
mod sheet;
mod variables;

use std::{borrow::Cow, collections::HashMap};

use roxmltree::Node;
use selectors::{
    matching::{
        MatchingContext, MatchingForInvalidation, MatchingMode, NeedsSelectorFlags, QuirksMode, SelectorCaches,
        matches_selector,
    },
    parser::{Combinator, Component, Selector},
};

use self::{
    budget::Budget,
    declarations::{Declaration, Name},
    matching::{Element, Svg},
    sheet::{MAX_SELECTOR_BYTES, Rule, Sheets},
    variables::{Resolver, has_var},
};
pub(super) use self::{declarations::Parsed, variables::Variables};
use super::{dtd::DefaultAttribute, tree::attribute};
use crate::{
    Color,
    io::{
        Document,
        error::{Result, within},
    },
    platform::Sort,
};

/// Stands for a value whose variable the file does not define. It may come from a page round the file.
pub(super) const UNDEFINED: &str = "var()";

/// Whether a reader on this background is one who prefers dark colour schemes.
pub(super) fn prefers_dark(background: Color) -> bool {
    Color::BLACK.contrast_with(background) < 128
}

/// The text and the media of each `style` element, with those of a web page round the picture.
pub(super) fn sheets<'a>(tree: &'a roxmltree::Document<'a>) -> Vec<(String, &'a str)> {
    let is_css = |kind: &str| kind.trim().is_empty() || kind.trim().eq_ignore_ascii_case("text/css");
    let styles =
        tree.descendants().filter(|node| node.has_tag_name("style") && attribute(*node, "type").is_none_or(is_css));
    let text = |style: Node<'_, '_>| -> String {
        style.children().filter(Node::is_text).filter_map(|text| text.text()).collect()
    };
    styles.map(|style| (text(style), attribute(style, "media").unwrap_or(""))).collect()
}

pub(super) struct Properties<'a> {
    /// Names and values, with later ones overriding earlier ones.
    pub list: Vec<(&'static str, Cow<'a, str>)>,
    pub variables: Variables,
}

impl Properties<'_> {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.read(name, Some)
    }

    /// The strongest value that can be read. The others do not count, as in a browser.
    pub fn read<'a, T>(&'a self, name: &str, read: impl FnMut(&'a str) -> Option<T>) -> Option<T> {
        self.list.iter().rev().filter(|(key, _)| *key == name).map(|(_, value)| &**value).find_map(read)
    }
}

/// A rule's index, and that of one of its selectors.
type Candidate = (usize, usize);

pub(super) struct Cascade<'a> {
    rules: Vec<Rule<'a>>,
    /// By the id, class or element name that a selector needs, and under "" all others. Exported drawings
    /// have a class for each of thousands of shapes.
    by_name: HashMap<String, Vec<Candidate>>,
    /// Those that need no id or class of the element itself, by one that they need of an ancestor.
    by_ancestor: HashMap<String, Vec<Candidate>>,
    /// From the DTD, by element name.
    defaults: HashMap<&'a str, Vec<Declaration<'a>>>,
    caches: SelectorCaches,
    budget: Budget,
}

impl<'a> Cascade<'a> {
    pub fn new(
        texts: &'a [(String, &'a str)],
        default_attributes: &[DefaultAttribute<'a>],
        file_size: usize,
        background: Color,
        document: &mut Document,
    ) -> Result<Self> {
        let mut sheets = Sheets::new(prefers_dark(background));
        // Merged icons each bring the same sheet, of which the last overrides the others.
        let last: HashMap<&(String, &str), usize> = texts.iter().zip(0..).collect();
        let counted = texts.iter().zip(0..).filter(|(sheet, index)| last[sheet] == *index);
        counted.for_each(|((text, media), _)| sheets.add(text, media));
        within(MAX_SELECTOR_BYTES, "bytes in a CSS selector", sheets.longest_selector)?;
        document.skip("style sheets in other files", sheets.imports);
        document.skip("conditional style rules", sheets.undecided);
        let [mut by_name, mut by_ancestor]: [HashMap<String, Vec<Candidate>>; 2] = Default::default();
        for (rule, Rule { selectors, .. }) in sheets.rules.iter().enumerate() {
            for (index, selector) in selectors.slice().iter().enumerate().filter(|(_, selector)| can_match(selector)) {
                let (table, name) = match needed_name(selector) {
                    Needed::Own(name) => (&mut by_name, name),
                    Needed::OfAncestor(name) => (&mut by_ancestor, name),
                };
                table.entry(name.into()).or_default().push((rule, index));
            }
        }
        let mut defaults: HashMap<&str, Vec<Declaration<'a>>> = HashMap::new();
        // The first definition is the one that binds.
        for default in default_attributes.iter().rev() {
            defaults.entry(default.element).or_default().extend(Declaration::of_attribute(default.name, default.value));
        }
        let (caches, budget) = (SelectorCaches::default(), Budget::new(file_size));
        Ok(Self { rules: sheets.rules, by_name, by_ancestor, defaults, caches, budget })
    }

    pub fn properties(&mut self, node: Node<'a, 'a>, inherited: &Variables) -> Result<Properties<'a>> {
        let matching = self.matching_rules(node);
        let defaults = self.defaults.get(node.tag_name().name()).map_or(&[][..], Vec::as_slice);
        let of_rules = || matching.iter().flat_map(|&rule| &self.rules[rule].declarations);
        self.budget.spend(defaults.iter().chain(of_rules()).map(|shared| 1 + shared.value.len() / 32).sum());
        self.budget.check()?;
        let mut declarations: Vec<Declaration<'a>> = defaults.to_vec();
        let attributes = node.attributes().filter(|attribute| attribute.namespace().is_none());
        declarations.extend(attributes.filter_map(|own| Declaration::of_attribute(own.name(), own.value())));
        declarations.extend(of_rules().cloned());
        declarations.extend(attribute(node, "style").into_iter().flat_map(declarations::of_style));
        declarations.stable_sort_by_key(|declaration| declaration.important);
        let properties = resolved(&declarations, inherited, &self.budget)?;
        self.budget.check().map(|()| properties)
    }

    /// From the weakest to the strongest.
    fn matching_rules(&mut self, node: Node<'a, 'a>) -> Vec<usize> {
        if self.rules.is_empty() {
            return Vec::new();
        }
        let names = classes_and_id(node).chain([node.tag_name().name(), ""]);
        let ancestors = node.ancestors().skip(1).take_while(|_| !self.by_ancestor.is_empty());
        let inherited = ancestors.flat_map(classes_and_id).take_while(|_| self.budget.spend(1));
        let own = names.filter_map(|name| self.by_name.get(name));
        let candidates = own.chain(inherited.filter_map(|name| self.by_ancestor.get(name))).flatten();
        let mut context = MatchingContext::new(
            MatchingMode::Normal,
            None,
            &mut self.caches,
            QuirksMode::NoQuirks,
            NeedsSelectorFlags::No,
            MatchingForInvalidation::No,
        );
        let mut matching: Vec<(usize, u32, usize)> = Vec::new();
        for &(rule, index) in candidates.take_while(|_| self.budget.spend(1)) {
            let selector = &self.rules[rule].selectors.slice()[index];
            if matches_selector(selector, 0, None, Element { node, budget: &self.budget }, &mut context)
                && self.budget.spend(self.rules[rule].declarations.len())
            {
                matching.push((self.rules[rule].layer, selector.specificity(), rule));
            }
        }
        matching.unstable_sort_by(Ord::cmp);
        matching.into_iter().map(|(.., rule)| rule).collect()
    }
}

/// Looking for a state that never holds, as in `:hover ~ path`, would pass every sibling of every shape.
fn can_match(selector: &Selector<Svg>) -> bool {
    let is_never = |part: &Component<Svg>| matches!(part, Component::NonTSPseudoClass(class) if class.never_holds());
    !selector.iter_raw_match_order().any(is_never)
}

fn classes_and_id<'a>(node: Node<'a, '_>) -> impl Iterator<Item = &'a str> {
    attribute(node, "class").unwrap_or("").split_ascii_whitespace().chain(attribute(node, "id"))
}

/// The rarest name without which a selector cannot match.
enum Needed<'a> {
    Own(&'a str),
    OfAncestor(&'a str),
}

fn needed_name(selector: &Selector<Svg>) -> Needed<'_> {
    fn rarest<'a>(compound: impl Iterator<Item = &'a Component<Svg>>) -> (u8, &'a str) {
        let names = compound.filter_map(|component| match component {
            Component::ID(name) => Some((2, name.as_ref())),
            Component::Class(name) => Some((1, name.as_ref())),
            Component::LocalName(local) => Some((0, local.name.as_ref())),
            _ => None,
        });
        names.max().unwrap_or_default()
    }
    let mut compounds = selector.iter();
    let (rank, own) = rarest(&mut compounds);
    while rank == 0 && matches!(compounds.next_sequence(), Some(Combinator::Child | Combinator::Descendant)) {
        if let (1.., name) = rarest(&mut compounds) {
            return Needed::OfAncestor(name);
        }
    }
    Needed::Own(own)
}

fn resolved<'a>(declarations: &[Declaration<'a>], inherited: &Variables, budget: &Budget) -> Result<Properties<'a>> {
    let declared: Vec<(&str, &str)> = (declarations.iter())
        .filter_map(|Declaration { name, value, .. }| match name {
            Name::Variable(name) => Some((&**name, &**value)),
            Name::Property(_) => None,
        })
        .collect();
    let mut resolver = Resolver::new(&declared, inherited, budget);
    let mut list: Vec<(&'static str, Cow<'a, str>)> = Vec::with_capacity(declarations.len());
    for declaration in declarations {
        let Name::Property(name) = declaration.name else { continue };
        let mut value = declaration.value.clone();
        if has_var(&value) {
            value = resolver.substituted(&value).map_or(UNDEFINED.into(), Cow::Owned);
        }
        // Letter case counts only in path data, in ids and in the attribute's syntax for transforms.
        let keeps_case = matches!(name, "d" | "transform") || value.starts_with("url(");
        if !keeps_case && value.contains(|letter: char| letter.is_ascii_uppercase()) {
            value = value.to_ascii_lowercase().into();
        }
        list.push((name, value));
    }
    Ok(Properties { list, variables: resolver.finish()? })
}

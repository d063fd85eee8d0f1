//! Our XML tree, as the `selectors` crate wants to see it.

use std::{borrow::Borrow, fmt, num::NonZero, ptr::NonNull};

use cssparser::{ParseError, Parser, ToCss};
use precomputed_hash::PrecomputedHash;
use roxmltree::{NS_XML_URI, Node};
use selectors::{
    OpaqueElement, SelectorImpl,
    attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint},
    bloom::BloomFilter,
    matching::{ElementSelectorFlags, MatchingContext},
    parser::{NonTSPseudoClass, PseudoElement, SelectorParseErrorKind},
};

use super::budget::Budget;
use crate::io::svg::tree::{NAMESPACE, XLINK, attribute};

#[derive(Clone, Debug)]
pub(super) struct Svg;

impl SelectorImpl for Svg {
    type ExtraMatchingData<'a> = ();
    type AttrValue = Word;
    type Identifier = Word;
    type LocalName = Word;
    type NamespaceUrl = Word;
    type NamespacePrefix = Word;
    type BorrowedNamespaceUrl = str;
    type BorrowedLocalName = str;
    type NonTSPseudoClass = Pseudo;
    type PseudoElement = Pseudo;
}

type Parsed = Result<Pseudo, ParseError<SelectorParseErrorKind>>;

impl selectors::Parser<'_> for Svg {
    type Impl = Self;
    type Error = SelectorParseErrorKind;

    fn parse_is_and_where(&self) -> bool {
        true
    }

    fn parse_has(&self) -> bool {
        true
    }

    fn parse_parent_selector(&self) -> bool {
        true
    }

    fn parse_non_ts_pseudo_class(&self, name: &str) -> Parsed {
        Ok(Pseudo::Named(name.to_ascii_lowercase()))
    }

    fn parse_non_ts_functional_pseudo_class(&self, name: &str, input: &mut Parser<'_>, _: bool) -> Parsed {
        if !name.eq_ignore_ascii_case("lang") {
            return Err(ParseError::custom(SelectorParseErrorKind::UnsupportedPseudoClassOrElement));
        }
        Ok(Pseudo::Language(input.expect_ident_or_string()?.to_ascii_lowercase()))
    }

    fn parse_pseudo_element(&self, name: &str) -> Parsed {
        Ok(Pseudo::Named(name.to_ascii_lowercase()))
    }

    fn namespace_for_prefix(&self, prefix: &Word) -> Option<Word> {
        [("xlink", XLINK), ("svg", NAMESPACE)]
            .into_iter()
            .find(|(usual, _)| *usual == prefix.as_ref())
            .map(|(_, url)| url.into())
    }
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Word(Box<str>);

impl From<&str> for Word {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl AsRef<str> for Word {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl Borrow<str> for Word {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl ToCss for Word {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        cssparser::serialize_identifier(&self.0, out)
    }
}

/// It serves only Bloom filters, which we do not fill.
impl PrecomputedHash for Word {
    fn precomputed_hash(&self) -> u32 {
        0
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Pseudo {
    /// A state such as `:hover`, or a part such as `::before`. A still drawing has none but links, and the
    /// other selectors of a list must hold all the same.
    Named(String),
    Language(String),
}

impl Pseudo {
    pub fn never_holds(&self) -> bool {
        matches!(self, Self::Named(name) if name != "link" && name != "any-link")
    }
}

impl ToCss for Pseudo {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        match self {
            Self::Named(name) => write!(out, ":{name}"),
            Self::Language(language) => write!(out, ":lang({language})"),
        }
    }
}

impl NonTSPseudoClass for Pseudo {
    fn is_active_or_hover(&self) -> bool {
        false
    }

    fn is_user_action_state(&self) -> bool {
        false
    }
}

impl PseudoElement for Pseudo {}

#[derive(Clone, Copy, Debug)]
pub(super) struct Element<'a> {
    pub node: Node<'a, 'a>,
    pub budget: &'a Budget,
}

impl<'a> Element<'a> {
    /// Past the budget the tree ends, and so does matching. A count of siblings that has begun may finish,
    /// because the matcher asserts that it comes out as before.
    fn step_to(&self, node: Option<Node<'a, 'a>>) -> Option<Self> {
        let goes_on = self.budget.spend(1) || self.budget.overdraft() <= self.node.document().input_text().len();
        node.filter(|_| goes_on).map(|node| Self { node, ..*self })
    }

    fn attribute(&self, name: &str) -> Option<&'a str> {
        let value = attribute(self.node, name);
        self.budget.spend(1 + self.node.attributes().len() / 32 + value.map_or(0, str::len) / 32);
        value
    }

    /// Whether its language, or else that of its nearest ancestor with one, is this or a variant of it.
    fn is_in_language(&self, language: &str) -> bool {
        let mut line = std::iter::successors(Some(*self), |element| element.step_to(element.node.parent_element()));
        let own = line.find_map(|element| element.node.attribute((NS_XML_URI, "lang")).or(element.attribute("lang")));
        let parts = own.and_then(|own| own.split_at_checked(language.len()));
        parts.is_some_and(|(head, rest)| {
            head.eq_ignore_ascii_case(language) && (rest.is_empty() || rest.starts_with('-'))
        })
    }
}

impl selectors::Element for Element<'_> {
    type Impl = Svg;

    fn opaque(&self) -> OpaqueElement {
        OpaqueElement::from_ptr(NonNull::without_provenance(
            NonZero::<usize>::MIN.saturating_add(self.node.id().get_usize()),
        ))
    }

    fn parent_element(&self) -> Option<Self> {
        self.step_to(self.node.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step_to(self.node.prev_sibling_element())
    }

    fn next_sibling_element(&self) -> Option<Self> {
        self.step_to(self.node.next_sibling_element())
    }

    fn first_element_child(&self) -> Option<Self> {
        self.step_to(self.node.first_element_child())
    }

    fn ignores_nth_child_selectors(&self) -> bool {
        self.budget.overdraft() > 0
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn has_namespace(&self, namespace: &str) -> bool {
        self.node.tag_name().namespace().unwrap_or("") == namespace
    }

    fn is_same_type(&self, other: &Self) -> bool {
        self.node.tag_name() == other.node.tag_name()
    }

    fn attr_matches(
        &self,
        namespace: &NamespaceConstraint<&Word>,
        name: &Word,
        test: &AttrSelectorOperation<&Word>,
    ) -> bool {
        let value = match namespace {
            NamespaceConstraint::Any => self.node.attribute(name.as_ref()),
            NamespaceConstraint::Specific(url) if url.0.is_empty() => self.attribute(name.as_ref()),
            NamespaceConstraint::Specific(url) => self.node.attribute((url.as_ref(), name.as_ref())),
        };
        value.is_some_and(|value| test.eval_str(value))
    }

    fn has_id(&self, id: &Word, _: CaseSensitivity) -> bool {
        self.attribute("id") == Some(id.as_ref())
    }

    fn has_class(&self, name: &Word, _: CaseSensitivity) -> bool {
        self.attribute("class")
            .is_some_and(|classes| classes.split_ascii_whitespace().any(|class| class == name.as_ref()))
    }

    fn is_link(&self) -> bool {
        self.has_local_name("a") && self.node.has_attribute("href")
    }

    fn is_empty(&self) -> bool {
        self.node.children().all(|child| !child.is_element() && !child.is_text())
    }

    fn is_root(&self) -> bool {
        self.node.parent_element().is_none()
    }

    fn match_non_ts_pseudo_class(&self, class: &Pseudo, _: &mut MatchingContext<'_, Svg>) -> bool {
        match class {
            Pseudo::Named(_) => !class.never_holds() && self.is_link(),
            Pseudo::Language(language) => self.is_in_language(language),
        }
    }

    // The rest is about HTML, shadow trees and restyling.

    fn match_pseudo_element(&self, _: &Pseudo, _: &mut MatchingContext<'_, Svg>) -> bool {
        false
    }

    fn is_pseudo_element(&self) -> bool {
        false
    }

    fn parent_node_is_shadow_root(&self) -> bool {
        false
    }

    fn containing_shadow_host(&self) -> Option<Self> {
        None
    }

    fn is_html_element_in_html_document(&self) -> bool {
        false
    }

    fn is_html_slot_element(&self) -> bool {
        false
    }

    fn has_custom_state(&self, _: &Word) -> bool {
        false
    }

    fn imported_part(&self, _: &Word) -> Option<Word> {
        None
    }

    fn is_part(&self, _: &Word) -> bool {
        false
    }

    fn apply_selector_flags(&self, _: ElementSelectorFlags) {}

    fn add_element_unique_hashes(&self, _: &mut BloomFilter) -> bool {
        false
    }
}

//! Parsing the XML, and refusing files that would explode.

use std::{borrow::Cow, collections::HashMap};

use encoding_rs::{Encoding, WINDOWS_1252};
use roxmltree::{Error, Node, NodeId};

use super::{Ids, line_of, linked_id, tag};
use crate::io::{
    error::{Result, malformed, within},
    text,
};

const MAX_DEPTH: usize = 256;
/// In elements, each counting once more for every 32 bytes of its attributes.
const MAX_COPIED: usize = 5_000_000;
const MAX_ENTITIES: usize = 4096;
const MAX_ENTITY_BYTES: usize = 64 << 20;

/// Decodes by the XML declaration, unless the text is plainly Unicode.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let label = head.split_once("encoding").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let declared = label.and_then(|label| Encoding::for_label(label.as_bytes())).map(Encoding::output_encoding);
    let mut text =
        text::decode_or(bytes, declared.filter(|&encoding| encoding != encoding_rs::UTF_8).unwrap_or(WINDOWS_1252));
    // What was cut out of a web page relies on HTML for these two.
    if text.contains("xlink:href") && !text.contains("xmlns:xlink") {
        text = text.replace("xlink:href", "href").into();
    }
    if text.contains("&nbsp;") {
        text = text.replace("&nbsp;", "&#160;").into();
    }
    // XML allows nothing before its declaration, but files that were pasted or printed have it.
    match text.split_once("<?xml ") {
        Some((before, rest)) if !before.is_empty() && before.trim().is_empty() => {
            format!("{before}<?moved {rest}").into()
        }
        _ => text,
    }
}

pub(super) fn parse(text: &str) -> Result<roxmltree::Document<'_>> {
    check_entities(text)?;
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let complete = text.trim_end_matches(['\0', '\x1a']);
    roxmltree::Document::parse_with_options(complete, options).map_err(|error| match error {
        Error::UnexpectedEndOfStream | Error::UnclosedRootNode | Error::NoRootNode => {
            malformed("the file ends too soon").at_line(text::line_at(text, text.len()))
        }
        _ => malformed(format!("the XML is damaged: {error}")).at_line(error.pos().row as usize),
    })
}

/// The parser stops entities that nest deeply, but not a long one that is used very often.
fn check_entities(text: &str) -> Result<()> {
    let mut sizes: HashMap<&str, usize> = HashMap::new();
    let mut nested = false;
    for (count, (at, keyword)) in text.match_indices("<!ENTITY").enumerate() {
        within(MAX_ENTITIES, "XML entities", count + 1)?;
        let declaration = &text[at + keyword.len()..];
        let Some(open) = declaration.find(['"', '\'']) else { break };
        let value = declaration[open + 1..].split(&declaration[open..=open]).next().unwrap_or("");
        let size =
            sizes.entry(declaration[..open].split_whitespace().find(|&word| word != "%").unwrap_or("")).or_default();
        *size = value.len().max(*size);
        nested |= value.match_indices('&').any(|(at, _)| !value[at..].starts_with("&#"));
    }
    let Some(&longest) = sizes.values().max() else { return Ok(()) };
    let references = text.split('&').skip(1).filter_map(|rest| sizes.get(rest.split(';').next()?));
    // One reference can lead to 255 more.
    let bytes = references.map(|&size| if nested { 256 * longest } else { size }).fold(0, usize::saturating_add);
    within(MAX_ENTITY_BYTES, "bytes that XML entities expand to", bytes)
}

/// Refuses deep nesting, and `use` elements that refer to themselves or copy too much.
pub(super) fn check_expansion<'a>(root: Node<'a, 'a>, ids: &Ids<'a>) -> Result<()> {
    let expanded = Scales { ids, used: HashMap::new() }.weigh(root, 0)?.weight;
    let own: usize = root.descendants().map(own_weight).sum();
    within(MAX_COPIED, "elements copied by `use`", expanded.saturating_sub(own))
}

fn own_weight(node: Node<'_, '_>) -> usize {
    1 + node.attributes().map(|attribute| attribute.name().len() + attribute.value().len()).sum::<usize>() / 32
}

#[derive(Clone, Copy)]
struct Expanded {
    weight: usize,
    height: usize,
}

struct Scales<'a, 'b> {
    ids: &'b Ids<'a>,
    /// The targets of `use`; `None` while one is being weighed.
    used: HashMap<NodeId, Option<Expanded>>,
}

impl<'a> Scales<'a, '_> {
    fn weigh(&mut self, node: Node<'a, 'a>, depth: usize) -> Result<Expanded> {
        let fits = |depth| within(MAX_DEPTH, "levels of nesting", depth).map_err(|error| error.at_line(line_of(node)));
        fits(depth)?;
        let mut total = Expanded { weight: own_weight(node), height: 0 };
        let mut add = |inner: Expanded| {
            total = Expanded {
                weight: total.weight.saturating_add(inner.weight),
                height: total.height.max(inner.height + 1),
            }
        };
        for child in node.children() {
            add(self.weigh(child, depth + 1)?);
        }
        if let (Some("use"), Some(&target)) = (tag(node), linked_id(node).and_then(|id| self.ids.get(id))) {
            let inner = match self.used.insert(target.id(), None) {
                Some(Some(known)) => known,
                Some(None) => return Err(malformed("this `use` refers to itself").at_line(line_of(node))),
                None => self.weigh(target, depth + 1)?,
            };
            self.used.insert(target.id(), Some(inner));
            add(inner);
        }
        fits(depth + total.height)?;
        Ok(total)
    }
}
